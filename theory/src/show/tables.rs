//! Machines as transition tables.

use kasami_compiler::sets::Classes;
use kasami_compiler::steps::{Table, set_text};
use kasami_syntax::model::{Machine, StateId};

use super::text::{class_text, names, read_text, strings_text};

/// A finite automaton whose table would have more cells gets a row for each move.
const GRID_CELLS: usize = 1_000_000;

/// Each state's name, after `→` for the start and `*` for a final state.
fn marked_names(machine: &Machine) -> impl Iterator<Item = String> {
    let is_final = machine.final_flags();
    machine.states.ids().map(move |state| {
        let start = if state == machine.start { "→ " } else { "" };
        format!("{start}{}{}", if is_final[state] { "* " } else { "" }, machine.name(state))
    })
}

/// A row for each move, and one for each state that has none.
pub(crate) fn move_table(machine: &Machine) -> Table {
    let has_stack = !machine.stacks.is_empty();
    let row = |[state, read, pop, to, push]: [&str; 5]| {
        let cells =
            if has_stack { vec![state, read, pop, to, push] } else { vec![state, read, to] };
        cells.into_iter().map(str::to_owned).collect::<Vec<_>>()
    };
    let mut table = Table::new(row(["State", "Read", "Pop", "To", "Push"]));
    for (name, moves) in marked_names(machine).zip(machine.moves_by_state()) {
        for step in moves.iter().map(|&id| &machine.moves[id]) {
            let [pop, push] = [&step.pop, &step.push].map(|stacks| strings_text(machine, stacks));
            table.push(row([&name, &read_text(&step.read), &pop, machine.name(step.to), &push]));
        }
        if moves.is_empty() {
            table.push(row([&name, "", "", "", ""]));
        }
    }
    table
}

/// A row for each state of a finite automaton, and a column for each class and for `ε`.
pub(crate) fn state_table(machine: &Machine, classes: &Classes, is_deterministic: bool) -> Table {
    if machine.states.len().max(machine.moves.len()) * classes.members.len() > GRID_CELLS {
        return move_table(machine);
    }
    let has_empty_moves = machine.moves.iter().any(|step| step.read.is_empty());
    let mut header = vec!["State".to_owned()];
    header.extend(classes.matched().map(|class| class_text(&classes.members[class])));
    header.extend(has_empty_moves.then(|| "ε".to_owned()));
    let cell = |mut targets: Vec<StateId>| {
        targets.sort_unstable();
        targets.dedup();
        match targets[..] {
            [] if is_deterministic => "-".to_owned(),
            [only] if is_deterministic => machine.name(only).to_owned(),
            _ => set_text(names(machine, &targets)),
        }
    };
    let mut table = Table::new(header);
    for (name, moves) in marked_names(machine).zip(machine.moves_by_state()) {
        let mut on_class = classes.members.each(Vec::new());
        let mut on_nothing = Vec::new();
        for step in moves.iter().map(|&id| &machine.moves[id]) {
            match step.read.first() {
                Some(set) => {
                    classes.of_set(set).into_iter().for_each(|class| on_class[class].push(step.to))
                }
                None => on_nothing.push(step.to),
            }
        }
        let columns = on_class.into_iter().skip(1).chain(has_empty_moves.then_some(on_nothing));
        table.push([name].into_iter().chain(columns.map(cell)).collect());
    }
    table
}
