//! Kasami's own notation: one parser for text and for a macro's tokens.
//!
//! `lexer` or the macro makes flat [`Tokens`]. A [`Parser`] reads their `attributes` into a
//! [`Header`], and then their `rules` (each body by `expr`) or their `moves`. It reports every
//! problem that it finds, and carries on at the next rule or move.

mod attributes;
mod expr;
mod header;
mod kind;
mod lexer;
mod literal;
mod modes;
mod moves;
mod parser;
pub mod regex;
mod rules;
mod token;
mod typed;
mod vocabulary;
mod yacc;

use std::sync::Arc;

pub use header::{Example, Header, Passed, Required, State};
pub(crate) use kind::machine_kind;
pub use literal::unquote;
pub use parser::Parser;
pub use rules::{Doc, Rules};
pub use token::{Bracket, Token, TokenKind, Tokens};
pub use vocabulary::{Requirement, Subject};

use crate::diagnostic::{Diagnostic, Error, Lint};
use crate::lints::{self, Remarks};
use crate::model::{Definition, Machine, MachineKind, Mode};
use crate::support::Arrange;

/// Reads attributes and then rules.
pub fn parse_grammar(text: &str) -> Result<Definition, Error> {
    parse_rules(text, None, Mode::Chars, &mut Remarks::default(), |whole| whole)
}

/// As [`parse_grammar`], in `mode` unless an attribute names another. `merge` may add the rules to
/// others, among which their start may be.
pub fn parse_rules(
    text: &str,
    file: Option<Arc<str>>,
    mode: Mode,
    remarks: &mut Remarks,
    merge: impl FnOnce(Definition) -> Definition,
) -> Result<Definition, Error> {
    let tokens = lexer::lex(text, file)?;
    let mut parser = Parser::new(&tokens, Subject::Grammar);
    let header = parser.header(0..0, 0..tokens.len() - 1);
    let definition = merge(parser.rules(&header, mode).definition);
    let mut problems = parser.into_problems();
    if !header.levels.allows(Lint::UndefinedRules) {
        let unknown = lints::unknown_start(&definition);
        problems.extend(unknown.map(|problem| Diagnostic { lint: None, ..problem }));
    }
    remarks.levels.extend(&header.levels);
    remarks.warnings.extend(problems.iter().filter(|problem| !problem.is_error()).cloned());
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
    problems.retain(Diagnostic::is_error);
    problems.arrange_by_key(|problem| problem.place.reading_order());
    if problems.is_empty() { Ok(()) } else { Err(Error::all(problems)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::print::{print_definition, print_machine};

    #[test]
    fn the_parser_goes_on_after_a_broken_rule() {
        let error = parse_grammar("A -> 'a' |;\nB -> 'b';\nC = 'c';").unwrap_err().to_string();
        let lines = Vec::from_iter(error.lines().map(|line| line.split(',').next().unwrap()));
        assert_eq!(lines, ["line 1", "line 3"]);
    }

    #[test]
    fn a_stray_sign_is_shown_as_a_terminal() {
        let error = parse_grammar("A -> 'a' @;").unwrap_err().to_string();
        assert!(error.ends_with(r#"as a terminal it is written `"@"`"#), "{error}");
    }

    #[test]
    fn what_is_read_prints_as_it_was_written() {
        let text = "#[left(\"+\")]\nE -> E \"+\" E as Add | (any - \"+\"){2,3};";
        assert_eq!(print_definition(&parse_grammar(text).unwrap(), &[]), text);
    }

    #[test]
    fn strings_that_begin_alike_share_their_states() {
        let text = r#"#[start(p)] #[accept(q)] (p, "ab") -> q; (p, "ac") -> p;"#;
        let split = parse_machine(text, None, MachineKind::Automaton).unwrap().split_strings();
        let moves = "(p, 'a') -> p_1;\n(p_1, 'b') -> q;\n(p_1, 'c') -> p;";
        assert_eq!(print_machine(&split), format!("#[start(p)]\n#[accept(q)]\n{moves}"));
    }
}
