//! A network's states in one list, with the look-ahead of each.

pub(crate) use kasami_runtime::layout::network::State;
use kasami_runtime::layout::network::{Call, Callee, Rule};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::digraph::{Components, Edges, reach};
use kasami_syntax::support::{Id, IdVec, ids};

use crate::bnf::{Bnf, Firsts, RuleId, Symbol};
use crate::budget::Budget;
use crate::finite::{Dfa, Letter, Letters, StateId};
use crate::network::Network;
use crate::sets::{Class, IdSet};

/// The state after the end of input. It comes after [`State::DEAD`] and [`State::RETURN`].
pub(super) const ACCEPTED: State = State::new(2);
/// The first state of the whole language.
pub(crate) const START: State = State::new(3);

/// An edge that reads a class, which may be the end of input.
#[derive(Clone, Copy)]
pub(crate) struct Read {
    pub(crate) class: Class,
    pub(crate) target: State,
}

#[derive(Clone, Default)]
pub(crate) struct FlatState {
    pub(crate) reads: Vec<Read>,
    pub(crate) calls: Vec<Call>,
    /// The classes before which it might return, if it returns at all.
    pub(crate) returns_on: Option<IdSet<Class>>,
    /// The classes that it might go on with: exact, unless it returns.
    pub(crate) look_ahead: IdSet<Class>,
}

pub(crate) struct FlatNetwork {
    pub(crate) states: IdVec<State, FlatState>,
    /// A rule's first state does not return.
    pub(crate) rules: IdVec<Callee, Rule>,
    pub(crate) end: Class,
}

impl FlatState {
    pub(super) fn may_return_on(&self, class: Class) -> bool {
        self.returns_on.as_ref().is_some_and(|classes| classes.contains(class))
    }
}

impl FlatNetwork {
    pub(crate) fn new(network: &Network) -> Result<Self, Error> {
        let letters = network.letters;
        let graph = |callees: &dyn Fn(&Dfa) -> Vec<RuleId>| -> Edges<RuleId> {
            network.rules.iter().map(|dfa| dfa.as_ref().map_or(Vec::new(), callees)).collect()
        };
        let calls = graph(&|dfa| letters.rules_in(dfa.edges()).collect());
        let is_called = reach(&calls, letters.rules_in(network.top.edges()));
        let corners =
            Components::new(&graph(&|dfa| letters.rules_in(&dfa.start().edges).collect()));
        let top_down = corners.members.iter().rev().flatten().copied();
        let called: IdVec<Callee, RuleId> = top_down.filter(|&rule| is_called[rule]).collect();
        let mut callees = network.rules.each(Callee::default());
        called.entries().for_each(|(callee, &rule)| callees[rule] = callee);

        let states = IdVec::filled(FlatState::default(), START.index());
        let mut flat = FlatNetwork { states, rules: IdVec::new(), end: letters.end };
        flat.states[State::RETURN].returns_on = Some(IdSet::default());
        flat.add(&network.top, letters, &callees, true);
        for &rule in &called {
            let entry = flat.states.next_id();
            flat.rules.push(Rule { entry, is_left_recursive: corners.on_cycle[rule] });
            network.rules[rule].iter().for_each(|dfa| flat.add(dfa, letters, &callees, false));
        }
        flat.find_look_ahead()?;
        Ok(flat)
    }

    /// Adds the states of one DFA. Where a rule returns, the top reads the end of input.
    fn add(&mut self, dfa: &Dfa, letters: Letters, callees: &IdVec<RuleId, Callee>, is_top: bool) {
        let first = self.states.len();
        let flat_id = |state: StateId| {
            let only_returns = !is_top && dfa.states[state].edges.is_empty();
            if only_returns { State::RETURN } else { State::new(first + state.index()) }
        };
        for state in &dfa.states {
            let mut flat = FlatState::default();
            for edge in &state.edges {
                let target = flat_id(edge.target);
                match letters.letter(edge.label) {
                    Letter::Class(class) => flat.reads.push(Read { class, target }),
                    Letter::Rule(rule) => {
                        flat.calls.push(Call { callee: callees[rule], back: target })
                    }
                }
            }
            if state.accepts() && is_top {
                flat.reads.push(Read { class: self.end, target: ACCEPTED });
            } else if state.accepts() {
                flat.returns_on = Some(IdSet::default());
            }
            self.states.push(flat);
        }
    }

    /// These are the FIRST and FOLLOW sets of a grammar with a rule for each state, which derives
    /// what is read from there to the return.
    fn find_look_ahead(&mut self) -> Result<(), Error> {
        let mut bnf = Bnf::default();
        bnf.names = IdVec::filled(String::new(), self.states.len());
        bnf.start = START.cast();
        let mut labels = IdVec::new();
        let rule = |state: State| Symbol::Rule(state.cast());
        for (id, state) in self.states.entries() {
            for reads in state.reads.chunk_by(|a, b| a.target == b.target) {
                let terminal = labels.push(reads.iter().map(|read| read.class).collect());
                bnf.add(id.cast(), vec![Symbol::Terminal(terminal), rule(reads[0].target)]);
            }
            for call in &state.calls {
                bnf.add(id.cast(), vec![rule(self.rules[call.callee].entry), rule(call.back)]);
            }
            if state.returns_on.is_some() {
                bnf.add(id.cast(), Vec::new());
            }
        }
        let firsts =
            Firsts::new(&bnf, labels, self.end, &mut Budget::new("the look-ahead", usize::MAX))?;
        let mut follows = firsts.follows(&bnf);
        follows[State::RETURN.cast()] = ids(1..self.end.index() + 1).collect();
        for ((state, first), follow) in self.states.iter_mut().zip(firsts.of_rule).zip(follows) {
            state.look_ahead = first;
            if let Some(returns_on) = &mut state.returns_on {
                state.look_ahead.add(&follow);
                *returns_on = follow;
            }
        }
        Ok(())
    }
}
