//! The usual token: the DFA dies just after it, and it changes nothing for the next.

use super::Lexeme;
use crate::layout::automaton::{Automaton, Entry};
use crate::layout::lexer::{Lexer, ModeId};

pub(crate) struct Quick<'a> {
    lexer: &'a Lexer<'a>,
    /// It is dense.
    dfa: Automaton<'a>,
    mode: ModeId,
    start: Entry,
}

impl<'a> Quick<'a> {
    #[inline(always)]
    pub(super) fn new(lexer: &'a Lexer<'a>, mode: ModeId) -> Option<Self> {
        let dfa = lexer.dfa();
        dfa.is_dense().then(|| Quick { lexer, dfa, mode, start: lexer.start(&dfa, mode) })
    }

    /// The token that some bytes begin with, if it is such a one.
    #[inline(always)]
    pub(crate) fn token(&self, bytes: &[u8]) -> Option<Lexeme> {
        let Quick { lexer, dfa, .. } = self;
        if lexer.may_begin_nested(*bytes.first()?) {
            return None;
        }
        let step = |state, at: usize| Some(dfa.dense_entry(state, dfa.column(*bytes.get(at)?)));
        let mut state = self.start;
        let mut len = 0;
        let mut next = step(state, len)?;
        while !next.is_dead() {
            state = next;
            // While a state loops, no look-up waits for the last.
            while next == state {
                len += 1;
                next = step(state, len)?;
            }
        }
        lexer.plain_match(dfa, state, self.mode).map(|class| Lexeme { class, len, scanned: len })
    }
}
