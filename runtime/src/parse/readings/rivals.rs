//! Drops the readings that can no longer win.
//!
//! With `Space Space` and ten blanks, the second `Space` may have begun at any of them. All those
//! readings stand at the same slot, under calls that will go on alike, so whatever follows, the one
//! that began last is preferred. In general a reading is beaten if each stack of calls above it
//! lies above a rival too, and the rival's is preferred where the two join. The same goes for
//! readings that wait at one slot for one call.

use alloc::vec::Vec;

use super::{CallId, Parse, Reading, Waiter};
use crate::ids::Link;
use crate::layout::productions::Rank;
use crate::layout::readings::{Slot, SlotId, Step};

/// A reading is compared with this many of the earliest rivals, and of the latest.
const RIVALS: usize = 4;

/// After this much work on one reading, it stays.
const PATIENCE: usize = 4096;

/// Notices when two readings stand at one slot.
pub(super) struct Crowds {
    /// For each slot, the last position at which one stood there.
    seen: Vec<u32>,
    is_found: bool,
}

impl Crowds {
    pub(super) fn new(slots: usize) -> Self {
        Crowds { seen: alloc::vec![u32::MAX; slots], is_found: false }
    }

    #[inline(always)]
    pub(super) fn note(&mut self, slot: SlotId, position: u32) {
        self.is_found |= core::mem::replace(&mut self.seen[slot.index()], position) == position;
    }
}

/// Prunes whenever two readings stand at one slot, but lets the attempts that fail take only a small
/// share of the work.
#[derive(Default)]
pub(super) struct Pace {
    credit: isize,
    search: Search,
}

impl Pace {
    #[inline(always)]
    pub(super) fn prune_if_due(&mut self, parse: &mut Parse<'_>) {
        const MOST_CREDIT: isize = 1 << 12;
        self.credit = MOST_CREDIT.min(self.credit + parse.work as isize);
        for at in 0..parse.readers.len() {
            parse.crowds.note(parse.readers[at].slot, parse.position);
        }
        if core::mem::take(&mut parse.crowds.is_found) && self.credit > 0 {
            self.search.prune_all(parse);
            parse.work += core::mem::take(&mut self.search.work);
            self.credit -= 4 * core::mem::take(&mut self.search.waste) as isize;
        }
    }
}

/// A call, and the rivals in `Search::rivals` that have the same calls below them.
#[derive(Clone, Copy)]
struct Claim {
    call: CallId,
    first_rival: usize,
    rivals: usize,
}

#[derive(Default)]
struct Search {
    claims: Vec<Claim>,
    rivals: Vec<CallId>,
    /// Calls whose waiters are to be pruned, and the waiters of one.
    calls: Vec<CallId>,
    waiters: Vec<Reading>,
    work: usize,
    /// The part of the work that dropped nothing.
    waste: usize,
}

impl Search {
    #[inline(never)]
    fn prune_all(&mut self, parse: &mut Parse<'_>) {
        // A call's waiters never change, and neither does what beats them, so once is enough.
        let is_new = |parse: &mut Parse<'_>, call: CallId| {
            !core::mem::replace(&mut parse.calls[call.index()].is_pruned, true)
        };
        let mut calls = core::mem::take(&mut self.calls);
        let mut waiters = core::mem::take(&mut self.waiters);
        let mut readers = core::mem::take(&mut parse.readers);
        calls
            .extend(readers.iter().map(|reading| reading.call).filter(|&call| is_new(parse, call)));
        let mut next = 0;
        while let Some(&call) = calls.get(next) {
            next += 1;
            waiters.clear();
            waiters.extend(parse.waiters_of(call));
            self.work += waiters.len();
            calls.extend(
                waiters.iter().map(|waiter| waiter.call).filter(|&call| is_new(parse, call)),
            );
            let count = waiters.len();
            self.prune(parse, &mut waiters);
            if waiters.len() < count {
                parse.replace_waiters(call, &waiters);
            }
        }
        self.prune(parse, &mut readers);
        calls.clear();
        parse.readers = readers;
        self.calls = calls;
        self.waiters = waiters;
    }

    fn prune(&mut self, parse: &Parse<'_>, readings: &mut Vec<Reading>) {
        if readings.len() < 2 {
            return;
        }
        readings.sort_unstable_by_key(|reading| (reading.slot, reading.call));
        let mut kept = 0;
        let mut first = 0;
        while first < readings.len() {
            let slot = readings[first].slot;
            let end = first + readings[first..].iter().take_while(|it| it.slot == slot).count();
            let first_kept = kept;
            for at in first..end {
                let earlier = readings[first_kept..kept].iter().take(RIVALS);
                let later = readings[at + 1..end].iter().rev().take(RIVALS);
                self.rivals.clear();
                self.rivals.extend(earlier.chain(later).map(|rival| rival.call));
                let before = self.work;
                if self.rivals.is_empty() || !self.is_beaten(parse, readings[at].call) {
                    readings[kept] = readings[at];
                    kept += 1;
                    self.waste += self.work - before;
                }
            }
            first = end;
        }
        readings.truncate(kept);
    }

    /// Whether the `rivals` beat a call, on every stack above it.
    fn is_beaten(&mut self, parse: &Parse<'_>, call: CallId) -> bool {
        let deadline = self.work + PATIENCE;
        self.claims.clear();
        self.claims.push(Claim { call, first_rival: 0, rivals: self.rivals.len() });
        let mut next = 0;
        while let Some(&claim) = self.claims.get(next) {
            next += 1;
            for waiter in parse.waiters_of(claim.call) {
                if self.work > deadline || !self.may_be_beaten(parse, claim, waiter) {
                    return false;
                }
            }
        }
        true
    }

    /// Looks among the rivals' waiters for one that beats this one. Failing that, those at its slot
    /// make a further claim, if there are any.
    fn may_be_beaten(&mut self, parse: &Parse<'_>, claim: Claim, waiter: Reading) -> bool {
        let first_rival = self.rivals.len();
        let start = |call: CallId| parse.calls[call.index()].start;
        let Slot { rank, step, .. } = parse.table.slots.at(waiter.slot);
        let is_iteration = rank == Rank::ITERATION && step == Step::End;
        for at in claim.first_rival..claim.first_rival + claim.rivals {
            let rival = self.rivals[at];
            for other in parse.waiters_of(rival) {
                self.work += 1;
                if other.slot != waiter.slot || self.rivals[first_rival..].contains(&other.call) {
                    continue;
                }
                if other.call != waiter.call {
                    if self.rivals.len() - first_rival < 2 * RIVALS {
                        self.rivals.push(other.call);
                    }
                    continue;
                }
                let is_better =
                    match is_iteration && !(other.past.is_none() && waiter.past.is_none()) {
                        true => parse.history.is_greedier(
                            other.past,
                            waiter.past,
                            &parse.table,
                            &mut self.work,
                        ),
                        false => start(rival) > start(claim.call),
                    };
                if is_better {
                    self.rivals.truncate(first_rival);
                    return true;
                }
            }
        }
        self.rivals[first_rival..].sort_unstable();
        let new = &self.rivals[first_rival..];
        let is_same = |old: &Claim| {
            old.call == waiter.call && self.rivals[old.first_rival..][..old.rivals] == *new
        };
        self.work += self.claims.len() / 4;
        let has_rivals = !new.is_empty();
        if self.claims.iter().any(is_same) {
            self.rivals.truncate(first_rival);
        } else {
            self.claims.push(Claim { call: waiter.call, first_rival, rivals: new.len() });
        }
        has_rivals
    }
}

impl Parse<'_> {
    /// Gives a call some of its waiters in place of all.
    fn replace_waiters(&mut self, call: CallId, readings: &[Reading]) {
        let mut link = self.calls[call.index()].last_waiter;
        for (at, &reading) in readings.iter().enumerate() {
            let Some(id) = link.get() else { return };
            let waiter = &mut self.waiters[id.index()];
            link = waiter.previous;
            *waiter = Waiter {
                reading,
                previous: if at + 1 < readings.len() { link } else { Link::NONE },
            };
        }
    }
}
