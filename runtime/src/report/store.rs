//! A vocabulary and some bits about it, in as little room as can be: clippy warns the user of any
//! error of 128 bytes.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};

use super::bits::INLINE_BITS;

/// A `Vocabulary` that an error can keep.
#[derive(Clone, Debug)]
pub enum Owner {
    /// The table of a declared type.
    Static(&'static &'static [u8]),
    /// A table built at run time.
    #[cfg(feature = "std")]
    Shared(alloc::sync::Arc<vec::Vec<u8>>),
}

impl Owner {
    /// The table.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        match self {
            Owner::Static(bytes) => bytes,
            #[cfg(feature = "std")]
            Owner::Shared(bytes) => bytes,
        }
    }
}

#[derive(Clone)]
pub(super) enum Store {
    Inline {
        table: &'static &'static [u8],
        words: [u64; INLINE_BITS / 64],
    },
    #[cfg(feature = "alloc")]
    Boxed {
        owner: Owner,
        words: Box<[u64]>,
    },
}

impl Store {
    /// Room for some bits, none of them set.
    pub(super) fn new(owner: &Owner, bits: usize) -> Self {
        match *owner {
            #[cfg(feature = "alloc")]
            Owner::Static(table) if bits <= INLINE_BITS => {
                Store::Inline { table, words: Default::default() }
            }
            #[cfg(feature = "alloc")]
            _ => Store::Boxed { owner: owner.clone(), words: vec![0; bits.div_ceil(64)].into() },
            #[cfg(not(feature = "alloc"))]
            Owner::Static(table) => {
                _ = bits;
                Store::Inline { table, words: Default::default() }
            }
        }
    }

    pub(super) fn table(&self) -> &[u8] {
        match self {
            Store::Inline { table, .. } => table,
            #[cfg(feature = "alloc")]
            Store::Boxed { owner, .. } => owner.bytes(),
        }
    }

    pub(super) fn words(&self) -> &[u64] {
        match self {
            Store::Inline { words, .. } => words,
            #[cfg(feature = "alloc")]
            Store::Boxed { words, .. } => words,
        }
    }

    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        match self {
            Store::Inline { words, .. } => words,
            #[cfg(feature = "alloc")]
            Store::Boxed { words, .. } => words,
        }
    }
}
