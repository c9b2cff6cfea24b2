//! Drops the readings that can no longer win.
//!
//! With `Space Space` and ten blanks, the second `Space` may have begun at any of them. All those
//! readings stand at the same slot, under calls that will go on alike, so whatever follows, the one
//! that began last is preferred. In general a reading is beaten if each stack of calls above it
//! lies above a rival too, and the rival's is preferred where the two join.

use alloc::vec::Vec;

use super::{CallId, Parse, Reading};
use crate::layout::productions::Rank;
use crate::layout::readings::{Slot, Step};

/// A reading is compared with this many of the earliest rivals, and of the latest.
const RIVALS: usize = 4;

/// After this much work on one reading, it stays.
const PATIENCE: usize = 4096;

/// Lets pruning take about a fifth of the work at most.
#[derive(Default)]
pub(super) struct Pace {
    credit: isize,
    search: Search,
}

impl Pace {
    #[inline(always)]
    pub(super) fn prune_if_due(&mut self, parse: &mut Parse<'_>) {
        const LEAST_WORK: isize = 128;
        self.credit += parse.work as isize;
        if self.credit > LEAST_WORK && parse.readers.len() > 1 {
            let work = self.search.prune(parse);
            parse.work += work;
            self.credit = -4 * work as isize;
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
    work: usize,
}

impl Search {
    fn prune(&mut self, parse: &mut Parse<'_>) -> usize {
        let mut readers = core::mem::take(&mut parse.readers);
        readers.sort_unstable_by_key(|reading| (reading.slot, reading.call));
        let mut work = readers.len();
        let mut kept = 0;
        let mut first = 0;
        while first < readers.len() {
            let slot = readers[first].slot;
            let end = first + readers[first..].iter().take_while(|it| it.slot == slot).count();
            let first_kept = kept;
            for at in first..end {
                let earlier = readers[first_kept..kept].iter().take(RIVALS);
                let later = readers[at + 1..end].iter().rev().take(RIVALS);
                self.rivals.clear();
                self.rivals.extend(earlier.chain(later).map(|rival| rival.call));
                self.work = 0;
                if self.rivals.is_empty() || !self.is_beaten(parse, readers[at].call) {
                    readers[kept] = readers[at];
                    kept += 1;
                }
                work += self.work;
            }
            first = end;
        }
        readers.truncate(kept);
        parse.readers = readers;
        work
    }

    /// Whether the `rivals` beat a call, on every stack above it.
    fn is_beaten(&mut self, parse: &Parse<'_>, call: CallId) -> bool {
        self.claims.clear();
        self.claims.push(Claim { call, first_rival: 0, rivals: self.rivals.len() });
        let mut next = 0;
        while let Some(&claim) = self.claims.get(next) {
            next += 1;
            for waiter in parse.waiters_of(claim.call) {
                if self.work > PATIENCE || !self.may_be_beaten(parse, claim, waiter) {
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
