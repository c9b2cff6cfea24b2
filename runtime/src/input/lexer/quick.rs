//! The usual token: the DFA dies just after it, and it changes nothing for the next.

use super::Lexeme;
use crate::layout::Class;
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
        if !lexer.is_flat() && lexer.nested_firsts.contains(u32::from(*bytes.first()?)) {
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
        let mut class = Class::new(dfa.dense_entry(state, dfa.end()).offset());
        if let Some(revision) = lexer.revision(class) {
            // The DFA has died, so the best candidate has passed its look-ahead.
            class = revision.get(0)?.class;
        }
        let stays = || lexer.is_flat() || lexer.switch(self.mode, class).is_none();
        (class != Class::NONE && stays()).then_some(Lexeme { class, len, scanned: len })
    }
}
