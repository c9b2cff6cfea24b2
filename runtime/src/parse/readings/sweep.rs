//! Gives back the calls, waiters and cells that no live reading leads to. The rest keep their order.

use alloc::vec;
use alloc::vec::Vec;

use super::history::{Cell, CellId, Jump};
use super::{CallId, Parse, Reading, WaiterId};
use crate::ids::{Link, Packed};
use crate::limits::Limit;

/// Below this many bytes, nothing is swept.
const LITTLE: usize = 1 << 19;

/// The most bytes that the lists can have while their ids fit a word.
const MOST: usize = (u32::MAX as usize / 4).saturating_mul(16);

/// Sweeps whenever the memory has doubled.
pub(super) struct Pace {
    due: usize,
    max_bytes: usize,
}

impl Pace {
    pub(super) fn new(max_bytes: usize) -> Self {
        Pace { due: LITTLE.min(max_bytes), max_bytes: max_bytes.min(MOST) }
    }

    /// `other_bytes` count towards the limit too.
    #[inline(always)]
    pub(super) fn sweep_if_due(
        &mut self,
        parse: &mut Parse<'_>,
        other_bytes: usize,
    ) -> Result<(), Limit> {
        let before = parse.bytes() + other_bytes;
        if before > self.due {
            parse.work += parse.bytes() / 32;
            parse.sweep();
            let live = parse.bytes() + other_bytes;
            // With less room to spare, nearly all the time would go into sweeping.
            if live > self.max_bytes - self.max_bytes / 4 {
                return Err(Limit::Memory);
            }
            self.due = (2 * live).max(LITTLE).min(self.max_bytes);
        }
        Ok(())
    }
}

/// Which items of a list are live, and then where each goes.
struct Marks(Vec<u32>);

const UNMARKED: u32 = u32::MAX;

impl Marks {
    fn new<T>(items: &[T]) -> Self {
        Marks(vec![UNMARKED; items.len()])
    }

    /// Tells whether the item is newly marked.
    #[inline(always)]
    fn mark(&mut self, id: impl Packed) -> bool {
        core::mem::replace(&mut self.0[id.pack() as usize], 0) == UNMARKED
    }

    /// Drops the items that are not marked.
    fn compact<T: Copy>(&mut self, items: &mut Vec<T>) {
        let mut len = 0;
        for (at, place) in self.0.iter_mut().enumerate().filter(|(_, place)| **place != UNMARKED) {
            *place = len as u32;
            items[len] = items[at];
            len += 1;
        }
        items.truncate(len);
    }

    #[inline(always)]
    fn id<I: Packed>(&self, old: I) -> I {
        I::unpack(self.0[old.pack() as usize])
    }

    #[inline(always)]
    fn link<I: Packed>(&self, old: Link<I>) -> Link<I> {
        old.get().map(|old| self.id(old)).into()
    }
}

impl Parse<'_> {
    #[cold]
    fn sweep(&mut self) {
        let mut calls = Marks::new(&self.calls);
        let mut waiters = Marks::new(&self.waiters);
        let mut cells = Marks::new(&self.history.cells);
        self.mark(&mut calls, &mut waiters, &mut cells);
        calls.compact(&mut self.calls);
        waiters.compact(&mut self.waiters);
        cells.compact(&mut self.history.cells);

        let moved =
            |old: Reading| Reading { call: calls.id(old.call), past: cells.link(old.past), ..old };
        self.readers.iter_mut().for_each(|reading| *reading = moved(*reading));
        for waiter in &mut self.waiters {
            waiter.reading = moved(waiter.reading);
            waiter.previous = waiters.link(waiter.previous);
        }
        for call in &mut self.calls {
            call.last_waiter = waiters.link(call.last_waiter);
            call.top = calls.id(call.top);
        }
        for cell in &mut self.history.cells {
            cell.way.left = cells.link(cell.way.left);
            cell.way.right = cells.link(cell.way.right);
            if let Some(jump) = cell.jump() {
                *cell = Cell::of_jump(Jump { call: calls.id(jump.call), ..jump });
            }
        }
        self.latest.fill(Link::NONE);
    }

    fn mark(&self, calls: &mut Marks, waiters: &mut Marks, cells: &mut Marks) {
        let mut live_calls = Vec::from_iter(self.readers.iter().map(|reading| reading.call));
        let mut live_cells: Vec<CellId> =
            self.readers.iter().filter_map(|it| it.past.get()).collect();
        loop {
            while let Some(id) = live_cells.pop() {
                if cells.mark(id) {
                    let cell = self.history.cells[id.index()];
                    live_cells.extend(cell.way.left.get());
                    live_cells.extend(cell.way.right.get());
                    live_calls.extend(cell.jump().map(|jump| jump.call));
                }
            }
            let Some(call): Option<CallId> = live_calls.pop() else { return };
            let mut link: Link<WaiterId> =
                if calls.mark(call) { self.calls[call.index()].last_waiter } else { Link::NONE };
            while let Some(id) = link.get() {
                let waiter = self.waiters[id.index()];
                waiters.mark(id);
                live_calls.push(waiter.reading.call);
                live_cells.extend(waiter.reading.past.get());
                link = waiter.previous;
            }
        }
    }
}
