//! Where an LR parser can do two things.

use crate::automata::lr::Actions;
use crate::bnf::ProductionId;
use crate::sets::{Class, IdSet};

/// A reduction, and another action that some look-ahead also allows.
pub(super) struct Fork {
    pub(super) production: ProductionId,
    /// Another production to reduce by. `None` is to shift, or to accept at the end of input.
    pub(super) rival: Option<ProductionId>,
    pub(super) look_ahead: IdSet<Class>,
}

/// The classes that a state shifts, with `end` if it accepts.
pub(super) fn shiftable(state: &Actions, end: Class) -> IdSet<Class> {
    state.shifts.iter().map(|shift| shift.on).chain(state.accepts.then_some(end)).collect()
}

/// The conflicts of a state, in which `end` is the class of the end of input.
pub(super) fn forks(state: &Actions, end: Class) -> impl Iterator<Item = Fork> {
    let reductions = if state.has_conflict { &state.reductions[..] } else { &[] };
    reductions.iter().enumerate().flat_map(move |(at, ours)| {
        let later = reductions[at + 1..]
            .iter()
            .map(|other| (Some(other.production), other.look_ahead.clone()));
        let rivals = std::iter::once((None, shiftable(state, end))).chain(later);
        rivals.filter(|(_, theirs)| theirs.overlaps(&ours.look_ahead)).map(|(rival, theirs)| Fork {
            production: ours.production,
            rival,
            look_ahead: ours.look_ahead.intersection(&theirs),
        })
    })
}
