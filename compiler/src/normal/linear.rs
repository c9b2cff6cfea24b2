//! From a finite automaton to a grammar.

use kasami_syntax::model::Machine;
use kasami_syntax::support::Id;

use crate::bnf::{Bnf, Symbol};

/// The trimmed right-linear grammar of a finite automaton whose moves read one unit at most.
pub fn right_linear(machine: &Machine) -> Bnf {
    let mut bnf = Bnf::default();
    for state in &machine.states {
        bnf.add_rule(&state.text);
    }
    bnf.start = machine.start.cast();
    for rule in machine.right_linear() {
        let mut body = Vec::new();
        if let Some(step) = rule.step {
            body.extend(step.read.first().map(|set| bnf.add_set(set.clone())));
            body.push(Symbol::Rule(step.to.cast()));
        }
        bnf.add(rule.state.cast(), body);
    }
    bnf.trim();
    bnf
}
