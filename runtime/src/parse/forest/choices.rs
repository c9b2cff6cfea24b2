//! Takes one tree out of a forest.
//!
//! A walk from the root meets nodes that have several ways. What it takes at each, in order, names
//! a tree, and counting through those lists like an odometer gives every tree once.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::graph::{Graph, NodeId, Way};
use super::preference::{AncestorId, Place, Preferences};
use crate::ids::Link;
use crate::layout::lr::LrState;
use crate::layout::productions::ProductionId;
use crate::limits::{Limit, Meter};
use crate::parse::lr::{Phrase, Reduce};
use crate::parse::nodes::Nodes;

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
    Open(Place),
    /// A terminal, which starts there.
    Read(u32),
    Reduce {
        production: ProductionId,
        end: u32,
    },
}

struct Walk<'a, 't> {
    graph: &'a Graph<'t>,
    choices: &'a mut Choices,
    preferences: Preferences,
    tasks: Vec<Task>,
}

impl Graph<'_> {
    /// The tree that makes these choices first. The choices that it makes after them are added.
    pub(in crate::parse) fn tree(
        &self,
        choices: &mut Choices,
        meter: &mut Meter,
        max_bytes: usize,
    ) -> Result<Nodes, Limit> {
        choices.made = 0;
        let mut nodes = Nodes::default();
        let mut phrases = Vec::new();
        let tasks =
            vec![Task::Open(Place { node: self.root, start: 0, end: self.end, above: Link::NONE })];
        let mut walk = Walk { graph: self, choices, preferences: Preferences::default(), tasks };
        while let Some(task) = walk.tasks.pop() {
            match task {
                Task::Open(place) => walk.open(place),
                Task::Read(start) => {
                    phrases.push(Phrase { state: LrState::START, start, made: nodes.nothing() })
                }
                Task::Reduce { production, end } => {
                    let production = self.productions.all.at(production);
                    let phrase =
                        nodes.pop_body(&self.productions, production, &mut phrases, end, &[])?;
                    phrases.push(phrase);
                }
            }
            meter.spend(4 + core::mem::take(&mut walk.preferences.work))?;
            let lists = size_of_val(&phrases[..])
                + size_of_val(&walk.tasks[..])
                + size_of_val(&walk.choices.all[..]);
            nodes.fit(lists + walk.preferences.bytes(), max_bytes)?;
        }
        Ok(nodes.rooted(phrases[0].made))
    }
}

impl Walk<'_, '_> {
    /// Chooses a production for the node of a rule, and adds a task for each of its symbols.
    fn open(&mut self, mut place: Place) {
        let mut way = self.choose(&mut place);
        let slot = self.graph.table.slots.at(way.slot);
        self.tasks.push(Task::Reduce { production: slot.production, end: place.end });
        for dot in (1..=slot.dot).rev() {
            let Place { start, end, above, .. } = place;
            let if_whole = |is_whole| if is_whole { above } else { Link::NONE };
            self.visit(way.right, way.pivot..end, if_whole(way.pivot == start));
            let above = if_whole(way.pivot == end);
            match way.left.get() {
                Some(node) if dot > 2 => {
                    place = Place { node, start, end: way.pivot, above };
                    way = self.choose(&mut place);
                }
                // The first symbol alone has no node but its own.
                _ if dot == 2 => return self.visit(way.left, start..way.pivot, above),
                _ => {}
            }
        }
    }

    fn visit(
        &mut self,
        node: Link<NodeId>,
        Range { start, end }: Range<u32>,
        above: Link<AncestorId>,
    ) {
        self.tasks.push(
            node.get()
                .map_or(Task::Read(start), |node| Task::Open(Place { node, start, end, above })),
        );
    }

    /// Takes a way, and gives `place` the ancestors of what lies below that.
    fn choose(&mut self, place: &mut Place) -> Way {
        let Walk { graph, choices, preferences, .. } = self;
        let mut way = graph.last_way(place.node);
        if graph.has_choice(place.node) {
            way = preferences.best(graph, *place);
            let rank = choices.next_rank(|| graph.ways_of(place.node).count());
            if rank > 0 {
                // The ways that go round a cycle come last, and then what is below begins afresh.
                let key = |way: Way| (way.slot, Reverse(way.pivot));
                let others = graph.ways_of(place.node).filter(|&other| key(other) != key(way));
                let mut others =
                    Vec::from_iter(others.map(|way| (!preferences.ends(graph, *place, way), way)));
                let (_, &mut (loops, other), _) =
                    others.select_nth_unstable_by_key(rank - 1, |&(loops, way)| (loops, key(way)));
                way = other;
                if loops {
                    place.above = Link::NONE;
                    return way;
                }
            }
        }
        place.above = preferences.below(graph, *place, way);
        way
    }
}
