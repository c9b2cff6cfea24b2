//! A lexer: one DFA for all its regular tokens, and what the others need.
//!
//! A state's last column has the class that it matched. Where a match waits on `!R`, it has a
//! [`Revision`] instead, which says what becomes of the list of matches that may yet win.
//!
//! A lexer with modes reads a mode's selector first, as if it were a byte of the text.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::automaton::{Automaton, Entry};
use super::parts::Bytes;
use super::{Class, Flags, Rows, Value, Words};

/// The most matches that can wait on their look-ahead at once, and one to fall back on.
pub const MAX_CANDIDATES: usize = 8;

id! {
    /// A mode. The first is the usual one, outside all others.
    pub struct ModeId;
}

id! {
    /// A token that embeds itself.
    pub struct NestedId;
}

id! {
    /// A new list of candidates, best first.
    pub struct RevisionId;
}

impl RevisionId {
    /// What stands for it in the DFA's last column.
    pub const fn class(self) -> Class {
        Class::new(Class::SKIPPED.index() + 1 + self.index())
    }
}

table_record! {
    /// A member of a revised list.
    pub struct Candidate {
        /// The class of a match that ends here, or else [`Class::NONE`].
        class: Class,
        /// In that case, its place in the list before.
        earlier: u32,
    }
}

table_record! {
    /// A token that changes the mode.
    pub struct Switch {
        /// The token.
        class: Class,
        /// The mode that it enters. The first mode stands for leaving the present one.
        target: ModeId,
    }
}

table_record! {
    /// A token that embeds itself, in one mode.
    pub struct Nested {
        /// The token.
        class: Class,
        /// Its automaton.
        id: NestedId,
    }
}

table! {
    /// What cuts text into tokens.
    pub struct Lexer, LexerDraft {
        /// An [`Automaton`] with no stack.
        dfa: Bytes,
        /// Whether it has neither modes nor tokens that embed themselves.
        is_flat: Value<bool>,
        /// The selector of each mode, or nothing if there is one mode.
        selectors: Words,
        /// The switches of each mode.
        switches: Rows<ModeId, Switch>,
        /// The nested tokens of each mode.
        nested: Rows<ModeId, Nested>,
        /// The [`Automaton`] of each, as words.
        automata: Rows<NestedId, u32>,
        /// The bytes that they can begin with.
        nested_firsts: Flags<u32>,
        /// The members of each revision.
        revisions: Rows<RevisionId, Candidate>,
    }
}

#[cfg(feature = "alloc")]
impl LexerDraft {
    /// Adds the table of a nested token.
    pub fn add_automaton(&mut self, table: &[u8]) -> NestedId {
        let automaton = Automaton::new(table);
        for (byte, is_first) in (0..=u8::MAX).zip(&mut self.nested_firsts) {
            *is_first |= !automaton.next(automaton.start(), byte).is_dead();
        }
        self.automata
            .push(Vec::from_iter(table.as_chunks().0.iter().copied().map(u32::from_le_bytes)));
        NestedId::new(self.automata.len() - 1)
    }
}

/// The candidates after a state, as they lie in the table.
#[derive(Clone, Copy)]
pub struct Revision<'t>(Words<'t>);

impl Revision<'_> {
    pub(crate) const fn get(self, index: usize) -> Option<Candidate> {
        let Some([class, earlier]) = pair(self.0, index) else { return None };
        Some(Candidate { class: Class::new(class as usize), earlier })
    }
}

/// The words of a record of two. Constants cannot call the traits that would read it.
#[inline(always)]
const fn pair(words: Words<'_>, index: usize) -> Option<[u32; 2]> {
    if 2 * index < words.len() {
        Some([words.at(2 * index), words.at(2 * index + 1)])
    } else {
        None
    }
}

impl<'t> Lexer<'t> {
    /// The automaton of the regular tokens.
    #[inline(always)]
    pub const fn dfa(&self) -> Automaton<'t> {
        Automaton::new(self.dfa.bytes)
    }

    #[inline(always)]
    pub(crate) const fn is_flat(&self) -> bool {
        self.is_flat.word != 0
    }

    /// The state in which the tokens of a mode begin.
    #[inline(always)]
    pub const fn start(&self, dfa: &Automaton<'_>, mode: ModeId) -> Entry {
        match self.selectors.len() {
            0 => dfa.start(),
            _ => dfa.next(dfa.start(), self.selectors.at(mode.index()) as u8),
        }
    }

    /// Whether a token that embeds itself can begin with a byte.
    #[inline(always)]
    pub fn may_begin_nested(&self, byte: u8) -> bool {
        !self.is_flat() && self.nested_firsts.contains(byte.into())
    }

    /// The token that ends where a dense DFA dies after a state, if it keeps the mode.
    #[inline(always)]
    pub fn plain_match(&self, dfa: &Automaton<'_>, state: Entry, mode: ModeId) -> Option<Class> {
        let mut class = Class::new(dfa.dense_entry(state, dfa.end()).offset());
        if let Some(revision) = self.revision(class) {
            // The DFA has died, so the best candidate has passed its look-ahead.
            class = revision.get(0)?.class;
        }
        (class != Class::NONE && (self.is_flat() || self.switch(mode, class).is_none()))
            .then_some(class)
    }

    /// The revision that a class in the DFA's last column stands for, if it is no token's.
    #[inline(always)]
    pub(crate) const fn revision(&self, class: Class) -> Option<Revision<'t>> {
        match class.index().checked_sub(RevisionId::new(0).class().index()) {
            Some(id) => Some(Revision(self.revisions.words(id))),
            None => None,
        }
    }

    /// The target of a mode's switch for a class.
    #[inline]
    pub(crate) const fn switch(&self, mode: ModeId, wanted: Class) -> Option<ModeId> {
        let switches = self.switches.words(mode.index());
        let mut index = 0;
        while let Some([class, target]) = pair(switches, index) {
            if class as usize == wanted.index() {
                return Some(ModeId::new(target as usize));
            }
            index += 1;
        }
        None
    }

    /// One of a mode's nested tokens.
    #[inline]
    pub(crate) const fn nested(&self, mode: ModeId, index: usize) -> Option<Nested> {
        let Some([class, id]) = pair(self.nested.words(mode.index()), index) else { return None };
        Some(Nested { class: Class::new(class as usize), id: NestedId::new(id as usize) })
    }

    pub(crate) const fn automaton(&self, id: NestedId) -> Automaton<'t> {
        Automaton::new(self.automata.words(id.index()).bytes())
    }
}
