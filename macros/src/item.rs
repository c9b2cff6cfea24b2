//! Finds each `struct` of an invocation.

use std::ops::Range;

use kasami_theory::diagnostic::{Diagnostic, Place};
use kasami_theory::notation::{Bracket, Subject, TokenKind, Tokens, is_keyword};

/// The parts of `#[…] pub struct Name { … }`, by the indices of their tokens.
pub(crate) struct Item {
    pub(crate) attributes: Range<usize>,
    pub(crate) visibility: Range<usize>,
    pub(crate) name: usize,
    /// Empty for `struct Name;`.
    pub(crate) body: Range<usize>,
}

impl Item {
    /// Where to report what concerns the definition as a whole.
    pub(crate) fn place(&self) -> Place {
        Place::Tokens(self.name, self.name)
    }
}

/// Every item that has a name, and what is wrong around them.
pub(crate) fn split(tokens: &Tokens, subject: Subject) -> (Vec<Item>, Vec<Diagnostic>) {
    let mut reader = Reader { tokens, subject, at: 0, problems: Vec::new() };
    let mut items = Vec::new();
    while reader.at == 0 || *reader.peek() != TokenKind::End {
        let first = reader.at;
        match reader.item() {
            Some(item) => items.push(item),
            None if reader.find_next(first) => {}
            None => break,
        }
    }
    (items, reader.problems)
}

struct Reader<'a> {
    tokens: &'a Tokens,
    subject: Subject,
    at: usize,
    problems: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a TokenKind {
        &self.tokens[self.at].kind
    }

    fn word(&self) -> &'a str {
        if let TokenKind::Word(word) = self.peek() { word } else { "" }
    }

    fn skip(&mut self) {
        self.at = self.tokens[self.at].after;
    }

    fn eat(&mut self, kind: &TokenKind) -> bool {
        let sees = self.peek() == kind;
        if sees {
            self.skip();
        }
        sees
    }

    fn report(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.problems.push(Diagnostic::error(&self.tokens.place(range), message));
    }

    fn item(&mut self) -> Option<Item> {
        let first = self.at;
        while self.eat(&TokenKind::Punct('#')) {
            self.eat(&TokenKind::Punct('!'));
            self.eat(&TokenKind::Open(Bracket::Square));
        }
        let attributes = first..self.at;
        if self.word() == "pub" {
            self.skip();
            self.eat(&TokenKind::Open(Bracket::Round));
        }
        let visibility = attributes.end..self.at;
        self.keyword()?;
        let name = self.at;
        if self.word().is_empty() || is_keyword(self.word()) {
            self.report(name..name, "expected the name of the struct");
            return None;
        }
        self.skip();
        Some(Item { attributes, visibility, name, body: self.body() })
    }

    /// Moves past `struct`, or reports its absence and fails unless a name follows.
    fn keyword(&mut self) -> Option<()> {
        if self.word() == "struct" {
            self.skip();
            return Some(());
        }
        let contents = if self.subject == Subject::Grammar { "rules" } else { "moves" };
        let message = format!(
            "expected `struct`; `{}!` takes `struct Name {{ … }}` with the {contents} in the braces",
            self.subject.macro_name()
        );
        self.report(self.at..self.at, message);
        let has_brace = |ahead: usize| {
            let token = self.tokens.get(self.at + ahead);
            token.is_some_and(|it| it.kind == TokenKind::Open(Bracket::Curly))
        };
        let ahead = (1..=2).find(|&it| !self.word().is_empty() && has_brace(it))?;
        self.at += ahead - 1;
        Some(())
    }

    fn body(&mut self) -> Range<usize> {
        let first = self.at;
        let ends = [TokenKind::Open(Bracket::Curly), TokenKind::Punct(';'), TokenKind::End];
        while !ends.contains(self.peek()) {
            self.skip();
        }
        if self.at > first || *self.peek() == TokenKind::End {
            let message =
                "expected `{` or `;` after the name; the struct has no generics or fields";
            self.report(first..self.at, message);
        }
        let open = self.at;
        let body = if self.eat(&ends[0]) { self.tokens.inside(open) } else { open..open };
        self.eat(&ends[1]);
        body
    }

    /// Moves to the next `struct` after `first`, with its attributes and visibility.
    fn find_next(&mut self, first: usize) -> bool {
        let mut start = None;
        while *self.peek() != TokenKind::End {
            if self.word() == "struct" && self.at > first {
                self.at = start.unwrap_or(self.at);
                return true;
            }
            match self.peek() {
                _ if self.at == first => {}
                TokenKind::Punct('#') => start = start.or(Some(self.at)),
                TokenKind::Word(word) if word == "pub" => start = start.or(Some(self.at)),
                TokenKind::Open(Bracket::Square | Bracket::Round) => {}
                _ => start = None,
            }
            self.skip();
        }
        false
    }
}
