//! What lies behind an error, and where.

use core::ops::Range;

use crate::input::Position;
use crate::layout::vocabulary::{EnclosureId, TerminalId};

/// What a search for causes has found.
#[derive(Clone)]
pub(crate) struct Cause {
    pub(crate) reason: Reason,
    /// In the text that was searched.
    pub(crate) span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The span opens something that nothing closes.
    Unclosed(EnclosureId),
    /// The token that was found cannot go on with the span.
    Malformed(EnclosureId),
    /// The span is nearly this keyword, which could stand there.
    Misspelt(TerminalId),
    /// The span is this one of the reserved words.
    Reserved(u32),
}

/// A cause as an error keeps it, in sixteen bytes.
#[derive(Clone, Copy)]
pub(super) struct Note {
    kind: Kind,
    subject: u16,
    len: u8,
    /// From the error's offset, forwards for a malformed token and otherwise backwards.
    distance: u32,
    line: u32,
    column: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Unclosed,
    Malformed,
    Misspelt,
    Reserved,
}

impl Note {
    /// The note of a cause that begins at `place`, unless its numbers do not fit.
    pub(super) fn new(cause: &Cause, place: Position, error_offset: usize) -> Option<Note> {
        let (kind, subject) = match cause.reason {
            Reason::Unclosed(enclosure) => (Kind::Unclosed, enclosure.into()),
            Reason::Malformed(enclosure) => (Kind::Malformed, enclosure.into()),
            Reason::Misspelt(keyword) => (Kind::Misspelt, keyword.into()),
            Reason::Reserved(word) => (Kind::Reserved, word),
        };
        Some(Note {
            kind,
            subject: u16::try_from(subject).ok()?,
            len: cause.span.len().try_into().ok()?,
            distance: place.offset.abs_diff(error_offset).try_into().ok()?,
            line: place.line.try_into().ok()?,
            column: place.column.try_into().ok()?,
        })
    }

    pub(super) fn reason(self) -> Reason {
        let subject = u32::from(self.subject);
        match self.kind {
            Kind::Unclosed => Reason::Unclosed(subject.into()),
            Kind::Malformed => Reason::Malformed(subject.into()),
            Kind::Misspelt => Reason::Misspelt(subject.into()),
            Kind::Reserved => Reason::Reserved(subject),
        }
    }

    pub(super) fn place(self, error_offset: usize) -> Position {
        let distance = self.distance as usize;
        let offset = if self.kind == Kind::Malformed {
            error_offset + distance
        } else {
            error_offset - distance
        };
        Position { offset, line: self.line as usize, column: self.column as usize }
    }

    pub(super) fn span(self, error_offset: usize) -> Range<usize> {
        let start = self.place(error_offset).offset;
        start..start + usize::from(self.len)
    }
}
