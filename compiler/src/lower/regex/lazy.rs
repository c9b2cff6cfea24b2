//! A pattern with a lazy repetition, as a token's: its words end where the `regex` crate's match would.
//!
//! That crate runs its threads in order of preference, and drops those behind one that has matched.
//! A subset construction that does the same gives a DFA, whose longest match is the crate's match.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;
use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::translate::spellings;
use crate::bnf::{RuleId, Symbol};
use crate::budget::Budget;
use crate::finite::{Dfa, DfaState, Edge, StateId, Tag};
use crate::lower::flatten::Flattener;
use crate::sets::{Classes, Interner};

const STEPS: usize = 3_000_000;

pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(Repetition { greedy: false, .. }))
        || hir.kind().subs().iter().any(is_lazy)
}

kasami_syntax::id! {
    struct NodeId;
}

enum Node {
    Read(UnitSet, NodeId),
    /// Best first.
    Fork(Vec<NodeId>),
    Match,
}

struct Threads<'a, 'b> {
    flattener: &'a mut Flattener<'b>,
    nodes: IdVec<NodeId, Node>,
    budget: Budget,
}

/// A rule for each state of the DFA.
pub(super) fn lower(
    flattener: &mut Flattener<'_>,
    hir: &Hir,
    parent: RuleId,
) -> Result<Symbol, Error> {
    let mut threads =
        Threads { flattener, nodes: IdVec::new(), budget: Budget::new("this lazy pattern", STEPS) };
    let end = threads.nodes.push(Node::Match);
    let start = threads.add(hir, end)?;
    let sets = threads
        .nodes
        .iter()
        .filter_map(|node| if let Node::Read(set, _) = node { Some(set) } else { None });
    let classes = Classes::new(sets);
    let dfa = threads.determinize(start, &classes)?;
    let bnf = &mut flattener.bnf;
    let rules =
        IdVec::<StateId, RuleId>::from_iter(dfa.states.iter().map(|_| bnf.add_helper(parent)));
    for (id, state) in dfa.states.entries() {
        for (set, target) in state.units_by_target(&classes) {
            let body = vec![bnf.add_set(set), Symbol::Rule(rules[target])];
            bnf.add(rules[id], body);
        }
        if state.accepts() {
            bnf.add(rules[id], Vec::new());
        }
    }
    Ok(Symbol::Rule(rules[StateId::FIRST]))
}

impl Threads<'_, '_> {
    /// The node from which `hir` is read, and then `next`.
    fn add(&mut self, hir: &Hir, next: NodeId) -> Result<NodeId, Error> {
        self.budget.spend(10)?;
        let choices = match hir.kind() {
            HirKind::Capture(capture) => return self.add(&capture.sub, next),
            HirKind::Concat(parts) => {
                return parts.iter().try_rfold(next, |next, part| self.add(part, next));
            }
            HirKind::Repetition(repetition) => return self.repeat(repetition, next),
            HirKind::Alternation(parts) => {
                parts.iter().map(|part| self.add(part, next)).collect::<Result<_, _>>()?
            }
            _ => {
                let spellings = spellings(hir, self.flattener.mode);
                let chain = |sets: Vec<UnitSet>| {
                    sets.into_iter().rfold(next, |next, set| self.nodes.push(Node::Read(set, next)))
                };
                spellings.into_iter().map(chain).collect()
            }
        };
        Ok(self.nodes.push(Node::Fork(choices)))
    }

    fn repeat(
        &mut self,
        Repetition { min, max, greedy, sub }: &Repetition,
        next: NodeId,
    ) -> Result<NodeId, Error> {
        let fork = |again| Node::Fork(if *greedy { vec![again, next] } else { vec![next, again] });
        let mut first = next;
        let mut copies = *min;
        if let Some(max) = max {
            for _ in *min..*max {
                let again = self.add(sub, first)?;
                first = self.nodes.push(fork(again));
            }
        } else {
            let after = self.nodes.push(Node::Fork(Vec::new()));
            first = self.add(sub, after)?;
            self.nodes[after] = fork(first);
            match copies.checked_sub(1) {
                Some(fewer) => copies = fewer,
                None => first = self.nodes.push(fork(first)),
            }
        }
        (0..copies).try_fold(first, |next, _| self.add(sub, next))
    }

    /// The threads that some nodes lead to without reading, best first, up to the first that matches.
    fn closure(&mut self, mut pending: Vec<NodeId>) -> Result<Vec<NodeId>, Error> {
        self.budget.spend(1 + self.nodes.len() / 8)?;
        let mut is_seen = self.nodes.each(false);
        let mut threads = Vec::new();
        pending.reverse();
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                _ if !is_seen.mark(node) => {}
                Node::Fork(choices) => pending.extend(choices.iter().rev()),
                Node::Read(..) => threads.push(node),
                Node::Match => {
                    threads.push(node);
                    break;
                }
            }
        }
        Ok(threads)
    }

    fn determinize(&mut self, start: NodeId, classes: &Classes) -> Result<Dfa, Error> {
        let mut subsets = Interner::<StateId, NodeId>::default();
        subsets.intern(&self.closure(vec![start])?);
        let mut dfa = Dfa::default();
        while dfa.states.len() < subsets.count() {
            let threads = subsets.get(dfa.states.next_id()).to_vec();
            let mut edges = Vec::new();
            for class in classes.matched() {
                self.budget.spend(threads.len())?;
                let next = |&thread: &NodeId| match &self.nodes[thread] {
                    Node::Read(set, next) if set.overlaps(&classes.members[class]) => Some(*next),
                    _ => None,
                };
                let moved = self.closure(threads.iter().filter_map(next).collect())?;
                edges.extend(
                    (!moved.is_empty()).then(|| Edge::on(class, subsets.intern(&moved).id)),
                );
            }
            let accepts =
                threads.last().is_some_and(|&last| matches!(self.nodes[last], Node::Match));
            dfa.states.push(DfaState { edges, tag: accepts.then_some(Tag::ACCEPT) });
        }
        dfa.minimize(&mut self.budget)
    }
}
