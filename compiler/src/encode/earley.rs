//! The table of the Earley parser.

use kasami_runtime::layout::earley::{EarleyDraft, Next, Slot, SlotId};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use super::set_pool::SetPool;
use crate::bnf::{Firsts, Useful};
use crate::budget::Budget;
use crate::trees::{Marks, cyclic, ranks};

const BUDGET: usize = 400_000_000;

pub(crate) fn table(
    Useful { written, split: bnf, classes }: &Useful,
    marks: &Marks,
) -> Result<Vec<u8>, Error> {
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
        cyclic: cyclic(bnf, &firsts.nullable).into_vec(),
        productions: super::productions::table(written, marks),
        ranks: ranks(bnf).into_vec(),
        written: bnf
            .productions
            .iter()
            .map(|production| production.shape.alternative().is_some())
            .collect(),
    };
    Ok(draft.into_bytes())
}
