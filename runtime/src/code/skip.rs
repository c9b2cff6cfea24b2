//! Passes over a run on which a state loops, such as the inside of a string.
//!
//! `stops` has the first and the last byte of each range that ends the run. It is a constant, so an
//! optimised build is left with a few vector instructions.

use super::block::{Block, Native, Range};
use crate::input::utf8::{first_char, is_continuation};

const BLOCKS_IN_WINDOW: usize = 4;

const PAST_ASCII: Range = [0x80, 0xFF];
const CONTINUATIONS: Range = [0x80, 0xBF];
const LEADS_OF_TWO: Range = [0xC2, 0xDF];
const LEADS_OF_THREE: Range = [0xE0, 0xEF];

/// The first stop from `at` on, or else some place before it, within a block of the end.
#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip(bytes: &[u8], at: usize, stops: &[u8]) -> usize {
    skip_with::<Native>(bytes, at, stops.as_chunks().0)
}

/// The same, for a run that has all the characters past ASCII, and so checks their UTF-8. The stops
/// are ASCII. It passes a character past ASCII at `at`, unless that is malformed.
#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_characters(bytes: &[u8], at: usize, stops: &[u8]) -> usize {
    skip_characters_with::<Native>(bytes, at, stops.as_chunks().0)
}

/// The stops in a stretch of text. One look finds the ends of several short strings, and a later
/// one is then known without waiting for memory.
#[derive(Clone, Copy)]
pub struct Window {
    start: usize,
    /// A bit for each byte from `start` on. After the last that is set, nothing is known.
    stops: u64,
}

impl Window {
    /// One that knows nothing.
    pub const BLANK: Window = Window { start: 0, stops: 0 };

    /// The window of the first stop from `at` on. In a short text, it may have one too early.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(bytes: &[u8], at: usize, stops: &[u8]) -> Window {
        Window::find_with::<Native>(bytes, at, stops.as_chunks().0)
    }

    #[inline(always)]
    fn find_with<B: Block>(bytes: &[u8], mut at: usize, stops: &[Range]) -> Window {
        let len = BLOCKS_IN_WINDOW * B::LEN;
        let Some(last_start) = bytes.len().checked_sub(len) else {
            return Window { start: skip_with::<B>(bytes, at, stops), stops: 1 };
        };
        while at < bytes.len() {
            // The last window overlaps the one before.
            let start = at.min(last_start);
            let mut found = 0;
            for (index, block) in
                bytes[start..][..len].chunks_exact(B::LEN).filter_map(B::load).enumerate()
            {
                found |= u64::from(block.within(stops)) << (index * B::LEN);
            }
            match found >> (at - start) {
                0 => at = start + len,
                stops => return Window { start: at, stops },
            }
        }
        Window { start: at, stops: 1 }
    }

    /// As [`skip`], with `find` for when this window does not know.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self, bytes: &[u8], at: usize, find: fn(&[u8], usize) -> Window) -> usize {
        let passed = at.wrapping_sub(self.start);
        match if passed < 64 { self.stops >> passed } else { 0 } {
            0 => {
                *self = find(bytes, at);
                self.start + self.stops.trailing_zeros() as usize
            }
            stops => at + stops.trailing_zeros() as usize,
        }
    }
}

#[inline(always)]
fn skip_with<B: Block>(bytes: &[u8], mut at: usize, stops: &[Range]) -> usize {
    while let Some(block) = bytes.get(at..).and_then(B::load) {
        match block.within(stops) {
            0 => at += B::LEN,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    at
}

#[inline(always)]
fn skip_characters_with<B: Block>(bytes: &[u8], mut at: usize, stops: &[Range]) -> usize {
    loop {
        at = match B::LEN {
            ..=8 => skip_characters_singly::<B>(bytes, at, stops),
            _ => skip_usual_characters::<B>(bytes, at, stops),
        };
        match bytes
            .get(at..)
            .filter(|rest| rest.first().is_some_and(|byte| !byte.is_ascii()))
            .and_then(first_char)
        {
            Some(rare) => at += rare.len_utf8(),
            None => return at,
        }
    }
}

/// Passes most characters of up to three bytes. A short block is worth its tests only for ASCII.
#[inline(always)]
fn skip_characters_singly<B: Block>(bytes: &[u8], mut at: usize, stops: &[Range]) -> usize {
    loop {
        at += match bytes.get(at..) {
            Some([0xE1..=0xEC | 0xEE..=0xEF, 0x80..=0xBF, 0x80..=0xBF, ..]) => 3,
            Some([0xC2..=0xDF, 0x80..=0xBF, ..]) => 2,
            Some(rest @ [..0x80, ..]) => {
                match B::load(rest).map(|block| block.within(stops) | block.within(&[PAST_ASCII])) {
                    Some(0) => B::LEN,
                    Some(ends) if ends & 1 == 0 => ends.trailing_zeros() as usize,
                    _ => return at,
                }
            }
            _ => return at,
        };
    }
}

/// Passes characters of up to three bytes. Each lead byte says where continuations must be.
#[inline(always)]
fn skip_usual_characters<B: Block>(bytes: &[u8], mut at: usize, stops: &[Range]) -> usize {
    let all = (1 << B::LEN) - 1;
    // The continuations that the last block has asked of this one.
    let mut owed = 0;
    while let Some(block) = bytes.get(at..).and_then(B::load) {
        let continuations = block.within(&[CONTINUATIONS]);
        let threes = block.within(&[LEADS_OF_THREE]);
        let mut leads = block.within(&[LEADS_OF_TWO]) | threes;
        // After these two, some continuations make a form that is too long, or a surrogate.
        if block.within(&[[0xE0, 0xE0], [0xED, 0xED]]) != 0 {
            leads &= !(block.within(&[[0xE0, 0xE0]]) & !(block.within(&[[0xA0, 0xBF]]) >> 1));
            leads &= !(block.within(&[[0xED, 0xED]]) & !(block.within(&[[0x80, 0x9F]]) >> 1));
        }
        let needed = owed | leads << 1 | threes << 2;
        let misplaced = (needed ^ continuations) & all;
        let ends = block.within(stops)
            | block.within(&[PAST_ASCII]) & !(leads | continuations)
            | misplaced;
        if ends != 0 {
            let first = ends.trailing_zeros();
            at += first as usize;
            owed = needed >> first & 1;
            break;
        }
        owed = needed >> B::LEN;
        at += B::LEN;
    }
    if owed != 0 {
        at -= 1 + bytes[..at].iter().rev().take_while(|&&byte| is_continuation(byte)).count();
    }
    at
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::vec::Vec;

    use super::*;
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    use crate::code::block::sse2::Vector;
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    type Vector = u64;

    fn has([first, last]: Range, byte: u8) -> bool {
        byte.wrapping_sub(first) <= last.wrapping_sub(first)
    }

    #[test]
    fn both_blocks_agree_with_a_test_of_each_byte() {
        let bounds = [0, 1, 0x1F, 0x20, 0x7E, 0x7F, 0x80, 0x81, 0xBF, 0xFE, 0xFF];
        let ranges = bounds.into_iter().flat_map(|first| bounds.map(|last| [first, last]));
        for range in ranges.filter(|&[first, last]: &Range| last.wrapping_add(1) != first) {
            for start in 0..=u8::MAX {
                let bytes: [u8; 16] =
                    core::array::from_fn(|at| start.wrapping_add((at as u8).wrapping_mul(67)));
                let plain = |len: usize| {
                    (0..len).map(|at| u32::from(has(range, bytes[at])) << at).sum::<u32>()
                };
                assert_eq!(u64::load(&bytes).unwrap().within(&[range]), plain(8));
                assert_eq!(Vector::load(&bytes).unwrap().within(&[range]), plain(Vector::LEN));
            }
        }
    }

    #[test]
    fn a_window_finds_each_stop_in_turn() {
        let finders: [fn(&[u8], usize) -> Window; 2] = [
            |bytes, at| Window::find_with::<u64>(bytes, at, &[*b"!#"]),
            |bytes, at| Window::find_with::<Vector>(bytes, at, &[*b"!#"]),
        ];
        for (len, gap) in (0..200).flat_map(|len| [3, 17, 70, 150].map(|gap| (len, gap))) {
            let bytes: Box<[u8]> =
                (1..=len).map(|at| if at % gap == 0 { b'"' } else { b'a' }).collect();
            for find in finders {
                let mut window = Window::BLANK;
                for at in (0..=len).step_by(5) {
                    let stop = (at..len).find(|&at| bytes[at] == b'"').unwrap_or(len);
                    let found = window.skip(&bytes, at, find);
                    assert!(
                        found == stop
                            || (at..stop).contains(&found) && len < 64 && found + 16 > len
                    );
                }
            }
        }
    }

    /// Each input is a heap block of its own length, so that valgrind sees a read past its end.
    #[test]
    fn a_run_of_characters_ends_where_the_standard_library_says() {
        let good = ["a", "é", "語", "\u{800}", "\u{D7FF}", "\u{E000}", "🦀"].map(str::as_bytes);
        let bad: [&[u8]; 10] = [
            b"\"",
            b"\n",
            b"\x80",
            b"\xC1\x80",
            b"\xC3",
            b"\xE8\xAA",
            b"\xE0\x9F\x80",
            b"\xED\xA0\x80",
            b"\xF4\x90\x80\x80",
            b"\xFF",
        ];
        let stops = [[0, 0x1F], [b'"', b'"']];
        let mut seed = 1_u32;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) as usize % bound
        };
        for _ in 0..4000 {
            let pieces = Vec::from_iter(
                (0..below(40))
                    .map(|_| if below(20) == 0 { bad[below(10)] } else { good[below(7)] }),
            );
            let bytes: Box<[u8]> = pieces.concat().into();
            let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let end = text.find(['"', '\n']).unwrap_or(text.len());
            for found in [
                skip_characters_with::<u64>(&bytes, 0, &stops),
                skip_characters_with::<Vector>(&bytes, 0, &stops),
            ] {
                let is_near_the_end =
                    found < end && found + 16 > bytes.len() && bytes[found].is_ascii();
                assert!(found == end || is_near_the_end, "{found} of {end} in {bytes:?}");
            }
        }
    }
}
