//! One step of the `General` engine: return, call, build the new nodes, and read.
//!
//! A step changes nothing that matters until it is sure to succeed, so it can be run again after
//! its memory has grown. Marks point into this step's lists and are checked there, which means that
//! they never need clearing.

use super::memory::{
    Active, ActiveId, CACHE_BITS, Call, CallEdge, CallId, Caller, EdgeId, Memory, Shortage,
    ThreadId,
};
use super::stacks::{NodeId, Thread, node_words};
use crate::ids::{Link, Packed};
use crate::layout::Class;
use crate::layout::network::{self, Network, State};
use crate::recognize::run::GeneralCursor;

/// The state of the active thread that marks a node as returned from.
const RETURNED: State = State::DEAD;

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

pub(super) struct Step<'a, 't> {
    pub(super) network: &'a Network<'t>,
    pub(super) memory: Memory<'a>,
    pub(super) cursor: &'a mut GeneralCursor,
    pub(super) class: Class,
    pub(super) purpose: Purpose,
    pub(super) work: usize,
}

impl Step<'_, '_> {
    /// Tells whether the class can be read.
    #[inline(always)]
    pub(super) fn run(&mut self) -> Result<bool, Shortage> {
        let readers = self.return_and_call()?;
        let can_read = readers + self.memory.calls.len > 0;
        if self.purpose == Purpose::Ask || !can_read {
            return Ok(can_read);
        }
        // The rules that are called may begin with calls of their own.
        let mut next = 0;
        while next < self.memory.calls.len {
            let call = CallId::new(next);
            let entry = self.network.rules.at(self.memory.calls.all.at(call).callee).entry;
            self.call_from(entry, Caller::New(call))?;
            next += 1;
        }
        if readers + self.memory.calls.len > self.memory.threads.len() {
            return Err(Shortage::Width);
        }
        if self.memory.calls.len > 0 {
            self.build_nodes()?;
        }
        self.read();
        Ok(true)
    }

    /// Activates the threads and all that they return to, and counts those that read the class.
    #[inline(always)]
    fn return_and_call(&mut self) -> Result<usize, Shortage> {
        for index in 0..self.cursor.threads {
            self.activate_if_it_may_go_on(self.memory.threads.at(ThreadId::new(index)))?;
        }
        let mut readers = 0;
        let mut next = 0;
        while next < self.memory.active.len {
            let Active { state, node, .. } = self.memory.active.all.at(ActiveId::new(next));
            next += 1;
            if state == RETURNED {
                continue;
            }
            let network::Move { target, may_branch } = self.network.moves.at(state, self.class);
            readers += usize::from(target != State::DEAD);
            if may_branch {
                self.call_from(state, Caller::Old(node))?;
                if self.network.returns_on(state, self.class)
                    && self.activate(Thread { state: RETURNED, node })?
                {
                    self.return_from(node)?;
                }
            }
        }
        self.work += self.cursor.threads + self.memory.active.len;
        Ok(readers)
    }

    #[inline(always)]
    fn activate_if_it_may_go_on(&mut self, thread: Thread) -> Result<(), Shortage> {
        if self.network.may_take(thread.state, self.class) {
            self.activate(thread)?;
        }
        Ok(())
    }

    /// Adds a thread to this step, and tells whether it is new.
    #[inline(always)]
    fn activate(&mut self, Thread { state, node }: Thread) -> Result<bool, Shortage> {
        let Memory { active, stacks, .. } = &mut self.memory;
        let mark = stacks.mark(node);
        let is_current = active.marked(*mark).is_some_and(|last| last.node == node);
        let previous = if is_current { Link::unpack(*mark) } else { Link::NONE };
        let mut link = previous;
        while let Some(other) = active.all.follow(link) {
            if other.state == state {
                return Ok(false);
            }
            link = other.previous;
            self.work += 1;
        }
        *mark = active.push(Active { state, node, previous })?.pack();
        Ok(true)
    }

    #[inline(always)]
    fn return_from(&mut self, node: NodeId) -> Result<(), Shortage> {
        let count = self.memory.stacks.edge_count(node);
        self.work += count;
        for index in 0..count {
            self.activate_if_it_may_go_on(self.memory.stacks.edge(node, index))?;
        }
        Ok(())
    }

    /// Adds an edge for each rule that a state calls, and that can begin with the class.
    #[inline(always)]
    fn call_from(&mut self, state: State, caller: Caller) -> Result<(), Shortage> {
        let Memory { rule_marks, calls, edges, .. } = &mut self.memory;
        let written = self.network.calls.at(state);
        self.work += written.len() / 2;
        for network::Call { callee, back } in written.iter() {
            if !self.network.may_take(self.network.rules.at(callee).entry, self.class) {
                continue;
            }
            let mark = &mut rule_marks[callee.index()];
            if calls.marked(*mark).is_none_or(|call| call.callee != callee) {
                *mark =
                    calls.push(Call { callee, last_edge: Link::NONE, node: Link::NONE })?.pack();
            }
            let call = CallId::unpack(*mark);
            let edge =
                edges.push(CallEdge { back, caller, previous: calls.all.at(call).last_edge })?;
            calls.all.update(call, |call| call.last_edge = Link::to(edge));
        }
        Ok(())
    }

    /// Builds a node for each call, callers first, so that equal nodes can be recognised.
    #[inline(always)]
    fn build_nodes(&mut self) -> Result<(), Shortage> {
        let call_count = self.memory.calls.len;
        let edge_count = self.memory.edges.len;
        let room = call_count * node_words(0) + Thread::WORDS * COPIED_EDGES * edge_count;
        if self.cursor.node_words + room > self.memory.stacks.capacity() {
            return Err(Shortage::NodeWords(room));
        }
        self.work += 2 * (call_count + edge_count);
        self.place_left_recursive_nodes();
        let Memory { order, calls, .. } = &mut self.memory;
        if call_count > 1 {
            order[..call_count].sort_unstable_by_key(|&call| calls.all.at(call.into()).callee);
        }
        for index in 0..call_count {
            let call = CallId::unpack(self.memory.order[index]);
            let Call { last_edge, node, .. } = self.memory.calls.all.at(call);
            if let Some(placed) = node.get() {
                self.write_edges(placed, last_edge, 0);
                continue;
            }
            let new = NodeId::new(self.cursor.node_words);
            self.write_edges(new, last_edge, COPIED_EDGES);
            let node = self.share(new);
            self.memory.calls.all.update(call, |call| call.node = Link::to(node));
        }
        Ok(())
    }

    /// Left-recursive rules refer to one another, so their nodes get a place before any content.
    #[inline(always)]
    fn place_left_recursive_nodes(&mut self) {
        let Memory { order, calls, edges, .. } = &mut self.memory;
        for (call, slot) in (0..calls.len).map(CallId::new).zip(order.iter_mut()) {
            *slot = call.pack();
            let Call { callee, last_edge, .. } = calls.all.at(call);
            if self.network.rules.at(callee).is_left_recursive {
                let before = |edge: &CallEdge| edges.all.follow(edge.previous);
                let count = core::iter::successors(edges.all.follow(last_edge), before).count();
                let node = NodeId::new(self.cursor.node_words);
                calls.all.update(call, |call| call.node = Link::to(node));
                self.cursor.node_words += node_words(count);
            }
        }
    }

    /// Writes the edges of a call. For a tail call, those of a caller with at most `copied` serve.
    #[inline(always)]
    fn write_edges(&mut self, node: NodeId, mut link: Link<EdgeId>, copied: usize) {
        let Memory { calls, edges, stacks, .. } = &mut self.memory;
        let mut written = 0;
        while let Some(CallEdge { back, caller, previous }) = edges.all.follow(link) {
            let parent = match caller {
                Caller::Old(node) => node,
                Caller::New(call) => calls.all.at(call).built_node(),
            };
            let theirs = stacks.edge_count(parent);
            if back == State::RETURN && (1..=copied).contains(&theirs) {
                stacks.copy_edges(parent, node, written);
                written += theirs;
            } else {
                stacks.set_edge(node, written, Thread { state: back, node: parent });
                written += 1;
            }
            link = previous;
        }
        if written > 1 {
            self.work += written * written.ilog2() as usize / 2;
        }
        stacks.seal(node, written);
    }

    /// Keeps the node that was just written, unless an older one does the same.
    #[inline(always)]
    fn share(&mut self, new: NodeId) -> NodeId {
        let Memory { cache, stacks, .. } = &mut self.memory;
        let count = stacks.edge_count(new);
        if count == 1 && stacks.edge(new, 0).state == State::RETURN {
            return stacks.edge(new, 0).node;
        }
        let slot = &mut cache[(stacks.hash(new) >> (32 - CACHE_BITS)) as usize];
        if stacks.are_equal(NodeId::unpack(*slot), new) {
            return NodeId::unpack(*slot);
        }
        if self.purpose == Purpose::Move {
            *slot = new.pack();
        }
        self.cursor.node_words += node_words(count);
        new
    }

    /// Moves the active threads and the rules just called over the class.
    #[inline(always)]
    fn read(&mut self) {
        let Memory { threads, active, calls, .. } = &mut self.memory;
        let mut count = 0;
        let mut advance = |state, node| {
            let state = self.network.moves.at(state, self.class).target;
            if state != State::DEAD {
                threads.set(ThreadId::new(count), Thread { state, node });
                count += 1;
            }
        };
        for index in 0..active.len {
            let Active { state, node, .. } = active.all.at(ActiveId::new(index));
            if state != RETURNED {
                advance(state, node);
            }
        }
        for index in 0..calls.len {
            let call = calls.all.at(CallId::new(index));
            advance(self.network.rules.at(call.callee).entry, call.built_node());
        }
        self.cursor.threads = count;
    }
}

impl Call {
    /// Its node, which callers get before those that they call.
    #[inline(always)]
    fn built_node(self) -> NodeId {
        NodeId::unpack(self.node.pack())
    }
}
