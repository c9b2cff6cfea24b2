//! Passes over a run of bytes on which a state loops, such as the inside of a string.
//!
//! AVX2 tests 32 bytes against a [`StoredSet`] in five instructions.

use crate::layout::automaton::StoredSet;

/// The bytes that one vector holds.
pub(super) const BLOCK: usize = 32;

/// The length of the run at the start of `bytes`. It is the twin that tests compare AVX2 with.
#[inline(always)]
pub(super) fn portable(set: StoredSet<'_>, bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&byte| set.contains(byte)).count()
}

/// The length of the run at the start of a block.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2,bmi1")]
#[inline]
pub(super) fn avx2_block(set: StoredSet<'_>, block: &[u8; BLOCK]) -> usize {
    use core::arch::x86_64::*;

    // SAFETY: an unaligned load of 16 bytes, from an array of that length.
    #[allow(unsafe_code)]
    let set = unsafe { _mm_loadu_si128(set.bytes.as_ptr().cast()) };
    // SAFETY: an unaligned load of 32 bytes, from an array of that length.
    #[allow(unsafe_code)]
    let block = unsafe { _mm256_loadu_si256(block.as_ptr().cast()) };
    let high = _mm256_and_si256(_mm256_srli_epi16::<4>(block), _mm256_set1_epi8(7));
    let bit =
        _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64.cast_signed()), high);
    // A shuffle gives zero for a byte past ASCII, which so ends the run.
    let members =
        _mm256_and_si256(_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(set), block), bit);
    _mm256_movemask_epi8(_mm256_cmpeq_epi8(members, _mm256_setzero_si256())).trailing_zeros()
        as usize
}

#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2,bmi1")]
#[inline]
pub(super) fn avx2(set: StoredSet<'_>, bytes: &[u8]) -> usize {
    let mut at = 0;
    while let Some(block) = bytes[at..].first_chunk() {
        match avx2_block(set, block) {
            BLOCK => at += BLOCK,
            len => return at + len,
        }
    }
    at + portable(set, &bytes[at..])
}

/// Whether the functions above can run here.
#[inline]
pub(super) fn has_avx2() -> bool {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    return std::is_x86_feature_detected!("avx2") && std::is_x86_feature_detected!("bmi1");
    #[cfg(not(all(target_arch = "x86_64", feature = "std")))]
    false
}

#[cfg(all(test, target_arch = "x86_64", feature = "std"))]
mod tests {
    use crate::layout::automaton::LoopSet;

    /// Each input is a heap block of its own length, so that valgrind sees a read past its end.
    #[test]
    fn avx2_agrees_with_its_twin_up_to_the_end_of_the_buffer() {
        let mut set = LoopSet::default();
        (0..0x80).filter(|byte| byte % 3 == b'a' % 3).for_each(|byte| set.insert(byte));
        for (len, stop) in (0..100).flat_map(|len| (0..=len).map(move |stop| (len, stop))) {
            for other in (0..=255).step_by(if stop == 40 { 1 } else { 51 }) {
                let bytes: alloc::boxed::Box<[u8]> =
                    (0..len).map(|at| if at == stop { other } else { b'a' }).collect();
                let expected = super::portable(set.stored(), &bytes);
                assert!(expected == stop || expected == len);
                if super::has_avx2() {
                    // SAFETY: AVX2 was detected just above.
                    #[allow(unsafe_code)]
                    let found = unsafe { super::avx2(set.stored(), &bytes) };
                    assert_eq!(found, expected);
                }
            }
        }
    }
}
