//! Guesses the state at some place in the middle of the input.
//!
//! The candidates are the states that the real run went through in a sample. They read on together,
//! with no stack, and the wrong ones die. Of those that are left, the one that changed state most
//! often wins, since the inside of a string or a comment takes almost anything.
//!
//! In JSON, before `1, "a": [2`, "inside a number" and "inside a string" both read `1, "`. At `a`
//! the second has just closed its string, and dies.

use super::read::Walk;
use crate::layout::automaton::{Automaton, Column, Entry, Operation};
use crate::limits::Limit;

/// The bytes that a guess looks at.
const SHORTEST_WINDOW: usize = 24;
/// The bytes that it looks at while two candidates tie.
const LONGEST_WINDOW: usize = 192;
/// The operations in a row that a guess looks through.
const OPERATIONS: u32 = 4;
/// The targets of one pop that a guess tries.
const POP_TARGETS: usize = 16;

/// A likely state, some bytes into a window.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub(super) read: u16,
    pub(super) state: Entry,
}

/// An operation that a lane's own stack did not allow, and the column that led to it.
#[derive(Clone, Copy)]
pub(super) struct Halted {
    pub(super) entry: Entry,
    pub(super) column: Column,
}

#[derive(Clone, Copy)]
struct Candidate {
    state: Entry,
    /// How often the sample entered it, or how often it has changed state in the window.
    count: u16,
    /// Where it last popped, or last met another. A segment starts that early so as to hold the
    /// pushes since, which it would otherwise miss.
    since: Guess,
}

impl Candidate {
    #[inline]
    const fn new(state: Entry, count: u16) -> Self {
        Candidate { state, count, since: Guess { read: 0, state } }
    }
}

/// A set of candidates by state. One that finds no room is left out.
#[derive(Clone)]
pub(super) struct Candidates {
    all: [Candidate; 96],
    len: usize,
    /// By hash, one more than a candidate's index.
    slots: [u8; 256],
}

impl Candidates {
    pub(super) const NONE: Self =
        Candidates { all: [Candidate::new(Entry::DEAD, 0); 96], len: 0, slots: [0; 256] };

    /// Counts one more sighting of a state.
    #[inline]
    pub(super) fn see(&mut self, state: Entry) {
        if let Some(known) = self.add(Candidate::new(state, 1)) {
            known.count += 1;
        }
    }

    /// The slot that holds a state, or else where it would go.
    #[inline(always)]
    fn slot(&self, state: Entry) -> usize {
        let mut slot = ((state.offset() as u32).wrapping_mul(0x9E37_79B9) >> 24) as u8;
        while let Some(index) = self.index_in(slot.into())
            && self.all[index].state != state
        {
            slot = slot.wrapping_add(1);
        }
        slot.into()
    }

    #[inline(always)]
    fn index_in(&self, slot: usize) -> Option<usize> {
        usize::from(self.slots[slot]).checked_sub(1)
    }

    #[inline]
    fn count(&self, state: Entry) -> u16 {
        self.index_in(self.slot(state)).map_or(0, |index| self.all[index].count)
    }

    /// Adds a candidate, or gives the one that has its state.
    #[inline(always)]
    fn add(&mut self, new: Candidate) -> Option<&mut Candidate> {
        let slot = self.slot(new.state);
        if let Some(index) = self.index_in(slot) {
            return Some(&mut self.all[index]);
        }
        *self.all.get_mut(self.len)? = new;
        self.len += 1;
        self.slots[slot] = self.len as u8;
        None
    }

    #[inline]
    fn clear(&mut self) {
        self.len = 0;
        self.slots = [0; 256];
    }
}

impl Automaton<'_> {
    /// Reads bytes and notes the states on the way. Gives the changes of state, or `None` at a fault.
    #[inline]
    pub(super) fn sample(
        &self,
        bytes: &[u8],
        walk: &mut Walk<'_, '_>,
        mut note: impl FnMut(Entry),
    ) -> Result<Option<usize>, Limit> {
        let mut changes = 0;
        for &byte in bytes {
            let before = walk.state;
            let column = self.column(byte);
            walk.state = self.rare_step(self.dense_entry(before, column), column, walk)?;
            if walk.state.is_dead() {
                return Ok(None);
            }
            if walk.state != before || changes == 0 {
                note(walk.state);
                changes += 1;
            }
        }
        Ok(Some(changes))
    }

    /// The candidates are the states `seen`, or after a halt those that its operation can lead to.
    #[inline]
    pub(super) fn guess(
        &self,
        window: &[u8],
        seen: &Candidates,
        halted: Option<Halted>,
    ) -> Option<Guess> {
        let mut now = &mut seen.clone();
        let mut next = &mut Candidates::NONE.clone();
        now.all.iter_mut().for_each(|candidate| candidate.count = 0);
        if let Some(Halted { entry, column }) = halted {
            now.clear();
            self.spread(entry, column, OPERATIONS, true, &mut |state, _| {
                now.add(Candidate::new(state, 0));
            });
        }
        for (read, &byte) in window.get(..=LONGEST_WINDOW)?.iter().enumerate() {
            let alive = &now.all[..now.len];
            if read >= SHORTEST_WINDOW {
                let most = alive.iter().map(|candidate| candidate.count).max()?;
                let best = alive.iter().filter(|candidate| candidate.count == most);
                if best.clone().count() == 1 || read == LONGEST_WINDOW {
                    let winner = best.max_by_key(|candidate| seen.count(candidate.state))?;
                    return Some(winner.since);
                }
            }
            next.clear();
            for old in alive {
                let mut advance = |state, has_popped| {
                    let here = Guess { read: read as u16 + 1, state };
                    let count = old.count + u16::from(state != old.state);
                    let since = if has_popped { here } else { old.since };
                    if let Some(known) = next.add(Candidate { state, count, since }) {
                        known.count = known.count.max(count);
                        known.since = here;
                    }
                };
                let column = self.column(byte);
                self.spread(self.entry(old.state, column), column, OPERATIONS, false, &mut advance);
            }
            core::mem::swap(&mut now, &mut next);
        }
        None
    }

    /// The states that an entry leads to on some stack, through at most `depth` operations.
    #[inline]
    fn spread(
        &self,
        entry: Entry,
        column: Column,
        depth: u32,
        has_popped: bool,
        found: &mut dyn FnMut(Entry, bool),
    ) {
        if entry.is_dead() || entry.is_operation() && depth == 0 {
            return;
        }
        if !entry.is_operation() {
            return found(entry, has_popped);
        }
        let mut go_on =
            |entry, pops: bool| self.spread(entry, column, depth - 1, has_popped || pops, found);
        match self.operation(entry) {
            Operation::Push { next, .. } => go_on(next, false),
            Operation::Again { state } => go_on(self.entry(state, column), false),
            Operation::Drop { next } => go_on(next, true),
            Operation::Pop { targets, .. } => {
                self.targets(targets).take(POP_TARGETS).for_each(|next| go_on(next, true));
            }
        }
    }
}
