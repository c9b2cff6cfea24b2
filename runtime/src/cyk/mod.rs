//! Bit-parallel CYK.
//!
//! For each start and nonterminal the chart holds a row of bits, the ends of the spans that it
//! derives, stored from its first non-zero word to its last. Starts go from right to left. For
//! `A -> B C`, each end `k` of `B` ORs row `(C, k)` into `A`'s row.

#[cfg(feature = "alloc")]
pub(crate) mod chart;
mod kernel;
mod prefix;

use crate::alphabet::NO_CLASS;
use crate::arena::Arena;
use crate::limits::{Limit, Meter};
use crate::units::Units;
use crate::words::Words;

/// Marks a nonterminal that derives single units only.
pub const SINGLE_UNITS: u32 = 1 << 31;

/// A grammar in Chomsky normal form. In `A -> B C`, `B` comes before `A` or is in its group.
#[derive(Clone, Copy)]
pub(crate) struct Cnf<'t> {
    count: usize,
    start: usize,
    has_empty_word: bool,
    /// For each class, the nonterminals that derive it.
    by_class: Words<'t>,
    /// For each `B`, the `A` and `C` of its rules: first those with `A` in its own group.
    by_left: Words<'t>,
    /// For each nonterminal: the start and end of its group, and the rules that stay in the group.
    groups: Words<'t>,
}

impl<'t> Cnf<'t> {
    pub(crate) fn new(table: Words<'t>) -> Self {
        Cnf {
            count: table.row(0).index(0),
            start: table.row(0).index(1),
            has_empty_word: table.row(0).at(2) == 1,
            by_class: table.row(1),
            by_left: table.row(2),
            groups: table.row(3),
        }
    }

    /// The work of making an empty chart for this many units.
    pub(crate) fn setup_steps(&self, len: usize) -> usize {
        len.saturating_mul(1 + self.count / 4)
    }
}

/// A chart that is being filled. Its arena holds the [`Parts`].
#[derive(Clone, Copy)]
pub(crate) struct Filling<'t> {
    cnf: Cnf<'t>,
    len: usize,
    /// The starts below this are still to do.
    done_from: usize,
    /// The words of rows so far.
    used: usize,
}

/// A chart's memory. A bit row has `width` words, and the tables of rows are by nonterminal.
struct Parts<'a> {
    width: usize,
    classes: &'a [u32],
    /// The starts at which a nonterminal derives something.
    starts: &'a mut [u32],
    /// The ends that it has at any start so far.
    ends: &'a mut [u32],
    /// Its row at the present start.
    current: &'a mut [u32],
    /// The first and past the last word in use of that row, and the bits done in the present word.
    extents: &'a mut [[u32; 3]],
    /// The nonterminals with a row at the present start.
    pending: &'a mut [u32],
    /// For each start and nonterminal, where its row is, if `starts` says that it has one.
    index: &'a mut [u32],
    /// A row is its first word's number, its length, and its words.
    rows: &'a mut [u32],
}

#[inline(always)]
fn has_bit(rows: &[u32], width: usize, row: usize, bit: usize) -> bool {
    rows[row * width + bit / 32] >> (bit % 32) & 1 == 1
}

/// The number of a stored row's first word, and its words.
#[inline(always)]
fn stored_row(rows: &[u32], at: u32) -> (usize, &[u32]) {
    let at = at as usize;
    (rows[at] as usize, &rows[at + 2..][..rows[at + 1] as usize])
}

impl<'t> Filling<'t> {
    /// Reads the input, up to and with the first unit that matches no terminal.
    pub(crate) fn new(
        cnf: Cnf<'t>,
        units: &mut Units<'_>,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let mut len = 0;
        while let Some(class) = units.next(meter)? {
            arena.reserve(len + 1)?;
            arena.words()[len] = class;
            len += 1;
            if class == NO_CLASS {
                break;
            }
        }
        Filling::over(cnf, len, arena, meter)
    }

    /// Makes an empty chart for the `len` classes at the arena's start.
    fn over(
        cnf: Cnf<'t>,
        len: usize,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let filling = Filling { cnf, len, done_from: len, used: 0 };
        arena.reserve(filling.rows_at())?;
        meter.spend(cnf.setup_steps(len))?;
        arena.words()[len..filling.index_at()].fill(0);
        Ok(filling)
    }

    /// Room for every end, and a spare word for a shift to spill into.
    fn width(&self) -> usize {
        self.len / 32 + 2
    }

    fn index_at(&self) -> usize {
        let count = self.cnf.count;
        count.saturating_mul(3 * self.width() + 3).saturating_add(self.len + count.div_ceil(32))
    }

    fn rows_at(&self) -> usize {
        self.index_at().saturating_add(self.len.saturating_mul(self.cnf.count))
    }

    fn parts<'a>(&self, words: &'a mut [u32]) -> Parts<'a> {
        let (width, count) = (self.width(), self.cnf.count);
        let (classes, words) = words.split_at_mut(self.len);
        let (starts, words) = words.split_at_mut(count * width);
        let (ends, words) = words.split_at_mut(count * width);
        let (current, words) = words.split_at_mut(count * width);
        let (extents, words) = words.split_at_mut(3 * count);
        let (pending, words) = words.split_at_mut(count.div_ceil(32));
        let (index, rows) = words.split_at_mut(self.len * count);
        Parts {
            width,
            classes,
            starts,
            ends,
            current,
            extents: extents.as_chunks_mut().0,
            pending,
            index,
            rows,
        }
    }

    /// Works for about `steps`, and tells whether the chart is full.
    pub(crate) fn advance(
        &mut self,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
        mut steps: usize,
    ) -> Result<bool, Limit> {
        while self.done_from > 0 && steps > 0 {
            let one_start = self.cnf.count * (self.width() + 2);
            arena.reserve(self.rows_at() + self.used + one_start)?;
            let mut parts = self.parts(arena.words());
            let work = kernel::fill(self, &mut parts, one_start, steps.min(1 << 20));
            meter.spend(work)?;
            steps = steps.saturating_sub(work);
        }
        Ok(self.done_from == 0)
    }

    fn derives(&self, words: &[u32], nonterminal: usize, start: usize, end: usize) -> bool {
        if start >= self.len || !has_bit(&words[self.len..], self.width(), nonterminal, start) {
            return false;
        }
        let (first, row) = stored_row(
            &words[self.rows_at()..],
            words[self.index_at() + start * self.cnf.count + nonterminal],
        );
        (end / 32)
            .checked_sub(first)
            .and_then(|at| row.get(at))
            .is_some_and(|word| word >> (end % 32) & 1 == 1)
    }

    pub(crate) fn accepted(&self, words: &[u32]) -> bool {
        if self.len == 0 {
            self.cnf.has_empty_word
        } else {
            self.derives(words, self.cnf.start, 0, self.len)
        }
    }
}
