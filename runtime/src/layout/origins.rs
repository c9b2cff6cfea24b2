//! What the nodes of a tree stand for, whichever parser finds them.

use super::productions::RuleId;
use super::{ById, Flags, Link, Texts, Value};
use crate::ids::Packed;

id! {
    /// One of the user's alternatives, counted through all the rules. In the tables of `value` it is a
    /// [`Purpose`].
    pub struct OriginId;
}

/// Why `value` hears of a production.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// It has the action with this number.
    Action(usize),
    /// It has this place among those of a group or a repetition.
    Choice(usize),
}

impl OriginId {
    /// The origin that stands for a purpose.
    pub fn of(purpose: Purpose) -> Self {
        match purpose {
            Purpose::Action(number) => OriginId::new(2 * number),
            Purpose::Choice(index) => OriginId::new(2 * index + 1),
        }
    }

    #[inline(always)]
    pub(crate) fn purpose(self) -> Purpose {
        if self.0 & 1 == 0 {
            Purpose::Action(self.index() / 2)
        } else {
            Purpose::Choice(self.index() / 2)
        }
    }
}

id! {
    /// A label, in the order of first use.
    pub struct LabelId;
}

/// What a production leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// No node: its children join its parent's.
    Hidden,
    /// One leaf for all of its text, unless that is empty.
    Leaf,
    /// A node.
    Node(OriginId),
}

const HIDDEN: u32 = u32::MAX - 1;
const LEAF: u32 = u32::MAX;

impl Packed for Mark {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Mark::Hidden => HIDDEN,
            Mark::Leaf => LEAF,
            Mark::Node(origin) => origin.pack(),
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            HIDDEN => Mark::Hidden,
            LEAF => Mark::Leaf,
            origin => Mark::Node(Packed::unpack(origin)),
        }
    }
}

impl Mark {
    /// The alternative, if it is a node.
    #[inline(always)]
    pub(crate) fn origin(self) -> Link<OriginId> {
        if let Mark::Node(origin) = self { Link::to(origin) } else { Link::NONE }
    }
}

table_record! {
    /// The alternative that a node stands for.
    pub struct Origin {
        /// The user's rule, which need not be the production's head.
        rule: RuleId,
        /// The index among that rule's alternatives.
        alternative: u32,
        /// Its label.
        label: Link<LabelId>,
    }
}

table! {
    /// The alternatives of a grammar as written.
    pub struct Origins, OriginsDraft {
        /// Each alternative.
        all: ById<OriginId, Origin>,
        /// The names of the rules.
        rule_names: Texts<RuleId>,
        /// The names of the labels.
        label_names: Texts<LabelId>,
        /// Whether the grammar has `#[keep]`, so that its trees have no leaves.
        is_kept: Value<bool>,
        /// Whether its parsers must build nodes that are then to be dropped.
        has_surplus: Value<bool>,
        /// The rules that `#[keep]` lists.
        listed: Flags<RuleId>,
    }
}
