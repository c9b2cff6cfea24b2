//! Thins out the states of a sparse table.
//!
//! States are alike if they have the same labels, and the same target on most of them. The plainest
//! of each such group stays whole. The others keep only the edges in which they differ from it, and
//! get a [`Step::Otherwise`] that leads to it.

use std::collections::HashMap;

use kasami_syntax::support::IdVec;

use crate::automata::program::{Program, Step};
use crate::finite::{Edge, Label, StateId};
use crate::sets::Interner;

/// A state with fewer edges has too little to gain.
const FEW: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Group {
    labels: u32,
    usual_target: StateId,
}

#[derive(Clone, Copy)]
struct Plainest {
    state: StateId,
    usual_edges: usize,
}

/// Gives fallbacks to the states from `first` on.
pub(super) fn choose(program: &mut Program, first: StateId) {
    let mut labels = Interner::<u32, Label>::default();
    let mut groups: IdVec<StateId, Option<Group>> = program.nodes.states.each(None);
    let mut plainest: HashMap<Group, Plainest> = HashMap::new();
    for state in program.nodes.states.ids().filter(|&state| state >= first) {
        let edges = program.edges(state);
        if edges.len() < FEW || program.is_operation(state) {
            continue;
        }
        let usual_target = majority(edges);
        let usual_edges = edges.iter().filter(|edge| edge.target == usual_target).count();
        let labels = labels.intern(&Vec::from_iter(edges.iter().map(|edge| edge.label))).id;
        let group = Group { labels, usual_target };
        let best = plainest.entry(group).or_insert(Plainest { state, usual_edges });
        if usual_edges > best.usual_edges {
            *best = Plainest { state, usual_edges };
        }
        groups[state] = Some(group);
    }
    for (state, group) in groups.entries() {
        if let Some(fallback) = group.map(|group| plainest[&group].state)
            && fallback != state
        {
            program.edges_mut(state).push(Step::Otherwise.to(fallback));
        }
    }
}

/// The target of more than half of the edges, if there is one (Boyer and Moore, 1981).
fn majority(edges: &[Edge]) -> StateId {
    let mut candidate = edges[0].target;
    let mut lead = 0;
    for edge in edges {
        if lead == 0 {
            candidate = edge.target;
        }
        lead += if edge.target == candidate { 1 } else { -1 };
    }
    candidate
}

/// Drops the edges that a state's fallback has too. The labels that are `bound` together go only if
/// they all can.
pub(super) fn thin(program: &mut Program, is_bound: &dyn Fn(Label) -> bool) {
    for state in program.nodes.states.ids() {
        let Some(fallback) = program.fallback(state) else { continue };
        let is_shared = |edge: &Edge| program.nodes.next(fallback, edge.label) == Some(edge.target);
        let edges = program.edges(state);
        let keeps_bound = edges.iter().any(|edge| is_bound(edge.label) && !is_shared(edge));
        let is_kept = |edge: &&Edge| keeps_bound && is_bound(edge.label) || !is_shared(edge);
        *program.edges_mut(state) = edges.iter().filter(is_kept).copied().collect();
    }
}
