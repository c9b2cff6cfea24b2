//! The words in which errors speak of a language. A program that only calls `accepts` has none.
//!
//! A *cue* is a class that no input has. A rule with `#[expected]` gets one more alternative, which
//! is its cue, so any engine tells whether that rule can begin at some place.

use super::alphabet::Alphabet;
use super::parts::Bytes;
use super::{ById, Class, Link, Rows, Slice, Texts};

id! {
    /// A terminal, in the order in which lists have them.
    pub struct TerminalId;
}

id! {
    /// A cue. Their classes are the last before the end, in this order.
    pub struct CueId;
}

id! {
    /// Something that opens and must close.
    pub struct EnclosureId;
}

packed_enum! {
    /// How early a message lists a terminal.
    pub enum Standing {
        /// It closes an enclosure.
        Closes,
        /// A comma or a semicolon.
        Separates,
        /// It comes after an operand, as `then` does, or is a quote.
        Resumes,
        /// It begins no rule.
        Continues,
        /// It can begin a rule, and can also come next after one.
        Follows,
        /// Any other, but for the last.
        Begins,
        /// It is most characters.
        Remains,
    }
}

packed_enum! {
    /// Whether "an operator" covers a terminal.
    pub enum Operator {
        /// It does not.
        No,
        /// It goes on with an operand, but other things can begin with it, as with `-` or `(`.
        Also,
        /// It stands between two operands, and begins none.
        Infix,
    }
}

table_record! {
    /// The part that a terminal plays in its grammar.
    pub struct Role {
        /// How early it is listed.
        standing: Standing,
        /// Whether it can be summed up.
        operator: Operator,
        /// Whether it is a literal of several letters.
        is_keyword: bool,
        /// Whether it is only white space.
        is_blank: bool,
        /// Whether it is a set whose pieces a message lists instead.
        has_pieces: bool,
    }
}

packed_enum! {
    /// What kind of thing an enclosure is.
    pub enum Enclosing {
        /// A pair of terminals, such as `(` and `)`, with other pairs between.
        Brackets,
        /// A pair of terminals, with text between.
        Quotes,
        /// A single token, such as a string or a comment.
        Token,
    }
}

table_record! {
    /// Something that opens and must close.
    pub struct Enclosure {
        /// What it is.
        kind: Enclosing,
        /// For a pair of tokens, the class of the first.
        opener: Class,
        /// For a pair of tokens, the class of the second.
        closer: Class,
    }
}

/// How a terminal is named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As the grammar has it.
    Exact,
    /// For someone who has not seen the grammar.
    Plain,
}

table! {
    /// The terminals, labels and enclosures of a language.
    pub struct Vocabulary, VocabularyDraft {
        /// Its [`Alphabet`].
        alphabet: Bytes,
        /// The classes of each terminal: any one of them for a set, all in a row for a literal.
        terminal_classes: Rows<TerminalId, Class>,
        /// Each terminal as the grammar spells it, or nothing where that is its token's name.
        terminal_names: Texts<TerminalId>,
        /// The same in plain words, or nothing where those are no different.
        plain_terminals: Texts<TerminalId>,
        /// The part that each terminal plays.
        roles: ById<TerminalId, Role>,
        /// The sets that each terminal is a piece of.
        wholes: Rows<TerminalId, TerminalId>,
        /// The terminals that are sets of several units, largest first.
        wide_sets: Slice<TerminalId>,
        /// The terminals that are literals of several units, ascending.
        literals: Slice<TerminalId>,
        /// The terminals that are one unit.
        singles: Slice<TerminalId>,
        /// Over tokens, the name of each class.
        token_names: Texts<Class>,
        /// The same in plain words, or nothing where those are no different.
        plain_tokens: Texts<Class>,
        /// Under `#[recover]`, a shortest text of each class.
        examples: Texts<Class>,
        /// Under `#[recover]`, the classes that a repair can insert, the likeliest first.
        insertions: Slice<Class>,
        /// For the class of a keyword, the class of the names that it is taken from.
        taken_from: ById<Class, Link<Class>>,
        /// Without a lexer, the words on the right of a `-`.
        reserved_words: Texts<u32>,
        /// What `#[expected]` says for each cue.
        labels: Texts<CueId>,
        /// The terminals that each cue's rule can begin with.
        first_terminals: Rows<CueId, TerminalId>,
        /// The cues that it can begin with, but for those that can begin with it in turn.
        first_cues: Rows<CueId, CueId>,
        /// The enclosures, those with the longest opener first.
        enclosures: ById<EnclosureId, Enclosure>,
        /// The text that opens each.
        openers: Texts<EnclosureId>,
        /// The text that closes each.
        closers: Texts<EnclosureId>,
        /// What a message calls each.
        nouns: Texts<EnclosureId>,
    }
}

impl<'t> Vocabulary<'t> {
    #[inline]
    pub(crate) fn alphabet(&self) -> Alphabet<'t> {
        Alphabet::new(self.alphabet.bytes)
    }

    pub(crate) fn terminals(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        (0..self.terminal_classes.len()).map(TerminalId::new)
    }

    pub(crate) fn terminal(&self, terminal: TerminalId, spelling: Spelling) -> &'t str {
        match (self.terminal_names.at(terminal), self.plain_terminals.at(terminal)) {
            ("", _) => self.token(self.terminal_classes.at(terminal).at(0), spelling),
            (name, plain) if spelling == Spelling::Exact || plain.is_empty() => name,
            (_, plain) => plain,
        }
    }

    pub(crate) fn token(&self, class: Class, spelling: Spelling) -> &'t str {
        match self.plain_tokens.at(class) {
            plain if spelling == Spelling::Plain && !plain.is_empty() => plain,
            _ => self.token_names.at(class),
        }
    }

    /// The role of the terminal that is just one class.
    pub(crate) fn role_of(&self, class: Class) -> Option<Role> {
        let is_class =
            |&terminal: &TerminalId| self.terminal_classes.at(terminal).iter().eq([class]);
        self.terminals().find(is_class).map(|terminal| self.roles.at(terminal))
    }

    /// The text of a keyword.
    pub(crate) fn keyword(&self, terminal: TerminalId) -> &'t str {
        self.terminal(terminal, Spelling::Plain).trim_matches('"')
    }

    pub(crate) fn cues(&self) -> impl Iterator<Item = CueId> + Clone + use<> {
        (0..self.labels.len()).map(CueId::new)
    }

    pub(crate) fn class_of_cue(&self, cue: CueId) -> Class {
        Class::new(self.alphabet().end.get().index() - self.labels.len() + cue.index())
    }

    /// Whether a class below the end is a cue's.
    pub(crate) fn is_cue(&self, class: Class) -> bool {
        class >= self.class_of_cue(CueId::new(0))
    }

    pub(crate) fn enclosures(
        &self,
    ) -> impl Iterator<Item = (EnclosureId, Enclosure)> + Clone + use<'t> {
        let enclosures = self.enclosures;
        (0..enclosures.len()).map(EnclosureId::new).map(move |id| (id, enclosures.at(id)))
    }
}
