//! Classes: the groups of characters, bytes or tokens that a language does not tell apart.

use crate::words::Words;

/// The class of whatever matches no terminal, bytes that are not UTF-8 included.
pub const NO_CLASS: u32 = 0;

/// What one unit of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A character of UTF-8 text.
    Char,
    /// A byte.
    Byte,
    /// A token that a lexer cuts from text.
    Lexed,
    /// A value of the user's token type.
    Token,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet<'t>(pub(crate) Words<'t>);

impl<'t> Alphabet<'t> {
    #[inline]
    pub(crate) const fn unit(self) -> Unit {
        match self.0.row(0).at(0) {
            0 => Unit::Char,
            1 => Unit::Byte,
            2 => Unit::Lexed,
            _ => Unit::Token,
        }
    }

    /// The class of the end of input, which is also the number of other classes.
    #[inline]
    pub(crate) const fn end(self) -> u32 {
        self.0.row(0).at(1)
    }

    /// The classes of the first 256 characters.
    #[inline]
    pub(crate) fn low_classes(self) -> Words<'t> {
        self.0.row(1)
    }

    pub(crate) fn class_of(self, character: u32) -> u32 {
        self.0.row(3).at(self.0.row(2).rank(character) - 1)
    }

    /// The first and last character, and the class, of each run of one class. Empty for tokens.
    pub(crate) fn runs(self) -> impl Iterator<Item = (u32, u32, u32)> + Clone + 't {
        let starts = self.0.row(2);
        (1..starts.len())
            .map(move |i| (starts.at(i - 1), starts.at(i) - 1, self.0.row(3).at(i - 1)))
    }

    /// One member of a class. It is past `char::MAX` where no input has the class.
    pub(crate) fn sample(self, class: u32) -> u32 {
        self.0.row(4).at(class as usize)
    }

    /// The user's terminals, in the order in which messages list them.
    pub(crate) fn terminal_count(self) -> usize {
        self.0.row(5).row_count()
    }

    /// The classes of a terminal: any one of them for a set, and all in a row for a literal.
    pub(crate) fn terminal_classes(self, terminal: usize) -> Words<'t> {
        self.0.row(5).row(terminal)
    }

    pub(crate) fn terminal_name(self, terminal: usize) -> &'t str {
        self.0.row(6).row(terminal).text()
    }

    /// The terminals that are sets of several units, largest first.
    pub(crate) fn wide_sets(self) -> Words<'t> {
        self.0.row(7)
    }

    /// The terminals that are literals of several units, ascending.
    pub(crate) fn literals(self) -> Words<'t> {
        self.0.row(8)
    }

    /// The terminals that are one unit.
    pub(crate) fn singles(self) -> Words<'t> {
        self.0.row(9)
    }

    /// The name of a kind of token.
    pub(crate) fn token_name(self, class: u32) -> &'t str {
        self.0.row(10).row(class as usize).text()
    }
}

/// The length of the UTF-8 sequence that a byte begins, and 1 if it begins none.
#[inline]
pub(crate) const fn utf8_len(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    }
}

#[inline]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `bytes` begins with, if that is UTF-8.
pub(crate) fn first_char(bytes: &[u8]) -> Option<char> {
    core::str::from_utf8(bytes.get(..utf8_len(*bytes.first()?))?).ok()?.chars().next()
}
