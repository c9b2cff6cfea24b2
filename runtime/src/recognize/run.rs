//! The state of one call. A stream keeps it from chunk to chunk.

use crate::arena::Arena;
use crate::layout::automaton::Entry;
use crate::limits::Meter;

/// The state, memory and work allowance of one call.
pub(crate) struct Run<'a> {
    pub(crate) cursor: &'a mut Cursor,
    pub(crate) arena: Arena<'a>,
    pub(crate) meter: Meter,
}

/// Where each engine stands in the input. The default is before the first unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub(super) automaton: AutomatonCursor,
    pub(super) general: GeneralCursor,
    pub(super) search: SearchCursor,
}

/// The arena holds the stack.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AutomatonCursor {
    pub(super) state: Option<Entry>,
    pub(super) depth: usize,
}

/// The arena holds the threads and their stacks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GeneralCursor {
    /// The threads that the work space has room for. Zero before the start.
    pub(super) width: usize,
    pub(super) threads: usize,
    /// The words that the nodes of the stacks take.
    pub(super) node_words: usize,
    /// The work past the allowance. It drains while the input is easy.
    pub(super) excess: usize,
}

/// The arena holds the records.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SearchCursor {
    pub(super) records: usize,
    /// The records before this one have been expanded.
    pub(super) expanded: usize,
    /// The units read.
    pub(super) read: usize,
    /// The first record that has read them all.
    pub(super) frontier: usize,
}
