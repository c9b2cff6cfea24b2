//! Short words, and short ways to a given place.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;

use crate::bnf::{Bnf, RuleId, Shortest, Symbol};
use crate::budget::Budget;

/// An example longer than this, in steps of its derivation, is of no use to a reader.
const EXAMPLE_STEPS: usize = 1 << 20;

/// The shortest words of a trimmed grammar's symbols.
pub(super) struct Examples<'a> {
    pub(super) bnf: &'a Bnf,
    shortest: IdVec<RuleId, Option<Shortest>>,
}

impl<'a> Examples<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        Examples { bnf, shortest: bnf.shortest() }
    }

    pub(super) fn length(&self, symbols: &[Symbol]) -> u64 {
        self.bnf.shortest_length(symbols, &self.shortest)
    }

    /// The units of a shortest word of `symbols`.
    pub(super) fn word(&self, symbols: &[Symbol]) -> Result<Vec<u32>, Error> {
        let mut budget = Budget::new("the search for an example", EXAMPLE_STEPS);
        let mut units = Vec::new();
        let mut pending = Vec::from_iter(symbols.iter().rev());
        while let Some(&symbol) = pending.pop() {
            budget.spend(1)?;
            match symbol {
                Symbol::Terminal(terminal) => {
                    units.extend(
                        self.bnf.terminals[terminal].units.iter().flat_map(UnitSet::sample),
                    );
                }
                Symbol::Rule(rule) => {
                    if let Some(Shortest { length: 1.., production }) = self.shortest[rule] {
                        pending.extend(self.bnf.productions[production].body.iter().rev());
                    }
                }
            }
        }
        Ok(units)
    }
}

/// An edge of the graph that [`Routes`] searches.
pub(super) struct Exit<Node, Step> {
    pub(super) cost: u64,
    pub(super) step: Step,
    pub(super) target: Node,
}

struct Route<Node, Step> {
    cost: u64,
    /// The node before, and the step from there.
    last: Option<(Node, Step)>,
}

/// The cheapest path to each node that a search has reached (Dijkstra, 1959).
pub(super) struct Routes<Node, Step> {
    best: HashMap<Node, Route<Node, Step>>,
}

impl<Node: Copy + Ord + std::hash::Hash, Step: Copy> Routes<Node, Step> {
    pub(super) fn new(start: Node, mut exits: impl FnMut(Node) -> Vec<Exit<Node, Step>>) -> Self {
        let mut best = HashMap::from([(start, Route { cost: 0, last: None })]);
        let mut queue = BinaryHeap::from([Reverse((0u64, start))]);
        while let Some(Reverse((cost, node))) = queue.pop() {
            if best[&node].cost < cost {
                continue;
            }
            for exit in exits(node) {
                let cost = cost.saturating_add(exit.cost);
                if best.get(&exit.target).is_none_or(|known| cost < known.cost) {
                    best.insert(exit.target, Route { cost, last: Some((node, exit.step)) });
                    queue.push(Reverse((cost, exit.target)));
                }
            }
        }
        Routes { best }
    }

    pub(super) fn cost(&self, node: Node) -> u64 {
        self.best.get(&node).map_or(u64::MAX, |route| route.cost)
    }

    /// The steps from the start to a node.
    pub(super) fn to(&self, mut node: Node) -> Vec<Step> {
        let mut steps = Vec::new();
        while let Some((source, step)) = self.best.get(&node).and_then(|route| route.last) {
            steps.push(step);
            node = source;
        }
        steps.reverse();
        steps
    }
}
