//! Grammars as people type them from a book or a slide: `S → aSb | ε`.
//!
//! The notation has no definition, so the grammar as a whole is the evidence for how to read each
//! part. Where that leaves two readings, the reader stops and says how to write either.

mod layout;
mod pieces;
mod style;

use std::cmp::Ordering;

use self::pieces::{Kind, Piece};
use self::style::Style;
use super::assembler::{Assembler, define, ellipsis, literal};
use super::cursor::Cursor;
use crate::diagnostic::Error;
use crate::lints::Remarks;
use crate::model::{Definition, Mode, Origin};

/// Whether a text has any of the arrows that stand in a rule.
pub(super) fn has_arrow(text: &str) -> bool {
    pieces::ARROWS.iter().any(|arrow| text.contains(arrow))
}

pub(super) fn read(
    cursor: Cursor<'_>,
    mode: Mode,
    origin: Origin,
    remarks: &mut Remarks,
) -> Result<Definition, Error> {
    let rules = layout::rules(pieces::lines(cursor, remarks)?)?;
    let (style, heads) = Style::new(&rules, mode)?;
    let mut assembler = Assembler::default();
    for (rule, head) in rules.iter().zip(heads) {
        assembler.head(&head, rule.head[0].place.clone())?;
        doubt_groups(&rule.alternatives, remarks);
        let mut alternatives = &rule.alternatives[..];
        while let Some(first) = alternatives.first() {
            let length = match elided(alternatives)? {
                Some((characters, length)) => {
                    for (index, character) in characters.iter().enumerate() {
                        if index > 0 {
                            assembler.bar(&first[0].place)?;
                        }
                        assembler.item(literal(character, mode), &first[0].place)?;
                    }
                    length
                }
                None => style.alternative(first, &mut assembler).map(|()| 1)?,
            };
            alternatives = &alternatives[length..];
            if let Some(next) = alternatives.first() {
                assembler.bar(&next[0].place)?;
            }
        }
    }
    Ok(define(assembler.finish()?, origin))
}

/// In `(a|b)S` the brackets are terminals, though a group may be meant.
fn doubt_groups(alternatives: &[Vec<Piece<'_>>], remarks: &mut Remarks) {
    let surplus = |pieces: &[Piece<'_>]| {
        let count = |sign| pieces.iter().filter(|piece| piece.is_sign(sign)).count();
        count("(").cmp(&count(")"))
    };
    let mut opened = None;
    for pieces in alternatives {
        match (surplus(pieces), opened) {
            (Ordering::Greater, _) => opened = pieces.iter().rfind(|piece| piece.is_sign("(")),
            (Ordering::Less, Some(open)) if !pieces[0].is_sign(")") => {
                let message = "this `(` is read as a terminal, since the notation has no groups; \
                               give the choice a rule of its own, or write \"(\" if a terminal is meant";
                return remarks.doubt(&open.place, message);
            }
            _ => {}
        }
    }
}

/// The characters of a leading `0 | 1 | ... | 9`, and how many alternatives that is as written.
fn elided(alternatives: &[Vec<Piece<'_>>]) -> Result<Option<(Vec<String>, usize)>, Error> {
    /// Books write out this many at most before the dots.
    const LEAD: usize = 5;
    let is_dots = |it: &Vec<Piece<'_>>| matches!(&it[..], [only] if only.kind == Kind::Ellipsis);
    let Some(dots) = alternatives.iter().take(LEAD + 1).position(is_dots) else { return Ok(None) };
    let text = |at: usize| match &alternatives.get(at)?[..] {
        [only] if only.kind != Kind::Bracketed => Some(only.text),
        _ => None,
    };
    match ellipsis(text(0), text(dots + 1), &alternatives[dots][0].place) {
        Ok(all) if (0..dots).all(|at| text(at) == all.get(at).map(String::as_str)) => {
            Ok(Some((all, dots + 2)))
        }
        Err(error) if dots <= 1 => Err(error),
        _ => Ok(None),
    }
}
