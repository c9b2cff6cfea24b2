//! Looks behind an error for its cause: something that is never closed, or a misspelt keyword.
//!
//! An engine knows only where it stopped and what it expected, so this reads the input once more.
//! `tokens` and `characters` do that for the two kinds of grammar. Both keep the `open` brackets,
//! ask `words` about near misses, and put questions to the engine in a `replay`. The search has a
//! linear allowance of its own, and finds nothing where that or the memory runs out.

mod characters;
mod open;
mod replay;
mod tokens;
mod words;

pub(crate) use tokens::TokenSearch;

use self::replay::Replay;
use super::checker::Checker;
use crate::input::{Input, Text, Units};
use crate::limits::{Cost, Limits, Meter};
use crate::report::{Cause, Error};

/// The steps that a search may take, for each byte of its input and besides.
const STEPS_PER_BYTE: u64 = 256;
const STEPS: u64 = 100_000;

/// How many units after an error are searched for the closer of a bracket.
const LOOK_AHEAD: usize = 1 << 16;

pub(super) fn allowance(limits: Limits, len: usize) -> Meter {
    limits.meter(Cost::Unbounded).at_most(STEPS + STEPS_PER_BYTE * len as u64)
}

/// The cause of the error in a whole input.
pub(super) fn in_whole(
    checker: &Checker<'_>,
    input: Input<'_>,
    error: &Error,
    limits: Limits,
    scratch: Option<&mut [u32]>,
) -> Option<Cause> {
    let vocabulary = &checker.vocabulary();
    let units = Units::new(&checker.judge.tables, input);
    let meter = allowance(limits, units.input_len());
    let may_allocate = scratch.is_none();
    checker.judge.with_run(limits, scratch, |run| {
        run.meter = meter.clone();
        let mut replay = Replay::new(&checker.judge, run, input.bytes());
        if !units.unit.is_token() {
            return characters::cause(vocabulary, &mut replay, error, may_allocate);
        }
        let text = Text::whole(input.bytes());
        let search =
            TokenSearch { vocabulary, text, found: error.span(), expected: error.expected() };
        search.among_all(units.rest(meter), may_allocate, &mut |previous, keyword, next| {
            replay.go_to(previous.span.start)?;
            replay.allows(keyword, next)
        })
    })
}
