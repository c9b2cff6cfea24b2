//! The one format of every table: little-endian `u32` words in a byte string.
//!
//! Byte strings compile about eight times as fast as arrays of integers. A list of rows is a run of
//! offsets followed by the rows, and rows nest. Every access is checked, so a made-up table can
//! cause a panic and nothing worse.

use core::ops::Range;

/// Aligns a table's bytes, so that no word straddles two cache lines.
#[repr(C, align(8))]
#[derive(Debug)]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A borrowed table, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(&'t [[u8; 4]]);

impl<'t> Words<'t> {
    /// The table with no words, which stands for an absent one.
    pub const NONE: Self = Words(&[]);

    /// Views bytes as words.
    #[inline]
    pub const fn new(bytes: &'t [u8]) -> Self {
        Words(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(crate) const fn index(self, index: usize) -> usize {
        u32::from_le_bytes(self.0[index]) as usize
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<u32> {
        self.0.get(index).map(|word| u32::from_le_bytes(*word))
    }

    #[inline(always)]
    pub(crate) const fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) const fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub(crate) const fn slice(self, range: Range<usize>) -> Self {
        Words(self.0.split_at(range.end).0.split_at(range.start).1)
    }

    #[inline(always)]
    pub(crate) const fn row(self, row: usize) -> Self {
        self.slice(self.index(row)..self.index(row + 1))
    }

    #[inline]
    pub(crate) const fn row_count(self) -> usize {
        self.index(0) - 1
    }

    #[inline]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = u32> + Clone + 't {
        self.0.iter().map(|word| u32::from_le_bytes(*word))
    }

    #[inline]
    pub(crate) fn pairs(self) -> impl Iterator<Item = (u32, u32)> + 't {
        self.0.as_chunks().0.iter().map(|[a, b]| (u32::from_le_bytes(*a), u32::from_le_bytes(*b)))
    }

    #[inline]
    pub(crate) const fn bytes(self) -> &'t [u8] {
        self.0.as_flattened()
    }

    /// Reads a length and that many bytes of UTF-8.
    pub(crate) fn text(self) -> &'t str {
        core::str::from_utf8(&self.bytes()[4..][..self.index(0)]).unwrap_or_default()
    }

    /// Tests one member of a set stored as bits.
    #[inline(always)]
    pub(crate) const fn has_bit(self, bit: u32) -> bool {
        self.at(bit as usize / 32) >> (bit % 32) & 1 == 1
    }

    /// The number of leading words that are at most `key`, in an ascending row.
    #[inline]
    pub(crate) fn rank(self, key: u32) -> usize {
        self.0.partition_point(|word| u32::from_le_bytes(*word) <= key)
    }
}

/// A two-dimensional table: dense where that is small, and otherwise rows of sorted keys.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'t> {
    /// Zero for the sparse form.
    width: usize,
    absent: u32,
    cells: Words<'t>,
}

impl<'t> Grid<'t> {
    pub(crate) fn new(table: Words<'t>) -> Self {
        Grid { width: table.index(0), absent: table.at(1), cells: table.slice(2..table.len()) }
    }

    #[inline(always)]
    pub(crate) fn get(&self, row: u32, column: u32) -> u32 {
        if self.width == 0 {
            return self.search(row, column);
        }
        self.cells.at(row as usize * self.width + column as usize)
    }

    fn search(&self, row: u32, column: u32) -> u32 {
        let row = self.cells.row(row as usize);
        let count = row.len() / 2;
        match row.slice(0..count).rank(column).checked_sub(1) {
            Some(found) if row.at(found) == column => row.at(count + found),
            _ => self.absent,
        }
    }
}
