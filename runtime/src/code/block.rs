//! Several bytes that are tested at once.
//!
//! SSE2 is a part of x86-64, so it needs no detection and can be inlined. Any other processor tests
//! eight bytes in a `u64`, as x86-64 does too under `--cfg kasami_portable`.

/// A range of bytes, which wraps round if its first is above its last. It is not all of them.
pub(crate) type Range = [u8; 2];

pub(super) trait Block: Copy {
    const LEN: usize;

    /// The most blocks that `count` takes, so that a byte can hold its own sum.
    const MOST_COUNTED: usize = 252;

    /// The first `LEN` bytes, if there are so many.
    fn load(bytes: &[u8]) -> Option<Self>;

    /// A bit for each byte that is in one of some ranges, the first byte's lowest.
    fn within(self, ranges: &[Range]) -> u32;

    /// The bytes of some whole blocks that are in a range.
    fn count(blocks: &[u8], range: Range) -> usize;
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(kasami_portable)))]
pub(super) type Native = sse2::Vector;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(kasami_portable))))]
pub(super) type Native = u64;

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES << 7;

/// 1 in each byte that is in a range, and 0 in the others.
#[inline(always)]
fn members(bytes: u64, [first, last]: Range) -> u64 {
    // The top bit of each byte tells whether that is at least `bound`. No sum carries.
    let at_least = |bound: u16| match bound {
        ..0x80 => ((bytes & !TOPS) + ONES * u64::from(0x80 - bound)) | bytes,
        _ => ((bytes & !TOPS) + ONES * u64::from(0x100 - bound)) & bytes,
    };
    let from_first = at_least(first.into());
    let up_to_last = !at_least(u16::from(last) + 1);
    ((if first <= last { from_first & up_to_last } else { from_first | up_to_last }) & TOPS) >> 7
}

impl Block for u64 {
    const LEN: usize = 8;

    #[inline(always)]
    fn load(bytes: &[u8]) -> Option<Self> {
        bytes.first_chunk().copied().map(u64::from_le_bytes)
    }

    #[inline(always)]
    fn within(self, ranges: &[Range]) -> u32 {
        let mut found = 0;
        for &range in ranges {
            found |= members(self, range);
        }
        // The product gathers the eight bits in its last byte.
        (found.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
    }

    #[inline(always)]
    fn count(blocks: &[u8], range: Range) -> usize {
        let sums: u64 = blocks
            .as_chunks()
            .0
            .iter()
            .map(|&block| members(u64::from_le_bytes(block), range))
            .sum();
        sums.to_le_bytes().into_iter().map(usize::from).sum()
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(kasami_portable))))]
#[allow(unsafe_code)]
pub(super) mod sse2 {
    use core::arch::x86_64::*;

    use super::{Block, Range};

    #[derive(Clone, Copy)]
    pub(in crate::code) struct Vector(__m128i);

    impl Vector {
        /// -1 in each byte that is in a range, and 0 in the others.
        #[inline(always)]
        fn members(self, [first, last]: Range) -> __m128i {
            // This moves the range to the bottom of the signed bytes.
            let shift = 0x80_u8.wrapping_sub(first);
            let after = last.wrapping_add(shift).wrapping_add(1);
            // SAFETY: these touch no memory, and need only SSE2, which the `cfg` above asks for.
            unsafe {
                let all = |byte: u8| _mm_set1_epi8(byte.cast_signed());
                match first == last {
                    true => _mm_cmpeq_epi8(self.0, all(first)),
                    false => _mm_cmplt_epi8(_mm_add_epi8(self.0, all(shift)), all(after)),
                }
            }
        }
    }

    impl Block for Vector {
        const LEN: usize = 16;

        #[inline(always)]
        fn load(bytes: &[u8]) -> Option<Self> {
            let bytes = bytes.first_chunk::<16>()?;
            // SAFETY: an unaligned load of 16 bytes, from an array of that length.
            Some(Vector(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }))
        }

        #[inline(always)]
        fn within(self, ranges: &[Range]) -> u32 {
            // SAFETY: as in `members`.
            unsafe {
                let mut found = _mm_setzero_si128();
                for &range in ranges {
                    found = _mm_or_si128(found, self.members(range));
                }
                _mm_movemask_epi8(found).cast_unsigned()
            }
        }

        #[inline(always)]
        fn count(blocks: &[u8], range: Range) -> usize {
            // SAFETY: as in `members`.
            unsafe {
                let add = |mut sums, blocks: &[u8]| {
                    for block in
                        blocks.as_chunks::<16>().0.iter().filter_map(|block| Vector::load(block))
                    {
                        sums = _mm_sub_epi8(sums, block.members(range));
                    }
                    sums
                };
                let (fours, rest) = blocks.as_chunks::<64>();
                let sums =
                    fours.iter().fold(add(_mm_setzero_si128(), rest), |sums, four| add(sums, four));
                let halves = _mm_sad_epu8(sums, _mm_setzero_si128());
                (_mm_cvtsi128_si32(halves) + _mm_extract_epi16::<4>(halves)) as usize
            }
        }
    }
}
