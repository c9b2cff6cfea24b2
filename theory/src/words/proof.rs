//! The cases in which two languages can be shown equal, although no method does that for all.

use std::collections::HashMap;

use kasami_compiler::bnf::{Bnf, Symbol};
use kasami_compiler::finite::Dfa;
use kasami_compiler::network;
use kasami_compiler::steps::Log;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::Id;

use super::model::Model;
use super::pairing::Pairing;
use crate::transform::to_cnf;

/// The symbols that are looked at, in all rounds together.
const STEPS: usize = 5_000_000;

fn grammars<'a>(pairing: &'a Pairing<'_>) -> Option<[&'a Bnf; 2]> {
    let [Model::Grammar(left), Model::Grammar(right)] = &pairing.models else { return None };
    Some([left, right])
}

/// The minimal DFAs of both, if both are plainly regular.
pub(super) fn dfas(pairing: &Pairing<'_>) -> Option<[Dfa; 2]> {
    let dfa = |bnf: &Bnf| network::dfa(bnf, bnf.start, &pairing.classes).ok();
    let [left, right] = grammars(pairing)?;
    Some([dfa(left)?, dfa(right)?])
}

/// Whether the two differ only in names, in order, and in copies of rules.
pub(super) fn have_same_rules(pairing: &Pairing<'_>) -> bool {
    match &pairing.models {
        [Model::Grammar(a), Model::Grammar(b)] => {
            (a.start, &a.productions, &a.terminals) == (b.start, &b.productions, &b.terminals)
                || are_alike([a, b])
        }
        [Model::TwoStacks(a), Model::TwoStacks(b)] => a == b,
        _ => false,
    }
}

/// The same, of their Chomsky normal forms.
pub(super) fn have_same_normal_form(pairing: &Pairing<'_>) -> bool {
    let normal = |bnf| to_cnf(bnf, &mut Log::off()).ok();
    grammars(pairing).is_some_and(|[a, b]| {
        normal(a).zip(normal(b)).is_some_and(|(left, right)| are_alike([&left, &right]))
    })
}

/// A symbol, with a rule known only by its block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Blurred<'a> {
    Block(usize),
    Terminal(&'a [UnitSet]),
}

/// Splits the rules of both into blocks until those of a block have the same bodies, block for
/// block. They then derive the same words, by induction on the height of a tree.
fn are_alike(grammars: [&Bnf; 2]) -> bool {
    let mut blocks = grammars.map(|bnf| vec![0; bnf.names.len()]);
    let mut count = 1;
    let size: usize = grammars.iter().map(|bnf| bnf.size() + bnf.names.len()).sum();
    for _ in 0..STEPS / size.max(1) {
        let mut numbers = HashMap::new();
        for (bnf, blocks) in grammars.iter().zip(&mut blocks) {
            let blur = |&symbol: &Symbol| match symbol {
                Symbol::Rule(rule) => Blurred::Block(blocks[rule.index()]),
                Symbol::Terminal(terminal) => Blurred::Terminal(&bnf.terminals[terminal].units),
            };
            let mut bodies = bnf.names.each(Vec::new());
            for production in &bnf.productions {
                bodies[production.head].push(Vec::from_iter(production.body.iter().map(blur)));
            }
            for (block, mut bodies) in blocks.iter_mut().zip(bodies) {
                bodies.sort_unstable();
                bodies.dedup();
                let next = numbers.len();
                *block = *numbers.entry((*block, bodies)).or_insert(next);
            }
        }
        let [left, right] = [0, 1].map(|side| blocks[side][grammars[side].start.index()]);
        if left != right || numbers.len() == count {
            return left == right;
        }
        count = numbers.len();
    }
    false
}
