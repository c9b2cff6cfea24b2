//! A shared packed forest.
//!
//! A node is a rule over a span, or the first two or more symbols of a production. Each of its ways
//! splits off the last symbol. With `E -> E "+" E | "a";` the root of `a+a+a` has two ways:
//!
//! ```text
//! E over a+a+a     left: E "+" over a+a+    right: E over a       pivot 4
//!                  left: E "+" over a+      right: E over a+a     pivot 2
//! ```

use alloc::vec;
use alloc::vec::Vec;

use crate::ids::Link;
use crate::layout::earley::{Earley, SlotId};
use crate::layout::productions::{Productions, RuleId};

id! {
    /// A node of a forest.
    pub(in crate::parse) struct NodeId;
}

id! {
    /// A way of some node.
    pub(super) struct WayId;
}

/// One way to derive a node. A terminal has no node.
#[derive(Clone, Copy)]
pub(super) struct Way {
    /// The production, with its dot after the last symbol that the node covers.
    pub(super) slot: SlotId,
    /// All the symbols but the last.
    pub(super) left: Link<NodeId>,
    /// The last symbol.
    pub(super) right: Link<NodeId>,
    /// Where the last symbol starts.
    pub(super) pivot: u32,
}

impl Way {
    pub(super) fn children(self) -> impl Iterator<Item = NodeId> {
        self.left.get().into_iter().chain(self.right.get())
    }
}

#[derive(Clone, Copy)]
struct Listed {
    way: Way,
    /// The way before it that belongs to the same node.
    previous: Link<WayId>,
}

#[derive(Clone)]
pub(in crate::parse) struct Graph<'t> {
    pub(super) table: Earley<'t>,
    pub(super) productions: Productions<'t>,
    pub(super) root: NodeId,
    /// Where the input ends.
    pub(super) end: u32,
    /// For each node, its last way.
    last_ways: Vec<Link<WayId>>,
    ways: Vec<Listed>,
}

impl<'t> Graph<'t> {
    pub(super) fn new(table: Earley<'t>) -> Self {
        let productions = Productions::new(table.productions.bytes);
        let root = NodeId::new(0);
        Graph { table, productions, root, end: 0, last_ways: Vec::new(), ways: Vec::new() }
    }

    pub(super) fn node_count(&self) -> usize {
        self.last_ways.len()
    }

    #[inline(always)]
    pub(super) fn way_count(&self) -> usize {
        self.ways.len()
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ways[..]) + size_of_val(&self.last_ways[..])
    }

    pub(super) fn add_node(&mut self) -> NodeId {
        self.last_ways.push(Link::NONE);
        NodeId::new(self.last_ways.len() - 1)
    }

    #[inline(always)]
    pub(super) fn add_way(&mut self, node: NodeId, way: Way) {
        let new = Link::to(WayId::new(self.ways.len()));
        let previous = core::mem::replace(&mut self.last_ways[node.index()], new);
        self.ways.push(Listed { way, previous });
    }

    /// Takes all the ways from a node, and gives them.
    pub(super) fn take_ways(&mut self, node: NodeId) -> Vec<Way> {
        let ways = self.ways_of(node).collect();
        self.last_ways[node.index()] = Link::NONE;
        ways
    }

    /// The ways of a node, the latest first.
    pub(super) fn ways_of(&self, node: NodeId) -> impl Iterator<Item = Way> + Clone {
        let last = self.last_ways[node.index()].follow(&self.ways);
        core::iter::successors(last, |listed| listed.previous.follow(&self.ways))
            .map(|listed| listed.way)
    }

    /// The latest way of a node, which has at least one.
    #[inline(always)]
    pub(super) fn last_way(&self, node: NodeId) -> Way {
        self.ways_of(node).next().expect("every node has a way")
    }

    pub(super) fn has_choice(&self, node: NodeId) -> bool {
        self.ways_of(node).nth(1).is_some()
    }

    #[inline(always)]
    pub(super) fn head(&self, slot: SlotId) -> RuleId {
        self.productions.all.at(self.table.slots.at(slot).production).head
    }

    /// The nodes under the root, each after its children, or `None` if they have a cycle.
    pub(super) fn bottom_up(&self) -> Option<Vec<NodeId>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            Unseen,
            Open,
            Done,
        }
        let mut marks = vec![Mark::Unseen; self.node_count()];
        let mut order = Vec::new();
        let mut path = vec![(self.root, self.last_ways[self.root.index()])];
        while let Some((node, next)) = path.last_mut() {
            marks[node.index()] = Mark::Open;
            let Some(listed) = next.follow(&self.ways) else {
                marks[node.index()] = Mark::Done;
                order.push(*node);
                path.pop();
                continue;
            };
            match listed.way.children().find(|child| marks[child.index()] != Mark::Done) {
                Some(child) if marks[child.index()] == Mark::Open => return None,
                Some(child) => path.push((child, self.last_ways[child.index()])),
                None => *next = listed.previous,
            }
        }
        Some(order)
    }
}
