//! Whether some word has two trees. That is undecidable, so several methods each get a budget.
//!
//! | Method | Can prove | Can refute |
//! | --- | --- | --- |
//! | the LR(1) automaton has no conflict | yes | no |
//! | `overlap`, over regular supersets | yes | no |
//! | `pairs` of parsers, from each conflict | yes | with a short word |
//! | all `words`, shortest first | if there are few | with the shortest |
//!
//! A word counts only once `witness` has parsed it and seen two trees.

mod overlap;
mod pairs;
mod witness;

use std::sync::Arc;

use kasami_syntax::diagnostic::Error;
pub use witness::Witness;

use self::pairs::PairSearch;
use self::witness::{Candidate, Verifier};
use super::lr1;
use super::stacks::Stacks;
use super::wording::{Wording, blame};
use crate::automata::lr::{Extent, Lr, Method};
use crate::bnf::{Bnf, Useful};
use crate::budget::Budget;
use crate::lower::Grammar;
use crate::sets::Classes;
use crate::words::{Binary, Counting, DIAGRAM_STEPS, Diagrams, Slices, gave_up};

const TASK: &str = "the search for an ambiguous word";

/// The budget of each method that usually ends at once if it ends at all.
const QUICK_STEPS: usize = 1_000_000;

/// What the longer searches share. The macros get a tenth, since they run unoptimised.
const SEARCH_STEPS: usize = 40_000_000;

/// The answer of `Cfg::ambiguity`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ambiguity {
    /// It is proved that no word has two trees.
    Unambiguous,
    /// This word has two trees.
    Ambiguous(Witness),
    /// Neither a proof nor a word was found within the budget.
    Unknown,
}

/// The shortest word with two trees, of at most `max_len` units.
pub fn shortest_witness(grammar: &Arc<Grammar>, max_len: usize) -> Result<Option<Witness>, Error> {
    let mut search = Search::new(grammar);
    match search.through_words(max_len as u64, QUICK_STEPS / 10) {
        Err(error) if error.is_budget() => {}
        answer => return answer,
    }
    if search.is_lr1() || search.has_quick_proof() {
        return Ok(None);
    }
    search.through_words(max_len as u64, DIAGRAM_STEPS)
}

/// A proof, a word, or neither.
pub fn decide(grammar: &Arc<Grammar>) -> Ambiguity {
    Search::new(grammar).decide(SEARCH_STEPS)
}

/// Fails, with a word and its two readings if there is one, unless the grammar is proved unambiguous.
pub fn require(grammar: &Arc<Grammar>) -> Result<(), Error> {
    let mut search = Search::new(grammar);
    match search.decide(SEARCH_STEPS / 10) {
        Ambiguity::Unambiguous => return Ok(()),
        Ambiguity::Ambiguous(witness) => return Err(witness.to_error(&Wording::new(grammar))),
        Ambiguity::Unknown => {}
    }
    let conflict = lr1::first_conflict(grammar).ok().flatten();
    let mut message =
        "there is no proof that the grammar is unambiguous, and no sign that it is not".to_owned();
    if search.searched > 0 {
        message += &format!(": no word shorter than {} has two trees", search.searched);
    }
    if let Some(conflict) = &conflict {
        message += &format!(". It is not LR(1): {conflict}");
    }
    message += "; make it LR(1), or drop `#[require(unambiguous)]`";
    let places =
        conflict.map_or_else(|| Wording::new(grammar).places([]), |conflict| conflict.places);
    Err(blame(&places[..1], &message, ""))
}

/// In each of its methods, `Ok(None)` is a proof.
struct Search<'a> {
    grammar: &'a Grammar,
    verifier: Verifier<'a>,
    diagrams: Diagrams,
    /// The search through words goes on where it stopped.
    slices: Option<Slices>,
    /// No shorter word is ambiguous.
    searched: u64,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Arc<Grammar>) -> Self {
        let diagrams = Diagrams::new(Counting::Trees);
        Search { grammar, verifier: Verifier::new(grammar), diagrams, slices: None, searched: 0 }
    }

    fn decide(&mut self, steps: usize) -> Ambiguity {
        if self.is_lr1() {
            return Ambiguity::Unambiguous;
        }
        // Cheap methods first. The search through words leads, since its witness is the shortest.
        let answer = self
            .through_words(u64::MAX, QUICK_STEPS / 10)
            .or_else(|error| if self.has_quick_proof() { Ok(None) } else { Err(error) })
            .or_else(|_| self.through_words(u64::MAX, steps / 4))
            .or_else(|_| self.through_pairs(steps / 2))
            .or_else(|_| self.through_words(u64::MAX, steps / 2));
        match answer {
            Ok(None) => Ambiguity::Unambiguous,
            Ok(Some(witness)) => Ambiguity::Ambiguous(witness),
            Err(_) => Ambiguity::Unknown,
        }
    }

    fn is_lr1(&self) -> bool {
        lr1::holds(self.grammar).unwrap_or(false)
    }

    /// Proofs for grammars that are not LR(1). A grammar is as ambiguous as its mirror image.
    fn has_quick_proof(&self) -> bool {
        let Useful { split, classes, .. } = &**self.grammar.useful();
        let mut mirror = split.clone();
        mirror.productions.iter_mut().for_each(|production| production.body.reverse());
        let never_meet = |bnf: &Bnf| {
            let mut budget = Budget::new(TASK, QUICK_STEPS);
            matches!(
                with_pairs(bnf, classes, QUICK_STEPS, |pairs| pairs.next(&mut budget)),
                Ok(None)
            )
        };
        overlap::proves(&Binary::new(split, classes), &mut Budget::new(TASK, QUICK_STEPS))
            .unwrap_or(false)
            || never_meet(&mirror)
            || never_meet(split)
    }

    fn through_pairs(&mut self, steps: usize) -> Result<Option<Witness>, Error> {
        let Useful { split, classes, .. } = &**self.grammar.useful();
        let mut budget = Budget::new(TASK, steps);
        with_pairs(split, classes, steps, |pairs| {
            let Some(first) = pairs.next(&mut budget)? else { return Ok(None) };
            let others = std::iter::from_fn(|| pairs.next(&mut budget).ok().flatten());
            self.verifier.first_witness(&mut std::iter::once(first).chain(others)).map(Some)
        })
    }

    fn through_words(&mut self, max_len: u64, steps: usize) -> Result<Option<Witness>, Error> {
        let Useful { split, classes, .. } = &**self.grammar.useful();
        let diagrams = &mut self.diagrams;
        let slices = self.slices.get_or_insert_with(|| Slices::new(split, classes, diagrams));
        let mut budget = Budget::new(TASK, steps);
        loop {
            if let Some((length, words)) = slices.last()
                && diagrams.has_twice(words)
            {
                self.searched = length;
                let mut candidates = diagrams.ambiguous(words).map(|word| Candidate {
                    units: classes.least_units(&word),
                    culprits: slices.culprits(&word, diagrams),
                });
                return self.verifier.first_witness(&mut candidates).map(Some);
            }
            let Some(length) = slices.next_length().filter(|&length| length <= max_len) else {
                return Ok(None);
            };
            self.searched = length;
            if slices.advance(diagrams, &mut budget).is_err() {
                let known =
                    "no shorter word has two trees; try `ambiguity`, which suits large grammars";
                return Err(gave_up(TASK, length, known));
            }
        }
    }
}

fn with_pairs<T>(
    bnf: &Bnf,
    classes: &Classes,
    steps: usize,
    run: impl FnOnce(&mut PairSearch<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut budget = Budget::new(TASK, steps);
    let lr = Lr::new(bnf, classes, Method::Merged, Extent::Whole, &mut budget)?;
    run(&mut PairSearch::new(&Stacks::new(bnf, classes, &lr), &mut budget)?)
}
