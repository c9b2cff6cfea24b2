//! The LR(1) parser.

use alloc::vec;

use super::build::{Nodes, Phrase, Reader, Syntax, Tokens};
use crate::limits::{Limit, Limits};
use crate::units::Units;
use crate::words::{Grid, Words};

/// An action is four times a state or production, plus its kind. Zero is an error.
pub const SHIFT: u32 = 1;
/// See [`SHIFT`].
pub const REDUCE: u32 = 2;
/// The action at the end of a word.
pub const ACCEPT: u32 = 3;
/// A shift and the reductions after it that change nothing, as one more letter of a name does.
pub const STAY: u32 = 7;

/// The tree of a word, or `None` for any other input.
pub(crate) fn parse(
    syntax: Syntax<'_>,
    table: Words<'_>,
    units: Units<'_>,
    end: u32,
    limits: Limits,
) -> Result<Option<(Nodes, Tokens)>, Limit> {
    let (actions, gotos) = (Grid::new(table.row(0)), Grid::new(table.row(1)));
    let (mut meter, max_bytes) = (limits.meter(false), limits.bytes(false));
    let mut reader = Reader::new(units, end, &mut meter)?;
    let (mut nodes, mut stack, mut state) = (Nodes::default(), vec![Phrase::unit(0, 0)], 0);
    loop {
        let action = actions.get(state, reader.class);
        if action & 3 == REDUCE {
            let production = action >> 2;
            let body = stack.len() - syntax.len(production);
            let mut phrase = nodes.reduce(&syntax, production, &stack[body..], reader.position);
            stack.truncate(body);
            state = gotos.get(stack[body - 1].state, syntax.head(production));
            phrase.state = state;
            stack.push(phrase);
        } else if action & 3 == SHIFT {
            state = action >> 2;
            stack.push(Phrase::unit(state, reader.position));
            reader.advance(&mut meter)?;
        } else if action == STAY {
            let passed = reader.units.skip_while(|class| actions.get(state, class) == STAY);
            meter.spend(passed)?;
            reader.advance(&mut meter)?;
        } else {
            return Ok((action == ACCEPT).then_some((nodes, reader.tokens)));
        }
        meter.spend(2)?;
        nodes.fit(stack.len() + reader.tokens.len(), max_bytes)?;
    }
}
