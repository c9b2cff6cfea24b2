//! An expression as text that reads back, with no more brackets than it needs.

use kasami_syntax::model::regex::{Expression, Node, NodeId};
use kasami_syntax::model::{UnitRange, UnitSet};
use kasami_syntax::notation::regex::{Dialect, OPERATORS};
use kasami_syntax::support::IdVec;

/// How tightly the place of a node binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Union,
    Sequence,
    Star,
}

pub(super) fn print(nodes: &IdVec<NodeId, Node>, root: NodeId, binding: Binding) -> String {
    print_in(Dialect::Textbook, nodes, root, binding)
}

/// The sets must be small, and free of JFLAP's operators.
pub(crate) fn print_for_jflap(expression: &Expression) -> String {
    print_in(Dialect::Jflap, &expression.nodes, expression.root, Binding::Union)
}

fn print_in(
    dialect: Dialect,
    nodes: &IdVec<NodeId, Node>,
    root: NodeId,
    binding: Binding,
) -> String {
    enum Piece {
        Node(NodeId, Binding),
        Sign(char),
    }
    let mut text = String::new();
    let mut pending = vec![Piece::Node(root, binding)];
    while let Some(piece) = pending.pop() {
        let (node, place) = match piece {
            Piece::Node(node, place) => (node, place),
            Piece::Sign(sign) => {
                text.push(sign);
                continue;
            }
        };
        match &nodes[node] {
            Node::Set(set) if dialect == Dialect::Jflap => {
                let members =
                    Vec::from_iter(set.units().filter_map(char::from_u32).map(String::from));
                text += &if let [only] = &members[..] {
                    only.clone()
                } else {
                    format!("({})", members.join("+"))
                };
            }
            Node::Set(set) => print_set(set, &mut text),
            Node::Union(members) if members.is_empty() => text.push('∅'),
            Node::Sequence(members) if members.is_empty() => {
                text.push(if dialect == Dialect::Jflap { '!' } else { 'ε' })
            }
            Node::Star(inner) => {
                pending.extend([Piece::Sign('*'), Piece::Node(*inner, Binding::Star)])
            }
            kind @ (Node::Union(members) | Node::Sequence(members)) => {
                let own =
                    if matches!(kind, Node::Union(_)) { Binding::Union } else { Binding::Sequence };
                if own < place {
                    text.push('(');
                    pending.push(Piece::Sign(')'));
                }
                for (at, &member) in members.iter().enumerate().rev() {
                    pending.push(Piece::Node(member, own));
                    pending.extend((at > 0 && own == Binding::Union).then_some(Piece::Sign('+')));
                }
            }
        }
    }
    text
}

fn print_set(set: &UnitSet, text: &mut String) {
    if let Some(unit) = set.only() {
        return print_symbol(unit, OPERATORS, text);
    }
    let others = UnitSet::chars().difference(set);
    let is_negated = others.ranges().len() < set.ranges().len();
    text.push_str(if is_negated { "[^" } else { "[" });
    for &UnitRange { first, last } in if is_negated { others.ranges() } else { set.ranges() } {
        print_symbol(first, "[]\\^-", text);
        if last > first {
            text.extend((last > first + 1).then_some('-'));
            print_symbol(last, "[]\\^-", text);
        }
    }
    text.push(']');
}

fn print_symbol(unit: u32, signs: &str, text: &mut String) {
    match char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER) {
        sign if sign == ' ' || signs.contains(sign) => text.extend(['\\', sign]),
        plain if plain.is_ascii_graphic() => text.push(plain),
        '\0' => text.push_str("\\u{0}"),
        space if space.is_whitespace() => text.extend(space.escape_default()),
        other => text.extend(other.escape_debug()),
    }
}
