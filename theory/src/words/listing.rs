//! Listing and counting the words of a grammar.

use std::fmt;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::Useful;
use kasami_compiler::budget::Budget;
use kasami_compiler::sets::{Class, Classes};
use kasami_compiler::transcribe::Transcriber;
use kasami_compiler::words::{Branch, Counting, DIAGRAM_STEPS, Diagrams, Set, Slices, Word};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec, ids};

/// The iterator of [`Cfg::words`](crate::Cfg::words).
pub struct Words<'a> {
    transcriber: Transcriber<'a>,
    classes: &'a Classes,
    diagrams: Diagrams,
    slices: Slices,
    /// `None` once it has run out.
    budget: Option<Budget>,
    /// The last word.
    path: Vec<Choice>,
}

/// A unit, and the set of words that it was chosen to begin.
struct Choice {
    unit: u32,
    among: Set,
}

impl<'a> Words<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let Useful { split, classes, .. } = &**grammar.useful();
        let diagrams = Diagrams::new(Counting::Words);
        Words {
            transcriber: Transcriber::new(grammar),
            classes,
            slices: Slices::new(split, classes, &diagrams),
            diagrams,
            budget: Some(Budget::new("listing the words", DIAGRAM_STEPS)),
            path: Vec::new(),
        }
    }

    /// Takes the least unit from `least` on that starts a word of a set, and gives what may follow.
    fn step(&mut self, among: Set, least: u32) -> Option<Set> {
        let choices = self.diagrams.branches(among).filter_map(|Branch { class, rest }| {
            let ranges = self.classes.members[class].ranges();
            let range = ranges.get(ranges.partition_point(|range| range.last < least))?;
            Some((range.first.max(least), rest))
        });
        let (unit, rest) = choices.min()?;
        self.path.push(Choice { unit, among });
        Some(rest)
    }

    /// Moves the path to the next word, and tells whether there is one.
    fn advance(&mut self, budget: &mut Budget) -> Result<bool, Error> {
        let mut rest = Set::NOTHING;
        while rest == Set::NOTHING {
            rest = match self.path.pop() {
                Some(Choice { unit, among }) => self.step(among, unit + 1).unwrap_or(Set::NOTHING),
                None if self.slices.next_length().is_none() => return Ok(false),
                None => self.slices.advance(&mut self.diagrams, budget)?,
            };
        }
        while let Some(next) = self.step(rest, 0) {
            rest = next;
        }
        Ok(true)
    }

    fn next_word(&mut self, budget: &mut Budget) -> Result<Option<Word>, Error> {
        while self.advance(budget)? {
            let units = Vec::from_iter(self.path.iter().map(|choice| choice.unit));
            match self.transcriber.write(&units)? {
                Some(bytes) => return Ok(Some(Word::new(bytes))),
                None => budget.spend(16 * units.len())?,
            }
        }
        Ok(None)
    }
}

impl Iterator for Words<'_> {
    type Item = Result<Word, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut budget = self.budget.take()?;
        let word = self.next_word(&mut budget);
        self.budget = word.is_ok().then_some(budget);
        word.transpose()
    }
}

impl fmt::Debug for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words").finish_non_exhaustive()
    }
}

/// The number of words of `len` units.
pub(crate) fn count(Useful { split, classes, .. }: &Useful, len: usize) -> Result<u128, Error> {
    let mut diagrams = Diagrams::new(Counting::Words);
    let mut slices = Slices::new(split, classes, &diagrams);
    if !slices.may_have(len as u64) {
        return Ok(0);
    }
    let mut budget = Budget::new("counting the words", DIAGRAM_STEPS);
    let mut words = Set::NOTHING;
    while slices.next_length().is_some_and(|length| length <= len as u64) {
        words = slices.advance(&mut diagrams, &mut budget)?;
    }
    let sizes: IdVec<Class, u128> = classes.members.iter().map(|set| set.len() as u128).collect();
    let mut counts: IdVec<Set, Option<u128>> = IdVec::new();
    for set in ids::<Set>(0..words.index() + 1) {
        let add =
            |sum, Branch { class, rest }| counts[rest]?.checked_mul(sizes[class])?.checked_add(sum);
        counts.push(diagrams.branches(set).try_fold(u128::from(set == Set::ONCE), add));
    }
    let too_many = || {
        Error::new(format!(
            "there are 2^128 words of length {len}, or more; count a shorter length"
        ))
    };
    counts[words].ok_or_else(too_many)
}
