//! The LR(1) parser.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::scanner::{Scanner, Token};
use crate::layout::Class;
use crate::layout::lr::{Action, Lr, LrState};
use crate::layout::origins::Mark;
use crate::layout::productions::{Production, Productions};
use crate::limits::{Limit, Meter};

/// A symbol that has been read.
#[derive(Clone, Copy)]
pub(super) struct Phrase<T> {
    /// The LR parser's state after it.
    pub(super) state: LrState,
    pub(super) start: u32,
    pub(super) made: T,
}

/// What makes something of each production, from the bottom up.
pub(super) trait Reduce {
    /// What a phrase passes upwards.
    type Made: Copy;
    /// What can stop it.
    type Halt: From<Limit>;

    /// What is made of one unit.
    fn nothing(&self) -> Self::Made;

    /// What is made of the phrases of a body.
    fn reduce(
        &mut self,
        productions: &Productions<'_>,
        production: Production,
        body: &[Phrase<Self::Made>],
        span: Range<u32>,
        tokens: &[Token],
    ) -> Result<Self::Made, Self::Halt>;

    /// Fails if what it holds and some other bytes pass a limit.
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit>;

    /// Takes a body that ends at `end` off a stack, and gives its phrase, which has no state yet.
    #[inline(always)]
    fn pop_body(
        &mut self,
        productions: &Productions<'_>,
        production: Production,
        stack: &mut Vec<Phrase<Self::Made>>,
        end: u32,
        tokens: &[Token],
    ) -> Result<Phrase<Self::Made>, Self::Halt> {
        let first = stack.len() - production.len as usize;
        let start = stack.get(first).map_or(end, |phrase| phrase.start);
        let made = self.reduce(productions, production, &stack[first..], start..end, tokens)?;
        stack.truncate(first);
        Ok(Phrase { state: LrState::START, start, made })
    }
}

/// Whether a production only gives one symbol another name, as between two levels of precedence.
#[inline(always)]
fn is_renaming(production: Production) -> bool {
    production.len == 1 && production.mark == Mark::Hidden
}

/// The most renamings that are taken as one step.
const MAX_CLIMB: usize = 32;

/// All that a run of renamings depends on.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Climb {
    below: LrState,
    from: LrState,
    class: Class,
}

/// Where recent climbs ended. Every operand climbs through all the levels above it.
#[derive(Default)]
struct Shortcuts {
    ends: Vec<Option<(Climb, LrState)>>,
    misses: usize,
}

impl Shortcuts {
    const SLOTS: usize = 512;
    /// A short input is done before the slots would be cleared.
    const WORTH: usize = 16;

    #[inline(always)]
    fn get(&mut self, climb: Climb, find: impl FnOnce() -> LrState) -> LrState {
        let Climb { below, from, class } = climb;
        let slot = (below.index() * 97 + from.index() * 31 + class.index()) % Self::SLOTS;
        match self.ends.get_mut(slot) {
            Some(Some((known, end))) if *known == climb => *end,
            Some(other) => other.insert((climb, find())).1,
            None => {
                self.misses += 1;
                if self.misses == Self::WORTH {
                    self.ends.resize(Self::SLOTS, None);
                }
                find()
            }
        }
    }
}

/// The limits are looked at once in so many moves.
const MOVES_UNWATCHED: usize = 32;
const STEPS_PER_MOVE: usize = 2;

/// The first such look at one place in the input.
struct Look {
    position: u32,
    moves: usize,
    depth: usize,
}

/// What is made of an input that the tables accept, or else `None`.
#[inline(always)]
pub(super) fn run<R: Reduce>(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
    reducer: &mut R,
) -> Result<Option<R::Made>, R::Halt> {
    let Lr { actions, gotos, productions, .. } = Lr::new(table);
    let productions = Productions::new(productions.bytes);
    let mut moves = 0;
    let mut last_look = Look { position: u32::MAX, moves, depth: 1 };
    let mut shortcuts = Shortcuts::default();
    let mut state = LrState::START;
    let mut stack = vec![Phrase { state, start: 0, made: reducer.nothing() }];
    loop {
        moves += 1;
        if moves % MOVES_UNWATCHED == 0 {
            meter.spend(STEPS_PER_MOVE * MOVES_UNWATCHED)?;
            reducer.fit(size_of_val(&stack[..]) + size_of_val(&scanner.tokens[..]), max_bytes)?;
            if scanner.position != last_look.position {
                last_look = Look { position: scanner.position, moves, depth: stack.len() };
            } else if moves - last_look.moves > Lr::new(table).patience(last_look.depth) {
                return Ok(None);
            }
        }
        match actions.at(state, scanner.class) {
            Action::Reduce(id) => {
                let production = productions.all.at(id);
                if is_renaming(production)
                    && let [.., below, top] = &mut stack[..]
                {
                    let climb = Climb { below: below.state, from: state, class: scanner.class };
                    state = shortcuts.get(climb, || {
                        let mut state = gotos.at(climb.below, production.head);
                        for _ in 0..MAX_CLIMB {
                            let Action::Reduce(id) = actions.at(state, climb.class) else { break };
                            let Some(next) =
                                Some(productions.all.at(id)).filter(|&next| is_renaming(next))
                            else {
                                break;
                            };
                            state = gotos.at(climb.below, next.head);
                        }
                        state
                    });
                    top.state = state;
                    continue;
                }
                let phrase = reducer.pop_body(
                    &productions,
                    production,
                    &mut stack,
                    scanner.position,
                    &scanner.tokens,
                )?;
                state = gotos.at(stack[stack.len() - 1].state, production.head);
                stack.push(Phrase { state, ..phrase });
            }
            Action::Shift(next) => {
                state = next;
                stack.push(Phrase { state, start: scanner.position, made: reducer.nothing() });
                scanner.advance(meter)?;
            }
            Action::Stay => {
                let stays = |class| matches!(actions.at(state, class), Action::Stay);
                meter.spend(scanner.units.skip_while(stays))?;
                scanner.advance(meter)?;
            }
            Action::Accept => {
                meter.spend(STEPS_PER_MOVE * (moves % MOVES_UNWATCHED))?;
                reducer.fit(size_of_val(&scanner.tokens[..]), max_bytes)?;
                return Ok(Some(stack[stack.len() - 1].made));
            }
            Action::Fail => return Ok(None),
        }
    }
}
