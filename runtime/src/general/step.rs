//! One step of the `General` engine: return, call, build the new nodes, and read.
//!
//! A step changes nothing that matters until it is sure to succeed, so it can be run again after
//! its memory has grown. Marks point into this step's lists and are checked there, which means that
//! they never need clearing.

use super::{CACHE, Cursor, Network, RETURN};

/// The state of the thread that marks a node as returned from.
const RETURNED: u32 = 0;
/// Marks a node that this step has yet to build, by the number of its call.
const NEW: u32 = 1 << 31;
const NONE: u32 = u32::MAX;
/// A tail call copies the edges of a caller that has at most this many.
const COPIED_EDGES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Move,
    /// Move, but the new nodes will be dropped, so the cache must not learn them.
    Try,
    /// Only tell whether the class can be read.
    Ask,
}

pub(super) enum Shortage {
    Width,
    Nodes(usize),
}

pub(super) struct Memory<'a> {
    /// For each rule, its call in this step.
    rule_marks: &'a mut [u32],
    cache: &'a mut [u32],
    /// State and node.
    threads: &'a mut [[u32; 2]],
    /// State, node, and the previous one with that node.
    active: &'a mut [[u32; 3]],
    /// Rule, last edge, and node.
    calls: &'a mut [[u32; 3]],
    /// State to return to, node, and the call's previous edge.
    edges: &'a mut [[u32; 3]],
    order: &'a mut [u32],
    /// A node is its last active thread, its number of edges, and a state and node for each.
    nodes: &'a mut [u32],
    active_len: usize,
    calls_len: usize,
    edges_len: usize,
    pub(super) work: usize,
}

impl<'a> Memory<'a> {
    #[inline(always)]
    pub(super) fn new(network: &Network<'_>, cursor: &Cursor, words: &'a mut [u32]) -> Self {
        let (rule_marks, words) = words.split_at_mut(network.rules.len());
        let (cache, words) = words.split_at_mut(CACHE);
        let (threads, words) = words.split_at_mut(2 * cursor.width);
        let (active, words) = words.split_at_mut(3 * cursor.width);
        let (calls, words) = words.split_at_mut(3 * cursor.width);
        let (edges, words) = words.split_at_mut(3 * cursor.width);
        let (order, nodes) = words.split_at_mut(cursor.width);
        Memory {
            rule_marks,
            cache,
            threads: threads.as_chunks_mut().0,
            active: active.as_chunks_mut().0,
            calls: calls.as_chunks_mut().0,
            edges: edges.as_chunks_mut().0,
            order,
            nodes,
            active_len: 0,
            calls_len: 0,
            edges_len: 0,
            work: 1,
        }
    }

    #[inline(always)]
    pub(super) fn step(
        &mut self,
        network: &Network<'_>,
        cursor: &mut Cursor,
        class: u32,
        purpose: Purpose,
    ) -> Result<bool, Shortage> {
        for index in 0..cursor.threads {
            let [state, node] = self.threads[index];
            if network.may_take(state, class) {
                self.activate(state, node)?;
            }
        }
        let (mut next, mut reads) = (0, 0);
        while next < self.active_len {
            let [state, node, _] = self.active[next];
            next += 1;
            let cell = if state == RETURNED { 0 } else { network.moves.get(state, class) };
            reads += usize::from(cell > 1);
            if cell & 1 == 1 {
                self.call_from(network, state, node, class)?;
                if network.returns_on(state, class) && self.activate(RETURNED, node)? {
                    self.return_from(network, node as usize, class)?;
                }
            }
        }
        self.work += cursor.threads + self.active_len;
        if purpose == Purpose::Ask || reads + self.calls_len == 0 {
            return Ok(reads + self.calls_len > 0);
        }
        let mut call = 0;
        while call < self.calls_len {
            let entry = network.rules.at(self.calls[call][0] as usize) >> 1;
            self.call_from(network, entry, NEW | call as u32, class)?;
            call += 1;
        }
        if reads + self.calls_len > self.threads.len() {
            return Err(Shortage::Width);
        }
        if self.calls_len > 0 {
            self.build_nodes(network, cursor, purpose)?;
        }
        let old = self.active[..self.active_len]
            .iter()
            .filter(|it| it[0] != RETURNED)
            .map(|it| (it[0], it[1]));
        let new = self.calls[..self.calls_len]
            .iter()
            .map(|it| (network.rules.at(it[0] as usize) >> 1, it[2]));
        let (threads, mut count) = (&mut *self.threads, 0);
        old.chain(new).for_each(|(state, node)| {
            let state = network.moves.get(state, class) >> 1;
            if state != 0 {
                threads[count] = [state, node];
                count += 1;
            }
        });
        cursor.threads = count;
        Ok(true)
    }

    /// Adds a thread to this step, and tells whether it is new.
    #[inline(always)]
    fn activate(&mut self, state: u32, node: u32) -> Result<bool, Shortage> {
        let mark = self.nodes[node as usize];
        let is_current = (mark as usize) < self.active_len && self.active[mark as usize][1] == node;
        let last = if is_current { mark } else { NONE };
        let mut link = last;
        while link != NONE {
            if self.active[link as usize][0] == state {
                return Ok(false);
            }
            link = self.active[link as usize][2];
            self.work += 1;
        }
        *self.active.get_mut(self.active_len).ok_or(Shortage::Width)? = [state, node, last];
        self.nodes[node as usize] = self.active_len as u32;
        self.active_len += 1;
        Ok(true)
    }

    #[inline(always)]
    fn return_from(
        &mut self,
        network: &Network<'_>,
        node: usize,
        class: u32,
    ) -> Result<(), Shortage> {
        let count = self.nodes[node + 1] as usize;
        self.work += count;
        for edge in 0..count {
            let (state, parent) =
                (self.nodes[node + 2 + 2 * edge], self.nodes[node + 3 + 2 * edge]);
            if network.may_take(state, class) {
                self.activate(state, parent)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn call_from(
        &mut self,
        network: &Network<'_>,
        state: u32,
        node: u32,
        class: u32,
    ) -> Result<(), Shortage> {
        let calls = network.calls.row(state as usize);
        self.work += calls.len() / 4;
        for (rule, back) in calls.pairs() {
            if !network.may_take(network.rules.at(rule as usize) >> 1, class) {
                continue;
            }
            let mut call = self.rule_marks[rule as usize] as usize;
            if call >= self.calls_len || self.calls[call][0] != rule {
                call = self.calls_len;
                *self.calls.get_mut(call).ok_or(Shortage::Width)? = [rule, NONE, NONE];
                self.rule_marks[rule as usize] = call as u32;
                self.calls_len += 1;
            }
            *self.edges.get_mut(self.edges_len).ok_or(Shortage::Width)? =
                [back, node, self.calls[call][1]];
            self.calls[call][1] = self.edges_len as u32;
            self.edges_len += 1;
        }
        Ok(())
    }

    /// Builds a node for each call, callers first, so that equal nodes can be recognised.
    #[inline(always)]
    fn build_nodes(
        &mut self,
        network: &Network<'_>,
        cursor: &mut Cursor,
        purpose: Purpose,
    ) -> Result<(), Shortage> {
        let room = 2 * self.calls_len + 2 * COPIED_EDGES * self.edges_len;
        if cursor.nodes + room > self.nodes.len() {
            return Err(Shortage::Nodes(room));
        }
        self.work += 2 * (self.calls_len + self.edges_len);
        // Left-recursive rules refer to one another, so their nodes get a place before any content.
        for call in 0..self.calls_len {
            self.order[call] = call as u32;
            if network.rules.at(self.calls[call][0] as usize) & 1 == 1 {
                let last = self.edges.get(self.calls[call][1] as usize);
                let count =
                    core::iter::successors(last, |it| self.edges.get(it[2] as usize)).count();
                self.calls[call][2] = cursor.nodes as u32;
                cursor.nodes += 2 + 2 * count;
            }
        }
        if self.calls_len > 1 {
            self.order[..self.calls_len].sort_unstable_by_key(|&call| self.calls[call as usize][0]);
        }
        for index in 0..self.calls_len {
            let call = self.order[index] as usize;
            let [_, last_edge, node] = self.calls[call];
            if node != NONE {
                self.write_edges(node as usize, last_edge, 0);
                continue;
            }
            let len = self.write_edges(cursor.nodes, last_edge, COPIED_EDGES);
            self.calls[call][2] = self.share(cursor, len, purpose);
        }
        Ok(())
    }

    /// Writes a node's distinct edges in order, and gives its length.
    #[inline(always)]
    fn write_edges(&mut self, node: usize, mut link: u32, copied: usize) -> usize {
        let mut end = node + 2;
        while let Some(&[state, parent, previous]) = self.edges.get(link as usize) {
            let parent =
                if parent & NEW == 0 { parent } else { self.calls[(parent - NEW) as usize][2] };
            let theirs = self.nodes[parent as usize + 1] as usize;
            if state == RETURN && (1..=copied).contains(&theirs) {
                self.nodes.copy_within(parent as usize + 2..parent as usize + 2 + 2 * theirs, end);
                end += 2 * theirs;
            } else {
                (self.nodes[end], self.nodes[end + 1]) = (state, parent);
                end += 2;
            }
            link = previous;
        }
        let edges = self.nodes[node + 2..end].as_chunks_mut::<2>().0;
        let mut count = 1;
        if edges.len() > 1 {
            self.work += edges.len() * edges.len().ilog2() as usize / 2;
            edges.sort_unstable_by_key(|edge| u64::from(edge[1]) << 32 | u64::from(edge[0]));
            for index in 1..edges.len() {
                if edges[index] != edges[count - 1] {
                    edges[count] = edges[index];
                    count += 1;
                }
            }
        }
        self.nodes[node + 1] = count as u32;
        2 + 2 * count
    }

    /// Keeps the node that was just written, unless an older one does the same.
    #[inline(always)]
    fn share(&mut self, cursor: &mut Cursor, len: usize, purpose: Purpose) -> u32 {
        let content = &self.nodes[cursor.nodes + 1..cursor.nodes + len];
        if let [1, RETURN, parent] = *content {
            return parent;
        }
        let hash = content
            .iter()
            .fold(0u32, |hash, &word| (hash.rotate_left(7) ^ word).wrapping_mul(0x9E37_79B9));
        let slot = &mut self.cache[(hash >> 26) as usize % CACHE];
        if self.nodes[*slot as usize + 1..].iter().zip(content).all(|(a, b)| a == b) {
            return *slot;
        }
        let node = cursor.nodes as u32;
        if purpose == Purpose::Move {
            *slot = node;
        }
        cursor.nodes += len;
        node
    }
}
