//! The table of the Earley parser.

use kasami_runtime::layout::earley::{EarleyDraft, Next, Slot, SlotId};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::digraph::Components;
use kasami_syntax::support::{Id, IdVec};

use super::set_pool::SetPool;
use crate::bnf::{Bnf, Firsts, RuleId, Symbol, Useful};
use crate::budget::Budget;
use crate::sets::Class;

const BUDGET: usize = 400_000_000;

pub(crate) fn table(Useful { split: bnf, classes, .. }: &Useful) -> Result<Vec<u8>, Error> {
    let firsts =
        Firsts::of_classes(bnf, classes, &mut Budget::new("finding the look-ahead sets", BUDGET))?;
    let follows = firsts.follows(bnf);
    let mut slots: IdVec<SlotId, Slot> = IdVec::new();
    let mut first_slots = bnf.names.each(Vec::new());
    let mut sets = SetPool::new(classes.end());
    for (id, production) in bnf.productions.entries() {
        let first = slots.next_id();
        first_slots[production.head].push(first);
        let mut look_ahead = follows[production.head].clone();
        for dot in (0..=production.body.len()).rev() {
            let next = match production.body.get(dot) {
                None => Next::End,
                Some(&symbol) => {
                    firsts.step_back(symbol, &mut look_ahead);
                    symbol.rule().map_or(Next::Terminal, |rule| Next::Rule(rule.cast()))
                }
            };
            slots.push(Slot {
                next,
                look_ahead: sets.add(&look_ahead),
                dot: dot as u32,
                production: id,
            });
        }
        slots.as_mut_slice()[first.index()..].reverse();
    }
    let draft = EarleyDraft {
        start: bnf.start.cast(),
        slots: slots.into_vec(),
        first_slots: first_slots.into_vec(),
        sets: sets.draft,
        cyclic: cyclic(bnf, &firsts).into_vec(),
    };
    Ok(draft.into_bytes())
}

/// The rules that can derive themselves, with nothing beside.
fn cyclic(bnf: &Bnf, firsts: &Firsts<Class>) -> IdVec<RuleId, bool> {
    let mut derives_alone = bnf.names.each(Vec::new());
    for production in &bnf.productions {
        let mut solid = production.body.iter().filter(|&&symbol| !firsts.is_nullable(symbol));
        match (solid.next(), solid.next()) {
            (None, _) => derives_alone[production.head].extend(production.rules()),
            (Some(&Symbol::Rule(only)), None) => derives_alone[production.head].push(only),
            _ => {}
        }
    }
    Components::new(&derives_alone).on_cycle
}
