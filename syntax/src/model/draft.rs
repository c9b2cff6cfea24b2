//! A machine under construction.

use std::collections::{HashMap, HashSet};

use super::grammar::Name;
use super::machine::{Acceptance, Machine, Move, StackSymbol, StateId};
use super::units::UnitSet;
use crate::diagnostic::Place;
use crate::support::names::Namer;

/// Keeps names distinct. Its start is the first state until that is set.
#[derive(Default)]
pub struct Draft {
    /// The machine so far, whose moves may repeat.
    pub machine: Machine,
    state_names: Namer,
    symbol_names: Namer,
}

impl Draft {
    /// Adds a state, under this name if it is free.
    pub fn state(&mut self, wish: &str) -> StateId {
        self.machine.states.push(Name::invented(self.state_names.fresh(wish)))
    }

    /// Adds a stack symbol, under this name if it is free.
    pub fn symbol(&mut self, wish: &str) -> StackSymbol {
        self.machine.symbols.push(Name::invented(self.symbol_names.fresh(wish)))
    }

    /// Adds moves that leave the stacks alone: one for each range of a set, or an empty one.
    pub fn edge(&mut self, from: StateId, read: Option<&UnitSet>, to: StateId) {
        let nothing = vec![Vec::new(); self.machine.stacks.len()];
        self.step(from, read, nothing.clone(), to, nothing);
    }

    /// Adds a move for each range of a set, or one that reads nothing.
    pub fn step(
        &mut self,
        from: StateId,
        read: Option<&UnitSet>,
        pop: Vec<Vec<StackSymbol>>,
        to: StateId,
        push: Vec<Vec<StackSymbol>>,
    ) {
        let silent = Move { from, read: Vec::new(), pop, to, push, place: Place::Nowhere };
        let Some(set) = read else {
            self.machine.moves.push(silent);
            return;
        };
        for &range in set.ranges() {
            let read = vec![UnitSet::from_ranges([range])];
            self.machine.moves.push(Move { read, ..silent.clone() });
        }
    }

    /// The machine, with these final states.
    pub fn accept_in(self, finals: impl IntoIterator<Item = StateId>) -> Machine {
        self.finish(Acceptance::FinalStates(finals.into_iter().collect()))
    }

    /// The machine, with each move once.
    pub fn finish(self, acceptance: Acceptance) -> Machine {
        let mut machine = self.machine;
        let mut seen = HashSet::new();
        let is_new = Vec::from_iter(machine.moves.iter().map(|step| seen.insert(step)));
        let mut is_new = is_new.into_iter();
        machine.moves.retain(|_| is_new.next() == Some(true));
        Machine { acceptance, ..machine }
    }
}

impl From<Machine> for Draft {
    fn from(machine: Machine) -> Self {
        let namer = |names: &[Name]| Namer::new(names.iter().map(|name| &name.text[..]));
        Draft {
            state_names: namer(&machine.states),
            symbol_names: namer(&machine.symbols),
            machine,
        }
    }
}

impl Machine {
    /// An equal machine whose moves read one unit at most. Its new states come after the old.
    ///
    /// A string becomes a chain. Its first move pops, and leaves a marker so that the stacks are not
    /// empty halfway, and its last trades the marker for the real push. Strings that begin alike
    /// share that part of their chains, so that moves which no input enables together stay that way.
    pub fn split_strings(mut self) -> Machine {
        if self.moves.iter().all(|step| step.read.len() <= 1) {
            return self;
        }
        let moves = std::mem::take(&mut self.moves);
        let acceptance = self.acceptance.clone();
        let stacks = self.stacks.len();
        let mut draft = Draft::from(self);
        let marker =
            if stacks == 0 { Vec::new() } else { vec![vec![draft.symbol("Reading")]; stacks] };
        let mut inner_states = HashMap::new();
        for mut rest in moves {
            let stem = draft.machine.name(rest.from).to_owned();
            let last = rest.read.pop();
            for set in std::mem::take(&mut rest.read) {
                let key = (rest.from, set.clone(), rest.pop.clone());
                let to = *inner_states.entry(key).or_insert_with(|| draft.state(&stem));
                let first = Move { read: vec![set], to, push: marker.clone(), ..rest.clone() };
                draft.machine.moves.push(first);
                rest = Move { from: to, pop: marker.clone(), ..rest };
            }
            draft.machine.moves.push(Move { read: Vec::from_iter(last), ..rest });
        }
        draft.finish(acceptance)
    }
}
