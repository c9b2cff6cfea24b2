//! Where an LR parser can do two things.

use crate::digraph::Bits;
use crate::lr::LrState;

/// A reduction, and another action that some look-ahead also allows.
pub(super) struct Fork {
    pub(super) production: usize,
    /// Another production to reduce by. `None` is to shift, or to accept at the end of input.
    pub(super) rival: Option<usize>,
    pub(super) lookahead: Bits,
}

/// The classes that a state shifts, with `end` if it accepts.
pub(super) fn shiftable(state: &LrState, end: u32) -> Bits {
    let mut classes = Bits::new(end as usize + 1);
    state.shifts.iter().for_each(|shift| classes.insert(shift.0));
    if state.accepts {
        classes.insert(end);
    }
    classes
}

pub(super) fn common(a: &Bits, b: &Bits) -> Bits {
    Bits(a.0.iter().zip(&b.0).map(|(a, b)| a & b).collect())
}

/// The conflicts of a state, in which `end` is the class of the end of input.
pub(super) fn forks(state: &LrState, end: u32) -> impl Iterator<Item = Fork> {
    let reductions = if state.has_conflict { &state.reductions[..] } else { &[] };
    reductions.iter().enumerate().flat_map(move |(index, (production, ours))| {
        let others = reductions[index + 1..].iter().map(|it| (Some(it.0), it.1.clone()));
        let rivals = std::iter::once((None, shiftable(state, end))).chain(others);
        rivals.filter(|it| it.1.overlaps(ours)).map(|(rival, theirs)| Fork {
            production: *production,
            rival,
            lookahead: common(ours, &theirs),
        })
    })
}
