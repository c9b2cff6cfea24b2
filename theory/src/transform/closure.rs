//! The operations under which context-free languages are closed.

use kasami_compiler::bnf::{Bnf, Production, RuleId, Symbol, Terminal, TerminalId};
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;

pub(crate) fn union(left: &Bnf, right: &Bnf) -> Bnf {
    let mut bnf = left.clone();
    let right = import(&mut bnf, right);
    with_new_start(bnf, |_, left| vec![vec![left], vec![right]])
}

pub(crate) fn concatenation(left: &Bnf, right: &Bnf) -> Bnf {
    let mut bnf = left.clone();
    let right = import(&mut bnf, right);
    with_new_start(bnf, |_, left| vec![vec![left, right]])
}

pub(crate) fn star(bnf: &Bnf) -> Bnf {
    with_new_start(bnf.clone(), |new, old| vec![vec![old, new], Vec::new()])
}

pub(crate) fn reversal(forward: &Bnf) -> Bnf {
    let mut bnf = forward.clone();
    let backward = |Terminal { units, token }: &Terminal| {
        bnf.add_terminal(Terminal {
            units: units.iter().rev().cloned().collect(),
            token: token.clone(),
        })
    };
    let terminals = forward.terminals.iter().map(backward).collect();
    for Production { head, mut body, .. } in std::mem::take(&mut bnf.productions) {
        body.reverse();
        replace_terminals(&mut body, &terminals);
        bnf.add(head, body);
    }
    bnf
}

pub(crate) fn substitute_character(bnf: &Bnf, character: char, language: &Bnf) -> Bnf {
    let mut bnf = bnf.clone();
    bnf.split_literals();
    let own_productions = bnf.productions.len();
    let used = bnf.used_terminals();
    let mut replacements: IdVec<TerminalId, Symbol> =
        bnf.terminals.ids().map(Symbol::Terminal).collect();
    let words = import(&mut bnf, language);
    let replaced = UnitSet::single(character.into());
    for terminal in used {
        let set = &bnf.terminals[terminal].units[0];
        let others = set.difference(&replaced);
        if others.is_empty() {
            replacements[terminal] = words;
        } else if others != *set {
            let either = bnf.add_helper(bnf.start);
            let others = bnf.add_set(others);
            bnf.add(either, vec![words]);
            bnf.add(either, vec![others]);
            replacements[terminal] = Symbol::Rule(either);
        }
    }
    for production in bnf.productions.iter_mut().take(own_productions) {
        replace_terminals(&mut production.body, &replacements);
    }
    bnf
}

/// `bodies` is given the new start and the old one.
fn with_new_start(mut bnf: Bnf, bodies: impl Fn(Symbol, Symbol) -> Vec<Vec<Symbol>>) -> Bnf {
    let old = bnf.start;
    let new = bnf.add_rule(&format!("{}0", bnf.names[old]));
    let bodies = bodies(Symbol::Rule(new), Symbol::Rule(old));
    bnf.productions.splice(..0, bodies.into_iter().map(|body| Production::new(new, body)));
    bnf.start = new;
    bnf
}

/// Adds the rules of `other`, under names that are free, and gives its start.
fn import(bnf: &mut Bnf, other: &Bnf) -> Symbol {
    let rules: IdVec<RuleId, RuleId> = other.names.iter().map(|name| bnf.add_rule(name)).collect();
    let terminals: IdVec<TerminalId, Symbol> =
        other.terminals.iter().map(|terminal| bnf.add_terminal(terminal.clone())).collect();
    let imported = |&symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => Symbol::Rule(rules[rule]),
        Symbol::Terminal(terminal) => terminals[terminal],
    };
    for production in &other.productions {
        bnf.add(rules[production.head], production.body.iter().map(imported).collect());
    }
    Symbol::Rule(rules[other.start])
}

fn replace_terminals(body: &mut [Symbol], replacements: &IdVec<TerminalId, Symbol>) {
    for symbol in body {
        *symbol = symbol.terminal().map_or(*symbol, |terminal| replacements[terminal]);
    }
}
