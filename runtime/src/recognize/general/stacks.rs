//! The graph of stacks, which only ever grows.
//!
//! A node is a mark that a step may use, the number of its edges, and a [`Thread`] for each edge.

use crate::layout::network::State;

id! {
    /// A node, by the offset of its first word.
    pub(super) struct NodeId;
}

impl NodeId {
    /// The bottom of every stack. It has no edges.
    pub(super) const ROOT: NodeId = NodeId(0);
}

record! {
    /// A state, and the node that its rule returns through.
    pub(super) struct Thread {
        state: State,
        node: NodeId,
    }
}

/// The words of a node before its edges.
const HEADER: usize = 2;

/// The words of a node with this many edges.
#[inline(always)]
pub(super) const fn node_words(edges: usize) -> usize {
    HEADER + Thread::WORDS * edges
}

pub(super) struct Stacks<'a>(pub(super) &'a mut [u32]);

impl Stacks<'_> {
    /// The words that there is room for.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) fn mark(&mut self, node: NodeId) -> &mut u32 {
        &mut self.0[node.index()]
    }

    #[inline(always)]
    pub(super) fn edge_count(&self, node: NodeId) -> usize {
        self.0[node.index() + 1] as usize
    }

    #[inline(always)]
    pub(super) fn edge(&self, node: NodeId, index: usize) -> Thread {
        let at = node.index() + node_words(index);
        [self.0[at], self.0[at + 1]].into()
    }

    #[inline(always)]
    pub(super) fn set_edge(&mut self, node: NodeId, index: usize, edge: Thread) {
        let at = node.index() + node_words(index);
        [self.0[at], self.0[at + 1]] = edge.into();
    }

    /// Copies all the edges of `source` to those of `node` from `index` on.
    #[inline(always)]
    pub(super) fn copy_edges(&mut self, source: NodeId, node: NodeId, index: usize) {
        let edges = source.index() + HEADER..source.index() + node_words(self.edge_count(source));
        self.0.copy_within(edges, node.index() + node_words(index));
    }

    /// Ends a node of which `written` edges have been set: sorts them, and keeps each once.
    #[inline(always)]
    pub(super) fn seal(&mut self, node: NodeId, written: usize) {
        let words = &mut self.0[node.index() + HEADER..node.index() + node_words(written)];
        let (edges, _) = words.as_chunks_mut::<{ Thread::WORDS }>();
        let mut count = 1;
        if edges.len() > 1 {
            edges.sort_unstable_by_key(|&[state, node]| u64::from(node) << 32 | u64::from(state));
            for index in 1..edges.len() {
                if edges[index] != edges[count - 1] {
                    edges[count] = edges[index];
                    count += 1;
                }
            }
        }
        self.0[node.index() + 1] = count as u32;
    }

    /// All that tells a node from another: its words without the mark.
    #[inline(always)]
    fn content(&self, node: NodeId) -> &[u32] {
        &self.0[node.index() + 1..node.index() + node_words(self.edge_count(node))]
    }

    #[inline(always)]
    pub(super) fn hash(&self, node: NodeId) -> u32 {
        let mix = |hash: u32, &word: &u32| (hash.rotate_left(7) ^ word).wrapping_mul(0x9E37_79B9);
        self.content(node).iter().fold(0, mix)
    }

    #[inline(always)]
    pub(super) fn are_equal(&self, old: NodeId, new: NodeId) -> bool {
        self.0[old.index() + 1..].iter().zip(self.content(new)).all(|(a, b)| a == b)
    }
}
