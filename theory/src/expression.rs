//! Regular expressions as textbooks write them, with `+` for union: their reader, and their NFA.

use std::collections::HashSet;
use std::iter::Peekable;
use std::str::Chars;

use crate::diagnostic::{Error, Place};
use crate::machine::{Acceptance, Machine, Move};
use crate::syntax::Name;
use crate::unit_set::UnitSet;

/// An index into [`Expression::nodes`].
pub(crate) type NodeId = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// One character of a set, which is not empty.
    Set(UnitSet),
    /// With no members, the empty language.
    Union(Vec<NodeId>),
    /// With no members, the empty word.
    Sequence(Vec<NodeId>),
    Star(NodeId),
}

/// Each node comes after its children, which it may share with others.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) nodes: Vec<Node>,
    pub(crate) root: NodeId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// White space is ignored, `\` escapes, and `[a-z]` is a set.
    #[cfg(feature = "course")]
    Textbook,
    /// `!` is the empty word, as is no text at all. A space is a symbol.
    #[cfg(feature = "jflap")]
    Jflap,
}

/// What the textbook dialect does not read as a symbol, besides white space.
#[cfg(feature = "course")]
pub(crate) const OPERATORS: &str = "()*+|∪·[]\\εϵλΛ∅";

/// A bracket that is open, or the whole expression.
#[derive(Default)]
struct Group {
    opened: Place,
    alternatives: Vec<NodeId>,
    sequence: Vec<NodeId>,
}

struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    /// Of the last character taken.
    line: usize,
    column: usize,
    nodes: Vec<Node>,
}

impl Reader<'_> {
    fn take(&mut self) -> Option<char> {
        let next = self.rest.next();
        (self.line, self.column) =
            if next == Some('\n') { (self.line + 1, 0) } else { (self.line, self.column + 1) };
        next
    }

    fn place(&self) -> Place {
        Place::Text { file: None, line: self.line, column: self.column.max(1) }
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.place(), message)
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn join(&mut self, members: Vec<NodeId>, kind: fn(Vec<NodeId>) -> Node) -> NodeId {
        if let [only] = members[..] { only } else { self.add(kind(members)) }
    }

    fn end_alternative(&mut self, group: &mut Group) -> Result<(), Error> {
        if group.sequence.is_empty() {
            return Err(self.error(if group.alternatives.is_empty() {
                "an operand is missing; write `ε` for the empty word, or `∅` for the empty language"
            } else {
                "an operand is missing; `+` is union, so write `aa*` for one or more `a`"
            }));
        }
        let sequence = self.join(std::mem::take(&mut group.sequence), Node::Sequence);
        group.alternatives.push(sequence);
        Ok(())
    }

    fn end_group(&mut self, mut group: Group) -> Result<NodeId, Error> {
        self.end_alternative(&mut group)?;
        Ok(self.join(group.alternatives, Node::Union))
    }

    fn expression(mut self, dialect: Dialect) -> Result<Expression, Error> {
        let (mut group, mut outer) = (Group::default(), Vec::new());
        while let Some(character) = self.take() {
            let node = match (character, dialect) {
                ('(', _) => {
                    let inner = Group { opened: self.place(), ..Group::default() };
                    outer.push(std::mem::replace(&mut group, inner));
                    continue;
                }
                (')', _) => {
                    let parent =
                        outer.pop().ok_or_else(|| self.error("this `)` closes nothing"))?;
                    let inner = self.end_group(std::mem::replace(&mut group, parent))?;
                    group.sequence.push(inner);
                    continue;
                }
                ('+', _) => {
                    self.end_alternative(&mut group)?;
                    continue;
                }
                ('*', _) => Node::Star(
                    group.sequence.pop().ok_or_else(|| self.error("this `*` follows nothing"))?,
                ),
                ('ε' | 'ϵ' | 'λ' | 'Λ', _) => Node::Sequence(Vec::new()),
                ('∅', _) => Node::Union(Vec::new()),
                #[cfg(feature = "jflap")]
                ('!', Dialect::Jflap) => Node::Sequence(Vec::new()),
                #[cfg(feature = "jflap")]
                (_, Dialect::Jflap) => Node::Set(UnitSet::single(character.into())),
                #[cfg(feature = "course")]
                (_, Dialect::Textbook) => match self.textbook_atom(character, &mut group)? {
                    Some(set) => Node::Set(set),
                    None => continue,
                },
            };
            group.sequence.push(self.add(node));
        }
        if !outer.is_empty() {
            return Err(Error::at(&group.opened, "this `(` is never closed; add a `)`"));
        }
        let root = self.end_group(group)?;
        Ok(Expression { nodes: self.nodes, root })
    }
}

#[cfg(feature = "course")]
impl Reader<'_> {
    fn textbook_atom(&mut self, first: char, group: &mut Group) -> Result<Option<UnitSet>, Error> {
        match first {
            '|' | '∪' => self.end_alternative(group).map(|()| None),
            '[' => self.set().map(Some),
            ']' => Err(self.error("this `]` closes nothing; write `\\]` for the symbol")),
            _ if first == '·' || first.is_whitespace() => Ok(None),
            _ => Ok(Some(UnitSet::single(self.symbol(first)?))),
        }
    }

    /// The rest of `[a-z_]` or `[^a]`.
    fn set(&mut self) -> Result<UnitSet, Error> {
        let opened = self.place();
        let unclosed =
            || Error::at(&opened, "this `[` is never closed; write `\\[` for the symbol");
        let is_negated = self.rest.peek() == Some(&'^') && self.take().is_some();
        let mut ranges = Vec::new();
        loop {
            let first = match self.take().ok_or_else(unclosed)? {
                ']' => break,
                space if space.is_whitespace() => continue,
                first => self.symbol(first)?,
            };
            let mut last = first;
            if self.rest.peek() == Some(&'-') && self.rest.clone().nth(1) != Some(']') {
                self.take();
                let next = self.take().ok_or_else(unclosed)?;
                last = self.symbol(next)?;
                if last < first {
                    return Err(self.error("this range runs backwards; swap its ends"));
                }
            }
            ranges.push((first, last));
        }
        let (all, listed) = (UnitSet::chars(), UnitSet::from_ranges(ranges));
        let set = if is_negated { all.difference(&listed) } else { all.intersection(&listed) };
        if set.is_empty() {
            return Err(Error::at(&opened, "this set is empty; write `∅` for the empty language"));
        }
        Ok(set)
    }

    /// The character `first`, or the escape that it begins.
    fn symbol(&mut self, first: char) -> Result<u32, Error> {
        if first != '\\' {
            return Ok(first.into());
        }
        let symbol = match self.take() {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('u') if self.take() == Some('{') => {
                let mut digits = String::new();
                while self.rest.peek().is_some_and(char::is_ascii_hexdigit) {
                    digits.extend(self.take());
                }
                let code = u32::from_str_radix(&digits, 16).ok();
                code.filter(|_| self.take() == Some('}')).and_then(char::from_u32)
            }
            other => other.filter(|it| !it.is_ascii_alphanumeric()),
        };
        symbol.map(u32::from).ok_or_else(|| {
            self.error("unknown escape; `\\` takes a sign, a space, `n`, `r`, `t` or `u{1F600}`")
        })
    }
}

impl Expression {
    pub(crate) fn parse(text: &str, dialect: Dialect) -> Result<Expression, Error> {
        let text = match dialect {
            #[cfg(feature = "jflap")]
            Dialect::Jflap if text.is_empty() => "!",
            _ => text.trim_start_matches('\u{FEFF}'),
        };
        Reader { rest: text.chars().peekable(), line: 1, column: 0, nodes: Vec::new() }
            .expression(dialect)
    }

    /// An NFA of linear size with one final state: Thompson's, without the states that only join.
    ///
    /// A node is laid between two given states. It adds no move into the first or out of the
    /// second, so the members of a union can share both.
    pub(crate) fn to_machine(&self) -> Machine {
        const EXIT: usize = usize::MAX;
        // Stands for the empty move out of a star's loop.
        const LEAVE: NodeId = NodeId::MAX;
        let (mut count, mut edges, empty) = (1, Vec::new(), Node::Sequence(Vec::new()));
        let mut pending = vec![(self.root, 0, EXIT)];
        while let Some((node, from, to)) = pending.pop() {
            match self.nodes.get(node).unwrap_or(&empty) {
                Node::Set(set) => edges.extend(set.ranges().iter().map(|&it| (from, Some(it), to))),
                Node::Union(members) => {
                    pending.extend(members.iter().rev().map(|&it| (it, from, to)))
                }
                Node::Sequence(members) if members.is_empty() => edges.push((from, None, to)),
                Node::Sequence(members) => {
                    let last = members.len() - 1;
                    pending.extend(members.iter().enumerate().rev().map(|(at, &member)| {
                        let before = if at == 0 { from } else { count + at - 1 };
                        (member, before, if at == last { to } else { count + at })
                    }));
                    count += last;
                }
                Node::Star(inner) => {
                    edges.push((from, None, count));
                    pending.extend([(LEAVE, count, to), (*inner, count, count)]);
                    count += 1;
                }
            }
        }
        let mut seen = HashSet::new();
        edges.retain(|&edge| (edge.1.is_some() || edge.0 != edge.2) && seen.insert(edge));
        edges.iter_mut().for_each(|edge| edge.2 = edge.2.min(count));
        // States are numbered as the expression is read, and the final one last.
        let (mut numbers, mut next) = (vec![None; count + 1], 0);
        numbers[count] = Some(count);
        for state in [0].into_iter().chain(edges.iter().flat_map(|edge| [edge.0, edge.2])) {
            if numbers[state].is_none() {
                numbers[state] = Some(next);
                next += 1;
            }
        }
        let number = |state: usize| numbers[state].unwrap_or(count).min(next);
        edges.iter_mut().for_each(|edge| (edge.0, edge.2) = (number(edge.0), number(edge.2)));
        edges.sort_by_key(|edge| edge.0);
        let moves = edges.into_iter().map(|(from, range, to)| Move {
            from,
            read: range.map(|(first, last)| UnitSet::range(first, last)).into_iter().collect(),
            pop: Vec::new(),
            to,
            push: Vec::new(),
            place: Place::Nowhere,
        });
        Machine {
            states: (0..=next).map(|state| Name::invented(format!("q{state}"))).collect(),
            symbols: Vec::new(),
            start: 0,
            stacks: Vec::new(),
            acceptance: Acceptance::FinalStates(vec![next]),
            moves: moves.collect(),
        }
    }
}
