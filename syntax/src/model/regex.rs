//! A regular expression as textbooks write it, and its NFA.

use std::collections::HashSet;

use super::draft::Draft;
use super::machine::{Machine, StateId};
use super::units::{UnitRange, UnitSet};
use crate::support::{Arrange, IdVec};

crate::id! {
    /// A node of an expression.
    pub struct NodeId;
}

impl NodeId {
    /// The id of the node at an index, for a list that begins with known ones.
    pub const fn at(index: u32) -> NodeId {
        NodeId(index)
    }
}

/// One operator, or one symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// One character of a set, which is not empty.
    Set(UnitSet),
    /// With no members, the empty language.
    Union(Vec<NodeId>),
    /// With no members, the empty word.
    Sequence(Vec<NodeId>),
    /// Any number of times.
    Star(NodeId),
}

/// A whole expression.
#[derive(Clone, Debug)]
pub struct Expression {
    /// Each comes after its children, which it may share with others.
    pub nodes: IdVec<NodeId, Node>,
    /// The outermost.
    pub root: NodeId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Edge {
    from: StateId,
    read: Option<UnitRange>,
    to: StateId,
}

impl Expression {
    /// An NFA of linear size with one final state: Thompson's, without the states that only join.
    pub fn to_machine(&self) -> Machine {
        let mut numbers: IdVec<StateId, Option<StateId>> = IdVec::new();
        let start = numbers.push(None);
        let exit = numbers.push(None);
        let mut edges = self.edges(start, exit, &mut || numbers.push(None));
        let mut seen = HashSet::new();
        edges.retain(|&edge| (edge.read.is_some() || edge.from != edge.to) && seen.insert(edge));

        // States are numbered as the expression is read, and the final one last.
        let mut draft = Draft::default();
        let mentioned = edges.iter().flat_map(|edge| [edge.from, edge.to]);
        for state in
            [start].into_iter().chain(mentioned.filter(|&state| state != exit)).chain([exit])
        {
            if numbers[state].is_none() {
                numbers[state] = Some(draft.state(&format!("q{}", draft.machine.states.len())));
            }
        }
        let number = |state: StateId| numbers[state].unwrap_or_default();
        edges.arrange_by_key(|edge| number(edge.from));
        for Edge { from, read, to } in edges {
            let read = read.map(|range| UnitSet::from_ranges([range]));
            draft.edge(number(from), read.as_ref(), number(to));
        }
        draft.accept_in([number(exit)])
    }

    /// Lays each node between two given states. It adds no move into the first or out of the
    /// second, so the members of a union can share both.
    fn edges(
        &self,
        start: StateId,
        exit: StateId,
        state: &mut dyn FnMut() -> StateId,
    ) -> Vec<Edge> {
        let empty = Node::Sequence(Vec::new());
        let mut edges = Vec::new();
        let mut pending = vec![(&self.nodes[self.root], start, exit)];
        while let Some((node, from, to)) = pending.pop() {
            match node {
                Node::Set(set) => {
                    edges.extend(set.ranges().iter().map(|&range| Edge {
                        from,
                        read: Some(range),
                        to,
                    }));
                }
                Node::Union(members) => {
                    pending.extend(
                        members.iter().rev().map(|&member| (&self.nodes[member], from, to)),
                    );
                }
                Node::Sequence(members) if members.is_empty() => {
                    edges.push(Edge { from, read: None, to });
                }
                Node::Sequence(members) => {
                    let mut after = to;
                    for (at, &member) in members.iter().enumerate().rev() {
                        let before = if at == 0 { from } else { state() };
                        pending.push((&self.nodes[member], before, after));
                        after = before;
                    }
                }
                Node::Star(inner) => {
                    let looping = state();
                    edges.push(Edge { from, read: None, to: looping });
                    pending.push((&empty, looping, to));
                    pending.push((&self.nodes[*inner], looping, looping));
                }
            }
        }
        edges
    }
}
