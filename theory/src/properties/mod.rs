//! Questions about a grammar's rules: which there are, what form they have, and what they are over.

pub(crate) mod forms;
mod units;
mod written;

pub(crate) use units::{require_characters, require_same_units};
pub(crate) use written::Written;
