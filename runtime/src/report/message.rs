//! The wording of an error.

use core::fmt;

use super::cause::Reason;
use super::error::Fault;
use super::found::Found;
use super::summary::Summary;
use crate::input::Position;
use crate::layout::alphabet::Unit;
use crate::layout::vocabulary::Enclosing;

/// A place, as a message names it.
pub(super) struct Place(pub(super) Position, pub(super) Unit);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place(Position { offset, line, column }, unit) = self;
        match unit {
            Unit::Byte => write!(f, "offset {offset}"),
            Unit::Token => write!(f, "token {column}"),
            _ => write!(f, "line {line}, column {column}"),
        }
    }
}

/// All that follows the place.
pub(super) struct Message<'a>(pub(super) &'a Fault);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { position, found, expected, note } = self.0;
        if let Found::Stop(stop) = found {
            return stop.fmt(f);
        }
        let vocabulary = &expected.vocabulary();
        let surprise = |f: &mut fmt::Formatter<'_>| {
            write!(f, "expected {}, found ", Summary::new(expected, vocabulary))?;
            found.write(f, vocabulary)
        };
        let Some(note) = note else { return surprise(f) };
        let span = note.span(position.offset);
        let is_here = span.contains(&position.offset)
            || span.end == position.offset && !vocabulary.alphabet().unit.get().is_token();
        let place = Place(note.place(position.offset), vocabulary.alphabet().unit.get());
        match note.reason() {
            // What the parser made of the pieces of such a token would only mislead.
            Reason::Unclosed(id) if vocabulary.enclosures.at(id).kind == Enclosing::Token => {
                write!(f, "unclosed {}, which opened ", vocabulary.nouns.at(id))?;
                if span.start == position.offset {
                    f.write_str("here")?
                } else {
                    write!(f, "at {place}")?
                }
                write!(f, " and needs a closing {:?}", vocabulary.closers.at(id))
            }
            Reason::Malformed(id) => {
                write!(f, "malformed {}, which goes wrong at {place}", vocabulary.nouns.at(id))
            }
            Reason::Unclosed(id) => {
                surprise(f)?;
                write!(f, "; unclosed {}, which opened at {place}", vocabulary.nouns.at(id))
            }
            Reason::Misspelt(keyword) => {
                surprise(f)?;
                write!(f, "; did you mean {:?}", vocabulary.keyword(keyword))?;
                if is_here { f.write_str("?") } else { write!(f, " at {place}?") }
            }
            Reason::Reserved(word) => {
                surprise(f)?;
                write!(f, "; {:?} is a reserved word", vocabulary.reserved_words.at(word))
            }
        }
    }
}
