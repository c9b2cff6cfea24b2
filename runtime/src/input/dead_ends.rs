//! The failed look-aheads that a [`Lexing`] has no room for.
//!
//! It carries a few doomed states along. A lexer can have as many as it has states, so the others
//! are noted here, at every 64th byte that they pass.

use alloc::vec::Vec;

use super::lexer::{Lexeme, Lexing, Text};
use crate::layout::automaton::{Automaton, Entry};

const STRIDE: usize = 64;

/// For each multiple of [`STRIDE`], the states from which no token ends there, ascending.
#[derive(Clone, Default)]
pub(super) struct DeadEnds(Vec<Vec<Entry>>);

impl DeadEnds {
    /// As [`Lexing::next`], but it stops where an earlier scan has failed.
    #[cold]
    pub(super) fn next(
        &mut self,
        lexing: &mut Lexing,
        lexer: &Automaton<'_>,
        text: &Text<'_>,
        start: usize,
    ) -> Option<Lexeme> {
        let first = (start + lexing.scanned()) / STRIDE + 1;
        let mut passed = Vec::new();
        let lexeme = loop {
            let stop = first + passed.len();
            let Some(part) = text.before(stop * STRIDE) else {
                break lexing.next(lexer, text, start)?;
            };
            if let Some(lexeme) = lexing.next(lexer, &part, start) {
                break lexeme;
            }
            let state = lexing.state()?;
            if self.0.get(stop).is_some_and(|known| known.binary_search(&state).is_ok()) {
                break lexing.next(lexer, &Text { is_last: true, ..part }, start)?;
            }
            passed.push(state);
        };
        for (stop, state) in
            (first..).zip(passed).filter(|(stop, _)| stop * STRIDE > start + lexeme.len)
        {
            self.insert(stop, state);
        }
        Some(lexeme)
    }

    fn insert(&mut self, stop: usize, state: Entry) {
        if self.0.len() <= stop {
            self.0.resize(stop + 1, Vec::new());
        }
        let known = &mut self.0[stop];
        known.insert(known.partition_point(|&other| other < state), state);
    }
}
