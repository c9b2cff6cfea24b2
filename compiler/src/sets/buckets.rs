//! Values grouped by a small key, without hashing or allocating again.

use kasami_syntax::support::{Id, IdVec};

pub(crate) struct Buckets<K, V> {
    values: IdVec<K, Vec<V>>,
    used: Vec<u32>,
}

impl<K: Id, V: Clone> Buckets<K, V> {
    pub(crate) fn new() -> Self {
        Buckets { values: IdVec::new(), used: Vec::new() }
    }

    pub(crate) fn add(&mut self, key: K, value: V) {
        if key.index() >= self.values.len() {
            self.values.resize(key.index() + 1, Vec::new());
        }
        let bucket = &mut self.values[key];
        if bucket.is_empty() {
            self.used.push(key.into());
        }
        bucket.push(value);
    }

    /// The keys in use, ascending.
    pub(crate) fn keys(&mut self) -> Vec<K> {
        self.used.sort_unstable();
        self.used.iter().map(|&key| K::from(key)).collect()
    }

    pub(crate) fn get(&self, key: K) -> &[V] {
        if key.index() < self.values.len() { &self.values[key] } else { &[] }
    }

    pub(crate) fn clear(&mut self) {
        while let Some(key) = self.used.pop() {
            self.values[K::from(key)].clear();
        }
    }
}
