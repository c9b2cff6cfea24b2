//! A shortest word on which two languages differ.
//!
//! Both give their words of each length as a diagram. Equal sets are one node, so the first length
//! with two different nodes has the answer.

use std::fmt;

use kasami_compiler::budget::Budget;
use kasami_compiler::sets::Class;
use kasami_compiler::words::{Counting, DIAGRAM_STEPS, Diagrams, Set, Word, gave_up};
use kasami_syntax::diagnostic::Error;

use super::model::Lister;
use super::pairing::{Pairing, Side};
use super::proof;

pub(super) const TASK: &str = "the search for a difference";

/// Beyond this length it pays to look for a proof that there is no difference at all.
const LONG: usize = 16;

/// A word that one of two languages has and the other lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    word: Word,
    side: Side,
}

impl Difference {
    pub(crate) fn new(word: Word, side: Side) -> Self {
        Difference { word, side }
    }

    /// The word, with U+FFFD for bytes that are not UTF-8.
    pub fn word(&self) -> &str {
        self.word.as_str()
    }

    /// The word exactly, which matters for grammars over bytes.
    pub fn bytes(&self) -> &[u8] {
        self.word.as_bytes()
    }

    /// The language that has the word.
    pub fn accepted_by(&self) -> Side {
        self.side
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = if self.side == Side::Left { "first" } else { "second" };
        write!(f, "{:?} is only in the {side} language", self.word)
    }
}

pub(crate) fn find(pairing: &Pairing<'_>, max_len: usize) -> Result<Option<Difference>, Error> {
    if max_len > LONG
        && (proof::have_same_rules(pairing) || proof::dfas(pairing).is_some_and(|[a, b]| a == b))
    {
        return Ok(None);
    }
    let mut search = Search::new(pairing)?;
    while let Some(length) = search.next_length().filter(|&length| length <= max_len as u64) {
        let known = "the languages agree on all shorter words; lower `max_len`";
        let explain =
            |error: Error| if error.is_budget() { gave_up(TASK, length, known) } else { error };
        let words = search.advance().map_err(explain)?;
        if let Some((word, side)) = search.least_difference(words) {
            return Ok(Some(Difference::new(pairing.word(&word, side)?, side)));
        }
    }
    Ok(None)
}

/// For each side, a word that only it has.
pub(super) type Faults = [Option<Vec<Class>>; 2];

/// Goes through the lengths at which either language may have words.
pub(super) struct Search<'a> {
    pairing: &'a Pairing<'a>,
    listers: [Lister; 2],
    diagrams: Diagrams,
    pub(super) budget: Budget,
}

impl<'a> Search<'a> {
    pub(super) fn new(pairing: &'a Pairing<'a>) -> Result<Self, Error> {
        let diagrams = Diagrams::new(Counting::Words);
        let lister = |side: usize| Lister::new(&pairing.models[side], &pairing.classes, &diagrams);
        let listers = [lister(0)?, lister(1)?];
        Ok(Search { pairing, listers, diagrams, budget: Budget::new(TASK, DIAGRAM_STEPS) })
    }

    /// `None` once both languages have given all their words.
    pub(super) fn next_length(&self) -> Option<u64> {
        self.listers.iter().filter_map(Lister::next_length).min()
    }

    /// The words of that length, on each side.
    pub(super) fn advance(&mut self) -> Result<[Set; 2], Error> {
        let length = self.next_length();
        let mut words = [Set::NOTHING; 2];
        for (lister, words) in self.listers.iter_mut().zip(&mut words) {
            if lister.next_length() == length {
                *words =
                    lister.advance(&self.pairing.classes, &mut self.diagrams, &mut self.budget)?;
            }
        }
        Ok(words)
    }

    /// For each side, its least word that the other lacks.
    pub(super) fn least_of_each(&mut self, [left, right]: [Set; 2]) -> Result<Faults, Error> {
        let either = self.diagrams.sum(left, right, &mut self.budget)?;
        Ok([right, left].map(|other| Some(self.least_difference([either, other])?.0)))
    }

    fn least_difference(&self, [mut left, mut right]: [Set; 2]) -> Option<(Vec<Class>, Side)> {
        let mut word = Vec::new();
        let mut aligned = Vec::new();
        while left != right {
            aligned.clear();
            self.diagrams.align(left, right, &mut aligned);
            let Some(first) = aligned.iter().find(|branch| branch.left != branch.right) else {
                return Some((word, if left == Set::NOTHING { Side::Right } else { Side::Left }));
            };
            word.push(first.class);
            left = first.left;
            right = first.right;
        }
        None
    }
}
