//! How each state of an LR automaton can be left soonest.

use std::collections::HashMap;

use kasami_runtime::layout::Link;
use kasami_runtime::layout::exits::{Exit, ExitsDraft, RestId};
use kasami_syntax::support::{Id, IdVec};

use crate::automata::lr::{Item, Lr};
use crate::bnf::{RuleId, Symbol, Useful};
use crate::sets::Class;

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
    let mut draft = ExitsDraft { of_state: Vec::new(), rests: Vec::new() };
    let mut ids = HashMap::new();
    let whole = [Symbol::Rule(bnf.start)];
    for state in &lr.states {
        let exit = |&Item { production, dot }: &Item| {
            let production = production.map(|id| &bnf.productions[id]);
            let rest = word(
                &production.map_or(&whole[..], |production| &production.body)[dot..],
                &of_rule,
            )?;
            let rest = *ids.entry(rest).or_insert_with_key(|rest| {
                draft.rests.push(rest.clone());
                RestId::new(draft.rests.len() - 1)
            });
            Some(Exit {
                rest,
                popped: dot as u32,
                head: Link::from(production.map(|production| production.head.cast())),
            })
        };
        let exits = state.kernel.iter().filter_map(exit).collect();
        draft.of_state.push(exits);
    }
    draft.into_bytes()
}
