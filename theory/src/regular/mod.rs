//! Finite automata and regular expressions. A [`Dfa`] is an [`Nfa`] that is known to be
//! deterministic. The algorithms are the compiler's `finite`, with the names and steps of a course.

mod dfa;
mod labelled;
mod nfa;
mod operations;
mod regex;
mod runs;
mod subsets;

pub use dfa::Dfa;
pub(crate) use labelled::Labelled;
pub use nfa::Nfa;
pub use regex::Regex;
pub(crate) use regex::print_for_jflap;

/// The moves that one construction may make.
pub(crate) const MACHINE_SIZE: usize = 1_000_000;
