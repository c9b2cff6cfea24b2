//! Runs the DFA until it dies, and goes back to the best match that has not failed its look-ahead.

use super::doomed::{Doom, Doomed};
use super::{Lexeme, Match};
use crate::input::text::Text;
use crate::layout::Class;
use crate::layout::automaton::{Automaton, Entry};
use crate::layout::lexer::{Lexer, MAX_CANDIDATES, ModeId};

/// A failed look-ahead of more bytes than this is remembered.
const LONG_LOOK_AHEAD: usize = 16;

/// The progress in one token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scan {
    first_state: Entry,
    pub(super) state: Entry,
    pub(super) scanned: usize,
    /// Best first. Only a lexer with `!R` has more than one.
    candidates: [Match; MAX_CANDIDATES],
    pub(super) is_over: bool,
}

impl Scan {
    const fn new(state: Entry) -> Self {
        Scan {
            first_state: state,
            state,
            scanned: 0,
            candidates: [Match::NONE; MAX_CANDIDATES],
            is_over: false,
        }
    }

    pub(super) const fn best(&self) -> Match {
        self.candidates[0]
    }

    /// Reads a byte, or else is over.
    #[inline(always)]
    pub(super) const fn step(&mut self, lexer: &Lexer<'_>, dfa: &Automaton<'_>, byte: u8) {
        self.state = dfa.next(self.state, byte);
        if let Entry::DEAD = self.state {
            self.is_over = true;
            return;
        }
        self.scanned += 1;
        let Some(class) = dfa.matched(self.state) else { return };
        let Some(revision) = lexer.revision(class) else {
            self.candidates[0] = Match { class, len: self.scanned };
            return;
        };
        let before = core::mem::replace(&mut self.candidates, [Match::NONE; MAX_CANDIDATES]);
        let mut index = 0;
        while let Some(candidate) = revision.get(index) {
            self.candidates[index] = match candidate.class {
                Class::NONE => before[candidate.earlier as usize],
                class => Match { class, len: self.scanned },
            };
            index += 1;
        }
    }

    /// Its state, for a scan that is known to end with one of the candidates that it has.
    pub(super) const fn doom(&self, won: Match) -> Doom {
        let mut winner = 0;
        while winner < MAX_CANDIDATES - 1
            && (self.candidates[winner].len != won.len
                || self.candidates[winner].class.index() != won.class.index())
        {
            winner += 1;
        }
        Doom { state: self.state, winner: winner as u8 }
    }

    /// Ends as an earlier scan did from this state.
    pub(super) const fn end_with(&mut self, winner: u8) {
        self.candidates[0] = self.candidates[winner as usize];
        self.is_over = true;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Longest {
    /// That of the present token, once it has begun.
    pending: Option<Scan>,
    /// At the token's start.
    pub(super) doomed: Doomed,
    /// After the bytes scanned.
    doomed_now: Doomed,
}

impl Longest {
    pub(super) const START: Self =
        Longest { pending: None, doomed: Doomed::NONE, doomed_now: Doomed::NONE };

    /// Whether the next token depends on nothing before it.
    #[inline(always)]
    pub(super) fn is_fresh(&self) -> bool {
        self.pending.is_none() && self.doomed.is_empty()
    }

    /// The scan of the present token, which begins now if it has not.
    #[inline(always)]
    pub(super) const fn scan(
        &mut self,
        lexer: &Lexer<'_>,
        dfa: &Automaton<'_>,
        mode: ModeId,
    ) -> Scan {
        match self.pending {
            Some(scan) => scan,
            None => {
                self.doomed_now = self.doomed;
                Scan::new(lexer.start(dfa, mode))
            }
        }
    }

    /// Reads a byte, and stops in a doomed state.
    #[inline(always)]
    pub(super) const fn watchful_step(
        &mut self,
        scan: &mut Scan,
        lexer: &Lexer<'_>,
        dfa: &Automaton<'_>,
        byte: u8,
    ) {
        scan.step(lexer, dfa, byte);
        self.doomed_now.advance(lexer, dfa, byte);
        if let Some(winner) = self.doomed_now.winner_in(scan.state) {
            scan.end_with(winner);
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn keep(&mut self, scan: Scan) {
        self.pending = Some(scan);
    }

    /// What the DFA makes of the text at `start`, or `None` at the end or until more text comes.
    #[inline]
    pub(super) const fn find(
        &mut self,
        lexer: &Lexer<'_>,
        mode: ModeId,
        text: &Text<'_>,
        start: usize,
    ) -> Option<Lexeme> {
        let dfa = &lexer.dfa();
        let is_watchful = !self.doomed.is_empty();
        let mut scan = self.scan(lexer, dfa, mode);
        while !scan.is_over {
            match text.get(start + scan.scanned) {
                Some(byte) if is_watchful => self.watchful_step(&mut scan, lexer, dfa, byte),
                Some(byte) => scan.step(lexer, dfa, byte),
                None if scan.scanned == 0 => return None,
                None if text.is_last || dfa.is_last_state(scan.state) => scan.is_over = true,
                None => {
                    self.pending = Some(scan);
                    return None;
                }
            }
        }
        self.pending = Some(scan);
        let Match { class, len } = scan.best();
        let len = match (len, scan.scanned) {
            (0, 0) => 1,
            (0, unfinished) => unfinished,
            _ => len,
        };
        Some(Lexeme { class, len, scanned: scan.scanned })
    }

    /// Moves on to the next token, which begins `len` bytes after `start`.
    #[inline]
    pub(super) const fn pass(
        &mut self,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
        len: usize,
    ) {
        if let Some(scan) = self.pending.take()
            && (!self.doomed.is_empty() || scan.scanned > len + LONG_LOOK_AHEAD)
        {
            self.move_doomed(lexer, text, start, len, &scan);
        }
    }

    /// Takes the doomed states over a token, and adds its own if it looked further in vain.
    #[cold]
    const fn move_doomed(
        &mut self,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
        len: usize,
        scan: &Scan,
    ) {
        let dfa = &lexer.dfa();
        let has_failed = scan.scanned > len && scan.best().len > 0;
        let mut again = Scan::new(if has_failed { scan.first_state } else { Entry::DEAD });
        let mut at = 0;
        while at < len
            && let Some(byte) = text.get(start + at)
        {
            self.doomed.advance(lexer, dfa, byte);
            again.step(lexer, dfa, byte);
            at += 1;
        }
        self.doomed = self.doomed.with(again.doom(scan.best()));
    }
}
