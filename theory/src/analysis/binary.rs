//! A grammar as choices and pairs, with the same trees, and bounds on the length of each part.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::bnf::{Bnf, Symbol};
use crate::digraph::Components;
use crate::unit_set::Classes;

/// An index into [`Binary::parts`]. A rule's part has the rule's own number.
pub(super) type PartId = usize;

/// A length that has no bound, or that belongs to a part in no derivation.
pub(super) const UNBOUNDED: u64 = u64::MAX;

pub(super) enum Part {
    Empty,
    /// One unit of any of these classes.
    Unit(Vec<u32>),
    /// A symbol, and the rest of its body.
    Pair(PartId, PartId),
    /// A rule: each production, and the part for its body.
    Choice(Vec<(usize, PartId)>),
}

pub(super) struct Binary {
    pub(super) parts: Vec<Part>,
    pub(super) start: PartId,
    /// The length of each part's shortest word.
    pub(super) shortest: Vec<u64>,
    /// The length of each part's longest word.
    pub(super) longest: Vec<u64>,
}

impl Part {
    fn children(&self) -> Vec<PartId> {
        match self {
            Part::Empty | Part::Unit(_) => Vec::new(),
            Part::Pair(left, right) => vec![*left, *right],
            Part::Choice(bodies) => bodies.iter().map(|it| it.1).collect(),
        }
    }
}

impl Binary {
    /// Needs a trimmed grammar whose literals are split.
    pub(super) fn new(bnf: &Bnf, classes: &Classes) -> Self {
        let mut parts: Vec<Part> = bnf.names.iter().map(|_| Part::Choice(Vec::new())).collect();
        let mut shortest: Vec<u64> =
            bnf.shortest().iter().map(|it| it.map_or(UNBOUNDED, |it| it.0)).collect();
        let empty = parts.len();
        parts.push(Part::Empty);
        shortest.push(0);
        parts.extend(bnf.terminal_classes(classes).into_iter().map(Part::Unit));
        shortest.resize(parts.len(), 1);
        let mut pairs = HashMap::new();
        for (index, production) in bnf.productions.iter().enumerate() {
            let symbols = production.body.iter().rev().map(|&symbol| match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Terminal(terminal) => empty + 1 + terminal,
            });
            let body = symbols.reduce(|right, left| {
                *pairs.entry((left, right)).or_insert_with(|| {
                    parts.push(Part::Pair(left, right));
                    shortest.push(shortest[left].saturating_add(shortest[right]));
                    parts.len() - 1
                })
            });
            if let Part::Choice(bodies) = &mut parts[production.head] {
                bodies.push((index, body.unwrap_or(empty)));
            }
        }
        Binary { longest: longest(&parts), parts, start: bnf.start, shortest }
    }

    /// Whether a length lies between those of the shortest and the longest word.
    pub(super) fn may_have(&self, length: u64) -> bool {
        (self.shortest[self.start]..=self.longest[self.start]).contains(&length)
    }

    /// For each part, the parts that it is made of.
    pub(super) fn dependencies(&self) -> Vec<Vec<PartId>> {
        self.parts.iter().map(Part::children).collect()
    }

    /// For each part, the parts made of it.
    pub(super) fn users(&self) -> Vec<Vec<PartId>> {
        let mut users = vec![Vec::new(); self.parts.len()];
        for (user, part) in self.parts.iter().enumerate() {
            part.children().into_iter().for_each(|child| users[child].push(user));
        }
        users
    }

    /// For each part, the fewest units that stand around it in a word.
    pub(super) fn contexts(&self) -> Vec<u64> {
        let mut contexts = vec![UNBOUNDED; self.parts.len()];
        let mut queue = BinaryHeap::from([Reverse((0, self.start))]);
        while let Some(Reverse((context, part))) = queue.pop() {
            if context >= contexts[part] {
                continue;
            }
            contexts[part] = context;
            let beside = |sibling: PartId| context.saturating_add(self.shortest[sibling]);
            match &self.parts[part] {
                Part::Empty | Part::Unit(_) => {}
                &Part::Pair(left, right) => {
                    queue.extend([Reverse((beside(right), left)), Reverse((beside(left), right))]);
                }
                Part::Choice(bodies) => {
                    queue.extend(bodies.iter().map(|it| Reverse((context, it.1))))
                }
            }
        }
        contexts
    }
}

/// A recursion makes words without bound unless all that it adds is empty.
fn longest(parts: &[Part]) -> Vec<u64> {
    let components = Components::new(&parts.iter().map(Part::children).collect::<Vec<_>>());
    let mut longest = vec![0u64; parts.len()];
    for members in &components.members {
        // The members still count as 0 here, so this is the longest word made without recursion.
        let plain = members.iter().map(|&member| match &parts[member] {
            Part::Empty => 0,
            Part::Unit(_) => 1,
            &Part::Pair(left, right) => longest[left].saturating_add(longest[right]),
            Part::Choice(bodies) => bodies.iter().map(|it| longest[it.1]).max().unwrap_or(0),
        });
        let plain = plain.max().unwrap_or(0);
        members.iter().for_each(|&member| longest[member] = plain);
        let grows = members.iter().any(|&member| {
            let Part::Pair(left, right) = parts[member] else { return false };
            let is_inside = |part: PartId| components.of[part] == components.of[member];
            is_inside(left) && longest[right] > 0 || is_inside(right) && longest[left] > 0
        });
        if grows {
            members.iter().for_each(|&member| longest[member] = UNBOUNDED);
        }
    }
    longest
}
