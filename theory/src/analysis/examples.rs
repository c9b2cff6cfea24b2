//! Short inputs that lead a parser to a given place, and from there to the end of a word.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::bnf::{Bnf, RuleId, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::lr::{Item, Lr};
use crate::unit_set::Classes;

/// An example longer than this, in steps of its derivation, is of no use to a reader.
const EXAMPLE_STEPS: usize = 1 << 20;

/// The shortest words of a trimmed grammar's symbols.
pub(super) struct Examples<'a> {
    pub(super) bnf: &'a Bnf,
    shortest: Vec<Option<(u64, usize)>>,
}

impl<'a> Examples<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        Examples { bnf, shortest: bnf.shortest() }
    }

    pub(super) fn length(&self, symbols: &[Symbol]) -> u64 {
        let lengths = symbols.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => self.shortest[rule].map_or(u64::MAX, |it| it.0),
            Symbol::Terminal(terminal) => self.bnf.terminals[terminal].units.len() as u64,
        });
        lengths.fold(0, u64::saturating_add)
    }

    /// The units of a shortest word of `symbols`.
    pub(super) fn word(&self, symbols: &[Symbol]) -> Result<Vec<u32>, Error> {
        let mut budget = Budget::new("the search for an example", EXAMPLE_STEPS);
        let (mut units, mut pending) = (Vec::new(), Vec::from_iter(symbols.iter().rev()));
        while let Some(&symbol) = pending.pop() {
            budget.spend(1)?;
            match symbol {
                Symbol::Terminal(terminal) => {
                    units.extend(
                        self.bnf.terminals[terminal].units.iter().flat_map(|it| it.sample()),
                    );
                }
                Symbol::Rule(rule) => {
                    if let Some((1.., production)) = self.shortest[rule] {
                        pending.extend(self.bnf.productions[production].body.iter().rev());
                    }
                }
            }
        }
        Ok(units)
    }
}

/// The cheapest path to each node that a search has reached (Dijkstra, 1959).
pub(super) struct Routes<Node, Step>(HashMap<Node, (u64, Option<(Node, Step)>)>);

impl<Node: Copy + Ord + std::hash::Hash, Step: Copy> Routes<Node, Step> {
    /// `exits` gives the cost, step and target of each edge that leaves a node.
    pub(super) fn new(start: Node, mut exits: impl FnMut(Node) -> Vec<(u64, Step, Node)>) -> Self {
        let mut best = HashMap::from([(start, (0, None))]);
        let mut queue = BinaryHeap::from([Reverse((0u64, start))]);
        while let Some(Reverse((cost, node))) = queue.pop() {
            if best[&node].0 < cost {
                continue;
            }
            for (price, step, target) in exits(node) {
                let cost = cost.saturating_add(price);
                if best.get(&target).is_none_or(|known| cost < known.0) {
                    best.insert(target, (cost, Some((node, step))));
                    queue.push(Reverse((cost, target)));
                }
            }
        }
        Routes(best)
    }

    pub(super) fn cost(&self, node: Node) -> u64 {
        self.0.get(&node).map_or(u64::MAX, |it| it.0)
    }

    /// The steps from the start to a node.
    pub(super) fn to(&self, mut node: Node) -> Vec<Step> {
        let mut steps = Vec::new();
        while let Some(&(_, Some((source, step)))) = self.0.get(&node) {
            steps.push(step);
            node = source;
        }
        steps.reverse();
        steps
    }
}

/// One symbol on the stack of an LR parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Entry {
    Class(u32),
    Rule(RuleId),
}

/// An LR automaton, with a shortest input for each of its states.
pub(super) struct Stacks<'a> {
    pub(super) lr: &'a Lr,
    pub(super) classes: &'a Classes,
    pub(super) examples: Examples<'a>,
    pub(super) routes: Routes<u32, Entry>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(bnf: &'a Bnf, classes: &'a Classes, lr: &'a Lr) -> Self {
        let examples = Examples::new(bnf);
        let routes = Routes::new(0, |state| {
            let exits = exits(lr, state).map(|it| (length(&examples, it.0), it.0, it.1));
            exits.collect()
        });
        Stacks { lr, classes, examples, routes }
    }

    pub(super) fn next(&self, state: u32, entry: Entry) -> Option<u32> {
        let state = &self.lr.states[state as usize];
        match entry {
            Entry::Class(class) => state
                .shifts
                .binary_search_by_key(&class, |it| it.0)
                .ok()
                .map(|at| state.shifts[at].1),
            Entry::Rule(rule) => {
                state.gotos.binary_search_by_key(&rule, |it| it.0).ok().map(|at| state.gotos[at].1)
            }
        }
    }

    pub(super) fn length(&self, entry: Entry) -> u64 {
        length(&self.examples, entry)
    }

    /// The units of a shortest input that leaves these entries.
    pub(super) fn input(&self, entries: &[Entry]) -> Result<Vec<u32>, Error> {
        let mut units = Vec::new();
        for &entry in entries {
            match entry {
                Entry::Class(class) => units.extend(self.classes.members[class as usize].sample()),
                Entry::Rule(rule) => units.extend(self.examples.word(&[Symbol::Rule(rule)])?),
            }
        }
        Ok(units)
    }

    /// The units of a shortest input that takes the parser from this stack to acceptance.
    pub(super) fn completion(&self, stack: &[Entry]) -> Result<Vec<u32>, Error> {
        let mut states = vec![0];
        for &entry in stack {
            states.extend(self.next(states[states.len() - 1], entry));
        }
        let (bnf, accepted) = (self.examples.bnf, (usize::MAX, 0));
        let start = [Symbol::Rule(bnf.start)];
        // A node is the height of the stack and the state on top. Below it the stack is unchanged.
        let routes = Routes::new((states.len() - 1, states[states.len() - 1]), |(height, top)| {
            let finish = |&Item { production, dot }: &Item| {
                let (rest, target) = match bnf.productions.get(production) {
                    None => (&start[dot..], accepted),
                    Some(it) => {
                        let below = height.checked_sub(dot)?;
                        (
                            &it.body[dot..],
                            (below + 1, self.next(states[below], Entry::Rule(it.head))?),
                        )
                    }
                };
                Some((self.examples.length(rest), rest, target))
            };
            let kernel = &self.lr.states[top as usize].kernel;
            kernel.iter().filter(|_| height != accepted.0).filter_map(finish).collect()
        });
        self.examples.word(&routes.to(accepted).concat())
    }
}

fn length(examples: &Examples<'_>, entry: Entry) -> u64 {
    match entry {
        Entry::Class(_) => 1,
        Entry::Rule(rule) => examples.length(&[Symbol::Rule(rule)]),
    }
}

/// The entries that can be pushed in a state, and the states that they lead to.
pub(super) fn exits(lr: &Lr, state: u32) -> impl Iterator<Item = (Entry, u32)> {
    let state = &lr.states[state as usize];
    let shifts = state.shifts.iter().map(|it| (Entry::Class(it.0), it.1));
    shifts.chain(state.gotos.iter().map(|it| (Entry::Rule(it.0), it.1)))
}
