//! A deterministic automaton, and the shortest way to each of its states.

use kasami_syntax::model::{StateId, UnitSet};
use kasami_syntax::support::digraph::{Edges, reach};
use kasami_syntax::support::{Arrange, IdVec};

use super::labels::{Edge, Label, Tag};
use crate::sets::{Class, Classes};

/// A deterministic automaton, whose moves may be missing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dfa {
    /// The first is the start.
    pub states: IdVec<StateId, DfaState>,
}

/// A state of a [`Dfa`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DfaState {
    /// Ascending by label.
    pub edges: Vec<Edge>,
    /// Present if it accepts. States with different tags are never merged.
    pub tag: Option<Tag>,
}

impl DfaState {
    /// Whether it accepts.
    pub fn accepts(&self) -> bool {
        self.tag.is_some()
    }

    /// Its moves on classes, as one set of units for each target.
    pub(crate) fn units_by_target(&self, classes: &Classes) -> Vec<(UnitSet, StateId)> {
        let mut edges = self.edges.clone();
        edges.arrange_by_key(|edge| edge.target);
        let joined = |group: &[Edge]| {
            let sets = group.iter().map(|edge| &classes.members[edge.label.class()]);
            (UnitSet::union_of(sets), group[0].target)
        };
        edges.chunk_by(|a, b| a.target == b.target).map(joined).collect()
    }
}

impl Dfa {
    pub(crate) fn start(&self) -> &DfaState {
        &self.states[StateId::FIRST]
    }

    /// All of its moves.
    pub(crate) fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.states.iter().flat_map(|state| &state.edges)
    }

    /// States and moves together.
    pub(crate) fn size(&self) -> usize {
        self.states.iter().map(|state| 1 + state.edges.len()).sum()
    }

    /// Where a label leads from a state.
    pub fn next(&self, state: StateId, label: Label) -> Option<StateId> {
        let edges = self.states[state].edges.as_slice();
        edges.binary_search_by_key(&label, |edge| edge.label).ok().map(|at| edges[at].target)
    }

    /// The states that accept.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.states.ids().filter(|&state| self.states[state].accepts())
    }

    /// The states that have a move to each state.
    pub(super) fn sources(&self) -> Edges<StateId> {
        let mut sources = self.states.each(Vec::new());
        for (source, state) in self.states.entries() {
            for edges in state.edges.chunk_by(|a, b| a.target == b.target) {
                sources[edges[0].target].push(source);
            }
        }
        sources
    }

    /// The states from which an accepting one can be reached.
    pub fn live(&self) -> IdVec<StateId, bool> {
        reach(&self.sources(), self.accepting())
    }

    /// The same automaton over `finer` classes, each of which lies within one of its `own`.
    pub fn refined(&self, own: &Classes, finer: &Classes) -> Dfa {
        let parts: IdVec<Class, Vec<Class>> =
            own.members.iter().map(|set| finer.of_set(set)).collect();
        let refine = |state: &DfaState| {
            let mut edges = Vec::new();
            for &Edge { label, target } in &state.edges {
                edges.extend(parts[label.class()].iter().map(|&class| Edge::on(class, target)));
            }
            edges.sort_unstable();
            DfaState { edges, tag: state.tag }
        };
        Dfa { states: self.states.iter().map(refine).collect() }
    }

    /// Searches breadth first, so that each path is the shortest, and then the least by its labels.
    pub fn shortest_paths(&self) -> ShortestPaths {
        let mut order = vec![StateId::FIRST];
        let mut last_moves = self.states.each(None);
        let mut next = 0;
        while let Some(&source) = order.get(next) {
            for &Edge { label, target } in &self.states[source].edges {
                if last_moves[target].is_none() && target != StateId::FIRST {
                    last_moves[target] = Some(LastMove { source, label });
                    order.push(target);
                }
            }
            next += 1;
        }
        ShortestPaths { order, last_moves }
    }
}

#[derive(Clone, Copy)]
struct LastMove {
    source: StateId,
    label: Label,
}

/// A shortest way from the start to each state.
pub struct ShortestPaths {
    /// The states that the start reaches, nearest first.
    pub order: Vec<StateId>,
    last_moves: IdVec<StateId, Option<LastMove>>,
}

impl ShortestPaths {
    /// The classes on the way to a state.
    pub fn classes(&self, state: StateId) -> Vec<Class> {
        let moves =
            std::iter::successors(self.last_moves[state], |last| self.last_moves[last.source]);
        let mut classes = Vec::from_iter(moves.map(|step| step.label.class()));
        classes.reverse();
        classes
    }
}
