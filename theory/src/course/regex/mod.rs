//! The public regular expression, and its printer.

mod arden;
mod terms;

use std::fmt;
use std::str::FromStr;

use super::Nfa;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::expression::{Dialect, Expression, Node, NodeId, OPERATORS};
use crate::recognizer::MachineRecognizer;
use crate::unit_set::UnitSet;
use terms::Terms;

/// A regular expression as textbooks write it.
///
/// | Text | Means |
/// | --- | --- |
/// | `r + s` | union; also `r \| s` and `r ∪ s` |
/// | `rs` | concatenation; also `r · s` |
/// | `r*`, `(r)` | star, grouping |
/// | `ε`, `∅` | the empty word (also `ϵ`, `λ`, `Λ`), the empty language |
/// | `[a-z_]`, `[^a]` | one character of a set |
/// | `\+`, `\ `, `\n`, `\u{3B5}` | that character itself |
///
/// White space is ignored, and any other character is a symbol. Two expressions are equal if they
/// print alike.
///
/// ```
/// # use kasami_theory::Regex;
/// let regex: Regex = "(a + b)* abb".parse()?;
/// assert_eq!(regex.to_string(), "(a+b)*abb");
/// assert!(regex.to_nfa().accepts("babb"));
/// assert_eq!(regex.to_nfa().minimize()?.state_count(), 4);
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex(Expression);

impl Regex {
    /// An NFA of linear size, with empty moves and one final state.
    pub fn to_nfa(&self) -> Nfa {
        Nfa::new(self.0.to_machine())
    }

    /// A right-linear grammar of its language.
    pub fn to_cfg(&self) -> Cfg {
        self.to_nfa().to_cfg()
    }

    /// A recognizer that runs on the engines of the macros.
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        MachineRecognizer::new(&self.0.to_machine(), None)
    }

    /// The expression, tidied by identities such as `∅r = ∅`, `r + r = r` and `ε + rr* = r*`.
    ///
    /// The result is never longer, but need not be the shortest of its language.
    pub fn simplified(&self) -> Result<Regex, Error> {
        let (mut terms, mut tidied) = (Terms::new("tidying the expression"), Vec::new());
        for node in &self.0.nodes {
            let members =
                |members: &[NodeId]| members.iter().map(|&it| tidied[it]).collect::<Vec<_>>();
            tidied.push(match node {
                Node::Set(set) => terms.set(set)?,
                Node::Union(all) => terms.union(&members(all))?,
                Node::Sequence(all) => terms.sequence(&members(all))?,
                Node::Star(inner) => terms.star(tidied[*inner])?,
            });
        }
        Ok(terms.into_regex(tidied[self.0.root]))
    }
}

/// How tightly the place of a node binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Sequence,
    Star,
}

fn print(nodes: &[Node], root: NodeId, binding: Binding) -> String {
    enum Piece {
        Node(NodeId, Binding),
        Sign(char),
    }
    let (mut text, mut pending) = (String::new(), vec![Piece::Node(root, binding)]);
    while let Some(piece) = pending.pop() {
        let (node, place) = match piece {
            Piece::Node(node, place) => (node, place),
            Piece::Sign(sign) => {
                text.push(sign);
                continue;
            }
        };
        match &nodes[node] {
            Node::Set(set) => print_set(set, &mut text),
            Node::Union(members) if members.is_empty() => text.push('∅'),
            Node::Sequence(members) if members.is_empty() => text.push('ε'),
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
    for &(first, last) in if is_negated { others.ranges() } else { set.ranges() } {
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

impl FromStr for Regex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Regex, Error> {
        Expression::parse(text, Dialect::Textbook).map(Regex)
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&print(&self.0.nodes, self.0.root, Binding::Union))
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Regex({self})")
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Regex) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Regex {}
