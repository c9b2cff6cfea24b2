//! An automaton with silent moves, and the subset construction.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::StateId;
use kasami_syntax::support::{Id, IdVec};

use super::dfa::{Dfa, DfaState};
use super::labels::{Edge, Label, Tag};
use crate::budget::Budget;
use crate::sets::{Buckets, Interned, Interner};

/// A nondeterministic automaton.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// The first is the start.
    pub states: IdVec<StateId, NfaState>,
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug, Default)]
pub struct NfaState {
    /// The moves that read.
    pub edges: Vec<Edge>,
    /// Where the moves that read nothing lead.
    pub silent: Vec<StateId>,
    /// Present if it accepts. A subset gets the greatest tag of its members.
    pub tag: Option<Tag>,
}

/// What the subset construction gives.
pub struct Subsets {
    /// Numbered breadth first, and without the empty set.
    pub dfa: Dfa,
    /// The states that each of its states stands for, ascending.
    pub members: Interner<StateId, StateId>,
}

kasami_syntax::id! {
    /// The targets of one subset's moves on one label, before their closure.
    struct KernelId;
}

impl Nfa {
    pub(crate) fn add_state(&mut self) -> StateId {
        self.states.push(NfaState::default())
    }

    pub(crate) fn add_accepting_state(&mut self, tag: Tag) -> StateId {
        self.states.push(NfaState { tag: Some(tag), ..NfaState::default() })
    }

    /// Adds a silent move.
    pub fn link(&mut self, from: StateId, to: StateId) {
        self.states[from].silent.push(to);
    }

    /// Adds a copy of `dfa` whose accepting states move silently to `exit`. Gives its start, after
    /// which the others follow in their order.
    pub(crate) fn add_copy(&mut self, dfa: &Dfa, exit: StateId) -> StateId {
        let start = self.states.next_id();
        for state in &dfa.states {
            let mut edges = state.edges.clone();
            for edge in &mut edges {
                edge.target = Nfa::copy_of(edge.target, start);
            }
            let silent = if state.accepts() { vec![exit] } else { Vec::new() };
            self.states.push(NfaState { edges, silent, tag: None });
        }
        start
    }

    /// The copy of a state, where `start` is what [`add_copy`](Self::add_copy) gave.
    #[inline(always)]
    pub(crate) fn copy_of(state: StateId, start: StateId) -> StateId {
        StateId::new(start.index() + state.index())
    }

    /// What `states` reach silently, ascending. `seen` is all `false` before and after.
    pub fn closure(&self, states: &[StateId], seen: &mut IdVec<StateId, bool>) -> Vec<StateId> {
        let mut closure = Vec::new();
        let mut pending = states.to_vec();
        while let Some(state) = pending.pop() {
            if seen.mark(state) {
                closure.push(state);
                pending.extend_from_slice(&self.states[state].silent);
            }
        }
        for &state in &closure {
            seen[state] = false;
        }
        closure.sort_unstable();
        closure
    }

    /// The subset construction.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Subsets, Error> {
        let mut dfa = Dfa::default();
        let mut members = Interner::default();
        let mut kernels = Interner::<KernelId, StateId>::default();
        let mut subset_of_kernel: IdVec<KernelId, StateId> = IdVec::new();
        let mut seen = self.states.each(false);
        let mut moves = Buckets::<Label, StateId>::new();
        members.intern(&self.closure(&[StateId::FIRST], &mut seen));
        while dfa.states.len() < members.count() {
            let mut subset = DfaState::default();
            for &member in members.get(dfa.states.next_id()) {
                let state = &self.states[member];
                if state.tag.is_some() {
                    subset.tag = subset.tag.max(state.tag);
                }
                budget.spend(1 + state.edges.len())?;
                for edge in &state.edges {
                    moves.add(edge.label, edge.target);
                }
            }
            for label in moves.keys() {
                let Interned { id: kernel, is_new } = kernels.intern(moves.get(label));
                if is_new {
                    let closure = self.closure(moves.get(label), &mut seen);
                    budget.spend(4 + closure.len())?;
                    subset_of_kernel.push(members.intern(&closure).id);
                }
                subset.edges.push(Edge { label, target: subset_of_kernel[kernel] });
            }
            moves.clear();
            dfa.states.push(subset);
        }
        Ok(Subsets { dfa, members })
    }

    /// The minimal DFA of its language.
    pub(crate) fn minimal_dfa(&self, budget: &mut Budget) -> Result<Dfa, Error> {
        self.determinize(budget)?.dfa.minimize(budget)
    }
}
