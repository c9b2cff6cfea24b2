//! Passes over a run of bytes on which a state loops, such as the inside of a string.
//!
//! Over bytes, a state's row ends in 16 bytes that hold its loop as a set of ASCII characters: bit `h`
//! of byte `l` stands for character `16h + l`. AVX2 tests 32 bytes against that in five instructions.

#[inline(always)]
pub(super) fn set(sets: &[u8], state: u32) -> &[u8; 16] {
    &sets[4 * state as usize..4 * state as usize + 16].as_chunks().0[0]
}

/// The length of the run at the start of `bytes`. It is the twin that tests compare AVX2 with.
#[inline(always)]
pub(super) fn portable(set: &[u8; 16], bytes: &[u8]) -> usize {
    bytes
        .iter()
        .take_while(|&&byte| u32::from(set[byte as usize % 16]) >> (byte / 16) & 1 == 1)
        .count()
}

/// The length of the run at the start of a block.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2,bmi1")]
#[inline]
pub(super) fn avx2_block(set: &[u8; 16], block: &[u8; 32]) -> usize {
    use core::arch::x86_64::*;

    // SAFETY: unaligned loads of 16 and 32 bytes, from arrays of those lengths.
    #[allow(unsafe_code)]
    let (set, block) = unsafe {
        (_mm_loadu_si128(set.as_ptr().cast()), _mm256_loadu_si256(block.as_ptr().cast()))
    };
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
pub(super) fn avx2(set: &[u8; 16], bytes: &[u8]) -> usize {
    let mut at = 0;
    while let Some(block) = bytes[at..].first_chunk() {
        match avx2_block(set, block) {
            32 => at += 32,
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
    /// Each input is a heap block of its own length, so that valgrind sees a read past its end.
    #[test]
    fn avx2_agrees_with_its_twin_up_to_the_end_of_the_buffer() {
        let set: [u8; 16] =
            core::array::from_fn(|low| 0b0101_0110 ^ (low * 37) as u8 & 0b1011_1001);
        for (len, stop) in (0..100).flat_map(|len| (0..=len).map(move |stop| (len, stop))) {
            for other in (0..=255).step_by(if stop == 40 { 1 } else { 51 }) {
                let bytes: alloc::boxed::Box<[u8]> =
                    (0..len).map(|at| if at == stop { other } else { b'a' }).collect();
                let expected = super::portable(&set, &bytes);
                assert!(expected == stop || expected == len);
                if super::has_avx2() {
                    // SAFETY: AVX2 was detected just above.
                    #[allow(unsafe_code)]
                    let found = unsafe { super::avx2(&set, &bytes) };
                    assert_eq!(found, expected);
                }
            }
        }
    }
}
