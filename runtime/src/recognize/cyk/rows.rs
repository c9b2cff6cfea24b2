//! The memory of a chart: rows with a bit for each position.

use crate::arena::{Records, take};
use crate::layout::normal_form::Nonterminal;

/// A full row for each nonterminal.
pub(super) struct BitRows<'a> {
    words: &'a mut [u32],
    width: usize,
}

impl<'a> BitRows<'a> {
    fn take(words: &mut &'a mut [u32], shape: Shape) -> Self {
        BitRows { words: take(words, shape.count * shape.width()), width: shape.width() }
    }

    #[inline(always)]
    pub(super) fn row(&mut self, nonterminal: Nonterminal) -> &mut [u32] {
        &mut self.words[nonterminal.index() * self.width..][..self.width]
    }

    #[inline(always)]
    pub(super) fn word(&mut self, nonterminal: Nonterminal, word: usize) -> &mut u32 {
        &mut self.words[nonterminal.index() * self.width + word]
    }

    #[inline(always)]
    pub(super) fn contains(&self, nonterminal: Nonterminal, position: usize) -> bool {
        has_bit(self.words, 32 * nonterminal.index() * self.width + position)
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, nonterminal: Nonterminal, position: usize) {
        set_bit(self.words, 32 * nonterminal.index() * self.width + position);
    }
}

#[inline(always)]
pub(super) fn has_bit(words: &[u32], bit: usize) -> bool {
    words[bit / 32] >> (bit % 32) & 1 == 1
}

#[inline(always)]
pub(super) fn set_bit(words: &mut [u32], bit: usize) {
    words[bit / 32] |= 1 << (bit % 32);
}

/// A finished row, from its first word that is not zero to its last.
#[derive(Clone, Copy)]
pub(super) struct StoredRow<'a> {
    /// The number of its first word.
    pub(super) from: usize,
    pub(super) words: &'a [u32],
}

/// The words before those of a stored row: its `from`, and its length.
pub(super) const ROW_HEADER: usize = 2;

impl<'a> StoredRow<'a> {
    #[inline(always)]
    pub(super) fn read(rows: &'a [u32], at: usize) -> Self {
        let len = rows[at + 1] as usize;
        StoredRow { from: rows[at] as usize, words: &rows[at + ROW_HEADER..][..len] }
    }

    /// Writes the header of a row, and gives the room for its words.
    #[inline(always)]
    pub(super) fn begin(rows: &mut [u32], at: usize, from: usize, len: usize) -> &mut [u32] {
        let (header, words) = rows[at..at + ROW_HEADER + len].split_at_mut(ROW_HEADER);
        header.copy_from_slice(&[from as u32, len as u32]);
        words
    }

    pub(super) fn contains(self, end: usize) -> bool {
        let bit = end.checked_sub(32 * self.from);
        bit.is_some_and(|bit| bit < 32 * self.words.len() && has_bit(self.words, bit))
    }
}

record! {
    /// How much of a current row is in use.
    #[derive(Default)]
    pub(super) struct Extent {
        from: u32,
        /// Past the last word, and zero if there is none.
        to: u32,
        /// In the word at hand, the ends that its group has dealt with.
        done: u32,
    }
}

/// The size of a chart.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The units of the input.
    pub(super) len: usize,
    /// The nonterminals.
    pub(super) count: usize,
}

/// A chart's memory, in the order in which the arena holds it.
pub(super) struct Parts<'a> {
    pub(super) shape: Shape,
    pub(super) classes: &'a [u32],
    /// The starts at which a nonterminal derives something.
    pub(super) starts: BitRows<'a>,
    /// The ends that it has at any start so far.
    pub(super) ends: BitRows<'a>,
    /// Its row at the present start.
    pub(super) current: BitRows<'a>,
    pub(super) extents: Records<'a, Nonterminal, Extent, { Extent::WORDS }>,
    /// A bit for each nonterminal with a row at the present start.
    pub(super) pending: &'a mut [u32],
    /// For each start and nonterminal, where its row is stored, if `starts` says that it has one.
    pub(super) index: &'a mut [u32],
    /// Each [`StoredRow`].
    pub(super) rows: &'a mut [u32],
}

impl Shape {
    /// The words of a full row: room for every end, and a spare word for a shift to spill into.
    #[inline(always)]
    pub(super) fn width(self) -> usize {
        self.len / 32 + 2
    }

    /// The most words that the stored rows of one start take.
    pub(super) fn words_per_start(self) -> usize {
        self.count * (ROW_HEADER + self.width())
    }

    pub(super) fn index_at(self) -> usize {
        let per_nonterminal = 3 * self.width() + Extent::WORDS;
        let others = self.len + self.count.div_ceil(32);
        self.count.saturating_mul(per_nonterminal).saturating_add(others)
    }

    pub(super) fn rows_at(self) -> usize {
        self.index_at().saturating_add(self.len.saturating_mul(self.count))
    }

    /// The place of a row's entry in the index.
    #[inline(always)]
    pub(super) fn slot(self, start: usize, nonterminal: Nonterminal) -> usize {
        start * self.count + nonterminal.index()
    }

    pub(super) fn parts(self, mut words: &mut [u32]) -> Parts<'_> {
        Parts {
            shape: self,
            classes: take(&mut words, self.len),
            starts: BitRows::take(&mut words, self),
            ends: BitRows::take(&mut words, self),
            current: BitRows::take(&mut words, self),
            extents: Records::take(&mut words, self.count),
            pending: take(&mut words, self.count.div_ceil(32)),
            index: take(&mut words, self.len * self.count),
            rows: words,
        }
    }

    /// The row of a nonterminal at a start, in the memory of a chart that is only read.
    pub(super) fn stored_row(
        self,
        words: &[u32],
        nonterminal: Nonterminal,
        start: usize,
    ) -> Option<StoredRow<'_>> {
        let starts = &words[self.len + nonterminal.index() * self.width()..];
        (start < self.len && has_bit(starts, start)).then(|| {
            let at = words[self.index_at() + self.slot(start, nonterminal)];
            StoredRow::read(&words[self.rows_at()..], at as usize)
        })
    }
}
