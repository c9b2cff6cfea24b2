//! The tables of the LR(1) parser.

use super::productions::{ProductionId, Productions, RuleId};
use super::{Class, Grid, Value, parts::Bytes};
use crate::ids::Packed;

id! {
    /// A state of the LR automaton.
    pub struct LrState;
}

impl LrState {
    /// The first state.
    pub const START: LrState = LrState(0);
}

/// What the parser does in a state, before a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// No word goes on like this.
    Fail,
    /// Reads the unit, and enters a state.
    Shift(LrState),
    /// Ends a production.
    Reduce(ProductionId),
    /// The input is a word.
    Accept,
    /// A shift and the reductions after it that change nothing, as one more letter of a name does.
    Stay,
}

// The two low bits tell the kind, and the rest is the state, the production or a further kind.
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const FAIL: u32 = 0;
const ACCEPT: u32 = 1 << 2;
const STAY: u32 = 2 << 2;

impl Packed for Action {
    #[inline(always)]
    fn pack(self) -> u32 {
        match self {
            Action::Shift(state) => state.pack() << 2 | SHIFT,
            Action::Reduce(production) => production.pack() << 2 | REDUCE,
            Action::Fail => FAIL,
            Action::Accept => ACCEPT,
            Action::Stay => STAY,
        }
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        match word {
            _ if word & REDUCE != 0 => Action::Reduce(Packed::unpack(word >> 2)),
            _ if word & SHIFT != 0 => Action::Shift(Packed::unpack(word >> 2)),
            STAY => Action::Stay,
            ACCEPT => Action::Accept,
            _ => Action::Fail,
        }
    }
}

table! {
    /// An LR automaton without conflicts.
    pub struct Lr, LrDraft {
        /// The action of each state, before each class and the end of input.
        actions: Grid<LrState, Class, Action>,
        /// The state after each state and rule.
        gotos: Grid<LrState, RuleId, LrState>,
        /// A table of [`Productions`].
        productions: Bytes,
        /// Whether conflicts were settled, so that a run may fail on a word, or never end.
        is_settled: Value<bool>,
        /// Under `#[recover]`, a table of [`Exits`](super::exits::Exits).
        exits: Bytes,
    }
}

impl Lr<'_> {
    /// Settled conflicts can make a cycle of reductions. No run that ends has this many in a row,
    /// on a stack of some depth.
    pub(crate) fn patience(&self, depth: usize) -> usize {
        let productions = Productions::new(self.productions.bytes).all.len();
        match self.is_settled.get() {
            true => (depth + productions).saturating_mul(4 * productions),
            false => usize::MAX,
        }
    }
}
