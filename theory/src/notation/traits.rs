//! The standard traits that go through the notation.

use std::fmt;
use std::str::FromStr;

use super::print::{
    grammar_attributes, machine_attributes, print_allowing, print_alternative, print_head,
};
use super::{lints, parse_grammar, print_move};
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::machine::Machine;
use crate::ordering::Arrange;
use crate::syntax::Definition;

/// Reads what `grammar!` reads, without the `struct`: attributes, then rules.
///
/// Undefined and useless rules load without complaint. Examples and requirements are not checked.
impl FromStr for Cfg {
    type Err = Error;

    fn from_str(text: &str) -> Result<Cfg, Error> {
        Cfg::from_definition(parse_grammar(text, None)?, &mut Vec::new())
    }
}

/// Writes what `FromStr` and `grammar!` read back, with any `#[allow(…)]` that the macro needs.
impl fmt::Display for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut allowed = lints::grammar_needs(&self.definition);
        let mut warnings = Vec::from_iter(lints::emptied(self));
        if !self.definition.precedence.is_empty() {
            _ = Cfg::from_definition(self.definition.clone(), &mut warnings);
        }
        allowed.extend(warnings.iter().filter_map(|it| it.lint));
        let allowed = lints::ALL.into_iter().filter(|it| allowed.contains(it)).collect();
        f.write_str(&print_allowing(&self.definition, allowed))
    }
}

impl fmt::Debug for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cfg {{\n{self}\n}}")
    }
}

/// Grammars are equal if they have the same start, attributes and alternatives, in whatever order.
/// To compare languages, use `find_difference`.
impl PartialEq for Cfg {
    fn eq(&self, other: &Cfg) -> bool {
        self.definition == other.definition
            || content(&self.definition) == content(&other.definition)
    }
}

impl Eq for Cfg {}

fn content(definition: &Definition) -> (Option<&str>, Vec<String>, Vec<(String, String)>) {
    let mut alternatives = Vec::new();
    for rule in &definition.rules {
        let bodies = rule.alternatives.iter().map(|it| print_alternative(it, definition.mode));
        alternatives.extend(bodies.map(|body| (print_head(rule), body)));
    }
    alternatives.arrange();
    alternatives.dedup();
    let start = (!alternatives.is_empty()).then(|| definition.start_name());
    (start, grammar_attributes(definition), alternatives)
}

/// Machines compare by the names of their states and symbols, with their moves in whatever order.
impl PartialEq for Machine {
    fn eq(&self, other: &Machine) -> bool {
        let content = |machine: &Machine| {
            let mut moves: Vec<_> =
                machine.moves.iter().map(|it| print_move(machine, it)).collect();
            moves.arrange();
            (machine.stacks.len(), machine_attributes(machine), moves)
        };
        content(self) == content(other)
    }
}

impl Eq for Machine {}
