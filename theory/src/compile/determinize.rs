//! Makes a network deterministic by a subset construction over one shared stack.
//!
//! A member of a subset is a fragment: a few return states and then a present state. When all
//! fragments have the same bottom, it moves to the real stack; when one returns past its bottom, a
//! symbol comes off the real stack and goes under all of them. A subset may know the real stack's top,
//! so that only possible pops are explored. Ambiguity disappears in the subsets, and the construction
//! fails if fragments keep growing.

use std::rc::Rc;

use kasami_runtime::tables::RETURN;

use super::program::{END, POP, PUSH, Program};
use super::states::{ACCEPTED, START, States};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Bits;
use crate::graph::{Buckets, Graph};
use crate::interner::Interner;

const LONGEST_FRAGMENT: usize = 16;
const MOST_FRAGMENTS: usize = 256;

/// The top of an empty stack.
const BOTTOM: u32 = 0;
/// The first words of the keys of nodes: `[SUBSET, top, fragments…]` and
/// `[RETURNING, top, the class if the return may go on or else END, fragments…]`.
const SUBSET: u32 = 0;
const RETURNING: u32 = 1;

/// How much a subset knows of the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Knowledge {
    /// The top. This succeeds most often.
    Top,
    /// Nothing, which gives the fewest states: any symbol that is ever pushed may be popped.
    Nothing,
}

/// What one fragment can do: each class and the fragment after it, and return past its bottom.
#[derive(Default)]
struct Moves {
    reads: Vec<(u32, u32)>,
    /// The state that returns.
    returns: Option<u32>,
}

struct Builder<'a> {
    states: &'a States,
    knowledge: Knowledge,
    budget: Budget,
    program: Program,
    fragments: Interner,
    moves: Vec<Option<Rc<Moves>>>,
    outcomes: Interner,
    outcome_nodes: Vec<u32>,
    /// For each symbol, those that can lie under it, and the nodes that pop it.
    under: Vec<Vec<u32>>,
    poppers: Vec<Vec<u32>>,
    /// A subset to explore, or a popping node and a symbol that it can find.
    pending: Vec<(u32, Option<u32>)>,
}

pub(super) fn determinize(
    states: &States,
    knowledge: Knowledge,
    steps: usize,
) -> Result<Graph, Error> {
    let mut builder = Builder {
        states,
        knowledge,
        budget: Budget::new("determinising", steps),
        program: Program::default(),
        fragments: Interner::default(),
        moves: Vec::new(),
        outcomes: Interner::default(),
        outcome_nodes: Vec::new(),
        under: vec![Vec::new(); states.states.len()],
        poppers: vec![Vec::new(); states.states.len()],
        pending: Vec::new(),
    };
    let start = builder.fragment(vec![START])?;
    builder.settle(BOTTOM, &[start])?;
    let mut buckets = Buckets::default();
    // Depth first, so that fragments that grow without end soon show it.
    while let Some((node, found)) = builder.pending.pop() {
        let key = builder.program.keys.get(node).to_vec();
        match found {
            None => builder.explore(node, key[1], &key[2..], &mut buckets)?,
            Some(top) => {
                let next = match knowledge {
                    Knowledge::Top => {
                        builder.outcome(top, &key[3..], (key[2] != END).then_some(key[2]))?
                    }
                    Knowledge::Nothing => {
                        let fragments = builder.put_under(top, &key[3..], key[2])?;
                        let returns = states.returns_on(top).is_some_and(|it| it.contains(key[2]));
                        builder.outcome(BOTTOM, &fragments, returns.then_some(key[2]))?
                    }
                };
                builder.program.graph.edges[node as usize]
                    .extend(next.map(|next| (POP + top, next)));
            }
        }
    }
    builder.program.finish().minimize(&mut Budget::new("determinising", 4 * steps))
}

impl Builder<'_> {
    fn fragment(&mut self, mut states: Vec<u32>) -> Result<u32, Error> {
        if states.len() > 1 && states[states.len() - 1] == RETURN {
            states.pop();
        }
        if states.len() > LONGEST_FRAGMENT {
            return Err(self.budget.exceeded());
        }
        self.budget.spend(2)?;
        Ok(self.fragments.intern(&states).0)
    }

    fn moves(&mut self, fragment: u32) -> Result<Rc<Moves>, Error> {
        self.moves.resize(self.fragments.len(), None);
        if let Some(moves) = &self.moves[fragment as usize] {
            return Ok(moves.clone());
        }
        let (mut moves, mut reached, mut next) = (Moves::default(), vec![fragment], 0);
        while let Some(&present) = reached.get(next) {
            next += 1;
            let mut below = self.fragments.get(present).to_vec();
            let id = below.pop().unwrap_or(BOTTOM);
            let state = &self.states.states[id as usize];
            let mut last = (BOTTOM, 0);
            for &(class, target) in &state.reads {
                if last.0 != target {
                    last = (target, self.fragment([&below[..], &[target]].concat())?);
                }
                moves.reads.push((class, last.1));
            }
            let calls = state.calls.iter().map(|&(rule, back)| {
                let entry = self.states.entries[rule as usize];
                if back == RETURN {
                    [&below[..], &[entry]].concat()
                } else {
                    [&below[..], &[back, entry]].concat()
                }
            });
            moves.returns = moves.returns.or((state.returns && below.is_empty()).then_some(id));
            for states in calls.chain((state.returns && !below.is_empty()).then(|| below.clone())) {
                let fragment = self.fragment(states)?;
                self.budget.spend(reached.len() / 8)?;
                if !reached.contains(&fragment) {
                    reached.push(fragment);
                }
            }
        }
        let moves = Rc::new(moves);
        self.moves[fragment as usize] = Some(moves.clone());
        Ok(moves)
    }

    fn explore(
        &mut self,
        node: u32,
        top: u32,
        fragments: &[u32],
        buckets: &mut Buckets,
    ) -> Result<(), Error> {
        let mut returns = Bits::new(self.states.end as usize + 1);
        for &fragment in fragments {
            let moves = self.moves(fragment)?;
            self.budget.spend(1 + moves.reads.len())?;
            buckets.add_all(&moves.reads);
            if let Some(classes) = moves.returns.and_then(|it| self.states.returns_on(it)) {
                returns.add(classes);
            }
        }
        let mut classes = buckets.labels();
        classes.extend(returns.members().into_iter().filter(|&it| buckets.get(it).is_empty()));
        for class in classes {
            let next =
                self.outcome(top, buckets.get(class), returns.contains(class).then_some(class))?;
            let label = if class == self.states.end { END } else { class };
            self.program.graph.edges[node as usize].extend(next.map(|next| (label, next)));
        }
        buckets.clear();
        Ok(())
    }

    /// The node after a class that some fragments have read, and that one may be `returning` with.
    fn outcome(
        &mut self,
        top: u32,
        read: &[u32],
        returning: Option<u32>,
    ) -> Result<Option<u32>, Error> {
        self.budget.spend(2 + read.len())?;
        let key = match (returning, self.knowledge) {
            (Some(class), Knowledge::Nothing) => [&[RETURNING, top, class], read].concat(),
            (Some(class), Knowledge::Top)
                if self.states.look_ahead[top as usize].contains(class) =>
            {
                let goes_on = self.states.returns_on(top).is_some_and(|it| it.contains(class));
                [
                    &[RETURNING, top, if goes_on { class } else { END }],
                    &self.put_under(top, read, class)?[..],
                ]
                .concat()
            }
            _ if read.is_empty() => return Ok(None),
            _ => return self.settle(top, read).map(Some),
        };
        let (node, is_new) = self.program.node(&key);
        if is_new {
            self.poppers[top as usize].push(node);
            self.pending.extend(self.under[top as usize].iter().map(|&found| (node, Some(found))));
        }
        Ok(Some(node))
    }

    /// Puts a popped symbol under the fragments that have read a class, and lets it read that too.
    fn put_under(&mut self, symbol: u32, read: &[u32], class: u32) -> Result<Vec<u32>, Error> {
        let returned = self.fragment(vec![symbol])?;
        let moves = self.moves(returned)?;
        self.budget.spend(moves.reads.len() / 8)?;
        let mut fragments: Vec<u32> =
            moves.reads.iter().filter(|it| it.0 == class).map(|it| it.1).collect();
        for &fragment in read {
            fragments.push(self.fragment([&[symbol], self.fragments.get(fragment)].concat())?);
        }
        fragments.sort_unstable();
        fragments.dedup();
        Ok(fragments)
    }

    /// The node that pushes what all fragments have in common, and goes on to their subset.
    fn settle(&mut self, mut top: u32, fragments: &[u32]) -> Result<u32, Error> {
        let (outcome, is_new) = self.outcomes.intern(&[&[top], fragments].concat());
        if !is_new {
            return Ok(self.outcome_nodes[outcome as usize]);
        }
        let whole: Vec<Vec<u32>> =
            fragments.iter().map(|&it| self.fragments.get(it).to_vec()).collect();
        let is_common = |&depth: &usize| {
            whole.iter().all(|it| it.len() > depth + 1 && it[depth] == whole[0][depth])
        };
        let common = (0..).take_while(is_common).count();
        let mut pushed = Vec::new();
        for &symbol in &whole[0][..common] {
            // The real stack holds all but the known top, so a pop finds what lies under that.
            let stored = if self.knowledge == Knowledge::Top {
                std::mem::replace(&mut top, symbol)
            } else {
                symbol
            };
            if !self.under[top as usize].contains(&stored) {
                self.under[top as usize].push(stored);
                self.pending
                    .extend(self.poppers[top as usize].iter().map(|&node| (node, Some(stored))));
            }
            pushed.push(stored);
        }
        let mut rest = whole
            .iter()
            .map(|it| self.fragment(it[common..].to_vec()))
            .collect::<Result<Vec<_>, _>>()?;
        rest.sort_unstable();
        rest.dedup();
        if rest.len() > MOST_FRAGMENTS {
            return Err(self.budget.exceeded());
        }
        let node = if whole[0] == [ACCEPTED] {
            self.program.accept()
        } else {
            let (subset, is_new) = self.program.node(&[&[SUBSET, top], &rest[..]].concat());
            self.pending.extend(is_new.then_some((subset, None)));
            pushed
                .iter()
                .rev()
                .fold(subset, |next, &symbol| self.program.operation(PUSH + symbol, next))
        };
        self.outcome_nodes.push(node);
        Ok(node)
    }
}
