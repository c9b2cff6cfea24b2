//! The engine of `check`, which reads the mended tokens once they are final.

use alloc::vec::Vec;

use super::Halt;
use crate::ids::Packed;
use crate::input::{Input, Units};
use crate::layout::{Class, Slice};
use crate::limits::Limit;
use crate::parse::scanner::Token;
use crate::recognize::driver::Progress;
use crate::recognize::run::Run;
use crate::recognize::{Checker, Judge};
use crate::report::Expected;

pub(super) struct Witness<'a, 'r> {
    checker: &'a Checker<'a>,
    pub(super) run: &'a mut Run<'r>,
    /// The tokens that it has read.
    pub(super) read: usize,
    /// Room for a question.
    words: Vec<[u8; 4]>,
}

impl<'a, 'r> Witness<'a, 'r> {
    pub(super) fn new(checker: &'a Checker<'a>, run: &'a mut Run<'r>) -> Self {
        Witness { checker, run, read: 0, words: Vec::new() }
    }

    /// Reads those of some tokens that it has not yet.
    pub(super) fn read_up_to(&mut self, tokens: &[Token]) -> Result<(), Halt> {
        let Judge { runner, tables } = &self.checker.judge;
        let new = &tokens[self.read..];
        self.read = tokens.len();
        let input = Input::Tokens { len: new.len(), class_at: &|at| new[at].class };
        match runner.driver.feed(tables, self.run, &mut Units::new(tables, input))? {
            Progress::AllRead => Ok(()),
            Progress::Refused => Err(Halt::Misled),
        }
    }

    /// Whether some tokens and then one more, or the end, can follow.
    pub(super) fn allows(
        &mut self,
        first: impl IntoIterator<Item = Class>,
        last: Class,
    ) -> Result<bool, Limit> {
        let Judge { runner, tables } = &self.checker.judge;
        self.words.clear();
        self.words.extend(first.into_iter().map(|class| class.pack().to_le_bytes()));
        self.run.meter.spend(4 * (self.words.len() + 1))?;
        runner.driver.probe(tables, self.run, Slice::of_words(&self.words), last)
    }

    pub(super) fn expected_after(&mut self, tokens: &[Token]) -> Result<Expected, Limit> {
        let classes = || tokens.iter().map(|token| token.class);
        Expected::find(self.checker.owner, &mut |literal, class| {
            self.allows(classes().chain(literal.iter()), class)
        })
    }
}
