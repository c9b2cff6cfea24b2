//! The parts of a machine, as a book writes them.

use kasami_syntax::model::{Machine, StackSymbol, StateId, UnitSet};
use kasami_syntax::spelling::print_read;

/// What a move reads: bare as in a book, unless that could be misread.
pub(super) fn read_text(read: &[UnitSet]) -> String {
    let is_plain = |&unit: &char| {
        (unit.is_ascii_graphic() || unit.is_alphanumeric()) && !"ε,'\"".contains(unit)
    };
    let plain = read.iter().map(|set| set.only().and_then(char::from_u32).filter(is_plain));
    match plain.collect::<Option<String>>() {
        Some(text) if text.is_empty() => "ε".to_owned(),
        Some(text) => text,
        None => print_read(read),
    }
}

/// A class of characters, as the title of a column.
pub(crate) fn class_text(class: &UnitSet) -> String {
    let ranges = class.ranges().iter().map(|&range| read_text(&[UnitSet::from_ranges([range])]));
    Vec::from_iter(ranges).join(", ")
}

/// What a move pops or pushes, with `;` between stacks.
pub(super) fn strings_text(machine: &Machine, stacks: &[Vec<StackSymbol>]) -> String {
    let string = |symbols: &Vec<StackSymbol>| {
        let names = Vec::from_iter(symbols.iter().map(|&symbol| &machine.symbols[symbol].text[..]));
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    };
    Vec::from_iter(stacks.iter().map(string)).join("; ")
}

pub(crate) fn names<'a>(machine: &'a Machine, states: &[StateId]) -> Vec<&'a str> {
    states.iter().map(|&state| machine.name(state)).collect()
}
