//! Running a finite automaton as it is written, on sets of states.

use std::collections::HashMap;

use kasami_compiler::budget::Budget;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Draft, StateId};

use super::{MACHINE_SIZE, Nfa};

impl Nfa {
    /// Whether it accepts a word. For many or long words, [`compile`](Self::compile) is quicker.
    pub fn accepts(&self, word: &str) -> bool {
        self.sets_along(word)
            .last()
            .is_some_and(|set| set.iter().any(|&state| self.is_final(state)))
    }

    /// The states that it can be in after a word, closed under empty moves.
    pub fn states_after(&self, word: &str) -> Vec<&str> {
        self.names_of(&self.sets_along(word).last().unwrap_or_default())
    }

    /// The states that it can be in at the start, and then after each character of a word.
    pub fn run<'a>(&'a self, word: &'a str) -> impl Iterator<Item = Vec<&'a str>> {
        self.sets_along(word).map(|set| self.names_of(&set))
    }

    /// The states that a state reaches by empty moves, itself included. `None` if there is no such state.
    pub fn empty_closure(&self, state: &str) -> Option<Vec<&str>> {
        let state = self.machine.states.find_id(|name| name.text == state)?;
        Some(self.names_of(&self.silent.closure(&[state], &mut self.machine.states.each(false))))
    }

    /// An automaton with the same states and language, and no empty move.
    ///
    /// A state takes over the moves of its closure, and is final if its closure has a final state.
    pub fn without_empty_moves(&self) -> Result<Nfa, Error> {
        let mut draft = Draft::from(self.machine.clone());
        draft.machine.moves.clear();
        let mut budget = Budget::new("the removal of empty moves", 8 * MACHINE_SIZE);
        let mut seen = self.machine.states.each(false);
        let mut finals = Vec::new();
        for from in self.machine.states.ids() {
            let closure = self.silent.closure(&[from], &mut seen);
            for step in closure.iter().flat_map(|&member| self.moves_from(member)) {
                budget.spend(if step.read.is_empty() { 1 } else { 8 })?;
                step.read.iter().for_each(|set| draft.edge(from, Some(set), step.to));
            }
            finals.extend(closure.iter().any(|&state| self.is_final(state)).then_some(from));
        }
        Ok(Nfa::new(draft.accept_in(finals)).over(&self.alphabet))
    }

    /// Splits an accepted word into `(x, y, z)` at the first loop of its run, so that `y` is not
    /// empty and every `x yⁿ z` is accepted.
    ///
    /// The run is that of the subset construction's DFA, so a word has a split if it is at least as
    /// long as that has states. `None` if the word is rejected, or if its run has no loop.
    pub fn pumping_split<'a>(&self, word: &'a str) -> Option<(&'a str, &'a str, &'a str)> {
        let offsets = word.char_indices().map(|(at, _)| at).chain([word.len()]);
        let mut first_seen = HashMap::new();
        let mut visits = self.sets_along(word).zip(offsets);
        let (from, to) = visits.find_map(|(set, at)| Some((first_seen.insert(set, at)?, at)))?;
        self.accepts(word).then(|| (&word[..from], &word[from..to], &word[to..]))
    }

    fn sets_along(&self, word: &str) -> impl Iterator<Item = Vec<StateId>> {
        let mut seen = self.machine.states.each(false);
        let mut characters = word.chars();
        let first = self.silent.closure(&[StateId::FIRST], &mut seen);
        std::iter::successors(Some(first), move |set| {
            let unit = characters.next()?.into();
            let moves = set.iter().flat_map(|&state| self.moves_from(state));
            let taken = moves.filter(|step| step.read.iter().any(|set| set.contains(unit)));
            Some(self.silent.closure(&Vec::from_iter(taken.map(|step| step.to)), &mut seen))
        })
    }
}
