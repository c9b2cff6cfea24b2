//! One move: from an entry, through its operations, to the next state.

use super::automaton::{Automaton, Column, Entry, Operation, StackSymbol};

/// A stack in the middle of a move: `stack[..kept]`, and above that `stack[floor..top]`.
///
/// A move writes only above the old top, so one that fails has changed nothing.
#[derive(Clone, Copy)]
pub(crate) struct Tentative {
    pub(crate) kept: usize,
    floor: usize,
    pub(crate) top: usize,
}

/// Why a move could not be made on the stack at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    Full,
    Empty,
}

impl Tentative {
    #[inline(always)]
    pub(crate) const fn over(depth: usize) -> Self {
        Tentative { kept: depth, floor: depth, top: depth }
    }

    #[inline(always)]
    const fn pop(&mut self, stack: &[u32]) -> Option<StackSymbol> {
        let at = if self.top > self.floor {
            self.top -= 1;
            self.top
        } else if self.kept > 0 {
            self.kept -= 1;
            self.kept
        } else {
            return None;
        };
        Some(StackSymbol::new(stack[at] as usize))
    }

    /// Makes the move real, and gives the new depth.
    #[inline(always)]
    pub(crate) const fn commit(mut self, stack: &mut [u32]) -> usize {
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

impl Automaton<'_> {
    /// Follows an entry through its operations to the next state.
    #[inline(always)]
    pub(crate) const fn follow(
        &self,
        mut entry: Entry,
        column: Column,
        stack: &mut [u32],
        moved: &mut Tentative,
    ) -> Result<Entry, Halt> {
        while entry.is_operation() {
            entry = match self.operation(entry) {
                Operation::Push { .. } if moved.top == stack.len() => return Err(Halt::Full),
                Operation::Push { symbol, next } => {
                    stack[moved.top] = symbol.index() as u32;
                    moved.top += 1;
                    next
                }
                Operation::Pop { least, targets } => match moved.pop(stack) {
                    Some(symbol) => self.after_pop(least, targets, symbol),
                    None => return Err(Halt::Empty),
                },
                Operation::Drop { next } => match moved.pop(stack) {
                    Some(_) => next,
                    None => return Err(Halt::Empty),
                },
                Operation::Again { state } => self.entry(state, column),
            };
        }
        Ok(entry)
    }
}
