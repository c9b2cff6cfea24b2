//! States that no move mentions or reaches, and pops that can never happen.

use super::MAX_SUGGESTIONS;
use crate::diagnostic::{Diagnostic, Lint, Place};
use crate::model::{Acceptance, Machine, Move, StackSymbol, StateId};
use crate::spelling::print_name;
use crate::support::digraph::reach;
use crate::support::{IdVec, suggest};

/// Every lint of a machine. What a file holds draws none, since spare states are normal there.
pub fn check_machine(machine: &Machine) -> Vec<Diagnostic> {
    let mentioned = mentioned_states(machine);
    let mut problems = Vec::new();
    for state in undefined_states(machine) {
        let others = mentioned.marked().map(|other| machine.name(other));
        let candidates = others.take(if problems.len() < MAX_SUGGESTIONS { usize::MAX } else { 0 });
        problems.push(undefined_state(machine, state, candidates));
    }
    if mentioned[machine.start] {
        let start = print_name(machine.name(machine.start));
        for name in unreachable_states(machine).into_iter().map(|state| &machine.states[state]) {
            let message = format!(
                "the state `{}` is never reached from the start `{start}`; \
                 add a move to it or remove it",
                print_name(&name.text)
            );
            problems.push(Diagnostic::warning(Lint::UnreachableStates, &name.place, message));
        }
    }
    for (guilty, symbol) in impossible_pops(machine) {
        let message = format!(
            "this move can never apply, since it pops `{}`, which is never on that stack; \
             push it or put it in `#[start]`",
            print_name(&machine.symbols[symbol].text)
        );
        problems.push(Diagnostic::warning(Lint::ImpossiblePops, &guilty.place, message));
    }
    problems.retain(|problem| matches!(problem.place, Place::Tokens { .. }));
    problems
}

/// The lints that the machine would trip if it were written inline.
pub(crate) fn machine_needs(machine: &Machine) -> Vec<Lint> {
    let needs = [
        unreachable_states(machine).first().map(|_| Lint::UnreachableStates),
        undefined_states(machine).first().map(|_| Lint::UndefinedStates),
        impossible_pops(machine).first().map(|_| Lint::ImpossiblePops),
        (machine.acceptance == Acceptance::FinalStates(Vec::new())).then_some(Lint::EmptyLanguage),
    ];
    needs.into_iter().flatten().collect()
}

pub(crate) fn mentioned_states(machine: &Machine) -> IdVec<StateId, bool> {
    let mut mentioned = machine.states.each(false);
    for step in &machine.moves {
        mentioned[step.from] = true;
        mentioned[step.to] = true;
    }
    mentioned
}

/// The start and the final states that no move mentions.
fn undefined_states(machine: &Machine) -> Vec<StateId> {
    let mentioned = mentioned_states(machine);
    let finals = machine.finals().iter().copied().filter(|&state| state != machine.start);
    [machine.start].into_iter().chain(finals).filter(|&state| !mentioned[state]).collect()
}

fn undefined_state<'a>(
    machine: &Machine,
    state: StateId,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let name = &machine.states[state];
    let role = if state == machine.start { "start" } else { "final" };
    let with = |remedy: &str| {
        let message =
            format!("no move mentions the {role} state `{}`; {remedy}", print_name(&name.text));
        Diagnostic::warning(Lint::UndefinedStates, &name.place, message)
    };
    let could_be_mode = !machine.stacks.is_empty() && state != machine.start;
    let mode = suggest::similar(&name.text, ["empty_stack"]).filter(|_| could_be_mode);
    let other = || suggest::similar(&name.text, candidates).map(print_name);
    match mode.map(str::to_owned).or_else(other) {
        Some(meant) => with(&format!("did you mean `{meant}`?")),
        None => with("correct its name, add a move").or_allow(),
    }
}

fn unreachable_states(machine: &Machine) -> Vec<StateId> {
    let reached = reach(&machine.successors(), [machine.start]);
    mentioned_states(machine).marked().filter(|&state| !reached[state]).collect()
}

/// The first move that pops each symbol that is never on its stack.
fn impossible_pops(machine: &Machine) -> Vec<(&Move, StackSymbol)> {
    let mut found = Vec::new();
    for (stack, first) in machine.stacks.iter().enumerate() {
        let mut is_known = machine.symbols.each(false);
        let pushed = machine.moves.iter().flat_map(|step| &step.push[stack]);
        pushed.chain(first).for_each(|&symbol| is_known[symbol] = true);
        for step in &machine.moves {
            let unknown = step.pop[stack].iter().filter(|&&symbol| is_known.mark(symbol));
            found.extend(unknown.map(|&symbol| (step, symbol)));
        }
    }
    found
}
