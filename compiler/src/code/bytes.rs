//! Sets of bytes.

use std::ops::{BitAnd, BitOr, Not};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet {
    ascii: u128,
    others: u128,
}

impl ByteSet {
    /// The bytes below 128.
    pub const ASCII: ByteSet = ByteSet { ascii: u128::MAX, others: 0 };

    /// The set of some bytes.
    pub fn of(bytes: &[u8]) -> Self {
        let mut set = ByteSet::default();
        for &byte in bytes {
            *(if byte < 0x80 { &mut set.ascii } else { &mut set.others }) |= 1 << (byte % 0x80);
        }
        set
    }

    /// Whether it has a byte.
    pub fn contains(self, byte: u8) -> bool {
        (if byte < 0x80 { self.ascii } else { self.others }) >> (byte % 0x80) & 1 == 1
    }

    /// The number of its bytes.
    pub fn count(self) -> u32 {
        self.ascii.count_ones() + self.others.count_ones()
    }

    /// The first and the last byte of each run, ascending.
    pub fn ranges(self) -> Vec<[u8; 2]> {
        let mut ranges: Vec<[u8; 2]> = Vec::new();
        for (base, mut bits) in [(0, self.ascii), (0x80, self.others)] {
            while bits != 0 {
                let first = bits.trailing_zeros();
                let last = first + (bits >> first).trailing_ones() - 1;
                bits &= (u128::MAX << last) << 1;
                let [first, last] = [base + first as u8, base + last as u8];
                match ranges.last_mut() {
                    Some([_, previous]) if *previous + 1 == first => *previous = last,
                    _ => ranges.push([first, last]),
                }
            }
        }
        ranges
    }

    /// The same, with one range that wraps round in place of those at both ends.
    pub fn wrapping_ranges(self) -> Vec<[u8; 2]> {
        let mut ranges = self.ranges();
        if let [[first @ 0, _], .., [last_start, u8::MAX]] = &mut ranges[..] {
            *first = *last_start;
            ranges.pop();
        }
        ranges
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        ByteSet { ascii: self.ascii | other.ascii, others: self.others | other.others }
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        ByteSet { ascii: self.ascii & other.ascii, others: self.others & other.others }
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        ByteSet { ascii: !self.ascii, others: !self.others }
    }
}

#[cfg(test)]
mod tests {
    use super::ByteSet;

    #[test]
    fn runs_join_across_the_halves_and_the_ends() {
        let set = !ByteSet::of(b" a");
        assert_eq!(set.ranges(), [[0, 0x1F], [b'!', b'`'], [b'b', 0xFF]]);
        assert_eq!(set.wrapping_ranges(), [[b'b', 0x1F], [b'!', b'`']]);
    }
}
