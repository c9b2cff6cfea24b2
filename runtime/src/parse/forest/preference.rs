//! Which way of a node `parse` takes: the one of the least [`Rank`] that can be finished without
//! going round a cycle of rules.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::graph::{Graph, NodeId, Way};
use crate::ids::Link;
use crate::layout::earley::Next;
use crate::layout::productions::Rank;

id! {
    /// An entry of [`Preferences::ancestors`].
    pub(super) struct AncestorId;
}

/// A node as a walk meets it.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) node: NodeId,
    pub(super) start: u32,
    pub(super) end: u32,
    /// The nearest of the user's rules above it that has the same span, and is on a cycle.
    pub(super) above: Link<AncestorId>,
}

#[derive(Clone, Copy)]
struct Ancestor {
    node: NodeId,
    above: Link<AncestorId>,
}

/// What one walk has worked out.
#[derive(Default)]
pub(super) struct Preferences {
    ancestors: Vec<Ancestor>,
    /// The way of each node of a repetition that has been looked at.
    iterations: BTreeMap<NodeId, Way>,
    /// The work since the meter was last charged.
    pub(super) work: usize,
}

/// One more iteration, from the node before it.
struct Iteration {
    end: u32,
    node: NodeId,
    way: Way,
}

impl Preferences {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ancestors[..]) + self.iterations.len() * 2 * size_of::<Way>()
    }

    /// The ancestors of what lies below one way of a node, over the same span.
    pub(super) fn below(&mut self, graph: &Graph<'_>, place: Place, way: Way) -> Link<AncestorId> {
        if !graph.is_cyclic(place.node) || !graph.is_users_rule(way) {
            return place.above;
        }
        self.ancestors.push(Ancestor { node: place.node, above: place.above });
        Link::to(AncestorId::new(self.ancestors.len() - 1))
    }

    /// The way that `parse` takes.
    pub(super) fn best(&mut self, graph: &Graph<'_>, place: Place) -> Way {
        let key = |way: &Way| (graph.rank(*way), Reverse(way.pivot));
        let first = graph.ways_of(place.node).min_by_key(key).unwrap_or(graph.last_way(place.node));
        if graph.rank(first) != Rank::ITERATION && !graph.is_cyclic(place.node) {
            return first;
        }
        let mut ways = Vec::from_iter(graph.ways_of(place.node));
        ways.sort_unstable_by_key(key);
        let plain = ways.partition_point(|&way| graph.rank(way) != Rank::ITERATION);
        if let Some(&way) = ways[..plain].iter().find(|&&way| self.ends(graph, place, way)) {
            return way;
        }
        ways.drain(..plain);
        ways.retain(|&way| self.ends(graph, place, way));
        match self.iterations.get(&place.node) {
            Some(&known) if place.above.is_none() => known,
            _ => self.greediest(graph, place, &ways).unwrap_or(first),
        }
    }

    /// Whether a way can be finished with no empty iteration and no cycle.
    pub(super) fn ends(&mut self, graph: &Graph<'_>, place: Place, way: Way) -> bool {
        if graph.is_empty_iteration(way, place.end) {
            return false;
        }
        let children = Vec::from_iter(graph.cyclic_children(way, place));
        if children.is_empty() {
            return true;
        }
        let nearest = place.above.follow(&self.ancestors);
        let ancestors =
            core::iter::successors(nearest, |ancestor| ancestor.above.follow(&self.ancestors));
        let mut barred = BTreeSet::from_iter(ancestors.map(|ancestor| ancestor.node));
        barred.extend(graph.is_users_rule(way).then_some(place.node));
        self.work += barred.len();
        barred.is_empty() || {
            let derivable = self.derivable(graph, place, &children, &barred);
            children.iter().all(|child| derivable.contains(child))
        }
    }

    /// Of the nodes over one span that some `roots` lead to, those that do without the `barred`.
    fn derivable(
        &mut self,
        graph: &Graph<'_>,
        place: Place,
        roots: &[NodeId],
        barred: &BTreeSet<NodeId>,
    ) -> BTreeSet<NodeId> {
        let mut users: BTreeMap<NodeId, Vec<(NodeId, Way)>> = BTreeMap::new();
        let mut ready = Vec::new();
        let mut seen = barred.clone();
        let mut pending = roots.to_vec();
        while let Some(node) = pending.pop() {
            for way in seen.insert(node).then(|| graph.ways_of(node)).into_iter().flatten() {
                self.work += 8;
                ready.push((node, way));
                for child in graph.cyclic_children(way, place) {
                    users.entry(child).or_default().push((node, way));
                    pending.push(child);
                }
            }
        }
        let mut derivable = BTreeSet::new();
        while let Some((node, way)) = ready.pop() {
            if graph.cyclic_children(way, place).all(|child| derivable.contains(&child))
                && derivable.insert(node)
            {
                ready.extend(users.remove(&node).unwrap_or_default());
            }
        }
        derivable
    }

    /// Of some last iterations, the one that the greedy ones lead to. It searches from the start,
    /// longest iteration first, so the first path to each node is its best.
    fn greediest(&mut self, graph: &Graph<'_>, place: Place, ways: &[Way]) -> Option<Way> {
        // By the node that they follow. The first iteration follows none.
        let mut following: BTreeMap<Option<NodeId>, Vec<Iteration>> = BTreeMap::new();
        let mut pending = Vec::from_iter(ways.iter().map(|&way| Iteration {
            end: place.end,
            node: place.node,
            way,
        }));
        let mut seen = BTreeSet::new();
        while let Some(iteration @ Iteration { way, .. }) = pending.pop() {
            self.work += 16;
            let before = way.left.get().filter(|_| graph.rank(way) == Rank::ITERATION);
            following.entry(before).or_default().push(iteration);
            if let Some(node) = before.filter(|&node| seen.insert(node)) {
                let end = way.pivot;
                let ways = graph.ways_of(node).filter(|&way| !graph.is_empty_iteration(way, end));
                pending.extend(ways.map(|way| Iteration { end, node, way }));
            }
        }
        let mut path = vec![];
        let mut reached = None;
        loop {
            if let Some(mut next) = following.remove(&reached) {
                next.sort_unstable_by_key(|iteration| iteration.end);
                path.extend(next);
            }
            let Iteration { node, way, .. } = path.pop()?;
            if node == place.node {
                return Some(way);
            }
            if seen.remove(&node) {
                self.iterations.insert(node, way);
            }
            reached = Some(node);
        }
    }
}

impl Graph<'_> {
    fn rank(&self, way: Way) -> Rank {
        self.table.ranks.at(self.table.slots.at(way.slot).production)
    }

    fn is_empty_iteration(&self, way: Way, end: u32) -> bool {
        way.pivot == end && self.rank(way) == Rank::ITERATION
    }

    fn is_cyclic(&self, node: NodeId) -> bool {
        self.table.cyclic.contains(self.head(self.last_way(node).slot))
    }

    /// Whether a way is a whole alternative of one of the user's rules.
    fn is_users_rule(&self, way: Way) -> bool {
        let slot = self.table.slots.at(way.slot);
        slot.next == Next::End && self.table.written.contains(slot.production)
    }

    /// The children of a way that have all of its span, and may lead back to it.
    fn cyclic_children(
        &self,
        way: Way,
        Place { start, end, .. }: Place,
    ) -> impl Iterator<Item = NodeId> {
        let left = way.left.get().filter(|_| way.pivot == end);
        let right = way.right.get().filter(|_| way.pivot == start);
        left.into_iter().chain(right).filter(|&child| self.is_cyclic(child))
    }
}
