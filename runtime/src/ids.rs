//! Numbers with a type, and records of them that are stored as plain `u32` words.
//!
//! Tables are words, and so is the memory of an engine, which may be a caller's `&mut [u32]`. The
//! types here are how the rest of the crate sees those words by name.

use core::fmt;
use core::marker::PhantomData;

/// A value that is stored as one word.
pub trait Packed: Copy {
    /// The word that stands for it.
    fn pack(self) -> u32;

    /// The value that a word stands for.
    fn unpack(word: u32) -> Self;
}

impl Packed for u32 {
    #[inline(always)]
    fn pack(self) -> u32 {
        self
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        word
    }
}

impl Packed for bool {
    #[inline(always)]
    fn pack(self) -> u32 {
        u32::from(self)
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        word != 0
    }
}

/// Declares the type of an index into one kind of list.
macro_rules! id {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        #[allow(dead_code, reason = "some ids are only ever followed as links")]
        impl $name {
            /// The id of the item at an index.
            #[inline(always)]
            $visibility const fn new(index: usize) -> Self {
                $name(index as u32)
            }

            /// The index of its item.
            #[inline(always)]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }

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

        impl $crate::ids::Packed for $name {
            #[inline(always)]
            fn pack(self) -> u32 {
                self.0
            }

            #[inline(always)]
            fn unpack(word: u32) -> Self {
                $name(word)
            }
        }
    };
}

/// Declares an enum without fields, which is stored as one word.
macro_rules! packed_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($(#[$variant_meta])* $variant,)* }

        impl $name {
            /// Every variant, in order.
            pub const ALL: &[Self] = &[$($name::$variant),*];
        }

        impl $crate::ids::Packed for $name {
            fn pack(self) -> u32 {
                self as u32
            }

            #[inline(always)]
            fn unpack(word: u32) -> Self {
                Self::ALL[(word as usize).min(Self::ALL.len() - 1)]
            }
        }
    };
}

/// An id or none, in one word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Link<I>(u32, PhantomData<I>);

impl<I: Packed> Link<I> {
    /// The link that leads nowhere.
    pub const NONE: Self = Link(u32::MAX, PhantomData);

    /// The link to an id.
    #[inline(always)]
    pub fn to(id: I) -> Self {
        Link(id.pack(), PhantomData)
    }

    /// The id that it leads to.
    #[inline(always)]
    pub fn get(self) -> Option<I> {
        (!self.is_none()).then(|| I::unpack(self.0))
    }

    #[inline(always)]
    pub(crate) fn is_none(self) -> bool {
        self.0 == u32::MAX
    }

    /// The item that it leads to. No list is as long as `NONE`, so one comparison is enough.
    #[inline(always)]
    pub(crate) fn follow<T>(self, items: &[T]) -> Option<&T> {
        items.get(self.0 as usize)
    }
}

impl<I: Packed> From<Option<I>> for Link<I> {
    #[inline(always)]
    fn from(id: Option<I>) -> Self {
        id.map_or(Link::NONE, Link::to)
    }
}

impl<I: Packed> Packed for Link<I> {
    #[inline(always)]
    fn pack(self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Link(word, PhantomData)
    }
}

impl<I: Packed + fmt::Debug> fmt::Debug for Link<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Declares a struct that converts to and from an array with one word for each field, in order.
macro_rules! record {
    (
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$field_meta:meta])* $field:ident: $type:ty,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility struct $name {
            $($(#[$field_meta])* $visibility $field: $type,)*
        }

        impl $name {
            /// The words that one takes.
            $visibility const WORDS: usize = [$(stringify!($field)),*].len();
        }

        impl From<[u32; $name::WORDS]> for $name {
            #[inline(always)]
            fn from([$($field),*]: [u32; $name::WORDS]) -> Self {
                $name { $($field: $crate::ids::Packed::unpack($field),)* }
            }
        }

        impl From<$name> for [u32; $name::WORDS] {
            #[inline(always)]
            fn from(record: $name) -> Self {
                [$($crate::ids::Packed::pack(record.$field)),*]
            }
        }
    };
}
