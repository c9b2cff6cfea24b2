//! Gives cores their look-aheads, and merges the states that can be.

use std::collections::VecDeque;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use super::cores::{Core, CoreId, Cores, ExitId};
use super::{Actions, Extent, Lr, LrState, Method, Reduction, Transition};
use crate::bnf::{Bnf, Firsts};
use crate::budget::Budget;
use crate::sets::{Class, Classes, IdSet};

kasami_syntax::id! {
    struct DraftId;
}

const START: DraftId = DraftId(0);

/// A state whose look-aheads may still grow.
struct Draft {
    core: CoreId,
    /// One for each kernel item.
    look_aheads: Vec<IdSet<Class>>,
    explored: Option<Explored>,
    is_queued: bool,
}

/// What the look-aheads gave when they were last followed through.
struct Explored {
    targets: IdVec<ExitId, DraftId>,
    /// One for each complete item of the core.
    look_aheads: Vec<IdSet<Class>>,
    has_conflict: bool,
}

struct Drafts {
    all: IdVec<DraftId, Draft>,
    by_core: IdVec<CoreId, Vec<DraftId>>,
    queue: VecDeque<DraftId>,
    method: Method,
    set_cost: usize,
}

pub(super) fn build(
    bnf: &Bnf,
    classes: &Classes,
    method: Method,
    extent: Extent,
    budget: &mut Budget,
) -> Result<Lr, Error> {
    let firsts = Firsts::of_classes(bnf, classes, budget)?;
    let set_cost = firsts.set_cost();
    let mut drafts = Drafts {
        all: IdVec::new(),
        by_core: IdVec::new(),
        queue: VecDeque::new(),
        method,
        set_cost,
    };
    let mut cores = Cores::new(bnf, firsts);
    drafts.place(CoreId::START, &[&IdSet::from_iter([classes.end()])], budget)?;
    while let Some(draft) = drafts.queue.pop_front() {
        let core = cores.build(drafts.all[draft].core, budget)?;
        let has_conflict = drafts.explore(draft, core, budget)?;
        if has_conflict && extent == Extent::UpToConflict {
            // Merging may have led the start away from this state since it was queued.
            if drafts.reachable().contains(&draft) {
                break;
            }
            budget.spend(drafts.all.len())?;
        }
    }
    Ok(drafts.finish(&cores))
}

impl Drafts {
    /// Finds a state's actions and successors, and tells whether it has a conflict.
    fn explore(&mut self, id: DraftId, core: &Core, budget: &mut Budget) -> Result<bool, Error> {
        self.all[id].is_queued = false;
        let slots = core.spread(&self.all[id].look_aheads, self.set_cost, budget)?;
        budget.spend(4 + (core.shifts.len() + core.gotos.len()) / 2)?;
        let mut targets = IdVec::new();
        let mut passed_on = Vec::new();
        for exit in &core.exits {
            passed_on.clear();
            for &slot in &exit.slots {
                passed_on.push(&slots[slot]);
            }
            targets.push(self.place(exit.core, &passed_on, budget)?);
        }
        let look_aheads = core.complete.iter().map(|item| slots[item.slot].clone()).collect();
        let has_conflict = core.has_conflict(&slots);
        self.all[id].explored = Some(Explored { targets, look_aheads, has_conflict });
        Ok(has_conflict)
    }

    /// The state for a core with these look-aheads: an old one, a merged one or a new one.
    fn place(
        &mut self,
        core: CoreId,
        new: &[&IdSet<Class>],
        budget: &mut Budget,
    ) -> Result<DraftId, Error> {
        if core.index() >= self.by_core.len() {
            self.by_core.resize(core.index() + 1, Vec::new());
        }
        let peers = &mut self.by_core[core];
        budget.spend(self.set_cost * (new.len() + peers.len() / 4))?;
        for &peer in peers.iter() {
            let old = &self.all[peer].look_aheads;
            let fits = |at: usize| match self.method {
                Method::Merged | Method::Lalr => old[at].includes(new[at]),
                Method::Canonical => old[at] == *new[at],
            };
            if (0..new.len()).all(fits) {
                return Ok(peer);
            }
        }
        for &peer in peers.iter().filter(|_| self.method != Method::Canonical) {
            let draft = &mut self.all[peer];
            let is_lalr = self.method == Method::Lalr;
            budget
                .spend(self.set_cost * (1 + if is_lalr { 0 } else { new.len() * new.len() / 8 }))?;
            if is_lalr || are_weakly_compatible(&draft.look_aheads, new) {
                for (old, new) in draft.look_aheads.iter_mut().zip(new) {
                    old.add(new);
                }
                if !std::mem::replace(&mut draft.is_queued, true) {
                    self.queue.push_back(peer);
                }
                return Ok(peer);
            }
        }
        budget.spend(8)?;
        let look_aheads = new.iter().copied().cloned().collect();
        let draft = self.all.push(Draft { core, look_aheads, explored: None, is_queued: true });
        peers.push(draft);
        self.queue.push_back(draft);
        Ok(draft)
    }

    /// The drafts that the start reaches, breadth first.
    fn reachable(&self) -> IdVec<LrState, DraftId> {
        let mut order = vec![START];
        let mut seen = self.all.each(false);
        let mut next = 0;
        while let Some(&draft) = order.get(next) {
            if let Some(explored) = &self.all[draft].explored {
                order.extend(explored.targets.iter().filter(|&&target| seen.mark(target)));
            }
            next += 1;
        }
        order.into()
    }

    fn finish(mut self, cores: &Cores<'_>) -> Lr {
        let order = self.reachable();
        let mut state_of = self.all.each(LrState::START);
        order.entries().for_each(|(state, &draft)| state_of[draft] = state);
        let actions = |id: DraftId| {
            let draft = &mut self.all[id];
            let mut actions = Actions { kernel: cores.kernel(draft.core), ..Actions::default() };
            let (Some(core), Some(explored)) = (&cores.built[draft.core], draft.explored.take())
            else {
                return actions;
            };
            let target = |exit: ExitId| state_of[explored.targets[exit]];
            actions.shifts = retargeted(&core.shifts, &target);
            actions.gotos = retargeted(&core.gotos, &target);
            actions.has_conflict = explored.has_conflict;
            for (item, look_ahead) in core.complete.iter().zip(explored.look_aheads) {
                match item.production {
                    Some(production) => {
                        actions.reductions.push(Reduction { production, look_ahead })
                    }
                    None => actions.accepts = true,
                }
            }
            actions
        };
        Lr { states: order.into_iter().map(actions).collect(), is_settled: false }
    }
}

fn retargeted<On: Copy>(
    transitions: &[Transition<On, ExitId>],
    target: &dyn Fn(ExitId) -> LrState,
) -> Vec<Transition<On>> {
    transitions.iter().map(|&Transition { on, to }| Transition { on, to: target(to) }).collect()
}

/// Whether merging makes no two items share a look-ahead unless they shared one before.
fn are_weakly_compatible(old: &[IdSet<Class>], new: &[&IdSet<Class>]) -> bool {
    (1..old.len()).all(|i| {
        (0..i).all(|j| {
            old[i].overlaps(&old[j])
                || new[i].overlaps(new[j])
                || !(old[i].overlaps(new[j]) || new[i].overlaps(&old[j]))
        })
    })
}
