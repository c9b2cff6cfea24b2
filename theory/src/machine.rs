//! A machine as written: a finite automaton, or a pushdown automaton with one or two stacks.

use crate::bnf::{Bnf, Symbol};
use crate::diagnostic::Place;
use crate::syntax::Name;
use crate::unit_set::UnitSet;

/// An index into [`Machine::states`].
pub type StateId = usize;

/// An index into [`Machine::symbols`].
pub type StackSymbol = usize;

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
    pub states: Vec<Name>,
    /// Distinct names of stack symbols.
    pub symbols: Vec<Name>,
    /// The first state.
    pub start: StateId,
    /// The first content of each stack: no symbol or one. Its length is the number of stacks.
    pub stacks: Vec<Vec<StackSymbol>>,
    /// When it accepts.
    pub acceptance: Acceptance,
    /// No two are equal.
    pub moves: Vec<Move>,
}

impl Machine {
    pub(crate) fn is_final(&self, state: StateId) -> bool {
        matches!(&self.acceptance, Acceptance::FinalStates(finals) if finals.contains(&state))
    }

    /// The indices of the moves that leave each state.
    pub(crate) fn moves_by_state(&self) -> Vec<Vec<usize>> {
        let mut moves = vec![Vec::new(); self.states.len()];
        self.moves.iter().enumerate().for_each(|(index, it)| moves[it.from].push(index));
        moves
    }

    /// The trimmed grammar of a finite automaton whose moves read one unit at most.
    pub(crate) fn right_linear(&self) -> Bnf {
        let mut bnf = Bnf::default();
        self.states.iter().for_each(|state| _ = bnf.add_rule(&state.text));
        bnf.start = self.start;
        let mut is_final = vec![false; self.states.len()];
        if let Acceptance::FinalStates(finals) = &self.acceptance {
            finals.iter().for_each(|&state| is_final[state] = true);
        }
        for (state, moves) in self.moves_by_state().into_iter().enumerate() {
            for step in moves.into_iter().map(|index| &self.moves[index]) {
                let read = step.read.first().map(|set| bnf.add_set(set.clone()));
                bnf.add(state, read.into_iter().chain([Symbol::Rule(step.to)]).collect());
            }
            if is_final[state] {
                bnf.add(state, Vec::new());
            }
        }
        bnf.trim();
        bnf
    }

    /// Two moves that one configuration, reachable or not, enables together.
    pub fn clash(&self) -> Option<(&Move, &Move)> {
        let clash = |a: &Move, b: &Move| {
            a.pop.iter().zip(&b.pop).all(|(a, b)| a.iter().zip(b).all(|(a, b)| a == b))
                && a.read.iter().zip(&b.read).all(|(a, b)| a.overlaps(b))
        };
        self.moves_by_state().iter().find_map(|moves| {
            let pairs = moves
                .iter()
                .enumerate()
                .flat_map(|(at, &b)| moves[..at].iter().map(move |&a| (a, b)));
            pairs.map(|(a, b)| (&self.moves[a], &self.moves[b])).find(|(a, b)| clash(a, b))
        })
    }
}
