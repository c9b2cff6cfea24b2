//! A deterministic automaton, with or without a stack, on its way to becoming a table.
//!
//! It is a [`Dfa`] whose labels are [`Step`]s, so that one minimisation serves for all. A node is a
//! state, which reads, or an operation, which moves the stack, or else it is tagged and accepts.
//! To read `(`, push `A` and go on in `q`:
//!
//! ```text
//! p --Read('(')--> · --Push(A)--> q
//! ```

use std::collections::HashMap;

use kasami_runtime::layout::automaton::StackSymbol;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::Id;

use crate::budget::Budget;
use crate::finite::{Dfa, DfaState, Edge, Label, StateId, Tag};
use crate::sets::{Class, Interned, Interner};

/// What an edge of a program does. Labels ascend in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    /// Reads a class, or a byte once the program is over bytes.
    Read(Label),
    /// Meets the end of input.
    End,
    /// Leads to the state that has all the moves that this one lacks. Only tables have it.
    Otherwise,
    Push(StackSymbol),
    /// A node has one of these for each symbol that it can find.
    Pop(StackSymbol),
    Drop,
    /// Leads to a state that reads the same class.
    Again,
}

const END: u32 = PUSH - 2;
const OTHERWISE: u32 = PUSH - 1;
const PUSH: u32 = 1 << 28;
const POP: u32 = 2 << 28;
const DROP: u32 = 3 << 28;
const AGAIN: u32 = 4 << 28;

impl Step {
    /// The step that reads a class, which may be the `end` of input.
    #[inline(always)]
    pub(super) fn reading(class: Class, end: Class) -> Step {
        if class == end { Step::End } else { Step::Read(class.into()) }
    }

    #[inline(always)]
    pub(crate) fn label(self) -> Label {
        Label::from(match self {
            Step::Read(label) => u32::from(label),
            Step::End => END,
            Step::Otherwise => OTHERWISE,
            Step::Push(symbol) => PUSH + u32::from(symbol),
            Step::Pop(symbol) => POP + u32::from(symbol),
            Step::Drop => DROP,
            Step::Again => AGAIN,
        })
    }

    #[inline(always)]
    pub(crate) fn of(edge: &Edge) -> Step {
        match u32::from(edge.label) {
            ..END => Step::Read(edge.label),
            END => Step::End,
            OTHERWISE => Step::Otherwise,
            number @ PUSH..POP => Step::Push(StackSymbol::from(number - PUSH)),
            number @ POP..DROP => Step::Pop(StackSymbol::from(number - POP)),
            DROP..AGAIN => Step::Drop,
            AGAIN.. => Step::Again,
        }
    }

    /// The edge that does this on its way to `target`.
    #[inline(always)]
    pub(crate) fn to(self, target: StateId) -> Edge {
        Edge { label: self.label(), target }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Program {
    /// The first is the start.
    pub(crate) nodes: Dfa,
}

impl Program {
    /// The program of a DFA. At the end of input, a state's entry is its tag.
    pub(crate) fn of_dfa(dfa: &Dfa) -> Program {
        let mut program = Program { nodes: dfa.clone() };
        let mut accepts = HashMap::new();
        for state in dfa.accepting() {
            let states = &mut program.nodes.states;
            let tag = states[state].tag.take();
            let accept = *accepts
                .entry(tag)
                .or_insert_with(|| states.push(DfaState { edges: Vec::new(), tag }));
            program.edges_mut(state).push(Step::End.to(accept));
        }
        program
    }

    pub(crate) fn add(&mut self, edges: Vec<Edge>) -> StateId {
        self.nodes.states.push(DfaState { edges, tag: None })
    }

    /// Adds a node that stands for the dead state.
    pub(crate) fn add_dead_end(&mut self) -> StateId {
        self.nodes.states.push(DfaState { edges: Vec::new(), tag: Some(Class::NONE.cast()) })
    }

    #[inline(always)]
    pub(crate) fn edges(&self, node: StateId) -> &[Edge] {
        &self.nodes.states[node].edges
    }

    #[inline(always)]
    pub(crate) fn edges_mut(&mut self, node: StateId) -> &mut Vec<Edge> {
        &mut self.nodes.states[node].edges
    }

    pub(crate) fn is_operation(&self, node: StateId) -> bool {
        matches!(self.edges(node), [first, ..] if u32::from(first.label) >= PUSH)
    }

    /// The state that a node leads to, if it is a [`Step::Again`].
    pub(crate) fn again(&self, node: StateId) -> Option<StateId> {
        match self.edges(node) {
            [edge] if Step::of(edge) == Step::Again => Some(edge.target),
            _ => None,
        }
    }

    /// The state that a node's [`Step::Otherwise`] leads to.
    pub(crate) fn fallback(&self, node: StateId) -> Option<StateId> {
        let last = self.edges(node).last()?;
        (Step::of(last) == Step::Otherwise).then_some(last.target)
    }

    pub(crate) fn uses_stack(&self) -> bool {
        self.nodes.states.ids().any(|node| self.is_operation(node))
    }

    pub(super) fn minimize(&self, budget: &mut Budget) -> Result<Program, Error> {
        Ok(Program { nodes: self.nodes.minimize(budget)? })
    }
}

/// Some nodes of a program, each under a key that is only ever compared.
#[derive(Default)]
pub(super) struct Nodes {
    keys: Interner<u32>,
    nodes: Vec<StateId>,
}

impl Nodes {
    /// The node of a key, which has no edges yet if it is new.
    pub(super) fn get(&mut self, key: &[u32], program: &mut Program) -> Interned<StateId> {
        let Interned { id, is_new } = self.keys.intern(key);
        if is_new {
            self.nodes.push(program.add(Vec::new()));
        }
        Interned { id: self.nodes[id.index()], is_new }
    }
}

/// A program under construction, in which equal operations are one node.
#[derive(Default)]
pub(super) struct Assembly {
    pub(super) program: Program,
    operations: Nodes,
    accept: Option<StateId>,
}

impl Assembly {
    /// The node that takes one step, to `next`.
    pub(super) fn operation(&mut self, step: Step, next: StateId) -> StateId {
        let node = self.operations.get(&[step.label().into(), next.into()], &mut self.program);
        if node.is_new {
            self.link(node.id, step, next);
        }
        node.id
    }

    /// The node that accepts.
    pub(super) fn accept(&mut self) -> StateId {
        let accepting = DfaState { edges: Vec::new(), tag: Some(Tag::ACCEPT) };
        *self.accept.get_or_insert_with(|| self.program.nodes.states.push(accepting))
    }

    pub(super) fn link(&mut self, from: StateId, step: Step, to: StateId) {
        self.program.edges_mut(from).push(step.to(to));
    }

    pub(super) fn finish(mut self) -> Program {
        self.program.nodes.states.iter_mut().for_each(|node| node.edges.sort_unstable());
        self.program
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_read_back_and_keep_their_order() {
        let symbol = StackSymbol::new(7);
        let read = Step::Read(Label::new(7));
        let steps = [
            read,
            Step::End,
            Step::Otherwise,
            Step::Push(symbol),
            Step::Pop(symbol),
            Step::Drop,
            Step::Again,
        ];
        let edges = steps.map(|step| step.to(StateId::FIRST));
        assert!(edges.is_sorted() && edges.iter().map(Step::of).eq(steps));
    }
}
