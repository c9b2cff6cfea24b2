//! Runs an automaton that also exists as a function. The table makes the moves that the function leaves.
//!
//! All this is inline, so that `accepts` links nothing else of this crate.

use super::lanes;
use super::read::{Boundary, Walk};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::code::{Place, Read};
use crate::input::utf8::sequence_len;
use crate::layout::alphabet::Unit;
use crate::layout::automaton::{Automaton, Entry};
use crate::limits::Limit;
use crate::recognize::run::Run;

/// A call of the function costs about as much as so many steps of the table.
const WORTH_A_CALL: usize = 8;
const LONGEST_STRETCH: usize = 256;

/// The bytes at the start of a long input's block that may not be typical, and those that are sampled.
const LEAD_IN: usize = 4096;
const SAMPLE: usize = 384;

/// An automaton as a table and as a function.
#[derive(Clone, Copy)]
pub(in crate::recognize) struct Coded<'t> {
    pub(in crate::recognize) table: Automaton<'t>,
    pub(in crate::recognize) function: Read,
}

impl Coded<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::recognize) fn accepts(
        &self,
        bytes: &[u8],
        has_stack: bool,
    ) -> Result<bool, Limit> {
        let mut inline;
        let mut heap = Heap::default();
        let mut arena = match has_stack {
            true => {
                inline = [0; INLINE_WORDS];
                Arena::new(&mut inline, Some(&mut heap), usize::MAX)
            }
            false => Arena::new(&mut [], None, 0),
        };
        let walk = &mut Walk { state: self.table.start(), depth: 0, arena: &mut arena };
        let is_read = match bytes.len() < lanes::BLOCK.start + LEAD_IN + SAMPLE {
            true => self.read(bytes, Boundary::Byte, walk)? == bytes.len(),
            false => self.read_long(bytes, walk)?,
        };
        Ok(is_read && self.ends(walk)?)
    }

    /// Reads what it can of a stream's chunk, and tells how much.
    #[inline(always)]
    pub(in crate::recognize) fn read_chunk(
        &self,
        bytes: &[u8],
        unit: Unit,
        run: &mut Run<'_>,
    ) -> Result<usize, Limit> {
        self.table
            .resume(run.cursor, &mut run.arena, |walk| self.read(bytes, Boundary::of(unit), walk))
    }

    /// Whether a stream's input is a word.
    #[inline(always)]
    pub(in crate::recognize) fn read_end(&self, run: &mut Run<'_>) -> Result<bool, Limit> {
        self.table.resume(run.cursor, &mut run.arena, |walk| self.ends(walk))
    }

    #[inline(always)]
    fn ends(&self, walk: &mut Walk<'_, '_>) -> Result<bool, Limit> {
        let end = self.table.end();
        Ok(!self.table.rare_step(self.table.dense_entry(walk.state, end), end, walk)?.is_dead())
    }

    /// Reads bytes, and tells how many could be read.
    #[inline(always)]
    pub(super) fn read(
        &self,
        bytes: &[u8],
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        let stride = self.table.stride();
        let mut at = 0;
        let mut stretch = 1;
        loop {
            let mut place = Place { state: walk.state.offset() / stride, depth: walk.depth, at };
            (self.function)(bytes, walk.arena.words(), &mut place);
            walk.state = Entry::state(place.state * stride);
            walk.depth = place.depth;
            if place.at == bytes.len() {
                return Ok(place.at);
            }
            // The less the function gets done, the more the table takes on.
            stretch =
                if place.at - at < WORTH_A_CALL { (2 * stretch).min(LONGEST_STRETCH) } else { 1 };
            let rest = &bytes[place.at..];
            let read = self.read_by_table(rest, stretch, boundary, walk)?;
            at = place.at + read;
            if read < stretch {
                return Ok(at);
            }
        }
    }

    /// Reads at least so many bytes if it can, and tells how many it has.
    #[inline]
    #[cold]
    fn read_by_table(
        &self,
        bytes: &[u8],
        least: usize,
        boundary: Boundary,
        walk: &mut Walk<'_, '_>,
    ) -> Result<usize, Limit> {
        let table = &self.table;
        let mut at = 0;
        while at < least
            && let Some(&first) = bytes.get(at)
        {
            let len = if boundary == Boundary::Character { sequence_len(first) } else { 1 };
            let Some([front @ .., last]) = bytes.get(at..at + len) else { break };
            // The stack moves only on a character's last byte.
            let state = front
                .iter()
                .fold(walk.state, |state, &byte| table.dense_entry(state, table.column(byte)));
            let column = table.column(*last);
            match table.rare_step(table.dense_entry(state, column), column, walk)? {
                Entry::DEAD => break,
                next => walk.state = next,
            }
            at += len;
        }
        Ok(at)
    }

    /// Where the state changes with two bytes in five, as in a list of short numbers, the processor cannot
    /// guess the function's branches, and lanes are up to twice as fast.
    #[inline]
    #[cold]
    fn read_long(&self, bytes: &[u8], walk: &mut Walk<'_, '_>) -> Result<bool, Limit> {
        let read_all: &lanes::ReadAll<'_> =
            &|bytes, walk| Ok(self.read(bytes, Boundary::Byte, walk)? == bytes.len());
        // Hidden from the optimiser, which would copy it into each of its five uses.
        let read_all = core::hint::black_box(read_all);
        let (lead_in, mut rest) = bytes.split_at(LEAD_IN);
        if !read_all(lead_in, walk)? {
            return Ok(false);
        }
        while rest.len() >= lanes::BLOCK.start + SAMPLE {
            let (block, later) = lanes::first_block(rest);
            let (sample, block) = block.split_at(SAMPLE);
            let Some(changes) = self.table.sample(sample, walk, |_| {})? else { return Ok(false) };
            let is_read = match 5 * changes > 2 * SAMPLE {
                true => self.table.read_block::<false>(block, walk, read_all)?,
                false => read_all(block, walk)?,
            };
            if !is_read {
                return Ok(false);
            }
            rest = later;
        }
        read_all(rest, walk)
    }
}
