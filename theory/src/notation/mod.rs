//! Kasami's own notation: one parser for text and for a macro's tokens, printers, and lints.
//!
//! The parser reports every problem that it finds, and carries on at the next rule or move.

mod attributes;
mod builder;
mod expr;
mod lexer;
pub mod lints;
mod literal;
mod moves;
mod parser;
mod print;
mod rules;
mod spelling;
mod suggest;
mod token;
mod traits;

use std::sync::Arc;

pub use attributes::{Example, Header, Passed, Requirement, Subject};
pub(crate) use builder::RuleBuilder;
#[cfg(feature = "course")]
pub(crate) use literal::unquote;
pub use parser::Parser;
pub use print::{print_definition, print_machine, print_move};
pub use rules::Rules;
pub use spelling::{is_keyword, print_body, print_expr, print_name, print_read};
pub(crate) use spelling::{spell, spell_set};
pub use token::{Bracket, Token, TokenKind, Tokens};

use crate::diagnostic::{Diagnostic, Error};
use crate::machine::Machine;
use crate::ordering::Arrange;
use crate::syntax::{Definition, Mode};

/// The greatest count in `X{n}` or `X{n,m}`.
pub const MAX_REPETITION: u32 = 65_535;

/// Which machines a text or a file may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineKind {
    /// One or two stacks.
    Pda,
    /// No stack.
    Automaton,
}

/// Reads attributes and then rules.
pub fn parse_grammar(text: &str, file: Option<Arc<str>>) -> Result<Definition, Error> {
    parse_rules(text, file, Mode::Chars)
}

/// As [`parse_grammar`], in `mode` unless an attribute names another.
pub fn parse_rules(text: &str, file: Option<Arc<str>>, mode: Mode) -> Result<Definition, Error> {
    parse_part(text, file, mode, |whole| whole)
}

/// As [`parse_rules`], for rules that `merge` adds to others, among which their start may be.
pub(crate) fn parse_part(
    text: &str,
    file: Option<Arc<str>>,
    mode: Mode,
    merge: impl FnOnce(Definition) -> Definition,
) -> Result<Definition, Error> {
    let tokens = lexer::lex(text, file)?;
    let mut parser = Parser::new(&tokens, Subject::Grammar);
    let header = parser.header(0..0, 0..tokens.len() - 1);
    let definition = merge(parser.rules(&header, mode).definition);
    let mut problems = parser.into_problems();
    if !header.levels.allows(lints::UNDEFINED_RULES) {
        let unknown = lints::unknown_start(&definition);
        problems.extend(unknown.map(|it| Diagnostic { lint: None, ..it }));
    }
    refuse_errors(problems).map(|()| definition)
}

/// Reads attributes and then moves.
pub fn parse_machine(
    text: &str,
    file: Option<Arc<str>>,
    kind: MachineKind,
) -> Result<Machine, Error> {
    let tokens = lexer::lex(text, file)?;
    let mut parser = Parser::new(&tokens, Subject::Machine(kind));
    let header = parser.header(0..0, 0..tokens.len() - 1);
    let machine = parser.machine(&header, None, &tokens[0].place);
    refuse_errors(parser.into_problems()).map(|()| machine)
}

fn refuse_errors(mut problems: Vec<Diagnostic>) -> Result<(), Error> {
    problems.retain(|it| it.lint.is_none());
    problems.arrange_by_key(|it| token::position(&it.place));
    if problems.is_empty() { Ok(()) } else { Err(Error::all(problems)) }
}
