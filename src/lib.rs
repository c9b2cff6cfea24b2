#![doc = include_str!("../README.md")]
#![no_std]

mod macros;

#[cfg(feature = "theory")]
#[doc(inline)]
pub use kasami_theory as theory;

pub use kasami_runtime::{
    ByName, Engine, Error, Expected, Grammar, Language, Limits, OwnMemory, Stream, TokenStream,
};
#[cfg(feature = "alloc")]
pub use kasami_runtime::{
    Chart, Count, Description, Forest, Node, Parse, SententialForm, Trace, Tree,
};

/// What generated code calls. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use kasami_macros::{automaton, grammar, pda};
    pub use kasami_runtime::tables::*;
}
