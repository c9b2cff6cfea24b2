//! A machine's own moves.

use kasami_runtime::layout::machine::{MachineDraft, Move, MoveId, StackSymbol};
use kasami_syntax::model::{self, Acceptance, Machine, UnitSet};
use kasami_syntax::support::Id;

use super::set_pool::SetPool;
use crate::sets::Classes;

/// The machine's moves read one unit at most, and are in the order of their states.
pub(crate) fn table(machine: &Machine, classes: &Classes) -> Vec<u8> {
    let string = |symbols: &Vec<model::StackSymbol>| -> Vec<StackSymbol> {
        symbols.iter().map(|symbol| symbol.cast()).collect()
    };
    let mut sets = SetPool::new(classes.end());
    let mut set_id = |set: &UnitSet| sets.add(&classes.of_set(set).into_iter().collect());
    let moves = machine.moves.iter().map(|step| Move {
        target: step.to.cast(),
        reads: step.read.first().map(&mut set_id).into(),
    });
    let moves = moves.collect();
    let first_move =
        |state| MoveId::new(machine.moves.partition_point(|step| step.from.index() < state));
    let draft = MachineDraft {
        start: machine.start.cast(),
        stacks: machine.stacks.iter().map(string).collect(),
        accepts_by_empty_stack: machine.acceptance == Acceptance::EmptyStack,
        finals: machine.final_flags().into_vec(),
        first_moves: (0..=machine.states.len()).map(first_move).collect(),
        moves,
        pops: machine.moves.iter().flat_map(|step| &step.pop).map(string).collect(),
        pushes: machine.moves.iter().flat_map(|step| &step.push).map(string).collect(),
        sets: sets.draft,
    };
    draft.into_bytes()
}
