//! How each state of an LR automaton can be left soonest, for `#[recover]`.
//!
//! The item `T -> "(" E • ")"` gives an exit that reads `)`, pops the two symbols before it, and
//! goes on after a `T`. The cheapest chain of exits makes a word of whatever has been read.

use super::lr::LrState;
use super::productions::RuleId;
use super::{Class, Link, Rows};

id! {
    /// Some tokens that finish a production.
    pub struct RestId;
}

table_record! {
    /// An item of a state's kernel.
    pub struct Exit {
        /// The shortest word of what comes after the dot.
        rest: RestId,
        /// The symbols before the dot.
        popped: u32,
        /// The production's head. With none, the input is then a word.
        head: Link<RuleId>,
    }
}

table! {
    /// The exits of an automaton.
    pub struct Exits, ExitsDraft {
        /// Those of each state.
        of_state: Rows<LrState, Exit>,
        /// The tokens of each rest.
        rests: Rows<RestId, Class>,
    }
}
