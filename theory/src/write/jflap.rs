//! The files of JFLAP 7, in which each name of a rule or a stack symbol is one character.

use std::collections::HashSet;
use std::f64::consts::TAU;

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::regex::{Expression, Node};
use kasami_syntax::model::{
    Acceptance, Draft, Machine, Move, Name, StackSymbol, UnitRange, UnitSet,
};
use kasami_syntax::support::Id;

use super::listed::{Listed, Symbol};
use super::{listed_characters, unwritable};
use crate::regular::print_for_jflap;

const JFLAP: &str = "JFLAP";

/// The states stand on a circle, about this far apart.
const STATE_GAP: f64 = 160.0;

/// The longest range of a finite automaton that is written as a move for each character.
const SHORT_RANGE: usize = 3;

fn document(kind: &str, lines: impl IntoIterator<Item = String>) -> String {
    let lines = String::from_iter(lines.into_iter().map(|line| format!("\t{line}\n")));
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    format!("{declaration}\n<structure>\n\t<type>{kind}</type>\n{lines}</structure>\n")
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn element(name: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{name}/>")
    } else {
        format!("<{name}>{}</{name}>", escaped(text))
    }
}

fn is_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

fn is_symbol(c: char) -> bool {
    is_xml(c) && !matches!(c, '\n' | '\r')
}

/// A character of its own for each name: the name itself if it can be, else its first, else any.
fn letters(names: &[&str], fits: fn(char) -> bool, what: &str) -> Result<Vec<char>, Error> {
    let mut taken = HashSet::new();
    let mut take = |c: &char| fits(*c) && taken.insert(*c);
    let whole = Vec::from_iter(names.iter().map(|name| name.parse().ok().filter(&mut take)));
    let mut spare =
        ('A'..='Z').chain('0'..='9').chain('À'..='\u{D7FF}').filter(|c| c.is_alphanumeric());
    let letter = |(name, whole): (&&str, Option<char>)| {
        let first = name.chars().next().map(|c| c.to_ascii_uppercase());
        whole.or_else(|| first.filter(&mut take)).or_else(|| spare.find(&mut take))
    };
    names.iter().zip(whole).map(letter).collect::<Option<_>>().ok_or_else(|| {
        Error::new(format!(
            "JFLAP has a letter for each of the {what}, and there are too many; choose `.kasami`"
        ))
    })
}

pub(crate) fn grammar(grammar: &Grammar) -> Result<String, Error> {
    let notation = "a JFLAP grammar, where each capital is a name,";
    let listed = Listed::new(grammar, notation, |c| is_symbol(c) && !c.is_uppercase())?;
    let names = Vec::from_iter(listed.names.iter().map(String::as_str));
    let letters = letters(&names, char::is_uppercase, "rules")?;
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => letters[rule.index()].to_string(),
        Symbol::Text(text) => text.clone(),
    };
    let mut lines = Vec::new();
    for (letter, bodies) in letters.iter().zip(&listed.bodies) {
        for body in bodies {
            let right = element("right", &String::from_iter(body.iter().map(symbol)));
            lines.push(format!("<production><left>{letter}</left>{right}</production>"));
        }
    }
    Ok(document("grammar", lines))
}

/// An expression with a set or a symbol that JFLAP cannot write becomes its automaton.
pub(crate) fn expression(expression: &Expression) -> Result<String, Error> {
    let is_plain = |c: char| is_symbol(c) && !"()+*!εϵλΛ∅\u{FEFF}".contains(c);
    let fits = |node: &Node| !matches!(node, Node::Set(set) if listed_characters(JFLAP, set, is_plain).is_err());
    if !expression.nodes.iter().all(fits) {
        return machine(&expression.to_machine());
    }
    Ok(document("re", [element("expression", &print_for_jflap(expression))]))
}

pub(crate) fn machine(machine: &Machine) -> Result<String, Error> {
    let (kind, machine) = match machine.stacks.len() {
        0 => ("fa", machine.clone()),
        1 => ("pda", as_jflap_runs(machine)),
        _ => return Err(Error::new("JFLAP has no machine with two stacks; choose `.kasami`")),
    };
    let letters = stack_letters(&machine)?;
    let string = |symbols: &[StackSymbol]| {
        String::from_iter(symbols.iter().map(|symbol| letters[symbol.index()]))
    };
    let mut lines = states(&machine);
    for Move { from, read, pop, to, push, .. } in &machine.moves {
        let stack = pop
            .iter()
            .zip(push)
            .map(|(pop, push)| element("pop", &string(pop)) + &element("push", &string(push)));
        let stack = String::from_iter(stack);
        for label in labels(read, machine.stacks.is_empty())? {
            let ends = format!("<from>{}</from><to>{}</to>", from.index(), to.index());
            lines
                .push(format!("<transition>{ends}{}{stack}</transition>", element("read", &label)));
        }
    }
    let inner = lines.into_iter().map(|line| format!("\t{line}"));
    Ok(document(
        kind,
        ["<automaton>".to_owned()].into_iter().chain(inner).chain(["</automaton>".to_owned()]),
    ))
}

/// The same language, from a machine whose stack starts with a symbol, and which has a final state
/// unless it accepts by empty stack.
fn as_jflap_runs(machine: &Machine) -> Machine {
    let mut draft = Draft::from(machine.clone());
    if machine.stacks[0].is_empty() {
        let bottom = vec![vec![draft.symbol("Z")]];
        draft.machine.stacks.clone_from(&bottom);
        if machine.acceptance == Acceptance::EmptyStack {
            let start = draft.state("start");
            draft.step(start, None, bottom, machine.start, vec![Vec::new()]);
            draft.machine.start = start;
        }
    }
    match machine.acceptance.clone() {
        Acceptance::FinalStates(finals) if finals.is_empty() => {
            let never = draft.state("never");
            draft.accept_in([never])
        }
        acceptance => draft.finish(acceptance),
    }
}

/// JFLAP's stack starts as `Z`.
fn stack_letters(machine: &Machine) -> Result<Vec<char>, Error> {
    let bottom = machine.stacks.first().and_then(|stack| stack.first());
    let name = |(symbol, name): (StackSymbol, &Name)| match &name.text[..] {
        _ if Some(&symbol) == bottom => "Z".to_owned(),
        "Z" => String::new(),
        name => name.to_owned(),
    };
    let names = Vec::from_iter(machine.symbols.entries().map(name));
    letters(
        &Vec::from_iter(names.iter().map(String::as_str)),
        |c| is_symbol(c) && !c.is_whitespace(),
        "stack symbols",
    )
}

fn states(machine: &Machine) -> Vec<String> {
    let count = machine.states.len() as f64;
    let radius = STATE_GAP * count / TAU;
    let is_final = machine.final_flags();
    let state = |id| {
        let angle = TAU * Id::index(id) as f64 / count;
        let [x, y] = [angle.cos(), angle.sin()].map(|share| STATE_GAP + radius * (1.0 - share));
        let name = escaped(&machine.name(id).replace(|c| !is_symbol(c), "_"));
        let initial = if id == machine.start { "<initial/>" } else { "" };
        let last = if is_final[id] { "<final/>" } else { "" };
        format!(
            r#"<state id="{}" name="{name}"><x>{x:.0}.0</x><y>{y:.0}.0</y>{initial}{last}</state>"#,
            id.index()
        )
    };
    machine.states.ids().map(state).collect()
}

/// The labels of the moves that together read this. Only a finite automaton has ranges.
fn labels(read: &[UnitSet], has_ranges: bool) -> Result<Vec<String>, Error> {
    let characters = |set: &UnitSet| listed_characters(JFLAP, set, is_symbol);
    let [set] = read else {
        let string = read.iter().map(characters).collect::<Result<Vec<_>, _>>()?;
        return Ok(vec![string.into_iter().flatten().collect()]);
    };
    let mut labels = Vec::new();
    for &range @ UnitRange { first, last } in set.ranges() {
        let part = UnitSet::from_ranges([range]);
        match (
            characters(&part),
            [first, last].map(|end| char::from_u32(end).filter(|&end| is_xml(end))),
        ) {
            (Ok(all), _) if !has_ranges || all.len() <= SHORT_RANGE => {
                labels.extend(all.into_iter().map(String::from))
            }
            (_, [Some(first), Some(last)]) if has_ranges => {
                labels.push(format!("[{first}-{last}]"))
            }
            _ => return Err(unwritable(JFLAP, &part)),
        }
    }
    Ok(labels)
}
