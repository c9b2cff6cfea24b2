//! A deterministic automaton: one table of entries, by state and column.
//!
//! An entry is the next state, as the offset of its row, or else a stack operation that ends in
//! another entry. A DFA has no operations. For `S -> "(" S ")" | "x";`, in outline:
//!
//! ```text
//!            (                   )                 x           end
//! top        push Top → inside   ·                 done        ·
//! inside     push In → inside    ·                 closing     ·
//! closing    ·                   pop Top → done    ·           ·
//!                                    In → closing
//! done       ·                   ·                 ·           accept
//! ```
//!
//! Over bytes, bytes that every state treats alike share a column, and each row ends in its
//! [`LoopSet`]. Over tokens, or over characters whose bytes would need a large table, a column is a
//! class. The last column is for the end of input, where any entry but [`Entry::DEAD`] means "accept",
//! and where a lexer has the class that it matched.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Class, Slice, Value, Words};
use crate::ids::Packed;

id! {
    /// A column of the table.
    pub struct Column;
}

id! {
    /// A symbol on the stack.
    pub struct StackSymbol;
}

impl From<Class> for Column {
    #[inline(always)]
    fn from(class: Class) -> Self {
        Column::new(class.index())
    }
}

/// What a cell holds: a state, or an operation. Every operation is above every state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry(u32);

const OPERATION: u32 = 1 << 31;

impl Entry {
    /// The state that no word leaves. Its row is the first.
    pub const DEAD: Entry = Entry(0);

    /// The state whose row begins at an offset in the cells.
    #[inline(always)]
    pub const fn state(offset: usize) -> Self {
        Entry(offset as u32)
    }

    #[inline(always)]
    pub(super) const fn from_word(word: u32) -> Self {
        Entry(word)
    }

    /// The operation that begins at an offset in the operations.
    pub const fn operation(offset: usize) -> Self {
        Entry(OPERATION | offset as u32)
    }

    /// What the last column holds where the automaton accepts, or a lexer has matched `class`.
    pub const fn accept(class: Class) -> Self {
        Entry(class.index() as u32)
    }

    /// For a state, where its row begins. For an operation, a place past the end of any table.
    #[inline(always)]
    pub const fn offset(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) const fn is_dead(self) -> bool {
        self.0 == 0
    }

    /// Whether it is an operation.
    #[inline(always)]
    pub const fn is_operation(self) -> bool {
        self.0 >= OPERATION
    }

    /// Whether it is a live state below `bound`, in one comparison.
    #[inline(always)]
    pub(crate) const fn is_live_below(self, bound: Entry) -> bool {
        self.0.wrapping_sub(1) < bound.0 - 1
    }

    /// Whether any entry is an operation, without a branch for each.
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[inline(always)]
    pub(crate) fn any_operation<const N: usize>(entries: [Entry; N]) -> bool {
        Entry(entries.iter().fold(0, |any, entry| any | entry.0)).is_operation()
    }
}

impl Packed for Entry {
    #[inline(always)]
    fn pack(self) -> u32 {
        self.0
    }

    #[inline(always)]
    fn unpack(word: u32) -> Self {
        Entry(word)
    }
}

/// A move of the stack. It is stored as its kind and then its fields, with a count before a list.
#[derive(Clone, Copy)]
pub enum Operation<Targets> {
    /// Pushes a symbol.
    Push {
        /// The symbol.
        symbol: StackSymbol,
        /// What follows.
        next: Entry,
    },
    /// Pops a symbol, which decides what follows.
    Pop {
        /// The least symbol that leads on.
        least: StackSymbol,
        /// What follows that symbol, and each one after it.
        targets: Targets,
    },
    /// Pops a symbol, and ignores it.
    Drop {
        /// What follows.
        next: Entry,
    },
    /// Looks the same column up in another state.
    Again {
        /// That state.
        state: Entry,
    },
}

const PUSH: u32 = 0;
#[cfg(feature = "alloc")]
const POP: u32 = 1;
const DROP: u32 = 2;
const AGAIN: u32 = 3;

#[cfg(feature = "alloc")]
impl Operation<Vec<Entry>> {
    /// Appends its words to those of the operations.
    pub fn write(&self, words: &mut Vec<u32>) {
        match self {
            Operation::Push { symbol, next } => words.extend([PUSH, symbol.0, next.0]),
            Operation::Pop { least, targets } => {
                words.extend([POP, least.0, targets.len() as u32]);
                words.extend(targets.iter().map(|target| target.0));
            }
            Operation::Drop { next } => words.extend([DROP, next.0]),
            Operation::Again { state } => words.extend([AGAIN, state.0]),
        }
    }
}

/// The targets of a pop, by where their count stands among the operations.
#[derive(Clone, Copy)]
pub struct Targets(usize);

/// The ASCII characters on which a state loops, in the form that a vector shuffle looks up: bit `h`
/// of byte `l` stands for character `16h + l`.
#[derive(Clone, Copy, Default)]
pub struct LoopSet([u8; LoopSet::BYTES]);

impl LoopSet {
    const BYTES: usize = 16;

    /// Adds an ASCII character.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte % 16)] |= 1 << (byte / 16);
    }

    /// The number of its characters.
    pub fn count(self) -> u32 {
        u128::from_le_bytes(self.0).count_ones()
    }

    #[cfg(all(test, target_arch = "x86_64", feature = "std"))]
    pub(crate) fn stored(&self) -> StoredSet<'_> {
        StoredSet { bytes: &self.0 }
    }
}

/// A [`LoopSet`] where it lies in a table. A copy would go through the stack, which costs a single
/// run a sixth of its speed.
#[derive(Clone, Copy)]
pub(crate) struct StoredSet<'t> {
    pub(crate) bytes: &'t [u8; LoopSet::BYTES],
}

impl StoredSet<'_> {
    #[inline(always)]
    pub(crate) fn contains(self, byte: u8) -> bool {
        u32::from(self.bytes[usize::from(byte % 16)]) >> (byte / 16) & 1 == 1
    }
}

/// The cells from the first row's [`LoopSet`] on, so that a state is the offset of its own.
#[derive(Clone, Copy)]
pub(crate) struct LoopSets<'t>(&'t [u8]);

impl<'t> LoopSets<'t> {
    #[inline(always)]
    pub(crate) fn of(self, state: Entry) -> StoredSet<'t> {
        let first = 4 * state.offset();
        StoredSet { bytes: &self.0[first..first + LoopSet::BYTES].as_chunks().0[0] }
    }
}

/// The column of each byte.
#[derive(Clone, Copy)]
pub struct ByteColumns<'t>(&'t [u8; 256]);

impl<'t> ByteColumns<'t> {
    #[inline(always)]
    const fn new(words: Words<'t>) -> Self {
        match words.bytes().first_chunk() {
            Some(columns) => ByteColumns(columns),
            None => ByteColumns(&[0; 256]),
        }
    }
}

#[cfg(feature = "alloc")]
impl super::parts::Part for ByteColumns<'_> {
    /// The columns of the first bytes. The others get column 0.
    type Draft = Vec<Column>;

    fn write(columns: Vec<Column>) -> Vec<u32> {
        let column = |byte: usize| columns.get(byte).map_or(0, |column| column.0 as u8);
        super::words::write_bytes(&core::array::from_fn::<u8, 256, _>(column))
    }
}

/// The rows of the states, one after another.
#[derive(Clone, Copy)]
pub struct Cells<'t>(Words<'t>);

impl<'t> Cells<'t> {
    #[inline(always)]
    const fn new(words: Words<'t>) -> Self {
        Cells(words)
    }
}

/// Writes [`Cells`] that are not sparse.
#[cfg(feature = "alloc")]
pub struct CellsDraft {
    end: Column,
    has_loop_sets: bool,
    words: Vec<u32>,
}

#[cfg(feature = "alloc")]
impl CellsDraft {
    /// Only the row of the dead state, with columns up to `end`.
    pub fn new(end: Column, has_loop_sets: bool) -> Self {
        let mut cells = CellsDraft { end, has_loop_sets, words: Vec::new() };
        cells.add_state(LoopSet::default());
        cells
    }

    /// Its words.
    pub fn finish(self) -> Vec<u32> {
        self.words
    }

    /// The words in a row.
    pub fn stride(&self) -> usize {
        self.end.index() + 1 + if self.has_loop_sets { LoopSet::BYTES / 4 } else { 0 }
    }

    /// The state that is added next.
    pub fn next_state(&self) -> Entry {
        Entry::state(self.words.len())
    }

    /// Adds a row of dead entries.
    pub fn add_state(&mut self, loops_on: LoopSet) -> Entry {
        let state = self.next_state();
        self.words.resize(state.offset() + self.end.index() + 1, Entry::DEAD.0);
        if self.has_loop_sets {
            self.words.extend(super::words::write_bytes(&loops_on.0));
        }
        state
    }

    /// Fills in a cell.
    #[inline(always)]
    pub fn set(&mut self, state: Entry, column: Column, entry: Entry) {
        self.words[state.offset() + column.index()] = entry.0;
    }
}

#[cfg(feature = "alloc")]
impl super::parts::Part for Cells<'_> {
    type Draft = Vec<u32>;

    fn write(words: Vec<u32>) -> Vec<u32> {
        words
    }
}

table! {
    /// A deterministic automaton, with or without a stack.
    pub struct Automaton, AutomatonDraft {
        /// The first state.
        start: Value<Entry>,
        /// The column of the end of input.
        end: Value<Column>,
        /// The states from this one on tend to loop for long, so a single run skips in them.
        first_skipping: Value<Entry>,
        /// Whether the columns are bytes, and not classes.
        reads_bytes: Value<bool>,
        /// Whether the rows are `sparse`. Those of an engine that reads bytes never are.
        is_sparse: Value<bool>,
        /// Over bytes, the column of each.
        columns: ByteColumns,
        /// The entries, by state and column.
        cells: Cells,
        /// Each [`Operation`].
        operations: Words,
    }
}

// What `const_accepts` needs is `const`, and makes few calls, since rustc counts them.
impl<'t> Automaton<'t> {
    /// The first state.
    #[inline(always)]
    pub const fn start(&self) -> Entry {
        Entry(self.start.word)
    }

    /// Whether its columns are bytes.
    #[inline(always)]
    pub const fn reads_bytes(&self) -> bool {
        self.reads_bytes.word != 0
    }

    /// Whether its rows are not sparse.
    #[inline(always)]
    pub const fn is_dense(&self) -> bool {
        self.is_sparse.word == 0
    }

    #[inline(always)]
    pub(crate) const fn end(&self) -> Column {
        Column(self.end.word)
    }

    /// The column of a byte.
    #[inline(always)]
    pub const fn column(&self, byte: u8) -> Column {
        Column(self.columns.0[byte as usize] as u32)
    }

    /// A cell.
    #[inline(always)]
    pub const fn entry(&self, state: Entry, column: Column) -> Entry {
        if self.is_dense() {
            self.dense_entry(state, column)
        } else {
            super::sparse::entry(self.cells.0, state, column)
        }
    }

    /// As `entry`, for an engine that reads bytes.
    #[inline(always)]
    pub(crate) const fn dense_entry(&self, state: Entry, column: Column) -> Entry {
        Entry(u32::from_le_bytes(self.cells.0.0[state.0 as usize + column.0 as usize]))
    }

    /// The cell of a byte.
    #[inline(always)]
    pub const fn next(&self, state: Entry, byte: u8) -> Entry {
        self.entry(state, self.column(byte))
    }

    /// As `next` in a dense table, but `None` after an operation, which the bounds check finds for free.
    #[inline(always)]
    pub(crate) fn next_if_state(&self, entry: Entry, byte: u8) -> Option<Entry> {
        self.cells.0.get(entry.offset() + self.column(byte).index()).map(Entry)
    }

    /// As `next` in a dense table. A column's address is ready before the state is, which saves a cycle on a byte.
    #[inline(always)]
    pub(crate) fn next_by_column(&self, state: Entry, byte: u8) -> Entry {
        let Cells(cells) = self.cells;
        Entry(cells.slice(self.column(byte).index()..cells.len()).at(state.offset()))
    }

    /// The class of the token that a lexer has matched in a state, if any.
    #[inline(always)]
    pub(crate) const fn matched(&self, state: Entry) -> Option<Class> {
        match self.entry(state, Column(self.end.word)) {
            Entry::DEAD => None,
            Entry(class) => Some(Class::new(class as usize)),
        }
    }

    /// Whether no byte leads on from a state.
    pub(crate) const fn is_last_state(&self, state: Entry) -> bool {
        let mut column = 0;
        while column < self.end.word && self.entry(state, Column(column)).is_dead() {
            column += 1;
        }
        column == self.end.word
    }

    #[inline(always)]
    pub(crate) fn loop_sets(&self) -> LoopSets<'t> {
        LoopSets(&self.cells.0.bytes()[4 * (self.end().index() + 1)..])
    }

    /// The operation that an entry is.
    #[inline(always)]
    pub const fn operation(&self, entry: Entry) -> Operation<Targets> {
        let at = (entry.0 - OPERATION) as usize;
        let kind = self.operations.at(at);
        let operand = self.operations.at(at + 1);
        if kind == PUSH {
            Operation::Push {
                symbol: StackSymbol(operand),
                next: Entry(self.operations.at(at + 2)),
            }
        } else if kind == AGAIN {
            Operation::Again { state: Entry(operand) }
        } else if kind == DROP {
            Operation::Drop { next: Entry(operand) }
        } else {
            Operation::Pop { least: StackSymbol(operand), targets: Targets(at + 2) }
        }
    }

    /// What follows a pop that finds `symbol`.
    #[inline(always)]
    pub const fn after_pop(
        &self,
        least: StackSymbol,
        Targets(at): Targets,
        symbol: StackSymbol,
    ) -> Entry {
        let choice = symbol.0.wrapping_sub(least.0);
        if choice < self.operations.at(at) {
            Entry(self.operations.at(at + 1 + choice as usize))
        } else {
            Entry::DEAD
        }
    }

    /// All that can follow a pop.
    #[inline]
    pub fn targets(&self, Targets(at): Targets) -> impl Iterator<Item = Entry> + use<'t> {
        Slice::new(self.operations.slice(at + 1..at + 1 + self.operations.at(at) as usize)).iter()
    }

    /// The words in a row, if they are dense and over bytes.
    #[inline(always)]
    pub const fn stride(&self) -> usize {
        self.end().index() + 1 + LoopSet::BYTES / 4
    }

    /// Whether a state's loop tends to be long.
    pub fn skips_in(&self, state: Entry) -> bool {
        state >= self.first_skipping.get()
    }
}
