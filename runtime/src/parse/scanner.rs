//! A parser's input: one unit of look-ahead, and the tokens so far, which are cut in batches.

use alloc::vec::Vec;

pub(super) use crate::code::Lexed as Token;
use crate::input::{Input, Units};
use crate::layout::{Class, Tables};
use crate::limits::{Limit, Meter};

/// The tokens that are cut at once, so that the lexer and the parser each run for a while.
const BATCH: usize = 256;

impl Token {
    /// Whether a repair put it in. No other token is empty.
    pub(super) fn is_invented(self) -> bool {
        self.start == self.end
    }

    pub(super) fn widened(self) -> crate::input::Token {
        crate::input::Token { class: self.class, span: self.start as usize..self.end as usize }
    }
}

pub(super) struct Scanner<'a> {
    pub(super) units: Units<'a>,
    /// The class of the next unit, or of the end.
    pub(super) class: Class,
    /// Where that unit starts: in bytes, or in tokens where there are any.
    pub(super) position: u32,
    pub(super) tokens: Vec<Token>,
    /// The index of the token after the next.
    ahead: usize,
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
            ahead: 0,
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
        if let Some(token) = self.tokens.get(self.ahead) {
            self.class = token.class;
            self.position = self.ahead as u32;
            self.ahead += 1;
            return Ok(());
        }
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
        if self.units.unit.is_token() {
            self.cut(meter)?;
            self.class = self.tokens.get(self.ahead).map_or(self.end, |token| token.class);
            self.position = self.ahead as u32;
            self.ahead = self.tokens.len().min(self.ahead + 1);
        } else {
            self.class = self.units.next(meter)?.unwrap_or(self.end);
            self.position = self.units.start as u32;
        }
        Ok(())
    }

    /// Cuts a batch of tokens, and tells whether there may be more. Nothing follows text that is no token.
    fn cut(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let tokens = &mut self.tokens;
        if tokens.is_empty() {
            // Most tokens, with the gap after them, take more bytes than this.
            tokens.reserve((self.units.input_len() / 4).min(64 * BATCH));
        } else if tokens[tokens.len() - 1].class == Class::NONE {
            return Ok(false);
        }
        let before = tokens.len();
        let room = (self.units.input_len() - self.units.end).min(BATCH);
        tokens.resize(before + room, Token::default());
        let mut len = before;
        let mut goes_on = room > 0;
        while goes_on && len < tokens.len() {
            len += self.units.cut_plain(&mut tokens[len..], 0, meter)?;
            if len < tokens.len() {
                let class = self.units.next(meter)?;
                tokens[len] =
                    Token::new(self.units.class.index(), self.units.start, self.units.end);
                len += usize::from(class.is_some());
                goes_on = class.is_some_and(|class| class != Class::NONE);
            }
        }
        tokens.truncate(len);
        Ok(goes_on)
    }

    /// Cuts all the tokens now.
    pub(super) fn cut_all(&mut self, meter: &mut Meter, max_bytes: usize) -> Result<(), Limit> {
        while self.cut(meter)? {
            if size_of_val(&self.tokens[..]) > max_bytes {
                return Err(Limit::Memory);
            }
        }
        Ok(())
    }

    /// Goes back to the first unit. The tokens are kept.
    pub(super) fn rewind(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        self.ahead = 0;
        if !self.units.unit.is_token() {
            self.units.end = 0;
        }
        self.advance(meter)
    }
}
