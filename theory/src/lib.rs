//! The grammars, automata and constructions behind `kasami`. Use them as `kasami::theory`.

#[doc(hidden)]
pub mod analysis;
mod bnf;
mod budget;
mod cfg;
mod cnf;
#[doc(hidden)]
pub mod compile;
#[cfg(feature = "course")]
mod course;
#[doc(hidden)]
pub mod diagnostic;
mod digraph;
#[cfg(any(feature = "course", feature = "jflap"))]
mod expression;
#[doc(hidden)]
pub mod files;
mod first;
mod graph;
mod interner;
mod lower;
mod lr;
#[doc(hidden)]
pub mod machine;
mod names;
mod network;
#[doc(hidden)]
pub mod notation;
mod ordering;
mod recognizer;
mod simplify;
mod steps;
#[doc(hidden)]
pub mod syntax;
mod table;
mod triples;
mod unit_set;

pub use analysis::{Ambiguity, Conflict, Witness};
#[cfg(feature = "course")]
pub use analysis::{Comparable, Difference, FirstFollow, Side, Word, Words};
pub use cfg::Cfg;
#[cfg(feature = "course")]
pub use course::{Dfa, Nfa, Pda, Regex};
pub use diagnostic::Error;
pub use recognizer::{MachineRecognizer, Recognizer};
pub use steps::{Step, Steps};
pub use table::Table;
