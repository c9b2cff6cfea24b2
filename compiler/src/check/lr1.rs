//! The conflicts of the LR(1) automaton.

use std::collections::HashSet;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::Arrange;

use super::conflict::{Conflict, MAX_CONFLICTS};
use super::forks::{Fork, forks};
use super::stacks::Stacks;
use super::wording::Wording;
use crate::automata::lr::{Extent, Item, Lr, LrState, Method};
use crate::bnf::Useful;
use crate::budget::Budget;
use crate::lower::Grammar;
use crate::sets::Class;

const STEPS: usize = 20_000_000;

/// Whether the grammar is LR(1).
pub fn holds(grammar: &Grammar) -> Result<bool, Error> {
    Ok(automaton(grammar.useful(), Method::Merged, Extent::UpToConflict)?
        .first_conflict()
        .is_none())
}

/// A conflict for each pair of productions at odds, up to a limit.
pub fn conflicts(grammar: &Grammar) -> Result<Vec<Conflict>, Error> {
    find(grammar, Extent::Whole)
}

pub(super) fn first_conflict(grammar: &Grammar) -> Result<Option<Conflict>, Error> {
    Ok(find(grammar, Extent::UpToConflict)?.pop())
}

/// Fails, with an example input, unless the grammar is LR(1).
pub fn require(grammar: &Grammar) -> Result<(), Error> {
    let remedy = "declare a precedence, put the choice off until more has been read, or drop `#[require(lr1)]`";
    first_conflict(grammar)?.map_or(Ok(()), |conflict| Err(conflict.into_error("LR(1)", remedy)))
}

fn automaton(useful: &Useful, method: Method, extent: Extent) -> Result<Lr, Error> {
    let mut budget = Budget::new("building the LR(1) automaton", STEPS);
    Lr::new(&useful.split, &useful.classes, method, extent, &mut budget)
}

fn find(grammar: &Grammar, extent: Extent) -> Result<Vec<Conflict>, Error> {
    let useful = grammar.useful();
    let merged = automaton(useful, Method::Merged, Extent::UpToConflict)?;
    if merged.first_conflict().is_none() {
        return Ok(Vec::new());
    }
    // Only in the canonical automaton does every way into a state meet its conflicts.
    let lr = automaton(useful, Method::Canonical, extent).unwrap_or(merged);
    let stacks = Stacks::new(&useful.split, &useful.classes, &lr);
    let wording = Wording::new(grammar);
    let mut states = Vec::from_iter(lr.states.ids());
    states.arrange_by_key(|&state| stacks.routes.cost(state));
    let mut seen = HashSet::new();
    let mut conflicts = Vec::new();
    for state in states {
        for fork in forks(&lr.states[state], useful.classes.end()) {
            let class = fork.look_ahead.members()[0];
            let shifted = lr.states[state].shift(class).filter(|_| fork.rival.is_none());
            let item = shifted.map(|target| lr.states[target].kernel[0]);
            if seen.insert((fork.production, fork.rival, item.map(|item| item.production))) {
                conflicts.push(explain(&stacks, &wording, state, &fork, class, item)?);
                if extent == Extent::UpToConflict || conflicts.len() == MAX_CONFLICTS {
                    return Ok(conflicts);
                }
            }
        }
    }
    Ok(conflicts)
}

/// `shifted` is the item that a shift of `class` leads to, if the conflict is with a shift.
fn explain(
    stacks: &Stacks<'_>,
    wording: &Wording<'_>,
    state: LrState,
    fork: &Fork,
    class: Class,
    shifted: Option<Item>,
) -> Result<Conflict, Error> {
    let mut example = stacks.input(&stacks.routes.to(state))?;
    let next = stacks.classes.members.get(class).and_then(|set| set.sample());
    let position = wording.position(&example, next.map(|unit| wording.input(&[unit])));
    let rival = match (fork.rival, shifted) {
        (Some(rival), _) => format!("end {}", wording.production(rival, None)),
        (None, Some(Item { production: Some(production), dot })) => {
            format!("read on in {}", wording.production(production, Some(dot - 1)))
        }
        (None, _) => "accept".to_owned(),
    };
    let message = format!(
        "{position}, the parser can end {} or {rival}",
        wording.production(fork.production, None)
    );
    let mut productions = vec![fork.production];
    productions.extend(fork.rival.or(shifted.and_then(|item| item.production)));
    example.extend(next);
    Ok(Conflict::new(wording, &example, message, &productions))
}
