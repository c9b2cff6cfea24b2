//! The productions of a lowered grammar, as the LR and the Earley parser reduce them.

use super::origins::Mark;
use super::{ById, Link, Rows};
use crate::ids::Packed;

id! {
    /// A rule. The user's come first, in the order written, and then those that lowering adds.
    pub struct RuleId;
}

id! {
    /// A production of the lowered grammar, without the useless ones.
    pub struct ProductionId;
}

id! {
    /// The literals of one production.
    pub struct LiteralsId;
}

/// Where a production stands among those of its head, if several fit. The least wins, and then the
/// one whose last symbol begins later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(pub u32);

impl Rank {
    /// `R -> R X`, of a repetition. There the longer first iteration wins, then the second, and so
    /// on, and an empty one never does.
    pub const ITERATION: Rank = Rank(u32::MAX);
}

impl Packed for Rank {
    #[inline(always)]
    fn pack(self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Rank(word)
    }
}

table_record! {
    /// A production, whose literals are split into single units.
    pub struct Production {
        /// Its head.
        head: RuleId,
        /// The symbols in its body.
        len: u32,
        /// What it leaves.
        mark: Mark,
        /// Its literals, if it has any.
        literals: Link<LiteralsId>,
    }
}

table_record! {
    /// Several symbols of a body that were one literal, and so are one leaf.
    pub struct Literal {
        /// The place of the first.
        start: u32,
        /// The place after the last.
        end: u32,
    }
}

table! {
    /// The productions of a grammar.
    pub struct Productions, ProductionsDraft {
        /// Each production.
        all: ById<ProductionId, Production>,
        /// Each list ascends.
        literals: Rows<LiteralsId, Literal>,
    }
}
