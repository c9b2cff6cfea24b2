//! Earley's parser, with one unit of look-ahead, building a shared packed forest (Scott, 2008).
//!
//! Right recursion stays linear by Leo's rule: a long chain of calls that can only end together is
//! completed in one jump. Its nodes are built afterwards, and only if the root turns out to need them.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::{Packed, Slots, Way};
use crate::limits::{Limit, Limits, Meter};
use crate::tree::build::{NONE, Reader, Syntax};
use crate::units::Units;
use crate::words::Words;

/// A chain of calls is jumped from this depth on.
const SHORT_CHAIN: u32 = 8;
/// The slot of a way that stands for a jump. Its `left` is the call that the jump began at.
const JUMP: u32 = NONE;

/// A rule that was predicted at some position.
#[derive(Clone, Copy)]
struct Call {
    start: u32,
    last_waiter: u32,
    /// Its last item in the present set, if that item agrees.
    last_item: u32,
    /// The calls above it that end whenever it does, and the one to jump to.
    chain: u32,
    top: u32,
}

/// A production up to a dot, or a complete rule if `slot` is `NONE`.
#[derive(Clone, Copy)]
struct Item {
    slot: u32,
    call: u32,
    /// What has been read. After one symbol it is that symbol's own node.
    node: u32,
    /// The previous item of the same call in the set, or the previous one that waits for a call.
    previous: u32,
}

struct Parser<'t> {
    forest: Packed<'t>,
    calls: Vec<Call>,
    waiters: Vec<Item>,
    items: Vec<Item>,
    /// For each rule, its latest call, and that call's node once it has been completed empty.
    latest: Vec<(u32, u32)>,
    class: u32,
    position: u32,
    work: usize,
    has_jumped: bool,
}

impl<'t> Packed<'t> {
    /// The forest of a word, or `None` for any other input.
    pub(crate) fn parse(
        syntax: Syntax<'t>,
        table: Words<'t>,
        units: Units<'_>,
        end: u32,
        limits: Limits,
    ) -> Result<Option<Self>, Limit> {
        let (slots, mut meter) = (Slots::new(table), limits.meter(false));
        let mut reader = Reader::new(units, end, &mut meter)?;
        let mut parser = Parser {
            forest: Packed {
                syntax,
                slots,
                last_ways: Vec::new(),
                ways: Vec::new(),
                root: NONE,
                end: 0,
                tokens: Vec::new(),
            },
            calls: Vec::new(),
            waiters: Vec::new(),
            items: Vec::new(),
            latest: vec![(NONE, NONE); slots.by_rule.row_count()],
            class: reader.class,
            position: reader.position,
            work: 0,
            has_jumped: false,
        };
        parser.predict(slots.start);
        let mut readers = Vec::new();
        loop {
            parser.close(&mut readers, &mut meter, limits.bytes(false))?;
            if reader.class == end {
                let Some(root) = parser.items.iter().find(|it| it.slot == NONE && it.call == 0)
                else {
                    return Ok(None);
                };
                parser.forest.root = root.node;
                parser.build_jumped(&mut meter, limits.bytes(false))?;
                return Ok(Some(Packed {
                    end: reader.position,
                    tokens: reader.tokens,
                    ..parser.forest
                }));
            }
            if readers.is_empty() {
                return Ok(None);
            }
            parser.find_chains();
            let pivot = reader.position;
            reader.advance(&mut meter)?;
            (parser.class, parser.position) = (reader.class, reader.position);
            parser.items.clear();
            readers.drain(..).for_each(|item| parser.advance(item, NONE, pivot));
        }
    }
}

impl Parser<'_> {
    /// Predicts and completes, and lists the items that read the next unit.
    fn close(
        &mut self,
        readers: &mut Vec<Item>,
        meter: &mut Meter,
        max_bytes: usize,
    ) -> Result<(), Limit> {
        let mut next = 0;
        while let Some(&item) = self.items.get(next) {
            next += 1;
            if item.slot == NONE {
                self.complete(item);
            } else if let Some(rule) = self.forest.slots.rule_after(item.slot) {
                let call = self.predict(rule) as usize;
                self.waiters.push(Item { previous: self.calls[call].last_waiter, ..item });
                self.calls[call].last_waiter = self.waiters.len() as u32 - 1;
                if self.latest[rule as usize].1 != NONE {
                    self.advance(item, self.latest[rule as usize].1, self.position);
                }
            } else {
                readers.push(item);
            }
            self.account(meter, max_bytes)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn account(&mut self, meter: &mut Meter, max_bytes: usize) -> Result<(), Limit> {
        let forest = size_of_val(&self.forest.ways[..]) + size_of_val(&self.forest.last_ways[..]);
        let sets = size_of_val(&self.calls[..])
            + size_of_val(&self.waiters[..])
            + size_of_val(&self.items[..]);
        if forest + sets > max_bytes
            || self.forest.ways.len().max(self.waiters.len()) > i32::MAX as usize
        {
            return Err(Limit::Memory);
        }
        meter.spend(2 + core::mem::take(&mut self.work))
    }

    /// Links each call of the finished set whose only waiter ends with it.
    fn find_chains(&mut self) {
        let Packed { slots, syntax, .. } = self.forest;
        let first =
            self.calls.iter().rposition(|call| call.start != self.position).unwrap_or(0) + 1;
        for call in first..self.calls.len() {
            let waiter = self.waiters[self.calls[call].last_waiter as usize];
            // The order of a cyclic rule's nodes tells which ways are safe, so they are never late.
            if waiter.previous == NONE
                && slots.is_complete(waiter.slot + 1)
                && !slots.cyclic.has_bit(syntax.head(slots.production(waiter.slot)))
            {
                let Call { chain, top, .. } = self.calls[waiter.call as usize];
                self.calls[call].chain = chain + 1;
                if chain >= SHORT_CHAIN {
                    self.calls[call].top = top;
                }
            }
        }
    }

    /// Replaces the jumps under the root with the nodes that they passed over.
    fn build_jumped(&mut self, meter: &mut Meter, max_bytes: usize) -> Result<(), Limit> {
        let (mut pending, mut is_seen) =
            (Vec::from_iter(self.has_jumped.then_some(self.forest.root)), Vec::new());
        while let Some(node) = pending.pop() {
            is_seen.resize(self.forest.last_ways.len(), false);
            if core::mem::replace(&mut is_seen[node as usize], true) {
                continue;
            }
            if self.forest.ways_of(node).any(|way| way.slot == JUMP) {
                let (jumps, others): (Vec<Way>, Vec<Way>) =
                    self.forest.ways_of(node).partition(|way| way.slot == JUMP);
                self.forest.last_ways[node as usize] = NONE;
                others.into_iter().for_each(|way| self.add_way(node, way));
                let mut nodes: BTreeMap<u32, u32> =
                    jumps.iter().map(|jump| (jump.left, jump.right)).collect();
                nodes.insert(self.calls[jumps[0].left as usize].top, node);
                let mut climbing: Vec<u32> = jumps.iter().map(|jump| jump.left).collect();
                while let Some(call) = climbing.pop() {
                    let Call { start, last_waiter, .. } = self.calls[call as usize];
                    let (waiter, right) = (self.waiters[last_waiter as usize], nodes[&call]);
                    let parent = *nodes.entry(waiter.call).or_insert_with(|| {
                        climbing.push(waiter.call);
                        self.add_node()
                    });
                    self.add_way(
                        parent,
                        Way {
                            slot: waiter.slot + 1,
                            left: waiter.node,
                            right,
                            pivot: start,
                            previous: NONE,
                        },
                    );
                }
            }
            pending.extend(
                self.forest
                    .ways_of(node)
                    .flat_map(|way| [way.left, way.right])
                    .filter(|&it| it != NONE),
            );
            self.account(meter, max_bytes)?;
        }
        Ok(())
    }

    fn predict(&mut self, rule: u32) -> u32 {
        let (latest, slots) = (self.latest[rule as usize].0, self.forest.slots);
        if self.calls.get(latest as usize).is_some_and(|call| call.start == self.position) {
            return latest;
        }
        let call = self.calls.len() as u32;
        self.calls.push(Call {
            start: self.position,
            last_waiter: NONE,
            last_item: NONE,
            chain: 0,
            top: call,
        });
        self.latest[rule as usize] = (call, NONE);
        let firsts = slots.by_rule.row(rule as usize);
        self.work += firsts.len();
        for slot in firsts.iter() {
            self.add(slot, call, NONE, NONE, self.position);
        }
        call
    }

    fn complete(&mut self, item: Item) {
        let Call { start, mut last_waiter, top, .. } = self.calls[item.call as usize];
        if top != item.call {
            let node = self.node_of(NONE, top);
            self.has_jumped = true;
            return self.add_way(
                node,
                Way { slot: JUMP, left: item.call, right: item.node, pivot: start, previous: NONE },
            );
        }
        if start == self.position {
            let way = &self.forest.ways[self.forest.last_ways[item.node as usize] as usize];
            self.latest[self.forest.syntax.head(self.forest.slots.production(way.slot)) as usize]
                .1 = item.node;
        }
        while let Some(&waiter) = self.waiters.get(last_waiter as usize) {
            self.advance(waiter, item.node, start);
            last_waiter = waiter.previous;
        }
    }

    #[inline(always)]
    fn advance(&mut self, item: Item, right: u32, pivot: u32) {
        self.add(item.slot + 1, item.call, item.node, right, pivot);
    }

    /// Adds an item, or another way to one that the set has.
    #[inline(always)]
    fn add(&mut self, slot: u32, call: u32, left: u32, right: u32, pivot: u32) {
        let slots = self.forest.slots;
        self.work += 1;
        if !slots.may_take(slot, self.class) {
            return;
        }
        let key = if slots.is_complete(slot) { NONE } else { slot };
        if key != NONE && slots.dot(slot) <= 1 {
            return self.items.push(Item { slot, call, node: right, previous: NONE });
        }
        let node = self.node_of(key, call);
        self.add_way(node, Way { slot, left, right, pivot, previous: NONE });
    }

    /// The node of an item, which is added if the set does not have it.
    #[inline(always)]
    fn node_of(&mut self, slot: u32, call: u32) -> u32 {
        let last = self.calls[call as usize].last_item;
        let is_current = self
            .items
            .get(last as usize)
            .is_some_and(|it| it.call == call && it.has_own_node(self.forest.slots));
        let previous = if is_current { last } else { NONE };
        let mut same_call = core::iter::successors(self.items.get(previous as usize), |it| {
            self.items.get(it.previous as usize)
        });
        if let Some(item) = same_call.find(|it| it.slot == slot) {
            return item.node;
        }
        let node = self.add_node();
        self.calls[call as usize].last_item = self.items.len() as u32;
        self.items.push(Item { slot, call, node, previous });
        node
    }

    fn add_node(&mut self) -> u32 {
        self.forest.last_ways.push(NONE);
        self.forest.last_ways.len() as u32 - 1
    }

    #[inline(always)]
    fn add_way(&mut self, node: u32, way: Way) {
        let previous = core::mem::replace(
            &mut self.forest.last_ways[node as usize],
            self.forest.ways.len() as u32,
        );
        self.forest.ways.push(Way { previous, ..way });
        self.work += 4;
    }
}

impl Item {
    fn has_own_node(&self, slots: Slots<'_>) -> bool {
        self.slot == NONE || slots.dot(self.slot) > 1
    }
}
