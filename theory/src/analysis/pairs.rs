//! A search for two parses of one word, outward from the conflicts of the LR automaton.
//!
//! Two parses of a word agree up to a conflict. From there the search runs both parsers on the same
//! input. What lay on the stack before the conflict is left open, as a set of possible states, until
//! a reduction needs it. If the two stacks become equal, any way to finish gives a word with two
//! trees. If no pair of stacks is left to try, there is no such word.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};
use std::rc::Rc;

use super::examples::{Entry, Stacks, exits};
use super::forks::{common, forks, shiftable};
use crate::bnf::Symbol;
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Bits;
use crate::interner::Interner;

/// How many units of input one more stack entry is worth, when choosing the pair to try next.
const ENTRY_WEIGHT: u64 = 2;

/// The steps that keeping a pair costs, which bounds the memory.
const PAIR_STEPS: usize = 24;

/// A word that should have two trees, and the productions at which they part.
pub(super) struct Candidate {
    pub(super) units: Vec<u32>,
    pub(super) culprits: Vec<usize>,
}

/// What a parser does next.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Plan {
    Open,
    Reduce(usize),
    /// It waits for the other to shift too.
    Shift,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// The set of states that may lie below both stacks.
    bases: u32,
    /// The set of classes that may come next.
    lookahead: u32,
    stacks: [Vec<Entry>; 2],
    plans: [Plan; 2],
}

/// How a pair arose.
#[derive(Clone, Copy)]
enum Cause {
    Conflict(usize, Option<usize>),
    Action(usize),
    Shifted(usize, Entry),
    /// This entry turned out to lie below both stacks.
    Uncovered(usize, Entry),
}

pub(super) struct PairSearch<'a> {
    automaton: &'a Stacks<'a>,
    /// For each state, the entries that lead to it and the states that they leave.
    sources: Vec<Vec<(Entry, u32)>>,
    shiftable: Vec<Bits>,
    /// Sets of states, as lists, and sets of classes, as bits.
    sets: Interner,
    any_lookahead: u32,
    seen: HashSet<Rc<Pair>>,
    /// Each pair, its cause, and the length of the input that it stands for.
    pairs: Vec<(Rc<Pair>, Cause, u64)>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The steps taken since the budget was last charged.
    owed: usize,
}

impl<'a> PairSearch<'a> {
    pub(super) fn new(automaton: &'a Stacks<'a>, budget: &mut Budget) -> Result<Self, Error> {
        let (states, end) = (&automaton.lr.states, automaton.classes.count());
        let (mut sources, mut conflicts) = (vec![Vec::new(); states.len()], BTreeMap::new());
        for (id, state) in (0..).zip(states) {
            exits(automaton.lr, id).for_each(|it| sources[it.1 as usize].push((it.0, id)));
            budget.spend(state.reductions.len().pow(2) / 4)?;
            for fork in forks(state, end) {
                budget.spend(PAIR_STEPS)?;
                Self::join(conflicts.entry((fork.production, fork.rival)), id, fork.lookahead);
            }
        }
        let mut sets = Interner::default();
        let mut everything = Bits::new(end as usize + 1);
        (0..=end).for_each(|class| everything.insert(class));
        let mut search = PairSearch {
            automaton,
            sources,
            shiftable: states.iter().map(|state| shiftable(state, end)).collect(),
            any_lookahead: sets.intern(&everything.0).0,
            sets,
            seen: HashSet::new(),
            pairs: Vec::new(),
            queue: BinaryHeap::new(),
            owed: 0,
        };
        for ((production, rival), (bases, lookahead)) in conflicts {
            let pair = Pair {
                bases: search.set(&bases),
                lookahead: search.set(&lookahead.0),
                stacks: Default::default(),
                plans: [Plan::Reduce(production), rival.map_or(Plan::Shift, Plan::Reduce)],
            };
            search.add(pair, Cause::Conflict(production, rival));
        }
        Ok(search)
    }

    /// The next candidate. `None`, before there has been any, proves the grammar unambiguous.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<Candidate>, Error> {
        loop {
            budget.spend(std::mem::take(&mut self.owed))?;
            let Some(Reverse((_, id))) = self.queue.pop() else { return Ok(None) };
            let pair = Rc::clone(&self.pairs[id].0);
            if pair.has_met() {
                return self.candidate(id).map(Some);
            }
            let side = usize::from(pair.plans[0] == Plan::Shift);
            match pair.plans[side] {
                Plan::Open => self.choose(id, &pair, side),
                Plan::Reduce(production) => self.reduce(id, &pair, side, production),
                Plan::Shift => self.shift(id, &pair),
            }
        }
    }

    fn set(&mut self, members: &[u32]) -> u32 {
        self.owed += members.len() / 2;
        self.sets.intern(members).0
    }

    /// Adds a base and its look-ahead to the group of those that allow one action.
    fn join<K: Ord>(
        group: std::collections::btree_map::Entry<'_, K, (Vec<u32>, Bits)>,
        base: u32,
        lookahead: Bits,
    ) {
        let group = group.or_insert_with(|| (Vec::new(), lookahead.clone()));
        group.0.push(base);
        group.1.add(&lookahead);
    }

    fn add(&mut self, pair: Pair, cause: Cause) {
        let height = pair.stacks[0].len() + pair.stacks[1].len();
        self.owed += PAIR_STEPS + 2 * height;
        let pair = Rc::new(pair);
        if self.seen.insert(Rc::clone(&pair)) {
            let length = match cause {
                Cause::Conflict(..) => 0,
                Cause::Action(parent) => self.pairs[parent].2,
                Cause::Shifted(parent, entry) | Cause::Uncovered(parent, entry) => {
                    self.pairs[parent].2.saturating_add(self.automaton.length(entry))
                }
            };
            let rank = length.saturating_add(ENTRY_WEIGHT * height as u64);
            self.queue.push(Reverse((if pair.has_met() { 0 } else { rank }, self.pairs.len())));
            self.pairs.push((pair, cause, length));
        }
    }

    /// Each base of a pair, with the state on top of one of the stacks.
    fn tops(&mut self, pair: &Pair, side: usize) -> Vec<(u32, u32)> {
        let (bases, stack) = (self.sets.get(pair.bases), &pair.stacks[side]);
        self.owed += bases.len() * (1 + stack.len());
        let top = |base| stack.iter().try_fold(base, |state, &it| self.automaton.next(state, it));
        bases.iter().filter_map(|&base| Some((base, top(base)?))).collect()
    }

    fn choose(&mut self, id: usize, pair: &Pair, side: usize) {
        let (allowed, mut groups) = (Bits(self.sets.get(pair.lookahead).to_vec()), BTreeMap::new());
        for (base, top) in self.tops(pair, side) {
            let reductions = &self.automaton.lr.states[top as usize].reductions;
            self.owed += (1 + reductions.len()) * (1 + allowed.0.len() / 8);
            let reductions = reductions.iter().map(|it| (Plan::Reduce(it.0), &it.1));
            for (plan, lookahead) in
                reductions.chain([(Plan::Shift, &self.shiftable[top as usize])])
            {
                if lookahead.overlaps(&allowed) {
                    Self::join(groups.entry(plan), base, common(lookahead, &allowed));
                }
            }
        }
        for (plan, (bases, lookahead)) in groups {
            let mut next = pair.clone();
            (next.bases, next.lookahead) = (self.set(&bases), self.set(&lookahead.0));
            next.plans[side] = plan;
            match plan {
                Plan::Reduce(production) => self.reduce(id, &next, side, production),
                _ => self.add(next, Cause::Action(id)),
            }
        }
    }

    fn reduce(&mut self, id: usize, pair: &Pair, side: usize, production: usize) {
        let production = &self.automaton.examples.bnf.productions[production];
        let Some(kept) = pair.stacks[side].len().checked_sub(production.body.len()) else {
            let missing = production.body[production.body.len() - pair.stacks[side].len() - 1];
            return self.uncover(id, pair, missing);
        };
        let mut next = pair.clone();
        next.stacks[side].truncate(kept);
        next.stacks[side].push(Entry::Rule(production.head));
        next.plans[side] = Plan::Open;
        self.add(next, Cause::Action(id));
    }

    /// Tries each entry that can lie below both stacks, where a reduction needs `missing`.
    fn uncover(&mut self, id: usize, pair: &Pair, missing: Symbol) {
        let sources = self.sets.get(pair.bases).iter().flat_map(|&it| &self.sources[it as usize]);
        let mut sources: Vec<(Entry, u32)> = sources.copied().collect();
        self.owed += sources.len();
        sources.retain(|it| matches!(it.0, Entry::Rule(_)) == missing.rule().is_some());
        sources.sort_unstable();
        for group in sources.chunk_by(|a, b| a.0 == b.0) {
            let mut next = pair.clone();
            next.bases = self.set(&group.iter().map(|it| it.1).collect::<Vec<_>>());
            next.stacks.iter_mut().for_each(|stack| stack.insert(0, group[0].0));
            self.add(next, Cause::Uncovered(id, group[0].0));
        }
    }

    fn shift(&mut self, id: usize, pair: &Pair) {
        let tops: Vec<_> = self.tops(pair, 0).into_iter().zip(self.tops(pair, 1)).collect();
        // Classes that take both parsers to the same states have the same future.
        let mut outcomes = Interner::default();
        for class in Bits(self.sets.get(pair.lookahead).to_vec()).members() {
            self.owed += 1 + tops.len();
            let next = |top| self.automaton.next(top, Entry::Class(class));
            let outcome = tops.iter().filter_map(|(a, b)| Some([a.0, next(a.1)?, next(b.1)?]));
            let outcome: Vec<[u32; 3]> = outcome.collect();
            if !outcome.is_empty() && outcomes.intern(outcome.as_flattened()).1 {
                let mut stacks = pair.stacks.clone();
                stacks.iter_mut().for_each(|stack| stack.push(Entry::Class(class)));
                stacks.sort_unstable();
                let bases = self.set(&outcome.iter().map(|it| it[0]).collect::<Vec<_>>());
                let next =
                    Pair { bases, lookahead: self.any_lookahead, stacks, plans: [Plan::Open; 2] };
                self.add(next, Cause::Shifted(id, Entry::Class(class)));
            }
        }
    }

    /// Completes the input of a pair whose stacks are equal to a word.
    fn candidate(&self, id: usize) -> Result<Candidate, Error> {
        let (pair, routes) = (&self.pairs[id].0, &self.automaton.routes);
        let base = self.sets.get(pair.bases).iter().min_by_key(|&&base| routes.cost(base));
        let below = base.map_or(Vec::new(), |&base| routes.to(base));
        let (mut input, mut shifted, mut at) = (below.clone(), Vec::new(), id);
        let culprits = loop {
            at = match self.pairs[at].1 {
                Cause::Conflict(production, rival) => {
                    break std::iter::once(production).chain(rival).collect();
                }
                Cause::Action(parent) => parent,
                Cause::Shifted(parent, entry) => {
                    shifted.push(entry);
                    parent
                }
                Cause::Uncovered(parent, entry) => {
                    input.push(entry);
                    parent
                }
            };
        };
        input.extend(shifted.iter().rev());
        let mut units = self.automaton.input(&input)?;
        units.extend(self.automaton.completion(&[&below[..], &pair.stacks[0]].concat())?);
        Ok(Candidate { units, culprits })
    }
}

impl Pair {
    /// Whether the stacks are equal, and not just because the first reduction is still to come.
    fn has_met(&self) -> bool {
        self.stacks[0] == self.stacks[1] && !matches!(self.plans[0], Plan::Reduce(_))
    }
}
