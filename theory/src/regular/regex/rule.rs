//! An expression as a grammar of one rule.

use std::collections::HashSet;

use kasami_syntax::diagnostic::Place;
use kasami_syntax::model::regex::{Expression, Node, NodeId};
use kasami_syntax::model::{
    Alternative, Counts, Definition, Expr, ExprKind, MAX_NESTING, Mode, Name, Origin, Rule,
};
use kasami_syntax::spelling::spell_set;

/// A node may take a group and a repetition, and a set three levels of its own.
const DEEPEST: usize = MAX_NESTING / 2 - 3;

/// `None` if it nests too deeply, or has `∅` in it.
pub(super) fn of(expression: &Expression) -> Option<Definition> {
    let bodies = bodies(expression, expression.root, 0)?;
    let alternatives = bodies.into_iter().map(|body| Alternative::new(body, Place::Nowhere));
    let rule = Rule::new(Name::invented("S"), alternatives.collect(), Origin::Inline);
    Some(Definition { rules: vec![rule].into(), ..Definition::default() })
}

fn bodies(expression: &Expression, node: NodeId, depth: usize) -> Option<Vec<Vec<Expr>>> {
    let members = match &expression.nodes[node] {
        Node::Union(members) => members,
        _ => &vec![node],
    };
    let mut bodies = Vec::new();
    let mut seen = HashSet::new();
    for &member in members {
        let body = sequence(expression, member, depth + 1)?;
        bodies.extend(seen.insert(body.clone()).then_some(body));
    }
    (!bodies.is_empty()).then_some(bodies)
}

fn sequence(expression: &Expression, node: NodeId, depth: usize) -> Option<Vec<Expr>> {
    let kind = match &expression.nodes[node] {
        _ if depth > DEEPEST => return None,
        Node::Set(set) => spell_set(set, Mode::Chars),
        Node::Union(_) => ExprKind::Group(bodies(expression, node, depth)?),
        Node::Sequence(members) => {
            let parts = members.iter().map(|&member| sequence(expression, member, depth + 1));
            return Some(parts.collect::<Option<Vec<_>>>()?.concat());
        }
        Node::Star(inner) => {
            let item = match &sequence(expression, *inner, depth + 1)?[..] {
                [] => return Some(Vec::new()),
                [only] => only.clone(),
                items => ExprKind::Group(vec![items.to_vec()]).at(&Place::Nowhere),
            };
            ExprKind::Repeat(item.into(), Counts::STAR)
        }
    };
    Some(vec![kind.at(&Place::Nowhere)])
}
