//! Sets of ids as bits, and sets that flow along the edges of a graph.

use std::marker::PhantomData;

use kasami_syntax::support::digraph::{Components, Edges};
use kasami_syntax::support::{Id, IdVec};

use super::interner::{Interned, Interner};

/// A set of ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdSet<I> {
    /// The last is not zero, so that equal sets have equal words.
    words: Vec<u32>,
    kind: PhantomData<I>,
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        IdSet { words: Vec::new(), kind: PhantomData }
    }
}

impl<I: Id> IdSet<I> {
    pub(crate) fn insert(&mut self, id: I) {
        let bit = id.index();
        if bit / 32 >= self.words.len() {
            self.words.resize(bit / 32 + 1, 0);
        }
        self.words.as_mut_slice()[bit / 32] |= 1 << (bit % 32);
    }

    pub(crate) fn remove(&mut self, id: I) {
        if let Some(word) = self.words.get_mut(id.index() / 32) {
            *word &= !(1 << (id.index() % 32));
        }
        while self.words.pop_if(|word| *word == 0).is_some() {}
    }

    pub(crate) fn contains(&self, id: I) -> bool {
        let words = self.words.as_slice();
        let bit = id.index();
        bit / 32 < words.len() && words[bit / 32] >> (bit % 32) & 1 == 1
    }

    pub(crate) fn clear(&mut self) {
        self.words.clear();
    }

    /// Adds every member of `other`, and tells whether any was new.
    pub(crate) fn add(&mut self, other: &IdSet<I>) -> bool {
        let theirs = other.words.as_slice();
        if theirs.len() > self.words.len() {
            self.words.resize(theirs.len(), 0);
        }
        let ours = self.words.as_mut_slice();
        let mut new = 0;
        let mut at = 0;
        while at < theirs.len() {
            new |= theirs[at] & !ours[at];
            ours[at] |= theirs[at];
            at += 1;
        }
        new != 0
    }

    /// Whether it has every member of `other`.
    pub(crate) fn includes(&self, other: &IdSet<I>) -> bool {
        let ours = self.words.as_slice();
        let theirs = other.words.as_slice();
        let mut at = 0;
        while at < theirs.len() && at < ours.len() && theirs[at] & !ours[at] == 0 {
            at += 1;
        }
        at == theirs.len()
    }

    pub(crate) fn overlaps(&self, other: &IdSet<I>) -> bool {
        self.words.iter().zip(&other.words).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub(crate) fn intersection(&self, other: &IdSet<I>) -> IdSet<I> {
        let both = self.words.iter().zip(&other.words).map(|(ours, theirs)| ours & theirs);
        let mut words = Vec::from_iter(both);
        while words.pop_if(|word| *word == 0).is_some() {}
        IdSet { words, kind: PhantomData }
    }

    pub(crate) fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Its members, ascending.
    pub fn members(&self) -> Vec<I> {
        let mut members = Vec::new();
        for (index, &word) in self.words.iter().enumerate() {
            let mut word = word;
            while word != 0 {
                members.push(I::new(index * 32 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
        members
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Members: IntoIterator<Item = I>>(members: Members) -> Self {
        let mut set = IdSet::default();
        members.into_iter().for_each(|member| set.insert(member));
        set
    }
}

/// Gives ids of type `I` to distinct sets of `M`.
#[derive(Default)]
pub(crate) struct SetInterner<I, M>(Interner<I>, PhantomData<M>);

impl<I: Id, M> SetInterner<I, M> {
    pub(crate) fn intern(&mut self, set: &IdSet<M>) -> Interned<I> {
        self.0.intern(&set.words)
    }

    pub(crate) fn get(&self, id: I) -> IdSet<M> {
        IdSet { words: self.0.get(id).to_vec(), kind: PhantomData }
    }
}

/// Adds to each node's set the sets of all the nodes that it reaches.
pub(crate) fn gather<N: Id, M: Id>(sets: &mut IdVec<N, IdSet<M>>, edges: &Edges<N>) {
    for component in Components::new(edges).members {
        let mut all = std::mem::take(&mut sets[component[0]]);
        for &member in &component {
            for &target in &edges[member] {
                all.add(&sets[target]);
            }
        }
        for &member in &component[1..] {
            sets[member] = all.clone();
        }
        sets[component[0]] = all;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_different_lengths_compare_by_their_members() {
        let small = IdSet::<u32>::from_iter([1, 3]);
        let large = IdSet::from_iter([1, 3, 100]);
        assert!(large.includes(&small) && !small.includes(&large));
        assert_eq!(large.intersection(&IdSet::from_iter([1, 3, 101])), small);
    }

    #[test]
    fn a_cycle_shares_all_that_its_members_reach() {
        let edges: Edges<u32> = vec![vec![1], vec![0, 2], vec![]].into();
        let mut sets: IdVec<u32, IdSet<u32>> =
            (0..3).map(|node| IdSet::from_iter([node])).collect();
        gather(&mut sets, &edges);
        let members = Vec::from_iter(sets.iter().map(IdSet::members));
        assert_eq!(members, [vec![0, 1, 2], vec![0, 1, 2], vec![2]]);
    }
}
