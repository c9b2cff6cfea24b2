//! The table of the Earley parser: each production with a dot in each place.
//!
//! `S -> "a" S` has the three slots `• "a" S`, `"a" • S` and `"a" S •`, numbered in a row.

use super::productions::{ProductionId, Rank, RuleId};
use super::{ById, ClassSets, Flags, Rows, SetId, Value, parts::Bytes};
use crate::ids::Packed;

id! {
    /// A production with a dot.
    pub struct SlotId;
}

impl SlotId {
    /// The slot whose dot is one symbol further on.
    #[inline(always)]
    pub(crate) fn advanced(self) -> SlotId {
        SlotId(self.0 + 1)
    }
}

/// What follows a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// A rule.
    Rule(RuleId),
    /// A terminal, whose classes are the slot's look-ahead.
    Terminal,
    /// Nothing: the production is complete.
    End,
}

const TERMINAL: u32 = u32::MAX - 1;
const END: u32 = u32::MAX;

impl Packed for Next {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Next::Rule(rule) => rule.pack(),
            Next::Terminal => TERMINAL,
            Next::End => END,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            END => Next::End,
            TERMINAL => Next::Terminal,
            rule => Next::Rule(Packed::unpack(rule)),
        }
    }
}

table_record! {
    /// A production with a dot.
    pub struct Slot {
        /// What follows the dot.
        next: Next,
        /// The classes that can come after the dot.
        look_ahead: SetId,
        /// The number of symbols before the dot.
        dot: u32,
        /// The production.
        production: ProductionId,
    }
}

table! {
    /// A grammar, for the Earley parser.
    pub struct Earley, EarleyDraft {
        /// The start rule.
        start: Value<RuleId>,
        /// The slots.
        slots: ById<SlotId, Slot>,
        /// The first slot of each production of each rule.
        first_slots: Rows<RuleId, SlotId>,
        /// The sets of look-ahead.
        sets: ClassSets,
        /// The rules that can derive themselves.
        cyclic: Flags<RuleId>,
        /// A table of [`Productions`](super::productions::Productions).
        productions: Bytes,
        /// The rank of each production.
        ranks: ById<ProductionId, Rank>,
        /// The productions that are alternatives of the user's rules.
        written: Flags<ProductionId>,
    }
}
