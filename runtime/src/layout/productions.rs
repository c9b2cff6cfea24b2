//! What each production leaves in a tree, whichever parser finds it.

use super::{ById, Link, Rows, Texts};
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
    /// A label, in the order of first use.
    pub struct LabelId;
}

/// What a production leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No node: its children join its parent's.
    Hidden,
    /// One leaf for all of its text.
    Leaf,
    /// A node, of its [`Origin`].
    Node,
}

impl Packed for Shape {
    fn pack(self) -> u32 {
        self as u32
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            _ if word == Shape::Node as u32 => Shape::Node,
            _ if word == Shape::Leaf as u32 => Shape::Leaf,
            _ => Shape::Hidden,
        }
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
        shape: Shape,
        /// Whether it has any [`Literal`].
        has_literals: bool,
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
    /// The productions of a grammar.
    pub struct Productions, ProductionsDraft {
        /// Each production.
        all: ById<ProductionId, Production>,
        /// The literals of each, ascending.
        literals: Rows<ProductionId, Literal>,
        /// The origin of each. It means nothing unless the shape is [`Shape::Node`].
        origins: ById<ProductionId, Origin>,
        /// The names of the user's rules.
        rule_names: Texts<RuleId>,
        /// The names of the labels.
        label_names: Texts<LabelId>,
    }
}
