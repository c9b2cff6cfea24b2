//! Distinct words: first those that use every alternative, then random ones, and last any that are left.

use std::collections::{BTreeSet, HashSet, VecDeque};

use kasami_compiler::Grammar;
use kasami_compiler::budget::Budget;
use kasami_compiler::words::Word;
use kasami_syntax::diagnostic::Error;

use super::Sampling;
use super::deriver::{Allowance, Deriver};
use super::source::{Source, has_line_break};
use super::speller::{Spelled, Speller, first_uses};
use crate::words::dice::Dice;
use crate::words::listing::Words;

/// The new productions in one word, which keeps it short enough to read. Where that would take
/// more words than were asked for, it grows.
const PACE: usize = 8;
const RANDOM_CHOICES: usize = 32;
/// So many draws in a row with no new word show that few are left.
const PATIENCE: usize = 200;
/// The same for listed words with a line break.
const LISTED_IN_VAIN: usize = 10_000;
/// The symbols in all the derivations that are tried for the first words.
const COVER_SIZE: usize = 50_000_000;

pub(super) struct Drawer<'a> {
    grammar: &'a Grammar,
    deriver: Deriver,
    speller: Speller<'a>,
    pub(super) dice: Dice,
    on_one_line: bool,
    /// The words that use the productions, and have not been given yet.
    pub(super) cover: VecDeque<Word>,
    /// The rules of which those leave an alternative unused.
    pub(super) unused: Vec<String>,
    seen: HashSet<Word>,
    listing: Option<Words<'a>>,
}

impl<'a> Drawer<'a> {
    pub(super) fn new(grammar: &'a Grammar, sampling: &Sampling) -> Result<Self, Error> {
        let Source { bnf, goals, first_spelling, cut } =
            Source::new(grammar, sampling.on_one_line)?;
        let count = sampling.count.unwrap_or(usize::MAX);
        let mut dice = Dice::new(sampling.seed);
        let mut drawer = Drawer {
            grammar,
            deriver: Deriver::new(bnf.clone(), &goals, &mut dice),
            speller: Speller::new(grammar, first_spelling),
            dice,
            on_one_line: sampling.on_one_line,
            cover: VecDeque::new(),
            unused: Vec::new(),
            seen: HashSet::new(),
            listing: None,
        };
        let mut budget = Budget::new("deriving words for every alternative", COVER_SIZE);
        let mut pace = PACE.max(goals.len() / count.max(1));
        drawer.cover_at(pace, count, &mut budget)?;
        while drawer.deriver.wants_more() && pace < goals.len() {
            pace *= 4;
            drawer.deriver = Deriver::new(bnf.clone(), &goals, &mut drawer.dice);
            drawer.cover_at(pace, count, &mut budget)?;
        }
        let unused = drawer.deriver.unused().map(|id| bnf.written_rule(bnf.productions[id].head));
        let unused = BTreeSet::from_iter(unused.chain(cut));
        drawer.unused = unused.into_iter().map(|rule| bnf.names[rule].clone()).collect();
        Ok(drawer)
    }

    fn cover_at(&mut self, pace: usize, count: usize, budget: &mut Budget) -> Result<(), Error> {
        self.cover.clear();
        self.seen.clear();
        while self.deriver.wants_more() && self.cover.len() < count {
            let word = self.draw(Allowance { new: pace, random: PACE }, budget)?;
            self.cover.extend(word);
        }
        Ok(())
    }

    /// A word, if the draw gives a new one.
    fn draw(&mut self, allowance: Allowance, budget: &mut Budget) -> Result<Option<Word>, Error> {
        let events = self.deriver.derive(allowance, &mut self.dice)?;
        budget.spend(1 + events.len())?;
        let Spelled { word, lost } =
            self.speller.spell(&self.deriver.bnf, &events, &mut self.dice)?;
        let word = word.filter(|word| !(self.on_one_line && has_line_break(word))).map(Word::new);
        let lost = if word.is_some() { lost } else { first_uses(&events) };
        lost.into_iter().for_each(|id| self.deriver.put_back(id));
        Ok(word.filter(|word| self.seen.insert(word.clone())))
    }

    pub(super) fn next(&mut self) -> Result<Option<Word>, Error> {
        if !self.cover.is_empty() || self.deriver.bnf.productions.is_empty() {
            return Ok(self.cover.pop_front());
        }
        let mut budget = Budget::new("deriving a new word", COVER_SIZE);
        for _ in 0..if self.listing.is_none() { PATIENCE } else { 0 } {
            let random = 1 + self.dice.below(RANDOM_CHOICES);
            if let Some(word) = self.draw(Allowance { new: 0, random }, &mut budget)? {
                return Ok(Some(word));
            }
        }
        let listing = self.listing.get_or_insert_with(|| Words::new(self.grammar));
        // Its budget ends it where a lexer has no text for the longer sequences of tokens.
        for word in listing.map_while(Result::ok).take(self.seen.len() + LISTED_IN_VAIN) {
            if !(self.on_one_line && has_line_break(word.as_bytes()))
                && self.seen.insert(word.clone())
            {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }
}
