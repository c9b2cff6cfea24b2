//! Reads bytes one after another, in a single run.

use super::skip;
use crate::arena::Arena;
use crate::code::{Place, Read};
use crate::input::utf8::{is_continuation, sequence_len};
use crate::layout::automaton::{Automaton, Column, Entry, StoredSet};
use crate::layout::moves::{Halt, Tentative};
use crate::limits::Limit;

/// An input shorter than this has no run that is worth vector code.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
const SHORT: usize = 48;

/// A call of an automaton's function costs about as much as so many steps of its table.
const WORTH_A_CALL: usize = 8;
const LONGEST_STRETCH: usize = 256;

/// A run's state and stack.
pub(super) struct Walk<'w, 'a> {
    pub(super) state: Entry,
    pub(super) depth: usize,
    pub(super) arena: &'w mut Arena<'a>,
}

/// Where a run may stop at a fault.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Boundary {
    Byte,
    Character,
}

impl Automaton<'_> {
    /// The state after an entry, on a stack that grows. A move to the dead state is not made.
    #[inline(always)]
    pub(super) fn step(
        &self,
        entry: Entry,
        column: Column,
        walk: &mut Walk<'_, '_>,
    ) -> Result<Entry, Limit> {
        loop {
            let stack = walk.arena.words();
            let mut moved = Tentative::over(walk.depth);
            match self.follow(entry, column, stack, &mut moved) {
                Ok(Entry::DEAD) | Err(Halt::Empty) => return Ok(Entry::DEAD),
                Ok(state) => {
                    walk.depth = moved.commit(stack);
                    return Ok(state);
                }
                Err(Halt::Full) => walk.arena.reserve(moved.top + 1)?,
            }
        }
    }

    /// Reads one column, or else stays and returns `false`.
    #[inline(always)]
    pub(super) fn read_column(
        &self,
        column: Column,
        walk: &mut Walk<'_, '_>,
    ) -> Result<bool, Limit> {
        let next = self.step(self.entry(walk.state, column), column, walk)?;
        if !next.is_dead() {
            walk.state = next;
        }
        Ok(!next.is_dead())
    }

    /// As [`read`](Self::read), with the automaton's function doing all that it can.
    #[inline(always)]
    pub(super) fn read_by(
        &self,
        code: Read,
        bytes: &[u8],
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        let mut at = 0;
        let mut stretch = 1;
        loop {
            let mut place = Place { state: walk.state.offset() / self.stride(), depth: walk.depth, at };
            code(bytes, walk.arena.words(), &mut place);
            walk.state = Entry::state(place.state * self.stride());
            walk.depth = place.depth;
            if place.at == bytes.len() {
                return Ok(place.at);
            }
            // The less the function gets done, the more the table takes on.
            stretch =
                if place.at - at < WORTH_A_CALL { (2 * stretch).min(LONGEST_STRETCH) } else { 1 };
            let mut end = bytes.len().min(place.at + stretch);
            end += bytes[end..].iter().take(3).take_while(|&&byte| is_continuation(byte)).count();
            at = place.at + self.read(&bytes[place.at..end], boundary, walk)?;
            if at < end {
                return Ok(at);
            }
        }
    }

    /// Reads bytes, and tells how many could be read.
    #[inline(never)]
    pub(super) fn read(
        &self,
        bytes: &[u8],
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        if bytes.len() >= SHORT && skip::has_avx2() {
            // SAFETY: the function needs only the features that were detected just above.
            #[allow(unsafe_code)]
            return unsafe { self.read_avx2(bytes, boundary, walk) };
        }
        self.read_with(bytes, boundary, walk, skip::portable)
    }

    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[target_feature(enable = "avx2,bmi1")]
    fn read_avx2(
        &self,
        bytes: &[u8],
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        self.read_with(bytes, boundary, walk, |set, bytes| skip::avx2(set, bytes))
    }

    #[inline(always)]
    fn read_with(
        &self,
        bytes: &[u8],
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
        skip: impl Fn(StoredSet<'_>, &[u8]) -> usize,
    ) -> Result<usize, Limit> {
        // A copy, so that the table's addresses stay in registers.
        let table = *self;
        let first_skipping = table.first_skipping.get();
        let loop_sets = table.loop_sets();
        let mut state = walk.state;
        let mut at = 0;
        // Where `walk.state` was current. The stack moves only on a character's last byte, so that
        // is between two characters.
        let mut settled = 0;
        while let Some(&byte) = bytes.get(at) {
            let column = table.column(byte);
            let mut next = table.dense_entry(state, column);
            at += 1;
            if !next.is_live_below(first_skipping) {
                if next.is_dead() || next.is_operation() {
                    next = self.step(next, column, walk)?;
                    if next.is_dead() {
                        at -= 1;
                        break;
                    }
                    walk.state = next;
                    settled = at;
                }
                if next >= first_skipping {
                    at += skip(loop_sets.of(next), &bytes[at..]);
                }
            }
            state = next;
        }
        if boundary == Boundary::Character
            && let Some(back) =
                bytes[settled..at].iter().rev().position(|&byte| !is_continuation(byte))
            && sequence_len(bytes[at - 1 - back]) > back + 1
        {
            at -= back + 1;
            state = bytes[settled..at].iter().fold(walk.state, |from, &byte| self.next(from, byte));
        }
        walk.state = state;
        Ok(at)
    }
}
