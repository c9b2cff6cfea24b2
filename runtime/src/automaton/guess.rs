//! Guesses the state at some place in the middle of the input.
//!
//! The candidates are the states that the real run went through in a sample. They read on together,
//! with no stack, and the wrong ones die. Of those that are left, the one that changed state most
//! often wins, since the inside of a string or a comment takes almost anything.

use super::read::Reader;
use super::{AGAIN, Automaton, DEAD, DROP, OPERATION, PUSH};
use crate::limits::Limit;

/// The bytes that a guess looks at: the least, and the most while two candidates tie.
const WINDOW: (usize, usize) = (24, 192);
/// The operations in a row that a guess looks through.
const OPERATIONS: u32 = 4;

#[derive(Clone, Copy)]
struct Candidate {
    state: u32,
    /// How often the sample entered it, or how often it has changed state in the window.
    count: u16,
    /// The bytes read at its last pop or its last meeting with another, and its state there. A
    /// segment starts that early so as to hold the pushes since, which it would otherwise miss.
    since: (u16, u32),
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
    pub(super) const NONE: Self = Candidates {
        all: [Candidate { state: DEAD, count: 0, since: (0, DEAD) }; 96],
        len: 0,
        slots: [0; 256],
    };

    /// The slot that holds a state, or else where it would go.
    #[inline(always)]
    fn slot(&self, state: u32) -> usize {
        let mut slot = (state.wrapping_mul(0x9E37_79B9) >> 24) as u8;
        while self.slots[slot as usize] != 0
            && self.all[self.slots[slot as usize] as usize - 1].state != state
        {
            slot = slot.wrapping_add(1);
        }
        slot as usize
    }

    fn count(&self, state: u32) -> u16 {
        self.all
            .get((self.slots[self.slot(state)] as usize).wrapping_sub(1))
            .map_or(0, |it| it.count)
    }

    /// Adds a candidate, or gives the one that has its state.
    #[inline(always)]
    fn add(&mut self, new: Candidate) -> Option<&mut Candidate> {
        let slot = self.slot(new.state);
        if self.slots[slot] == 0 && self.len < self.all.len() {
            (self.all[self.len], self.len) = (new, self.len + 1);
            self.slots[slot] = self.len as u8;
            return None;
        }
        self.all.get_mut((self.slots[slot] as usize).wrapping_sub(1))
    }
}

impl Automaton<'_> {
    /// Reads bytes and notes the states on the way. Gives the changes of state, or `None` at a fault.
    pub(super) fn sample(
        &self,
        bytes: &[u8],
        reader: &mut Reader<'_, '_>,
        seen: &mut Candidates,
    ) -> Result<Option<usize>, Limit> {
        let mut changes = 0;
        for &byte in bytes {
            let state = self.step(
                self.next(reader.state, byte),
                self.column(byte),
                reader.arena,
                &mut reader.depth,
            )?;
            if state == DEAD {
                return Ok(None);
            }
            if state != reader.state || changes == 0 {
                if let Some(known) = seen.add(Candidate { state, count: 1, since: (0, state) }) {
                    known.count += 1;
                }
                changes += 1;
            }
            reader.state = state;
        }
        Ok(Some(changes))
    }

    /// A number of bytes into `window`, and the likely state there.
    ///
    /// After a `halt`, which is an operation and its byte, the candidates are what that can lead to.
    pub(super) fn guess(
        &self,
        window: &[u8],
        seen: &Candidates,
        halt: Option<(u32, u8)>,
    ) -> Option<(usize, u32)> {
        let (mut now, mut next) = (&mut seen.clone(), &mut Candidates::NONE.clone());
        now.all.iter_mut().for_each(|it| it.count = 0);
        if let Some((entry, byte)) = halt {
            *now = Candidates::NONE;
            self.spread(entry, self.column(byte), OPERATIONS, true, &mut |state, _| {
                _ = now.add(Candidate { state, count: 0, since: (0, state) })
            });
        }
        for (read, &byte) in window.get(..=WINDOW.1)?.iter().enumerate() {
            let alive = &now.all[..now.len];
            if read >= WINDOW.0 {
                let most = alive.iter().map(|it| it.count).max()?;
                let best = alive.iter().filter(|it| it.count == most);
                if best.clone().count() == 1 || read == WINDOW.1 {
                    return best
                        .max_by_key(|it| seen.count(it.state))
                        .map(|it| (it.since.0.into(), it.since.1));
                }
            }
            (next.len, next.slots) = (0, [0; 256]);
            for old in alive {
                self.spread(
                    self.next(old.state, byte),
                    self.column(byte),
                    OPERATIONS,
                    false,
                    &mut |state, has_popped| {
                        let (here, count) =
                            ((read as u16 + 1, state), old.count + u16::from(state != old.state));
                        if let Some(known) = next.add(Candidate {
                            state,
                            count,
                            since: if has_popped { here } else { old.since },
                        }) {
                            (known.count, known.since) = (known.count.max(count), here);
                        }
                    },
                );
            }
            core::mem::swap(&mut now, &mut next);
        }
        None
    }

    /// The states that an entry leads to on some stack, through at most `depth` operations.
    fn spread(
        &self,
        entry: u32,
        column: u32,
        depth: u32,
        has_popped: bool,
        found: &mut dyn FnMut(u32, bool),
    ) {
        if entry < OPERATION || depth == 0 {
            if entry < OPERATION && entry != DEAD {
                found(entry, has_popped);
            }
            return;
        }
        let operation = self.operations.slice((entry - OPERATION) as usize..self.operations.len());
        let mut spread =
            |entry, pops: bool| self.spread(entry, column, depth - 1, has_popped || pops, found);
        match operation.at(0) {
            PUSH => spread(operation.at(2), false),
            AGAIN => spread(self.entry(operation.at(1), column), false),
            DROP => spread(operation.at(1), true),
            _ => operation
                .slice(3..3 + operation.index(2).min(16))
                .iter()
                .for_each(|it| spread(it, true)),
        }
    }
}
