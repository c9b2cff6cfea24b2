//! A machine under construction.

use std::collections::HashSet;

use crate::diagnostic::Place;
use crate::machine::{Acceptance, Machine, Move, StackSymbol, StateId};
use crate::names::Namer;
use crate::syntax::Name;
use crate::unit_set::UnitSet;

/// The moves that one construction may make.
pub(super) const MACHINE_SIZE: usize = 1_000_000;

/// Keeps names distinct. Its start is state 0 until that is set.
pub(super) struct Draft {
    pub(super) machine: Machine,
    state_names: Namer,
    symbol_names: Namer,
}

impl Draft {
    pub(super) fn new() -> Self {
        Draft::from(Machine {
            states: Vec::new(),
            symbols: Vec::new(),
            start: 0,
            stacks: Vec::new(),
            acceptance: Acceptance::FinalStates(Vec::new()),
            moves: Vec::new(),
        })
    }

    /// Adds a state, under this name if it is free.
    pub(super) fn state(&mut self, wish: &str) -> StateId {
        self.machine.states.push(Name::invented(self.state_names.fresh(wish)));
        self.machine.states.len() - 1
    }

    /// Adds a stack symbol, under this name if it is free.
    pub(super) fn symbol(&mut self, wish: &str) -> StackSymbol {
        self.machine.symbols.push(Name::invented(self.symbol_names.fresh(wish)));
        self.machine.symbols.len() - 1
    }

    /// Adds moves that use no stack: one for each range of a set, or an empty one.
    pub(super) fn edge(&mut self, from: StateId, read: Option<&UnitSet>, to: StateId) {
        self.step(from, read, Vec::new(), to, Vec::new());
    }

    /// Adds a move for each range of a set, or one that reads nothing.
    pub(super) fn step(
        &mut self,
        from: StateId,
        read: Option<&UnitSet>,
        pop: Vec<Vec<StackSymbol>>,
        to: StateId,
        push: Vec<Vec<StackSymbol>>,
    ) {
        let silent = Move { from, read: Vec::new(), pop, to, push, place: Place::Nowhere };
        match read {
            None => self.machine.moves.push(silent),
            Some(set) => self.machine.moves.extend(set.ranges().iter().map(|&(first, last)| {
                Move { read: vec![UnitSet::range(first, last)], ..silent.clone() }
            })),
        }
    }

    /// The machine, with these final states.
    pub(super) fn accept_in(self, finals: impl IntoIterator<Item = StateId>) -> Machine {
        self.finish(Acceptance::FinalStates(finals.into_iter().collect()))
    }

    pub(super) fn finish(self, acceptance: Acceptance) -> Machine {
        let mut seen = HashSet::new();
        let is_new: Vec<bool> = self.machine.moves.iter().map(|it| seen.insert(it)).collect();
        let moves = self.machine.moves.into_iter().zip(is_new).filter(|it| it.1);
        Machine { moves: moves.map(|it| it.0).collect(), acceptance, ..self.machine }
    }
}

impl From<Machine> for Draft {
    fn from(machine: Machine) -> Self {
        let namer = |names: &[Name]| Namer::new(names.iter().map(|it| &it.text[..]));
        Draft {
            state_names: namer(&machine.states),
            symbol_names: namer(&machine.symbols),
            machine,
        }
    }
}

impl Machine {
    /// The final states, of which a machine that accepts by empty stack has none.
    pub(super) fn finals(&self) -> &[StateId] {
        match &self.acceptance {
            Acceptance::FinalStates(finals) => finals,
            Acceptance::EmptyStack => &[],
        }
    }

    /// Whether each state is final.
    pub(super) fn final_flags(&self) -> Vec<bool> {
        let mut flags = vec![false; self.states.len()];
        self.finals().iter().for_each(|&state| flags[state] = true);
        flags
    }

    pub(super) fn name(&self, state: StateId) -> &str {
        &self.states[state].text
    }

    pub(super) fn names(&self, states: impl IntoIterator<Item = StateId>) -> Vec<&str> {
        states.into_iter().map(|state| self.name(state)).collect()
    }
}
