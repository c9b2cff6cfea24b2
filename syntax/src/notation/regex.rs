//! Regular expressions as textbooks write them, with `+` for union: their reader.

use std::iter::Peekable;
use std::str::Chars;

use crate::diagnostic::{Error, Place};
use crate::model::regex::{Expression, Node, NodeId};
use crate::model::{UnitRange, UnitSet};
use crate::support::IdVec;

/// Whose way of writing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// White space is ignored, `\` escapes, and `[a-z]` is a set.
    Textbook,
    /// `!` is the empty word, as is no text at all. A space is a symbol.
    Jflap,
}

/// What the textbook dialect does not read as a symbol, besides white space.
pub const OPERATORS: &str = "()*+|∪·[]\\εϵλΛ∅";

/// A bracket that is open, or the whole expression.
#[derive(Default)]
struct Group {
    opened: Place,
    alternatives: Vec<NodeId>,
    sequence: Vec<NodeId>,
}

struct RegexReader<'a> {
    rest: Peekable<Chars<'a>>,
    /// Of the last character taken.
    line: usize,
    column: usize,
    nodes: IdVec<NodeId, Node>,
}

impl RegexReader<'_> {
    fn take(&mut self) -> Option<char> {
        let next = self.rest.next();
        self.column += 1;
        if next == Some('\n') {
            self.line += 1;
            self.column = 0;
        }
        next
    }

    fn place(&self) -> Place {
        Place::Text { file: None, line: self.line, column: self.column.max(1) }
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.place(), message)
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node)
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
        let mut group = Group::default();
        let mut outer = Vec::new();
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
                ('!', Dialect::Jflap) => Node::Sequence(Vec::new()),
                (_, Dialect::Jflap) => Node::Set(UnitSet::single(character.into())),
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
            ranges.push(UnitRange::new(first, last));
        }
        let all = UnitSet::chars();
        let listed = UnitSet::from_ranges(ranges);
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
            other => other.filter(|sign| !sign.is_ascii_alphanumeric()),
        };
        symbol.map(u32::from).ok_or_else(|| {
            self.error("unknown escape; `\\` takes a sign, a space, `n`, `r`, `t` or `u{1F600}`")
        })
    }
}

/// Reads an expression.
pub fn parse(text: &str, dialect: Dialect) -> Result<Expression, Error> {
    let text = match dialect {
        Dialect::Jflap if text.is_empty() => "!",
        _ => text.trim_start_matches('\u{FEFF}'),
    };
    RegexReader { rest: text.chars().peekable(), line: 1, column: 0, nodes: IdVec::new() }
        .expression(dialect)
}
