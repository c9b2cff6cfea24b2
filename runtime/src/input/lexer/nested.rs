//! Runs the automata of the tokens that embed themselves, one after another.

use super::{Full, Lexeme, Match};
use crate::input::text::Text;
use crate::layout::Class;
use crate::layout::automaton::{Automaton, Entry};
use crate::layout::lexer::{Lexer, ModeId};
use crate::layout::moves::{Halt, Tentative};

/// After an automaton has read this many bytes in vain, `dead_ends` watches them all.
const LONG_FAILURE: usize = 64;

/// The progress in one token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nesting {
    /// Which of the mode's automata is running.
    pub(super) index: usize,
    pub(super) state: Entry,
    pub(super) depth: usize,
    pub(super) scanned: usize,
    /// Whether the next byte has been read, and the stack then had no room to try the end.
    has_moved: bool,
    best: Match,
    /// The bytes that the earlier automata read.
    spent: usize,
    pub(super) has_failed_far: bool,
}

/// What one byte did.
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(super) struct Stepped {
    pub(super) is_alive: bool,
    /// How many symbols at the stack's bottom made no difference, unless its end did.
    pub(super) untouched: Option<usize>,
}

impl Nesting {
    pub(super) const START: Self = Nesting {
        index: 0,
        state: Entry::DEAD,
        depth: 0,
        scanned: 0,
        has_moved: false,
        best: Match::NONE,
        spent: 0,
        has_failed_far: false,
    };

    /// Goes on with the text at `start`, and tells whether all the automata are done.
    pub(super) const fn run(
        &mut self,
        lexer: &Lexer<'_>,
        mode: ModeId,
        text: &Text<'_>,
        start: usize,
        stack: &mut [u32],
    ) -> Result<bool, Full> {
        while let Some(nested) = lexer.nested(mode, self.index) {
            let automaton = &lexer.automaton(nested.id);
            loop {
                match text.get(start + self.scanned) {
                    Some(byte) => match self.step(automaton, nested.class, byte, stack) {
                        Ok(Stepped { is_alive: true, .. }) => {}
                        Ok(_) => break,
                        Err(Full) => return Err(Full),
                    },
                    None if text.is_last => break,
                    None => return Ok(false),
                }
            }
            self.next_automaton();
        }
        Ok(true)
    }

    /// Reads a byte, and notes a match if the token could end after it.
    #[inline]
    pub(super) const fn step(
        &mut self,
        automaton: &Automaton<'_>,
        class: Class,
        byte: u8,
        stack: &mut [u32],
    ) -> Result<Stepped, Full> {
        let mut untouched = self.depth;
        if !self.has_moved {
            let state = if self.scanned == 0 { automaton.start() } else { self.state };
            let column = automaton.column(byte);
            let mut moved = Tentative::over(self.depth);
            self.state =
                match automaton.follow(automaton.entry(state, column), column, stack, &mut moved) {
                    Ok(Entry::DEAD) => {
                        return Ok(Stepped { is_alive: false, untouched: Some(moved.kept) });
                    }
                    Ok(state) => state,
                    Err(Halt::Empty) => return Ok(Stepped { is_alive: false, untouched: None }),
                    Err(Halt::Full) => return Err(Full),
                };
            untouched = moved.kept;
            self.depth = moved.commit(stack);
        }
        let end = automaton.end();
        let mut tried = Tentative::over(self.depth);
        let verdict = automaton.follow(automaton.entry(self.state, end), end, stack, &mut tried);
        self.has_moved = matches!(verdict, Err(Halt::Full));
        let untouched = match verdict {
            Ok(Entry::DEAD) => Some(if tried.kept < untouched { tried.kept } else { untouched }),
            Ok(_) if self.scanned < self.best.len => None,
            Ok(_) => {
                self.best = Match { class, len: self.scanned + 1 };
                None
            }
            Err(Halt::Empty) => None,
            Err(Halt::Full) => return Err(Full),
        };
        self.scanned += 1;
        Ok(Stepped { is_alive: true, untouched })
    }

    pub(super) const fn next_automaton(&mut self) {
        self.has_failed_far |= self.scanned > self.best.len + LONG_FAILURE;
        self.spent += self.scanned;
        self.index += 1;
        self.depth = 0;
        self.scanned = 0;
    }

    /// The DFA's token, unless a nested one is longer.
    pub(super) const fn against(&self, other: Lexeme) -> Lexeme {
        let Match { class, len } = self.best;
        let wins = len > other.len || len > 0 && matches!(other.class, Class::NONE);
        let scanned = other.scanned + self.spent;
        if wins { Lexeme { class, len, scanned } } else { Lexeme { scanned, ..other } }
    }

    pub(super) const fn restart(&mut self) {
        *self = Nesting { has_failed_far: self.has_failed_far, ..Nesting::START };
    }
}
