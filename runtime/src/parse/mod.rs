//! What says more than yes or no, and allocates.
//!
//! `lr`, `transducer`, `readings` and `forest` are the parsers, from the most special to the most
//! general. Each reads from `scanner` and builds `nodes`, which a `tree` shows to the user, and
//! `parser` runs the one that the compiler chose. `values` runs actions in place of building nodes.
//! `recover` mends an input that is no word. `chart` is `cyk`, and `trace` is a machine's run.

/// Implements `Debug` for a type whose printed form is the clearest that it has.
macro_rules! debug_as_display {
    ($type:ty $(, $grammar:ident, $source:ident)?) => {
        impl$(<$grammar, $source: ?Sized>)? core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}

mod chart;
mod escaped;
mod forest;
mod lr;
mod nodes;
mod parser;
mod readings;
mod recover;
mod scanner;
mod trace;
mod transducer;
mod tree;
mod values;

pub use chart::{Chart, Charter};
pub use forest::{Count, Forest};
pub use parser::{Builder, Method, Parser};
pub use trace::{Description, Trace, Tracer};
pub use tree::{Node, SententialForm, Tree};
pub use values::{
    Evaluation, Evaluator, Failure, Items, Iterations, Part, Parts, act, mismatch, take, take_last,
};
