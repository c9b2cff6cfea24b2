//! Square brackets, which hold an option in one notation and a set of characters in another.

use super::EbnfReader;
use super::strings::Escapes;
use super::survey::{Dialect, LONGEST_SET, Marks, Survey, has_string, is_surely_a_set};
use crate::diagnostic::{Error, Place};
use crate::files::assembler;
use crate::files::cursor::{Cursor, is_blank};
use crate::files::escapes::unescape;
use crate::model::{ExprKind, UnitRange, UnitSet};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Set,
    Option,
}

struct Verdict {
    reading: Reading,
    /// Whether the file's own evidence leaves no doubt.
    is_settled: bool,
}

impl Reading {
    fn settled(self) -> Verdict {
        self.settled_if(true)
    }

    fn settled_if(self, is_settled: bool) -> Verdict {
        Verdict { reading: self, is_settled }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name)
}

impl EbnfReader<'_, '_> {
    /// Reads a `[`, and all up to its `]` unless that is an option.
    pub(super) fn square_bracket(&mut self, place: &Place) -> Result<(), Error> {
        if self.is_note() {
            self.cursor.take_while(|c| c != ']');
            self.cursor.bump();
            return Ok(());
        }
        match self.cursor.between(b'[', b']', LONGEST_SET) {
            // The W3C's way to borrow a rule, with the short name of its owner after the bracket.
            Some(link) if link.starts_with("http://") || link.starts_with("https://") => {
                self.cursor.advance(link.len() + 2);
                self.cursor.take_while(char::is_alphanumeric);
                self.assembler.item(ExprKind::Prose(format!("see {link}")), place)
            }
            Some(inside) if self.reading(inside, place) == Reading::Set => {
                self.doubt_escapes(inside, place);
                let set = self.set(place)?;
                self.assembler.item(set, place)
            }
            _ => {
                self.cursor.bump();
                self.assembler.open(']', place)
            }
        }
    }

    /// Whether this is `[ WFC: … ]` or `[ VC: … ]`, a constraint that no grammar can state.
    fn is_note(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.bump();
        ahead.take_while(is_blank);
        let kind = ahead.take_while(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
        matches!(&kind[..], "WFC" | "VC" | "NSC") && ahead.eat(":")
    }

    fn reading(&mut self, inside: &str, place: &Place) -> Reading {
        let Verdict { reading, is_settled } = self.weigh(inside);
        if !is_settled {
            let message = match reading {
                Reading::Set => format!(
                    "`[{inside}]` is read as a set of characters; for an option, write `( … )?`"
                ),
                Reading::Option => format!(
                    "`[{inside}]` is read as an option; for one of its characters, write each in quotes with `|` between"
                ),
            };
            self.remarks.doubt(place, message);
        }
        reading
    }

    /// What the inside of square brackets most likely is.
    fn weigh(&self, inside: &str) -> Verdict {
        let Survey { dialect, escapes, .. } = self.survey;
        let may_be_set =
            !self.names_rule(inside) && (dialect == Dialect::W3c || !inside.contains(' '));
        if inside.starts_with('^') || is_surely_a_set(inside) && may_be_set {
            Reading::Set.settled()
        } else if has_string(inside) || inside.contains('`') && escapes == Escapes::Go {
            Reading::Option.settled()
        } else if dialect == Dialect::W3c {
            self.weigh_where_sets_are_usual(inside)
        } else {
            self.weigh_where_options_are_usual(inside)
        }
    }

    fn names_rule(&self, inside: &str) -> bool {
        inside.split(|c| !is_in_name(c)).any(|word| word.len() > 1 && self.survey.is_head(word))
    }

    fn weigh_where_sets_are_usual(&self, inside: &str) -> Verdict {
        let Marks { options, sets, .. } = self.survey.marks;
        // The members of a set tend to ascend, and the letters of a name do not.
        let ascends = inside.chars().is_sorted();
        let is_head = self.survey.is_head(inside.trim());
        let has_names = inside.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '<');
        if self.names_rule(inside) {
            Reading::Option.settled_if(options || !is_word(inside) || !ascends && !sets)
        } else if options && !sets && has_names && (is_head || !ascends) {
            Reading::Option.settled()
        } else if is_head && inside.len() > 1 {
            Reading::Option.settled_if(options)
        } else {
            let may_be_name = is_head || is_word(inside) && !ascends && inside.len() > 2;
            Reading::Set.settled_if(!may_be_name || sets && !options)
        }
    }

    fn weigh_where_options_are_usual(&self, inside: &str) -> Verdict {
        let Survey { dialect, has_quotes, marks: Marks { sets, .. }, .. } = self.survey;
        let is_iso = dialect == Dialect::Iso;
        let has_only_signs = !inside.is_empty() && !inside.contains(char::is_alphanumeric);
        // Where terminals have quotes, what has none is likely the inside of a set.
        let lacks_quotes = has_quotes && inside.len() > 1;
        if self.names_rule(inside) || inside.contains([' ', '<', '|']) || is_iso && is_word(inside)
        {
            Reading::Option.settled()
        } else if inside.trim_matches('-').contains('-')
            || if is_iso { has_only_signs } else { lacks_quotes && sets }
        {
            Reading::Set.settled()
        } else {
            Reading::Option.settled_if(is_iso || !sets && !lacks_quotes)
        }
    }

    /// Reads `[a-z_]` or `[^#x0-#x1F"]`.
    fn set(&mut self, place: &Place) -> Result<ExprKind, Error> {
        self.cursor.bump();
        let is_negated = self.cursor.eat("^");
        let mut ranges = Vec::new();
        while !self.cursor.eat("]") {
            let at = self.cursor.place();
            let first = self.member()?;
            let is_range = !self.cursor.rest().starts_with("-]") && self.cursor.eat("-");
            let last = if is_range { self.member()? } else { first };
            assembler::range(first, last, self.mode, &at)?;
            ranges.push(UnitRange::new(first, last.min(char::MAX.into())));
        }
        // Members may overlap, and a character must still have one tree.
        let mut members = Vec::new();
        for &UnitRange { first, last } in UnitSet::from_ranges(ranges).ranges() {
            members.push(vec![assembler::range(first, last, self.mode, place)?.at(place)]);
        }
        assembler::drop_repeats(&mut members, Vec::as_slice);
        let set = match &mut members[..] {
            [] => return Err(Error::at(place, "this set of characters is empty")),
            [only] => only.remove(0),
            _ => ExprKind::Group(members).at(place),
        };
        Ok(if is_negated {
            ExprKind::Difference(vec![ExprKind::Any.at(place)], vec![set])
        } else {
            set.kind
        })
    }

    fn member(&mut self) -> Result<u32, Error> {
        let rest = self.cursor.rest();
        let has_escapes = matches!(self.survey.escapes, Escapes::Backslash | Escapes::Go);
        if let Some((meant, after)) =
            rest.strip_prefix('\\').filter(|_| has_escapes).and_then(unescape)
        {
            self.cursor.advance(rest.len() - after.len());
            return Ok(meant.into());
        }
        unit(&mut self.cursor)
    }
}

/// Reads `#x41` or `A`.
pub(super) fn unit(cursor: &mut Cursor<'_>) -> Result<u32, Error> {
    if cursor.eat("#x") {
        return cursor.number(16).ok_or_else(|| cursor.expected("a hexadecimal digit"));
    }
    let character = cursor.bump().chars().next();
    character.map(u32::from).ok_or_else(|| cursor.expected("`]`"))
}
