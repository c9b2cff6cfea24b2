//! Whether some word has two trees. That is undecidable, so several methods each get a budget.

use super::Plain;
use super::binary::Binary;
use super::conflict::LR_STEPS;
use super::diagram::Diagrams;
use super::examples::Stacks;
use super::overlap;
use super::pairs::{Candidate, PairSearch};
use super::slices::{DIAGRAM_STEPS, Slices, gave_up};
use super::witness::{Verifier, Witness};
use super::wording::{Wording, blame};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::lr::{Lr, LrOptions};

const TASK: &str = "the search for an ambiguous word";

/// The budget of each method that usually ends at once if it ends at all.
const QUICK_STEPS: usize = 1_000_000;

/// What the longer searches share. The macros get a tenth, since they run unoptimised.
const SEARCH_STEPS: usize = 40_000_000;

/// How many words may fail to verify, as sequences of tokens do that no text is read as.
const MAX_UNWRITABLE: usize = 100;

/// The answer of [`Cfg::ambiguity`].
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

impl Cfg {
    /// The shortest word with two trees, of at most `max_len` characters (or bytes, or tokens).
    /// Among several it is the least by code point.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sums: Cfg = r#"E -> E "+" E | "a";"#.parse()?;
    /// assert_eq!(sums.find_ambiguity(8)?.unwrap().word(), "a+a+a");
    /// assert!(sums.find_ambiguity(4)?.is_none());
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the search passes its budget. The error says how far it came.
    pub fn find_ambiguity(&self, max_len: usize) -> Result<Option<Witness>, Error> {
        let (plain, mut verifier) = (Plain::new(&self.bnf), Verifier::new(self));
        let mut words = WordSearch::new(&plain);
        let mut search = |steps| words.run(max_len as u64, steps, &mut verifier);
        match search(QUICK_STEPS / 10) {
            Err(error) if error.is_budget() => {}
            answer => return answer,
        }
        if is_lr1(&plain) || has_quick_proof(&plain) {
            return Ok(None);
        }
        search(DIAGRAM_STEPS)
    }

    /// Proves the grammar unambiguous, or finds a word with two trees, or gives up after a fixed
    /// number of steps.
    ///
    /// It searches outward from the LR(1) conflicts, so it suits grammars that are too large for
    /// [`find_ambiguity`](Self::find_ambiguity). The word is short, but may not be the shortest.
    ///
    /// ```
    /// # use kasami_theory::{Ambiguity, Cfg};
    /// let palindromes: Cfg = r#"P -> "a" P "a" | "b" P "b" | empty;"#.parse()?;
    /// assert!(!palindromes.is_lr1()?);
    /// assert!(matches!(palindromes.ambiguity(), Ambiguity::Unambiguous));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn ambiguity(&self) -> Ambiguity {
        analyse(self, SEARCH_STEPS).0
    }
}

/// Fails, with a word and its two readings if there is one, unless the grammar is proved unambiguous.
pub fn require_unambiguous(cfg: &Cfg) -> Result<(), Error> {
    let searched = match analyse(cfg, SEARCH_STEPS / 10) {
        (Ambiguity::Unambiguous, _) => return Ok(()),
        (Ambiguity::Ambiguous(witness), _) => return Err(witness.to_error(&Wording::new(cfg))),
        (Ambiguity::Unknown, searched) => searched,
    };
    let conflict = super::conflict::conflicts(cfg, 1).ok().and_then(|mut all| all.pop());
    let mut message =
        "there is no proof that the grammar is unambiguous, and no sign that it is not".to_owned();
    if searched > 0 {
        message += &format!(": no word shorter than {searched} has two trees");
    }
    if let Some(conflict) = &conflict {
        message += &format!(". It is not LR(1): {conflict}");
    }
    message += "; make it LR(1), or drop `#[require(unambiguous)]`";
    let places = conflict.map_or_else(|| Wording::new(cfg).places([]), |conflict| conflict.places);
    Err(blame(&places[..1], &message, ""))
}

/// The verdict, and a length below which no word is ambiguous.
fn analyse(cfg: &Cfg, steps: usize) -> (Ambiguity, u64) {
    let (plain, mut verifier) = (Plain::new(&cfg.bnf), Verifier::new(cfg));
    if is_lr1(&plain) {
        return (Ambiguity::Unambiguous, 0);
    }
    let mut words = WordSearch::new(&plain);
    // Cheap methods first. The search through words leads, since its witness is the shortest.
    let answer = words
        .run(u64::MAX, QUICK_STEPS / 10, &mut verifier)
        .or_else(|error| if has_quick_proof(&plain) { Ok(None) } else { Err(error) })
        .or_else(|_| words.run(u64::MAX, steps / 4, &mut verifier))
        .or_else(|_| search_pairs(&plain, steps / 2, &mut verifier))
        .or_else(|_| words.run(u64::MAX, steps / 2, &mut verifier));
    let verdict = match answer {
        Ok(None) => Ambiguity::Unambiguous,
        Ok(Some(witness)) => Ambiguity::Ambiguous(witness),
        Err(_) => Ambiguity::Unknown,
    };
    (verdict, words.searched)
}

fn is_lr1(plain: &Plain) -> bool {
    Lr::deterministic(&plain.bnf, &plain.classes, &mut Budget::new(TASK, LR_STEPS)).is_some()
}

/// Proofs for grammars that are not LR(1). A grammar is as ambiguous as its mirror image.
fn has_quick_proof(plain: &Plain) -> bool {
    let mut mirror = Plain { bnf: plain.bnf.clone(), classes: plain.classes.clone() };
    mirror.bnf.productions.iter_mut().for_each(|production| production.body.reverse());
    let never_meet = |plain: &Plain| {
        let mut budget = Budget::new(TASK, QUICK_STEPS);
        with_pairs(plain, QUICK_STEPS, |search| search.next(&mut budget))
            .is_ok_and(|it| it.is_none())
    };
    let grammar = Binary::new(&plain.bnf, &plain.classes);
    overlap::proves(&grammar, &mut Budget::new(TASK, QUICK_STEPS)).unwrap_or(false)
        || never_meet(&mirror)
        || never_meet(plain)
}

fn with_pairs<T>(
    plain: &Plain,
    steps: usize,
    run: impl FnOnce(&mut PairSearch<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let (options, mut budget) =
        (LrOptions { merge: true, stop_at_conflict: false }, Budget::new(TASK, steps));
    let lr = Lr::new(&plain.bnf, &plain.classes, options, &mut budget)?;
    let stacks = Stacks::new(&plain.bnf, &plain.classes, &lr);
    run(&mut PairSearch::new(&stacks, &mut budget)?)
}

/// `None` is a proof.
fn search_pairs(
    plain: &Plain,
    steps: usize,
    verifier: &mut Verifier<'_>,
) -> Result<Option<Witness>, Error> {
    let mut budget = Budget::new(TASK, steps);
    with_pairs(plain, steps, |search| {
        let Some(first) = search.next(&mut budget)? else { return Ok(None) };
        let others = std::iter::from_fn(|| search.next(&mut budget).ok().flatten());
        first_witness(std::iter::once(first).chain(others), verifier).map(Some)
    })
}

fn first_witness(
    candidates: impl Iterator<Item = Candidate>,
    verifier: &mut Verifier<'_>,
) -> Result<Witness, Error> {
    for candidate in candidates.take(MAX_UNWRITABLE) {
        if let Some(witness) = verifier.verify(candidate)? {
            return Ok(witness);
        }
    }
    Err(Error::new(
        "a sequence of tokens has two trees, but no text was found that the lexer reads as it; skip white space between tokens",
    ))
}

/// A search through all words, shortest first, which can go on where it stopped.
struct WordSearch<'a> {
    plain: &'a Plain,
    diagrams: Diagrams,
    slices: Slices,
    /// No shorter word is ambiguous.
    searched: u64,
}

impl<'a> WordSearch<'a> {
    fn new(plain: &'a Plain) -> Self {
        let diagrams = Diagrams::new(true);
        WordSearch {
            plain,
            slices: Slices::new(&plain.bnf, &plain.classes, &diagrams),
            diagrams,
            searched: 0,
        }
    }

    fn run(
        &mut self,
        max_len: u64,
        steps: usize,
        verifier: &mut Verifier<'_>,
    ) -> Result<Option<Witness>, Error> {
        let mut budget = Budget::new(TASK, steps);
        loop {
            if let Some((length, words)) =
                self.slices.last().filter(|it| self.diagrams.has_twice(it.1))
            {
                self.searched = length;
                let least = |&class: &u32| self.plain.classes.members[class as usize].first();
                let candidates = self.diagrams.ambiguous(words).map(|word| Candidate {
                    units: word.iter().filter_map(least).collect(),
                    culprits: self.slices.culprits(&word, &self.diagrams),
                });
                return first_witness(candidates, verifier).map(Some);
            }
            let Some(length) = self.slices.next_length().filter(|&it| it <= max_len) else {
                return Ok(None);
            };
            self.searched = length;
            if self.slices.advance(&mut self.diagrams, &mut budget).is_err() {
                return Err(gave_up(
                    TASK,
                    length,
                    "no shorter word has two trees; try `ambiguity`, which suits large grammars",
                ));
            }
        }
    }
}
