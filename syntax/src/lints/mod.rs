//! What is well formed but most likely a mistake.

mod grammar;
mod levels;
mod machine;
mod remarks;
mod usage;

pub(crate) use grammar::unknown_start;
pub use grammar::{check_grammar, check_names, emptied, grammar_needs, refuse_prose, unknown_kept};
pub use levels::{Level, Levels};
pub use machine::check_machine;
pub(crate) use machine::{machine_needs, mentioned_states};
pub use remarks::Remarks;

/// Each suggestion looks at every name, so only this many are made.
const MAX_SUGGESTIONS: usize = 50;
