//! Which productions a grammar's values need to hear of.
//!
//! Generated code passes the items of an alternative from right to left. So each rule, group and
//! repetition among them has to leave a record, and so do the items inside those that it enters.

use std::collections::{HashMap, HashSet};

use kasami_syntax::model::{AlternativeId, ExprKind, RuleId};

/// What generated code does.
#[derive(Default)]
pub struct Demand {
    /// The alternatives whose items it passes, each with its number.
    pub actions: HashMap<AlternativeId, usize>,
    /// The groups and repetitions that it enters.
    pub entered: HashSet<ExprKind>,
}

/// What that asks of one lowering.
#[derive(Default)]
pub(crate) struct Recorded {
    /// The user's rules and the helpers whose productions all leave a record.
    pub(crate) rules: HashSet<RuleId>,
    /// The loops of which only the start is needed.
    pub(crate) starts: HashSet<RuleId>,
    /// Whether a `regex` leaves one.
    pub(crate) has_leaves: bool,
}
