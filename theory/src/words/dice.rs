//! Random choices that a seed repeats, on every machine.

use kasami_syntax::model::UnitRange;

/// SplitMix64 (Steele, Lea and Flood, 2014).
pub(super) struct Dice {
    state: u64,
}

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Dice { state: seed }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ mixed >> 31) * bound as u128) >> 64) as usize
    }

    /// Any unit of some ranges.
    pub(super) fn unit<'a>(
        &mut self,
        ranges: impl Iterator<Item = &'a UnitRange> + Clone,
    ) -> Option<u32> {
        let mut index = self.below(ranges.clone().map(|range| range.count()).sum());
        for range in ranges {
            match index.checked_sub(range.count()) {
                Some(rest) => index = rest,
                None => return Some(range.first + index as u32),
            }
        }
        None
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }

    pub(super) fn pick<T>(&mut self, mut choices: impl Iterator<Item = T> + Clone) -> Option<T> {
        choices.nth(self.below(choices.clone().count()))
    }
}
