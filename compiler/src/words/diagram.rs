//! Sets of words of one length, as layered decision diagrams over classes.
//!
//! A node branches on the first class, and each branch leads to the set of what may come after it.
//! In `{aa, ab, ba, bb}` both branches lead to one node for `{a, b}`, so all 2ⁿ words of length n
//! take n nodes. Nodes are hash-consed, so two sets are equal exactly when their ids are. A path ends
//! in [`Set::ONCE`] or [`Set::TWICE`], which counts the trees of its word and stops at two.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use crate::budget::Budget;
use crate::sets::{Class, Interned, Interner};

/// Results are forgotten beyond this many, which bounds their memory.
const MAX_REMEMBERED: usize = 1 << 20;

kasami_syntax::id! {
    /// A node. Its id is above those of all that it leads to.
    pub struct Set;
}

impl Set {
    /// No word.
    pub const NOTHING: Set = Set(0);
    /// The empty word, with one tree.
    pub const ONCE: Set = Set(1);
    /// The empty word, with several.
    pub const TWICE: Set = Set(2);

    /// Whether it is one of those three.
    pub(super) fn is_leaf(self) -> bool {
        self <= Set::TWICE
    }
}

/// The words of a set that begin with one class.
#[derive(Clone, Copy)]
pub struct Branch {
    /// That class.
    pub class: Class,
    /// What may come after it.
    pub rest: Set,
}

/// A class, and what may come after it in each of two sets.
#[derive(Clone, Copy)]
pub struct Aligned {
    /// The class.
    pub class: Class,
    /// In the first.
    pub left: Set,
    /// In the second.
    pub right: Set,
}

/// What the diagrams tell of each word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// Only that it is one, so that no path ends in [`Set::TWICE`].
    Words,
    /// Whether it has several trees.
    Trees,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operation {
    Sum,
    Product,
}

kasami_syntax::id! {
    struct QuestionId;
}

#[derive(Clone, Copy, Debug)]
struct Question {
    operation: Operation,
    left: Set,
    right: Set,
    answer: Option<Set>,
}

/// All the nodes so far.
#[derive(Clone, Debug)]
pub struct Diagrams {
    /// A node is the class and the rest of each branch in turn, ascending.
    nodes: Interner<Set>,
    has_twice: IdVec<Set, bool>,
    /// What a word with two trees ends in.
    pub(super) twice: Set,
    keys: Interner<QuestionId>,
    questions: IdVec<QuestionId, Question>,
}

impl Diagrams {
    /// Only the leaves.
    pub fn new(counting: Counting) -> Self {
        let mut nodes = Interner::default();
        // Half a branch is no branch, and tells the leaves apart.
        for leaf in [&[][..], &[1], &[2]] {
            nodes.intern(leaf);
        }
        Diagrams {
            nodes,
            has_twice: vec![false, false, true].into(),
            twice: if counting == Counting::Trees { Set::TWICE } else { Set::ONCE },
            keys: Interner::default(),
            questions: IdVec::new(),
        }
    }

    fn stored(&self, set: Set) -> &[[u32; 2]] {
        self.nodes.get(set).as_chunks().0
    }

    /// A set's branches, ascending.
    pub fn branches(&self, set: Set) -> impl DoubleEndedIterator<Item = Branch> {
        self.stored(set)
            .iter()
            .map(|&[class, rest]| Branch { class: class.into(), rest: Set(rest) })
    }

    /// What may come after a unit of this class.
    pub(super) fn after(&self, set: Set, class: Class) -> Set {
        self.branches(set)
            .find(|branch| branch.class == class)
            .map_or(Set::NOTHING, |branch| branch.rest)
    }

    /// Whether some word of the set has several trees.
    pub(crate) fn has_twice(&self, set: Set) -> bool {
        self.has_twice[set]
    }

    /// The set with these branches, which ascend, and of which none leads to nothing.
    pub fn node(&mut self, branches: &[Branch]) -> Set {
        let mut key = Vec::with_capacity(2 * branches.len());
        for &Branch { class, rest: Set(rest) } in branches {
            key.extend_from_slice(&[u32::from(class), rest]);
        }
        let Interned { id, is_new } = self.nodes.intern(&key);
        if is_new {
            self.has_twice.push(branches.iter().any(|branch| self.has_twice[branch.rest]));
        }
        id
    }

    /// The words of both sets, which have one length. Their trees add up.
    pub fn sum(&mut self, left: Set, right: Set, budget: &mut Budget) -> Result<Set, Error> {
        self.apply(Operation::Sum, left, right, budget)
    }

    /// Each word of `left` followed by each of `right`. Their trees multiply.
    pub(super) fn product(
        &mut self,
        left: Set,
        right: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.apply(Operation::Product, left, right, budget)
    }

    fn apply(
        &mut self,
        operation: Operation,
        left: Set,
        right: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        if self.questions.len() > MAX_REMEMBERED {
            self.keys = Interner::default();
            self.questions = IdVec::new();
        }
        let mut pending = Vec::new();
        let mut operands = Vec::new();
        let mut branches = Vec::new();
        let mut answer = self.ask(operation, left, right, &mut pending);
        while let Some(&id) = pending.last() {
            let question = self.questions[id];
            if question.answer.is_some() {
                // The first question is the last to go.
                answer = question.answer;
                pending.pop();
                continue;
            }
            self.operands(&question, &mut operands);
            budget.spend(4 + operands.len())?;
            let waiting = pending.len();
            branches.clear();
            // Neighbouring classes often lead to the same place.
            let mut last_operands = (Set::NOTHING, Set::NOTHING);
            let mut rest = None;
            for &Aligned { class, left, right } in &operands {
                if (left, right) != last_operands {
                    last_operands = (left, right);
                    rest = self.ask(question.operation, left, right, &mut pending);
                }
                if let Some(rest) = rest {
                    branches.push(Branch { class, rest });
                }
            }
            if pending.len() == waiting {
                self.questions[id].answer = Some(self.node(&branches));
            }
        }
        Ok(answer.unwrap_or(Set::NOTHING))
    }

    /// The result if it is plain or remembered. Otherwise the question joins `pending`.
    fn ask(
        &mut self,
        operation: Operation,
        a: Set,
        b: Set,
        pending: &mut Vec<QuestionId>,
    ) -> Option<Set> {
        let (left, right) = match (operation, a, b) {
            (Operation::Sum, Set::NOTHING, other) | (Operation::Sum, other, Set::NOTHING) => {
                return Some(other);
            }
            (Operation::Sum, Set::ONCE | Set::TWICE, _) => return Some(self.twice),
            (Operation::Sum, ..) if a == b && self.twice == Set::ONCE => return Some(a),
            (Operation::Sum, ..) => (a.min(b), a.max(b)),
            (_, Set::NOTHING, _) | (_, _, Set::NOTHING) => return Some(Set::NOTHING),
            (_, Set::ONCE, other) | (_, other, Set::ONCE) => return Some(other),
            (_, Set::TWICE, _) => return self.ask(Operation::Sum, b, b, pending),
            _ => (a, b),
        };
        let Interned { id, is_new } =
            self.keys.intern(&[operation as u32, left.into(), right.into()]);
        if is_new {
            self.questions.push(Question { operation, left, right, answer: None });
        }
        let answer = self.questions[id].answer;
        if answer.is_none() {
            pending.push(id);
        }
        answer
    }

    /// Lists each class of a question's result, with the two sets that decide what follows it.
    fn operands(
        &self,
        &Question { operation, left, right, .. }: &Question,
        operands: &mut Vec<Aligned>,
    ) {
        operands.clear();
        match operation {
            Operation::Sum => self.align(left, right, operands),
            Operation::Product => {
                for &[class, rest] in self.stored(left) {
                    operands.push(Aligned { class: Class::from(class), left: Set(rest), right });
                }
            }
        }
    }

    /// Lists the classes that start a word of either set, with what follows in each.
    pub fn align(&self, left: Set, right: Set, aligned: &mut Vec<Aligned>) {
        let mut lefts = self.stored(left);
        let mut rights = self.stored(right);
        loop {
            let class = match (lefts, rights) {
                ([[ours, _], ..], [[theirs, _], ..]) if theirs < ours => *theirs,
                ([[class, _], ..], _) | (_, [[class, _], ..]) => *class,
                ([], []) => return,
            };
            let take = |branches: &mut &[[u32; 2]]| match **branches {
                [[first, rest], ref later @ ..] if first == class => {
                    *branches = later;
                    Set(rest)
                }
                _ => Set::NOTHING,
            };
            aligned.push(Aligned {
                class: Class::from(class),
                left: take(&mut lefts),
                right: take(&mut rights),
            });
        }
    }

    /// The words of a set that have several trees, least first.
    pub(crate) fn ambiguous(&self, set: Set) -> impl Iterator<Item = Vec<Class>> {
        // Each is the length of a start of `word`, the class after that, and what may follow.
        let mut pending = vec![(0, None, set)];
        let mut word = Vec::new();
        std::iter::from_fn(move || {
            while let Some((len, class, rest)) = pending.pop() {
                word.truncate(len);
                word.extend(class);
                if rest == Set::TWICE {
                    return Some(word.clone());
                }
                let branches =
                    self.branches(rest).rev().filter(|branch| self.has_twice(branch.rest));
                pending
                    .extend(branches.map(|branch| (word.len(), Some(branch.class), branch.rest)));
            }
            None
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_in_both_halves_of_a_sum_has_two_trees() -> Result<(), Error> {
        let mut diagrams = Diagrams::new(Counting::Trees);
        let budget = &mut Budget::new("a test", 1000);
        let [a, b] = [1, 2].map(Class::new);
        let [only_a, only_b] =
            [a, b].map(|class| diagrams.node(&[Branch { class, rest: Set::ONCE }]));
        let either = diagrams.sum(only_a, only_b, budget)?;
        let starting_with_a = diagrams.product(only_a, either, budget)?;
        let ending_with_b = diagrams.product(either, only_b, budget)?;
        let both = diagrams.sum(starting_with_a, ending_with_b, budget)?;
        assert_eq!(Vec::from_iter(diagrams.ambiguous(both)), [[a, b]]);
        Ok(())
    }
}
