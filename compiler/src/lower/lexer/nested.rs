//! A token that embeds itself, as a comment that nests does.
//!
//! It gets a deterministic automaton with a stack, which the lexer runs beside its DFA. Its shallow
//! words go into the DFA too, so that it has an example, and its ties are found.

use kasami_syntax::support::Id;

use crate::automata::determinize;
use crate::automata::flat::FlatNetwork;
use crate::automata::lr::Lr;
use crate::automata::program::Program;
use crate::bnf::{Bnf, RuleId, Useful};
use crate::budget::Budget;
use crate::finite::{Dfa, Letter, Nfa, StateId, Tag};
use crate::network::{self, Effort, Network};
use crate::sets::Classes;

const STEPS: usize = 1_000_000;

/// How many calls deep the shallow words go, if there are any within that.
const SHALLOW: usize = 2;

pub(super) struct Automata {
    pub(super) program: Program,
    pub(super) shallow: Dfa,
}

/// `None` if no deterministic automaton is found.
pub(super) fn automata(bnf: &Bnf, rule: RuleId, classes: &Classes) -> Option<Automata> {
    let network = Network::new(bnf, rule, classes, Effort::Full, network::BUDGET).ok()?;
    let program = determinize(&FlatNetwork::new(&network).ok()?, STEPS).or_else(|| {
        let mut own = bnf.clone();
        own.start = rule;
        own.trim();
        let Useful { split, .. } = Useful::over(own, classes.clone());
        let lr = Lr::deterministic(&split, classes, &mut Budget::new("LR(1)", STEPS))?;
        Some(lr.program(&split, classes.end()))
    })?;
    let budget = &mut Budget::new("a token's shallow words", STEPS);
    let mut attempts = (SHALLOW..).map_while(|depth| shallow(&network, depth, budget));
    let shallow = attempts.find(|dfa| dfa.accepting().next().is_some())?;
    Some(Automata { program, shallow })
}

fn shallow(network: &Network, depth: usize, budget: &mut Budget) -> Option<Dfa> {
    struct Call<'a> {
        dfa: &'a Dfa,
        from: StateId,
        to: StateId,
        depth: usize,
    }
    let mut nfa = Nfa::default();
    let from = nfa.add_state();
    let mut calls =
        vec![Call { dfa: &network.top, from, to: nfa.add_accepting_state(Tag::ACCEPT), depth }];
    while let Some(Call { dfa, from, to, depth }) = calls.pop() {
        budget.spend(dfa.size()).ok()?;
        let start = nfa.add_copy(dfa, to);
        nfa.link(from, start);
        for from in (start.index()..nfa.states.len()).map(StateId::new) {
            nfa.states[from].edges.retain(|edge| {
                let Letter::Rule(rule) = network.letters.letter(edge.label) else { return true };
                let dfa = network.rules[rule].as_ref().filter(|_| depth > 0);
                calls.extend(dfa.map(|dfa| Call { dfa, from, to: edge.target, depth: depth - 1 }));
                false
            });
        }
    }
    nfa.minimal_dfa(budget).ok()
}
