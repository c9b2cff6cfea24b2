//! Whether productions have a normal or a linear form, and whether their language is finite.

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, Production, Symbol};
use kasami_syntax::spelling::{print_expr, print_name};
use kasami_syntax::support::digraph::Components;

pub(crate) fn why_not_cnf(grammar: &Grammar) -> Option<String> {
    why_not_normal(grammar, |body| match *body {
        [only] => is_one_unit(grammar, only),
        _ => matches!(body, [Symbol::Rule(_), Symbol::Rule(_)]),
    })
}

pub(crate) fn why_not_gnf(grammar: &Grammar) -> Option<String> {
    why_not_normal(grammar, |body| is_one_unit(grammar, body[0]) && body[1..].iter().all(is_rule))
}

pub(crate) fn is_linear(bnf: &Bnf) -> bool {
    bnf.productions.iter().all(|production| production.rules().count() <= 1)
}

pub(crate) fn is_left_linear(bnf: &Bnf) -> bool {
    !bnf.productions.iter().any(|production| production.body.iter().skip(1).any(is_rule))
}

pub(crate) fn is_right_linear(bnf: &Bnf) -> bool {
    !bnf.productions.iter().any(|production| production.body.iter().rev().skip(1).any(is_rule))
}

/// A trimmed grammar's language is infinite if a rule derives itself beside something that can be
/// non-empty.
pub(crate) fn is_finite(bnf: &Bnf) -> bool {
    let has_text = bnf.has_text(&Vec::from_iter(&bnf.productions));
    let cycles = Components::new(&bnf.dependencies());
    bnf.productions.iter().all(|production| {
        let texts =
            production.body.iter().filter(|symbol| symbol.rule().is_none_or(|rule| has_text[rule]));
        texts.count() < 2
            || !production.rules().any(|rule| cycles.are_together(rule, production.head))
    })
}

fn is_rule(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Rule(_))
}

fn is_one_unit(grammar: &Grammar, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Terminal(terminal) => grammar.bnf.terminals[terminal].units.len() == 1,
        // The name of a token rule is also the only way to write its token.
        Symbol::Rule(rule) => {
            grammar.lexicon.as_ref().is_some_and(|lexicon| lexicon.is_token(rule))
        }
    }
}

/// The first body that is not allowed, and is no empty one of a start that is in no body.
fn why_not_normal(grammar: &Grammar, is_allowed: impl Fn(&[Symbol]) -> bool) -> Option<String> {
    let bnf = &grammar.bnf;
    let may_be_empty = (!bnf.uses_start()).then_some(bnf.start);
    let is_misfit = |Production { head, body, .. }: &&Production| {
        if body.is_empty() { may_be_empty != Some(*head) } else { !is_allowed(body) }
    };
    let Production { head, body, .. } = bnf.productions.iter().find(is_misfit)?;
    let name = print_name(&bnf.names[*head]);
    if body.is_empty() {
        return Some(format!(
            "`{name}` has an empty alternative, as only a start that is in no body may"
        ));
    }
    let mode = grammar.definition.mode;
    let print = |&symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => print_name(&bnf.names[rule]),
        Symbol::Terminal(terminal) => print_expr(&bnf.terminals[terminal].spelling(mode), mode),
    };
    Some(format!("it has `{name} -> {}`", Vec::from_iter(body.iter().map(print)).join(" ")))
}
