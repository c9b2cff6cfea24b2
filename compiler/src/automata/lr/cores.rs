//! The LR(0) automaton, built on demand. All LR(1) states with one kernel share its core.
//!
//! Look-aheads live in *slots*: one for each kernel item, then one for each rule of the closure.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Arrange, Id, IdVec};

use super::{Item, Transition};
use crate::bnf::{Bnf, Firsts, ProductionId, RuleId, Symbol};
use crate::budget::Budget;
use crate::finite::{Label, Letter, Letters};
use crate::sets::{Buckets, Class, IdSet, Interner};

kasami_syntax::id! {
    pub(super) struct CoreId;
}

impl CoreId {
    pub(super) const START: CoreId = CoreId(0);
}

kasami_syntax::id! {
    /// One of a core's exits.
    pub(super) struct ExitId;
}

kasami_syntax::id! {
    /// One of a core's slots.
    pub(super) struct SlotId;
}

kasami_syntax::id! {
    /// The items of a production are in a row.
    struct ItemId;
}

/// The way to one other core.
pub(super) struct Exit {
    pub(super) core: CoreId,
    /// For each item of that core's kernel, the slot that holds its look-ahead.
    pub(super) slots: Vec<SlotId>,
}

/// One slot inherits the look-ahead of another.
struct Flow {
    from: SlotId,
    to: SlotId,
}

/// An item whose dot is at its end.
pub(super) struct Complete {
    pub(super) production: Option<ProductionId>,
    pub(super) slot: SlotId,
}

#[derive(Default)]
pub(super) struct Core {
    /// For each rule of the closure, what follows it within the items that call it.
    seeds: Vec<IdSet<Class>>,
    /// Ascending by their source.
    flows: Vec<Flow>,
    pub(super) exits: IdVec<ExitId, Exit>,
    pub(super) shifts: Vec<Transition<Class, ExitId>>,
    pub(super) gotos: Vec<Transition<RuleId, ExitId>>,
    pub(super) complete: Vec<Complete>,
}

pub(super) struct Cores<'a> {
    bnf: &'a Bnf,
    firsts: Firsts<Class>,
    start_body: [Symbol; 1],
    items: IdVec<ItemId, Item>,
    /// The items that start each rule's productions.
    openings: IdVec<RuleId, Vec<ItemId>>,
    kernels: Interner<CoreId, ItemId>,
    pub(super) built: IdVec<CoreId, Option<Core>>,
    // The rest is about the core that is being built.
    slot_of_rule: IdVec<RuleId, Option<SlotId>>,
    /// The slot of the item before each item in `moves`.
    slot_before: IdVec<ItemId, SlotId>,
    exit_of_core: IdVec<CoreId, Option<ExitId>>,
    /// Items by the letter that leads to them.
    moves: Buckets<Label, ItemId>,
}

impl<'a> Cores<'a> {
    pub(super) fn new(bnf: &'a Bnf, firsts: Firsts<Class>) -> Self {
        let mut items = IdVec::new();
        let mut openings = bnf.names.each(Vec::new());
        for (id, production) in bnf.productions.entries() {
            openings[production.head].push(items.next_id());
            items.extend((0..=production.body.len()).map(|dot| Item { production: Some(id), dot }));
        }
        let mut kernels = Interner::default();
        kernels.intern(&[items.next_id()]);
        items.extend([0, 1].map(|dot| Item { production: None, dot }));
        Cores {
            bnf,
            firsts,
            start_body: [Symbol::Rule(bnf.start)],
            slot_of_rule: bnf.names.each(None),
            slot_before: items.each(SlotId::default()),
            items,
            openings,
            kernels,
            built: vec![None].into(),
            exit_of_core: vec![None].into(),
            moves: Buckets::new(),
        }
    }

    pub(super) fn kernel(&self, core: CoreId) -> Vec<Item> {
        self.kernels.get(core).iter().map(|&item| self.items[item]).collect()
    }

    /// A core, which is built if this is the first call for it.
    pub(super) fn build(&mut self, id: CoreId, budget: &mut Budget) -> Result<&Core, Error> {
        if self.built[id].is_none() {
            let mut core = self.close(id, budget)?;
            self.add_exits(&mut core, budget)?;
            self.built[id] = Some(core);
        }
        Ok(self.built[id].get_or_insert_default())
    }

    /// Finds the seeds, flows and complete items, and leaves the other items in `moves`.
    fn close(&mut self, id: CoreId, budget: &mut Budget) -> Result<Core, Error> {
        let letters = Letters { end: self.firsts.end };
        let kernel = self.kernels.get(id);
        let mut core = Core::default();
        let mut closure: Vec<RuleId> = Vec::new();
        let mut index = 0;
        while index < kernel.len() + closure.len() {
            let slot = SlotId::new(index);
            let items = match index.checked_sub(kernel.len()) {
                None => &kernel[index..index + 1],
                Some(at) => &self.openings[closure[at]][..],
            };
            for &item in items {
                let Item { production, dot } = self.items[item];
                let body =
                    production.map_or(&self.start_body[..], |id| &self.bnf.productions[id].body);
                let [next, after @ ..] = &body[dot..] else {
                    core.complete.push(Complete { production, slot });
                    continue;
                };
                let advanced = ItemId::new(item.index() + 1);
                self.slot_before[advanced] = slot;
                match *next {
                    Symbol::Terminal(terminal) => {
                        budget.spend(self.firsts.labels[terminal].len())?;
                        for &class in &self.firsts.labels[terminal] {
                            self.moves.add(Label::from(class), advanced);
                        }
                    }
                    Symbol::Rule(rule) => {
                        budget.spend(self.firsts.set_cost() * (2 + after.len() / 8))?;
                        self.moves.add(letters.of_rule(rule), advanced);
                        let called = *self.slot_of_rule[rule].get_or_insert_with(|| {
                            closure.push(rule);
                            core.seeds.push(IdSet::default());
                            SlotId::new(kernel.len() + closure.len() - 1)
                        });
                        if self
                            .firsts
                            .add_first(after, &mut core.seeds[called.index() - kernel.len()])
                        {
                            core.flows.push(Flow { from: slot, to: called });
                        }
                    }
                }
            }
            index += 1;
        }
        closure.into_iter().for_each(|rule| self.slot_of_rule[rule] = None);
        core.complete.arrange_by_key(|item| item.production);
        Ok(core)
    }

    fn add_exits(&mut self, core: &mut Core, budget: &mut Budget) -> Result<(), Error> {
        let letters = Letters { end: self.firsts.end };
        let mut kernel = Vec::new();
        for label in self.moves.keys() {
            kernel.clear();
            kernel.extend_from_slice(self.moves.get(label));
            budget.spend(kernel.len())?;
            if kernel.len() > 1 {
                kernel.sort_unstable();
            }
            let target = self.kernels.intern(&kernel);
            if target.is_new {
                self.built.push(None);
                self.exit_of_core.push(None);
            }
            let to = *self.exit_of_core[target.id].get_or_insert_with(|| {
                let slots = kernel.iter().map(|&item| self.slot_before[item]).collect();
                core.exits.push(Exit { core: target.id, slots })
            });
            match letters.letter(label) {
                Letter::Class(on) => core.shifts.push(Transition { on, to }),
                Letter::Rule(on) => core.gotos.push(Transition { on, to }),
            }
        }
        core.exits.iter().for_each(|exit| self.exit_of_core[exit.core] = None);
        self.moves.clear();
        Ok(())
    }
}

impl Core {
    /// The look-ahead of every slot, given those of the kernel.
    pub(super) fn spread(
        &self,
        kernel: &[IdSet<Class>],
        set_cost: usize,
        budget: &mut Budget,
    ) -> Result<IdVec<SlotId, IdSet<Class>>, Error> {
        budget.spend(set_cost * (kernel.len() + self.seeds.len()))?;
        let mut slots = [kernel, &self.seeds].concat();
        // Most flows run forward, so that one pass is usually enough.
        let mut again = true;
        while again {
            again = false;
            budget.spend(set_cost * self.flows.len())?;
            for &Flow { from, to } in &self.flows {
                if let Ok([source, target]) = slots.get_disjoint_mut([from.index(), to.index()]) {
                    again |= target.add(source) && to < from;
                }
            }
        }
        Ok(slots.into())
    }

    /// Whether some look-ahead allows two actions.
    pub(super) fn has_conflict(&self, slots: &IdVec<SlotId, IdSet<Class>>) -> bool {
        let mut taken = IdSet::default();
        for item in &self.complete {
            if taken.overlaps(&slots[item.slot]) {
                return true;
            }
            taken.add(&slots[item.slot]);
        }
        !self.complete.is_empty() && self.shifts.iter().any(|shift| taken.contains(shift.on))
    }
}
