//! The error of every call that reads input.

use core::fmt;

use super::expected::{Expected, Owner};
use crate::input::utf8::first_char;
use crate::input::{Position, Units};
use crate::layout::Class;
use crate::layout::alphabet::Unit;
use crate::limits::Limit;

/// The most bytes of an unexpected token that an error quotes.
const QUOTED: usize = 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Found {
    End,
    Text { bytes: [u8; QUOTED], len: u8, cut: bool, is_unfinished: bool },
    Byte(u8),
    NotUtf8(u8),
    Token(Class),
    Stop(Stop),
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

impl Found {
    fn at(units: &Units<'_>) -> Found {
        let mut bytes = [0; QUOTED];
        let present = (units.start..).map_while(|at| units.text.get(at)).zip(&mut bytes);
        let present = present.map(|(byte, slot)| *slot = byte).count();
        let span = units.end - units.start;
        match (units.unit, first_char(&bytes[..present])) {
            (Unit::Token, _) => Found::Token(units.class),
            (Unit::Byte, _) => Found::Byte(bytes[0]),
            (Unit::LexedBytes, _) => {
                let len = span.min(QUOTED);
                bytes[len..].fill(0);
                Found::Text {
                    bytes,
                    len: len as u8,
                    cut: len < span,
                    is_unfinished: units.class == Class::NONE && span > 1,
                }
            }
            (_, None) => Found::NotUtf8(bytes[0]),
            (_, Some(first)) => {
                let is_unfinished = units.class == Class::NONE && span > first.len_utf8();
                let len = span.clamp(first.len_utf8(), QUOTED);
                let len = bytes[..len].utf8_chunks().next().map_or(0, |text| text.valid().len());
                bytes[len..].fill(0);
                Found::Text { bytes, len: len as u8, cut: len < span, is_unfinished }
            }
        }
    }
}

/// Input that is not in the language, or a limit that was reached before there was a verdict.
///
/// It prints as ``line 1, column 3: expected "(" or '0'..='9', found "*"``.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    position: Position,
    found: Found,
    expected: Expected,
}

impl Error {
    /// The error at the unit that `units` read last, or at its end if it read none.
    pub(crate) fn unexpected(base: Position, units: &Units<'_>, expected: Expected) -> Self {
        let found = if units.start == units.end { Found::End } else { Found::at(units) };
        Error { position: base.of_unit(units), found, expected }
    }

    pub(crate) fn stopped(stop: Stop, position: Position, owner: &Owner) -> Self {
        Error { position, found: Found::Stop(stop), expected: Expected::nothing(owner) }
    }

    pub(crate) fn limit(limit: Limit, position: Position, owner: &Owner) -> Self {
        Error::stopped(limit.into(), position, owner)
    }

    /// The limit that stopped the call, if one did.
    pub(crate) fn reached_limit(&self) -> Option<Limit> {
        if let Found::Stop(Stop::Limit(limit)) = self.found { Some(limit) } else { None }
    }

    /// Whether a limit stopped the call. If so, the input may or may not be in the language.
    #[must_use]
    pub fn is_limit(&self) -> bool {
        self.reached_limit().is_some()
    }

    /// Where the input went wrong, in bytes (in tokens under `#[tokens]`).
    ///
    /// For a grammar this ends the longest prefix that some word begins with; for a machine it is
    /// the furthest that it read. With a lexer it is the start of a token. After a limit it is
    /// roughly how far the call came.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.position.offset
    }

    /// The line of the offset, from 1. A line ends at each `\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.position.line
    }

    /// The column of the offset, in characters, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.position.column
    }

    /// What could have stood at the offset. It is empty after a limit.
    #[must_use]
    pub fn expected(&self) -> &Expected {
        &self.expected
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alphabet = self.expected.owner.alphabet();
        match (self.found, alphabet.unit.get()) {
            (Found::Stop(stop), _) => return stop.fmt(f),
            (_, Unit::Byte) => write!(f, "offset {}", self.offset())?,
            (_, Unit::Token) => write!(f, "token {}", self.column())?,
            _ => write!(f, "line {}, column {}", self.line(), self.column())?,
        }
        write!(f, ": expected {}, found ", self.expected)?;
        match self.found {
            Found::End | Found::Stop(_) => f.write_str("end of input"),
            Found::Text { bytes, len, cut, is_unfinished } => {
                match core::str::from_utf8(&bytes[..len.into()]) {
                    Ok(text) => write!(f, "{text:?}")?,
                    Err(_) => write!(f, "\"{}\"", bytes[..len.into()].escape_ascii())?,
                }
                f.write_str(if cut { "…" } else { "" })?;
                f.write_str(if is_unfinished { ", which is no whole token" } else { "" })
            }
            Found::Byte(byte) => write!(f, "{byte:#04X}"),
            Found::NotUtf8(byte) => write!(f, "byte {byte:#04X}, which is not UTF-8"),
            Found::Token(class) => f.write_str(alphabet.token_names.at(class)),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl core::error::Error for Error {}
