//! BNF and its extensions. A `survey` of the whole file decides its [`Dialect`], and one reader
//! then serves for all: it finds `heads`, `comments`, `operators`, `brackets` and `terminals`.

mod brackets;
mod comments;
mod heads;
mod operators;
mod sections;
mod strings;
mod survey;
mod terminals;

use self::sections::Sections;
use self::survey::{Dialect, Survey};
use super::assembler::{self, Assembler, define};
use super::cursor::{Cursor, is_blank};
use super::textbook;
use crate::diagnostic::{Error, Place};
use crate::lints::Remarks;
use crate::model::{Definition, Mode, Origin};

struct EbnfReader<'t, 'r> {
    cursor: Cursor<'t>,
    mode: Mode,
    survey: Survey,
    assembler: Assembler,
    remarks: &'r mut Remarks,
    sections: Sections,
    has_bare_terminal: bool,
    comments_nest: bool,
    /// The first round bracket that, as an operator, does nothing.
    idle_bracket: Option<Place>,
    groups: Vec<OpenGroup>,
}

/// A round bracket that is open.
struct OpenGroup {
    place: Place,
    has_bar: bool,
}

/// `is_extended` says that brackets are operators even if no terminal has quotes.
pub(super) fn read(
    cursor: Cursor<'_>,
    mode: Mode,
    is_extended: bool,
    remarks: &mut Remarks,
) -> Result<Definition, Error> {
    let survey = Survey::new(cursor.rest(), is_extended);
    if survey.is_textbook {
        return textbook::read(cursor, mode, Origin::File, remarks);
    }
    let reader = EbnfReader {
        cursor,
        mode,
        survey,
        assembler: Assembler::default(),
        remarks,
        sections: Sections::default(),
        has_bare_terminal: false,
        comments_nest: true,
        idle_bracket: None,
        groups: Vec::new(),
    };
    reader.rules()
}

impl EbnfReader<'_, '_> {
    fn rules(mut self) -> Result<Definition, Error> {
        let mut is_first = true;
        let mut line_has_head = false;
        let mut has_rule = false;
        loop {
            let mut gap = self.gap(is_first)?;
            gap.starts_line |= std::mem::take(&mut is_first);
            line_has_head &= !gap.starts_line;
            let head = self.next_head(&gap, line_has_head);
            if head.is_some() || self.cursor.peek().is_none() {
                self.end_of_alternative(&gap, true)?;
            }
            let Some(next) = self.cursor.peek() else { break };
            if let Some(head) = head {
                self.cursor = head.body;
                self.assembler.head(&head.name, head.place)?;
                line_has_head = true;
                has_rule = true;
                self.sign_as_whole_body()?;
            } else if next == '@' && self.survey.dialect == Dialect::W3c {
                self.sections.read_mark(&mut self.cursor, &mut self.assembler)?;
            } else if self.is_at_prose(&gap) {
                self.skip_prose()?;
            } else if !self.assembler.is_in_rule() {
                return Err(self.expected_rule(has_rule && !gap.starts_line));
            } else if self.cursor.rest().starts_with("::=") {
                return Err(self
                    .cursor
                    .error("this `::=` does not follow one name; a rule has one head"));
            } else {
                self.token(next, &gap)?;
            }
        }
        if let Some(place) = self.idle_bracket.filter(|_| self.has_bare_terminal) {
            let advice = "write \"(\" and \")\" for terminals, or else remove them";
            return Err(Error::at(
                &place,
                format!("these brackets may be terminals or a group; {advice}"),
            ));
        }
        let definition = define(self.assembler.finish()?, Origin::File);
        Ok(self.sections.apply(definition, self.remarks))
    }

    fn expected_rule(&self, is_after_rule: bool) -> Error {
        match self.survey.sign {
            Some(sign) if is_after_rule => self.cursor.error(format!(
                "the mark before this ends a rule, so a name and `{sign}` must follow; put prose \
                 in a comment, and a terminal in quotes"
            )),
            Some(sign) => self.cursor.expected(&format!("a name and `{sign}`")),
            None => self.cursor.error("expected a rule, such as `<name> ::= \"text\"`"),
        }
    }

    /// Whether a title stands here, or a paragraph between the rules of a standard.
    fn is_at_prose(&mut self, gap: &comments::Gap<'_>) -> bool {
        let is_paragraph =
            gap.starts_paragraph && self.cursor.peek().is_some_and(char::is_alphabetic);
        match self.survey.dialect {
            _ if !self.assembler.has_rules() => self.survey.sign.is_some() && !self.line_has_sign(),
            Dialect::Sql => {
                is_paragraph && !self.assembler.is_at_start() || !self.assembler.is_in_rule()
            }
            _ if is_paragraph && self.assembler.is_in_rule() && !self.assembler.is_at_start() => {
                let message = "this paragraph is read as more of the rule above; make it a comment, or indent it";
                self.remarks.doubt(&self.cursor.place(), message);
                false
            }
            _ => false,
        }
    }

    fn line_has_sign(&self) -> bool {
        let line = self.cursor.clone().take_line();
        self.survey.sign.is_some_and(|sign| line.trim_start_matches(['=', '-']).contains(sign))
    }

    /// Passes lines up to the next rule.
    fn skip_prose(&mut self) -> Result<(), Error> {
        self.assembler.end()?;
        let opening: String = self.cursor.clone().take_line().chars().take(30).collect();
        let message = format!(
            "the text from `{}` to the next rule is skipped; make it a comment",
            opening.trim_end()
        );
        self.remarks.doubt(&self.cursor.place(), message);
        loop {
            self.cursor.take_line();
            let gap = self.gap(false)?;
            if self.cursor.peek().is_none()
                || self.next_head(&gap, false).is_some()
                || self.line_has_sign() && self.survey.dialect != Dialect::Sql
            {
                return Ok(());
            }
        }
    }

    /// Reads `<left bracket> ::= [`, where a sign stands for itself since it is all there is.
    fn sign_as_whole_body(&mut self) -> Result<(), Error> {
        let mut ahead = self.cursor.clone();
        ahead.take_while(is_blank);
        let place = ahead.place();
        let sign = ahead.take_while(|c| c.is_ascii_punctuation());
        let fits = match self.survey.dialect {
            Dialect::Sql => !sign.is_empty() && sign != "!!",
            Dialect::Bare => matches!(sign, "|" | "||"),
            _ => false,
        };
        ahead.take_while(is_blank);
        if !fits || !matches!(ahead.peek(), None | Some('\n')) {
            return Ok(());
        }
        let goes_on = ahead.rest().get(1..).is_some_and(|next| {
            let line = next.lines().next().unwrap_or_default();
            line.starts_with(is_blank) && !line.trim().is_empty() && !line.contains("::=")
        });
        if !goes_on {
            self.cursor = ahead;
            self.assembler.item(assembler::literal(sign, self.mode), &place)?;
        }
        Ok(())
    }
}
