//! The failed look-aheads that a [`Lexing`] cannot carry along: more doomed states than it has room
//! for, and those of nested tokens. They are noted at some of the offsets that they pass.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::cutter::grow;
use super::nested::Stepped;
use super::{Full, Lexing};
use crate::arena::Arena;
use crate::input::text::Text;
use crate::layout::automaton::Entry;
use crate::layout::lexer::{Lexer, NestedId};
use crate::limits::Limit;

const STRIDE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spot {
    offset: usize,
    state: Entry,
}

#[derive(Clone, Default)]
pub(super) struct DeadEnds {
    /// The DFA's doomed states, each with its winner.
    doomed: BTreeMap<Spot, u8>,
    /// From these an automaton matches nothing more, whatever is on its stack.
    unclosed: BTreeSet<(NestedId, Spot)>,
}

impl DeadEnds {
    /// Does those scans of the token at `start` that could repeat a failure, as far as the text goes.
    #[inline]
    pub(super) fn prepare(
        &mut self,
        lexing: &mut Lexing,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
        stack: &mut Arena<'_>,
    ) -> Result<(), Limit> {
        if lexing.longest.doomed.is_full() {
            self.scan(lexing, lexer, text, start);
        }
        while lexing.nesting.has_failed_far && self.nest(lexing, lexer, text, start, stack)? {}
        Ok(())
    }

    #[cold]
    fn scan(&mut self, lexing: &mut Lexing, lexer: &Lexer<'_>, text: &Text<'_>, start: usize) {
        let dfa = &lexer.dfa();
        let mut scan = lexing.longest.scan(lexer, dfa, lexing.mode);
        let mut passed = Vec::new();
        while !scan.is_over
            && let Some(byte) = text.get(start + scan.scanned)
        {
            lexing.longest.watchful_step(&mut scan, lexer, dfa, byte);
            let spot = Spot { offset: start + scan.scanned, state: scan.state };
            if !scan.is_over && spot.offset.is_multiple_of(STRIDE) {
                match self.doomed.get(&spot) {
                    Some(&winner) => scan.end_with(winner),
                    None => passed.push(scan),
                }
            }
        }
        lexing.longest.keep(scan);
        let best = scan.best();
        if (scan.is_over || text.is_last) && best.len > 0 {
            for earlier in passed.iter().filter(|earlier| earlier.scanned > best.len) {
                let spot = Spot { offset: start + earlier.scanned, state: earlier.state };
                self.doomed.insert(spot, earlier.doom(best).winner);
            }
        }
    }

    /// Runs the next automaton, and tells whether there was one and it is done.
    #[cold]
    fn nest(
        &mut self,
        lexing: &mut Lexing,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
        stack: &mut Arena<'_>,
    ) -> Result<bool, Limit> {
        struct Open {
            spot: Spot,
            depth: usize,
        }
        let Lexing { nesting, mode, depth: modes, .. } = lexing;
        let Some(nested) = lexer.nested(*mode, nesting.index) else { return Ok(false) };
        let automaton = &lexer.automaton(nested.id);
        // The spots since which nothing has matched, and nothing below has been looked at.
        let mut open: Vec<Open> = Vec::new();
        loop {
            let Some(byte) = text.get(start + nesting.scanned) else {
                if text.is_last { break } else { return Ok(false) }
            };
            let before = nesting.depth;
            let Stepped { is_alive, untouched } =
                match nesting.step(automaton, nested.class, byte, &mut stack.words()[*modes..]) {
                    Ok(stepped) => stepped,
                    Err(Full) => {
                        open.clear();
                        grow(stack)?;
                        continue;
                    }
                };
            while open.pop_if(|last| Some(last.depth) > untouched).is_some() {}
            let spot = Spot { offset: start + nesting.scanned, state: nesting.state };
            if !is_alive || self.unclosed.contains(&(nested.id, spot)) {
                break;
            }
            if nesting.depth > before || spot.offset.is_multiple_of(STRIDE) {
                open.push(Open { spot, depth: nesting.depth });
            }
        }
        self.unclosed.extend(open.into_iter().map(|open| (nested.id, open.spot)));
        nesting.next_automaton();
        Ok(true)
    }
}
