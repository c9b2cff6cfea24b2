//! The procedural macros behind `kasami`. Use them through that crate, which documents them.
//!
//! The stages, in order. Each module uses only those above it.
//!
//! | Module | Job |
//! | --- | --- |
//! | `source` | the input as the notation's flat tokens, and the way back to spans and to `syn` |
//! | `report` | problems as errors and warnings at the user's tokens |
//! | `read` | each struct, by `syn`, and its rules or moves, by `kasami-syntax` |
//! | `verify` | its examples and requirements, against the tables of `kasami-compiler` |
//! | `values` | its types, names and actions, as a plan for `value` |
//! | `emit` | the type, by `quote` |
//! | `expand` | takes each struct through those |
//!
//! A stage that fails adds to the report and lets the others go on.

mod emit;
mod expand;
mod read;
mod report;
#[cfg(test)]
mod snapshots;
mod source;
mod values;
mod verify;

use kasami_syntax::model::MachineKind;
use kasami_syntax::notation::Subject;
use proc_macro::TokenStream;

/// Expands `kasami::grammar!`. Like the next two, it gets that crate's path first, and then `code` or `tables`.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Grammar).into()
}

/// Expands `kasami::pda!`.
#[proc_macro]
pub fn pda(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Machine(MachineKind::Pda)).into()
}

/// Expands `kasami::automaton!`.
#[proc_macro]
pub fn automaton(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Machine(MachineKind::Automaton)).into()
}
