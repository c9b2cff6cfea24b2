//! The LR(1) automaton of a grammar, over classes of units.
//!
//! States with one kernel are merged when they are weakly compatible (Pager, 1977). That never adds
//! a conflict to an LR(1) grammar, and keeps the automaton near the size of LALR's. A merged state
//! may reduce on a look-ahead that it then fails to shift.

mod cores;

use std::collections::VecDeque;

use self::cores::Cores;
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Bits;
use crate::first::Firsts;
use crate::unit_set::Classes;

/// A place in a production. The index after the last production stands for `start' -> start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub(crate) production: usize,
    pub(crate) dot: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LrState {
    pub(crate) kernel: Vec<Item>,
    /// A class and a state, ascending.
    pub(crate) shifts: Vec<(u32, u32)>,
    /// A rule and a state, ascending.
    pub(crate) gotos: Vec<(RuleId, u32)>,
    /// A production and its look-ahead, ascending. The end of input is `Classes::count`.
    pub(crate) reductions: Vec<(usize, Bits)>,
    /// Whether it accepts at the end of input.
    pub(crate) accepts: bool,
    /// Whether some look-ahead allows two actions.
    pub(crate) has_conflict: bool,
}

/// States are numbered breadth first from the start, state 0, which reaches them all.
#[derive(Clone, Debug)]
pub(crate) struct Lr {
    pub(crate) states: Vec<LrState>,
}

#[derive(Clone, Copy)]
pub(crate) struct LrOptions {
    /// Without this the automaton is the canonical one, in which every look-ahead is exact.
    pub(crate) merge: bool,
    /// Ends with the first state that has a conflict. States not yet explored have no actions.
    pub(crate) stop_at_conflict: bool,
}

impl Lr {
    /// Needs a trimmed grammar whose literals are split. A step is about one item or one small set.
    pub(crate) fn new(
        bnf: &Bnf,
        classes: &Classes,
        options: LrOptions,
        budget: &mut Budget,
    ) -> Result<Lr, Error> {
        if bnf.productions.is_empty() {
            return Ok(Lr { states: vec![LrState::default()] });
        }
        Ok(Builder::run(bnf, classes, options, budget)?.finish())
    }

    /// The automaton of an LR(1) grammar, and `None` on a conflict or past the budget.
    pub(crate) fn deterministic(bnf: &Bnf, classes: &Classes, budget: &mut Budget) -> Option<Lr> {
        let options = LrOptions { merge: true, stop_at_conflict: true };
        Lr::new(bnf, classes, options, budget).ok().filter(|lr| lr.first_conflict().is_none())
    }

    pub(crate) fn first_conflict(&self) -> Option<usize> {
        self.states.iter().position(|state| state.has_conflict)
    }
}

/// A state whose look-aheads may still grow.
struct Draft {
    core: u32,
    /// One for each kernel item.
    lookaheads: Vec<Bits>,
    /// The state behind each exit of the core, once it has been explored.
    targets: Vec<u32>,
    /// The look-ahead of each reduction of the core, once it has been explored.
    reductions: Vec<Bits>,
    has_conflict: bool,
    is_queued: bool,
}

struct Builder<'a> {
    cores: Cores<'a>,
    drafts: Drafts,
    /// The index of `start' -> start`.
    accepting: usize,
}

struct Drafts {
    all: Vec<Draft>,
    by_core: Vec<Vec<u32>>,
    queue: VecDeque<u32>,
    merge: bool,
    set_cost: usize,
}

impl<'a> Builder<'a> {
    fn run(
        bnf: &'a Bnf,
        classes: &Classes,
        options: LrOptions,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let firsts = Firsts::new(bnf, bnf.terminal_classes(classes), classes.count(), budget)?;
        let mut end = firsts.empty_set();
        end.insert(firsts.end);
        let cores = Cores::new(bnf, firsts);
        let mut drafts = Drafts {
            all: Vec::new(),
            by_core: Vec::new(),
            queue: VecDeque::new(),
            merge: options.merge,
            set_cost: cores.set_cost,
        };
        drafts.place(0, &[&end], budget)?;
        let mut builder = Builder { cores, drafts, accepting: bnf.productions.len() };
        while let Some(state) = builder.drafts.queue.pop_front() {
            if builder.explore(state as usize, budget)? && options.stop_at_conflict {
                // Merging may have led the start away from this state since it was queued.
                if builder.reachable().contains(&state) {
                    break;
                }
                budget.spend(builder.drafts.all.len())?;
            }
        }
        Ok(builder)
    }

    /// Finds a state's actions and successors, and tells whether it has a conflict.
    fn explore(&mut self, state: usize, budget: &mut Budget) -> Result<bool, Error> {
        let draft = &mut self.drafts.all[state];
        draft.is_queued = false;
        self.cores.build(draft.core, budget)?;
        let Some(core) = &self.cores.built[draft.core as usize] else { return Ok(false) };
        let slots = core.spread(&draft.lookaheads, self.cores.set_cost, budget)?;
        budget.spend(4 + (core.shifts.len() + core.gotos.len()) / 2)?;
        draft.has_conflict = core.has_conflict(&slots);
        draft.reductions = core.reductions.iter().map(|it| slots[it.1 as usize].clone()).collect();
        let (mut targets, mut lookaheads) = (Vec::with_capacity(core.exits.len()), Vec::new());
        for exit in &core.exits {
            lookaheads.clear();
            for &slot in &exit.slots {
                lookaheads.push(&slots[slot as usize]);
            }
            targets.push(self.drafts.place(exit.core, &lookaheads, budget)?);
        }
        self.drafts.all[state].targets = targets;
        Ok(self.drafts.all[state].has_conflict)
    }

    /// The drafts that the start reaches, breadth first.
    fn reachable(&self) -> Vec<u32> {
        let (mut order, mut seen, mut at) = (vec![0], vec![false; self.drafts.all.len()], 0);
        while let Some(&state) = order.get(at) {
            for &target in &self.drafts.all[state as usize].targets {
                if !std::mem::replace(&mut seen[target as usize], true) {
                    order.push(target);
                }
            }
            at += 1;
        }
        order
    }

    fn finish(mut self) -> Lr {
        let (order, mut numbers) = (self.reachable(), vec![0; self.drafts.all.len()]);
        order.iter().zip(0..).for_each(|(&draft, number)| numbers[draft as usize] = number);
        let mut states = Vec::with_capacity(order.len());
        for draft in order {
            let draft = &mut self.drafts.all[draft as usize];
            let mut state = LrState { kernel: self.cores.kernel(draft.core), ..LrState::default() };
            let is_explored = !draft.targets.is_empty() || !draft.reductions.is_empty();
            if let (Some(core), true) = (&self.cores.built[draft.core as usize], is_explored) {
                let target = |exit: u32| numbers[draft.targets[exit as usize] as usize];
                state.shifts = core.shifts.iter().map(|it| (it.0, target(it.1))).collect();
                state.gotos = core.gotos.iter().map(|it| (it.0, target(it.1))).collect();
                let productions = core.reductions.iter().map(|it| it.0);
                state.reductions = productions.zip(std::mem::take(&mut draft.reductions)).collect();
                state.accepts = state.reductions.pop_if(|it| it.0 == self.accepting).is_some();
                state.has_conflict = draft.has_conflict;
            }
            states.push(state);
        }
        Lr { states }
    }
}

impl Drafts {
    /// The state for a core with these look-aheads: an old one, a merged one or a new one.
    fn place(&mut self, core: u32, new: &[&Bits], budget: &mut Budget) -> Result<u32, Error> {
        if core as usize >= self.by_core.len() {
            self.by_core.resize(core as usize + 1, Vec::new());
        }
        let peers = &mut self.by_core[core as usize];
        budget.spend(self.set_cost * (new.len() + peers.len() / 4))?;
        for &peer in peers.iter() {
            let old = &self.all[peer as usize].lookaheads;
            let fits = |at: usize| {
                if self.merge { includes(&old[at], new[at]) } else { old[at] == *new[at] }
            };
            if (0..new.len()).all(fits) {
                return Ok(peer);
            }
        }
        for &peer in if self.merge { &peers[..] } else { &[] } {
            let draft = &mut self.all[peer as usize];
            budget.spend(self.set_cost * (1 + new.len() * new.len() / 8))?;
            if weakly_compatible(&draft.lookaheads, new) {
                for (old, new) in draft.lookaheads.iter_mut().zip(new) {
                    old.add(new);
                }
                if !std::mem::replace(&mut draft.is_queued, true) {
                    self.queue.push_back(peer);
                }
                return Ok(peer);
            }
        }
        let state = self.all.len() as u32;
        budget.spend(8)?;
        peers.push(state);
        self.queue.push_back(state);
        self.all.push(Draft {
            core,
            lookaheads: new.iter().map(|&it| it.clone()).collect(),
            targets: Vec::new(),
            reductions: Vec::new(),
            has_conflict: false,
            is_queued: true,
        });
        Ok(state)
    }
}

fn includes(large: &Bits, small: &Bits) -> bool {
    let (large, small, mut at) = (&large.0[..], &small.0[..], 0);
    while at < large.len() && small[at] & !large[at] == 0 {
        at += 1;
    }
    at == large.len()
}

/// Whether merging makes no two items share a look-ahead unless they shared one before.
fn weakly_compatible(old: &[Bits], new: &[&Bits]) -> bool {
    (1..old.len()).all(|i| {
        (0..i).all(|j| {
            old[i].overlaps(&old[j])
                || new[i].overlaps(new[j])
                || !(old[i].overlaps(new[j]) || new[i].overlaps(&old[j]))
        })
    })
}
