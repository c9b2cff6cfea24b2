//! The `Dfa` and `Dpda` engines, which follow an [`Automaton`] from entry to entry.
//!
//! `read` makes the moves, with `skip` for the long loops. On long inputs
//! `lanes` reads several stretches at once, each from a state that `guess` proposes. `coded` runs
//! the function that a macro has written instead. This file gives the verdict alone, as fast as it
//! can be had, and `driver` does all the rest.

mod coded;
mod driver;
mod guess;
mod lanes;
mod read;
mod skip;

pub(super) use coded::Coded;
pub(super) use driver::AutomatonDriver;

use self::read::Walk;
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::input::utf8::first_char;
use crate::input::{Full, Lexing, Text};
use crate::layout::automaton::{Automaton, Column, Entry};
use crate::layout::moves::{Halt, Tentative};
use crate::layout::{Class, Tables};
use crate::limits::Limit;

/// The stack of `const_accepts`.
const CONST_STACK: usize = 4096;

/// Up to this many bytes, a DFA is quickest with no test for the dead state, and no skipping.
const SHORT: usize = 64;

impl Automaton<'_> {
    #[inline]
    pub(super) fn finite_accepts(&self, bytes: &[u8]) -> bool {
        if bytes.len() > SHORT {
            return self.pushdown_accepts(bytes) == Ok(true);
        }
        let step = |state, &byte: &u8| self.next_by_column(state, byte);
        let (fours, rest) = bytes.as_chunks::<4>();
        let state = fours.iter().fold(self.start(), |state, four| four.iter().fold(state, step));
        !self.dense_entry(rest.iter().fold(state, step), self.end()).is_dead()
    }

    pub(super) fn pushdown_accepts(&self, bytes: &[u8]) -> Result<bool, Limit> {
        self.accepts_after(|walk| self.read_in_lanes(bytes, walk))
    }

    #[cfg(feature = "alloc")]
    pub(super) fn accepts_units(&self, units: &[crate::code::Lexed]) -> Result<bool, Limit> {
        self.accepts_after(|walk| Ok(self.read_units(units, walk)? == units.len()))
    }

    /// Whether `read` gets through its input, and that is a word.
    #[inline(always)]
    fn accepts_after(
        &self,
        read: impl FnOnce(&mut Walk<'_, '_>) -> Result<bool, Limit>,
    ) -> Result<bool, Limit> {
        let mut inline = [0; INLINE_WORDS];
        let mut heap = Heap::default();
        let mut arena = Arena::new(&mut inline, Some(&mut heap), usize::MAX);
        let mut walk = Walk { state: self.start(), depth: 0, arena: &mut arena };
        Ok(read(&mut walk)? && self.read_column(self.end(), &mut walk)?)
    }

    pub(super) const fn const_accepts(&self, tables: &Tables<'_>, bytes: &[u8]) -> bool {
        let lexer = tables.lexer();
        let reads_bytes = self.reads_bytes();
        let text = Text::whole(bytes);
        let len = bytes.len();
        let mut lexing = Lexing::START;
        let mut stack = [0; CONST_STACK];
        let mut lexer_stack = [0; CONST_STACK];
        let mut depth = 0;
        let mut state = self.start();
        let mut at = 0;
        while at <= len {
            let column = if at == len {
                at += 1;
                self.end()
            } else if reads_bytes {
                at += 1;
                self.column(bytes[at - 1])
            } else if let Some(lexer) = &lexer {
                let lexeme = match lexing.next(lexer, &text, at, &mut lexer_stack) {
                    Ok(Some(lexeme)) => lexeme,
                    Ok(None) => return false,
                    Err(Full) => too_deep(),
                };
                at += lexeme.len;
                match lexeme.class {
                    Class::SKIPPED => continue,
                    class => Column::new(class.index()),
                }
            } else if let Some(next) = first_char(bytes.split_at(at).1) {
                at += next.len_utf8();
                Column::new(tables.alphabet().class_of(next).index())
            } else {
                return false;
            };
            let mut moved = Tentative::over(depth);
            state = match self.follow(self.entry(state, column), column, &mut stack, &mut moved) {
                Ok(Entry::DEAD) | Err(Halt::Empty) => return false,
                Ok(state) => state,
                Err(Halt::Full) => too_deep(),
            };
            depth = moved.commit(&mut stack);
        }
        true
    }
}

const fn too_deep() -> ! {
    panic!("no verdict: the input nests too deeply for `const_accepts`")
}
