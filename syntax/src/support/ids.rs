//! Indices with a type, and the lists that take them.
//!
//! Users' builds run the macros unoptimised, where only `#[inline(always)]` removes a call.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// An index into one kind of list. Any type that converts to and from `u32` is one.
pub trait Id: Copy + Ord + From<u32> + Into<u32> {
    /// The id of the item at an index.
    #[inline(always)]
    fn new(index: usize) -> Self {
        Self::from(index as u32)
    }

    /// The index of its item.
    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }

    /// The id at the same index in another list, which runs parallel to this one's.
    #[inline(always)]
    fn cast<Other: Id>(self) -> Other {
        Other::from(self.into())
    }
}

impl<T: Copy + Ord + From<u32> + Into<u32>> Id for T {}

/// Declares an [`Id`](crate::support::Id).
#[macro_export]
macro_rules! id {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl From<u32> for $name {
            #[inline(always)]
            fn from(number: u32) -> Self {
                $name(number)
            }
        }

        impl From<$name> for u32 {
            #[inline(always)]
            fn from(id: $name) -> u32 {
                id.0
            }
        }
    };
}

/// The ids at some indices.
pub fn ids<I: Id>(
    indices: std::ops::Range<usize>,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I> {
    indices.map(I::new)
}

/// A `Vec` whose indices are of type `I`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I: Id, T> IdVec<I, T> {
    /// An empty list.
    pub fn new() -> Self {
        IdVec::default()
    }

    /// `len` copies of a value.
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    /// A copy of `value` for each of this list's ids.
    pub fn each<U: Clone>(&self, value: U) -> IdVec<I, U> {
        IdVec::filled(value, self.len())
    }

    /// The number of items.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The id that the next item will get.
    #[inline(always)]
    pub fn next_id(&self) -> I {
        I::new(self.0.len())
    }

    /// Adds an item, and gives its id.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.0.push(item);
        id
    }

    /// The item with an id, if the list is that long.
    #[inline(always)]
    pub fn get(&self, id: I) -> Option<&T> {
        self.0.as_slice().get(id.index())
    }

    /// Every id, ascending.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        ids(0..self.len())
    }

    /// Every item, with its id.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.0.iter().enumerate().map(|(index, item)| (I::new(index), item))
    }

    /// The id of the first item that is wanted.
    pub fn find_id(&self, is_wanted: impl FnMut(&T) -> bool) -> Option<I> {
        self.0.iter().position(is_wanted).map(I::new)
    }

    /// The items, in the order of their ids.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<I: Id> IdVec<I, bool> {
    /// Sets a flag, and tells whether it was clear.
    #[inline(always)]
    pub fn mark(&mut self, id: I) -> bool {
        let was_clear = !self[id];
        self[id] = true;
        was_clear
    }

    /// The ids whose flag is set.
    pub fn marked(&self) -> impl Iterator<Item = I> + Clone {
        self.ids().filter(|&id| self[id])
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        IdVec(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0.as_mut_slice()[id.index()]
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I, T> IntoIterator for IdVec<I, T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, I, T> IntoIterator for &'a IdVec<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, I, T> IntoIterator for &'a mut IdVec<I, T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}
