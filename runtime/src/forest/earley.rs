//! Earley's parser, with one unit of look-ahead, building a shared packed forest (Scott, 2008).

use alloc::vec;
use alloc::vec::Vec;

use super::{Packed, Slots, Way};
use crate::limits::{Limit, Limits, Meter};
use crate::tree::build::{NONE, Reader, Syntax};
use crate::units::Units;
use crate::words::Words;

/// A rule that was predicted at some position.
#[derive(Clone, Copy)]
struct Call {
    start: u32,
    last_waiter: u32,
    /// Its last item in the present set, if that item agrees.
    last_item: u32,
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
                return Ok(Some(Packed {
                    root: root.node,
                    end: reader.position,
                    tokens: reader.tokens,
                    ..parser.forest
                }));
            }
            if readers.is_empty() {
                return Ok(None);
            }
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
            meter.spend(2 + core::mem::take(&mut self.work))?;
            let bytes =
                size_of_val(&self.forest.ways[..]) + size_of_val(&self.forest.last_ways[..]);
            let bytes = bytes
                + size_of_val(&self.calls[..])
                + size_of_val(&self.waiters[..])
                + size_of_val(&self.items[..]);
            if bytes > max_bytes
                || self.forest.ways.len().max(self.waiters.len()) > i32::MAX as usize
            {
                return Err(Limit::Memory);
            }
        }
        Ok(())
    }

    fn predict(&mut self, rule: u32) -> u32 {
        let (latest, slots) = (self.latest[rule as usize].0, self.forest.slots);
        if self.calls.get(latest as usize).is_some_and(|call| call.start == self.position) {
            return latest;
        }
        let call = self.calls.len() as u32;
        self.calls.push(Call { start: self.position, last_waiter: NONE, last_item: NONE });
        self.latest[rule as usize] = (call, NONE);
        let firsts = slots.by_rule.row(rule as usize);
        self.work += firsts.len();
        for slot in firsts.iter() {
            self.add(slot, call, NONE, NONE, self.position);
        }
        call
    }

    fn complete(&mut self, item: Item) {
        let Call { start, mut last_waiter, .. } = self.calls[item.call as usize];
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
        let last = self.calls[call as usize].last_item;
        let last = if self
            .items
            .get(last as usize)
            .is_some_and(|it| it.call == call && it.has_own_node(slots))
        {
            last
        } else {
            NONE
        };
        let mut same_call = core::iter::successors(self.items.get(last as usize), |it| {
            self.items.get(it.previous as usize)
        });
        let node = same_call.find(|it| it.slot == key).map(|it| it.node).unwrap_or_else(|| {
            let node = self.forest.last_ways.len() as u32;
            self.forest.last_ways.push(NONE);
            self.calls[call as usize].last_item = self.items.len() as u32;
            self.items.push(Item { slot: key, call, node, previous: last });
            node
        });
        let previous = core::mem::replace(
            &mut self.forest.last_ways[node as usize],
            self.forest.ways.len() as u32,
        );
        self.forest.ways.push(Way { slot, left, right, pivot, previous });
        self.work += 4;
    }
}

impl Item {
    fn has_own_node(&self, slots: Slots<'_>) -> bool {
        self.slot == NONE || slots.dot(self.slot) > 1
    }
}
