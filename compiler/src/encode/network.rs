//! The table of the `General` engine.

use kasami_runtime::layout::network::{LookAhead, Move, NetworkDraft, State};
use kasami_runtime::layout::{GridDraft, is_dense};

use super::set_pool::SetPool;
use crate::automata::flat::{FlatNetwork, START};

/// The work for each unit that any grammar is allowed.
const LEAST_ALLOWANCE: usize = 32;

pub(crate) fn table(network: &FlatNetwork) -> Vec<u8> {
    let FlatNetwork { states, rules, end } = network;
    let width = end.index() + 1;
    let is_dense = is_dense(states.len(), width);
    // A sparse grid lists only what is read, so any other class has to be taken for a branch.
    let absent = Move { target: State::DEAD, may_branch: !is_dense };
    let mut moves = GridDraft::new(width, absent);
    let mut look_ahead = Vec::new();
    let mut sets = SetPool::new(*end);
    for state in states {
        let mut branches = state.returns_on.clone().unwrap_or_default();
        look_ahead
            .push(LookAhead { goes_on: sets.add(&state.look_ahead), returns: sets.add(&branches) });
        for call in &state.calls {
            branches.add(&states[rules[call.callee].entry].look_ahead);
        }
        let mut row = Vec::new();
        if is_dense {
            let only_branches = Move { target: State::DEAD, may_branch: true };
            row.extend(branches.members().into_iter().map(|class| (class, only_branches)));
        }
        for read in &state.reads {
            row.push((
                read.class,
                Move { target: read.target, may_branch: branches.contains(read.class) },
            ));
        }
        moves.rows.push(row);
    }
    // CYK's work for each unit grows with the grammar, and so does what `General` may do.
    let allowance = LEAST_ALLOWANCE + states.iter().map(|state| state.calls.len()).sum::<usize>();
    let draft = NetworkDraft {
        start: START,
        allowance: allowance as u32,
        moves,
        look_ahead,
        calls: states.iter().map(|state| state.calls.clone()).collect(),
        rules: rules.to_vec(),
        sets: sets.draft,
    };
    draft.into_bytes()
}
