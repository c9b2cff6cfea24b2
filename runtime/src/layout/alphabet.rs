//! Classes, which are the groups of units that a language does not tell apart.
//!
//! For `S -> "if" | 'a'..='z'+;` there are four classes: 0 for whatever matches no terminal, 1 for
//! the letters but `f` and `i`, 2 for `f` and 3 for `i`. The end of input is class 4.
//!
//! Just before the end come the classes that no input has: a machine's phantom, or the cues of a
//! [`Vocabulary`](super::vocabulary::Vocabulary).

use core::ops::RangeInclusive;

use super::{ById, Slice, Value};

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

packed_enum! {
    /// What one unit of input is.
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

table! {
    /// The classes of a language. It holds no names.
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
    }
}

impl<'t> Alphabet<'t> {
    #[inline]
    pub(crate) const fn class_of(&self, character: char) -> Class {
        self.run_classes.class_at(self.run_starts.rank(character as u32) - 1)
    }

    /// The class of a byte or of an ASCII character, as a literal of one unit.
    pub(crate) fn literal_of(&self, byte: u8) -> Slice<'t, Class> {
        self.low_classes.slice(usize::from(byte)..usize::from(byte) + 1)
    }

    /// Whether some input has a class, which is not the end.
    pub(crate) fn is_input(&self, class: Class) -> bool {
        self.samples.at(class) <= char::MAX as u32
    }

    /// The characters and the class of each run.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (RangeInclusive<u32>, Class)> + use<'t> {
        let Alphabet { run_starts, run_classes, .. } = *self;
        (1..run_starts.len()).map(move |next| {
            (run_starts.at(next - 1)..=run_starts.at(next) - 1, run_classes.at(next - 1))
        })
    }

    /// The classes that terminals match.
    pub(crate) fn classes(&self) -> impl Iterator<Item = Class> + Clone + use<'t> {
        let alphabet = *self;
        (1..self.end.get().index()).map(Class::new).filter(move |&class| alphabet.is_input(class))
    }

    /// A machine's last class, which no input holds, and which a run that is stuck reads.
    #[cfg(feature = "alloc")]
    pub(crate) fn phantom(&self) -> Class {
        Class::new(self.end.get().index() - 1)
    }
}
