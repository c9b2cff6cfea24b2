//! Counts a forest's trees, with just enough arithmetic on natural numbers of any size.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::graph::{Graph, NodeId};
use crate::ids::Link;

/// Digits in base 2³², least first, with no leading zero.
type Digits = Vec<u32>;

/// A number of trees. It prints in decimal, exact at any size, or as `infinite`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count(Option<Digits>);

impl Count {
    /// Whether there are infinitely many.
    #[must_use]
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    #[must_use]
    pub fn to_u64(&self) -> Option<u64> {
        let digits = self.0.as_ref().filter(|digits| digits.len() <= 2)?;
        Some(digits.iter().rev().fold(0, |sum, &digit| sum << 32 | u64::from(digit)))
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
        let Some(mut digits) = self.0.clone() else { return f.pad("infinite") };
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
    let Some(order) = graph.bottom_up() else { return Count(None) };
    let children = |node| graph.ways_of(node).flat_map(|way| way.children());
    let mut uses = vec![0u32; graph.node_count()];
    order.iter().flat_map(|&node| children(node)).for_each(|child| uses[child.index()] += 1);
    // `None` is one tree. A count is dropped after its last use, or long lists would be quadratic.
    let mut counts: Vec<Option<Rc<Digits>>> = vec![None; uses.len()];
    for node in order {
        let count_of = |child: Link<NodeId>| child.follow(&counts).and_then(Option::as_ref);
        let ways = graph.ways_of(node).map(|way| (count_of(way.left), count_of(way.right)));
        counts[node.index()] = match ways.clone().next() {
            Some((count, None) | (None, count)) if !graph.has_choice(node) => count.cloned(),
            _ => {
                let mut sum = Vec::new();
                for (left, right) in ways {
                    add_product(&mut sum, digits(left), digits(right));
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
    Count(Some(counts[graph.root.index()].take().map_or(vec![1], Rc::unwrap_or_clone)))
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
        assert_eq!(Count(Some(sum)).to_string(), expected.to_string());
    }
}
