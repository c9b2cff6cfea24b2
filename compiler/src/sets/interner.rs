//! Numbers distinct sequences in the order of their first appearance.

use std::marker::PhantomData;

use kasami_syntax::support::{Id, IdVec};

/// The id of a key, and whether the key was seen for the first time.
#[derive(Clone, Copy)]
pub struct Interned<I> {
    /// The id.
    pub id: I,
    /// Whether it is new.
    pub is_new: bool,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    end: usize,
    hash: usize,
}

/// Gives ids of type `I` to sequences of `T`.
#[derive(Clone, Debug)]
pub struct Interner<I, T = u32> {
    items: Vec<T>,
    entries: IdVec<I, Entry>,
    /// Open addressing.
    slots: Vec<Option<I>>,
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Interner { items: Vec::new(), entries: IdVec::default(), slots: Vec::new() }
    }
}

impl<I: Id, T: Id> Interner<I, T> {
    /// The number of sequences.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The sequence with an id.
    pub fn get(&self, id: I) -> &[T] {
        let Entry { start, end, .. } = self.entries[id];
        &self.items.as_slice()[start..end]
    }

    /// The id of a sequence.
    pub fn intern(&mut self, key: &[T]) -> Interned<I> {
        if self.entries.len() * 2 >= self.slots.len() {
            self.grow();
        }
        let hash = hash(key);
        let slots = self.slots.as_mut_slice();
        let mut slot = hash & (slots.len() - 1);
        while let Some(id) = slots[slot] {
            let entry = self.entries[id];
            if entry.hash == hash && are_equal(&self.items[entry.start..entry.end], key) {
                return Interned { id, is_new: false };
            }
            slot = (slot + 1) & (slots.len() - 1);
        }
        let start = self.items.len();
        self.items.extend_from_slice(key);
        let id = self.entries.push(Entry { start, end: self.items.len(), hash });
        slots[slot] = Some(id);
        Interned { id, is_new: true }
    }

    fn grow(&mut self) {
        self.slots = vec![None; (self.slots.len() * 4).max(16)];
        let mask = self.slots.len() - 1;
        for (id, entry) in self.entries.entries() {
            let mut slot = entry.hash & mask;
            while self.slots[slot].is_some() {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = Some(id);
        }
    }
}

fn hash<T: Id>(mut key: &[T]) -> usize {
    let mut hash = 1u64;
    while let [first, rest @ ..] = key {
        hash = (hash.rotate_left(23) ^ first.index() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        key = rest;
    }
    (hash >> 32) as usize
}

fn are_equal<T: Id>(a: &[T], b: &[T]) -> bool {
    let mut at = 0;
    while at < a.len() && at < b.len() && a[at] == b[at] {
        at += 1;
    }
    at == a.len() && at == b.len()
}

/// Gives ids of type `I` to pairs of an `A` and a `B`.
pub struct Pairs<I, A, B>(Interner<I>, PhantomData<(A, B)>);

impl<I, A, B> Default for Pairs<I, A, B> {
    fn default() -> Self {
        Pairs(Interner::default(), PhantomData)
    }
}

impl<I: Id, A: Id, B: Id> Pairs<I, A, B> {
    /// The number of pairs.
    pub fn count(&self) -> usize {
        self.0.count()
    }

    /// The pair with an id.
    pub fn get(&self, id: I) -> (A, B) {
        let pair = self.0.get(id);
        (pair[0].into(), pair[1].into())
    }

    /// The id of a pair.
    pub fn intern(&mut self, a: A, b: B) -> Interned<I> {
        self.0.intern(&[a.into(), b.into()])
    }

    /// No pairs yet, and the first id kept for something that is none.
    pub(crate) fn after_one() -> Self {
        let mut pairs = Pairs::default();
        pairs.0.intern(&[]);
        pairs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_survive_growth() {
        let mut interner = Interner::<u32>::default();
        for is_first_round in [true, false] {
            for len in 0..200 {
                let Interned { id, is_new } = interner.intern(&vec![7; len]);
                assert_eq!((id as usize, is_new), (len, is_first_round));
            }
        }
        assert_eq!(interner.get(3), [7, 7, 7]);
    }
}
