//! The engines behind `kasami`. Use them through that crate.
//!
//! This crate knows nothing of grammars as they are written, only of the tables that
//! `kasami-compiler` builds. It has no dependencies, and needs neither `std` nor an allocator.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! | --- | --- |
//! | `ids`, `limits`, `arena` | numbers with a type; what a call may spend; an engine's memory |
//! | `names` | how a tree or a chart names rules and labels |
//! | `layout` | the format of each table, for its reader here and its writer in the compiler |
//! | `code` | what an automaton that the macros wrote as a function needs |
//! | `input` | cuts input into units, and gives the class of each |
//! | `report` | where input went wrong, what was expected there, and why |
//! | `recognize` | the engines, which say yes or no: `accepts`, `check` and `stream` |
//! | `parse` | what has more to say, and allocates: `parse`, `forest`, `cyk` and `trace` |
//! | `traits` | what declared types have in common |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod ids;

mod arena;
mod code;
mod input;
#[doc(hidden)]
pub mod layout;
mod limits;
mod names;
#[cfg(feature = "alloc")]
mod parse;
mod recognize;
mod report;
mod traits;

pub use limits::Limits;
pub use names::{ByName, Grammar};
pub use recognize::{Engine, OwnMemory, Stream, TokenStream};
pub use report::{Error, ErrorKind, Expected};
pub use traits::Language;
#[cfg(feature = "alloc")]
pub use {
    parse::{Chart, Count, Description, Failure, Forest, Node, SententialForm, Trace, Tree},
    report::{Edit, Repair},
    traits::Parse,
};

/// What generated code and the compiler call. None of it is stable.
#[doc(hidden)]
pub mod entry {
    pub use crate::code::Code;
    pub use crate::input::{Input, Token, tokens};
    pub use crate::layout::{Aligned, Class, Tables};
    #[cfg(feature = "alloc")]
    pub use crate::parse::{
        Builder, Charter, Evaluation, Evaluator, Items, Iterations, Method, Parser, Part, Parts,
        Tracer, act, mismatch, take, take_last,
    };
    pub use crate::recognize::{Checker, Judge, Runner};
    pub use crate::report::{INLINE_BITS, Owner};
    #[cfg(feature = "alloc")]
    pub use alloc::vec::Vec;

    /// All the names in an automaton's function.
    pub mod code {
        pub use core::option::Option::Some;
        pub use core::primitive::{u8, u32, usize};

        pub use crate::code::{Lexed, Place, Window, skip, skip_characters};
    }
}
