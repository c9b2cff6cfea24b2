//! Counts a forest's trees, with just enough arithmetic on natural numbers of any size.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Packed;
use crate::tree::build::NONE;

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
            (*digit, carry) = (carry as u32, carry >> 32);
        }
    }
    while sum.pop_if(|digit| *digit == 0).is_some() {}
}

/// The nodes under the root, each after its children, or `None` if they have a cycle.
pub(super) fn bottom_up(forest: &Packed<'_>) -> Option<Vec<u32>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        Unseen,
        Open,
        Done,
    }
    let (mut marks, mut order) = (vec![Mark::Unseen; forest.last_ways.len()], Vec::new());
    let mut path = vec![(forest.root, forest.last_ways[forest.root as usize])];
    while let Some((node, next)) = path.last_mut() {
        marks[*node as usize] = Mark::Open;
        let Some(way) = forest.ways.get(*next as usize) else {
            marks[*node as usize] = Mark::Done;
            order.push(*node);
            path.pop();
            continue;
        };
        match [way.left, way.right]
            .into_iter()
            .find(|&it| it != NONE && marks[it as usize] != Mark::Done)
        {
            Some(child) if marks[child as usize] == Mark::Open => return None,
            Some(child) => path.push((child, forest.last_ways[child as usize])),
            None => *next = way.previous,
        }
    }
    Some(order)
}

pub(super) fn trees(forest: &Packed<'_>) -> Count {
    let Some(order) = bottom_up(forest) else { return Count(None) };
    let children =
        |node| forest.ways_of(node).flat_map(|way| [way.left, way.right]).filter(|&it| it != NONE);
    let mut uses = vec![0u32; forest.last_ways.len()];
    order.iter().flat_map(|&node| children(node)).for_each(|child| uses[child as usize] += 1);
    // `None` is one tree. A count is dropped after its last use, or long lists would be quadratic.
    let mut counts: Vec<Option<Rc<Digits>>> = vec![None; uses.len()];
    for node in order {
        let count_of = |child: u32| counts.get(child as usize).and_then(Option::as_ref);
        let mut ways = forest.ways_of(node).map(|way| (count_of(way.left), count_of(way.right)));
        counts[node as usize] = match (ways.clone().nth(1), ways.clone().next()) {
            (None, Some((count, None) | (None, count))) => count.cloned(),
            _ => Some(Rc::new(ways.by_ref().fold(Vec::new(), |mut sum, (left, right)| {
                add_product(&mut sum, left.map_or(&[1], |it| it), right.map_or(&[1], |it| it));
                sum
            }))),
        };
        for child in children(node) {
            uses[child as usize] -= 1;
            if uses[child as usize] == 0 {
                counts[child as usize] = None;
            }
        }
    }
    Count(Some(counts[forest.root as usize].take().map_or(vec![1], Rc::unwrap_or_clone)))
}
