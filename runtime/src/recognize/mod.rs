//! The engines, which say whether an input is a word.
//!
//! `run` is the state of a call, and `driver` is what every engine does with it. The engines are
//! `automaton`, `general` (with `cyk`) and `search`. `checker` and `stream` pick one and drive it.

mod automaton;
mod checker;
pub(crate) mod cyk;
mod driver;
mod engine;
mod general;
pub(crate) mod run;
pub(crate) mod search;
mod stream;

pub use checker::Checker;
pub use engine::{Engine, Runner};
pub use stream::{OwnMemory, Stream, TokenStream};
