//! The table of the `General` engine: a DFA for each rule, with calls of rules as edges.
//!
//! A rule stands for its non-empty words, so a call always reads something before it returns.

use super::{ById, Class, ClassSets, Grid, Rows, SetId, Value};
use crate::ids::Packed;

id! {
    /// A state of any rule's DFA.
    pub struct State;
}

impl State {
    /// The state that no word leaves.
    pub const DEAD: State = State(0);
    /// The state that only returns. A call that comes back to it is a tail call.
    pub const RETURN: State = State(1);
}

id! {
    /// A rule that is called. A rule comes before those that it can begin with.
    pub struct Callee;
}

/// What a state does with a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The state after reading it, which may be [`State::DEAD`].
    pub target: State,
    /// Whether the class may also lead to a call or a return.
    pub may_branch: bool,
}

impl Packed for Move {
    #[inline(always)]
    fn pack(self) -> u32 {
        self.target.0 << 1 | u32::from(self.may_branch)
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Move { target: State(word >> 1), may_branch: word & 1 == 1 }
    }
}

table_record! {
    /// The classes before which a state can do something.
    pub struct LookAhead {
        /// Those that it might go on with in any way.
        goes_on: SetId,
        /// Those before which it might return.
        returns: SetId,
    }
}

table_record! {
    /// An edge that calls a rule.
    pub struct Call {
        /// The rule.
        callee: Callee,
        /// The state that the rule returns to.
        back: State,
    }
}

table_record! {
    /// A rule that is called.
    pub struct Rule {
        /// Its first state.
        entry: State,
        /// Whether it can call itself before it has read anything.
        is_left_recursive: bool,
    }
}

table! {
    /// A network of rules.
    pub struct Network, NetworkDraft {
        /// The first state.
        start: Value<State>,
        /// The work for each unit past which the input counts as densely ambiguous.
        allowance: Value<u32>,
        /// What each state does with each class.
        moves: Grid<State, Class, Move>,
        /// The look-ahead of each state, among `sets`.
        look_ahead: ById<State, LookAhead>,
        /// The calls that each state makes.
        calls: Rows<State, Call>,
        /// The rules.
        rules: ById<Callee, Rule>,
        /// The sets of look-ahead.
        sets: ClassSets,
    }
}

impl Network<'_> {
    /// Whether a thread in this state might go on with this class.
    #[inline(always)]
    pub(crate) fn may_take(&self, state: State, class: Class) -> bool {
        self.sets.contains(self.look_ahead.at(state).goes_on, class)
    }

    #[inline(always)]
    pub(crate) fn returns_on(&self, state: State, class: Class) -> bool {
        self.sets.contains(self.look_ahead.at(state).returns, class)
    }
}
