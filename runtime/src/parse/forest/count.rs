//! Counts a forest's trees, with just enough arithmetic on natural numbers of any size.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::graph::{Graph, NodeId};
use crate::ids::Link;

/// Digits in base 2³², least first, with no leading zero.
type Digits = Vec<u32>;

/// Counting stops at a number of this many digits, or after this many products of two digits.
const MAX_DIGITS: usize = 1 << 15;
const MAX_PRODUCTS: u64 = 10_000_000_000;

/// A number of trees. It prints in decimal, or as `infinite`.
///
/// A number of more than a million bits, or one that takes over ten seconds to find, is only
/// bounded from below, and prints as `at least 2^1048576`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count(Number);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Number {
    Exact(Digits),
    AtLeast { power_of_two: usize },
    Infinite,
}

impl Count {
    /// Whether there are infinitely many.
    #[must_use]
    pub fn is_infinite(&self) -> bool {
        self.0 == Number::Infinite
    }

    /// The number, if it is finite and fits.
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        let Number::Exact(digits) = &self.0 else { return None };
        (digits.len() <= 2)
            .then(|| digits.iter().rev().fold(0, |sum, &digit| sum << 32 | u64::from(digit)))
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const GROUP: u64 = 1_000_000_000;
        let mut digits = match &self.0 {
            Number::Exact(digits) => digits.clone(),
            Number::AtLeast { power_of_two } => {
                return f.pad(&alloc::format!("at least 2^{power_of_two}"));
            }
            Number::Infinite => return f.pad("infinite"),
        };
        let mut groups = Vec::new();
        while !digits.is_empty() {
            let divide = |rest: u64, digit: &mut u32| {
                let value = rest << 32 | u64::from(*digit);
                *digit = (value / GROUP) as u32;
                value % GROUP
            };
            groups.push(digits.iter_mut().rev().fold(0, divide));
            digits.pop_if(|digit| *digit == 0);
        }
        let mut text = alloc::format!("{}", groups.pop().unwrap_or(0));
        text.extend(groups.iter().rev().map(|group| alloc::format!("{group:09}")));
        f.pad_integral(true, "", &text)
    }
}

debug_as_display!(Count);

/// `sum += a * b`.
fn add_product(sum: &mut Digits, a: &[u32], b: &[u32]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (at, digit) in sum[shift..].iter_mut().enumerate() {
            if at >= long.len() && carry == 0 {
                break;
            }
            carry += u64::from(*digit)
                + u64::from(factor) * u64::from(long.get(at).copied().unwrap_or(0));
            *digit = carry as u32;
            carry >>= 32;
        }
    }
    while sum.pop_if(|digit| *digit == 0).is_some() {}
}

pub(super) fn trees(graph: &Graph<'_>) -> Count {
    let Some(order) = graph.bottom_up() else { return Count(Number::Infinite) };
    let children = |node| graph.ways_of(node).flat_map(|way| way.children());
    let mut uses = vec![0u32; graph.node_count()];
    order.iter().flat_map(|&node| children(node)).for_each(|child| uses[child.index()] += 1);
    // `None` is one tree. A count is dropped after its last use, or long lists would be quadratic.
    let mut counts: Vec<Option<Rc<Digits>>> = vec![None; uses.len()];
    let mut products = 0;
    for node in order {
        let count_of = |child: Link<NodeId>| child.follow(&counts).and_then(Option::as_ref);
        let ways = graph.ways_of(node).map(|way| (count_of(way.left), count_of(way.right)));
        counts[node.index()] = match ways.clone().next() {
            Some((count, None) | (None, count)) if !graph.has_choice(node) => count.cloned(),
            _ => {
                let mut sum = Vec::new();
                for (left, right) in ways {
                    add_product(&mut sum, digits(left), digits(right));
                    products += digits(left).len() as u64 * digits(right).len() as u64;
                    // The whole has at least as many trees as any of its parts.
                    if sum.len() > MAX_DIGITS || products > MAX_PRODUCTS && sum.len() > 2 {
                        return Count(Number::AtLeast { power_of_two: 32 * (sum.len() - 1) });
                    }
                }
                Some(Rc::new(sum))
            }
        };
        for child in children(node) {
            uses[child.index()] -= 1;
            if uses[child.index()] == 0 {
                counts[child.index()] = None;
            }
        }
    }
    Count(Number::Exact(counts[graph.root.index()].take().map_or(vec![1], Rc::unwrap_or_clone)))
}

fn digits(count: Option<&Rc<Digits>>) -> &[u32] {
    count.map_or(&[1], |digits| digits)
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn a_product_carries_from_digit_to_digit() {
        let mut sum = vec![1];
        add_product(&mut sum, &[u32::MAX, u32::MAX], &[u32::MAX, u32::MAX]);
        let expected = u128::from(u64::MAX).pow(2) + 1;
        assert_eq!(Count(Number::Exact(sum)).to_string(), expected.to_string());
    }
}
