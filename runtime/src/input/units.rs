//! Reads one unit after another.

use core::ops::Range;

use super::lexer::{Cutter, Lexeme};
use super::text::Text;
use super::utf8::first_char;
use crate::code::Lexed;
use crate::layout::alphabet::Unit;
use crate::layout::lexer::Lexer;
use crate::layout::{Class, Slice, Tables};
use crate::limits::{Limit, Meter};

/// The tokens that are cut at once, so that the lexer and an engine each run for a while.
const BATCH: usize = 128;

/// A whole input, or a chunk of one.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// Text or bytes.
    Bytes(&'a [u8]),
    /// Values of the user's token type.
    Tokens {
        /// Their number.
        len: usize,
        /// The class of the token at an index.
        class_at: &'a dyn Fn(usize) -> Class,
    },
}

impl<'a> Input<'a> {
    /// Its bytes, of which tokens have none.
    #[inline]
    pub(crate) fn bytes(self) -> &'a [u8] {
        match self {
            Input::Bytes(bytes) => bytes,
            Input::Tokens { .. } => &[],
        }
    }
}

/// A token that is not skipped, or with [`Class::NONE`] some text that is no token.
#[derive(Clone, Debug)]
pub struct Token {
    /// Its class.
    pub class: Class,
    /// Its bytes.
    pub span: Range<usize>,
}

/// Cuts a whole text into tokens, with the table of a lexer.
pub fn tokens<'a>(lexer: &'a [u8], text: &'a [u8]) -> impl Iterator<Item = Token> + 'a {
    let lexer = Lexer::new(lexer);
    let mut cutter = Cutter::default();
    let mut start = 0;
    let all = core::iter::from_fn(move || {
        let Lexeme { class, len, .. } = cutter.next(&lexer, &Text::whole(text), start).ok()??;
        start += len;
        Some(Token { class, span: start - len..start })
    });
    all.filter(|token| token.class != Class::SKIPPED)
}

/// A reader of units. After a unit is read, `start..end` is its span and `class` its class.
#[derive(Clone)]
pub(crate) struct Units<'a> {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) class: Class,
    pub(crate) unit: Unit,
    pub(crate) text: Text<'a>,
    pub(crate) cutter: Cutter,
    input: Input<'a>,
    tables: Tables<'a>,
    low_classes: Slice<'a, Class>,
    /// Bytes below this are a unit each.
    single_bytes: u16,
}

impl<'a> Units<'a> {
    #[inline(always)]
    pub(crate) fn new(tables: &Tables<'a>, input: Input<'a>) -> Self {
        let alphabet = tables.alphabet();
        let unit = alphabet.unit.get();
        Units {
            start: 0,
            end: 0,
            class: Class::NONE,
            unit,
            text: Text::whole(input.bytes()),
            cutter: Cutter::default(),
            input,
            tables: *tables,
            low_classes: alphabet.low_classes,
            single_bytes: match unit {
                Unit::Char => 0x80,
                Unit::Byte => 0x100,
                Unit::Lexed | Unit::Token | Unit::LexedBytes => 0,
            },
        }
    }

    /// The length of the input, which bounds the number of units.
    #[inline]
    pub(crate) fn input_len(&self) -> usize {
        if let Input::Tokens { len, .. } = self.input { len } else { self.text.chunk.len() }
    }

    /// Refuses an input whose offsets would not fit the `u32` of a chart or a tree.
    #[cfg(feature = "alloc")]
    #[inline]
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
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Result<Option<Class>, Limit> {
        match self.next_byte() {
            Some(class) => Ok(Some(class)),
            None => self.next_slowly(meter),
        }
    }

    /// The unit that was read last. At the end of input it is empty.
    pub(crate) fn current(&self) -> Token {
        let is_end = self.start == self.end;
        let class = if is_end { self.tables.alphabet().end.get() } else { self.class };
        Token { class, span: self.start..self.end }
    }

    /// The units that are left, as far as the meter lasts.
    pub(crate) fn rest(mut self, mut meter: Meter) -> impl Iterator<Item = Token> + use<'a> {
        core::iter::from_fn(move || self.next(&mut meter).ok()?.map(|_| self.current()))
    }

    /// As `next`, if the unit is a single byte.
    #[inline(always)]
    pub(crate) fn next_byte(&mut self) -> Option<Class> {
        self.start = self.end;
        let byte = *self.text.chunk.get(self.end)?;
        (u16::from(byte) < self.single_bytes)
            .then(|| self.found(self.low_classes.at(byte.into()), 1))
    }

    /// Gives `take` the units in batches, and tells whether it has refused one. It says how many of
    /// a batch it takes. The spans are from the offset that it gets too.
    #[inline(always)]
    pub(crate) fn in_batches(
        &mut self,
        meter: &mut Meter,
        mut take: impl FnMut(&[Lexed], usize, &mut Meter) -> Result<usize, Limit>,
    ) -> Result<bool, Limit> {
        let mut batch = [Lexed::default(); BATCH];
        loop {
            let origin = self.end;
            let count =
                if self.single_bytes == 0 { self.cut_plain(&mut batch, origin, meter)? } else { 0 };
            if let Some(&Lexed { class, start, end }) =
                batch[..count].get(take(&batch[..count], origin, meter)?)
            {
                (self.start, self.end, self.class) =
                    (origin + start as usize, origin + end as usize, class);
                return Ok(true);
            }
            if count < BATCH {
                let Some(class) = self.next(meter)? else { return Ok(false) };
                meter.spend(1)?;
                if take(&[Lexed::new(class.index(), 0, self.end - self.start)], self.start, meter)?
                    == 0
                {
                    return Ok(true);
                }
            }
        }
    }

    /// Cuts tokens for as long as that is plain work, with spans from `origin`, and counts them.
    #[inline(never)]
    pub(crate) fn cut_plain(
        &mut self,
        tokens: &mut [Lexed],
        origin: usize,
        meter: &mut Meter,
    ) -> Result<usize, Limit> {
        let mut next = self.end - origin;
        let mut count = 0;
        if let Input::Tokens { len, class_at } = self.input {
            for (token, at) in tokens.iter_mut().zip(self.end..len) {
                *token = Lexed::new(class_at(at).index(), next, next + 1);
                next += 1;
                count += 1;
            }
        } else if let (Some(lexer), Some(skipped)) =
            (self.tables.lexer(), origin.checked_sub(self.text.kept_len))
        {
            let bytes = &self.text.chunk[skipped..];
            let bytes = &bytes[..bytes.len().min(u32::MAX as usize)];
            if let Some(cut) = self.tables.code.cut.filter(|_| self.cutter.is_at_rest()) {
                count = cut(bytes, &mut next, tokens);
            } else if let Some(quick) = self.cutter.quick(&lexer) {
                while count < tokens.len()
                    && let Some(Lexeme { class, len, .. }) = quick.token(&bytes[next..])
                {
                    tokens[count] = Lexed::new(class.index(), next, next + len);
                    count += usize::from(class != Class::SKIPPED);
                    next += len;
                }
            }
        }
        meter.spend(origin + next - self.end + count)?;
        self.end = origin + next;
        Ok(count)
    }

    /// Passes over one-byte units for as long as `wanted` takes their classes.
    #[inline(always)]
    pub(crate) fn skip_while(&mut self, mut wanted: impl FnMut(Class) -> bool) -> usize {
        let single_bytes = self.single_bytes;
        if single_bytes == 0 {
            return 0;
        }
        // With its length known here, the loop needs no check of bounds.
        let low_classes = self.low_classes.slice(0..256);
        let is_wanted =
            |&&byte: &&u8| u16::from(byte) < single_bytes && wanted(low_classes.at(byte.into()));
        let skipped = self.text.chunk[self.end..].iter().take_while(is_wanted).count();
        self.end += skipped;
        skipped
    }

    #[inline(always)]
    fn found(&mut self, class: Class, len: usize) -> Class {
        self.class = class;
        self.end = self.start + len;
        class
    }

    fn next_slowly(&mut self, meter: &mut Meter) -> Result<Option<Class>, Limit> {
        if let Input::Tokens { len, class_at } = self.input {
            return Ok((self.start < len).then(|| self.found(class_at(self.start), 1)));
        }
        if let Some(lexer) = self.tables.lexer() {
            return self.next_token(&lexer, meter);
        }
        let rest = &self.text.chunk[self.start..];
        Ok((!rest.is_empty()).then(|| match first_char(rest) {
            Some(next) => self.found(self.tables.alphabet().class_of(next), next.len_utf8()),
            None => self.found(Class::NONE, 1),
        }))
    }

    fn next_token(&mut self, lexer: &Lexer<'_>, meter: &mut Meter) -> Result<Option<Class>, Limit> {
        while let Some(lexeme) = self.cutter.next(lexer, &self.text, self.start)? {
            meter.spend(lexeme.scanned)?;
            if lexeme.class != Class::SKIPPED {
                return Ok(Some(self.found(lexeme.class, lexeme.len)));
            }
            self.start += lexeme.len;
        }
        self.end = self.start;
        Ok(None)
    }
}
