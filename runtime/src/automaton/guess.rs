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

/// A set of states, each with a count. A state that finds no room is left out.
#[derive(Clone)]
pub(super) struct Tally {
    states: [(u32, u32); 128],
    len: usize,
    /// By hash, one more than a state's index.
    slots: [u8; 256],
}

impl Tally {
    pub(super) const EMPTY: Tally = Tally { states: [(DEAD, 0); 128], len: 0, slots: [0; 256] };

    /// The slot that holds a state, or else where it would go.
    #[inline(always)]
    fn slot(&self, state: u32) -> usize {
        let mut slot = (state.wrapping_mul(0x9E37_79B9) >> 24) as u8;
        while self.slots[slot as usize] != 0
            && self.states[self.slots[slot as usize] as usize - 1].0 != state
        {
            slot = slot.wrapping_add(1);
        }
        slot as usize
    }

    fn get(&self, state: u32) -> u32 {
        self.states[..self.len]
            .get((self.slots[self.slot(state)] as usize).wrapping_sub(1))
            .map_or(0, |it| it.1)
    }

    #[inline(always)]
    fn update(&mut self, state: u32, count: impl FnOnce(u32) -> u32) {
        let slot = self.slot(state);
        if self.slots[slot] == 0 && self.len < self.states.len() {
            self.states[self.len] = (state, 0);
            self.len += 1;
            self.slots[slot] = self.len as u8;
        }
        if let Some(known) = self.states.get_mut((self.slots[slot] as usize).wrapping_sub(1)) {
            known.1 = count(known.1);
        }
    }
}

impl Automaton<'_> {
    /// Reads bytes and counts the states on the way. Gives the steps that skipping would have left,
    /// or `None` at a fault.
    pub(super) fn sample(
        &self,
        bytes: &[u8],
        reader: &mut Reader<'_, '_>,
        seen: &mut Tally,
    ) -> Result<Option<usize>, Limit> {
        let mut steps = 0;
        for &byte in bytes {
            let next = self.step(
                self.next(reader.state, byte),
                self.column(byte),
                reader.arena,
                &mut reader.depth,
            )?;
            if next == DEAD {
                return Ok(None);
            }
            if next != reader.state {
                seen.update(next, |count| count + 1);
                steps += if next >= self.first_skipping { 3 } else { 1 };
            } else if next < self.first_skipping {
                steps += 1;
            }
            reader.state = next;
        }
        seen.update(reader.state, |count| count + 1);
        Ok(Some(steps))
    }

    /// A number of bytes into `window`, and the likely state there.
    pub(super) fn guess(&self, window: &[u8], seen: &Tally) -> Option<(usize, u32)> {
        let (mut now, mut next) = (&mut seen.clone(), &mut Tally::EMPTY.clone());
        now.states.iter_mut().for_each(|it| it.1 = 0);
        for (read, &byte) in window.get(..=WINDOW.1)?.iter().enumerate() {
            let states = &now.states[..now.len];
            if read >= WINDOW.0 || states.len() <= 1 {
                let most = states.iter().map(|it| it.1).max()?;
                let best = states.iter().filter(|it| it.1 == most).map(|it| (seen.get(it.0), it.0));
                if best.clone().filter(|it| it.0 > 0).count() == 1 || read == WINDOW.1 {
                    return Some((read, best.max()?.1));
                }
            }
            (next.len, next.slots) = (0, [0; 256]);
            for &(state, changes) in states {
                let mut add =
                    |it: u32| next.update(it, |known| known.max(changes + u32::from(it != state)));
                match self.next(state, byte) {
                    DEAD => {}
                    entry @ ..OPERATION => add(entry),
                    entry => self.spread(entry, self.column(byte), OPERATIONS, &mut add),
                }
            }
            core::mem::swap(&mut now, &mut next);
        }
        None
    }

    /// The states that an entry leads to on some stack, through at most `depth` operations.
    fn spread(&self, entry: u32, column: u32, depth: u32, found: &mut dyn FnMut(u32)) {
        if entry < OPERATION || depth == 0 {
            if entry < OPERATION && entry != DEAD {
                found(entry);
            }
            return;
        }
        let operation = self.operations.slice((entry - OPERATION) as usize..self.operations.len());
        let mut spread = |entry| self.spread(entry, column, depth - 1, found);
        match operation.at(0) {
            PUSH => spread(operation.at(2)),
            DROP => spread(operation.at(1)),
            AGAIN => spread(self.entry(operation.at(1), column)),
            _ => operation.slice(3..3 + operation.index(2).min(16)).iter().for_each(spread),
        }
    }
}
