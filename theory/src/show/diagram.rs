//! Machines as diagrams in DOT and Mermaid.

use std::collections::BTreeMap;

use kasami_compiler::steps::one_line;
use kasami_syntax::model::{Machine, Move};
use kasami_syntax::support::Id;

use super::text::{read_text, strings_text};

/// A finite automaton's label goes on in a new line after this many bytes.
const LABEL_WIDTH: usize = 40;

/// A string in DOT that shows exactly these lines.
pub(crate) fn dot_label(lines: &[impl AsRef<str>]) -> String {
    let escape = |line: &str| {
        one_line(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.iter().map(|line| escape(line.as_ref())).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// A string in Mermaid that shows exactly these lines.
fn mermaid_label(lines: &[impl AsRef<str>]) -> String {
    let escape = |sign: char| {
        let is_safe = sign.is_alphanumeric() || " ,/{}'→∅".contains(sign);
        if is_safe { sign.to_string() } else { format!("#{};", u32::from(sign)) }
    };
    let lines = lines.iter().map(|line| one_line(line.as_ref()).chars().map(escape).collect());
    format!("\"{}\"", lines.collect::<Vec<String>>().join("<br>"))
}

/// The lines of the label between each two states, by their numbers.
fn arrows(machine: &Machine) -> BTreeMap<(usize, usize), Vec<String>> {
    let mut arrows: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for Move { from, read, pop, to, push, .. } in &machine.moves {
        let lines = arrows.entry((from.index(), to.index())).or_default();
        let read = read_text(read);
        if !machine.stacks.is_empty() {
            lines.push(format!(
                "{read}, {} → {}",
                strings_text(machine, pop),
                strings_text(machine, push)
            ));
        } else if let Some(line) = lines.last_mut().filter(|line| line.len() < LABEL_WIDTH) {
            *line += &format!(", {read}");
        } else {
            lines.push(read);
        }
    }
    arrows
}

/// What the stacks hold at the start, if anything.
fn start_label(machine: &Machine) -> Option<[String; 1]> {
    machine
        .stacks
        .iter()
        .any(|stack| !stack.is_empty())
        .then(|| [strings_text(machine, &machine.stacks)])
}

pub(crate) fn to_dot(machine: &Machine) -> String {
    let mut dot = "digraph {\n    rankdir=LR;\n    start [shape=point];\n".to_owned();
    for (state, &is_final) in machine.final_flags().entries() {
        let shape = if is_final { "doublecircle" } else { "circle" };
        dot += &format!(
            "    s{} [shape={shape}, label={}];\n",
            state.index(),
            dot_label(&[machine.name(state)])
        );
    }
    let label = start_label(machine).map(|lines| format!(" [label={}]", dot_label(&lines)));
    dot += &format!("    start -> s{}{};\n", machine.start.index(), label.unwrap_or_default());
    for ((from, to), lines) in arrows(machine) {
        dot += &format!("    s{from} -> s{to} [label={}];\n", dot_label(&lines));
    }
    dot + "}\n"
}

pub(crate) fn to_mermaid(machine: &Machine) -> String {
    let mut chart =
        "flowchart LR\n    start[\" \"]\n    style start fill:none,stroke:none\n".to_owned();
    for (state, &is_final) in machine.final_flags().entries() {
        let (open, close) = if is_final { ("(((", ")))") } else { ("((", "))") };
        chart += &format!(
            "    s{}{open}{}{close}\n",
            state.index(),
            mermaid_label(&[machine.name(state)])
        );
    }
    let label = start_label(machine).map(|lines| format!("|{}|", mermaid_label(&lines)));
    chart += &format!("    start -->{} s{}\n", label.unwrap_or_default(), machine.start.index());
    for ((from, to), lines) in arrows(machine) {
        chart += &format!("    s{from} -->|{}| s{to}\n", mermaid_label(&lines));
    }
    chart
}
