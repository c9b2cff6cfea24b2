//! Machines as text, tables and diagrams, and the steps of a construction on one.

mod diagram;
mod tables;
mod text;

pub use diagram::Diagram;
pub(crate) use diagram::{dot_label, to_dot, to_mermaid};
use kasami_compiler::Grammar;
use kasami_compiler::steps::{Log, Steps};
use kasami_syntax::diagnostic::Error;
pub(crate) use tables::{move_table, state_table};
pub(crate) use text::{class_text, names};

/// Runs a construction over characters, and keeps its steps.
pub(crate) fn with_steps<T>(
    construction: impl FnOnce(&mut Log) -> Result<T, Error>,
) -> Result<(T, Steps), Error> {
    Log::record(&Grammar::text_of_bnf, construction)
}
