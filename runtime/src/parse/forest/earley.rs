//! Earley's parser, with one unit of look-ahead, building a shared packed forest (Scott, 2008).
//!
//! Right recursion stays linear by Leo's rule. With `L -> "a" L | "a";` each `a` would complete
//! every `L` that is open, one inside the other. Such a chain of calls, which can only end together,
//! is completed in one jump to its top. The nodes in between are built afterwards, and only if the
//! root turns out to need them.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::graph::{Graph, NodeId, Way};
use crate::ids::{Link, Packed};
use crate::layout::Class;
use crate::layout::earley::{Earley, Next, SlotId};
use crate::layout::productions::RuleId;
use crate::limits::{Limit, Meter};
use crate::parse::scanner::Scanner;

/// A chain of calls is jumped from this depth on.
const SHORT_CHAIN: u32 = 8;

/// The slot of a way that stands for a [`Jump`].
const JUMP: SlotId = SlotId::new(u32::MAX as usize);

id! {
    /// A rule that was predicted at some position.
    struct CallId;
}

id! {
    /// An item of the present set.
    struct ItemId;
}

id! {
    /// An item that waits for a call to end.
    struct WaiterId;
}

/// The call of the start rule.
const ROOT_CALL: CallId = CallId::new(0);

#[derive(Clone, Copy)]
struct Call {
    start: u32,
    last_waiter: Link<WaiterId>,
    /// Its last item in the present set, if that item agrees.
    last_item: Link<ItemId>,
    /// The number of calls above it that end whenever it does.
    chain: u32,
    /// The one of them to jump to, or else itself.
    top: CallId,
}

/// A production up to a dot, or with no slot a complete rule.
#[derive(Clone, Copy)]
struct Item {
    slot: Link<SlotId>,
    call: CallId,
    /// What has been read. After one symbol it is that symbol's own node.
    node: Link<NodeId>,
    /// The item before it in the set that has the same call, and a node of its own.
    previous: Link<ItemId>,
}

/// An item that is about to move its dot.
#[derive(Clone, Copy)]
struct Waiter {
    slot: SlotId,
    call: CallId,
    node: Link<NodeId>,
    /// The one before it that waits for the same call.
    previous: Link<WaiterId>,
}

/// The latest call of a rule.
#[derive(Clone, Copy)]
struct Latest {
    call: Link<CallId>,
    /// That call's node, once it has been completed empty.
    empty: Link<NodeId>,
}

/// A completed call whose chain was passed over. It is kept as a way of the node at the top.
#[derive(Clone, Copy)]
struct Jump {
    call: CallId,
    node: NodeId,
}

impl Jump {
    fn to_way(self) -> Way {
        Way { slot: JUMP, left: Link::NONE, right: Link::to(self.node), pivot: self.call.pack() }
    }

    fn from_way(way: Way) -> Option<Jump> {
        let node = way.right.get().filter(|_| way.slot == JUMP)?;
        Some(Jump { call: CallId::unpack(way.pivot), node })
    }
}

struct Sets<'t> {
    graph: Graph<'t>,
    calls: Vec<Call>,
    waiters: Vec<Waiter>,
    /// The present set.
    items: Vec<Item>,
    /// Its items that read the next unit.
    readers: Vec<Waiter>,
    /// By rule.
    latest: Vec<Latest>,
    class: Class,
    position: u32,
    has_jumped: bool,
    /// The work since the meter was last charged.
    work: usize,
    max_bytes: usize,
}

/// The forest of a word, or `None` for any other input.
pub(in crate::parse) fn parse<'t>(
    table: &'t [u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Graph<'t>>, Limit> {
    let table = Earley::new(table);
    let mut sets = Sets {
        graph: Graph::new(table),
        calls: Vec::new(),
        waiters: Vec::new(),
        items: Vec::new(),
        readers: Vec::new(),
        latest: vec![Latest { call: Link::NONE, empty: Link::NONE }; table.first_slots.len()],
        class: scanner.class,
        position: scanner.position,
        has_jumped: false,
        work: 0,
        max_bytes,
    };
    sets.predict(table.start.get());
    sets.close(meter)?;
    while !scanner.is_at_end() {
        if sets.readers.is_empty() {
            return Ok(None);
        }
        sets.find_chains();
        scanner.advance(meter)?;
        sets.read(scanner);
        sets.close(meter)?;
    }
    let whole = sets.items.iter().find(|item| item.slot.is_none() && item.call == ROOT_CALL);
    let Some(root) = whole.and_then(|item| item.node.get()) else { return Ok(None) };
    sets.graph.root = root;
    sets.graph.end = scanner.position;
    if sets.has_jumped {
        sets.build_jumped(meter)?;
    }
    Ok(Some(sets.graph))
}

impl Sets<'_> {
    /// Begins the next set, with the items that have read a unit.
    fn read(&mut self, scanner: &Scanner<'_>) {
        let pivot = core::mem::replace(&mut self.position, scanner.position);
        self.class = scanner.class;
        self.items.clear();
        for index in 0..self.readers.len() {
            self.advance(self.readers[index], Link::NONE, pivot);
        }
        self.readers.clear();
    }

    /// Predicts and completes, and lists the items that read the next unit.
    fn close(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let mut next = 0;
        while let Some(&Item { slot, call, node, .. }) = self.items.get(next) {
            next += 1;
            if let Some(slot) = slot.get() {
                let waiter = Waiter { slot, call, node, previous: Link::NONE };
                match self.graph.table.slots.at(slot).next {
                    Next::Rule(rule) => self.wait(waiter, rule),
                    Next::Terminal | Next::End => self.readers.push(waiter),
                }
            } else if let Some(node) = node.get() {
                self.complete(call, node);
            }
            self.account(meter)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn wait(&mut self, waiter: Waiter, rule: RuleId) {
        let call = self.predict(rule);
        let new = Link::to(WaiterId::new(self.waiters.len()));
        let previous = core::mem::replace(&mut self.calls[call.index()].last_waiter, new);
        self.waiters.push(Waiter { previous, ..waiter });
        let empty = self.latest[rule.index()].empty;
        if !empty.is_none() {
            self.advance(waiter, empty, self.position);
        }
    }

    #[inline(always)]
    fn account(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let bytes = self.graph.bytes()
            + size_of_val(&self.calls[..])
            + size_of_val(&self.waiters[..])
            + size_of_val(&self.items[..]);
        let longest_list = self.graph.way_count().max(self.waiters.len());
        if bytes > self.max_bytes || longest_list > i32::MAX as usize {
            return Err(Limit::Memory);
        }
        meter.spend(2 + core::mem::take(&mut self.work))
    }

    fn predict(&mut self, rule: RuleId) -> CallId {
        if let Some(call) = self.latest[rule.index()].call.get()
            && self.calls[call.index()].start == self.position
        {
            return call;
        }
        let call = CallId::new(self.calls.len());
        self.calls.push(Call {
            start: self.position,
            last_waiter: Link::NONE,
            last_item: Link::NONE,
            chain: 0,
            top: call,
        });
        self.latest[rule.index()] = Latest { call: Link::to(call), empty: Link::NONE };
        let first_slots = self.graph.table.first_slots.at(rule);
        self.work += first_slots.len();
        for slot in first_slots.iter() {
            self.add(call, Way { slot, left: Link::NONE, right: Link::NONE, pivot: self.position });
        }
        call
    }

    fn complete(&mut self, call: CallId, node: NodeId) {
        let Call { start, last_waiter, top, .. } = self.calls[call.index()];
        if top != call {
            self.has_jumped = true;
            let top_node = self.node_of(Link::NONE, top);
            return self.add_way(top_node, Jump { call, node }.to_way());
        }
        if start == self.position {
            let rule = self.graph.head(self.graph.last_way(node).slot);
            self.latest[rule.index()].empty = Link::to(node);
        }
        let mut link = last_waiter;
        while let Some(&waiter) = link.follow(&self.waiters) {
            self.advance(waiter, Link::to(node), start);
            link = waiter.previous;
        }
    }

    /// Moves a dot over a symbol that starts at `pivot`, and has the node `right`.
    #[inline(always)]
    fn advance(&mut self, waiter: Waiter, right: Link<NodeId>, pivot: u32) {
        self.add(
            waiter.call,
            Way { slot: waiter.slot.advanced(), left: waiter.node, right, pivot },
        );
    }

    /// Adds an item, or another way to one that the set has.
    #[inline(always)]
    fn add(&mut self, call: CallId, way: Way) {
        self.work += 1;
        let slot = self.graph.table.slots.at(way.slot);
        if !self.graph.table.sets.contains(slot.look_ahead, self.class) {
            return;
        }
        let key = if slot.next == Next::End { Link::NONE } else { Link::to(way.slot) };
        if !key.is_none() && slot.dot <= 1 {
            return self.items.push(Item {
                slot: key,
                call,
                node: way.right,
                previous: Link::NONE,
            });
        }
        let node = self.node_of(key, call);
        self.add_way(node, way);
    }

    /// The node of an item, which is added if the set does not have it.
    #[inline(always)]
    fn node_of(&mut self, slot: Link<SlotId>, call: CallId) -> NodeId {
        let last = self.calls[call.index()].last_item;
        let is_current =
            last.follow(&self.items).is_some_and(|item| item.call == call && self.owns_node(item));
        let previous = if is_current { last } else { Link::NONE };
        let mut link = previous;
        while let Some(item) = link.follow(&self.items) {
            if item.slot == slot
                && let Some(node) = item.node.get()
            {
                return node;
            }
            link = item.previous;
        }
        let node = self.graph.add_node();
        self.calls[call.index()].last_item = Link::to(ItemId::new(self.items.len()));
        self.items.push(Item { slot, call, node: Link::to(node), previous });
        node
    }

    #[inline(always)]
    fn owns_node(&self, item: &Item) -> bool {
        item.slot.get().is_none_or(|slot| self.graph.table.slots.at(slot).dot > 1)
    }

    #[inline(always)]
    fn add_way(&mut self, node: NodeId, way: Way) {
        self.graph.add_way(node, way);
        self.work += 4;
    }

    /// Links each call of the finished set whose only waiter ends with it.
    fn find_chains(&mut self) {
        let table = &self.graph.table;
        let older = self.calls.iter().rposition(|call| call.start != self.position);
        for index in older.unwrap_or(ROOT_CALL.index()) + 1..self.calls.len() {
            // A rule on a cycle may wait for itself.
            if let Some(waiter) = self.calls[index].last_waiter.follow(&self.waiters)
                && waiter.previous.is_none()
                && table.slots.at(waiter.slot.advanced()).next == Next::End
                && !table.cyclic.contains(self.graph.head(waiter.slot))
            {
                let Call { chain, top, .. } = self.calls[waiter.call.index()];
                self.calls[index].chain = chain + 1;
                if chain >= SHORT_CHAIN {
                    self.calls[index].top = top;
                }
            }
        }
    }

    /// Replaces the jumps under the root with the nodes that they passed over.
    fn build_jumped(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let mut pending = vec![self.graph.root];
        let mut is_seen = Vec::new();
        while let Some(node) = pending.pop() {
            is_seen.resize(self.graph.node_count(), false);
            if core::mem::replace(&mut is_seen[node.index()], true) {
                continue;
            }
            if self.graph.ways_of(node).any(|way| way.slot == JUMP) {
                self.climb_to(node);
            }
            pending.extend(self.graph.ways_of(node).flat_map(Way::children));
            self.account(meter)?;
        }
        Ok(())
    }

    /// Builds the chains of all the jumps to one node. Chains that meet share the rest.
    fn climb_to(&mut self, top: NodeId) {
        let mut nodes: BTreeMap<CallId, NodeId> = BTreeMap::new();
        let mut climbing = Vec::new();
        for way in self.graph.take_ways(top) {
            match Jump::from_way(way) {
                Some(Jump { call, node }) => {
                    nodes.insert(call, node);
                    nodes.insert(self.calls[call.index()].top, top);
                    climbing.push(call);
                }
                None => self.add_way(top, way),
            }
        }
        while let Some(call) = climbing.pop() {
            let Call { start, last_waiter, .. } = self.calls[call.index()];
            let Some(&waiter) = last_waiter.follow(&self.waiters) else { continue };
            let right = Link::to(nodes[&call]);
            let parent = *nodes.entry(waiter.call).or_insert_with(|| {
                climbing.push(waiter.call);
                self.graph.add_node()
            });
            let way = Way { slot: waiter.slot.advanced(), left: waiter.node, right, pivot: start };
            self.add_way(parent, way);
        }
    }
}
