//! A textbook's parsing tables, and the moves of its parsers.

mod first_follow;
mod form;
mod moves;
mod sentential;
mod tables;
mod text;

pub use first_follow::FirstFollow;
pub(crate) use moves::{predictive, shift_reduce};
pub(crate) use sentential::is_sentential_form;
pub(crate) use tables::ll1_table;

/// The text that a table may hold, in bytes. A cell counts as [`CELL_BYTES`] more.
const TABLE_BYTES: usize = 200_000_000;
const CELL_BYTES: usize = 32;
