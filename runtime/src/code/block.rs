//! Several bytes that are tested at once.
//!
//! SSE2 is a part of x86-64, so it needs no detection and can be inlined. Any other processor tests
//! eight bytes in a `u64`, as x86-64 does too under `--cfg kasami_portable`.

/// A range of bytes, which wraps round if its first is above its last. It is not all of them.
pub(super) type Range = [u8; 2];

pub(super) trait Block: Copy {
    const LEN: usize;

    /// The first `LEN` bytes, if there are so many.
    fn load(bytes: &[u8]) -> Option<Self>;

    /// A bit for each byte that is in one of some ranges, the first byte's lowest.
    fn within(self, ranges: &[Range]) -> u32;
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(kasami_portable)))]
pub(super) type Native = sse2::Vector;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(kasami_portable))))]
pub(super) type Native = u64;

impl Block for u64 {
    const LEN: usize = 8;

    #[inline(always)]
    fn load(bytes: &[u8]) -> Option<Self> {
        bytes.first_chunk().copied().map(u64::from_le_bytes)
    }

    #[inline(always)]
    fn within(self, ranges: &[Range]) -> u32 {
        const ONES: u64 = u64::MAX / 0xFF;
        const TOPS: u64 = ONES << 7;
        // The top bit of each byte tells whether that is at least `bound`. No sum carries.
        let at_least = |bound: u16| match bound {
            ..0x80 => ((self & !TOPS) + ONES * u64::from(0x80 - bound)) | self,
            _ => ((self & !TOPS) + ONES * u64::from(0x100 - bound)) & self,
        };
        let mut found = 0;
        for &[first, last] in ranges {
            let from_first = at_least(first.into());
            let up_to_last = !at_least(u16::from(last) + 1);
            found |= if first <= last { from_first & up_to_last } else { from_first | up_to_last };
        }
        // The product gathers the eight top bits in its last byte.
        (((found & TOPS) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(kasami_portable))))]
#[allow(unsafe_code)]
pub(super) mod sse2 {
    use core::arch::x86_64::*;

    use super::{Block, Range};

    #[derive(Clone, Copy)]
    pub(in crate::code) struct Vector(__m128i);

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
            // SAFETY: these touch no memory, and need only SSE2, which the `cfg` above asks for.
            unsafe {
                let mut found = _mm_setzero_si128();
                for &[first, last] in ranges {
                    let members = if first == last {
                        _mm_cmpeq_epi8(self.0, _mm_set1_epi8(first.cast_signed()))
                    } else {
                        // This moves the range to the bottom of the signed bytes.
                        let shift = 0x80_u8.wrapping_sub(first);
                        let after = last.wrapping_add(shift).wrapping_add(1);
                        let shifted = _mm_add_epi8(self.0, _mm_set1_epi8(shift.cast_signed()));
                        _mm_cmplt_epi8(shifted, _mm_set1_epi8(after.cast_signed()))
                    };
                    found = _mm_or_si128(found, members);
                }
                _mm_movemask_epi8(found).cast_unsigned()
            }
        }
    }
}
