//! Files that hold a regular language, and the grammar that stands for one.

use std::collections::HashMap;
use std::sync::Arc;

use super::assembler::{Assembler, MAX_SYMBOLS, define, literal, nothing, too_many_symbols};
use crate::diagnostic::{Error, Place, Position};
use crate::model::regex::Expression;
use crate::model::{Definition, ExprKind, LinearRule, Machine, Mode, Move, Origin, StateId};
use crate::notation::regex::{self, Dialect};
use crate::spelling::spell_set;
use crate::support::Arrange;

/// The place of a file as a whole.
pub(super) fn start_of(shown: &Arc<str>) -> Place {
    Position::START.in_file(Some(shown.clone()))
}

/// Reads a file that is one expression, as textbooks write it.
pub(super) fn read_expression(text: &str, shown: &Arc<str>) -> Result<Expression, Error> {
    if text.len() > MAX_SYMBOLS {
        return Err(too_many_symbols(&start_of(shown)));
    }
    regex::parse(text.trim_end_matches('\n'), Dialect::Textbook)
        .map_err(|error| error.in_file(shown))
}

/// The grammar of a finite automaton. A state with no production gets one that matches nothing.
pub(super) fn grammar_of(
    machine: &Machine,
    mode: Mode,
    whole: &Place,
) -> Result<Definition, Error> {
    let mut assembler = Assembler::default();
    let mut is_defined = machine.states.each(false);
    for LinearRule { state, step } in machine.right_linear() {
        is_defined[state] = true;
        assembler.head(machine.name(state), step.map_or(whole, |step| &step.place).clone())?;
        let Some(Move { read, to, place, .. }) = step else { continue };
        for set in read {
            let kind = match set.only().and_then(char::from_u32) {
                Some(only) => literal(&only.to_string(), mode),
                None => spell_set(set, mode),
            };
            assembler.item(kind, place)?;
        }
        assembler.item(ExprKind::Rule(machine.name(*to).to_owned()), place)?;
    }
    for state in machine.states.ids().filter(|&state| !is_defined[state]) {
        assembler.head(machine.name(state), whole.clone())?;
        assembler.item(nothing(whole), whole)?;
    }
    let mut definition = define(assembler.finish()?, Origin::File);
    let states: HashMap<&str, StateId> =
        machine.states.ids().map(|state| (machine.name(state), state)).collect();
    definition.rules.arrange_by_key(|rule| states[&rule.name.text[..]]);
    definition.start = Some(machine.states[machine.start].clone());
    Ok(definition)
}
