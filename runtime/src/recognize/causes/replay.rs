//! An engine that reads a text again, and stops on the way to answer questions.

use crate::input::{Input, Units};
use crate::layout::{Class, Slice};
use crate::recognize::driver::Progress;
use crate::recognize::judge::Judge;
use crate::recognize::run::{Cursor, Run};

/// Its methods give `None` at a limit.
pub(super) struct Replay<'a, 'r> {
    judge: &'a Judge<'a>,
    run: &'a mut Run<'r>,
    pub(super) text: &'a [u8],
    read: usize,
}

impl<'a, 'r> Replay<'a, 'r> {
    pub(super) fn new(judge: &'a Judge<'a>, run: &'a mut Run<'r>, text: &'a [u8]) -> Self {
        Replay { judge, run, text, read: 0 }
    }

    /// Stands before the unit at an offset. To go back, it begins anew.
    pub(super) fn go_to(&mut self, offset: usize) -> Option<()> {
        if offset < self.read {
            *self.run.cursor = Cursor::default();
            self.read = 0;
        }
        let Judge { runner, tables } = self.judge;
        let units = &mut Units::new(tables, Input::Bytes(&self.text[self.read..offset]));
        self.read = offset;
        (runner.driver.feed(tables, self.run, units).ok()? == Progress::AllRead).then_some(())
    }

    /// Whether `literal` and then `class` can follow.
    pub(super) fn allows(&mut self, literal: Slice<'_, Class>, class: Class) -> Option<bool> {
        self.judge.runner.driver.probe(&self.judge.tables, self.run, literal, class).ok()
    }

    /// Whether an offset lies in text that has no structure, as in a string or a comment. Nowhere
    /// else can each of the three brackets close.
    pub(super) fn is_in_text(&mut self, offset: usize) -> Option<bool> {
        self.go_to(offset)?;
        let alphabet = self.judge.tables.alphabet();
        for closer in *b")]}" {
            if !self.allows(Slice::EMPTY, alphabet.literal_of(closer).at(0))? {
                return Some(false);
            }
        }
        Some(true)
    }
}
