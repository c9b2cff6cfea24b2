//! A parser's input: one unit of look-ahead, and the tokens so far.

use alloc::vec::Vec;

use crate::input::{Input, Units};
use crate::layout::{Class, Tables};
use crate::limits::{Limit, Meter};

/// A token, with its span in bytes (in tokens under `#[tokens]`).
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) class: Class,
}

pub(super) struct Scanner<'a> {
    pub(super) units: Units<'a>,
    /// The class of the next unit, or of the end.
    pub(super) class: Class,
    /// Where that unit starts: in bytes, or in tokens where there are any.
    pub(super) position: u32,
    pub(super) tokens: Vec<Token>,
    end: Class,
}

impl<'a> Scanner<'a> {
    /// It is large, so it is made where it stays, and then has to [`begin`](Self::begin).
    #[inline(always)]
    pub(super) fn new(tables: &Tables<'a>, input: Input<'a>) -> Self {
        let end = tables.alphabet().end.get();
        Scanner {
            units: Units::new(tables, input),
            class: end,
            position: 0,
            tokens: Vec::new(),
            end,
        }
    }

    /// Reads the first unit.
    #[inline(always)]
    pub(super) fn begin(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        self.units.check_length()?;
        self.advance(meter)
    }

    #[inline(always)]
    pub(super) fn is_at_end(&self) -> bool {
        self.class == self.end
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        match self.units.next_byte() {
            Some(class) => {
                self.class = class;
                self.position = self.units.start as u32;
                Ok(())
            }
            None => self.advance_slowly(meter),
        }
    }

    fn advance_slowly(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        self.class = self.units.next(meter)?.unwrap_or(self.end);
        self.position = self.units.start as u32;
        if self.units.unit.is_token() {
            self.position = self.tokens.len() as u32;
            if !self.is_at_end() {
                let Units { start, end, .. } = self.units;
                self.tokens.push(Token { start: start as u32, end: end as u32, class: self.class });
            }
        }
        Ok(())
    }
}
