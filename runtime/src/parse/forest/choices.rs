//! Takes one tree out of a forest.
//!
//! A walk from the root meets nodes that have several ways. What it takes at each, in order, names
//! a tree, and counting through those lists like an odometer gives every tree once.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Graph, NodeId, Way};
use crate::ids::Link;
use crate::layout::productions::ProductionId;
use crate::limits::{Cost, Limit, Limits};
use crate::parse::nodes::{Nodes, Phrase};

#[derive(Clone, Copy)]
struct Choice {
    /// The rank of the way taken, where 0 is the preferred one.
    taken: usize,
    ways: usize,
}

/// What a walk takes at each node with several ways. Past its end, it takes the preferred one.
#[derive(Default)]
pub(in crate::parse) struct Choices {
    all: Vec<Choice>,
    /// How many the present walk has made.
    made: usize,
}

impl Choices {
    /// Moves on to the next tree, or gives `None` after the last.
    pub(super) fn advance(&mut self) -> Option<()> {
        let last_open = self.all.iter().rposition(|choice| choice.taken + 1 < choice.ways)?;
        self.all.truncate(last_open + 1);
        self.all[last_open].taken += 1;
        Some(())
    }

    fn next_rank(&mut self, ways: impl FnOnce() -> usize) -> usize {
        if self.made == self.all.len() {
            self.all.push(Choice { taken: 0, ways: ways() });
        }
        self.made += 1;
        self.all[self.made - 1].taken
    }
}

enum Task {
    /// A node, or a terminal where there is none.
    Visit {
        node: Link<NodeId>,
        start: u32,
        end: u32,
    },
    Reduce {
        production: ProductionId,
        end: u32,
    },
}

impl Graph<'_> {
    /// The tree that makes these choices first. The choices that it makes after them are added.
    pub(in crate::parse) fn tree(
        &self,
        choices: &mut Choices,
        limits: Limits,
    ) -> Result<Nodes, Limit> {
        choices.made = 0;
        let mut meter = limits.meter(Cost::Unbounded);
        let max_bytes = limits.max_bytes(Cost::Unbounded);
        let mut nodes = Nodes::default();
        let mut phrases = Vec::new();
        let mut tasks = vec![Task::Visit { node: Link::to(self.root), start: 0, end: self.end }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit { node, start, end } => match node.get() {
                    Some(node) => self.open(node, start, end, choices, &mut tasks),
                    None => phrases.push(Phrase::at(start)),
                },
                Task::Reduce { production, end } => {
                    let body = phrases.len() - self.productions.all.at(production).len as usize;
                    let phrase = nodes.reduce(&self.productions, production, &phrases[body..], end);
                    phrases.truncate(body);
                    phrases.push(phrase);
                }
            }
            meter.spend(4)?;
            nodes.fit(phrases.len() + tasks.len() + choices.all.len(), max_bytes)?;
        }
        Ok(nodes)
    }

    /// Chooses a production for the node of a rule, and adds a task for each of its symbols.
    fn open(
        &self,
        node: NodeId,
        start: u32,
        mut end: u32,
        choices: &mut Choices,
        tasks: &mut Vec<Task>,
    ) {
        let mut way = self.choose(node, start, end, choices);
        let slot = self.table.slots.at(way.slot);
        tasks.push(Task::Reduce { production: slot.production, end });
        for dot in (1..=slot.dot).rev() {
            tasks.push(Task::Visit { node: way.right, start: way.pivot, end });
            end = way.pivot;
            match way.left.get() {
                Some(front) if dot > 2 => way = self.choose(front, start, end, choices),
                // The first symbol alone has no node but its own.
                _ if dot == 2 => return tasks.push(Task::Visit { node: way.left, start, end }),
                _ => {}
            }
        }
    }

    fn choose(&self, node: NodeId, start: u32, end: u32, choices: &mut Choices) -> Way {
        let last = self.last_way(node);
        if !self.has_choice(node) {
            return last;
        }
        // A way that might lead round a cycle comes last: it has a younger node over the same span.
        let is_younger = |child: Link<NodeId>| {
            child.get().is_some_and(|child| child >= node && self.is_cyclic(child))
        };
        let may_loop = |way: &Way| {
            self.is_cyclic(node)
                && (way.pivot == end && is_younger(way.left)
                    || way.pivot == start && is_younger(way.right))
        };
        let preference = |way: &Way| (may_loop(way), way.slot, Reverse(way.pivot));
        match choices.next_rank(|| self.ways_of(node).count()) {
            0 => self.ways_of(node).min_by_key(preference).unwrap_or(last),
            rank => {
                let mut ways = Vec::from_iter(self.ways_of(node));
                let (_, way, _) = ways.select_nth_unstable_by_key(rank, preference);
                *way
            }
        }
    }

    fn is_cyclic(&self, node: NodeId) -> bool {
        self.table.cyclic.contains(self.head(self.last_way(node).slot))
    }
}
