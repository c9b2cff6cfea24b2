//! States that no move mentions or reaches, and pops that can never happen.

use super::{EMPTY_LANGUAGE, IMPOSSIBLE_POPS, UNDEFINED_STATES, UNREACHABLE_STATES};
use crate::diagnostic::{Diagnostic, Place};
use crate::digraph::reach;
use crate::machine::{Acceptance, Machine, Move};
use crate::notation::{print_name, suggest};

pub(in crate::notation) fn mentioned_states(machine: &Machine) -> Vec<bool> {
    let mut mentioned = vec![false; machine.states.len()];
    for it in &machine.moves {
        (mentioned[it.from], mentioned[it.to]) = (true, true);
    }
    mentioned
}

/// The start and the final states that no move mentions.
fn undefined_states(machine: &Machine) -> Vec<usize> {
    let mut states = vec![machine.start];
    if let Acceptance::FinalStates(finals) = &machine.acceptance {
        states.extend(finals.iter().filter(|&&it| it != machine.start));
    }
    let mentioned = mentioned_states(machine);
    states.retain(|&it| !mentioned[it]);
    states
}

fn unreachable_states(machine: &Machine) -> Vec<usize> {
    let mut edges = vec![Vec::new(); machine.states.len()];
    machine.moves.iter().for_each(|it| edges[it.from].push(it.to));
    let (reached, mentioned) = (reach(&edges, [machine.start]), mentioned_states(machine));
    (0..reached.len()).filter(|&it| mentioned[it] && !reached[it]).collect()
}

/// The first move that pops each symbol that is never on its stack.
fn impossible_pops(machine: &Machine) -> Vec<(&Move, usize)> {
    let mut found = Vec::new();
    for (stack, first) in machine.stacks.iter().enumerate() {
        let mut known = vec![false; machine.symbols.len()];
        let pushed = machine.moves.iter().flat_map(|it| &it.push[stack]);
        pushed.chain(first).for_each(|&symbol| known[symbol] = true);
        for it in &machine.moves {
            for &symbol in &it.pop[stack] {
                if !std::mem::replace(&mut known[symbol], true) {
                    found.push((it, symbol));
                }
            }
        }
    }
    found
}

/// Every lint of a machine. What a file holds draws none, since spare states are normal there.
pub fn check_machine(machine: &Machine) -> Vec<Diagnostic> {
    let (mentioned, undefined) = (mentioned_states(machine), undefined_states(machine));
    let mut problems = Vec::new();
    for &state in &undefined {
        let name = &machine.states[state];
        let others = machine.states.iter().zip(&mentioned).filter(|it| *it.1);
        let mut others = others.map(|it| &it.0.text[..]);
        let has_stack = !machine.stacks.is_empty() && state != machine.start;
        let meant = match suggest::similar(&name.text, ["empty_stack"]).filter(|_| has_stack) {
            Some(mode) => Some(mode.to_owned()),
            None if problems.len() < 50 => {
                suggest::similar(&name.text, &mut others).map(print_name)
            }
            None => None,
        };
        let remedy = match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "correct its name, add a move, or add `#[allow(undefined_states)]`".to_owned(),
        };
        let role = if state == machine.start { "start" } else { "final" };
        let message =
            format!("no move mentions the {role} state `{}`; {remedy}", print_name(&name.text));
        problems.push(Diagnostic::warning(UNDEFINED_STATES, &name.place, message));
    }
    if mentioned[machine.start] {
        let start = print_name(&machine.states[machine.start].text);
        for name in unreachable_states(machine).into_iter().map(|it| &machine.states[it]) {
            let message = format!(
                "the state `{}` is never reached from the start `{start}`; \
                 add a move to it or remove it",
                print_name(&name.text)
            );
            problems.push(Diagnostic::warning(UNREACHABLE_STATES, &name.place, message));
        }
    }
    for (guilty, symbol) in impossible_pops(machine) {
        let message = format!(
            "this move can never apply, since it pops `{}`, which is never on that stack; \
             push it or put it in `#[start]`",
            print_name(&machine.symbols[symbol].text)
        );
        problems.push(Diagnostic::warning(IMPOSSIBLE_POPS, &guilty.place, message));
    }
    problems.retain(|it| matches!(it.place, Place::Tokens(..)));
    problems
}

/// The lints that the machine would trip if it were written inline.
pub(in crate::notation) fn machine_needs(machine: &Machine) -> Vec<&'static str> {
    let needs = [
        (UNREACHABLE_STATES, !unreachable_states(machine).is_empty()),
        (UNDEFINED_STATES, !undefined_states(machine).is_empty()),
        (IMPOSSIBLE_POPS, !impossible_pops(machine).is_empty()),
        (EMPTY_LANGUAGE, machine.acceptance == Acceptance::FinalStates(Vec::new())),
    ];
    needs.into_iter().filter(|it| it.1).map(|it| it.0).collect()
}
