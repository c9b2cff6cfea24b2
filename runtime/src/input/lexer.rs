//! Longest match, over text that may arrive in pieces. All lexing comes through here, in constants
//! and in the compiler too.
//!
//! The lexer runs its DFA until that dies, and goes back to the last state that matched. Going back
//! can be quadratic: with the tokens `/`, `*` and `/* … */`, each `/` of `/* /* /* …` looks to the
//! end of the text for a comment that never closes. So a state from which a long look-ahead failed
//! is remembered as doomed and moved along with the text. A later scan that meets it stops there
//! (Reps, 1998). Those that find no room here go to `dead_ends`.

use crate::layout::Class;
use crate::layout::automaton::{Automaton, Entry};

/// A failed look-ahead of more bytes than this is remembered.
const LONG_LOOK_AHEAD: usize = 16;

/// The most doomed states that are remembered at once.
const MAX_DOOMED: usize = 8;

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
    pub(crate) const fn whole(chunk: &'a [u8]) -> Self {
        Text { kept: &[], kept_len: 0, chunk, is_last: true }
    }

    #[inline(always)]
    pub(crate) const fn get(&self, at: usize) -> Option<u8> {
        if at < self.kept_len {
            Some((self.kept[at / 4] >> (at % 4 * 8)) as u8)
        } else if at - self.kept_len < self.chunk.len() {
            Some(self.chunk[at - self.kept_len])
        } else {
            None
        }
    }

    /// The bytes before `end`, with more to come, if there are more.
    #[cfg(feature = "alloc")]
    pub(super) fn before(&self, end: usize) -> Option<Self> {
        self.get(end)?;
        let kept_len = self.kept_len.min(end);
        Some(Text {
            kept: self.kept,
            kept_len,
            chunk: &self.chunk[..end - kept_len],
            is_last: false,
        })
    }

    /// Stores a byte where `get` finds it among the kept ones.
    pub(crate) fn keep(kept: &mut [u32], at: usize, byte: u8) {
        let shift = at % 4 * 8;
        kept[at / 4] = kept[at / 4] & !(0xFF << shift) | u32::from(byte) << shift;
    }
}

/// A token, or text that is none.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) class: Class,
    pub(crate) len: usize,
    /// The bytes that were looked at to find it.
    pub(crate) scanned: usize,
}

/// The token that some bytes begin with, in the usual case: the DFA dies just after it. The table is dense.
#[inline(always)]
pub(super) fn plain_token(lexer: &Automaton<'_>, bytes: &[u8]) -> Option<Lexeme> {
    let step = |state, at: usize| Some(lexer.dense_entry(state, lexer.column(*bytes.get(at)?)));
    let mut state = lexer.start();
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
    let matched = lexer.dense_entry(state, lexer.end());
    (!matched.is_dead() && len > 0).then(|| Lexeme {
        class: Class::new(matched.offset()),
        len,
        scanned: len,
    })
}

/// The progress in one token.
#[derive(Clone, Copy, Debug)]
struct Scan {
    state: Entry,
    scanned: usize,
    /// The class and length of the longest match so far, which is empty if there is none.
    class: Class,
    matched: usize,
}

/// States from which no token ends. The unused ones come last, and are dead.
#[derive(Clone, Copy, Debug)]
struct Doomed {
    states: [Entry; MAX_DOOMED],
}

/// What the lexer carries from token to token, and from chunk to chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexing {
    /// The token that a chunk's end has cut.
    pending: Option<Scan>,
    /// At the token's start.
    doomed: Doomed,
    /// After the bytes scanned.
    doomed_now: Doomed,
}

impl Lexing {
    pub(crate) const START: Self =
        Lexing { pending: None, doomed: Doomed::NONE, doomed_now: Doomed::NONE };

    /// Whether the next token depends on nothing before it.
    #[inline(always)]
    pub(super) fn is_fresh(&self) -> bool {
        self.pending.is_none() && self.doomed.states[0].is_dead()
    }

    /// The token at `start`, or `None` at the end or until more text comes.
    #[inline]
    pub(crate) const fn next(
        &mut self,
        lexer: &Automaton<'_>,
        text: &Text<'_>,
        start: usize,
    ) -> Option<Lexeme> {
        let is_watchful = !self.doomed.states[0].is_dead();
        let mut scan = match self.pending {
            Some(scan) => scan,
            None => {
                self.doomed_now = self.doomed;
                Scan { state: lexer.start(), scanned: 0, class: Class::NONE, matched: 0 }
            }
        };
        loop {
            let Some(byte) = text.get(start + scan.scanned) else {
                if scan.scanned > 0 && (text.is_last || lexer.is_last_state(scan.state)) {
                    break;
                }
                self.pending = Some(scan);
                return None;
            };
            scan.state = lexer.next(scan.state, byte);
            if let Entry::DEAD = scan.state {
                break;
            }
            scan.scanned += 1;
            if is_watchful {
                self.doomed_now.advance(lexer, byte);
            }
            if let Some(class) = lexer.matched(scan.state) {
                scan.class = class;
                scan.matched = scan.scanned;
            } else if is_watchful && self.doomed_now.contains(scan.state) {
                break;
            }
        }
        self.pending = None;
        let Scan { class, matched, scanned, .. } = scan;
        if matched == 0 {
            self.doomed = Doomed::NONE;
            return Some(Lexeme { class, len: if scanned > 0 { scanned } else { 1 }, scanned });
        }
        if is_watchful || scanned - matched > LONG_LOOK_AHEAD {
            self.doomed = self.doomed.past_token(lexer, text, start, scan);
        }
        Some(Lexeme { class, len: matched, scanned })
    }
}

#[cfg(feature = "alloc")]
impl Lexing {
    /// Whether there is no room for another doomed state.
    #[inline]
    pub(super) fn is_crowded(&self) -> bool {
        !self.doomed.states[MAX_DOOMED - 1].is_dead()
    }

    /// The bytes of the pending token that have been read.
    pub(super) fn scanned(&self) -> usize {
        self.pending.map_or(0, |scan| scan.scanned)
    }

    /// The state after them.
    pub(super) fn state(&self) -> Option<Entry> {
        Some(self.pending?.state)
    }
}

impl Doomed {
    const NONE: Self = Doomed { states: [Entry::DEAD; MAX_DOOMED] };

    #[inline]
    const fn advance(&mut self, lexer: &Automaton<'_>, byte: u8) {
        let mut at = 0;
        while at < MAX_DOOMED {
            self.states[at] = lexer.next(self.states[at], byte);
            at += 1;
        }
    }

    #[inline]
    const fn contains(&self, state: Entry) -> bool {
        let mut at = 0;
        while at < MAX_DOOMED && self.states[at].offset() != state.offset() {
            at += 1;
        }
        at < MAX_DOOMED
    }

    /// These states after a token, and the token's own last state if its look-ahead failed.
    #[cold]
    const fn past_token(
        &self,
        lexer: &Automaton<'_>,
        text: &Text<'_>,
        start: usize,
        token: Scan,
    ) -> Doomed {
        let failed = if token.scanned > token.matched { lexer.start() } else { Entry::DEAD };
        let mut moved = Doomed::NONE;
        let mut count = 0;
        let mut index = 0;
        while index <= MAX_DOOMED && count < MAX_DOOMED {
            let mut state = if index < MAX_DOOMED { self.states[index] } else { failed };
            let mut at = 0;
            while at < token.matched
                && !state.is_dead()
                && let Some(byte) = text.get(start + at)
            {
                state = lexer.next(state, byte);
                at += 1;
            }
            if !state.is_dead() && !moved.contains(state) {
                moved.states[count] = state;
                count += 1;
            }
            index += 1;
        }
        moved
    }
}
