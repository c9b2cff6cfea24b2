//! How each state of an LR automaton can be left soonest.

use kasami_runtime::layout::Link;
use kasami_runtime::layout::exits::{Exit, ExitsDraft, RestId};
use kasami_syntax::support::{Id, IdVec, ids};

use crate::automata::lr::{Item, Lr};
use crate::bnf::{RuleId, Symbol, Useful};
use crate::sets::{Class, Interner};

/// An item that needs more tokens to finish is no exit.
const LONGEST_REST: usize = 256;

pub(crate) fn table(lr: &Lr, Useful { split: bnf, classes, .. }: &Useful) -> Vec<u8> {
    let of_terminal = bnf.terminal_classes(classes);
    let word = |symbols: &[Symbol], of_rule: &IdVec<RuleId, Option<Vec<Class>>>| {
        let mut word = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => word.push(*of_terminal[terminal].first()?),
                Symbol::Rule(rule) => word.extend(of_rule[rule].as_ref()?),
            }
        }
        (word.len() <= LONGEST_REST).then_some(word)
    };
    let mut of_rule = bnf.names.each(None);
    for production in bnf.shortest_productions() {
        of_rule[production.head] = word(&production.body, &of_rule);
    }
    let mut of_state = Vec::new();
    let mut rests = Interner::<RestId, Class>::default();
    let whole = [Symbol::Rule(bnf.start)];
    for state in &lr.states {
        let exit = |&Item { production, dot }: &Item| {
            let production = production.map(|id| &bnf.productions[id]);
            let rest = word(
                &production.map_or(&whole[..], |production| &production.body)[dot..],
                &of_rule,
            )?;
            Some(Exit {
                rest: rests.intern(&rest).id,
                popped: dot as u32,
                head: Link::from(production.map(|production| production.head.cast())),
            })
        };
        of_state.push(state.kernel.iter().filter_map(exit).collect());
    }
    let rests = ids(0..rests.count()).map(|id| rests.get(id).to_vec()).collect();
    ExitsDraft { of_state, rests }.into_bytes()
}
