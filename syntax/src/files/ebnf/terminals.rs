//! The items that are neither operators nor names in brackets.

use super::EbnfReader;
use super::brackets::unit;
use super::comments::Gap;
use super::survey::Dialect;
use crate::diagnostic::{Error, Place};
use crate::files::assembler::{self, literal};
use crate::files::cursor::{is_blank, is_space, tidy_name};
use crate::model::{ExprKind, Mode};

/// How far a bracket's partner is looked for, to judge whether the two may be operators.
const NEARBY: usize = 200;

impl EbnfReader<'_, '_> {
    pub(super) fn primary(
        &mut self,
        next: char,
        gap: &Gap<'_>,
        place: &Place,
    ) -> Result<ExprKind, Error> {
        match self.survey.dialect {
            Dialect::Sql if self.cursor.eat("!!") => {
                return Ok(ExprKind::Prose(tidy_name(self.cursor.take_line())));
            }
            Dialect::Bare | Dialect::Sql => return self.bare_terminal(next, gap.is_empty),
            _ => {}
        }
        if let Some(text) = self.survey.escapes.string(&mut self.cursor).transpose()? {
            self.doubt_escapes(&text, place);
            if !text.is_empty() && self.cursor.peek() == Some(next) {
                let message = "these quotes are read as two strings; for a quote within one, use the other kind round it";
                self.remarks.doubt(place, message);
            }
            return Ok(literal(&text, self.mode));
        } else if self.cursor.rest().starts_with("#x") {
            let unit = unit(&mut self.cursor)?;
            return assembler::range(unit, unit, self.mode, place);
        }
        match (next, self.survey.dialect) {
            ('?', Dialect::Iso) => self.special_sequence(),
            (_, Dialect::Classic) => self.bare_terminal(next, true),
            _ => self
                .bare_reference()
                .ok_or_else(|| self.cursor.expected("a name, a terminal in quotes or an operator")),
        }
    }

    pub(super) fn doubt_escapes(&mut self, text: &str, place: &Place) {
        if self.survey.escapes.casts_doubt_on(text) {
            let message = format!(
                "the `\\` in `{text}` is read as itself, since this notation has no escapes; write a character by its number, as `#xA`"
            );
            self.remarks.doubt(place, message);
        }
    }

    /// Reads `? text ?`, which may run over lines.
    pub(super) fn special_sequence(&mut self) -> Result<ExprKind, Error> {
        let start = self.cursor.clone();
        self.cursor.bump();
        let text = self.cursor.take_while(|c| c != '?');
        let runs_into_rule = text.contains('\n') && text.contains([';', '=']);
        if runs_into_rule || !self.cursor.eat("?") {
            return Err(start.error(
                "this `?` has no closing `?`; for an option, take out the space before it",
            ));
        }
        Ok(ExprKind::Prose(tidy_name(text)))
    }

    fn bare_terminal(&mut self, next: char, is_glued: bool) -> Result<ExprKind, Error> {
        let start = self.cursor.clone();
        self.has_bare_terminal = true;
        if next.is_alphanumeric() {
            return Ok(self.bare_word());
        }
        if self.survey.dialect == Dialect::Bare {
            self.doubt_bracket(next);
        }
        self.cursor.bump();
        let after = self.cursor.rest();
        let looks_like_operator = match next {
            '{' | '[' => !is_glued && self.cursor.clone().bracketed_name().is_some(),
            '*' | '+' | '?' => {
                is_glued
                    && self.assembler.last_rule().is_some()
                    && after.chars().next().is_none_or(is_space)
            }
            _ => false,
        };
        if looks_like_operator {
            return Err(start.error(format!(
                "this `{next}` may be a terminal or an operator; set it off with spaces for a \
                 terminal, or name the file `.ebnf` for an operator"
            )));
        }
        let is_joined = |c: char| ":=!&+-*/".contains(c);
        if is_joined(next) || matches!(next, '<' | '>') {
            let has_no_operators = self.survey.dialect != Dialect::Classic;
            self.cursor.take_while(|c| has_no_operators && is_joined(c) || c == '=');
        }
        Ok(literal(&start.rest()[..start.rest().len() - self.cursor.rest().len()], self.mode))
    }

    fn bare_word(&mut self) -> ExprKind {
        let place = self.cursor.place();
        let word = self.cursor.take_while(|c| c.is_alphanumeric() || c == '_');
        let before_word = self
            .cursor
            .rest()
            .strip_prefix(is_blank)
            .is_some_and(|after| after.starts_with(char::is_uppercase));
        if self.survey.dialect == Dialect::Sql
            && self.mode != Mode::Words
            && word.len() > 1
            && before_word
        {
            let message = "no white space may stand between keywords, since no rule has any there; \
                           add `#[skip]` and `#[token]` rules, or `#[words]`";
            self.remarks.doubt(&place, message);
        }
        if matches!(word, "ε" | "ϵ" | "λ" | "epsilon") {
            assembler::empty()
        } else {
            literal(word, self.mode)
        }
    }

    /// Where nothing has quotes, `[ <a> ]` and `<a> { , <a> }` may be meant as operators.
    fn doubt_bracket(&mut self, open: char) {
        let is_in_doubt = match open {
            '[' => {
                !self.survey.marks.bracket_terminals
                    && self.cursor.between(b'[', b']', NEARBY).is_some()
            }
            '{' => {
                self.cursor.between(b'{', b'}', NEARBY).zip(self.assembler.last_rule()).is_some_and(
                    |(inside, before)| {
                        inside.contains(&format!("<{before}>")) || inside.contains('|')
                    },
                )
            }
            _ => false,
        };
        if is_in_doubt {
            let meaning = if open == '[' { "an option or a set" } else { "a repetition" };
            let message = format!(
                "`{open}` and its partner are read as terminals; for {meaning}, name the file `.ebnf`"
            );
            self.remarks.doubt(&self.cursor.place(), message);
        }
    }
}
