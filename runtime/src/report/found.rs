//! What stood at the place of an error.

use core::fmt;

use super::expected::Expected;
use crate::input::utf8::{first_char, is_continuation};
use crate::input::{Text, Token};
use crate::layout::Class;
use crate::layout::alphabet::Unit;
use crate::layout::vocabulary::{Standing, Vocabulary};
use crate::limits::Limit;

/// The most bytes of an unexpected token that an error quotes.
const QUOTED: usize = 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Found {
    End,
    Text { first_bytes: [u8; QUOTED], len: u32, flaw: Option<Flaw> },
    Byte(u8),
    NotUtf8(u8),
    Token(Class),
    Stop(Stop),
}

/// What is wrong with some text, besides its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    /// No token begins with it.
    Stray,
    /// It is only the beginning of a token.
    Unfinished,
    /// It is a keyword, where a name could stand.
    Reserved,
}

/// Why a call gave no result, though it found no fault in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Limit(Limit),
    #[cfg(feature = "alloc")]
    NotText,
    #[cfg(feature = "alloc")]
    Disagreement,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Limit(limit) => write!(f, "no verdict: {}", limit.message()),
            #[cfg(feature = "alloc")]
            Stop::NotText => f.write_str("a tree of bytes past ASCII is no text; use the `_bytes` method"),
            #[cfg(feature = "alloc")]
            Stop::Disagreement => f.write_str("the parser and the recognizer disagree on this input; this is a bug in Kasami, so please report it"),
        }
    }
}

/// Whether a token is a keyword where a name could stand. Where all that is open could close, an
/// `end` or an `else` is just one too many.
fn is_in_place_of_a_name(class: Class, expected: &Expected) -> bool {
    let vocabulary = expected.vocabulary();
    let is_complete =
        || expected.can_end() || vocabulary.enclosures().any(|(_, pair)| expected.has(pair.closer));
    let goes_on =
        || vocabulary.role_of(class).is_some_and(|role| role.standing <= Standing::Continues);
    vocabulary.taken_from.at(class).get().is_some_and(|name| expected.has(name))
        && !(is_complete() && goes_on())
}

impl Found {
    /// One unit of a text, or the end if that is empty.
    pub(super) fn new(
        text: &Text<'_>,
        Token { class, span }: &Token,
        expected: &Expected,
    ) -> Found {
        let vocabulary = expected.vocabulary();
        let unit = vocabulary.alphabet().unit.get();
        let mut first_bytes = [0; QUOTED];
        let present =
            text.from(span.start).zip(&mut first_bytes).map(|(byte, slot)| *slot = byte).count();
        let first_len = match (unit, first_char(&first_bytes[..present])) {
            _ if span.is_empty() => return Found::End,
            (Unit::Token, _) => return Found::Token(*class),
            (Unit::Byte, _) => return Found::Byte(first_bytes[0]),
            (Unit::LexedBytes, _) => 1,
            (_, None) => return Found::NotUtf8(first_bytes[0]),
            (_, Some(first)) => first.len_utf8(),
        };
        // A lexer can give up in the middle of a character.
        let is_cut = |len: usize| {
            unit == Unit::Lexed
                && *class == Class::NONE
                && text.get(span.start + len).is_some_and(is_continuation)
        };
        let len =
            (first_len..=span.len()).rev().take(4).find(|&len| !is_cut(len)).unwrap_or(first_len);
        first_bytes[len.min(QUOTED)..].fill(0);
        let flaw = match *class {
            _ if unit == Unit::Char => None,
            Class::NONE if span.len() > first_len => Some(Flaw::Unfinished),
            Class::NONE => Some(Flaw::Stray),
            _ => is_in_place_of_a_name(*class, expected).then_some(Flaw::Reserved),
        };
        Found::Text { first_bytes, len: len.try_into().unwrap_or(u32::MAX), flaw }
    }

    /// Its bytes, or under `#[tokens]` its tokens.
    pub(super) fn len(self) -> usize {
        match self {
            Found::End | Found::Stop(_) => 0,
            Found::Text { len, .. } => len as usize,
            Found::Byte(_) | Found::NotUtf8(_) | Found::Token(_) => 1,
        }
    }

    pub(super) fn write(
        self,
        f: &mut fmt::Formatter<'_>,
        vocabulary: &Vocabulary<'_>,
    ) -> fmt::Result {
        match self {
            Found::End | Found::Stop(_) => f.write_str("end of input"),
            Found::Text { first_bytes, flaw, .. } => {
                let bytes = &first_bytes[..self.len().min(QUOTED)];
                let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                if text.len() < bytes.len() && vocabulary.alphabet().unit.get().is_of_bytes() {
                    write!(f, "\"{}\"", bytes.escape_ascii())?;
                } else {
                    write!(f, "{text:?}")?;
                }
                f.write_str(if self.len() > QUOTED { "…" } else { "" })?;
                f.write_str(match flaw {
                    Some(Flaw::Unfinished) => ", which is no whole token",
                    Some(Flaw::Reserved) => ", which is a reserved word",
                    Some(Flaw::Stray) | None => "",
                })
            }
            Found::Byte(byte) => write!(f, "{byte:#04X}"),
            Found::NotUtf8(byte) => write!(f, "byte {byte:#04X}, which is not UTF-8"),
            Found::Token(class) => f.write_str(vocabulary.token_names.at(class)),
        }
    }
}
