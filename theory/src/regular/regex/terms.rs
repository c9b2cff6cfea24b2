//! Builds expressions and tidies them on the way. Equal terms are one node, so comparing is free.

use std::collections::{HashMap, HashSet};

use kasami_compiler::budget::Budget;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::model::regex::{Expression, Node, NodeId};
use kasami_syntax::support::IdVec;

use super::Regex;
use super::print::{Binding, print};

const STEPS: usize = 10_000_000;

/// The symbols and operators of one expression. Shared nodes count each time that they print.
const LONGEST: usize = 1_000_000;

/// Common factors are sought among this many members of a union, and this many unions deep.
const FACTORED_MEMBERS: usize = 8;
const FACTORED_DEPTH: usize = 3;

pub(super) const NOTHING: NodeId = NodeId::at(0);
pub(super) const EMPTY: NodeId = NodeId::at(1);

pub(super) struct Terms {
    nodes: IdVec<NodeId, Node>,
    ids: HashMap<Node, NodeId>,
    sizes: IdVec<NodeId, usize>,
    nullable: IdVec<NodeId, bool>,
    pub(super) budget: Budget,
}

impl Terms {
    pub(super) fn new(task: &'static str) -> Self {
        let nodes = vec![Node::Union(Vec::new()), Node::Sequence(Vec::new())];
        let ids = nodes.iter().cloned().zip([NOTHING, EMPTY]).collect();
        Terms {
            nodes: nodes.into(),
            ids,
            sizes: vec![1, 1].into(),
            nullable: vec![false, true].into(),
            budget: Budget::new(task, STEPS),
        }
    }

    pub(super) fn into_regex(self, root: NodeId) -> Regex {
        Regex { expression: Expression { nodes: self.nodes, root } }
    }

    pub(super) fn size(&self, term: NodeId) -> usize {
        self.sizes[term]
    }

    pub(super) fn text(&self, term: NodeId, binding: Binding) -> String {
        print(&self.nodes, term, binding)
    }

    pub(super) fn set(&mut self, set: &UnitSet) -> Result<NodeId, Error> {
        self.add(Node::Set(set.clone()))
    }

    /// `∅r = ∅`, `εr = r`, and `r*` takes in a neighbour such as `r*` or `ε + r`.
    pub(super) fn sequence(&mut self, parts: &[NodeId]) -> Result<NodeId, Error> {
        let mut factors: Vec<NodeId> = Vec::new();
        for factor in parts.iter().flat_map(|&part| self.factors(part)) {
            if factor == NOTHING {
                return Ok(NOTHING);
            }
            while factors
                .pop_if(|last| self.nullable[*last] && self.covers(factor, *last))
                .is_some()
            {}
            if !(self.nullable[factor]
                && factors.last().is_some_and(|&last| self.covers(last, factor)))
            {
                factors.push(factor);
            }
        }
        if let [only] = factors[..] { Ok(only) } else { self.add(Node::Sequence(factors)) }
    }

    /// `∅* = ε* = ε`, and under a star `ε + r`, `r*` and `rr*` are `r`, and `r*s*` is `r + s`.
    pub(super) fn star(&mut self, inner: NodeId) -> Result<NodeId, Error> {
        let mut members = Vec::new();
        let mut pending = vec![inner];
        while let Some(term) = pending.pop() {
            self.budget.spend(1)?;
            match &self.nodes[self.star_of_plus(term).unwrap_or(term)] {
                Node::Star(inner) => pending.push(*inner),
                Node::Union(all) => pending.extend(all.iter().rev()),
                Node::Sequence(all) if self.nullable[term] => pending.extend(all.iter().rev()),
                _ => members.push(term),
            }
        }
        match self.union(&members)? {
            NOTHING => Ok(EMPTY),
            inner => self.add(Node::Star(inner)),
        }
    }

    /// `∅ + r = r + r = r`, `r + r* = ε + rr* = r*`, and `rs + rt = r(s + t)` where that is shorter.
    pub(super) fn union(&mut self, parts: &[NodeId]) -> Result<NodeId, Error> {
        self.union_within(parts, FACTORED_DEPTH)
    }

    fn union_within(&mut self, parts: &[NodeId], depth: usize) -> Result<NodeId, Error> {
        let mut members: Vec<NodeId> = parts.iter().flat_map(|&part| self.members(part)).collect();
        self.budget.spend(2 * members.len())?;
        if members.iter().any(|&member| self.nullable[member]) {
            members
                .iter_mut()
                .for_each(|member| *member = self.star_of_plus(*member).unwrap_or(*member));
        }
        let needs_empty = members.iter().all(|&member| member == EMPTY || !self.nullable[member]);
        let mut seen = HashSet::new();
        members.retain(|&member| (member != EMPTY || needs_empty) && seen.insert(member));
        if members.len() <= FACTORED_MEMBERS && depth > 0 {
            while self.merge_two(&mut members, depth)? {}
        }
        if let [only] = members[..] { Ok(only) } else { self.add(Node::Union(members)) }
    }

    /// Writes some two members as one that is shorter, and tells whether it did.
    fn merge_two(&mut self, members: &mut Vec<NodeId>, depth: usize) -> Result<bool, Error> {
        for second in 0..members.len() {
            for first in 0..second {
                if let Some(merged) = self.merged(members[first], members[second], depth)? {
                    members[first] = merged;
                    members.remove(second);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn merged(&mut self, a: NodeId, b: NodeId, depth: usize) -> Result<Option<NodeId>, Error> {
        if let Some((wider, _)) =
            [(a, b), (b, a)].into_iter().find(|&(wider, other)| self.covers(wider, other))
        {
            return Ok(Some(wider));
        }
        let left = self.factors(a);
        let right = self.factors(b);
        self.budget.spend(1 + (left.len() + right.len()) / 16)?;
        let prefix = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        let ends = left[prefix..].iter().rev().zip(right[prefix..].iter().rev());
        let suffix = ends.take_while(|(a, b)| a == b).count();
        if prefix + suffix == 0 {
            return Ok(None);
        }
        let middles = [
            self.sequence(&left[prefix..left.len() - suffix])?,
            self.sequence(&right[prefix..right.len() - suffix])?,
        ];
        let middle = self.union_within(&middles, depth - 1)?;
        let merged =
            self.sequence(&[&left[..prefix], &[middle], &left[left.len() - suffix..]].concat())?;
        Ok((self.sizes[merged] <= self.sizes[a] + self.sizes[b]).then_some(merged))
    }

    /// Whether `star` is a star whose language plainly holds that of `term`.
    fn covers(&self, star: NodeId, term: NodeId) -> bool {
        let Node::Star(inner) = self.nodes[star] else { return false };
        let starred = if let Node::Star(own) = self.nodes[term] { own } else { term };
        if term == EMPTY || starred == inner {
            return true;
        }
        let is_small =
            |term| !matches!(&self.nodes[term], Node::Union(all) if all.len() > FACTORED_MEMBERS);
        is_small(inner) && is_small(starred) && {
            let allowed = self.members(inner);
            self.members(starred).iter().all(|member| *member == EMPTY || allowed.contains(member))
        }
    }

    /// The `r*` of `rr*` or `r*r`.
    fn star_of_plus(&self, term: NodeId) -> Option<NodeId> {
        let Node::Sequence(factors) = &self.nodes[term] else { return None };
        let repeats = |&(&star, rest): &(&NodeId, &[NodeId])| match self.nodes[star] {
            Node::Star(inner) => self.factors(inner) == rest,
            _ => false,
        };
        [factors.split_first(), factors.split_last()]
            .into_iter()
            .flatten()
            .find(repeats)
            .map(|(&star, _)| star)
    }

    fn factors(&self, term: NodeId) -> Vec<NodeId> {
        if let Node::Sequence(factors) = &self.nodes[term] { factors.clone() } else { vec![term] }
    }

    fn members(&self, term: NodeId) -> Vec<NodeId> {
        if let Node::Union(members) = &self.nodes[term] { members.clone() } else { vec![term] }
    }

    /// The symbols, operators and brackets that a node prints as.
    fn size_of(&self, node: &Node) -> usize {
        let as_factor =
            |&id: &NodeId| self.sizes[id] + if let Node::Union(_) = self.nodes[id] { 2 } else { 0 };
        match node {
            Node::Set(_) => 1,
            Node::Union(all) => {
                all.iter().map(|&id| self.sizes[id] + 1).sum::<usize>().saturating_sub(1)
            }
            Node::Sequence(all) => all.iter().map(as_factor).sum(),
            Node::Star(inner) => {
                self.sizes[*inner] + if let Node::Set(_) = self.nodes[*inner] { 1 } else { 3 }
            }
        }
    }

    fn add(&mut self, node: Node) -> Result<NodeId, Error> {
        let size = self.size_of(&node);
        let (width, is_nullable) = match &node {
            Node::Set(_) => (1, false),
            Node::Union(all) => (all.len(), all.iter().any(|&id| self.nullable[id])),
            Node::Sequence(all) => (all.len(), all.iter().all(|&id| self.nullable[id])),
            Node::Star(_) => (1, true),
        };
        self.budget.spend(if size > LONGEST { usize::MAX } else { 4 + width })?;
        Ok(*self.ids.entry(node).or_insert_with_key(|node| {
            self.sizes.push(size);
            self.nullable.push(is_nullable);
            self.nodes.push(node.clone())
        }))
    }
}
