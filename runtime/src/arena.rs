//! An engine's memory: a fixed slice first, and the heap after it where that is allowed.

use core::marker::PhantomData;

use crate::ids::Link;
use crate::ids::Packed;
use crate::limits::Limit;

/// The words that `accepts`, `check` and `stream` hold without allocating.
pub const INLINE_WORDS: usize = if cfg!(feature = "alloc") { 64 } else { 1024 };

/// The growing part of an arena. It is empty without an allocator.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    #[cfg(feature = "alloc")]
    pub(crate) words: alloc::vec::Vec<u32>,
}

/// Words of arbitrary initial content, which keep their content when the arena grows.
pub(crate) struct Arena<'a> {
    fixed: &'a mut [u32],
    /// `None` for the caller's scratch, which never grows.
    heap: Option<&'a mut Heap>,
    max_words: usize,
}

impl<'a> Arena<'a> {
    #[inline]
    pub(crate) fn new(fixed: &'a mut [u32], heap: Option<&'a mut Heap>, max_bytes: usize) -> Self {
        let heap = heap.filter(|_| cfg!(feature = "alloc"));
        // Engines store positions in the arena as `u32`, with the top bit as a flag.
        Arena { fixed, heap, max_words: (max_bytes / 4).min(i32::MAX as usize) }
    }

    #[inline]
    pub(crate) fn words(&mut self) -> &mut [u32] {
        #[cfg(feature = "alloc")]
        if let Some(heap) = self.heap.as_deref_mut().filter(|heap| !heap.words.is_empty()) {
            return &mut heap.words;
        }
        self.fixed
    }

    /// Makes the arena at least `len` words long.
    #[inline]
    pub(crate) fn reserve(&mut self, len: usize) -> Result<(), Limit> {
        if len <= self.words().len() { Ok(()) } else { self.grow(len) }
    }

    #[cold]
    #[inline]
    fn grow(&mut self, len: usize) -> Result<(), Limit> {
        let _heap = self.heap.as_deref_mut().ok_or(Limit::Scratch)?;
        if len > self.max_words {
            return Err(Limit::Memory);
        }
        #[cfg(feature = "alloc")]
        {
            // Growing by an eighth keeps the memory close to what the input needs.
            let words = &mut _heap.words;
            let len = (len + len / 8 + 256).min(self.max_words);
            words.try_reserve_exact(len - words.len()).map_err(|_| Limit::Memory)?;
            if words.is_empty() {
                words.extend_from_slice(self.fixed);
            }
            words.resize(len, 0);
        }
        Ok(())
    }

    /// Keeps the first `used` words, and gives two thirds of the spare room to a second arena.
    pub(crate) fn split_off(&mut self, used: usize, heap: &'a mut Heap) -> Arena<'a> {
        if self.heap.is_some() {
            let theirs = self.max_words.saturating_sub(used) / 3 * 2;
            self.max_words -= theirs;
            return Arena { fixed: &mut [], heap: Some(heap), max_words: theirs };
        }
        let fixed = core::mem::take(&mut self.fixed);
        let (ours, theirs) = fixed.split_at_mut(used + (fixed.len() - used) / 3);
        self.fixed = ours;
        Arena { fixed: theirs, heap: None, max_words: 0 }
    }

    /// The same memory under a shorter borrow.
    pub(crate) fn reborrow(&mut self) -> Arena<'_> {
        Arena { fixed: self.fixed, heap: self.heap.as_deref_mut(), max_words: self.max_words }
    }
}

/// Some words of an arena, seen as records of `N` words each.
pub(crate) struct Records<'a, I, T, const N: usize> {
    items: &'a mut [[u32; N]],
    kinds: PhantomData<(I, T)>,
}

impl<'a, I, T, const N: usize> Records<'a, I, T, N>
where
    I: Packed,
    T: From<[u32; N]> + Into<[u32; N]>,
{
    /// Takes `count` records off the front of `words`.
    #[inline(always)]
    pub(crate) fn take(words: &mut &'a mut [u32], count: usize) -> Self {
        Records { items: take(words, N * count).as_chunks_mut().0, kinds: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub(crate) fn at(&self, id: I) -> T {
        self.items[id.pack() as usize].into()
    }

    #[inline(always)]
    pub(crate) fn follow(&self, link: Link<I>) -> Option<T> {
        link.follow(self.items).map(|&words| words.into())
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, id: I, record: T) {
        self.items[id.pack() as usize] = record.into();
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, id: I, change: impl FnOnce(&mut T)) {
        let mut record = self.at(id);
        change(&mut record);
        self.set(id, record);
    }
}

/// Takes `len` words off the front of `words`.
#[inline(always)]
pub(crate) fn take<'a>(words: &mut &'a mut [u32], len: usize) -> &'a mut [u32] {
    let (front, rest) = core::mem::take(words).split_at_mut(len);
    *words = rest;
    front
}
