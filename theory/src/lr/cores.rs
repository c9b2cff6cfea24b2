//! The LR(0) automaton, built on demand. All LR(1) states with one kernel share its core.
//!
//! Look-aheads live in *slots*: one for each kernel item, then one for each rule of the closure.

use super::Item;
use crate::bnf::{Bnf, RuleId, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Bits;
use crate::first::Firsts;
use crate::graph::Buckets;
use crate::interner::Interner;
use crate::ordering::Arrange;

const NONE: u32 = u32::MAX;

/// The way to one other core.
pub(super) struct Exit {
    pub(super) core: u32,
    /// For each item of that core's kernel, the slot that holds its look-ahead.
    pub(super) slots: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Core {
    /// For each rule of the closure, what follows it within the items that call it.
    pub(super) seeds: Vec<Bits>,
    /// A slot, and a slot that inherits its look-ahead. Ascending by the former.
    pub(super) flows: Vec<(u32, u32)>,
    pub(super) exits: Vec<Exit>,
    /// A class or a rule, and an index into `exits`.
    pub(super) shifts: Vec<(u32, u32)>,
    pub(super) gotos: Vec<(RuleId, u32)>,
    /// A production and its slot.
    pub(super) reductions: Vec<(usize, u32)>,
}

pub(super) struct Cores<'a> {
    bnf: &'a Bnf,
    pub(super) firsts: Firsts,
    /// The steps that one operation on a set costs.
    pub(super) set_cost: usize,
    start: [Symbol; 1],
    /// Numbered so that moving the dot adds one.
    items: Vec<Item>,
    /// The items that start each rule's productions.
    openings: Vec<Vec<u32>>,
    kernels: Interner,
    pub(super) built: Vec<Option<Core>>,
    slot_of_rule: Vec<u32>,
    slot_of_item: Vec<u32>,
    exit_of_core: Vec<u32>,
    /// Items by the class, or else the rule, that leads to them.
    moves: Buckets,
}

impl<'a> Cores<'a> {
    /// Core 0 is the start.
    pub(super) fn new(bnf: &'a Bnf, firsts: Firsts) -> Self {
        let (mut items, mut openings) = (Vec::new(), vec![Vec::new(); bnf.names.len()]);
        for (production, it) in bnf.productions.iter().enumerate() {
            openings[it.head].push(items.len() as u32);
            items.extend((0..=it.body.len()).map(|dot| Item { production, dot }));
        }
        let mut kernels = Interner::default();
        kernels.intern(&[items.len() as u32]);
        items.extend((0..2).map(|dot| Item { production: bnf.productions.len(), dot }));
        Cores {
            bnf,
            set_cost: 1 + firsts.end as usize / 256,
            firsts,
            start: [Symbol::Rule(bnf.start)],
            slot_of_rule: vec![NONE; bnf.names.len()],
            slot_of_item: vec![NONE; items.len()],
            items,
            openings,
            kernels,
            built: vec![None],
            exit_of_core: vec![NONE],
            moves: Buckets::default(),
        }
    }

    pub(super) fn kernel(&self, core: u32) -> Vec<Item> {
        self.kernels.get(core).iter().map(|&item| self.items[item as usize]).collect()
    }

    /// Fills `built[id]`.
    pub(super) fn build(&mut self, id: u32, budget: &mut Budget) -> Result<(), Error> {
        if self.built[id as usize].is_none() {
            let mut core = self.close(id, budget)?;
            self.add_exits(&mut core, budget)?;
            self.built[id as usize] = Some(core);
        }
        Ok(())
    }

    /// Finds the seeds, flows and reductions, and leaves the other items in `moves`.
    fn close(&mut self, id: u32, budget: &mut Budget) -> Result<Core, Error> {
        let (mut core, mut rules) = (Core::default(), Vec::<RuleId>::new());
        let kernel = self.kernels.get(id);
        let mut slot = 0;
        while slot < kernel.len() + rules.len() {
            let items = match slot.checked_sub(kernel.len()) {
                None => &kernel[slot..slot + 1],
                Some(index) => &self.openings[rules[index]][..],
            };
            for &item in items {
                let Item { production, dot } = self.items[item as usize];
                let rest = match self.bnf.productions.get(production) {
                    Some(it) => &it.body[dot..],
                    None => &self.start[dot..],
                };
                self.slot_of_item[item as usize] = slot as u32;
                match *rest {
                    [] => core.reductions.push((production, slot as u32)),
                    [Symbol::Terminal(terminal), ..] => {
                        budget.spend(self.firsts.labels[terminal].len())?;
                        for &class in &self.firsts.labels[terminal] {
                            self.moves.add(class, item + 1);
                        }
                    }
                    [Symbol::Rule(rule), ref after @ ..] => {
                        budget.spend(self.set_cost * (2 + after.len() / 8))?;
                        self.moves.add(self.firsts.end + rule as u32, item + 1);
                        if self.slot_of_rule[rule] == NONE {
                            self.slot_of_rule[rule] = (kernel.len() + rules.len()) as u32;
                            rules.push(rule);
                            core.seeds.push(self.firsts.empty_set());
                        }
                        let called = self.slot_of_rule[rule];
                        let seed = &mut core.seeds[called as usize - kernel.len()];
                        if self.firsts.add_first(after, seed) {
                            core.flows.push((slot as u32, called));
                        }
                    }
                }
            }
            slot += 1;
        }
        for rule in rules {
            self.slot_of_rule[rule] = NONE;
        }
        core.reductions.arrange();
        Ok(core)
    }

    fn add_exits(&mut self, core: &mut Core, budget: &mut Budget) -> Result<(), Error> {
        let mut kernel = Vec::new();
        for label in self.moves.labels() {
            kernel.clear();
            kernel.extend_from_slice(self.moves.get(label));
            budget.spend(kernel.len())?;
            if kernel.len() > 1 {
                kernel.sort_unstable();
            }
            let (target, is_new) = self.kernels.intern(&kernel);
            if is_new {
                self.built.push(None);
                self.exit_of_core.push(NONE);
            }
            let exit = &mut self.exit_of_core[target as usize];
            if *exit == NONE {
                *exit = core.exits.len() as u32;
                let slots = kernel.iter().map(|&it| self.slot_of_item[it as usize - 1]).collect();
                core.exits.push(Exit { core: target, slots });
            }
            match label.checked_sub(self.firsts.end) {
                None => core.shifts.push((label, *exit)),
                Some(rule) => core.gotos.push((rule as RuleId, *exit)),
            }
        }
        for exit in &core.exits {
            self.exit_of_core[exit.core as usize] = NONE;
        }
        self.moves.clear();
        Ok(())
    }
}

impl Core {
    /// The look-ahead of every slot, given those of the kernel.
    pub(super) fn spread(
        &self,
        kernel: &[Bits],
        set_cost: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Bits>, Error> {
        budget.spend(set_cost * (kernel.len() + self.seeds.len()))?;
        let mut slots = kernel.to_vec();
        slots.extend_from_slice(&self.seeds);
        // Most flows run forward, so that one pass is usually enough.
        let mut again = true;
        while again {
            again = false;
            budget.spend(set_cost * self.flows.len())?;
            for &(from, to) in &self.flows {
                if let Ok([source, target]) = slots.get_disjoint_mut([from as usize, to as usize]) {
                    again |= target.add(source) && to < from;
                }
            }
        }
        Ok(slots)
    }

    /// Whether some look-ahead allows two actions.
    pub(super) fn has_conflict(&self, slots: &[Bits]) -> bool {
        let Some((&(_, first), others)) = self.reductions.split_first() else { return false };
        let mut taken = slots[first as usize].clone();
        for &(_, slot) in others {
            if taken.overlaps(&slots[slot as usize]) {
                return true;
            }
            taken.add(&slots[slot as usize]);
        }
        self.shifts.iter().any(|shift| taken.contains(shift.0))
    }
}
