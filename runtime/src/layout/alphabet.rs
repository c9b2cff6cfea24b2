//! Classes, which are the groups of units that a language does not tell apart, and the terminals
//! in which errors are worded.
//!
//! For `S -> "if" | 'a'..='z'+;` there are four classes: 0 for whatever matches no terminal, 1 for
//! the letters but `f` and `i`, 2 for `f` and 3 for `i`. The end of input is class 4.

use core::ops::RangeInclusive;

use super::{ById, Rows, Slice, Texts, Value};
use crate::ids::Packed;

id! {
    /// A class of units, or the end of input.
    pub struct Class;
}

impl Class {
    /// Whatever matches no terminal, bytes that are not UTF-8 included.
    pub const NONE: Class = Class(0);
    /// What a lexer gives for the text that `#[skip]` names. No engine sees it.
    pub const SKIPPED: Class = Class(0x3FFF_FFFF);
}

id! {
    /// A terminal, in the order in which messages list them.
    pub struct TerminalId;
}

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
    /// A token that a lexer cuts from bytes.
    LexedBytes,
}

impl Unit {
    /// Whether units are tokens, which have names, and not characters or bytes.
    #[inline(always)]
    pub(crate) fn is_token(self) -> bool {
        matches!(self, Unit::Lexed | Unit::Token | Unit::LexedBytes)
    }

    /// Whether the input is any bytes, and not UTF-8.
    #[inline(always)]
    pub(crate) fn is_of_bytes(self) -> bool {
        matches!(self, Unit::Byte | Unit::LexedBytes)
    }
}

impl Packed for Unit {
    fn pack(self) -> u32 {
        self as u32
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            0 => Unit::Char,
            1 => Unit::Byte,
            2 => Unit::Lexed,
            3 => Unit::Token,
            _ => Unit::LexedBytes,
        }
    }
}

table! {
    /// The classes and terminals of a language.
    pub struct Alphabet, AlphabetDraft {
        /// What a unit is.
        unit: Value<Unit>,
        /// The class of the end of input, which is above all others.
        end: Value<Class>,
        /// The classes of the first 256 characters. Empty for tokens.
        low_classes: Slice<Class>,
        /// The first character of each run of one class, ascending from 0. Empty for tokens.
        run_starts: Slice<u32>,
        /// The class of each run. The last run has no end, and no terminal matches it.
        run_classes: Slice<Class>,
        /// A member of each class. It is past `char::MAX` where no input has the class.
        samples: ById<Class, u32>,
        /// The classes of each terminal: any one of them for a set, all in a row for a literal.
        terminal_classes: Rows<TerminalId, Class>,
        /// Each terminal as the grammar spells it, or nothing where that is its token's name.
        terminal_names: Texts<TerminalId>,
        /// The terminals that are sets of several units, largest first.
        wide_sets: Slice<TerminalId>,
        /// The terminals that are literals of several units, ascending.
        literals: Slice<TerminalId>,
        /// The terminals that are one unit.
        singles: Slice<TerminalId>,
        /// Over tokens, the name of each class.
        token_names: Texts<Class>,
    }
}

impl<'t> Alphabet<'t> {
    #[inline]
    pub(crate) const fn class_of(&self, character: char) -> Class {
        self.run_classes.class_at(self.run_starts.rank(character as u32) - 1)
    }

    pub(crate) fn terminal_name(&self, terminal: TerminalId) -> &'t str {
        match self.terminal_names.at(terminal) {
            "" => self.token_names.at(self.terminal_classes.at(terminal).at(0)),
            name => name,
        }
    }

    /// The characters and the class of each run.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (RangeInclusive<u32>, Class)> + use<'t> {
        let Alphabet { run_starts, run_classes, .. } = *self;
        (1..run_starts.len()).map(move |next| {
            (run_starts.at(next - 1)..=run_starts.at(next) - 1, run_classes.at(next - 1))
        })
    }

    /// The classes that terminals match.
    pub(crate) fn classes(&self) -> impl Iterator<Item = Class> + Clone + use<> {
        (1..self.end.get().index()).map(Class::new)
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        (0..self.terminal_classes.len()).map(TerminalId::new)
    }

    /// A machine's last class, which no input holds, and which a run that is stuck reads.
    #[cfg(feature = "alloc")]
    pub(crate) fn phantom(&self) -> Class {
        Class::new(self.end.get().index() - 1)
    }
}
