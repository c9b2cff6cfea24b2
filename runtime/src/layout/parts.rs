//! The parts of a table that are values and lists, each with its reader and its writer.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec, vec::Vec};
use core::marker::PhantomData;
use core::ops::Range;

use super::words::Words;
#[cfg(feature = "alloc")]
use super::words::{write_bytes, write_rows};
use crate::ids::Packed;

/// A kind of part, as it is written.
#[cfg(feature = "alloc")]
pub trait Part {
    /// What it is written from.
    type Draft;

    /// Its words.
    fn write(draft: Self::Draft) -> Vec<u32>;
}

/// What a list can hold: a packed value or a record.
pub trait Item: Copy {
    /// The words that one takes.
    const WORDS: usize;

    /// The item at an index.
    fn read(words: Words<'_>, index: usize) -> Self;

    /// Appends its words.
    #[cfg(feature = "alloc")]
    fn write(self, words: &mut Vec<u32>);
}

impl<T: Packed> Item for T {
    const WORDS: usize = 1;

    #[inline(always)]
    fn read(words: Words<'_>, index: usize) -> Self {
        T::unpack(words.at(index))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn write(self, words: &mut Vec<u32>) {
        words.push(self.pack());
    }
}

#[cfg(feature = "alloc")]
impl Part for Words<'_> {
    type Draft = Vec<u32>;

    fn write(words: Vec<u32>) -> Vec<u32> {
        words
    }
}

/// Bytes, such as another table.
#[derive(Clone, Copy)]
pub struct Bytes<'t> {
    pub(crate) bytes: &'t [u8],
}

impl<'t> Bytes<'t> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Bytes { bytes: words.bytes() }
    }
}

#[cfg(feature = "alloc")]
impl Part for Bytes<'_> {
    type Draft = Vec<u8>;

    fn write(bytes: Vec<u8>) -> Vec<u32> {
        write_bytes(&bytes)
    }
}

/// One value.
#[derive(Clone, Copy)]
pub struct Value<'t, T> {
    pub(super) word: u32,
    kind: PhantomData<&'t T>,
}

impl<T: Packed> Value<'_, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'_>) -> Self {
        Value { word: if words.len() == 1 { words.at(0) } else { 0 }, kind: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn get(self) -> T {
        T::unpack(self.word)
    }
}

#[cfg(feature = "alloc")]
impl<T: Packed> Part for Value<'_, T> {
    type Draft = T;

    fn write(value: T) -> Vec<u32> {
        vec![value.pack()]
    }
}

/// A sequence of items.
#[derive(Clone, Copy)]
pub struct Slice<'t, T>(Words<'t>, PhantomData<T>);

impl<'t, T: Item> Slice<'t, T> {
    pub(crate) const EMPTY: Self = Slice::new(Words::NONE);

    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Slice(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len() / T::WORDS
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> T {
        T::read(self.0, index)
    }

    #[inline(always)]
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Slice::new(self.0.slice(T::WORDS * range.start..T::WORDS * range.end))
    }

    /// Its words, which are quicker to compare than to unpack.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn packed(self) -> Slice<'t, u32> {
        Slice::new(self.0)
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = T> + Clone + use<'t, T> {
        (0..self.len()).map(move |index| self.at(index))
    }
}

impl<'t> Slice<'t, super::Class> {
    /// Classes that were gathered at run time, each as its little-endian word.
    #[cfg(feature = "alloc")]
    pub(crate) fn of_words(words: &'t [[u8; 4]]) -> Self {
        Slice::new(Words(words))
    }

    /// As `at`, for a constant.
    #[inline]
    pub(super) const fn class_at(self, index: usize) -> super::Class {
        super::Class::new(self.0.at(index) as usize)
    }
}

impl Slice<'_, u32> {
    /// How many numbers are at most `key`, where they ascend.
    #[inline]
    pub(super) const fn rank(self, key: u32) -> usize {
        self.0.rank(key)
    }
}

#[cfg(feature = "alloc")]
impl<T: Item> Part for Slice<'_, T> {
    type Draft = Vec<T>;

    fn write(items: Vec<T>) -> Vec<u32> {
        let mut words = Vec::with_capacity(T::WORDS * items.len());
        for item in items {
            item.write(&mut words);
        }
        words
    }
}

/// An item for each id.
#[derive(Clone, Copy)]
pub struct ById<'t, I, T>(Slice<'t, T>, PhantomData<I>);

impl<'t, I: Packed, T: Item> ById<'t, I, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        ById(Slice::new(words), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn at(self, id: I) -> T {
        self.0.at(id.pack() as usize)
    }
}

#[cfg(feature = "alloc")]
impl<I, T: Item> Part for ById<'_, I, T> {
    type Draft = Vec<T>;

    fn write(items: Vec<T>) -> Vec<u32> {
        Slice::write(items)
    }
}

/// A sequence of items for each id.
#[derive(Clone, Copy)]
pub struct Rows<'t, I, T>(Words<'t>, PhantomData<(I, T)>);

impl<'t, I: Packed, T: Item> Rows<'t, I, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Rows(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.row_count()
    }

    #[inline(always)]
    pub(crate) fn at(self, id: I) -> Slice<'t, T> {
        Slice::new(self.0.row(id.pack() as usize))
    }

    /// The words of a row, for a constant.
    #[inline(always)]
    pub(super) const fn words(self, row: usize) -> Words<'t> {
        self.0.row(row)
    }

    /// The items of all the rows together.
    pub(crate) fn item_count(self) -> usize {
        (self.0.len() - self.len() - 1) / T::WORDS
    }
}

#[cfg(feature = "alloc")]
impl<I, T: Item> Part for Rows<'_, I, T> {
    type Draft = Vec<Vec<T>>;

    fn write(rows: Vec<Vec<T>>) -> Vec<u32> {
        write_rows(&Vec::from_iter(rows.into_iter().map(Slice::write)))
    }
}

/// A text for each id. One row has the offsets that lie round them, and another all their UTF-8.
#[derive(Clone, Copy)]
pub struct Texts<'t, I>(Words<'t>, PhantomData<I>);

const TEXT_OFFSETS: usize = 0;
const TEXT_BYTES: usize = 1;

impl<'t, I: Packed> Texts<'t, I> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Texts(words, PhantomData)
    }

    pub(crate) fn len(self) -> usize {
        self.0.row(TEXT_OFFSETS).len() - 1
    }

    pub(crate) fn at(self, id: I) -> &'t str {
        let offsets = self.0.row(TEXT_OFFSETS);
        let index = id.pack() as usize;
        let span = offsets.at(index) as usize..offsets.at(index + 1) as usize;
        core::str::from_utf8(&self.0.row(TEXT_BYTES).bytes()[span]).unwrap_or_default()
    }
}

#[cfg(feature = "alloc")]
impl<I> Part for Texts<'_, I> {
    type Draft = Vec<String>;

    fn write(texts: Vec<String>) -> Vec<u32> {
        let mut offsets = vec![0];
        let mut bytes = Vec::new();
        for text in texts {
            bytes.extend_from_slice(text.as_bytes());
            offsets.push(bytes.len() as u32);
        }
        write_rows(&[offsets, write_bytes(&bytes)])
    }
}
