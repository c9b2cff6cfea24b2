//! The procedural macros behind `kasami`. Use them through that crate, which documents them.
//!
//! The stages, in order: `source` flattens the tokens, `item` finds each struct, `load` reads and
//! lints its definition, `verify` checks its examples and requirements, and `emit` writes the type.
//! A stage that fails adds to the `report` and lets the others go on.

mod docs;
mod emit;
mod enums;
mod expand;
mod item;
mod load;
mod methods;
mod report;
mod source;
mod tables;
mod tokens;
mod verify;

use kasami_theory::notation::{MachineKind, Subject};
use proc_macro::TokenStream;

/// Expands `kasami::grammar!`, which passes its `$crate` first.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Grammar).into()
}

/// Expands `kasami::pda!`, which passes its `$crate` first.
#[proc_macro]
pub fn pda(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Machine(MachineKind::Pda)).into()
}

/// Expands `kasami::automaton!`, which passes its `$crate` first.
#[proc_macro]
pub fn automaton(input: TokenStream) -> TokenStream {
    expand::expand(input.into(), Subject::Machine(MachineKind::Automaton)).into()
}
