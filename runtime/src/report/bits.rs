//! A set of small numbers that allocates only where it is large, and where it can.

/// The classes and terminals that an error can hold without allocating.
pub const INLINE_BITS: usize = 384;

#[derive(Clone)]
pub(super) enum Bits {
    Inline([u64; INLINE_BITS / 64]),
    #[cfg(feature = "alloc")]
    Heap(alloc::boxed::Box<[u64]>),
}

impl Bits {
    pub(super) fn new(_len: usize) -> Self {
        #[cfg(feature = "alloc")]
        if _len > INLINE_BITS {
            return Bits::Heap(alloc::vec![0; _len.div_ceil(64)].into());
        }
        Bits::Inline([0; INLINE_BITS / 64])
    }

    pub(super) fn contains(&self, bit: usize) -> bool {
        match self {
            Bits::Inline(words) => contains(words, bit),
            #[cfg(feature = "alloc")]
            Bits::Heap(words) => contains(words, bit),
        }
    }

    pub(super) fn insert(&mut self, bit: usize) {
        match self {
            Bits::Inline(words) => insert(words, bit),
            #[cfg(feature = "alloc")]
            Bits::Heap(words) => insert(words, bit),
        }
    }
}

pub(super) fn contains(words: &[u64], bit: usize) -> bool {
    words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
}

/// Without an allocator, a terminal past the room is left out, and shows as its characters.
pub(super) fn insert(words: &mut [u64], bit: usize) {
    if let Some(word) = words.get_mut(bit / 64) {
        *word |= 1 << (bit % 64);
    }
}
