//! Makes `!R` a part of the lexer's DFA.
//!
//! A match with a look-ahead is a candidate, until the DFA of `R` accepts and so fails it, or dies
//! and so settles it. A state here is one of the plain DFA, and the list of candidates, best first.
//! The runtime keeps their lengths, and each move tells it how the list changes.

use std::collections::HashMap;

use kasami_runtime::layout::lexer::{Candidate, MAX_CANDIDATES, RevisionId};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use crate::budget::Budget;
use crate::finite::{Dfa, DfaState, Edge, StateId};
use crate::sets::{Class, Classes};

/// A token that ends in a state of the plain DFA.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub(super) class: Class,
    /// Which look-ahead it has.
    pub(super) look_ahead: Option<usize>,
}

/// How far a candidate's look-ahead has come. It is `None` once settled.
type Wait = Option<(usize, StateId)>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    plain: Option<StateId>,
    waits: Vec<Wait>,
    /// What the move into it does to the list.
    change: Option<Class>,
}

pub(super) struct Construction<'a> {
    plain: &'a Dfa,
    endings: &'a IdVec<StateId, Vec<Ending>>,
    look_aheads: &'a [Dfa],
    pub(super) revisions: Vec<Vec<Candidate>>,
}

impl<'a> Construction<'a> {
    pub(super) fn new(
        plain: &'a Dfa,
        endings: &'a IdVec<StateId, Vec<Ending>>,
        look_aheads: &'a [Dfa],
    ) -> Self {
        Construction { plain, endings, look_aheads, revisions: Vec::new() }
    }

    pub(super) fn run(&mut self, classes: &Classes, budget: &mut Budget) -> Result<Dfa, Error> {
        let start = State { plain: Some(StateId::FIRST), waits: Vec::new(), change: None };
        let mut ids = HashMap::from([(start.clone(), StateId::FIRST)]);
        let mut states: IdVec<StateId, State> = vec![start].into();
        let mut dfa = Dfa::default();
        while let Some(state) = states.get(dfa.states.next_id()).cloned() {
            if state.waits.len() > MAX_CANDIDATES {
                return Err(Error::new(format!(
                    "more than {} matches can wait on their `!…` at once; look less far ahead",
                    MAX_CANDIDATES - 1
                )));
            }
            let read = match (state.waits.first(), state.plain) {
                (Some(Some(_)), _) => Vec::from_iter(classes.matched()),
                (_, Some(plain)) => {
                    self.plain.states[plain].edges.iter().map(|edge| edge.label.class()).collect()
                }
                (_, None) => Vec::new(),
            };
            budget.spend(4 * read.len())?;
            let mut edges = Vec::new();
            for class in read {
                if let Some(next) = self.after(&state, class) {
                    edges.push(Edge::on(
                        class,
                        *ids.entry(next).or_insert_with_key(|next| states.push(next.clone())),
                    ));
                }
            }
            dfa.states.push(DfaState { edges, tag: state.change.map(Id::cast) });
        }
        Ok(dfa)
    }

    /// The next state, unless the token is decided with no change to the best candidate.
    fn after(&mut self, state: &State, class: Class) -> Option<State> {
        let plain = state.plain.and_then(|plain| self.plain.next(plain, class.into()));
        let fresh = plain.iter().flat_map(|&plain| &self.endings[plain]).map(|ending| {
            (
                Candidate { class: ending.class, earlier: 0 },
                ending.look_ahead.map(|index| (index, StateId::FIRST)),
            )
        });
        let surviving = (0..).zip(&state.waits).filter_map(|(earlier, wait)| {
            let wait = wait.and_then(|(index, at)| {
                Some((index, self.look_aheads[index].next(at, class.into())?))
            });
            let has_failed =
                wait.is_some_and(|(index, at)| self.look_aheads[index].states[at].accepts());
            (!has_failed).then_some((Candidate { class: Class::NONE, earlier }, wait))
        });
        let mut candidates = Vec::new();
        let mut waits = Vec::new();
        for (candidate, wait) in fresh.chain(surviving) {
            // One that waits for the same as a better one can never win.
            if !waits.contains(&wait) && !waits.contains(&None) {
                candidates.push(candidate);
                waits.push(wait);
            }
        }
        let is_in_place = |(index, candidate): (u32, &Candidate)| {
            candidate.class == Class::NONE && candidate.earlier == index
        };
        let is_same = (0..).zip(&candidates).all(is_in_place)
            && candidates.is_empty() == state.waits.is_empty();
        let change = match (&candidates[..], &waits[..]) {
            _ if is_same => None,
            ([only], [None]) if only.class != Class::NONE => Some(only.class),
            _ => Some(self.revision(candidates)),
        };
        let is_decided = plain.is_none() && waits.first().is_none_or(Option::is_none);
        (!is_decided || change.is_some()).then_some(State { plain, waits, change })
    }

    fn revision(&mut self, candidates: Vec<Candidate>) -> Class {
        let index =
            self.revisions.iter().position(|known| *known == candidates).unwrap_or_else(|| {
                self.revisions.push(candidates);
                self.revisions.len() - 1
            });
        RevisionId::new(index).class()
    }
}
