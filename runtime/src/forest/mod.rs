//! All the trees of an input, shared in a graph of at most cubic size.
//!
//! A node is a rule over a span, or the first two or more symbols of a production. Each of its ways
//! splits off the last symbol.

pub(crate) mod count;
mod earley;

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;
use core::marker::PhantomData;

use crate::limits::{Limit, Limits};
use crate::tree::build::{NONE, Nodes, Phrase, Syntax, Tokens};
use crate::tree::{Context, Tree};
use crate::words::Words;
use count::Count;

/// What follows the dot where nothing does.
pub const AFTER_LAST: u32 = u32::MAX;
/// What follows the dot where a terminal does.
pub const BEFORE_TERMINAL: u32 = u32::MAX - 1;

/// The productions with a dot in each place. A production's slots are in a row.
#[derive(Clone, Copy)]
struct Slots<'t> {
    start: u32,
    /// What follows the dot, the first bit of the look-ahead set, the dot, and the production.
    slots: Words<'t>,
    /// For each rule, the first slot of each of its productions.
    by_rule: Words<'t>,
    sets: Words<'t>,
    /// The rules that can derive themselves.
    cyclic: Words<'t>,
}

impl<'t> Slots<'t> {
    fn new(table: Words<'t>) -> Self {
        Slots {
            start: table.row(0).at(0),
            slots: table.row(1),
            by_rule: table.row(2),
            sets: table.row(3),
            cyclic: table.row(4),
        }
    }

    #[inline(always)]
    fn rule_after(&self, slot: u32) -> Option<u32> {
        Some(self.slots.at(4 * slot as usize)).filter(|&it| it < BEFORE_TERMINAL)
    }

    #[inline(always)]
    fn is_complete(&self, slot: u32) -> bool {
        self.slots.at(4 * slot as usize) == AFTER_LAST
    }

    #[inline(always)]
    fn may_take(&self, slot: u32, class: u32) -> bool {
        self.sets.has_bit(self.slots.at(4 * slot as usize + 1) + class)
    }

    #[inline(always)]
    fn dot(&self, slot: u32) -> u32 {
        self.slots.at(4 * slot as usize + 2)
    }

    #[inline(always)]
    fn production(&self, slot: u32) -> u32 {
        self.slots.at(4 * slot as usize + 3)
    }
}

/// One way to derive a node. A terminal has no node, so `left` and `right` may be `NONE`.
#[derive(Clone, Copy)]
struct Way {
    slot: u32,
    left: u32,
    right: u32,
    /// Where the last symbol starts.
    pivot: u32,
    previous: u32,
}

#[derive(Clone)]
pub(crate) struct Packed<'t> {
    syntax: Syntax<'t>,
    slots: Slots<'t>,
    /// For each node, its last way. A node's first way has only older nodes under it.
    last_ways: Vec<u32>,
    ways: Vec<Way>,
    root: u32,
    end: u32,
    pub(crate) tokens: Tokens,
}

/// At a node with several ways, in the order of a walk: the way taken, and how many there are.
type Choice = (usize, usize);

enum Task {
    /// A node, or a terminal if that is `NONE`, with its start and end.
    Visit(u32, u32, u32),
    Reduce(u32, u32),
}

impl Packed<'_> {
    fn ways_of(&self, node: u32) -> impl Iterator<Item = &Way> + Clone {
        core::iter::successors(self.ways.get(self.last_ways[node as usize] as usize), |it| {
            self.ways.get(it.previous as usize)
        })
    }

    fn is_cyclic(&self, node: u32) -> bool {
        self.ways_of(node)
            .take(1)
            .any(|way| self.slots.cyclic.has_bit(self.syntax.head(self.slots.production(way.slot))))
    }

    /// The way that `choices` names at this point of a walk, or else the preferred one.
    fn choose(
        &self,
        (node, start, end): (u32, u32, u32),
        choices: &mut Vec<Choice>,
        made: &mut usize,
    ) -> Way {
        let last = self.ways[self.last_ways[node as usize] as usize];
        if last.previous == NONE {
            return last;
        }
        // A way that might lead round a cycle comes last: it has a younger node over the same span.
        let is_younger = |child: u32| child != NONE && child >= node && self.is_cyclic(child);
        let may_loop = |way: &Way| {
            self.is_cyclic(node)
                && (way.pivot == end && is_younger(way.left)
                    || way.pivot == start && is_younger(way.right))
        };
        let preference = |way: &&Way| (may_loop(way), way.slot, Reverse(way.pivot));
        if *made == choices.len() {
            choices.push((0, self.ways_of(node).count()));
        }
        *made += 1;
        match choices[*made - 1].0 {
            0 => *self.ways_of(node).min_by_key(preference).unwrap_or(&last),
            rank => {
                **self
                    .ways_of(node)
                    .collect::<Vec<_>>()
                    .select_nth_unstable_by_key(rank, preference)
                    .1
            }
        }
    }

    /// The tree that makes these choices first. The choices that it makes after them are added.
    pub(crate) fn tree(&self, choices: &mut Vec<Choice>, limits: Limits) -> Result<Nodes, Limit> {
        let (mut nodes, mut phrases, mut made, mut meter) =
            (Nodes::default(), Vec::new(), 0, limits.meter(false));
        let mut tasks = vec![Task::Visit(self.root, 0, self.end)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(NONE, start, _) => phrases.push(Phrase::unit(0, start)),
                Task::Visit(node, start, mut end) => {
                    let mut way = self.choose((node, start, end), choices, &mut made);
                    tasks.push(Task::Reduce(self.slots.production(way.slot), end));
                    for dot in (1..=self.slots.dot(way.slot)).rev() {
                        if dot == 1 && self.slots.dot(way.slot) == 2 {
                            tasks.push(Task::Visit(way.left, start, end));
                            break;
                        }
                        tasks.push(Task::Visit(way.right, way.pivot, end));
                        end = way.pivot;
                        if dot > 2 {
                            way = self.choose((way.left, start, end), choices, &mut made);
                        }
                    }
                }
                Task::Reduce(production, end) => {
                    let body = phrases.len() - self.syntax.len(production);
                    let phrase = nodes.reduce(&self.syntax, production, &phrases[body..], end);
                    phrases.truncate(body);
                    phrases.push(phrase);
                }
            }
            meter.spend(4)?;
            nodes.fit(phrases.len() + tasks.len() + choices.len(), limits.bytes(false))?;
        }
        Ok(nodes)
    }
}

/// Every tree of an input, however many there are, in at most cubic space.
///
/// Groups and repetitions count as rules would, although they leave no node. So two trees can look
/// alike: `"a"* "a"*` has two for `a`.
pub struct Forest<'a, G, S: ?Sized = str> {
    context: Context<'a, S>,
    packed: Packed<'a>,
    grammar: PhantomData<fn() -> G>,
}

impl<'a, G, S: ?Sized> Forest<'a, G, S> {
    pub(crate) fn new(context: Context<'a, S>, packed: Packed<'a>) -> Self {
        Forest { context, packed, grammar: PhantomData }
    }

    /// The exact number of trees.
    #[must_use]
    pub fn count(&self) -> Count {
        count::trees(&self.packed)
    }

    /// Whether there is more than one tree. It is quicker than counting them.
    #[must_use]
    pub fn is_ambiguous(&self) -> bool {
        count::bottom_up(&self.packed).is_none_or(|nodes| {
            nodes.iter().any(|&node| self.packed.ways_of(node).nth(1).is_some())
        })
    }

    /// The trees, each built when it is asked for. The first is the one that `parse` gives.
    ///
    /// If there are infinitely many, the iterator never ends.
    ///
    /// # Panics
    /// If one tree takes more than 1 GiB, as the tree of an empty word can be exponential.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'a, G, S>> + '_ {
        let (mut choices, mut is_first) = (Vec::<Choice>::new(), true);
        core::iter::from_fn(move || {
            if !core::mem::take(&mut is_first) {
                choices.truncate(choices.iter().rposition(|choice| choice.0 + 1 < choice.1)? + 1);
                choices.last_mut()?.0 += 1;
            }
            let nodes = self
                .packed
                .tree(&mut choices, Limits::new())
                .unwrap_or_else(|limit| panic!("{}", limit.message()));
            Some(Tree::new(self.context.clone(), nodes))
        })
    }
}

impl<G, S: ?Sized> Clone for Forest<'_, G, S> {
    fn clone(&self) -> Self {
        Forest::new(self.context.clone(), self.packed.clone())
    }
}

impl<G, S: ?Sized> fmt::Debug for Forest<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest")
            .field("nodes", &self.packed.last_ways.len())
            .finish_non_exhaustive()
    }
}
