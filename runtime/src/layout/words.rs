//! What every table is made of: little-endian `u32` words in a byte string.
//!
//! Byte strings compile about eight times as fast as arrays of integers. A list of rows is a run of
//! offsets followed by the rows, and rows nest. The rows `[7]`, `[]` and `[8, 9]` are
//!
//! ```text
//! 4 5 5 7   7 8 9
//! offsets   rows
//! ```
//!
//! Every access is checked, so a made-up table can cause a panic and nothing worse.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

/// Aligns a table's bytes, so that no word straddles two cache lines.
#[repr(C, align(8))]
#[derive(Debug)]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A borrowed table, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(pub(super) &'t [[u8; 4]]);

impl<'t> Words<'t> {
    pub(super) const NONE: Self = Words(&[]);

    #[inline(always)]
    pub(super) const fn of(bytes: &'t [u8]) -> Self {
        Words(bytes.as_chunks().0)
    }

    /// Words as a part of a table, which needs no further reading.
    #[inline(always)]
    pub(super) const fn new(words: Self) -> Self {
        words
    }

    #[inline(always)]
    pub(super) const fn at(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(super) fn get(self, index: usize) -> Option<u32> {
        self.0.get(index).map(|word| u32::from_le_bytes(*word))
    }

    #[inline(always)]
    pub(super) const fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) const fn slice(self, range: Range<usize>) -> Self {
        Words(self.0.split_at(range.end).0.split_at(range.start).1)
    }

    #[inline(always)]
    pub(super) const fn row(self, row: usize) -> Self {
        self.slice(self.at(row) as usize..self.at(row + 1) as usize)
    }

    /// A row, or no words if there is no such row. Since it cannot panic, a part of a table that
    /// is not used costs nothing.
    #[inline(always)]
    pub(super) const fn row_or_none(self, row: usize) -> Self {
        if row + 1 < self.len()
            && let Some((front, _)) = self.0.split_at_checked(self.at(row + 1) as usize)
            && let Some((_, words)) = front.split_at_checked(self.at(row) as usize)
        {
            return Words(words);
        }
        Words::NONE
    }

    #[inline]
    pub(super) const fn row_count(self) -> usize {
        self.at(0) as usize - 1
    }

    #[inline(always)]
    pub(crate) const fn bytes(self) -> &'t [u8] {
        self.0.as_flattened()
    }

    #[inline(always)]
    pub(super) const fn has_bit(self, bit: u32) -> bool {
        self.at(bit as usize / 32) >> (bit % 32) & 1 == 1
    }

    /// The number of leading words that are at most `key`, in an ascending row.
    #[inline]
    pub(super) const fn rank(self, key: u32) -> usize {
        // `partition_point` is not `const`.
        let mut rank = 0;
        let mut left = self.0.len();
        while left > 1 {
            let half = left / 2;
            rank += if self.at(rank + half) <= key { half } else { 0 };
            left -= half;
        }
        rank + (left == 1 && self.at(rank) <= key) as usize
    }
}

/// Writes what [`Words::row`] reads.
#[cfg(feature = "alloc")]
pub(super) fn write_rows(rows: &[Vec<u32>]) -> Vec<u32> {
    let mut words = alloc::vec![rows.len() as u32 + 1; rows.len() + 1];
    for (index, row) in rows.iter().enumerate() {
        words.extend_from_slice(row);
        words[index + 1] = words.len() as u32;
    }
    words
}

/// Sets what [`Words::has_bit`] tests.
#[cfg(feature = "alloc")]
pub(super) fn set_bit(words: &mut [u32], bit: u32) {
    words[bit as usize / 32] |= 1 << (bit % 32);
}

/// Writes what [`Words::bytes`] reads, padded to a whole word.
#[cfg(feature = "alloc")]
pub(super) fn write_bytes(bytes: &[u8]) -> Vec<u32> {
    let word = |chunk: &[u8]| chunk.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
    bytes.chunks(4).map(word).collect()
}

/// Writes what [`Words::of`] reads.
#[cfg(feature = "alloc")]
pub(super) fn to_bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4 * words.len());
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    bytes
}
