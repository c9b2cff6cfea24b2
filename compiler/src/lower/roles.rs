//! What each rule is for, in a grammar with a lexer.

use kasami_syntax::model::{Definition, Expr, ExprKind, Rule, RuleId};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::reach;

/// A rule can be both syntax and lexical.
#[derive(Clone, Copy, Debug)]
pub(super) struct Role {
    /// Whether it is over tokens.
    pub(super) is_syntax: bool,
    /// Whether it is a token or a part of one.
    pub(super) is_lexical: bool,
    /// Whether it serves only on the right of `-` or `&`.
    pub(super) is_filter: bool,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    /// On the right of no `-` or `&`.
    Left,
    Right,
}

pub(super) fn roles(definition: &Definition, tokens: &[RuleId]) -> IdVec<RuleId, Role> {
    let rules = &definition.rules;
    let ids = definition.rule_ids();
    let mut uses = rules.each(Vec::new());
    let mut left_uses = rules.each(Vec::new());
    let mut on_right = Vec::new();
    for (id, rule) in rules.entries() {
        walk_sides(rule, &mut |expr, side| {
            if let ExprKind::Rule(name) = &expr.kind
                && let Some(&used) = ids.get(&name[..])
            {
                uses[id].push(used);
                match side {
                    Side::Left => left_uses[id].push(used),
                    Side::Right => on_right.push(used),
                }
            }
        });
    }
    let is_lexical = reach(&uses, tokens.iter().copied());
    for &token in tokens {
        uses[token].clear();
        left_uses[token].clear();
    }
    let start = ids.get(definition.start_name()).copied();
    let mut is_syntax = reach(&uses, rules.ids().filter(|&id| !is_lexical[id]).chain(start));
    tokens.iter().for_each(|&token| is_syntax[token] = false);
    let is_under_right = reach(&uses, on_right);
    let is_matched =
        reach(&left_uses, is_syntax.marked().filter(|&id| !is_under_right[id]).chain(start));
    let role = |id| Role {
        is_syntax: is_syntax[id],
        is_lexical: is_lexical[id],
        is_filter: is_syntax[id] && !is_matched[id],
    };
    rules.ids().map(role).collect()
}

/// Visits every expression of a rule.
pub(super) fn walk_sides<'a>(rule: &'a Rule, visit: &mut dyn FnMut(&'a Expr, Side)) {
    rule.alternatives.iter().for_each(|alternative| walk(&alternative.body, Side::Left, visit));
}

fn walk<'a>(items: &'a [Expr], side: Side, visit: &mut dyn FnMut(&'a Expr, Side)) {
    for expr in items {
        visit(expr, side);
        match &expr.kind {
            ExprKind::Group(bodies) => bodies.iter().for_each(|body| walk(body, side, visit)),
            ExprKind::Repeat(item, _) | ExprKind::NotBefore(item) => {
                walk(std::slice::from_ref(item), side, visit)
            }
            ExprKind::Separated(list) => {
                walk(std::slice::from_ref(&list.item), side, visit);
                walk(std::slice::from_ref(&list.separator), side, visit);
            }
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right) => {
                walk(left, side, visit);
                walk(right, Side::Right, visit);
            }
            _ => {}
        }
    }
}
