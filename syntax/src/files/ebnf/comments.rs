//! White space and comments, and the comments that say something of the language.

use super::EbnfReader;
use super::heads::Head;
use super::strings::Escapes;
use super::survey::{Dialect, LONGEST_SET};
use crate::diagnostic::{Error, Place};
use crate::files::cursor::{Cursor, is_blank, is_space, tidy_name};
use crate::model::ExprKind;

/// What a comment says where it only marks an empty alternative.
const NOTHING: [&str; 9] =
    ["empty", "nothing", "epsilon", "lambda", "null", "none", "nil", "ε", "λ"];

/// What lay between two tokens.
#[derive(Default)]
pub(super) struct Gap<'t> {
    /// Whether nothing did.
    pub(super) is_empty: bool,
    pub(super) starts_line: bool,
    /// Whether the next token is at the margin, after a line with no token.
    pub(super) starts_paragraph: bool,
    /// A block comment that began on the line of the token before.
    comment: Option<(&'t str, Place)>,
}

impl Gap<'_> {
    pub(super) fn has_comment(&self) -> bool {
        self.comment.is_some()
    }
}

/// The length of the block comment with which a text starts. `Err` has what is missing.
fn block_length(text: &str) -> Option<Result<usize, &'static str>> {
    if let Some(inside) = text.strip_prefix("/*") {
        return Some(inside.find("*/").map(|at| at + 4).ok_or("*/"));
    }
    let mut rest = text.strip_prefix("(*")?;
    let mut depth = 1;
    while depth > 0 {
        let Some(close) = rest.find("*)") else { return Some(Err("*)")) };
        // A comment on comments names their brackets in quotes.
        let is_quoted = |at: usize| {
            rest[..at].ends_with(['\'', '"']) && rest[at + 2..].starts_with(['\'', '"'])
        };
        depth += rest[..close].match_indices("(*").filter(|&(at, _)| !is_quoted(at)).count();
        depth -= usize::from(!is_quoted(close));
        rest = &rest[close + 2..];
    }
    Some(Ok(text.len() - rest.len()))
}

/// Whether the rest of a line, from its sign on, reads as a remark and not as symbols.
fn is_remark(line: &str) -> bool {
    let text = ["// ", "# ", "; ", "-- "].iter().find_map(|sign| line.strip_prefix(sign));
    text.is_some_and(|text| !text.contains(['<', '|']) && text.split_whitespace().nth(1).is_some())
}

/// Whether a comment to the end of the line starts here, in every dialect.
fn is_comment_line(rest: &str) -> bool {
    let has_text = || rest[1..].trim_start_matches(is_blank).starts_with(|c| c != '\n');
    rest.starts_with("//")
        || rest.starts_with('#') && !rest.starts_with("#x")
        || rest.starts_with(';') && has_text()
}

/// A text with spaces for all that is a comment in some dialect, for the survey. It never fails.
pub(super) fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut cursor = Cursor::new(text, None);
    let mut starts_line = true;
    let mut has_unclosed_block = false;
    while let Some(next) = cursor.peek() {
        let rest = cursor.rest();
        let is_apart = kept.ends_with(is_space) || starts_line;
        let block = block_length(if has_unclosed_block { "" } else { rest });
        has_unclosed_block |= matches!(block, Some(Err(_)));
        let holds_head = || {
            Head::at(
                &Cursor::new(rest[1..].trim_start_matches(is_blank), None),
                &["=", "::="],
                true,
            )
            .is_some()
        };
        let is_line_comment = match next {
            ';' => starts_line && is_comment_line(rest) && !holds_head(),
            '/' | '#' => {
                is_comment_line(rest)
                    && (starts_line || is_apart && is_remark(cursor.start_of_line()))
            }
            '-' => starts_line && rest.starts_with("--"),
            '!' => is_apart && rest.starts_with("!! "),
            _ => false,
        };
        if let Some(Ok(length)) = block {
            kept.extend(cursor.advance(length).chars().map(|c| if c == '\n' { c } else { ' ' }));
        } else if is_line_comment {
            cursor.take_line();
        } else {
            let set =
                cursor.between(b'[', b']', LONGEST_SET).filter(|inside| !inside.contains(is_space));
            if let Some(set) = set {
                cursor.advance(set.len() + 2);
            } else if !Escapes::None.pass_string(&mut cursor) {
                cursor.bump();
            }
            kept += &rest[..rest.len() - cursor.rest().len()];
            starts_line = next == '\n' || starts_line && is_space(next);
        }
    }
    kept
}

impl<'t> EbnfReader<'t, '_> {
    /// Passes white space and comments.
    pub(super) fn gap(&mut self, is_first: bool) -> Result<Gap<'t>, Error> {
        let before = self.cursor.rest();
        let mut gap = Gap { starts_line: is_first, ..Gap::default() };
        let mut line_ends = 0;
        loop {
            let space = self.cursor.take_while(is_space);
            line_ends += space.matches('\n').count();
            gap.starts_line |= line_ends > 0;
            gap.starts_paragraph = line_ends > 1 && space.ends_with('\n');
            gap.is_empty = self.cursor.rest().len() == before.len();
            if self.is_line_comment(&gap, !space.ends_with('\n')) {
                self.cursor.take_line();
                continue;
            }
            let place = self.cursor.place();
            let Some(text) = self.block_comment(gap.starts_line)? else { return Ok(gap) };
            if !gap.starts_line {
                gap.comment = Some((text, place));
            }
        }
    }

    fn has_operators(&self) -> bool {
        !matches!(self.survey.dialect, Dialect::Bare | Dialect::Sql)
    }

    fn block_comment(&mut self, starts_line: bool) -> Result<Option<&'t str>, Error> {
        let rest = self.cursor.rest();
        let is_spaced = rest.starts_with("/* ")
            || rest.starts_with("(* ")
                && !self.assembler.is_at_start()
                && self.cursor.start_of_line().contains("*)");
        let (open, close) = if rest.starts_with("/*") { ("/*", "*/") } else { ("(*", "*)") };
        if !rest.starts_with(open) || !(starts_line || self.has_operators() || is_spaced) {
            return Ok(None);
        }
        if self.comments_nest
            && let Some(Ok(length)) = block_length(rest)
        {
            self.cursor.advance(length);
        } else {
            // Not every notation lets them nest, and its `(*` may then be plain text.
            self.comments_nest = false;
            self.cursor.eat_block(open, close)?;
        }
        Ok(Some(&rest[open.len()..rest.len() - self.cursor.rest().len() - close.len()]))
    }

    fn is_line_comment(&mut self, gap: &Gap<'_>, is_indented: bool) -> bool {
        let rest = self.cursor.rest();
        if !rest.starts_with(['/', '#', ';', '-']) {
            return false;
        }
        let line = self.cursor.start_of_line();
        let place = self.cursor.place();
        if gap.starts_line {
            if !is_comment_line(rest) {
                return rest.starts_with("--")
                    && (self.survey.dialect == Dialect::Sql || !self.assembler.is_in_rule());
            }
            if rest.starts_with(';') && self.assembler.is_in_rule() && self.has_operators() {
                return !self.is_terminator_before(line);
            }
            let names_rule = line.split('<').skip(1).any(|part| {
                part.split_once('>').is_some_and(|(name, _)| self.survey.is_head(name))
            });
            if is_indented
                && self.assembler.is_in_rule()
                && !self.has_operators()
                && names_rule
                && !line.contains("::=")
            {
                let message = "this line is read as a comment; if it continues the rule, move its first sign up a line";
                self.remarks.doubt(&place, message);
            }
            return true;
        }
        if self.has_operators() {
            return rest.starts_with("//") || rest.starts_with("# ");
        }
        if gap.is_empty || self.assembler.is_at_start() || !is_remark(line) {
            return false;
        }
        // This file's terminals have no quotes, so text that has some is no terminals.
        if line.starts_with(['/', '#']) && line.contains(['"', '\'', '“', '‘']) {
            return true;
        }
        self.remarks.doubt(
            &place,
            "the rest of this line is read as terminals; write a comment as `/* … */`",
        );
        false
    }

    /// Whether the `;` that begins a line ends the rule in hand, and does not begin a comment.
    fn is_terminator_before(&mut self, line: &str) -> bool {
        let after = line[1..].trim_start();
        let signs = Vec::from_iter(self.survey.sign);
        let holds_head = Head::at(&Cursor::new(after, None), &signs, true).is_some();
        if self.survey.marks.semicolons > 0 {
            return holds_head || after.starts_with("(*") || after.starts_with("/*");
        }
        if holds_head {
            let message = "this line is read as a comment; if its `;` ends the rule above, move that up a line";
            self.remarks.doubt(&self.cursor.place(), message);
        }
        false
    }

    /// Deals with an alternative that has nothing but a comment. In Go's notation that is prose.
    pub(super) fn end_of_alternative(
        &mut self,
        gap: &Gap<'_>,
        ends_rule: bool,
    ) -> Result<(), Error> {
        let Some((text, place)) = gap.comment.as_ref().filter(|_| self.assembler.is_at_start())
        else {
            return Ok(());
        };
        let text = tidy_name(text);
        let lower = text.to_lowercase();
        if text.is_empty()
            || lower.split(|c: char| !c.is_alphabetic()).any(|word| NOTHING.contains(&word))
        {
            return Ok(());
        }
        if ends_rule && self.assembler.is_at_start_of_rule() {
            return self.assembler.item(ExprKind::Prose(text), place);
        }
        let message = format!(
            "this alternative is read as the empty word, since `{text}` is a comment; if it is meant so, write `ε`"
        );
        self.remarks.doubt(place, message);
        Ok(())
    }
}
