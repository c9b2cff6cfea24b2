//! The grammars, automata and constructions behind `kasami`. Use them as `kasami::theory`.

// Each module uses only those above it. Those from `show` to `parsing` are functions of the
// compiler's types, and the public types give them their names and their docs.

// Compiled grammars and machines.
mod recognizer;
// Machines and symbols as text, tables and diagrams.
mod show;
// From productions to productions.
mod transform;
// Questions about the rules.
mod properties;
// Listing, counting, drawing and comparing words.
mod words;
// A textbook's parsing tables, and the moves of its parsers.
mod parsing;

// `Cfg`.
mod cfg;
// `Pda`.
mod pda;
// `Nfa`, `Dfa` and `Regex`.
mod regular;
// What takes a grammar to a machine, or compares the two.
mod convert;
// Other people's notations.
mod write;
// `Formalism`, which is any of those types.
mod formalism;
// The checks of `#[require]`.
#[doc(hidden)]
pub mod analysis;

pub use cfg::{Cfg, Warning};
pub use convert::Comparable;
pub use formalism::{Form, Formalism};
pub use kasami_compiler::check::Conflict;
pub use kasami_compiler::check::ambiguity::{Ambiguity, Witness};
pub use kasami_compiler::steps::{Step, Steps, Table};
pub use kasami_compiler::words::Word;
pub use kasami_syntax::diagnostic::Error;
pub use parsing::FirstFollow;
pub use pda::Pda;
pub use recognizer::{MachineRecognizer, Recognizer};
pub use regular::{Dfa, Nfa, Regex};
#[doc(hidden)]
pub use show::Diagram;
pub use words::{Comparison, Difference, Samples, Sampling, Side, Words};
