//! Reads bytes one after another, in a single run.

use super::skip;
use crate::arena::Arena;
use crate::code::Lexed;
use crate::input::utf8::{is_continuation, sequence_len};
use crate::layout::alphabet::Unit;
use crate::layout::automaton::{Automaton, Column, Entry, StoredSet};
use crate::layout::moves::{Halt, Tentative};
use crate::limits::Limit;
use crate::recognize::run::{AutomatonCursor, Cursor};

/// An input shorter than this has no run that is worth vector code.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
const SHORT: usize = 48;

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

impl Boundary {
    #[inline(always)]
    pub(super) fn of(unit: Unit) -> Self {
        if unit == Unit::Char { Boundary::Character } else { Boundary::Byte }
    }
}

impl Automaton<'_> {
    /// Takes up a run where it stands.
    #[inline(always)]
    pub(super) fn resume<T>(
        &self,
        cursor: &mut Cursor,
        arena: &mut Arena<'_>,
        work: impl FnOnce(&mut Walk<'_, '_>) -> T,
    ) -> T {
        let AutomatonCursor { state, depth } = cursor.automaton;
        let mut walk = Walk { state: state.unwrap_or(self.start()), depth, arena };
        let result = work(&mut walk);
        cursor.automaton = AutomatonCursor { state: Some(walk.state), depth: walk.depth };
        result
    }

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

    /// As `step`, where size counts for more than the speed of an operation.
    #[inline(always)]
    pub(super) fn rare_step(
        &self,
        entry: Entry,
        column: Column,
        walk: &mut Walk<'_, '_>,
    ) -> Result<Entry, Limit> {
        if entry.is_operation() { self.operate_apart(entry, column, walk) } else { Ok(entry) }
    }

    #[inline]
    #[cold]
    fn operate_apart(
        &self,
        entry: Entry,
        column: Column,
        walk: &mut Walk<'_, '_>,
    ) -> Result<Entry, Limit> {
        self.step(entry, column, walk)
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

    /// Reads the classes of some units, and tells how many could be read.
    pub(super) fn read_units(
        &self,
        units: &[Lexed],
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        let mut read = 0;
        while read < units.len() {
            if self.is_dense() {
                read += self.read_easy_units(&units[read..], walk);
            }
            match units.get(read) {
                Some(unit) if self.read_column(unit.class.into(), walk)? => read += 1,
                _ => break,
            }
        }
        Ok(read)
    }

    /// The same in a dense table, as far as the stack need not grow.
    #[inline(always)]
    fn read_easy_units(&self, units: &[Lexed], walk: &mut Walk<'_, '_>) -> usize {
        // Copies, so that they stay in registers.
        let table = *self;
        let Walk { mut state, mut depth, .. } = *walk;
        let stack = walk.arena.words();
        let mut read = 0;
        for unit in units {
            let column = unit.class.into();
            let mut next = table.dense_entry(state, column);
            if next.is_operation() {
                let mut moved = Tentative::over(depth);
                match table.follow(next, column, stack, &mut moved) {
                    Ok(Entry::DEAD) | Err(_) => break,
                    Ok(after) => next = after,
                }
                depth = moved.commit(stack);
            } else if next.is_dead() {
                break;
            }
            state = next;
            read += 1;
        }
        (walk.state, walk.depth) = (state, depth);
        read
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
