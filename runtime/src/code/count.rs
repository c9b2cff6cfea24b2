//! Counts the bytes in a range, at a small part of the cost of checking them.

use super::block::{Block, Native, Range};

#[inline(always)]
pub(crate) fn count(bytes: &[u8], range: Range) -> usize {
    count_with::<Native>(bytes, range)
}

#[inline(always)]
fn count_with<B: Block>(bytes: &[u8], range @ [first, last]: Range) -> usize {
    let Some(last_block) = bytes.len().checked_sub(B::LEN).and_then(|at| B::load(&bytes[at..]))
    else {
        return bytes.iter().filter(|byte| (first..=last).contains(byte)).count();
    };
    // The last block overlaps the one before, and only its new bytes count.
    let (whole, rest) = bytes.split_at(bytes.len() - bytes.len() % B::LEN);
    let in_rest = (last_block.within(&[range]) >> (B::LEN - rest.len())).count_ones() as usize;
    in_rest
        + whole
            .chunks(B::LEN * B::MOST_COUNTED)
            .map(|blocks| B::count(blocks, range))
            .sum::<usize>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_agrees_with_a_plain_count() {
        let bytes: [u8; 9000] =
            core::array::from_fn(|at| if at % 1000 < 100 { (at * 7) as u8 } else { 0x90 });
        for len in (0..200).chain(8100..8200) {
            let plain = bytes[..len].iter().filter(|byte| (0x80..=0xBF).contains(*byte)).count();
            assert_eq!(count(&bytes[..len], [0x80, 0xBF]), plain);
            assert_eq!(count_with::<u64>(&bytes[..len], [0x80, 0xBF]), plain);
        }
    }
}
