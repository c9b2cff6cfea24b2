//! Machines as transition tables, and as diagrams in DOT and Mermaid.

use std::collections::BTreeMap;

use crate::machine::{Machine, Move, StackSymbol, StateId};
use crate::notation::print_read;
use crate::steps::set_text;
use crate::table::{Table, one_line};
use crate::unit_set::{Classes, UnitSet};

/// A finite automaton whose table would have more cells gets a row for each move.
const GRID_CELLS: usize = 1_000_000;

/// What a move reads: bare as in a book, unless that could be misread.
pub(super) fn read_text(read: &[UnitSet]) -> String {
    let is_plain =
        |it: &char| (it.is_ascii_graphic() || it.is_alphanumeric()) && !"ε,'\"".contains(*it);
    let plain = read.iter().map(|set| set.only().and_then(char::from_u32).filter(is_plain));
    match plain.collect::<Option<String>>() {
        Some(text) if text.is_empty() => "ε".to_owned(),
        Some(text) => text,
        None => print_read(read),
    }
}

/// A class of characters, as the title of a column.
pub(super) fn class_text(class: &UnitSet) -> String {
    let ranges =
        class.ranges().iter().map(|&(first, last)| read_text(&[UnitSet::range(first, last)]));
    ranges.collect::<Vec<_>>().join(", ")
}

/// A string in DOT that shows exactly these lines.
pub(super) fn dot_label(lines: &[impl AsRef<str>]) -> String {
    let escape = |line: &str| {
        one_line(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.iter().map(|line| escape(line.as_ref())).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// A string in Mermaid that shows exactly these lines.
fn mermaid_label(lines: &[impl AsRef<str>]) -> String {
    let escape = |it: char| {
        let is_safe = it.is_alphanumeric() || " ,/{}'→∅".contains(it);
        if is_safe { it.to_string() } else { format!("#{};", u32::from(it)) }
    };
    let lines = lines.iter().map(|line| one_line(line.as_ref()).chars().map(escape).collect());
    format!("\"{}\"", lines.collect::<Vec<String>>().join("<br>"))
}

impl Machine {
    /// What a move pops or pushes, with `;` between stacks.
    fn strings_text(&self, stacks: &[Vec<StackSymbol>]) -> String {
        let string = |symbols: &Vec<StackSymbol>| {
            let names: Vec<&str> = symbols.iter().map(|&it| &self.symbols[it].text[..]).collect();
            if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
        };
        stacks.iter().map(string).collect::<Vec<_>>().join("; ")
    }

    /// Each state's name, after `→` for the start and `*` for a final state.
    fn marked_names(&self) -> Vec<String> {
        let mark = |(state, is_final): (StateId, bool)| {
            let start = if state == self.start { "→ " } else { "" };
            format!("{start}{}{}", if is_final { "* " } else { "" }, self.name(state))
        };
        self.final_flags().into_iter().enumerate().map(mark).collect()
    }

    /// A row for each move, and one for each state that has none.
    pub(super) fn move_table(&self) -> Table {
        let has_stack = !self.stacks.is_empty();
        let row = |[state, read, pop, to, push]: [String; 5]| {
            if has_stack { vec![state, read, pop, to, push] } else { vec![state, read, to] }
        };
        let mut table = Table::new(row(["State", "Read", "Pop", "To", "Push"].map(str::to_owned)));
        for (name, moves) in self.marked_names().into_iter().zip(self.moves_by_state()) {
            for it in moves.iter().map(|&index| &self.moves[index]) {
                let (pop, push) = (self.strings_text(&it.pop), self.strings_text(&it.push));
                table.push(row([
                    name.clone(),
                    read_text(&it.read),
                    pop,
                    self.name(it.to).to_owned(),
                    push,
                ]));
            }
            if moves.is_empty() {
                table.push(row([&name, "", "", "", ""].map(str::to_owned)));
            }
        }
        table
    }

    /// A row for each state of a finite automaton, and a column for each class and for `ε`.
    pub(super) fn state_table(&self, classes: &Classes, is_deterministic: bool) -> Table {
        if self.states.len().max(self.moves.len()) * classes.members.len() > GRID_CELLS {
            return self.move_table();
        }
        let mut header = vec!["State".to_owned()];
        header.extend(classes.members[1..].iter().map(class_text));
        header.extend(self.moves.iter().any(|it| it.read.is_empty()).then(|| "ε".to_owned()));
        let mut table = Table::new(&header);
        for (name, moves) in self.marked_names().into_iter().zip(self.moves_by_state()) {
            let mut cells = vec![Vec::new(); header.len()];
            for it in moves.iter().map(|&index| &self.moves[index]) {
                let columns =
                    it.read.first().map_or(vec![classes.count()], |set| classes.of_set(set));
                columns.into_iter().for_each(|column| cells[column as usize].push(it.to));
            }
            let cells = cells.into_iter().skip(1).map(|mut targets| {
                targets.sort_unstable();
                targets.dedup();
                match targets[..] {
                    [] if is_deterministic => "-".to_owned(),
                    [only] if is_deterministic => self.name(only).to_owned(),
                    _ => set_text(self.names(targets)),
                }
            });
            table.push([name].into_iter().chain(cells).collect());
        }
        table
    }

    /// The lines of the label between each two states.
    fn arrows(&self) -> BTreeMap<(StateId, StateId), Vec<String>> {
        let mut arrows: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for Move { from, read, pop, to, push, .. } in &self.moves {
            let (lines, read) = (arrows.entry((*from, *to)).or_default(), read_text(read));
            if !self.stacks.is_empty() {
                lines.push(format!(
                    "{read}, {} → {}",
                    self.strings_text(pop),
                    self.strings_text(push)
                ));
            } else if let Some(line) = lines.last_mut().filter(|line| line.len() < 40) {
                *line += &format!(", {read}");
            } else {
                lines.push(read);
            }
        }
        arrows
    }

    /// What the stacks hold at the start, if anything.
    fn start_label(&self) -> Option<[String; 1]> {
        self.stacks.iter().any(|it| !it.is_empty()).then(|| [self.strings_text(&self.stacks)])
    }

    pub(super) fn to_dot(&self) -> String {
        let mut dot = "digraph {\n    rankdir=LR;\n    start [shape=point];\n".to_owned();
        for (state, is_final) in self.final_flags().into_iter().enumerate() {
            let shape = if is_final { "doublecircle" } else { "circle" };
            dot += &format!(
                "    s{state} [shape={shape}, label={}];\n",
                dot_label(&[self.name(state)])
            );
        }
        let label = self.start_label().map(|it| format!(" [label={}]", dot_label(&it)));
        dot += &format!("    start -> s{}{};\n", self.start, label.unwrap_or_default());
        for ((from, to), lines) in self.arrows() {
            dot += &format!("    s{from} -> s{to} [label={}];\n", dot_label(&lines));
        }
        dot + "}\n"
    }

    pub(super) fn to_mermaid(&self) -> String {
        let mut chart =
            "flowchart LR\n    start[\" \"]\n    style start fill:none,stroke:none\n".to_owned();
        for (state, is_final) in self.final_flags().into_iter().enumerate() {
            let (open, close) = if is_final { ("(((", ")))") } else { ("((", "))") };
            chart += &format!("    s{state}{open}{}{close}\n", mermaid_label(&[self.name(state)]));
        }
        let label = self.start_label().map(|it| format!("|{}|", mermaid_label(&it)));
        chart += &format!("    start -->{} s{}\n", label.unwrap_or_default(), self.start);
        for ((from, to), lines) in self.arrows() {
            chart += &format!("    s{from} -->|{}| s{to}\n", mermaid_label(&lines));
        }
        chart
    }
}
