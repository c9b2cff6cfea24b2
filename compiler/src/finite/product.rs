//! Two DFAs that run in step.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::StateId;
use kasami_syntax::support::IdVec;

use super::dfa::{Dfa, DfaState};
use super::labels::{Edge, Tag};
use crate::budget::Budget;
use crate::sets::Pairs;

/// Where two automata stand. One that has met a move that it lacks is nowhere.
#[derive(Clone, Copy)]
pub struct Pair {
    /// The state of the first.
    pub left: Option<StateId>,
    /// The state of the second.
    pub right: Option<StateId>,
}

impl Pair {
    /// Both starts.
    pub const START: Pair = Pair { left: Some(StateId::FIRST), right: Some(StateId::FIRST) };
}

/// The pairs of states that two DFAs reach on the same text.
pub struct Product {
    /// The pairs that it began with come first, and then the others, breadth first.
    pub dfa: Dfa,
    /// What each of its states stands for.
    pub pairs: IdVec<StateId, Pair>,
}

impl Product {
    /// Runs two DFAs over the same labels from some pairs of states.
    ///
    /// `accepts` is told whether each of the two does, and must be false where neither does. It
    /// also decides whether one goes on alone after the other is stuck.
    pub fn new(
        left: &Dfa,
        right: &Dfa,
        starts: &[Pair],
        accepts: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Product, Error> {
        let mut keys = Pairs::<StateId, u32, u32>::default();
        let mut state_of = |pair: Pair, pairs: &mut IdVec<StateId, Pair>| {
            let number = |side: Option<StateId>| side.map_or(u32::MAX, u32::from);
            let found = keys.intern(number(pair.left), number(pair.right));
            if found.is_new { pairs.push(pair) } else { found.id }
        };
        let mut dfa = Dfa::default();
        let mut pairs = IdVec::new();
        for &start in starts {
            state_of(start, &mut pairs);
        }
        let stuck = DfaState::default();
        while let Some(&pair) = pairs.get(dfa.states.next_id()) {
            let ours = pair.left.map_or(&stuck, |state| &left.states[state]);
            let theirs = pair.right.map_or(&stuck, |state| &right.states[state]);
            let mut labels = Vec::from_iter(ours.edges.iter().map(|edge| edge.label));
            if accepts(false, true) {
                labels.extend(theirs.edges.iter().map(|edge| edge.label));
                labels.sort_unstable();
                labels.dedup();
            }
            budget.spend(2 + labels.len())?;
            let mut edges = Vec::new();
            for label in labels {
                let next = Pair {
                    left: pair.left.and_then(|state| left.next(state, label)),
                    right: pair.right.and_then(|state| right.next(state, label)),
                };
                let both_go_on = next.left.is_some() && next.right.is_some();
                if both_go_on || accepts(next.left.is_some(), next.right.is_some()) {
                    edges.push(Edge { label, target: state_of(next, &mut pairs) });
                }
            }
            let tag = accepts(ours.accepts(), theirs.accepts()).then_some(Tag::ACCEPT);
            dfa.states.push(DfaState { edges, tag });
        }
        Ok(Product { dfa, pairs })
    }
}
