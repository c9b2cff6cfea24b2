//! Rewrites operator rules as layers, so that each word keeps only the tree that precedence picks.
//!
//! ```text
//! #[left("+")] #[left("*")]            E   -> E "+" E_1 | E_1;
//! E -> E "+" E | E "*" E | "n";        E_1 -> E_1 "*" E_2 | E_2;
//!                                      E_2 -> "n";
//! ```
//!
//! `cases` finds the operators of a rule, each as a `chain`, by our levels or by those of `yacc`.
//! `layers` writes them out. Their productions keep the shapes of the alternatives that they come
//! from, so a tree shows no layers.

mod cases;
mod chain;
mod layers;
mod warnings;
mod yacc;

use kasami_syntax::diagnostic::{Diagnostic, Place};
use kasami_syntax::model::{Definition, ExprKind, Fixity};
pub(crate) use yacc::YaccLevels;

use self::cases::{Case, Finder};
use self::chain::At;
use self::warnings::Coverage;
use super::flatten::Flattener;
use crate::bnf::Symbol;

/// A level of precedence, counted from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Level(usize);

impl Level {
    const LOOSEST: Level = Level(0);
    /// Tighter than every operator.
    const ATOM: Level = Level(usize::MAX);

    fn tighter(self) -> Level {
        Level(self.0 + 1)
    }
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Binding {
    pub(crate) level: Level,
    fixity: Fixity,
}

impl Binding {
    /// The loosest level of the operand on one side.
    pub(crate) fn operand(self, side: Fixity) -> Level {
        if self.fixity == side || self.fixity == Fixity::Unspecified {
            self.level
        } else {
            self.level.tighter()
        }
    }
}

/// An operand at one end of an alternative, and how the operator binds it.
#[derive(Clone, Copy)]
struct Side {
    at: At,
    binding: Binding,
}

/// What a level names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign<'a> {
    Symbol(Symbol),
    Label(&'a str),
}

/// An operator as `#[left]` and its like declare it.
struct Operator<'a> {
    sign: Option<Sign<'a>>,
    binding: Binding,
    place: &'a Place,
    is_used: bool,
}

/// Layers every operator rule, and warns of the levels that cannot be applied.
pub(super) fn apply(definition: &Definition, flattener: &mut Flattener<'_>) -> Vec<Diagnostic> {
    if definition.precedence.is_empty() && definition.yacc.levels.is_empty() {
        return Vec::new();
    }
    let rules = definition.rule_ids();
    let labels = definition.labels();
    let is_label =
        |name: &str| !rules.contains_key(name) && labels.iter().any(|label| label.text == name);
    let mut operators = Vec::new();
    for (index, level) in definition.precedence.iter().enumerate() {
        operators.extend(level.operators.iter().map(|expr| Operator {
            sign: match &expr.kind {
                ExprKind::Rule(name) if is_label(name) => Some(Sign::Label(name)),
                kind => flattener.atom(kind).map(Sign::Symbol),
            },
            binding: Binding { level: Level(index), fixity: level.fixity },
            place: &expr.place,
            is_used: false,
        }));
    }
    let mut finder = Finder::new(&mut flattener.bnf, definition, operators);
    let mut coverage = Coverage::default();
    for rule in definition.rules.ids() {
        let cases = finder.cases(rule);
        if cases.iter().any(Case::is_operator) {
            coverage.note(&cases);
            layers::layer(finder.bnf, rule, &cases);
        }
    }
    coverage.warnings(definition, &finder)
}

#[cfg(test)]
mod tests {
    use super::super::lowered;

    #[test]
    fn each_level_is_a_layer() {
        let expected = r#"E -> E "+" E_1 | E_1;
E_1 -> E_1 "*" E_2 | E_2;
E_2 -> "n";"#;
        assert_eq!(lowered(r#"#[left("+")] #[left("*")] E -> E "+" E | E "*" E | "n";"#), expected);
    }
}
