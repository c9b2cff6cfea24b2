//! The parser's cursor, and the pieces that rules, moves and attributes share.

use std::collections::HashMap;
use std::ops::Range;

use super::literal::{self, Literal};
use super::token::{Bracket, TokenKind, Tokens};
use super::vocabulary::Subject;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Mode, Name};
use crate::spelling::{EMPTY, print_name};

/// What people write for `->`, longest first.
const ARROWS: [&str; 9] = ["-->", "::=", "->", "=>", ":=", "<-", "→", "=", ":"];

/// A failure that is already among the parser's problems.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

/// Reads one definition: first [`header`](Self::header), then its rules or its machine.
#[derive(Debug)]
pub struct Parser<'a> {
    pub(super) tokens: &'a Tokens,
    pub(super) subject: Subject,
    pub(super) mode: Mode,
    /// Whether the rules have types or actions.
    pub(super) is_typed: bool,
    /// The same, unless the rule in hand has `:` for its arrow, as the next then will.
    pub(super) reads_bindings: bool,
    /// The next token.
    pub(super) at: usize,
    /// The end of the tokens in view.
    pub(super) end: usize,
    pub(super) problems: Vec<Diagnostic>,
    /// Every variant pattern, as written.
    pub(super) patterns: Vec<Name>,
    /// The first pattern for each variant, which stands for all of them.
    pub(super) variants: HashMap<String, String>,
}

impl<'a> Parser<'a> {
    /// A parser that has read nothing.
    pub fn new(tokens: &'a Tokens, subject: Subject) -> Self {
        Parser {
            tokens,
            subject,
            mode: Mode::Chars,
            is_typed: false,
            reads_bindings: false,
            at: 0,
            end: 0,
            problems: Vec::new(),
            patterns: Vec::new(),
            variants: HashMap::new(),
        }
    }

    /// The errors and warnings.
    pub fn into_problems(self) -> Vec<Diagnostic> {
        self.problems
    }

    pub(super) fn report(&mut self, place: &Place, message: impl Into<String>) -> Reported {
        self.problems.push(Diagnostic::error(place, message));
        Reported
    }

    /// Reports a problem with the tokens from `first` up to the cursor.
    pub(super) fn report_from(&mut self, first: usize, message: impl Into<String>) -> Reported {
        self.report(&self.since(first), message)
    }

    /// Reports that the next token is not what `wanted` describes.
    pub(super) fn expected(&mut self, wanted: &str) -> Reported {
        let message = format!("expected {wanted}, found {}", self.found());
        self.report(&self.here(), message)
    }

    pub(super) fn found(&self) -> String {
        match &self.tokens[self.at].kind {
            TokenKind::End => "the end".to_owned(),
            TokenKind::Punct(punct) if !punct.is_ascii_graphic() => format!("{punct:?}"),
            kind => format!("`{kind}`"),
        }
    }

    pub(super) fn here(&self) -> Place {
        self.tokens[self.at].place.clone()
    }

    pub(super) fn since(&self, first: usize) -> Place {
        self.tokens.place(first..self.at)
    }

    pub(super) fn is_done(&self) -> bool {
        self.at >= self.end
    }

    pub(super) fn peek(&self, ahead: usize) -> &'a TokenKind {
        if self.at + ahead < self.end {
            &self.tokens[self.at + ahead].kind
        } else {
            &TokenKind::End
        }
    }

    /// Moves past one token, or past a whole bracket.
    pub(super) fn skip(&mut self) {
        self.at = self.tokens[self.at].after;
    }

    pub(super) fn sees_at(&self, ahead: usize, puncts: &str) -> bool {
        let is_at =
            |(punct, at)| matches!(self.peek(at), TokenKind::Punct(found) if *found == punct);
        puncts.chars().zip(ahead..).all(is_at)
    }

    pub(super) fn sees(&self, puncts: &str) -> bool {
        self.sees_at(0, puncts)
    }

    pub(super) fn eat(&mut self, puncts: &str) -> bool {
        let sees = self.sees(puncts);
        if sees {
            self.at += puncts.chars().count();
        }
        sees
    }

    pub(super) fn word(&self) -> Option<&'a str> {
        self.word_at(0)
    }

    pub(super) fn word_at(&self, ahead: usize) -> Option<&'a str> {
        if let TokenKind::Word(word) = self.peek(ahead) { Some(word) } else { None }
    }

    pub(super) fn eat_word(&mut self, words: &[&str]) -> bool {
        let sees = self.word().is_some_and(|word| words.contains(&word));
        self.at += usize::from(sees);
        sees
    }

    /// Moves past a bracket of this kind, and gives the tokens inside it.
    pub(super) fn eat_bracket(&mut self, bracket: Bracket) -> Option<Range<usize>> {
        matches!(self.peek(0), TokenKind::Open(found) if *found == bracket).then(|| {
            let inside = self.tokens.inside(self.at);
            self.skip();
            inside
        })
    }

    /// Puts the cursor at the start of some tokens, and hides all that comes after them.
    pub(super) fn view(&mut self, range: Range<usize>) {
        self.at = range.start;
        self.end = range.end;
    }

    /// Runs `read` with only `range` in view, and leaves the cursor where it was.
    pub(super) fn within<T>(
        &mut self,
        range: Range<usize>,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.at..self.end;
        self.view(range);
        let result = read(self);
        self.view(outer);
        result
    }

    /// Reads one member of a list, all of it.
    pub(super) fn field<T>(
        &mut self,
        range: &Range<usize>,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.within(range.clone(), |parser| {
            let value = read(parser)?;
            if parser.is_done() { Ok(value) } else { Err(parser.expected("`,` or `)`")) }
        })
    }

    /// Splits tokens at their commas. A last comma is optional.
    pub(super) fn fields(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut fields = Vec::new();
        let mut first = range.start;
        let mut at = range.start;
        while at < range.end {
            if matches!(self.tokens[at].kind, TokenKind::Punct(',')) {
                fields.push(first..at);
                first = at + 1;
            }
            at = self.tokens[at].after;
        }
        if first < range.end {
            fields.push(first..range.end);
        }
        fields
    }

    pub(super) fn literal(&mut self, wanted: &str) -> Parsed<Literal> {
        let TokenKind::Literal(source) = self.peek(0) else { return Err(self.expected(wanted)) };
        self.at += 1;
        literal::read(source).map_err(|message| self.report_from(self.at - 1, message))
    }

    pub(super) fn string(&mut self, wanted: &str) -> Parsed<String> {
        if let Literal::Text(text) = self.literal(wanted)? {
            return Ok(text);
        }
        self.at -= 1;
        Err(self.expected(wanted))
    }

    /// How many tokens the name at the cursor takes, if there is one.
    pub(super) fn name_length(&self) -> Option<usize> {
        match self.peek(0) {
            TokenKind::Word(_) => Some(1),
            TokenKind::Punct('<') if self.sees_at(2, ">") => Some(3),
            _ => None,
        }
    }

    /// An identifier or `<"any text">`.
    pub(super) fn name(&mut self, wanted: &str) -> Parsed<Name> {
        let first = self.at;
        let text = if let Some(word) = self.word() {
            self.at += 1;
            let is_reserved = self.subject == Subject::Grammar && matches!(word, "any" | "as");
            if is_reserved || EMPTY.contains(&word) {
                let quoted = print_name(word);
                let message =
                    format!("`{word}` is a keyword of the notation; as a name it is `{quoted}`");
                return Err(self.report_from(first, message));
            }
            word.strip_prefix("r#").unwrap_or(word).to_owned()
        } else if self.eat("<") {
            self.quoted_name(first)?
        } else {
            return Err(self.expected(wanted));
        };
        Ok(Name { text, place: self.since(first) })
    }

    fn quoted_name(&mut self, first: usize) -> Parsed<String> {
        if let (Some(word), true) = (self.word(), self.sees_at(1, ">")) {
            self.at += 2;
            self.report_from(first, format!("a name needs no angle brackets; write `{word}`"));
            return Ok(word.to_owned());
        }
        let text = self.string("a string, as in `<\"date-time\">`")?;
        if self.eat(">") { Ok(text) } else { Err(self.expected("`>`")) }
    }

    /// A name in an attribute, where a plain string serves too.
    pub(super) fn name_or_string(&mut self, wanted: &str) -> Parsed<Name> {
        let place = self.here();
        match self.peek(0) {
            TokenKind::Literal(_) => Ok(Name { text: self.string(wanted)?, place }),
            _ => self.name(wanted),
        }
    }

    /// The arrow, right or wrong, that stands `ahead` of the cursor.
    pub(super) fn arrow_at(&self, ahead: usize) -> Option<&'static str> {
        let is_path = || self.sees_at(ahead, "::") && !self.sees_at(ahead, "::=");
        if !matches!(self.peek(ahead), TokenKind::Punct('-' | ':' | '=' | '<' | '→')) || is_path()
        {
            return None;
        }
        ARROWS.into_iter().find(|arrow| self.sees_at(ahead, arrow))
    }

    /// Moves past an arrow, and reports one that is not `->`.
    pub(super) fn eat_arrow(&mut self) -> bool {
        let first = self.at;
        let Some(arrow) = self.arrow_at(0) else { return false };
        self.eat(arrow);
        if arrow != "->" {
            self.report_from(first, format!("expected `->`, found `{arrow}`; the arrow is `->`"));
        }
        true
    }

    /// Reports a missing `;` at the token before the cursor.
    pub(super) fn missing_semicolon(&mut self, what: &str) {
        self.report_from(self.at - 1, format!("expected `;` after this, to end the {what}"));
    }
}
