//! A set of places. `alloc` has no hash map, and its B-trees would add megabytes to what a user's
//! debug build links.

use alloc::vec::Vec;

use super::trie::Point;

/// A reader's point, and the index of the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) point: Point,
    pub(super) next: usize,
}

#[derive(Default)]
pub(super) struct Places {
    all: Vec<Place>,
    /// The index of each place, where its hash says or soon after. At least half are empty.
    slots: Vec<Option<u32>>,
}

impl Places {
    fn slot(&self, place: Place) -> usize {
        let hash = (place.point.index() as u64 ^ (place.next as u64) << 32)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut slot = (hash >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot].is_some_and(|index| self.all[index as usize] != place) {
            slot = (slot + 1) % self.slots.len();
        }
        slot
    }

    /// Adds a place, and tells whether it is new.
    pub(super) fn insert(&mut self, place: Place) -> bool {
        if 2 * self.all.len() >= self.slots.len() {
            self.slots = alloc::vec![None; (4 * self.slots.len()).max(16)];
            for index in 0..self.all.len() {
                let slot = self.slot(self.all[index]);
                self.slots[slot] = Some(index as u32);
            }
        }
        let slot = self.slot(place);
        let is_new = self.slots[slot].is_none();
        if is_new {
            self.slots[slot] = Some(self.all.len() as u32);
            self.all.push(place);
        }
        is_new
    }
}
