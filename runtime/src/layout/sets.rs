//! The parts of a table that are sets, with a bit for each member.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;

use super::{Class, Words};
#[cfg(feature = "alloc")]
use super::{parts::Part, words::set_bit};
use crate::ids::Packed;

/// A bit for each id.
#[derive(Clone, Copy)]
pub struct Flags<'t, I>(Words<'t>, PhantomData<I>);

impl<'t, I: Packed> Flags<'t, I> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Flags(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn contains(self, id: I) -> bool {
        self.0.has_bit(id.pack())
    }
}

#[cfg(feature = "alloc")]
impl<I> Part for Flags<'_, I> {
    type Draft = Vec<bool>;

    fn write(flags: Vec<bool>) -> Vec<u32> {
        let mut words = vec![0; flags.len().div_ceil(32)];
        for (bit, is_set) in (0..).zip(flags) {
            if is_set {
                set_bit(&mut words, bit);
            }
        }
        words
    }
}

id! {
    /// One of some [`ClassSets`], by its first bit.
    pub struct SetId;
}

/// Sets of classes, with a bit for each class.
#[derive(Clone, Copy)]
pub struct ClassSets<'t>(Words<'t>);

impl<'t> ClassSets<'t> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        ClassSets(words)
    }

    #[inline(always)]
    pub(crate) fn contains(self, set: SetId, class: Class) -> bool {
        self.0.has_bit(set.pack() + class.pack())
    }
}

/// What [`ClassSets`] are written from.
#[cfg(feature = "alloc")]
pub struct ClassSetsDraft {
    words_per_set: usize,
    /// A bit with a whole set of zeros on either side.
    lone_bit: Option<usize>,
    words: Vec<u32>,
}

#[cfg(feature = "alloc")]
impl ClassSetsDraft {
    /// No sets yet, for classes up to `end`.
    pub fn new(end: Class) -> Self {
        ClassSetsDraft { words_per_set: end.index() / 32 + 1, lone_bit: None, words: Vec::new() }
    }

    /// The set of one class. All such sets overlap, each beginning so far before the same bit.
    pub fn single(&mut self, class: Class) -> SetId {
        let bit = match self.lone_bit {
            Some(bit) => bit,
            None => {
                self.push(&[]);
                self.push(&[Class::new(0)]).index()
            }
        };
        self.lone_bit = Some(bit);
        SetId::new(bit - class.index())
    }

    /// Adds a set.
    pub fn push(&mut self, members: &[Class]) -> SetId {
        let set = SetId::new(32 * self.words.len());
        self.words.resize(self.words.len() + self.words_per_set, 0);
        for class in members {
            set_bit(&mut self.words, set.pack() + class.pack());
        }
        set
    }
}

#[cfg(feature = "alloc")]
impl Part for ClassSets<'_> {
    type Draft = ClassSetsDraft;

    fn write(draft: ClassSetsDraft) -> Vec<u32> {
        draft.words
    }
}
