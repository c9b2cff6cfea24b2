//! A position in text that knows its line and column.

use std::sync::Arc;

use crate::diagnostic::{Error, Place, Position};

/// How much of a line is looked at to judge what it is.
const GLANCE: usize = 500;

#[derive(Clone)]
pub(super) struct Cursor<'t> {
    rest: &'t str,
    file: Option<&'t Arc<str>>,
    position: Position,
}

/// White space of any kind, and the invisible characters that come along with pasted text.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200B}' || c == '\u{FEFF}'
}

/// White space within a line.
pub(super) fn is_blank(c: char) -> bool {
    c != '\n' && is_space(c)
}

/// The quote that ends what `open` begins. Word processors curl them.
pub(super) fn closing_quote(open: char) -> Option<char> {
    match open {
        '"' | '\'' => Some(open),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str, file: Option<&'t Arc<str>>) -> Self {
        Cursor { rest: text, file, position: Position::START }
    }

    pub(super) fn rest(&self) -> &'t str {
        self.rest
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn place(&self) -> Place {
        self.position.in_file(self.file.cloned())
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.place(), message)
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found = match self.peek() {
            None => "the end of the text".to_owned(),
            Some('\n') => "the end of the line".to_owned(),
            Some(c) if is_space(c) => "a space".to_owned(),
            Some(c) if c.is_control() => format!("U+{:04X}", c as u32),
            Some(c) => format!("`{c}`"),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// Passes `length` bytes, and gives them.
    pub(super) fn advance(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.position.pass(taken.as_bytes());
        self.rest = rest;
        taken
    }

    pub(super) fn bump(&mut self) -> &'t str {
        self.advance(self.peek().map_or(0, char::len_utf8))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest.starts_with(text);
        if is_there {
            self.advance(text.len());
        }
        is_there
    }

    /// Passes the first of `texts` that stands here.
    pub(super) fn eat_any<'a>(&mut self, texts: &[&'a str]) -> Option<&'a str> {
        texts.iter().copied().find(|text| self.eat(text))
    }

    pub(super) fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'t str {
        self.advance(self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len()))
    }

    /// The rest of the line, without its end.
    pub(super) fn take_line(&mut self) -> &'t str {
        self.advance(self.rest.find('\n').unwrap_or(self.rest.len()))
    }

    /// The rest of the line, or the start of that if it is long.
    pub(super) fn start_of_line(&self) -> &'t str {
        let end = self.rest.char_indices().find(|&(at, c)| c == '\n' || at >= GLANCE);
        end.map_or(self.rest, |(at, _)| &self.rest[..at])
    }

    pub(super) fn is_on_long_line(&self) -> bool {
        self.start_of_line().len() >= GLANCE
    }

    /// If `open` stands here, the text up to `close`, if that is on this line and near enough.
    pub(super) fn between(&self, open: u8, close: u8, most_bytes: usize) -> Option<&'t str> {
        let inside = self.rest.strip_prefix(char::from(open))?;
        // Giving up after a few more openings keeps a reader that asks at each of them linear.
        let mut openings = 0;
        let is_last = |byte| {
            openings += usize::from(byte == open);
            byte == close || byte == b'\n' || openings > 8
        };
        let length = inside.bytes().take(most_bytes).position(is_last)?;
        (inside.as_bytes()[length] == close).then(|| &inside[..length])
    }

    /// The text between the character here and the next `close` on this line.
    pub(super) fn enclosed(&mut self, close: char) -> Result<&'t str, Error> {
        let start = self.clone();
        let open = self.bump();
        let inside = self.take_while(|c| c != close && c != '\n');
        if self.peek() != Some(close) {
            return Err(start.error(format!("this `{open}` has no closing `{close}` on its line")));
        }
        self.bump();
        Ok(inside)
    }

    /// Reads `<Noun phrase>`, and leaves alone a `<` that begins no name.
    pub(super) fn bracketed_name(&mut self) -> Option<&'t str> {
        let mut ahead = self.clone();
        ahead.eat_any(&["<", "⟨", "〈", "\u{2329}", "‹"])?;
        ahead.peek().filter(|&c| c.is_alphabetic() || c == '_')?;
        let name = ahead.take_while(|c| c.is_alphanumeric() || is_blank(c) || "-_'′./".contains(c));
        ahead.eat_any(&[">", "⟩", "〉", "\u{232A}", "›"]).filter(|_| !name.ends_with(is_blank))?;
        *self = ahead;
        Some(name)
    }

    /// Passes everything from `open` to `close`, if `open` stands here.
    pub(super) fn eat_block(&mut self, open: &str, close: &str) -> Result<bool, Error> {
        let Some(inside) = self.rest.strip_prefix(open) else { return Ok(false) };
        let Some(length) = inside.find(close) else {
            return Err(self.error(format!("this `{open}` has no closing `{close}`")));
        };
        self.advance(open.len() + length + close.len());
        Ok(true)
    }

    /// The number here, if there is one. It stops growing at the greatest `u32`.
    pub(super) fn number(&mut self, radix: u32) -> Option<u32> {
        let digits = self.take_while(|c| c.is_digit(radix));
        (!digits.is_empty()).then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }
}

/// A name from angle brackets, with one plain space for each run of white space.
pub(super) fn tidy_name(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
