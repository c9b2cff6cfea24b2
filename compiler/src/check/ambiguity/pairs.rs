//! A search for two parses of one word, outward from the conflicts of the LR automaton.
//!
//! Two parses of a word agree up to a conflict. From there the search runs both parsers on the same
//! input. With `E -> E "+" E | "a";` the conflict is before the second `+`:
//!
//! ```text
//!            one reduces     the other shifts
//! at first   E               E + E
//! + a        E + E           E + E + E
//! reduce     E               E
//! ```
//!
//! What lay on the stack before the conflict is left open, as a set of possible states, until a
//! reduction needs it. If the two stacks become equal, any way to finish gives a word with two
//! trees. If no pair of stacks is left to try, there is no such word.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};
use std::rc::Rc;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{IdVec, ids};

use super::witness::Candidate;
use crate::automata::lr::LrState;
use crate::bnf::{ProductionId, Symbol};
use crate::budget::Budget;
use crate::check::forks::{forks, shiftable};
use crate::check::stacks::{Stacks, exits};
use crate::finite::Letter;
use crate::sets::{Class, IdSet, Interner, SetInterner};

/// How many units of input one more stack entry is worth, when choosing the pair to try next.
const ENTRY_WEIGHT: u64 = 2;

/// The steps that keeping a pair costs, which bounds the memory.
const PAIR_STEPS: usize = 24;

kasami_syntax::id! {
    struct PairId;
}

kasami_syntax::id! {
    /// A set of states.
    struct BasesId;
}

kasami_syntax::id! {
    /// A set of classes.
    struct LookAheadId;
}

/// What a parser does next.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Plan {
    Open,
    Reduce(ProductionId),
    /// It waits for the other to shift too.
    Shift,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// The states that may lie below both stacks.
    bases: BasesId,
    /// The classes that may come next.
    look_ahead: LookAheadId,
    stacks: [Vec<Letter>; 2],
    plans: [Plan; 2],
}

/// How a pair arose.
#[derive(Clone, Copy)]
enum Cause {
    Conflict {
        production: ProductionId,
        rival: Option<ProductionId>,
    },
    Action(PairId),
    Shifted(PairId, Letter),
    /// This letter turned out to lie below both stacks.
    Uncovered(PairId, Letter),
}

struct Found {
    pair: Rc<Pair>,
    cause: Cause,
    /// The length of the input that it stands for.
    length: u64,
}

/// The bases that allow one action, and the classes before which they do.
#[derive(Default)]
struct Group {
    bases: Vec<LrState>,
    look_ahead: IdSet<Class>,
}

/// A base, and the state on top of a stack above it.
#[derive(Clone, Copy)]
struct Top {
    base: LrState,
    state: LrState,
}

pub(super) struct PairSearch<'a> {
    automaton: &'a Stacks<'a>,
    /// For each state, the letters that lead to it and the states that they leave.
    sources: IdVec<LrState, Vec<(Letter, LrState)>>,
    shiftable: IdVec<LrState, IdSet<Class>>,
    bases: Interner<BasesId, LrState>,
    look_aheads: SetInterner<LookAheadId, Class>,
    any_look_ahead: LookAheadId,
    /// The words of one set of classes.
    set_words: usize,
    seen: HashSet<Rc<Pair>>,
    found: IdVec<PairId, Found>,
    queue: BinaryHeap<Reverse<(u64, PairId)>>,
    /// The steps taken since the budget was last charged.
    owed: usize,
}

impl Group {
    fn add(&mut self, base: LrState, look_ahead: &IdSet<Class>) {
        self.bases.push(base);
        self.look_ahead.add(look_ahead);
    }
}

impl<'a> PairSearch<'a> {
    pub(super) fn new(automaton: &'a Stacks<'a>, budget: &mut Budget) -> Result<Self, Error> {
        let states = &automaton.lr.states;
        let end = automaton.classes.end();
        let mut sources = states.each(Vec::new());
        let mut conflicts: BTreeMap<_, Group> = BTreeMap::new();
        for (id, state) in states.entries() {
            exits(state).for_each(|(letter, target)| sources[target].push((letter, id)));
            budget.spend(state.reductions.len().pow(2) / 4)?;
            for fork in forks(state, end) {
                budget.spend(PAIR_STEPS)?;
                conflicts
                    .entry((fork.production, fork.rival))
                    .or_default()
                    .add(id, &fork.look_ahead);
            }
        }
        let mut look_aheads = SetInterner::default();
        let mut search = PairSearch {
            automaton,
            sources,
            shiftable: states.iter().map(|state| shiftable(state, end)).collect(),
            bases: Interner::default(),
            any_look_ahead: look_aheads.intern(&ids(0..end.index() + 1).collect()).id,
            look_aheads,
            set_words: end.index() / 32 + 1,
            seen: HashSet::new(),
            found: IdVec::new(),
            queue: BinaryHeap::new(),
            owed: 0,
        };
        for ((production, rival), group) in conflicts {
            let plans = [Plan::Reduce(production), rival.map_or(Plan::Shift, Plan::Reduce)];
            let pair = search.pair(&group, Default::default(), plans);
            search.add(pair, Cause::Conflict { production, rival });
        }
        Ok(search)
    }

    /// The next candidate. `None`, before there has been any, proves the grammar unambiguous.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<Candidate>, Error> {
        loop {
            budget.spend(std::mem::take(&mut self.owed))?;
            let Some(Reverse((_, id))) = self.queue.pop() else { return Ok(None) };
            let pair = Rc::clone(&self.found[id].pair);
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

    fn bases_id(&mut self, bases: &[LrState]) -> BasesId {
        self.owed += bases.len() / 2;
        self.bases.intern(bases).id
    }

    fn pair(&mut self, group: &Group, stacks: [Vec<Letter>; 2], plans: [Plan; 2]) -> Pair {
        self.owed += self.set_words / 2;
        let look_ahead = self.look_aheads.intern(&group.look_ahead).id;
        Pair { bases: self.bases_id(&group.bases), look_ahead, stacks, plans }
    }

    fn add(&mut self, pair: Pair, cause: Cause) {
        let height = pair.stacks[0].len() + pair.stacks[1].len();
        self.owed += PAIR_STEPS + 2 * height;
        let pair = Rc::new(pair);
        if self.seen.insert(Rc::clone(&pair)) {
            let length = match cause {
                Cause::Conflict { .. } => 0,
                Cause::Action(parent) => self.found[parent].length,
                Cause::Shifted(parent, letter) | Cause::Uncovered(parent, letter) => {
                    self.found[parent].length.saturating_add(self.automaton.length(letter))
                }
            };
            let rank = if pair.has_met() {
                0
            } else {
                length.saturating_add(ENTRY_WEIGHT * height as u64)
            };
            self.queue.push(Reverse((rank, self.found.push(Found { pair, cause, length }))));
        }
    }

    /// The top of one of a pair's stacks, for each base that it fits on.
    fn tops(&mut self, pair: &Pair, side: usize) -> Vec<Top> {
        let bases = self.bases.get(pair.bases);
        let stack = &pair.stacks[side];
        self.owed += bases.len() * (1 + stack.len());
        let climb =
            |base| stack.iter().try_fold(base, |state, &letter| self.automaton.next(state, letter));
        bases.iter().filter_map(|&base| Some(Top { base, state: climb(base)? })).collect()
    }

    /// Tries each action that one side can take.
    fn choose(&mut self, id: PairId, pair: &Pair, side: usize) {
        let allowed = self.look_aheads.get(pair.look_ahead);
        let mut groups: BTreeMap<Plan, Group> = BTreeMap::new();
        for Top { base, state } in self.tops(pair, side) {
            let reductions = &self.automaton.lr.states[state].reductions;
            self.owed += (1 + reductions.len()) * (1 + self.set_words / 8);
            let plans = reductions
                .iter()
                .map(|reduction| (Plan::Reduce(reduction.production), &reduction.look_ahead));
            for (plan, look_ahead) in plans.chain([(Plan::Shift, &self.shiftable[state])]) {
                if look_ahead.overlaps(&allowed) {
                    groups.entry(plan).or_default().add(base, &look_ahead.intersection(&allowed));
                }
            }
        }
        for (plan, group) in groups {
            let mut next = self.pair(&group, pair.stacks.clone(), pair.plans);
            next.plans[side] = plan;
            match plan {
                Plan::Reduce(production) => self.reduce(id, &next, side, production),
                _ => self.add(next, Cause::Action(id)),
            }
        }
    }

    fn reduce(&mut self, id: PairId, pair: &Pair, side: usize, production: ProductionId) {
        let production = &self.automaton.examples.bnf.productions[production];
        let Some(kept) = pair.stacks[side].len().checked_sub(production.body.len()) else {
            let missing = production.body[production.body.len() - pair.stacks[side].len() - 1];
            return self.uncover(id, pair, missing);
        };
        let mut next = pair.clone();
        next.stacks[side].truncate(kept);
        next.stacks[side].push(Letter::Rule(production.head));
        next.plans[side] = Plan::Open;
        self.add(next, Cause::Action(id));
    }

    /// Tries each letter that can lie below both stacks, where a reduction needs `missing`.
    fn uncover(&mut self, id: PairId, pair: &Pair, missing: Symbol) {
        let sources = self.bases.get(pair.bases).iter().flat_map(|&base| &self.sources[base]);
        let mut sources = Vec::from_iter(sources.copied());
        self.owed += sources.len();
        sources.retain(|(letter, _)| matches!(letter, Letter::Rule(_)) == missing.rule().is_some());
        sources.sort_unstable();
        for group in sources.chunk_by(|(a, _), (b, _)| a == b) {
            let (letter, _) = group[0];
            let mut next = pair.clone();
            next.bases = self.bases_id(&Vec::from_iter(group.iter().map(|&(_, base)| base)));
            next.stacks.iter_mut().for_each(|stack| stack.insert(0, letter));
            self.add(next, Cause::Uncovered(id, letter));
        }
    }

    fn shift(&mut self, id: PairId, pair: &Pair) {
        let tops = Vec::from_iter(self.tops(pair, 0).into_iter().zip(self.tops(pair, 1)));
        // Classes that take both parsers to the same states have the same future.
        let mut outcomes = Interner::<u32, LrState>::default();
        for letter in self.look_aheads.get(pair.look_ahead).members().into_iter().map(Letter::Class)
        {
            self.owed += 1 + tops.len();
            let next = |top: &Top| self.automaton.next(top.state, letter);
            let outcome =
                Vec::from_iter(tops.iter().filter_map(|(a, b)| Some([a.base, next(a)?, next(b)?])));
            if !outcome.is_empty() && outcomes.intern(outcome.as_flattened()).is_new {
                let mut stacks = pair.stacks.clone();
                stacks.iter_mut().for_each(|stack| stack.push(letter));
                stacks.sort_unstable();
                let bases = self.bases_id(&Vec::from_iter(outcome.iter().map(|&[base, ..]| base)));
                let next =
                    Pair { bases, look_ahead: self.any_look_ahead, stacks, plans: [Plan::Open; 2] };
                self.add(next, Cause::Shifted(id, letter));
            }
        }
    }

    /// Completes the input of a pair whose stacks are equal to a word.
    fn candidate(&self, mut id: PairId) -> Result<Candidate, Error> {
        let pair = &self.found[id].pair;
        let routes = &self.automaton.routes;
        let base = self.bases.get(pair.bases).iter().min_by_key(|&&base| routes.cost(base));
        let below = base.map_or(Vec::new(), |&base| routes.to(base));
        let mut input = below.clone();
        let mut shifted = Vec::new();
        let culprits = loop {
            id = match self.found[id].cause {
                Cause::Conflict { production, rival } => {
                    break std::iter::once(production).chain(rival).collect();
                }
                Cause::Action(parent) => parent,
                Cause::Shifted(parent, letter) => {
                    shifted.push(letter);
                    parent
                }
                Cause::Uncovered(parent, letter) => {
                    input.push(letter);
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
