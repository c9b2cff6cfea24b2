//! A machine's moves as they are written, except that each reads one unit at most.
//!
//! A move that reads a string has become a chain of moves, through states that have no name.

use super::{ById, Class, ClassSets, Flags, Link, Rows, SetId, Slice, Value};
#[cfg(feature = "alloc")]
use super::{Texts, origins::OriginId, parts::Bytes};

id! {
    /// A state of a machine.
    pub struct StateId;
}

id! {
    /// A move. The moves that leave one state are in a row.
    pub struct MoveId;
}

id! {
    /// A symbol on a stack.
    pub struct StackSymbol;
}

/// The most stacks that a machine has.
pub const MAX_STACKS: usize = 2;

table_record! {
    /// One move, without what it does to the stacks.
    pub struct Move {
        /// The state that it enters.
        target: StateId,
        /// The classes that it reads one of, or none for an empty move.
        reads: Link<SetId>,
    }
}

table! {
    /// A machine with no, one or two stacks. Strings of symbols have their top first.
    pub struct Machine, MachineDraft {
        /// The first state.
        start: Value<StateId>,
        /// The first content of each stack.
        stacks: Rows<u32, StackSymbol>,
        /// Whether it accepts when every stack is empty, and not by its state.
        accepts_by_empty_stack: Value<bool>,
        /// The final states.
        finals: Flags<StateId>,
        /// The first move of each state, and then the number of moves.
        first_moves: Slice<MoveId>,
        /// The moves.
        moves: ById<MoveId, Move>,
        /// What is popped, by move and then by stack.
        pops: Rows<u32, StackSymbol>,
        /// What is pushed, by move and then by stack.
        pushes: Rows<u32, StackSymbol>,
        /// What the moves read.
        sets: ClassSets,
    }
}

impl<'t> Machine<'t> {
    pub(crate) fn stack_count(&self) -> usize {
        self.stacks.len()
    }

    pub(crate) fn moves_from(&self, state: StateId) -> impl Iterator<Item = MoveId> + use<> {
        let first = self.first_moves.at(state.index());
        let end = self.first_moves.at(state.index() + 1);
        (first.0..end.0).map(MoveId)
    }

    pub(crate) fn reads(&self, step: MoveId) -> bool {
        !self.moves.at(step).reads.is_none()
    }

    /// Whether a move reads a class. None reads the end of input.
    pub(crate) fn takes(&self, step: MoveId, class: Class) -> bool {
        self.moves.at(step).reads.get().is_some_and(|set| self.sets.contains(set, class))
    }

    pub(crate) fn pop(&self, step: MoveId, stack: usize) -> Slice<'t, StackSymbol> {
        self.pops.at((step.index() * self.stack_count() + stack) as u32)
    }

    pub(crate) fn push(&self, step: MoveId, stack: usize) -> Slice<'t, StackSymbol> {
        self.pushes.at((step.index() * self.stack_count() + stack) as u32)
    }
}

#[cfg(feature = "alloc")]
table! {
    /// What `trace` needs. Only a machine with one stack may have the last two parts, which are
    /// the grammar of its runs.
    pub struct Runs, RunsDraft {
        /// A [`Machine`].
        machine: Bytes,
        /// The names of the user's states, which come first.
        state_names: Texts<StateId>,
        /// The names of the stack symbols.
        symbol_names: Texts<StackSymbol>,
        /// Its [`Earley`](super::earley::Earley) table.
        earley: Bytes,
        /// The move that the node of each production stands for, if any.
        applied: ById<OriginId, Link<MoveId>>,
    }
}
