//! Cuts input into units (characters, bytes or tokens) and gives the class of each.

use crate::alphabet::{Alphabet, NO_CLASS, Unit, first_char};
use crate::automaton::Automaton;
use crate::language::{Input, Tables};
use crate::lexer::{Lexing, SKIPPED, Text};
use crate::limits::{Limit, Meter};
use crate::words::Words;

/// A reader of units. After a unit is read, `start..end` is its span and `class` its class.
#[derive(Clone)]
pub(crate) struct Units<'a> {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) class: u32,
    pub(crate) unit: Unit,
    pub(crate) text: Text<'a>,
    pub(crate) lexing: Lexing,
    input: Input<'a>,
    alphabet: Alphabet<'a>,
    low_classes: Words<'a>,
    /// Bytes below this are a unit each.
    single_bytes: u16,
    lexer: Words<'a>,
}

impl<'a> Units<'a> {
    #[inline]
    pub(crate) fn new(tables: &Tables<'a>, input: Input<'a>) -> Self {
        let alphabet = tables.alphabet;
        let unit = alphabet.unit();
        Units {
            start: 0,
            end: 0,
            class: NO_CLASS,
            unit,
            text: Text::whole(input.bytes()),
            lexing: Lexing::default(),
            input,
            alphabet,
            low_classes: alphabet.low_classes(),
            single_bytes: match unit {
                Unit::Char => 0x80,
                Unit::Byte => 0x100,
                Unit::Lexed | Unit::Token => 0,
            },
            lexer: tables.lexer,
        }
    }

    /// The length of the input, which bounds the number of units.
    pub(crate) fn input_len(&self) -> usize {
        if let Input::Tokens(len, _) = self.input { len } else { self.text.chunk.len() }
    }

    /// Refuses an input whose offsets would not fit the `u32` of a chart or a tree.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_length(&self) -> Result<(), Limit> {
        if self.input_len() < u32::MAX as usize { Ok(()) } else { Err(Limit::Length) }
    }

    /// The input, where an engine may read it without this reader's help.
    #[inline]
    pub(crate) fn plain(&self) -> Option<&'a [u8]> {
        (self.single_bytes > 0).then_some(self.text.chunk)
    }

    /// The class of the next unit. At the end, `start` is where the unread input begins.
    #[inline(always)]
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Result<Option<u32>, Limit> {
        self.start = self.end;
        match self.text.chunk.get(self.end) {
            Some(&byte) if u16::from(byte) < self.single_bytes => {
                self.end += 1;
                self.class = self.low_classes.at(byte as usize);
                Ok(Some(self.class))
            }
            _ => self.next_slowly(meter),
        }
    }

    /// Passes over one-byte units for as long as `wanted` takes their classes.
    #[inline(always)]
    pub(crate) fn skip_while(&mut self, mut wanted: impl FnMut(u32) -> bool) -> usize {
        let (from, low_classes, single_bytes) = (self.end, self.low_classes, self.single_bytes);
        let mut at = from;
        while let Some(&byte) = self.text.chunk.get(at) {
            if u16::from(byte) >= single_bytes || !wanted(low_classes.at(byte as usize)) {
                break;
            }
            at += 1;
        }
        self.end = at;
        at - from
    }

    fn next_slowly(&mut self, meter: &mut Meter) -> Result<Option<u32>, Limit> {
        let found = match (self.unit, self.input) {
            (_, Input::Tokens(len, class)) => (self.end < len).then(|| (class(self.end), 1)),
            (Unit::Lexed, _) => self.next_token(meter)?,
            _ if self.end == self.text.chunk.len() => None,
            _ => Some(match first_char(&self.text.chunk[self.end..]) {
                Some(found) => (self.alphabet.class_of(found as u32), found.len_utf8()),
                None => (NO_CLASS, 1),
            }),
        };
        Ok(found.map(|(class, len)| {
            (self.class, self.end) = (class, self.start + len);
            class
        }))
    }

    fn next_token(&mut self, meter: &mut Meter) -> Result<Option<(u32, usize)>, Limit> {
        let lexer = Automaton::new(self.lexer);
        loop {
            match self.lexing.next(&lexer, &self.text, self.start, meter)? {
                Some((SKIPPED, len)) => self.start += len,
                token => {
                    self.end = self.start;
                    return Ok(token);
                }
            }
        }
    }
}
