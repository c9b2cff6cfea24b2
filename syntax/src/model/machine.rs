//! A machine as written: a finite automaton, or a pushdown automaton with one or two stacks.

use super::grammar::Name;
use super::units::UnitSet;
use crate::diagnostic::Place;
use crate::support::IdVec;
use crate::support::digraph::Edges;

crate::id! {
    /// A state of a machine, or of any other finite automaton.
    pub struct StateId;
}

impl StateId {
    /// The first state, which is the start of all but a [`Machine`].
    pub const FIRST: StateId = StateId(0);
}

crate::id! {
    /// A symbol that a machine's stack can hold.
    pub struct StackSymbol;
}

crate::id! {
    /// A move of a machine.
    pub struct MoveId;
}

/// Which machines a text or a file may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineKind {
    /// One or two stacks.
    Pda,
    /// No stack.
    Automaton,
}

/// One move to one target.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// The state that it leaves.
    pub from: StateId,
    /// The characters read: none, one of a set, or a string as sets of one.
    pub read: Vec<UnitSet>,
    /// For each stack, the symbols popped, top first.
    pub pop: Vec<Vec<StackSymbol>>,
    /// The state that it enters.
    pub to: StateId,
    /// For each stack, the symbols pushed, top first.
    pub push: Vec<Vec<StackSymbol>>,
    /// Where it stands.
    pub place: Place,
}

/// When a machine that has read its input accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    /// In any of these states.
    FinalStates(Vec<StateId>),
    /// When every stack is empty.
    EmptyStack,
}

/// A machine with no, one or two stacks.
#[derive(Clone, Debug)]
pub struct Machine {
    /// Distinct names, each where it first stands.
    pub states: IdVec<StateId, Name>,
    /// Distinct names of stack symbols.
    pub symbols: IdVec<StackSymbol, Name>,
    /// The first state.
    pub start: StateId,
    /// The first content of each stack: no symbol or one. Its length is the number of stacks.
    pub stacks: Vec<Vec<StackSymbol>>,
    /// When it accepts.
    pub acceptance: Acceptance,
    /// No two are equal.
    pub moves: IdVec<MoveId, Move>,
}

/// A production of a finite automaton's right-linear grammar, which has a rule for each state.
pub struct LinearRule<'a> {
    /// Its head.
    pub state: StateId,
    /// Its body is what this move reads and then its target, or else empty.
    pub step: Option<&'a Move>,
}

impl Default for Machine {
    /// A finite automaton that has no states yet.
    fn default() -> Self {
        Machine {
            states: IdVec::new(),
            symbols: IdVec::new(),
            start: StateId::FIRST,
            stacks: Vec::new(),
            acceptance: Acceptance::FinalStates(Vec::new()),
            moves: IdVec::new(),
        }
    }
}

impl Machine {
    /// The name of a state.
    pub fn name(&self, state: StateId) -> &str {
        &self.states[state].text
    }

    /// The final states, of which a machine that accepts by empty stack has none.
    pub fn finals(&self) -> &[StateId] {
        match &self.acceptance {
            Acceptance::FinalStates(finals) => finals,
            Acceptance::EmptyStack => &[],
        }
    }

    /// Whether each state is final.
    pub fn final_flags(&self) -> IdVec<StateId, bool> {
        let mut flags = self.states.each(false);
        self.finals().iter().for_each(|&state| flags[state] = true);
        flags
    }

    /// The moves that leave each state.
    pub fn moves_by_state(&self) -> IdVec<StateId, Vec<MoveId>> {
        let mut leaving = self.states.each(Vec::new());
        self.moves.entries().for_each(|(id, step)| leaving[step.from].push(id));
        leaving
    }

    /// The states that each state has a move to.
    pub fn successors(&self) -> Edges<StateId> {
        let mut targets = self.states.each(Vec::new());
        self.moves.iter().for_each(|step| targets[step.from].push(step.to));
        targets
    }

    /// The productions of a finite automaton's grammar, state by state.
    pub fn right_linear(&self) -> Vec<LinearRule<'_>> {
        let is_final = self.final_flags();
        let mut rules = Vec::new();
        for (state, moves) in self.moves_by_state().entries() {
            rules.extend(moves.iter().map(|&id| LinearRule { state, step: Some(&self.moves[id]) }));
            rules.extend(is_final[state].then_some(LinearRule { state, step: None }));
        }
        rules
    }

    /// The same finite automaton with one stack, which it leaves alone.
    pub fn with_idle_stack(mut self) -> Machine {
        self.stacks.push(Vec::new());
        for step in &mut self.moves {
            step.pop.push(Vec::new());
            step.push.push(Vec::new());
        }
        self
    }
}
