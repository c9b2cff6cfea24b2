//! Bars, brackets, repetitions, exceptions and the ends of rules.

use super::comments::Gap;
use super::survey::Dialect;
use super::{EbnfReader, OpenGroup};
use crate::diagnostic::{Error, Place};
use crate::files::assembler::{self, Repetition};
use crate::files::cursor::{is_blank, is_space};
use crate::model::{Counts, ExprKind};

/// ISO's other spellings of `[`, `]`, `{` and `}`.
const DIGRAPHS: [(&str, char); 4] = [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}')];

impl EbnfReader<'_, '_> {
    /// Reads one operator or item, which begins with `next`.
    pub(super) fn token(&mut self, next: char, gap: &Gap<'_>) -> Result<(), Error> {
        let place = self.cursor.place();
        if next == '|' {
            return self.bar(gap, &place);
        } else if self.cursor.eat_any(&["...", "…", ".."]).is_some() {
            return self.dots(&place);
        } else if let Some(reference) = self.bracketed_reference() {
            return self.assembler.item(reference, &place);
        }
        let was_operator = match self.survey.dialect {
            Dialect::Bare => false,
            Dialect::Sql => self.sql_operator(next, &place)?,
            Dialect::Iso => {
                self.iso_operator(next, gap, &place)? || self.operator(next, gap, &place)?
            }
            Dialect::Classic | Dialect::W3c => self.operator(next, gap, &place)?,
        };
        if was_operator {
            return Ok(());
        }
        let kind = self.primary(next, gap, &place)?;
        self.assembler.item(kind, &place)
    }

    fn bar(&mut self, gap: &Gap<'_>, place: &Place) -> Result<(), Error> {
        if gap.starts_line
            && self.assembler.is_at_start_of_rule()
            && !gap.has_comment()
            && !self.survey.marks.commas
        {
            let message = "the empty word is read as an alternative before this `|`; remove the `|`, or write `ε` before it";
            self.remarks.doubt(place, message);
        }
        self.end_of_alternative(gap, false)?;
        self.cursor.bump();
        self.groups.last_mut().into_iter().for_each(|group| group.has_bar = true);
        self.assembler.bar(place)
    }

    /// After dots: a repetition, or the rest of `"a" | ... | "z"` or `"a" .. "z"`.
    fn dots(&mut self, place: &Place) -> Result<(), Error> {
        let mut ahead = self.cursor.clone();
        ahead.take_while(is_space);
        let is_alternative = self.assembler.is_at_start() && ahead.eat("|");
        let first = self.assembler.last_character(is_alternative);
        if self.survey.dialect == Dialect::Sql && self.assembler.is_at_start_of_rule() {
            let omitted = self.cursor.take_line().trim().trim_end_matches('.').to_owned();
            return self.assembler.item(ExprKind::Prose(omitted), place);
        }
        if first.is_none() && !is_alternative && self.repeats_by_dots() {
            return self.assembler.postfix(Counts::PLUS, place);
        }
        ahead.take_while(is_space);
        let quoted = self.survey.escapes.string(&mut ahead).transpose()?;
        let (first, last) =
            match (first, quoted.as_ref().and_then(|text| text.parse::<char>().ok())) {
                (Some(first), Some(last)) if !is_alternative && first < last => (first, last),
                _ => {
                    let last =
                        quoted.unwrap_or_else(|| ahead.take_while(char::is_alphanumeric).into());
                    let all = assembler::ellipsis(
                        first.map(String::from).as_deref(),
                        Some(&last),
                        place,
                    )?;
                    let only = |text: &String| text.chars().next().unwrap_or_default();
                    (only(&all[usize::from(is_alternative)]), only(&all[all.len() - 1]))
                }
            };
        self.cursor = ahead;
        if !is_alternative {
            self.assembler.drop_last();
        }
        self.assembler.item(assembler::range(first.into(), last.into(), self.mode, place)?, place)
    }

    /// Whether the file has the SQL standard's `...`, beside which braces only group.
    fn repeats_by_dots(&self) -> bool {
        self.survey.marks.trailing_dots
            && matches!(self.survey.dialect, Dialect::Sql | Dialect::Classic)
    }

    fn bracket(&mut self, sign: char, place: &Place) -> Result<(), Error> {
        match sign {
            '[' => self.assembler.open(']', place),
            '{' if self.repeats_by_dots() => self.assembler.open_group('}', place),
            '{' => self.assembler.open('}', place),
            close => self.assembler.close(close, place),
        }
    }

    fn sql_operator(&mut self, next: char, place: &Place) -> Result<bool, Error> {
        if self
            .cursor
            .between(b'(', b')', 200)
            .is_some_and(|inside| inside.contains('|') && !inside.contains(['{', '[']))
        {
            self.remarks
                .doubt(place, "round brackets are read as terminals; write a group in braces");
        }
        if !matches!(next, '[' | ']' | '{' | '}') {
            return Ok(false);
        }
        self.cursor.bump();
        self.bracket(next, place).map(|()| true)
    }

    /// Reads an operator that only ISO 14977 has.
    fn iso_operator(&mut self, next: char, gap: &Gap<'_>, place: &Place) -> Result<bool, Error> {
        if let Some((_, sign)) = DIGRAPHS.into_iter().find(|(digraph, _)| self.cursor.eat(digraph))
        {
            return self.bracket(sign, place).map(|()| true);
        }
        let mut ahead = self.cursor.clone();
        ahead.bump();
        match next {
            '/' => self.bar(gap, place)?,
            '!' if !gap.is_empty && ahead.peek().is_some_and(is_space)
                || self.survey.marks.commas =>
            {
                self.bar(gap, place)?
            }
            // With no exception after it, `-` takes away the empty word.
            '-' if self.ends_term_after(1) => {
                self.cursor = ahead;
                self.assembler.without_empty_word(place)?;
            }
            // A special sequence may follow a comma at once, where no `?` could be an operator.
            ',' if ahead.peek() == Some('?') => {
                self.cursor = ahead;
                let special = self.special_sequence()?;
                self.assembler.item(special, place)?;
            }
            '0'..='9' => self.count(place)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a term ends after the next few bytes.
    fn ends_term_after(&mut self, length: usize) -> bool {
        let here = self.cursor.clone();
        self.cursor.advance(length);
        let ends = self.gap(false).is_ok()
            && self.cursor.peek().is_none_or(|next| ",;.|/!)]}:".contains(next));
        self.cursor = here;
        ends
    }

    /// Reads the `3 *` of `3 * a`.
    fn count(&mut self, place: &Place) -> Result<(), Error> {
        if self.cursor.rest().starts_with("1*") {
            self.remarks.doubt(
                place,
                "`1*` is read as exactly once; if this is ABNF, name the file `.abnf`",
            );
        }
        let count = self.cursor.number(10);
        self.cursor.take_while(is_space);
        if !self.cursor.eat("*") {
            return Err(Error::at(
                place,
                "a number counts, as in `3 * a`; quote it if it is a terminal",
            ));
        }
        self.assembler.prefix(
            Repetition::Plain,
            Counts { least: count.unwrap_or(0), most: count },
            place,
        )
    }

    /// Reads the `{4}`, `{2,}` or `{2,4}` of a regular expression, if that is what stands here.
    fn braced_count(&mut self, gap: &Gap<'_>, place: &Place) -> Result<bool, Error> {
        let mut ahead = self.cursor.clone();
        ahead.bump();
        let Some(least) = ahead.number(10) else { return Ok(false) };
        let most = if ahead.eat(",") {
            (ahead.take_while(is_blank), ahead.number(10)).1
        } else {
            Some(least)
        };
        if !ahead.eat("}") || self.assembler.is_at_start() {
            return Ok(false);
        }
        if self.survey.dialect == Dialect::Classic && !(self.survey.has_quotes && gap.is_empty) {
            let message = "these braces are read as any number of the digits in them; for a count, write the item out that often";
            self.remarks.doubt(place, message);
            return Ok(false);
        }
        self.cursor = ahead;
        self.assembler.postfix(Counts { least, most }, place).map(|()| true)
    }

    /// Reads an operator that the dialects with quotes have in common.
    fn operator(&mut self, next: char, gap: &Gap<'_>, place: &Place) -> Result<bool, Error> {
        let dialect = self.survey.dialect;
        let is_classic = dialect == Dialect::Classic;
        match next {
            '[' => return self.square_bracket(place).map(|()| true),
            '{' if self.braced_count(gap, place)? => return Ok(true),
            '{' | ']' | '}' => self.bracket(next, place)?,
            '(' => {
                self.groups.push(OpenGroup { place: place.clone(), has_bar: false });
                self.assembler.open(')', place)?;
            }
            ')' => {
                let group = self.groups.pop().filter(|group| !group.has_bar);
                if !self.cursor.rest()[1..].starts_with(['*', '+', '?'])
                    && self.idle_bracket.is_none()
                {
                    self.idle_bracket = group.map(|group| group.place);
                }
                self.assembler.close(next, place)?;
            }
            '*' | '+' | '?' | '-'
                if is_classic && (self.assembler.is_at_start() || next == '-') =>
            {
                return Ok(false);
            }
            '?' if dialect == Dialect::Iso && (!gap.is_empty || self.assembler.awaits_item()) => {
                return Ok(false);
            }
            '*' | '+' | '?' if is_classic && !gap.is_empty => {
                return Err(self.cursor.error(format!(
                    "this `{next}` may be a terminal or an operator; \
                     write \"{next}\", or take out the space before it"
                )));
            }
            '*' => self.assembler.postfix(Counts::STAR, place)?,
            '+' => self.assembler.postfix(Counts::PLUS, place)?,
            '?' => self.assembler.postfix(Counts::OPTIONAL, place)?,
            '-' => self.assembler.minus(place)?,
            ',' if !is_classic => {}
            ';' | '.' if !is_classic || next == ';' && !self.has_bare_terminal => {
                self.terminator(next, gap, place)?
            }
            _ => return Ok(false),
        }
        self.cursor.bump();
        Ok(true)
    }

    fn terminator(&mut self, sign: char, gap: &Gap<'_>, place: &Place) -> Result<(), Error> {
        let marks = &self.survey.marks;
        if sign == '.'
            && self.survey.dialect == Dialect::W3c
            && 2 * marks.full_stops < self.survey.heads.len()
        {
            self.remarks.doubt(place, "this `.` is read as the end of the rule; for any character, write `[#x0-#x10FFFF]`");
        }
        self.end_of_alternative(gap, true)?;
        self.assembler.end()
    }
}
