//! Going back after a failed look-ahead can be quadratic: with the tokens `/`, `*` and `/* … */`,
//! each `/` of `/* /* /* …` looks to the end of the text for a comment that never closes. So a state
//! from which a long look-ahead found nothing better is remembered, and moved along with the text.
//! A later scan that meets it stops there (Reps, 1998).

use crate::layout::Class;
use crate::layout::automaton::{Automaton, Entry};
use crate::layout::lexer::Lexer;

/// The most that are remembered at once. The others go to `dead_ends`.
const MAX_DOOMED: usize = 8;

/// A state after which no new match wins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doom {
    pub(super) state: Entry,
    /// The place, among the candidates that it has, of the one that does.
    pub(super) winner: u8,
}

/// At a token's start, the unused ones come last. They are dead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doomed([Doom; MAX_DOOMED]);

impl Doomed {
    pub(super) const NONE: Self = Doomed([Doom { state: Entry::DEAD, winner: 0 }; MAX_DOOMED]);

    #[inline(always)]
    pub(super) const fn is_empty(&self) -> bool {
        self.0[0].state.is_dead()
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        !self.0[MAX_DOOMED - 1].state.is_dead()
    }

    #[inline]
    pub(super) const fn advance(&mut self, lexer: &Lexer<'_>, dfa: &Automaton<'_>, byte: u8) {
        let mut at = 0;
        while at < MAX_DOOMED {
            if !self.0[at].state.is_dead() {
                self.0[at].advance(lexer, dfa, byte);
            }
            at += 1;
        }
    }

    /// The winner of a live state, if that is doomed.
    #[inline]
    pub(super) const fn winner_in(&self, state: Entry) -> Option<u8> {
        let mut at = 0;
        while at < MAX_DOOMED && !state.is_dead() {
            if self.0[at].state.offset() == state.offset() {
                return Some(self.0[at].winner);
            }
            at += 1;
        }
        None
    }

    /// The distinct live ones, and one more if there is room.
    pub(super) const fn with(&self, last: Doom) -> Doomed {
        let mut all = Doomed::NONE;
        let mut count = 0;
        let mut index = 0;
        while index <= MAX_DOOMED && count < MAX_DOOMED {
            let doom = if index < MAX_DOOMED { self.0[index] } else { last };
            if !doom.state.is_dead() && all.winner_in(doom.state).is_none() {
                all.0[count] = doom;
                count += 1;
            }
            index += 1;
        }
        all
    }
}

impl Doom {
    #[inline]
    const fn advance(&mut self, lexer: &Lexer<'_>, dfa: &Automaton<'_>, byte: u8) {
        self.state = dfa.next(self.state, byte);
        let Some(class) = dfa.matched(self.state) else { return };
        let Some(revision) = lexer.revision(class) else { return };
        let mut index = 0;
        while let Some(candidate) = revision.get(index) {
            if matches!(candidate.class, Class::NONE) && candidate.earlier == self.winner as u32 {
                self.winner = index as u8;
                return;
            }
            index += 1;
        }
    }
}
