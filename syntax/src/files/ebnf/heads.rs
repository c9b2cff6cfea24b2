//! Names, and the heads of rules.

use super::EbnfReader;
use super::comments::Gap;
use super::survey::Dialect;
use crate::diagnostic::Place;
use crate::files::assembler::{self, MAX_NAME_BYTES};
use crate::files::cursor::{Cursor, is_blank, is_space, tidy_name};
use crate::model::ExprKind;

/// The most words in a name of ISO's.
const LONGEST_PHRASE: usize = 12;

pub(super) struct Head<'t> {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) is_bracketed: bool,
    pub(super) sign: &'static str,
    /// After the sign.
    pub(super) body: Cursor<'t>,
}

impl<'t> Head<'t> {
    /// The `[12] name ::=` that stands at a cursor. The name may be `a phrase` of several words.
    pub(super) fn at(
        cursor: &Cursor<'t>,
        signs: &[&'static str],
        allows_phrase: bool,
    ) -> Option<Self> {
        let mut ahead = cursor.clone();
        if ahead.eat("[") {
            ahead.take_while(is_blank);
            ahead.number(10)?;
            ahead.take_while(|c| c.is_alphanumeric() || is_blank(c));
            ahead.eat("]").then(|| ahead.take_while(is_blank))?;
        }
        let place = ahead.place();
        let bracketed = ahead.bracketed_name().or_else(|| any_bracketed(&mut ahead));
        let name = match bracketed {
            Some(name) => tidy_name(name),
            None => {
                let (name, after) = phrases(&ahead, is_blank)
                    .into_iter()
                    .take(if allows_phrase { usize::MAX } else { 1 })
                    .next_back()?;
                ahead = after;
                name
            }
        };
        ahead.take_while(is_space);
        let sign = ahead.eat_any(signs)?;
        Some(Head { name, place, is_bracketed: bracketed.is_some(), sign, body: ahead })
    }
}

/// Reads whatever stands in angle brackets with no space at either end, such as `<2nd (or 3rd)>`.
fn any_bracketed<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let name = cursor.between(b'<', b'>', MAX_NAME_BYTES)?;
    let is_name =
        name.trim() == name && name.contains(char::is_alphanumeric) && !name.contains(['<', '|']);
    is_name.then(|| cursor.advance(name.len() + 2))?;
    Some(name)
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A hyphen belongs to a word only between two of its letters.
fn word<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    let rest = cursor.rest();
    cursor.take_while(is_letter);
    while cursor.rest().strip_prefix('-').is_some_and(|after| after.starts_with(is_letter)) {
        cursor.bump();
        cursor.take_while(is_letter);
    }
    &rest[..rest.len() - cursor.rest().len()]
}

/// The first word here, the first two and so on, each with the place after it.
fn phrases<'t>(cursor: &Cursor<'t>, is_between: fn(char) -> bool) -> Vec<(String, Cursor<'t>)> {
    let mut ahead = cursor.clone();
    let mut phrases: Vec<(String, Cursor<'t>)> = Vec::new();
    let may_begin = |c: char| c.is_alphabetic() || c == '_';
    while phrases.len() < LONGEST_PHRASE
        && ahead.peek().is_some_and(|c| may_begin(c) || c.is_numeric() && !phrases.is_empty())
    {
        let next = word(&mut ahead);
        let phrase =
            phrases.last().map_or(next.to_owned(), |(before, _)| format!("{before} {next}"));
        phrases.push((phrase, ahead.clone()));
        ahead.take_while(is_between);
    }
    phrases
}

/// A name without its spaces.
pub(super) fn squeezed(name: &str) -> String {
    name.replace(' ', "")
}

impl<'t> EbnfReader<'t, '_> {
    /// The head that stands here, if a rule can begin here.
    pub(super) fn next_head(&self, gap: &Gap<'_>, line_has_head: bool) -> Option<Head<'t>> {
        let sign = self.survey.sign?;
        let dialect = self.survey.dialect;
        let is_fresh = gap.starts_line || !self.assembler.is_in_rule();
        let can_share_line = matches!(dialect, Dialect::W3c | Dialect::Iso)
            || sign == "::=" && !is_letter(self.cursor.peek()?);
        if !(is_fresh || line_has_head && can_share_line) {
            return None;
        }
        let mut head = Head::at(&self.cursor, &[sign], is_fresh && dialect == Dialect::Iso)?;
        if let Some(first) =
            self.survey.heads.get(&squeezed(&head.name)).filter(|_| dialect == Dialect::Iso)
        {
            head.name.clone_from(first);
        }
        Some(head)
    }

    /// Reads `<name>`, and leaves alone a `<` that is a terminal.
    pub(super) fn bracketed_reference(&mut self) -> Option<ExprKind> {
        if let Some(name) = self.cursor.bracketed_name() {
            return Some(self.reference(tidy_name(name)));
        }
        let mut ahead = self.cursor.clone();
        let name = tidy_name(any_bracketed(&mut ahead)?);
        (self.survey.is_head(&name) || self.survey.dialect == Dialect::Sql).then(|| {
            self.cursor = ahead;
            ExprKind::Rule(name)
        })
    }

    /// Reads a name without brackets.
    pub(super) fn bare_reference(&mut self) -> Option<ExprKind> {
        let mut phrases = phrases(&self.cursor, is_space);
        if self.survey.dialect != Dialect::Iso {
            phrases.truncate(1);
        }
        let head_of = |phrase: &str| self.survey.heads.get(&squeezed(phrase));
        let (first, _) = phrases.first()?;
        // Where commas join items, words in a row are one name. Elsewhere they are several.
        let known = phrases.iter().rposition(|(phrase, _)| {
            head_of(phrase).is_some_and(|head| {
                self.survey.marks.commas || head.contains(' ') || phrase == first
            })
        });
        let (whole, _) = phrases.last()?;
        let is_one_name =
            self.survey.marks.commas && whole.split(' ').all(|word| head_of(word).is_none());
        let (phrase, after) =
            phrases.swap_remove(known.unwrap_or(if is_one_name { phrases.len() - 1 } else { 0 }));
        let name = head_of(&phrase).cloned().unwrap_or(phrase);
        self.cursor = after;
        Some(self.reference(name))
    }

    fn reference(&self, name: String) -> ExprKind {
        let is_empty = matches!(&name[..], "empty" | "epsilon" | "ε" | "ϵ" | "λ");
        if is_empty && !self.survey.is_head(&name) {
            assembler::empty()
        } else {
            ExprKind::Rule(name)
        }
    }
}
