//! Listing and counting the words of a grammar.

use std::fmt;

use super::Plain;
use super::diagram::{Diagrams, NOTHING, ONCE, Set};
use super::slices::{DIAGRAM_STEPS, Slices};
use super::word::Word;
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::unit_set::Classes;

/// The iterator of [`Cfg::words`].
pub struct Words<'a> {
    cfg: &'a Cfg,
    classes: Classes,
    diagrams: Diagrams,
    slices: Slices,
    /// `None` once it has run out.
    budget: Option<Budget>,
    /// Each unit of the last word, with the set of words that it was chosen from.
    path: Vec<(Set, u32)>,
}

impl<'a> Words<'a> {
    fn new(cfg: &'a Cfg) -> Self {
        let (Plain { bnf, classes }, diagrams) = (Plain::new(&cfg.bnf), Diagrams::new(false));
        let slices = Slices::new(&bnf, &classes, &diagrams);
        let budget = Some(Budget::new("listing the words", DIAGRAM_STEPS));
        Words { cfg, classes, diagrams, slices, budget, path: Vec::new() }
    }

    /// Takes the least unit from `least` on that starts a word of `set`, and gives what may follow.
    fn step(&mut self, set: Set, least: u32) -> Option<Set> {
        let choices = self.diagrams.edges(set).iter().filter_map(|&[class, rest]| {
            let ranges = self.classes.members[class as usize].ranges();
            let range = ranges.get(ranges.partition_point(|range| range.1 < least))?;
            Some((range.0.max(least), rest))
        });
        let (unit, rest) = choices.min()?;
        self.path.push((set, unit));
        Some(rest)
    }

    /// Moves the path to the next word, and tells whether there is one.
    fn advance(&mut self, budget: &mut Budget) -> Result<bool, Error> {
        let mut rest = NOTHING;
        while rest == NOTHING {
            rest = match self.path.pop() {
                Some((set, unit)) => self.step(set, unit + 1).unwrap_or(NOTHING),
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
            let units: Vec<u32> = self.path.iter().map(|it| it.1).collect();
            match self.cfg.render(&units) {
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

impl Cfg {
    /// Each word once: shorter ones first, and then by code point. It ends if the language is finite.
    ///
    /// A grammar over tokens gives one text for each sequence of tokens. If the words of some length
    /// pass the budget, the last item is that error.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let brackets: Cfg = r#"S -> "(" S ")" S | empty;"#.parse()?;
    /// let words: Vec<_> = brackets.words().take(4).collect::<Result<_, _>>()?;
    /// assert_eq!(words, ["", "()", "(())", "()()"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn words(&self) -> Words<'_> {
        Words::new(self)
    }

    /// The number of distinct words of `len` characters (or bytes, or tokens).
    ///
    /// # Errors
    /// If the work passes its budget, or the number does not fit a `u128`.
    pub fn count_words(&self, len: usize) -> Result<u128, Error> {
        let Words { classes, mut diagrams, mut slices, .. } = Words::new(self);
        let (mut budget, mut words) = (Budget::new("counting the words", DIAGRAM_STEPS), NOTHING);
        if !slices.may_have(len as u64) {
            return Ok(0);
        }
        while slices.next_length().is_some_and(|it| it <= len as u64) {
            words = slices.advance(&mut diagrams, &mut budget)?;
        }
        let sizes: Vec<u128> = classes.members.iter().map(|set| set.len() as u128).collect();
        let mut counts: Vec<Option<u128>> = Vec::new();
        for set in 0..=words {
            let count =
                diagrams.edges(set).iter().try_fold(u128::from(set == ONCE), |sum, edge| {
                    counts[edge[1] as usize]?.checked_mul(sizes[edge[0] as usize])?.checked_add(sum)
                });
            counts.push(count);
        }
        counts[words as usize].ok_or_else(|| {
            Error::new(format!(
                "there are 2^128 words of length {len}, or more; count a shorter length"
            ))
        })
    }
}
