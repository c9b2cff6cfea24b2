//! A grammar in Chomsky normal form, ordered for CYK.
//!
//! In `A -> B C`, `B` is numbered before `A`, so that its row of a chart is complete when `A` needs
//! it. Nonterminals that begin with one another cannot all be so: they form a [`Group`], and are
//! numbered in a row.

use super::{ById, Class, Rows, Value};
#[cfg(feature = "alloc")]
use super::{Link, Texts, productions::RuleId};
use crate::ids::Packed;

id! {
    /// A rule of the normal form.
    pub struct Nonterminal;
}

/// The `C` of `A -> B C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Right {
    /// The nonterminal.
    pub nonterminal: Nonterminal,
    /// Whether it derives single units only.
    pub is_single: bool,
}

impl Packed for Right {
    #[inline(always)]
    fn pack(self) -> u32 {
        u32::from(self.is_single) << 31 | self.nonterminal.0
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Right { nonterminal: Nonterminal(word << 1 >> 1), is_single: word >> 31 == 1 }
    }
}

table_record! {
    /// A rule `A -> B C`, among those of its `B`.
    pub struct Pair {
        /// The `A`.
        head: Nonterminal,
        /// The `C`.
        right: Right,
    }
}

table_record! {
    /// The nonterminals that a nonterminal is left-recursive with, itself included.
    pub struct Group {
        /// The first of them.
        start: Nonterminal,
        /// The one after the last.
        end: Nonterminal,
        /// How many of the nonterminal's pairs have their head in the group.
        inner_pairs: u32,
    }
}

table! {
    /// The rules of a normal form.
    pub struct NormalForm, NormalFormDraft {
        /// The start.
        start: Value<Nonterminal>,
        /// Whether the start also derives the empty word.
        has_empty_word: Value<bool>,
        /// The nonterminals that derive each class.
        by_class: Rows<Class, Nonterminal>,
        /// The pairs that each nonterminal begins: first those with their head in its group.
        by_left: Rows<Nonterminal, Pair>,
        /// The group of each nonterminal.
        groups: ById<Nonterminal, Group>,
    }
}

impl NormalForm<'_> {
    /// The number of nonterminals.
    #[inline(always)]
    pub(crate) fn count(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.count()).map(Nonterminal::new)
    }
}

impl Group {
    #[inline(always)]
    pub(crate) fn members(self) -> impl ExactSizeIterator<Item = Nonterminal> {
        (self.start.0..self.end.0).map(Nonterminal)
    }
}

#[cfg(feature = "alloc")]
table_record! {
    /// What stands in a normal form for one of the user's rules.
    pub struct WrittenRule {
        /// The nonterminal that derives its non-empty words, if the start needs it.
        nonterminal: Link<Nonterminal>,
        /// Whether it derives the empty word.
        is_nullable: bool,
    }
}

#[cfg(feature = "alloc")]
table! {
    /// What a chart needs for look-ups and printing.
    pub struct ChartNames, ChartNamesDraft {
        /// The name of each nonterminal. It is empty for one that serves only look-ups.
        names: Texts<Nonterminal>,
        /// The length of each one's longest word, or `u32::MAX`.
        longest: ById<Nonterminal, u32>,
        /// The name of each of the user's rules.
        rule_names: Texts<RuleId>,
        /// What stands for each of them.
        rules: ById<RuleId, WrittenRule>,
    }
}
