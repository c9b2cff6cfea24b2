//! The `Dfa` and `Dpda` engines: one table of entries, by state and column.
//!
//! An entry is the next state, as the offset of its row, and reading goes on. With [`OPERATION`]
//! set it points at a stack operation instead, which ends in another entry. A DFA is a table with
//! no operations. In the column of the end of input, any state but [`DEAD`] means "accept".

mod driver;
mod guess;
mod lanes;
mod read;
mod skip;

use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::lexer::{self, SKIPPED};
use crate::limits::Limit;
use crate::words::Words;
pub(crate) use driver::{AutomatonDriver, Cursor};
use read::Reader;

/// The state that no word leaves.
pub const DEAD: u32 = 0;
/// Marks an entry as the offset of an operation.
pub const OPERATION: u32 = 1 << 31;
/// `[PUSH, symbol, entry]`.
pub const PUSH: u32 = 0;
/// `[POP, least symbol, count, entry for each symbol…]`.
pub const POP: u32 = 1;
/// `[DROP, entry]`: a pop that ignores the symbol.
pub const DROP: u32 = 2;
/// `[AGAIN, state]`: looks the same column up in another state.
pub const AGAIN: u32 = 3;

/// The stack of `const_accepts`.
const CONST_STACK: usize = 4096;

#[derive(Clone, Copy)]
pub(crate) struct Automaton<'t> {
    pub(crate) start: u32,
    /// The last column of a row.
    end: u32,
    /// The states from this one on tend to loop for long, so a single run skips in them.
    first_skipping: u32,
    /// The column of each byte. Over tokens, a column is a class.
    columns: &'t [u8; 256],
    cells: Words<'t>,
    operations: Words<'t>,
}

/// A stack in the middle of a move: `stack[..kept]`, and above that `stack[floor..top]`.
///
/// A move writes only above the old top, so one that fails has changed nothing.
#[derive(Clone, Copy)]
struct Draft {
    kept: usize,
    floor: usize,
    top: usize,
}

/// Why a move could not be made on the stack at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Halt {
    Full,
    Empty,
}

impl Draft {
    #[inline(always)]
    const fn over(depth: usize) -> Self {
        Draft { kept: depth, floor: depth, top: depth }
    }

    /// Makes the move real, and gives the new depth.
    #[inline(always)]
    const fn commit(mut self, stack: &mut [u32]) -> usize {
        if self.kept == self.floor {
            return self.top;
        }
        while self.floor < self.top {
            stack[self.kept] = stack[self.floor];
            self.kept += 1;
            self.floor += 1;
        }
        self.kept
    }
}

impl<'t> Automaton<'t> {
    #[inline]
    pub(crate) const fn new(table: Words<'t>) -> Self {
        let header = table.row(0);
        let Some(columns) = table.row(1).bytes().first_chunk() else { panic!("malformed table") };
        Automaton {
            start: header.at(0),
            end: header.at(1),
            first_skipping: header.at(2),
            columns,
            cells: table.row(2),
            operations: table.row(3),
        }
    }

    #[inline(always)]
    const fn column(&self, byte: u8) -> u32 {
        self.columns[byte as usize] as u32
    }

    #[inline(always)]
    const fn entry(&self, state: u32, column: u32) -> u32 {
        self.cells.at(state as usize + column as usize)
    }

    #[inline(always)]
    pub(crate) const fn next(&self, state: u32, byte: u8) -> u32 {
        self.entry(state, self.column(byte))
    }

    #[inline(always)]
    pub(crate) const fn at_end(&self, state: u32) -> u32 {
        self.entry(state, self.end)
    }

    /// The table from the first row's loop set on, so that a state is the offset of its own.
    #[inline(always)]
    fn loop_sets(&self) -> &'t [u8] {
        &self.cells.bytes()[4 * (self.end as usize + 1)..]
    }

    /// Whether no byte leads on from a state.
    pub(crate) fn is_last_state(&self, state: u32) -> bool {
        (0..self.end).all(|column| self.entry(state, column) == DEAD)
    }

    /// Follows an entry through its operations to the next state.
    #[inline(always)]
    const fn follow(
        &self,
        mut entry: u32,
        column: u32,
        stack: &mut [u32],
        draft: &mut Draft,
    ) -> Result<u32, Halt> {
        while entry >= OPERATION {
            let at = (entry - OPERATION) as usize;
            let (kind, operand) = (self.operations.at(at), self.operations.at(at + 1));
            if kind == PUSH {
                if draft.top == stack.len() {
                    return Err(Halt::Full);
                }
                stack[draft.top] = operand;
                draft.top += 1;
                entry = self.operations.at(at + 2);
            } else if kind == AGAIN {
                entry = self.entry(operand, column);
            } else {
                let symbol = if draft.top > draft.floor {
                    draft.top -= 1;
                    stack[draft.top]
                } else if draft.kept > 0 {
                    draft.kept -= 1;
                    stack[draft.kept]
                } else {
                    return Err(Halt::Empty);
                };
                let choice = symbol.wrapping_sub(operand);
                entry = match kind {
                    DROP => operand,
                    _ if choice < self.operations.at(at + 2) => {
                        self.operations.at(at + 3 + choice as usize)
                    }
                    _ => DEAD,
                };
            }
        }
        Ok(entry)
    }

    /// Makes a move on a stack that grows, unless the move leads to the dead state.
    #[inline(always)]
    fn step(
        &self,
        entry: u32,
        column: u32,
        arena: &mut Arena<'_>,
        depth: &mut usize,
    ) -> Result<u32, Limit> {
        loop {
            let (stack, mut draft) = (arena.words(), Draft::over(*depth));
            match self.follow(entry, column, stack, &mut draft) {
                Ok(DEAD) | Err(Halt::Empty) => return Ok(DEAD),
                Ok(state) => {
                    *depth = draft.commit(stack);
                    return Ok(state);
                }
                Err(Halt::Full) => arena.reserve(draft.top + 1)?,
            }
        }
    }

    #[inline]
    pub(crate) fn finite_accepts(&self, bytes: &[u8]) -> bool {
        if bytes.len() > 64 {
            return self.pushdown_accepts(bytes) == Ok(true);
        }
        // A column's address is ready before the state is, which saves a cycle on every byte.
        let step = |state: u32, &byte: &u8| {
            self.cells.slice(self.column(byte) as usize..self.cells.len()).at(state as usize)
        };
        let (fours, rest) = bytes.as_chunks::<4>();
        let state = fours.iter().fold(self.start, |state, four| four.iter().fold(state, step));
        self.at_end(rest.iter().fold(state, step)) != DEAD
    }

    pub(crate) fn pushdown_accepts(&self, bytes: &[u8]) -> Result<bool, Limit> {
        let (mut inline, mut heap) = ([0; INLINE_WORDS], Heap::default());
        let mut arena = Arena::new(&mut inline, Some(&mut heap), usize::MAX);
        let mut reader = Reader { state: self.start, depth: 0, arena: &mut arena };
        Ok(self.read_in_lanes(bytes, &mut reader)?
            && self.step(self.at_end(reader.state), self.end, reader.arena, &mut reader.depth)?
                != DEAD)
    }

    pub(crate) const fn const_accepts(&self, lexer: Option<&Automaton<'_>>, bytes: &[u8]) -> bool {
        let (mut stack, mut depth) = ([0; CONST_STACK], 0);
        let (mut state, mut at) = (self.start, 0);
        while state != DEAD && at <= bytes.len() {
            let column;
            (column, at) = match lexer {
                _ if at == bytes.len() => (self.end, at + 1),
                Some(lexer) => lexer::longest(lexer, bytes, at),
                None => (self.column(bytes[at]), at + 1),
            };
            if column != SKIPPED {
                let mut draft = Draft::over(depth);
                state = match self.follow(self.entry(state, column), column, &mut stack, &mut draft)
                {
                    Ok(state) => state,
                    Err(Halt::Empty) => DEAD,
                    Err(Halt::Full) => {
                        panic!("no verdict: the input nests too deeply for `const_accepts`")
                    }
                };
                depth = draft.commit(&mut stack);
            }
        }
        state != DEAD
    }
}
