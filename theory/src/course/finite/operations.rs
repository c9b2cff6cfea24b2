//! The closure operations of regular languages, and the comparisons that follow from them.

use super::subsets::{LONGEST_NAME, Labelled, numbered};
use super::{Dfa, Nfa};
use crate::budget::Budget;
use crate::course::draft::{Draft, MACHINE_SIZE};
use crate::diagnostic::Error;
use crate::graph::Graph;
use crate::interner::Interner;
use crate::machine::{Move, StateId};
use crate::steps::Log;

/// Where a DFA is after a move that it lacks.
const STUCK: u32 = u32::MAX;

impl Nfa {
    /// The words that either accepts. A new start has empty moves to both.
    pub fn union(&self, other: &Nfa) -> Nfa {
        let (mut draft, other_start, other_finals) = self.beside(other);
        let start = draft.state("start");
        draft.machine.start = start;
        draft.edge(start, None, 0);
        draft.edge(start, None, other_start);
        let finals = self.machine.finals().iter().copied().chain(other_finals);
        Nfa::new(draft.accept_in(finals)).over(&self.alphabet).over(&other.alphabet)
    }

    /// A word of this one followed by a word of the other.
    pub fn concatenation(&self, other: &Nfa) -> Nfa {
        let (mut draft, other_start, other_finals) = self.beside(other);
        self.machine.finals().iter().for_each(|&state| draft.edge(state, None, other_start));
        Nfa::new(draft.accept_in(other_finals)).over(&self.alphabet).over(&other.alphabet)
    }

    /// Any number of its words in a row.
    pub fn star(&self) -> Nfa {
        let mut draft = Draft::from(self.machine.clone());
        let start = draft.state("start");
        draft.machine.start = start;
        draft.edge(start, None, 0);
        self.machine.finals().iter().for_each(|&state| draft.edge(state, None, start));
        Nfa::new(draft.accept_in([start])).over(&self.alphabet)
    }

    /// Its words, backwards.
    pub fn reversal(&self) -> Nfa {
        let mut draft = Draft::from(self.machine.clone());
        draft.machine.moves.iter_mut().for_each(|it| (it.from, it.to) = (it.to, it.from));
        draft.machine.start = match *self.machine.finals() {
            [only] => only,
            ref finals => {
                let start = draft.state("start");
                finals.iter().for_each(|&state| draft.edge(start, None, state));
                start
            }
        };
        Nfa::new(draft.accept_in([0])).over(&self.alphabet)
    }

    /// The words over its [alphabet](Self::alphabet) that it rejects.
    ///
    /// ```
    /// # use kasami_theory::Regex;
    /// let only_a = "a*".parse::<Regex>()?.to_nfa();
    /// assert!(only_a.complement()?.is_empty());
    /// assert!(only_a.with_alphabet('a'..='z').complement()?.accepts("abc"));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn complement(&self) -> Result<Dfa, Error> {
        let Dfa(complete) = self.complete()?;
        let finals: Vec<StateId> =
            (0..complete.leaving.len()).filter(|&it| !complete.is_final(it)).collect();
        Ok(Dfa(Nfa::new(Draft::from(complete.machine).accept_in(finals))))
    }

    /// The words that both accept, by the product construction.
    pub fn intersection(&self, other: &Nfa) -> Result<Dfa, Error> {
        self.product(other, |left, right| left && right)?.to_dfa()
    }

    /// The words that this one accepts and the other does not, by the product construction.
    pub fn difference(&self, other: &Nfa) -> Result<Dfa, Error> {
        self.product(other, |left, right| left && !right)?.to_dfa()
    }

    /// Whether both accept the same words. This is exact.
    pub fn is_equivalent_to(&self, other: &Nfa) -> Result<bool, Error> {
        Ok(self.distinguishing_word(other)?.is_none())
    }

    /// Whether the other accepts every word that this one does. This is exact.
    pub fn is_subset_of(&self, other: &Nfa) -> Result<bool, Error> {
        Ok(self.product(other, |left, right| left && !right)?.least_word().is_none())
    }

    /// The shortest, and then least, word that only one of the two accepts, however long it is.
    pub fn distinguishing_word(&self, other: &Nfa) -> Result<Option<String>, Error> {
        Ok(self.product(other, |left, right| left != right)?.least_word())
    }

    /// The states and moves of both, with the other's start and final states.
    fn beside(&self, other: &Nfa) -> (Draft, StateId, Vec<StateId>) {
        let (mut draft, base) = (Draft::from(self.machine.clone()), self.leaving.len());
        for name in other.states() {
            draft.state(name);
        }
        let moved = |it: &Move| Move { from: base + it.from, to: base + it.to, ..it.clone() };
        draft.machine.moves.extend(other.machine.moves.iter().map(moved));
        (draft, base, other.machine.finals().iter().map(|state| base + state).collect())
    }

    /// Runs the DFAs of both in step, breadth first. `accepts` is false where neither accepts.
    pub(super) fn product(
        &self,
        other: &Nfa,
        accepts: fn(bool, bool) -> bool,
    ) -> Result<Labelled, Error> {
        let classes = Nfa::classes(&[self, other]);
        let left = self.labelled(classes.clone(), &mut Log::off())?;
        let right = other.labelled(classes.clone(), &mut Log::off())?;
        let mut budget = Budget::new("the product construction", 4 * MACHINE_SIZE);
        let (mut graph, mut pairs) = (Graph::default(), Interner::default());
        pairs.intern(&[0, 0]);
        while graph.len() < pairs.len() {
            let pair = pairs.get(graph.len() as u32);
            let sides = [(&left.graph, pair[0]), (&right.graph, pair[1])];
            let edges = sides.iter().filter_map(|(side, state)| side.edges.get(*state as usize));
            let mut labels: Vec<u32> = edges.flatten().map(|edge| edge.0).collect();
            labels.sort_unstable();
            labels.dedup();
            budget.spend(2 + labels.len())?;
            let mut edges = Vec::new();
            for label in labels {
                let next = sides.map(|(side, state)| {
                    (state != STUCK).then(|| side.next(state, label)).flatten()
                });
                if next.iter().all(Option::is_some) || accepts(next[0].is_some(), next[1].is_some())
                {
                    edges.push((label, pairs.intern(&next.map(|it| it.unwrap_or(STUCK))).0));
                }
            }
            let [a, b] =
                sides.map(|(side, state)| side.tags.get(state as usize).is_some_and(|&it| it != 0));
            graph.add_state(accepts(a, b).into(), edges);
        }
        let names = (0..graph.len() as u32).map(|state| {
            let [a, b] = [(&left, 0), (&right, 1)].map(|(side, at)| {
                side.names.get(pairs.get(state)[at] as usize).map_or("∅", String::as_str)
            });
            (a.len() + b.len() <= LONGEST_NAME).then(|| format!("({a},{b})"))
        });
        let names = names.collect::<Option<_>>().unwrap_or_else(|| numbered(graph.len()));
        Ok(Labelled { graph, classes, names })
    }
}

impl Labelled {
    /// States are numbered breadth first, so the first move into each lies on its least word.
    fn least_word(&self) -> Option<String> {
        let mut state = self.graph.tags.iter().position(|&tag| tag != 0)?;
        let mut entered_by = vec![None; self.graph.len()];
        for (from, edges) in self.graph.edges.iter().enumerate() {
            for &(class, to) in edges {
                entered_by[to as usize].get_or_insert((from, class));
            }
        }
        let mut reversed = Vec::new();
        while let Some((from, class)) = entered_by[state].filter(|_| state != 0) {
            reversed.extend(self.classes.members[class as usize].first().and_then(char::from_u32));
            state = from;
        }
        Some(reversed.into_iter().rev().collect())
    }
}
