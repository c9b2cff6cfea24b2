//! Machines as diagrams: what they show, and that in DOT and Mermaid.

use std::collections::BTreeMap;

use kasami_compiler::steps::one_line;
use kasami_syntax::model::{Machine, Move};
use kasami_syntax::support::Id;

use super::text::{read_text, strings_text};

/// A finite automaton's label goes on in a new line after this many bytes.
const LABEL_WIDTH: usize = 40;

/// What the state diagram of a machine shows. States go by their numbers.
pub struct Diagram {
    /// The name of each state.
    pub names: Vec<String>,
    /// Whether each is final.
    pub finals: Vec<bool>,
    /// The first state.
    pub start: usize,
    /// What the stacks hold at the start, if anything.
    pub start_label: Option<String>,
    /// The lines of the label from one state to another.
    pub arrows: BTreeMap<(usize, usize), Vec<String>>,
}

impl Diagram {
    pub(crate) fn new(machine: &Machine) -> Self {
        let has_content = machine.stacks.iter().any(|stack| !stack.is_empty());
        Diagram {
            names: machine.states.iter().map(|name| name.text.clone()).collect(),
            finals: machine.final_flags().into_vec(),
            start: machine.start.index(),
            start_label: has_content.then(|| strings_text(machine, &machine.stacks)),
            arrows: arrows(machine),
        }
    }
}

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

pub(crate) fn to_dot(machine: &Machine) -> String {
    let Diagram { names, finals, start, start_label, arrows } = Diagram::new(machine);
    let mut dot = "digraph {\n    rankdir=LR;\n    start [shape=point];\n".to_owned();
    for (state, (name, is_final)) in names.iter().zip(finals).enumerate() {
        let shape = if is_final { "doublecircle" } else { "circle" };
        dot += &format!("    s{state} [shape={shape}, label={}];\n", dot_label(&[name]));
    }
    let label = start_label.map(|line| format!(" [label={}]", dot_label(&[line])));
    dot += &format!("    start -> s{start}{};\n", label.unwrap_or_default());
    for ((from, to), lines) in arrows {
        dot += &format!("    s{from} -> s{to} [label={}];\n", dot_label(&lines));
    }
    dot + "}\n"
}

pub(crate) fn to_mermaid(machine: &Machine) -> String {
    let Diagram { names, finals, start, start_label, arrows } = Diagram::new(machine);
    let mut chart =
        "flowchart LR\n    start[\" \"]\n    style start fill:none,stroke:none\n".to_owned();
    for (state, (name, is_final)) in names.iter().zip(finals).enumerate() {
        let (open, close) = if is_final { ("(((", ")))") } else { ("((", "))") };
        chart += &format!("    s{state}{open}{}{close}\n", mermaid_label(&[name]));
    }
    let label = start_label.map(|line| format!("|{}|", mermaid_label(&[line])));
    chart += &format!("    start -->{} s{start}\n", label.unwrap_or_default());
    for ((from, to), lines) in arrows {
        chart += &format!("    s{from} -->|{}| s{to}\n", mermaid_label(&lines));
    }
    chart
}
