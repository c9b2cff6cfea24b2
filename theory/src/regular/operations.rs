//! The closure operations of regular languages, and the comparisons that follow from them.

use kasami_compiler::steps::Log;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Draft, Move, StateId};
use kasami_syntax::support::IdVec;

use super::{Dfa, Labelled, Nfa};

/// Two automata as one draft, in which the first keeps its states' ids.
struct Both {
    draft: Draft,
    other_start: StateId,
    other_finals: Vec<StateId>,
}

impl Nfa {
    /// The words that either accepts. A new start has empty moves to both.
    pub fn union(&self, other: &Nfa) -> Nfa {
        let Both { mut draft, other_start, other_finals } = self.beside(other);
        let start = draft.state("start");
        draft.machine.start = start;
        draft.edge(start, None, StateId::FIRST);
        draft.edge(start, None, other_start);
        let finals = self.machine.finals().iter().copied().chain(other_finals);
        Nfa::new(draft.accept_in(finals)).over(&self.alphabet).over(&other.alphabet)
    }

    /// A word of this one followed by a word of the other.
    pub fn concatenation(&self, other: &Nfa) -> Nfa {
        let Both { mut draft, other_start, other_finals } = self.beside(other);
        self.machine.finals().iter().for_each(|&state| draft.edge(state, None, other_start));
        Nfa::new(draft.accept_in(other_finals)).over(&self.alphabet).over(&other.alphabet)
    }

    /// Any number of its words in a row.
    pub fn star(&self) -> Nfa {
        let mut draft = Draft::from(self.machine.clone());
        let start = draft.state("start");
        draft.machine.start = start;
        draft.edge(start, None, StateId::FIRST);
        self.machine.finals().iter().for_each(|&state| draft.edge(state, None, start));
        Nfa::new(draft.accept_in([start])).over(&self.alphabet)
    }

    /// Its words, backwards.
    pub fn reversal(&self) -> Nfa {
        let mut draft = Draft::from(self.machine.clone());
        draft
            .machine
            .moves
            .iter_mut()
            .for_each(|step| std::mem::swap(&mut step.from, &mut step.to));
        draft.machine.start = match *self.machine.finals() {
            [only] => only,
            ref finals => {
                let start = draft.state("start");
                finals.iter().for_each(|&state| draft.edge(start, None, state));
                start
            }
        };
        Nfa::new(draft.accept_in([StateId::FIRST])).over(&self.alphabet)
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
            complete.machine.states.ids().filter(|&state| !complete.is_final(state)).collect();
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

    fn beside(&self, other: &Nfa) -> Both {
        let mut draft = Draft::from(self.machine.clone());
        let copies: IdVec<StateId, StateId> =
            other.states().into_iter().map(|name| draft.state(name)).collect();
        let copy =
            |step: &Move| Move { from: copies[step.from], to: copies[step.to], ..step.clone() };
        draft.machine.moves.extend(other.machine.moves.iter().map(copy));
        let other_finals = other.machine.finals().iter().map(|&state| copies[state]).collect();
        Both { draft, other_start: copies[StateId::FIRST], other_finals }
    }

    /// Runs the DFAs of both in step. `accepts` is false where neither accepts.
    pub(super) fn product(
        &self,
        other: &Nfa,
        accepts: fn(bool, bool) -> bool,
    ) -> Result<Labelled, Error> {
        let classes = Nfa::classes(&[self, other]);
        let left = self.labelled(classes.clone(), &mut Log::off())?;
        left.product(&other.labelled(classes, &mut Log::off())?, accepts)
    }
}
