//! Numbers distinct sequences of integers in the order of their first appearance.
//!
//! Users' builds run the macros unoptimised, where this is many times as fast as a `HashMap`.

#[derive(Clone, Debug, Default)]
pub(crate) struct Interner {
    words: Vec<u32>,
    /// The start, end and hash of each sequence.
    entries: Vec<(usize, usize, u64)>,
    /// Open addressing: a sequence's number plus one, or zero.
    slots: Vec<u32>,
}

impl Interner {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn get(&self, id: u32) -> &[u32] {
        let (start, end, _) = self.entries[id as usize];
        &self.words[start..end]
    }

    /// The number of a sequence, and whether it is new.
    pub(crate) fn intern(&mut self, key: &[u32]) -> (u32, bool) {
        if self.entries.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let (mut hash, mut at) = (1u64, 0);
        while at < key.len() {
            hash = (hash.rotate_left(23) ^ key[at] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            at += 1;
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != 0 {
            let id = self.slots[slot] - 1;
            if self.entries[id as usize].2 == hash && self.get(id) == key {
                return (id, false);
            }
            slot = (slot + 1) & mask;
        }
        self.entries.push((self.words.len(), self.words.len() + key.len(), hash));
        self.words.extend_from_slice(key);
        self.slots[slot] = self.entries.len() as u32;
        (self.entries.len() as u32 - 1, true)
    }

    fn grow(&mut self) {
        self.slots = vec![0; (self.slots.len() * 4).max(16)];
        let mask = self.slots.len() - 1;
        for (id, entry) in self.entries.iter().enumerate() {
            let mut slot = (entry.2 >> 32) as usize & mask;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = id as u32 + 1;
        }
    }
}
