//! The words that a grammar with no lexer takes from its names, as `Name -> Letter+ - Keyword` does.

use std::collections::BTreeSet;

use kasami_syntax::model::{Definition, Expr, ExprKind};
use kasami_syntax::support::digraph::reach;

use super::{is_keyword, literal_text};

pub(crate) fn words(definition: &Definition) -> Vec<String> {
    let mut excluded: Vec<&Expr> = Vec::new();
    for rule in &definition.rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Difference(_, right) = &expr.kind {
                right.iter().for_each(|item| item.walk(&mut |part| excluded.push(part)));
            }
        });
    }
    if excluded.is_empty() {
        return Vec::new();
    }
    let ids = definition.rule_ids();
    let named = excluded.iter().filter_map(|expr| match &expr.kind {
        ExprKind::Rule(name) => ids.get(&name[..]).copied(),
        _ => None,
    });
    for rule in reach(&definition.uses(), Vec::from_iter(named)).marked() {
        definition.rules[rule].walk(&mut |part| excluded.push(part));
    }
    let words = excluded.iter().filter_map(|expr| literal_text(&expr.kind));
    BTreeSet::from_iter(words.filter(|word| is_keyword(word))).into_iter().collect()
}
