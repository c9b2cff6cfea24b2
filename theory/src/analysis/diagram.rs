//! Sets of words of one length, as layered decision diagrams over classes.
//!
//! Nodes are hash-consed, so two sets are equal exactly when their numbers are. A path ends in
//! [`ONCE`] or [`TWICE`], which counts the trees of its word and stops at two.

use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::interner::Interner;

/// A node. Its number is above those of all that it leads to.
pub(super) type Set = u32;

pub(super) const NOTHING: Set = 0;
/// The empty word, with one tree.
pub(super) const ONCE: Set = 1;
/// The empty word, with several.
pub(super) const TWICE: Set = 2;

const UNKNOWN: Set = Set::MAX;

/// Results are forgotten beyond this many, which bounds their memory.
const MAX_REMEMBERED: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Sum,
    Product,
}

#[derive(Clone, Debug)]
pub(super) struct Diagrams {
    /// Each node's classes, ascending, each followed by the set of what may come after it.
    nodes: Interner,
    has_twice: Vec<bool>,
    /// What a word with two trees ends in. It is `ONCE` where only the language matters.
    pub(super) twice: Set,
    questions: Interner,
    answers: Vec<Set>,
}

impl Diagrams {
    pub(super) fn new(counts_trees: bool) -> Self {
        let mut nodes = Interner::default();
        for leaf in [&[][..], &[ONCE], &[TWICE]] {
            nodes.intern(leaf);
        }
        Diagrams {
            nodes,
            has_twice: vec![false, false, true],
            twice: if counts_trees { TWICE } else { ONCE },
            questions: Interner::default(),
            answers: Vec::new(),
        }
    }

    pub(super) fn edges(&self, set: Set) -> &[[u32; 2]] {
        self.nodes.get(set).as_chunks().0
    }

    /// What may come after a unit of this class.
    pub(super) fn after(&self, set: Set, class: u32) -> Set {
        let edges = self.edges(set);
        edges.binary_search_by_key(&class, |edge| edge[0]).map_or(NOTHING, |at| edges[at][1])
    }

    /// Whether some word of the set has several trees.
    pub(super) fn has_twice(&self, set: Set) -> bool {
        self.has_twice[set as usize]
    }

    /// `edges` ascend by class, and none leads to `NOTHING`.
    pub(super) fn node(&mut self, edges: &[[u32; 2]]) -> Set {
        let (set, is_new) = self.nodes.intern(edges.as_flattened());
        if is_new {
            self.has_twice.push(edges.iter().any(|edge| self.has_twice[edge[1] as usize]));
        }
        set
    }

    /// The words of both sets, which have one length. Their trees add up.
    pub(super) fn sum(&mut self, a: Set, b: Set, budget: &mut Budget) -> Result<Set, Error> {
        self.apply(Operation::Sum, a, b, budget)
    }

    /// Each word of `a` followed by each of `b`. Their trees multiply.
    pub(super) fn product(&mut self, a: Set, b: Set, budget: &mut Budget) -> Result<Set, Error> {
        self.apply(Operation::Product, a, b, budget)
    }

    fn apply(
        &mut self,
        operation: Operation,
        a: Set,
        b: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        if self.answers.len() > MAX_REMEMBERED {
            (self.questions, self.answers) = (Interner::default(), Vec::new());
        }
        let (mut pending, mut operands, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        let answer = self.ask(operation, a, b, &mut pending);
        let Some(&root) = pending.first() else { return Ok(answer) };
        while let Some(&question) = pending.last() {
            if self.answers[question as usize] != UNKNOWN {
                pending.pop();
                continue;
            }
            let operation = self.operands(question, &mut operands);
            budget.spend(4 + operands.len())?;
            let waiting = pending.len();
            edges.clear();
            // Neighbouring classes often lead to the same place.
            let mut last = (NOTHING, NOTHING, NOTHING);
            for &(class, a, b) in &operands {
                if a != last.0 || b != last.1 {
                    last = (a, b, self.ask(operation, a, b, &mut pending));
                }
                edges.push([class, last.2]);
            }
            if pending.len() == waiting {
                self.answers[question as usize] = self.node(&edges);
            }
        }
        Ok(self.answers[root as usize])
    }

    /// The result if it is plain or remembered. Otherwise the question joins `pending`.
    fn ask(&mut self, operation: Operation, a: Set, b: Set, pending: &mut Vec<u32>) -> Set {
        let question = match (operation, a, b) {
            (Operation::Sum, NOTHING, other) | (Operation::Sum, other, NOTHING) => return other,
            (Operation::Sum, ONCE | TWICE, _) => return self.twice,
            (Operation::Sum, ..) if a == b && self.twice == ONCE => return a,
            (Operation::Sum, ..) => [Operation::Sum as u32, a.min(b), a.max(b)],
            (_, NOTHING, _) | (_, _, NOTHING) => return NOTHING,
            (_, ONCE, other) | (_, other, ONCE) => return other,
            (_, TWICE, _) => return self.ask(Operation::Sum, b, b, pending),
            _ => [Operation::Product as u32, a, b],
        };
        let (question, is_new) = self.questions.intern(&question);
        if is_new {
            self.answers.push(UNKNOWN);
        }
        if self.answers[question as usize] == UNKNOWN {
            pending.push(question);
        }
        self.answers[question as usize]
    }

    /// Lists each class of a question's result, with the two sets that decide what follows it.
    fn operands(&self, question: u32, operands: &mut Vec<(u32, Set, Set)>) -> Operation {
        let question = self.questions.get(question);
        operands.clear();
        if question[0] == Operation::Sum as u32 {
            self.align(question[1], question[2], operands);
            return Operation::Sum;
        }
        for &[class, rest] in self.edges(question[1]) {
            operands.push((class, rest, question[2]));
        }
        Operation::Product
    }

    /// Lists the classes that start a word of either set, with what follows in each.
    pub(super) fn align(&self, a: Set, b: Set, aligned: &mut Vec<(u32, Set, Set)>) {
        let (a, b, mut at) = (self.edges(a), self.edges(b), 0);
        for &[class, rest] in a {
            while at < b.len() && b[at][0] < class {
                aligned.push((b[at][0], NOTHING, b[at][1]));
                at += 1;
            }
            let is_shared = at < b.len() && b[at][0] == class;
            aligned.push((class, rest, if is_shared { b[at][1] } else { NOTHING }));
            at += usize::from(is_shared);
        }
        for &[class, rest] in &b[at..] {
            aligned.push((class, NOTHING, rest));
        }
    }

    /// The words of a set that have several trees, as classes, least first.
    pub(super) fn ambiguous(&self, set: Set) -> impl Iterator<Item = Vec<u32>> {
        let mut pending = vec![(0, 0, set)];
        let mut word = Vec::new();
        std::iter::from_fn(move || {
            while let Some((len, class, set)) = pending.pop() {
                if len > 0 {
                    word.truncate(len - 1);
                    word.push(class);
                }
                if set == TWICE {
                    return Some(word.clone());
                }
                let edges = self.edges(set).iter().rev().filter(|edge| self.has_twice(edge[1]));
                pending.extend(edges.map(|edge| (len + 1, edge[0], edge[1])));
            }
            None
        })
    }
}
