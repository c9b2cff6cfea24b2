//! The error of every call that reads input.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use super::cause::{Cause, Note, Reason};
use super::expected::Expected;
use super::found::{Flaw, Found, Stop};
use super::message::{Message, Place};
#[cfg(feature = "alloc")]
use super::repair::Repair;
use super::store::Owner;
use crate::input::{Position, Text, Token};
use crate::limits::Limit;

/// Input that is not in the language, or a limit that was reached before there was a verdict.
///
/// It prints as ``line 1, column 3: expected "(" or '0'..='9', found "*"``. Two errors are equal if
/// they found and expected the same at the same place, whatever else each knows.
///
/// ```
/// use kasami::ErrorKind;
///
/// kasami::grammar! { struct List { List -> "[" ('0'..='9' | List)* "]"; } }
///
/// let error = List::check("[1[2").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Unclosed);
/// assert_eq!((error.span(), error.cause_span()), (4..4, Some(2..3)));
/// ```
#[derive(Clone)]
pub struct Error(Inner);

#[derive(Clone)]
enum Inner {
    Plain(Fault),
    #[cfg(feature = "alloc")]
    Repaired(Box<Fault>, Repair),
}

#[derive(Clone)]
pub(super) struct Fault {
    pub(super) position: Position,
    pub(super) found: Found,
    pub(super) expected: Expected,
    pub(super) note: Option<Note>,
}

/// The cause of an [`Error`]. A later release may know a more telling one for the same input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A character or a token that cannot stand there.
    Unexpected,
    /// The input ends too soon.
    UnexpectedEnd,
    /// A string, a comment or a bracket is never closed.
    Unclosed,
    /// A keyword stands in a name's place.
    Reserved,
    /// A word is nearly a keyword that could stand there.
    Misspelt,
    /// The lexer makes no token of some text.
    InvalidToken,
    /// Bytes that are not UTF-8, where text is needed.
    NotUtf8,
    /// There is no verdict, since a limit was reached.
    Limit,
    /// The input has no fault, and the message says why the call failed.
    Other,
}

impl Error {
    /// The error at one unit of a text, which lies at `position`. At the end the unit is empty.
    pub(crate) fn unexpected(
        position: Position,
        text: &Text<'_>,
        unit: &Token,
        expected: Expected,
    ) -> Self {
        Error(Inner::Plain(Fault {
            position,
            found: Found::new(text, unit, &expected),
            expected,
            note: None,
        }))
    }

    pub(crate) fn stopped(stop: Stop, position: Position, owner: &Owner) -> Self {
        let expected = Expected::nothing(owner);
        Error(Inner::Plain(Fault { position, found: Found::Stop(stop), expected, note: None }))
    }

    pub(crate) fn limit(limit: Limit, position: Position, owner: &Owner) -> Self {
        Error::stopped(limit.into(), position, owner)
    }

    /// The same with a cause, in a text that begins at `base`.
    pub(crate) fn because(self, cause: Option<Cause>, base: Position, text: &Text<'_>) -> Self {
        let unit = self.expected().vocabulary().alphabet().unit.get();
        let note = cause.and_then(|cause| {
            Note::new(&cause, base.after(text, cause.span.start, unit), self.offset())
        });
        Error(Inner::Plain(Fault { note, ..self.into_fault() }))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn repaired(self, repair: Repair) -> Self {
        Error(Inner::Repaired(Box::new(self.into_fault()), repair))
    }

    fn fault(&self) -> &Fault {
        match &self.0 {
            Inner::Plain(fault) => fault,
            #[cfg(feature = "alloc")]
            Inner::Repaired(fault, _) => fault,
        }
    }

    fn into_fault(self) -> Fault {
        match self.0 {
            Inner::Plain(fault) => fault,
            #[cfg(feature = "alloc")]
            Inner::Repaired(fault, _) => *fault,
        }
    }

    /// The limit that stopped the call, if one did.
    pub(crate) fn reached_limit(&self) -> Option<Limit> {
        if let Found::Stop(Stop::Limit(limit)) = self.fault().found { Some(limit) } else { None }
    }

    /// Whether a limit stopped the call. If so, the input may or may not be in the language.
    #[must_use]
    pub fn is_limit(&self) -> bool {
        self.reached_limit().is_some()
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        let Fault { found, note, .. } = self.fault();
        match (note.map(Note::reason), found) {
            (Some(Reason::Unclosed(_)), _) => ErrorKind::Unclosed,
            (Some(Reason::Misspelt(_)), _) => ErrorKind::Misspelt,
            (Some(Reason::Reserved(_)), _)
            | (_, Found::Text { flaw: Some(Flaw::Reserved), .. }) => ErrorKind::Reserved,
            (_, Found::Text { flaw: Some(_), .. }) => ErrorKind::InvalidToken,
            (_, Found::Text { .. } | Found::Byte(_) | Found::Token(_)) => ErrorKind::Unexpected,
            (_, Found::End) => ErrorKind::UnexpectedEnd,
            (_, Found::NotUtf8(_)) => ErrorKind::NotUtf8,
            (_, Found::Stop(_)) if self.is_limit() => ErrorKind::Limit,
            (_, Found::Stop(_)) => ErrorKind::Other,
        }
    }

    /// Where the input went wrong, in bytes (in tokens under `#[tokens]`).
    ///
    /// For a grammar this ends the longest prefix that some word begins with; for a machine it is
    /// the furthest that it read. With a lexer it is the start of a token. After a limit it is
    /// roughly how far the call came.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.fault().position.offset
    }

    /// The character or token that was found at the offset. It is empty at the end, and after a limit.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.offset()..self.offset().saturating_add(self.fault().found.len())
    }

    /// The line of the offset, from 1. A line ends at each `\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.fault().position.line
    }

    /// The column of the offset, in characters, from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.fault().position.column
    }

    /// What could have stood at the offset. It is empty after a limit.
    #[must_use]
    pub fn expected(&self) -> &Expected {
        &self.fault().expected
    }

    /// The text that the message blames: what opened and was never closed, a misspelt or reserved
    /// word, or the place where a string or a comment goes wrong.
    #[must_use]
    pub fn cause_span(&self) -> Option<Range<usize>> {
        Some(self.fault().note?.span(self.offset()))
    }

    /// The keyword that was probably meant at [`cause_span`](Self::cause_span).
    #[must_use]
    pub fn suggestion(&self) -> Option<&str> {
        let Reason::Misspelt(keyword) = self.fault().note?.reason() else { return None };
        Some(self.expected().vocabulary().keyword(keyword))
    }

    /// What the error prints, without the place in front.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Message(self.fault())
    }

    /// How `parse_recovering` went on. An error from any other call has none.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn repair(&self) -> Option<&Repair> {
        if let Inner::Repaired(_, repair) = &self.0 { Some(repair) } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { position, found, expected, .. } = self.fault();
        if !matches!(found, Found::Stop(_)) {
            write!(f, "{}: ", Place(*position, expected.vocabulary().alphabet().unit.get()))?;
        }
        write!(f, "{}", self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let Fault { position, found, expected, note: _ } = self.fault();
        let other = other.fault();
        *position == other.position && *found == other.found && *expected == other.expected
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}
