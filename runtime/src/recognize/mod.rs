//! The engines, which say whether an input is a word.
//!
//! `run` is the state of a call, and `driver` is what every engine does with it. The engines are
//! `automaton`, `general` (with `cyk`) and `search`. `judge` picks one for a verdict, and
//! `checker` and `stream` for an error, whose `causes` they look for.

mod automaton;
pub(crate) mod causes;
mod checker;
pub(crate) mod cyk;
pub(crate) mod driver;
mod engine;
mod general;
mod judge;
pub(crate) mod run;
pub(crate) mod search;
mod stream;

pub use checker::Checker;
pub use engine::{Engine, Runner};
pub use judge::Judge;
pub use stream::{OwnMemory, Stream, TokenStream};
