//! A grammar as choices and pairs, with the same trees, and bounds on the length of each part.
//!
//! `S -> "a" S "b" | empty;` is a choice between the pair of `a` and (`S` and `b`), and nothing.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use kasami_syntax::support::digraph::{Components, Edges, reversed};
use kasami_syntax::support::{Id, IdVec};

use crate::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use crate::sets::{Class, Classes};

kasami_syntax::id! {
    /// A part of a [`Binary`]. A rule's part has the rule's own number.
    pub struct PartId;
}

/// A length that has no bound, or that belongs to a part in no derivation.
pub(super) const UNBOUNDED: u64 = u64::MAX;

/// A rule, or some of a body.
pub enum Part {
    /// The empty word.
    Empty,
    /// One unit of any of these classes.
    Unit(Vec<Class>),
    /// A symbol, and the rest of its body.
    Pair(PartId, PartId),
    /// A rule.
    Choice(Vec<Body>),
}

/// One production of a rule.
#[derive(Clone, Copy)]
pub struct Body {
    pub(super) production: ProductionId,
    /// All of its symbols.
    pub part: PartId,
}

/// A grammar whose bodies are pairs.
pub struct Binary {
    /// Equal pairs are one part.
    pub parts: IdVec<PartId, Part>,
    /// The start rule.
    pub start: PartId,
    /// The one part that is [`Part::Empty`].
    pub(super) empty: PartId,
    /// The length of each part's shortest word.
    pub shortest: IdVec<PartId, u64>,
    /// The length of each part's longest word.
    pub longest: IdVec<PartId, u64>,
}

impl Part {
    fn children(&self) -> Vec<PartId> {
        match self {
            Part::Empty | Part::Unit(_) => Vec::new(),
            Part::Pair(left, right) => vec![*left, *right],
            Part::Choice(bodies) => bodies.iter().map(|body| body.part).collect(),
        }
    }
}

impl Binary {
    /// Needs a trimmed grammar whose literals are split.
    pub fn new(bnf: &Bnf, classes: &Classes) -> Self {
        let mut parts: IdVec<PartId, Part> =
            bnf.names.iter().map(|_| Part::Choice(Vec::new())).collect();
        let mut shortest: IdVec<PartId, u64> =
            bnf.shortest().iter().map(|word| word.map_or(UNBOUNDED, |word| word.length)).collect();
        let empty = parts.push(Part::Empty);
        shortest.push(0);
        let units =
            bnf.terminal_classes(classes).into_iter().map(|own| parts.push(Part::Unit(own)));
        let units: IdVec<TerminalId, PartId> = units.collect();
        shortest.resize(parts.len(), 1);
        let mut pairs = HashMap::new();
        for (id, production) in bnf.productions.entries() {
            let symbols = production.body.iter().rev().map(|&symbol| match symbol {
                Symbol::Rule(rule) => rule.cast(),
                Symbol::Terminal(terminal) => units[terminal],
            });
            let body = symbols.reduce(|right, left| {
                *pairs.entry((left, right)).or_insert_with(|| {
                    shortest.push(shortest[left].saturating_add(shortest[right]));
                    parts.push(Part::Pair(left, right))
                })
            });
            if let Part::Choice(bodies) = &mut parts[production.head.cast()] {
                bodies.push(Body { production: id, part: body.unwrap_or(empty) });
            }
        }
        Binary { longest: longest(&parts), parts, start: bnf.start.cast(), empty, shortest }
    }

    /// Whether a length lies between those of the shortest and the longest word.
    pub fn may_have(&self, length: u64) -> bool {
        (self.shortest[self.start]..=self.longest[self.start]).contains(&length)
    }

    /// For each part, the parts that it is made of.
    pub(crate) fn dependencies(&self) -> Edges<PartId> {
        self.parts.iter().map(Part::children).collect()
    }

    /// For each part, the parts made of it.
    pub fn users(&self) -> Edges<PartId> {
        reversed(&self.dependencies())
    }

    /// For each part, the fewest units that stand around it in a word.
    pub(super) fn contexts(&self) -> IdVec<PartId, u64> {
        let mut contexts = self.parts.each(UNBOUNDED);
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
                    queue.extend(bodies.iter().map(|body| Reverse((context, body.part))))
                }
            }
        }
        contexts
    }
}

/// A recursion makes words without bound unless all that it adds is empty.
fn longest(parts: &IdVec<PartId, Part>) -> IdVec<PartId, u64> {
    let components = Components::new(&parts.iter().map(Part::children).collect());
    let mut longest = parts.each(0u64);
    for members in &components.members {
        // The members still count as 0 here, so this is the longest word made without recursion.
        let plain = members.iter().map(|&member| match &parts[member] {
            Part::Empty => 0,
            Part::Unit(_) => 1,
            &Part::Pair(left, right) => longest[left].saturating_add(longest[right]),
            Part::Choice(bodies) => bodies.iter().map(|body| longest[body.part]).max().unwrap_or(0),
        });
        let plain = plain.max().unwrap_or(0);
        members.iter().for_each(|&member| longest[member] = plain);
        let grows = members.iter().any(|&member| {
            let Part::Pair(left, right) = parts[member] else { return false };
            let is_inside = |part: PartId| components.are_together(part, member);
            is_inside(left) && longest[right] > 0 || is_inside(right) && longest[left] > 0
        });
        if grows {
            members.iter().for_each(|&member| longest[member] = UNBOUNDED);
        }
    }
    longest
}
