//! The LR(1) parser.

use alloc::vec;

use super::nodes::{Nodes, Phrase};
use super::scanner::Scanner;
use crate::layout::lr::{Action, Lr, LrState};
use crate::layout::productions::Productions;
use crate::limits::{Limit, Meter};

/// The tree of a word, or `None` for any other input.
pub(super) fn parse(
    Lr { actions, gotos }: Lr<'_>,
    productions: &Productions<'_>,
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Nodes>, Limit> {
    let mut nodes = Nodes::default();
    let mut stack = vec![Phrase::at(0)];
    let mut state = LrState::START;
    loop {
        match actions.at(state, scanner.class) {
            Action::Reduce(id) => {
                let production = productions.all.at(id);
                let body = stack.len() - production.len as usize;
                let phrase = nodes.reduce(productions, id, &stack[body..], scanner.position);
                stack.truncate(body);
                state = gotos.at(stack[body - 1].state, production.head);
                stack.push(phrase.in_state(state));
            }
            Action::Shift(next) => {
                state = next;
                stack.push(Phrase::at(scanner.position).in_state(state));
                scanner.advance(meter)?;
            }
            Action::Stay => {
                let stays = |class| matches!(actions.at(state, class), Action::Stay);
                meter.spend(scanner.units.skip_while(stays))?;
                scanner.advance(meter)?;
            }
            Action::Accept => return Ok(Some(nodes)),
            Action::Fail => return Ok(None),
        }
        meter.spend(2)?;
        nodes.fit(stack.len() + scanner.tokens.len(), max_bytes)?;
    }
}
