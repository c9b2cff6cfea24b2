//! The flat tokens that both the text lexer and the macros produce.

use std::fmt;
use std::ops::{Deref, Range};

use crate::diagnostic::Place;

/// A kind of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `( … )`
    Round,
    /// `[ … ]`
    Square,
    /// `{ … }`
    Curly,
}

/// The forms of a [`Token`], which are Rust's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier or a keyword, with its `r#` if it has one.
    Word(String),
    /// A literal as written, with its quotes and any suffix.
    Literal(String),
    /// One character of punctuation.
    Punct(char),
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// What follows the last token.
    End,
}

/// One token.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub place: Place,
    /// The index of the next token, or for an opening bracket the index after its partner.
    pub after: usize,
}

/// Tokens whose brackets match. The parser needs the last to be [`TokenKind::End`].
#[derive(Debug, Default)]
pub struct Tokens {
    list: Vec<Token>,
    open: Vec<usize>,
}

impl Tokens {
    /// Adds a token. A closing bracket closes the innermost open one.
    pub fn push(&mut self, kind: TokenKind, place: Place) {
        let after = self.list.len() + 1;
        match kind {
            TokenKind::Open(_) => self.open.push(after - 1),
            TokenKind::Close(_) => {
                if let Some(open) = self.open.pop() {
                    self.list[open].after = after;
                }
            }
            _ => {}
        }
        self.list.push(Token { kind, place, after });
    }

    /// The innermost bracket that is still open.
    pub(super) fn unclosed(&self) -> Option<&Token> {
        self.open.last().map(|&index| &self.list[index])
    }

    /// The tokens between the bracket at `open` and its partner.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.list[open].after - 1
    }

    /// The place of some tokens, or of the token after an empty range.
    pub fn place(&self, range: Range<usize>) -> Place {
        match self.list[range.start].place {
            Place::Tokens { .. } => {
                Place::Tokens { first: range.start, last: range.end.max(range.start + 1) - 1 }
            }
            ref place => place.clone(),
        }
    }

    /// Some tokens as Rust source, spaced as a path or a type is.
    pub fn text(&self, range: Range<usize>) -> String {
        let mut text = String::new();
        let mut after_word = false;
        for token in &self.list[range] {
            let is_word = matches!(token.kind, TokenKind::Word(_) | TokenKind::Literal(_));
            if is_word && after_word || text.ends_with(',') {
                text.push(' ');
            }
            text += &token.kind.to_string();
            after_word = is_word;
        }
        text
    }
}

impl Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.list
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TokenKind::Word(text) | TokenKind::Literal(text) => f.write_str(text),
            TokenKind::Punct(punct) => write!(f, "{punct}"),
            TokenKind::Open(bracket) => f.write_str(["(", "[", "{"][*bracket as usize]),
            TokenKind::Close(bracket) => f.write_str([")", "]", "}"][*bracket as usize]),
            TokenKind::End => Ok(()),
        }
    }
}
