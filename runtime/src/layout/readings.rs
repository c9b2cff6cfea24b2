//! The table of the parser that follows the live readings: each production as a row of slots.
//!
//! A body that holds no node is a DFA in place of that, with a slot for each state. A rule that
//! derives the empty word is passed over, and its tree for that word is known beforehand.

use super::origins::Mark;
use super::productions::{Rank, RuleId};
use super::{ById, Class, ClassSets, Grid, Link, Rows, SetId, Value};
use crate::ids::Packed;

id! {
    /// A place in a body.
    pub struct SlotId;
}

impl SlotId {
    /// The slot after a terminal or a call.
    #[inline(always)]
    pub fn advanced(self) -> SlotId {
        SlotId(self.0 + 1)
    }
}

id! {
    /// A state of any of the DFAs.
    pub struct ScanState;
}

/// What a reading does at a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Reads a unit of the slot's look-ahead.
    Read,
    /// Calls a rule.
    Call(RuleId),
    /// Moves as a DFA does.
    Scan(ScanState),
    /// Ends a production.
    End,
}

// The two low bits tell the kind.
const READ: u32 = 0;
const CALL: u32 = 1;
const SCAN: u32 = 2;
const END: u32 = 3;

impl Packed for Step {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Step::Read => READ,
            Step::Call(rule) => rule.pack() << 2 | CALL,
            Step::Scan(state) => state.pack() << 2 | SCAN,
            Step::End => END,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word & 3 {
            READ => Step::Read,
            CALL => Step::Call(Packed::unpack(word >> 2)),
            SCAN => Step::Scan(Packed::unpack(word >> 2)),
            _ => Step::End,
        }
    }
}

/// Some facts of a slot, as bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits(u32);

impl Traits {
    /// Readings of one call can reach it in several ways at once.
    pub const MERGES: Traits = Traits(1);
    /// What has been read up to it can hold a node.
    pub const HOLDS_NODES: Traits = Traits(2);
    /// Its call is the last symbol of a right recursion.
    pub const IS_TAIL: Traits = Traits(4);

    /// These, and `other` too if that is wanted.
    pub fn with(self, other: Traits, is_wanted: bool) -> Traits {
        Traits(self.0 | if is_wanted { other.0 } else { 0 })
    }

    #[inline(always)]
    pub(crate) fn has(self, other: Traits) -> bool {
        self.0 & other.0 != 0
    }
}

impl Packed for Traits {
    #[inline(always)]
    fn pack(self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Traits(word)
    }
}

table_record! {
    /// A place in a body.
    pub struct Slot {
        /// What a reading does there.
        step: Step,
        /// The classes that can come next.
        look_ahead: SetId,
        /// What else there is to know.
        traits: Traits,
        /// The rank of its production.
        rank: Rank,
        /// What the production leaves, if this is its end.
        mark: Mark,
    }
}

table_record! {
    /// A rule.
    pub struct Rule {
        /// The classes that its words begin with.
        first: SetId,
        /// Whether it derives the empty word.
        is_nullable: bool,
        /// What it then leaves itself.
        empty_mark: Mark,
    }
}

table! {
    /// A grammar, for the parser that follows readings.
    pub struct Readings, ReadingsDraft {
        /// A rule that only calls the start, and that none calls.
        top: Value<RuleId>,
        /// The rules.
        rules: ById<RuleId, Rule>,
        /// The first slots of each rule.
        openings: Rows<RuleId, SlotId>,
        /// The rules in each rule's tree for the empty word, as far as they hold nodes.
        empty_children: Rows<RuleId, RuleId>,
        /// The slots.
        slots: ById<SlotId, Slot>,
        /// The moves of the DFAs.
        scans: Grid<ScanState, Class, Link<SlotId>>,
        /// For each of their states that accepts, the end of its production.
        scan_ends: ById<ScanState, Link<SlotId>>,
        /// The sets of classes.
        sets: ClassSets,
    }
}
