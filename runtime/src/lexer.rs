//! Longest-match lexing, over text that may arrive in pieces.
//!
//! The lexer is a DFA whose end-of-input column holds the kind of token that a state has matched.

use crate::alphabet::NO_CLASS;
use crate::automaton::{Automaton, DEAD};
use crate::limits::{Limit, Meter};

/// The kind of the tokens that `#[skip]` names.
pub const SKIPPED: u32 = 0x3FFF_FFFF;

/// A failed look-ahead of more bytes than this is remembered.
const LONG_LOOK_AHEAD: usize = 16;

/// The bytes that a stream kept from earlier chunks, four to a word, and then the present chunk.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) kept: &'a [u32],
    pub(crate) kept_len: usize,
    pub(crate) chunk: &'a [u8],
    pub(crate) is_last: bool,
}

impl<'a> Text<'a> {
    #[inline]
    pub(crate) fn whole(chunk: &'a [u8]) -> Self {
        Text { kept: &[], kept_len: 0, chunk, is_last: true }
    }

    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> Option<u8> {
        match at.checked_sub(self.kept_len) {
            Some(at) => self.chunk.get(at).copied(),
            None => Some((self.kept[at / 4] >> (at % 4 * 8)) as u8),
        }
    }
}

/// The lexer's progress in the pending token.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lexing {
    scanned: usize,
    state: u32,
    kind: u32,
    matched: usize,
    /// States from which no token ends, at the token's start and after `scanned` bytes. Meeting one
    /// ends a scan early, which keeps input such as `/* /* /* …` linear (Reps, 1998).
    doomed: [u32; 8],
    doomed_now: [u32; 8],
}

impl Lexing {
    /// The kind and length of the token at `start`, or `None` at the end or until more text comes.
    #[inline]
    pub(crate) fn next(
        &mut self,
        lexer: &Automaton<'_>,
        text: &Text<'_>,
        start: usize,
        meter: &mut Meter,
    ) -> Result<Option<(u32, usize)>, Limit> {
        let watchful = self.doomed[0] != DEAD;
        let (mut state, mut scanned) = (self.state, self.scanned);
        let (mut kind, mut matched) = (self.kind, self.matched);
        if scanned == 0 {
            (state, kind, matched) = (lexer.start, NO_CLASS, 0);
            self.doomed_now = self.doomed;
        }
        loop {
            let Some(byte) = text.get(start + scanned) else {
                if scanned > 0 && (text.is_last || lexer.is_last_state(state)) {
                    break;
                }
                (self.state, self.scanned, self.kind, self.matched) =
                    (state, scanned, kind, matched);
                return Ok(None);
            };
            state = lexer.next(state, byte);
            if state == DEAD {
                break;
            }
            scanned += 1;
            if lexer.at_end(state) != NO_CLASS {
                (kind, matched) = (lexer.at_end(state), scanned);
            } else if watchful && self.doomed_now.iter().any(|&it| lexer.next(it, byte) == state) {
                break;
            }
            if watchful {
                self.doomed_now = self.doomed_now.map(|it| lexer.next(it, byte));
            }
        }
        self.scanned = 0;
        meter.spend(scanned)?;
        if kind == NO_CLASS {
            self.doomed = Default::default();
        } else if watchful || scanned - matched > LONG_LOOK_AHEAD {
            self.carry_doomed(lexer, text, start..start + matched, scanned > matched);
        }
        Ok(Some((kind, if kind == NO_CLASS { scanned.max(1) } else { matched })))
    }

    /// Moves the doomed states past a token, and adds its last state if a look-ahead failed.
    #[cold]
    fn carry_doomed(
        &mut self,
        lexer: &Automaton<'_>,
        text: &Text<'_>,
        token: core::ops::Range<usize>,
        failed: bool,
    ) {
        let after =
            |state| token.clone().flat_map(|at| text.get(at)).fold(state, |s, b| lexer.next(s, b));
        let old = core::mem::take(&mut self.doomed);
        let mut count = 0;
        for state in old.into_iter().chain(failed.then_some(lexer.start)).filter(|&it| it != DEAD) {
            let state = after(state);
            if count < old.len() && state != DEAD && !self.doomed.contains(&state) {
                self.doomed[count] = state;
                count += 1;
            }
        }
    }
}

/// The kind and end of the longest token at `start`, for `const` contexts.
pub(crate) const fn longest(lexer: &Automaton<'_>, text: &[u8], start: usize) -> (u32, usize) {
    let (mut state, mut at, mut found) = (lexer.start, start, (NO_CLASS, text.len()));
    while at < text.len() && state != DEAD {
        state = lexer.next(state, text[at]);
        at += 1;
        if lexer.at_end(state) != NO_CLASS {
            found = (lexer.at_end(state), at);
        }
    }
    found
}
