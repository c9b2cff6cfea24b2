//! The LR(1) parser.

use alloc::vec;

use super::nodes::{Nodes, Phrase};
use super::scanner::Scanner;
use crate::layout::lr::{Action, Lr, LrState};
use crate::layout::productions::Productions;
use crate::limits::{Limit, Meter};

/// The tree of an input that the tables accept, or else `None`.
pub(super) fn parse(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Nodes>, Limit> {
    let Lr { actions, gotos, productions, is_settled } = Lr::new(table);
    let productions = Productions::new(productions.bytes);
    // Settled conflicts can make a cycle of reductions. No run that ends has this many in a row.
    let patience = |depth: usize| match is_settled.get() {
        true => (depth + productions.all.len()).saturating_mul(4 * productions.all.len()),
        false => usize::MAX,
    };
    let mut reductions = 0;
    let mut depth_at_shift = 1;
    let mut nodes = Nodes::default();
    let mut stack = vec![Phrase::at(0)];
    let mut state = LrState::START;
    loop {
        match actions.at(state, scanner.class) {
            Action::Reduce(id) => {
                reductions += 1;
                if reductions % 1024 == 0 && reductions > patience(depth_at_shift) {
                    return Ok(None);
                }
                let production = productions.all.at(id);
                let body = stack.len() - production.len as usize;
                let phrase =
                    nodes.reduce(&productions, production, &stack[body..], scanner.position);
                stack.truncate(body);
                state = gotos.at(stack[body - 1].state, production.head);
                stack.push(phrase.in_state(state));
            }
            Action::Shift(next) => {
                state = next;
                reductions = 0;
                depth_at_shift = stack.len();
                stack.push(Phrase::at(scanner.position).in_state(state));
                scanner.advance(meter)?;
            }
            Action::Stay => {
                let stays = |class| matches!(actions.at(state, class), Action::Stay);
                meter.spend(scanner.units.skip_while(stays))?;
                scanner.advance(meter)?;
            }
            Action::Accept => return Ok(Some(nodes.rooted(stack[stack.len() - 1]))),
            Action::Fail => return Ok(None),
        }
        meter.spend(2)?;
        nodes.fit(size_of_val(&stack[..]) + size_of_val(&scanner.tokens[..]), max_bytes)?;
    }
}
