//! Test inputs from a grammar.
//!
//! | Module | Job |
//! | --- | --- |
//! | `source` | the productions, with those of the tokens |
//! | `deriver` | derivations that seek out unused productions |
//! | `speller` | their text |
//! | `drawer` | distinct words |
//! | `misses` | their rejected neighbours |

mod deriver;
mod drawer;
mod misses;
mod source;
mod speller;

use std::fmt;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::words::Word;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::refuse_prose;

use self::drawer::Drawer;
use self::misses::Misses;

/// So many words in a row with no new miss show that none is left.
const PATIENCE: usize = 200;

/// What [`Cfg::samples`](crate::Cfg::samples) is to give.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Sampling {
    seed: u64,
    count: Option<usize>,
    on_one_line: bool,
    are_misses: bool,
}

impl Sampling {
    /// As many words as it takes to use every alternative. The same seed gives the same words.
    pub fn new(seed: u64) -> Self {
        Sampling { seed, count: None, on_one_line: false, are_misses: false }
    }

    /// So many, unless no more are found. The fewer they are, the longer each has to be.
    pub fn count(self, count: usize) -> Self {
        Sampling { count: Some(count), ..self }
    }

    /// None with a line feed or a carriage return.
    pub fn on_one_line(self) -> Self {
        Sampling { on_one_line: true, ..self }
    }

    /// In place of each word, a rejected input that is one character (or byte, or token) away.
    pub fn near_misses(self) -> Self {
        Sampling { are_misses: true, ..self }
    }
}

/// The iterator of [`Cfg::samples`](crate::Cfg::samples). It ends after an error.
pub struct Samples<'a> {
    drawer: Drawer<'a>,
    misses: Option<Misses<'a>>,
    /// The words that misses were made of, to use again when no others are left.
    used: Vec<Word>,
    is_spent: bool,
    left: usize,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(grammar: &'a Arc<Grammar>, sampling: Sampling) -> Result<Self, Error> {
        refuse_prose(&grammar.definition)?;
        let drawer = Drawer::new(grammar, &sampling)?;
        let misses = sampling.are_misses.then(|| Misses::new(grammar, sampling.on_one_line));
        let left = sampling.count.unwrap_or(drawer.cover.len());
        Ok(Samples { drawer, misses: misses.transpose()?, used: Vec::new(), is_spent: false, left })
    }

    /// The rules with an alternative that some word could use, but none of the first does.
    ///
    /// The count may be too small, or the alternative may need a line break, or a text that the
    /// lexer reads as other tokens.
    pub fn unused_rules(&self) -> &[String] {
        &self.drawer.unused
    }

    fn advance(&mut self) -> Result<Option<Word>, Error> {
        let Some(misses) = &mut self.misses else { return self.drawer.next() };
        for _ in 0..PATIENCE {
            let new = if self.is_spent { None } else { self.drawer.next()? };
            self.is_spent = new.is_none();
            self.used.extend(new);
            let dice = &mut self.drawer.dice;
            let word = if self.is_spent { dice.pick(self.used.iter()) } else { self.used.last() };
            if let Some(miss) = word.map_or(Ok(None), |word| misses.near(word, dice))? {
                return Ok(Some(miss));
            }
        }
        Ok(None)
    }
}

impl Iterator for Samples<'_> {
    type Item = Result<Word, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let next = self.advance().transpose();
        if !matches!(next, Some(Ok(_))) {
            self.left = 0;
        }
        next
    }
}

impl fmt::Debug for Samples<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Samples").finish_non_exhaustive()
    }
}
