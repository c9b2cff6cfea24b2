//! The rows of a large [`Automaton`](super::automaton::Automaton) that has few entries of its own.
//!
//! A row holds only where its state differs from another, its fallback. In a lexer with the keyword
//! `if` and with names, the state after `i` is that within a name, but for `f`:
//!
//! ```text
//! count   fallback   columns   entries
//! 1       in a name  f         after `if`
//! ```
//!
//! A row with many entries has [`EVERY_COLUMN`] for its count, and no list of columns. A fallback
//! has no fallback itself. The price is a search and a second look, so only large tables pay it.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::Words;
use super::automaton::{Column, Entry};

const EVERY_COLUMN: u32 = u32::MAX;

/// The count and the fallback.
const HEADER: usize = 2;

#[inline]
pub(super) const fn entry(cells: Words<'_>, state: Entry, column: Column) -> Entry {
    let mut place = place(cells, state, column);
    if place.is_none() || matches!(place, Some(at) if cells.at(at) == 0) {
        place = self::place(cells, Entry::from_word(cells.at(state.offset() + 1)), column);
    }
    match place {
        Some(at) => Entry::from_word(cells.at(at)),
        None => Entry::DEAD,
    }
}

/// Where a row has its own entry for a column.
#[inline(always)]
const fn place(cells: Words<'_>, state: Entry, column: Column) -> Option<usize> {
    let first = state.offset() + HEADER;
    let count = cells.at(state.offset());
    if count == EVERY_COLUMN {
        return Some(first + column.index());
    }
    let columns = cells.slice(first..first + count as usize);
    match columns.rank(column.index() as u32).checked_sub(1) {
        Some(at) if columns.at(at) as usize == column.index() => Some(first + columns.len() + at),
        _ => None,
    }
}

/// What a sparse row is written from.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct SparseRow {
    /// The state that has the other entries, which may be the dead one.
    pub fallback: Entry,
    /// Ascending.
    pub cells: Vec<(Column, Entry)>,
}

#[cfg(feature = "alloc")]
impl SparseRow {
    /// Appends its words, whose number does not depend on its entries. `end` is the last column.
    pub fn write(&self, end: Column, words: &mut Vec<u32>) {
        use crate::ids::Packed;

        let is_full = 4 * self.cells.len() > end.index();
        words.push(if is_full { EVERY_COLUMN } else { self.cells.len() as u32 });
        words.push(self.fallback.pack());
        if is_full {
            let first = words.len();
            words.resize(first + end.index() + 1, Entry::DEAD.pack());
            for (column, entry) in &self.cells {
                words[first + column.index()] = entry.pack();
            }
        } else {
            words.extend(self.cells.iter().map(|(column, _)| column.pack()));
            words.extend(self.cells.iter().map(|(_, entry)| entry.pack()));
        }
    }
}
