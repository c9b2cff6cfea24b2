//! Whether a file holds a grammar, a machine or an expression.

use std::sync::Arc;

use super::format::Format;
use super::{jflap, regular};
use crate::diagnostic::Error;
use crate::model::Machine;
use crate::model::regex::Expression;
use crate::notation;

/// What a file holds.
pub enum Holds {
    /// Rules, which may need those of other files, and so are not read yet.
    Grammar,
    /// A machine, with or without stacks.
    Machine(Machine),
    /// A regular expression.
    Expression(Expression),
}

pub(super) fn of(format: Format, text: &str, shown: &Arc<str>) -> Result<Holds, Error> {
    match format.of_text(text) {
        Format::Jflap => jflap::holds(text, shown),
        Format::Kasami => match notation::machine_kind(text) {
            Some(kind) => format.read_machine(text, shown, kind).map(Holds::Machine),
            None => Ok(Holds::Grammar),
        },
        Format::Expression => regular::read_expression(text, shown).map(Holds::Expression),
        Format::Textbook | Format::Abnf | Format::Bnf | Format::Ebnf => Ok(Holds::Grammar),
        Format::Nltk | Format::Yacc => Ok(Holds::Grammar),
    }
}
