//! What each rule is for, in a grammar with a lexer.

use std::collections::HashMap;

use crate::bnf::RuleId;
use crate::digraph::reach;
use crate::syntax::{Definition, Expr, ExprKind, Rule};

/// By rule. A rule can be both syntax and lexical.
pub(super) struct Roles {
    pub(super) is_syntax: Vec<bool>,
    pub(super) is_lexical: Vec<bool>,
    pub(super) is_filter: Vec<bool>,
}

impl Roles {
    pub(super) fn new(definition: &Definition, tokens: &[RuleId]) -> Self {
        let rules = definition.rules.iter().enumerate();
        let ids: HashMap<&str, RuleId> =
            rules.clone().map(|(id, it)| (&it.name.text[..], id)).collect();
        let (mut uses, mut left_uses, mut on_right) =
            (vec![Vec::new(); ids.len()], vec![Vec::new(); ids.len()], Vec::new());
        for (id, rule) in rules {
            walk_sides(rule, &mut |expr, is_right| {
                if let ExprKind::Rule(name) = &expr.kind {
                    uses[id].extend(ids.get(&name[..]));
                    if is_right { &mut on_right } else { &mut left_uses[id] }
                        .extend(ids.get(&name[..]));
                }
            });
        }
        let is_lexical = reach(&uses, tokens.iter().copied());
        for &token in tokens {
            uses[token].clear();
            left_uses[token].clear();
        }
        let start = ids.get(definition.start_name()).copied();
        let mut is_syntax = reach(&uses, (0..ids.len()).filter(|&id| !is_lexical[id]).chain(start));
        tokens.iter().for_each(|&token| is_syntax[token] = false);
        let under_right = reach(&uses, on_right);
        let is_matched = reach(
            &left_uses,
            (0..ids.len()).filter(|&id| is_syntax[id] && !under_right[id]).chain(start),
        );
        let is_filter = (0..ids.len()).map(|id| is_syntax[id] && !is_matched[id]).collect();
        Roles { is_syntax, is_lexical, is_filter }
    }
}

/// Visits every expression of a rule, and tells whether it is on the right of a `-` or `&`.
pub(super) fn walk_sides<'a>(rule: &'a Rule, visit: &mut dyn FnMut(&'a Expr, bool)) {
    fn walk<'a>(items: &'a [Expr], is_right: bool, visit: &mut dyn FnMut(&'a Expr, bool)) {
        for expr in items {
            visit(expr, is_right);
            match &expr.kind {
                ExprKind::Group(bodies) => {
                    bodies.iter().for_each(|body| walk(body, is_right, visit))
                }
                ExprKind::Repeat(item, ..) => walk(std::slice::from_ref(item), is_right, visit),
                ExprKind::Difference(left, right) | ExprKind::Intersection(left, right) => {
                    walk(left, is_right, visit);
                    walk(right, true, visit);
                }
                _ => {}
            }
        }
    }
    rule.alternatives.iter().for_each(|it| walk(&it.body, false, visit));
}
