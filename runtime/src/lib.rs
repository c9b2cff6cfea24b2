//! The engines behind `kasami`. Use them through that crate.
//!
//! This crate knows nothing of grammars as they are written, only of the tables that
//! `kasami-theory` builds. It has no dependencies, and needs neither `std` nor an allocator.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

/// Implements `Debug` for a type whose printed form is the clearest that it has.
#[cfg(feature = "alloc")]
macro_rules! debug_as_display {
    ($type:ty $(, $grammar:ident, $source:ident)?) => {
        impl$(<$grammar, $source: ?Sized>)? core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}

mod alphabet;
mod arena;
mod automaton;
mod cyk;
mod engine;
mod error;
mod expected;
#[cfg(feature = "alloc")]
mod forest;
mod general;
mod language;
mod lexer;
mod limits;
mod search;
mod stream;
#[cfg(feature = "alloc")]
mod trace;
mod traits;
#[cfg(feature = "alloc")]
mod tree;
mod units;
mod words;

pub use engine::Engine;
pub use error::Error;
pub use expected::Expected;
pub use limits::Limits;
pub use stream::{OwnMemory, Stream, TokenStream};
pub use traits::{ByName, Grammar, Language};
#[cfg(feature = "alloc")]
pub use {
    cyk::chart::Chart,
    forest::{Forest, count::Count},
    trace::{Description, Trace},
    traits::Parse,
    tree::{Node, Tree, derivation::SententialForm},
};

/// The layouts of the tables, and the calls that generated code makes. None of it is stable.
#[doc(hidden)]
pub mod tables {
    pub use crate::alphabet::{NO_CLASS, Unit};
    pub use crate::automaton::{AGAIN, DEAD, DROP, OPERATION, POP, PUSH};
    pub use crate::cyk::SINGLE_UNITS;
    pub use crate::expected::{INLINE_BITS, Owner};
    pub use crate::general::RETURN;
    pub use crate::language::{Input, Runner, Tables};
    pub use crate::lexer::SKIPPED;
    pub use crate::words::Aligned;
    #[cfg(feature = "alloc")]
    pub use crate::{
        cyk::chart::Charter,
        forest::{AFTER_LAST, BEFORE_TERMINAL},
        trace::Tracer,
        tree::build::{HIDDEN, LEAF, NODE},
        tree::lr::{ACCEPT, REDUCE, SHIFT, STAY},
        tree::parser::Parser,
    };
}
