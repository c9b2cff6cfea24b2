//! All that can be said of an answer beside a reference: a proof, a bound, or a word for each fault.

use kasami_compiler::budget::Budget;
use kasami_compiler::finite::{Dfa, Pair, Product};
use kasami_compiler::sets::Class;
use kasami_compiler::words::{Word, gave_up};
use kasami_syntax::diagnostic::Error;

use super::difference::{Faults, Search, TASK};
use super::pairing::{Pairing, Side};
use super::proof;

/// Where no length is asked for, these lengths past the shortest word's must be searched.
const LENGTHS_NEEDED: u64 = 12;
/// The search then goes on up to so many, as long as it stays cheap.
const LENGTHS_WANTED: u64 = 24;
const CHEAP_STEPS: usize = 300_000;

const PRODUCT_STEPS: usize = 4_000_000;

/// How an answer's language stands to a reference's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// It is proved that they are the same.
    Equal,
    /// They have the same words of at most this length, in characters (or bytes, or tokens).
    EqualUpTo(usize),
    /// They differ. At least one of the words is given, and each is the shortest of its kind.
    #[non_exhaustive]
    Different {
        /// A word of the reference that the answer lacks, if one was found.
        missing: Option<Word>,
        /// A word of the answer that the reference lacks, if one was found.
        extra: Option<Word>,
        /// A character of that word which no word of the reference has. It is often a sign that
        /// was meant as an operator.
        stray: Option<char>,
    },
}

/// How far a search came.
struct Searched {
    faults: Faults,
    /// The greatest length that it has seen whole, or `None` if it has seen every word.
    length: Option<u64>,
}

/// The reference is on the left.
pub(crate) fn compare(pairing: &Pairing<'_>, max_len: Option<usize>) -> Result<Comparison, Error> {
    let can_prove = pairing.has_same_texts();
    if can_prove && proof::have_same_rules(pairing) {
        return Ok(Comparison::Equal);
    }
    let exact = proof::dfas(pairing).and_then(|dfas| faults_of(&dfas));
    let Searched { faults: [missing, extra], length } = match exact {
        Some([None, None]) if !can_prove => search(pairing, max_len)?,
        Some(faults) => Searched { faults, length: None },
        None => search(pairing, max_len)?,
    };
    if missing.is_some() || extra.is_some() {
        let stray = extra.as_ref().and_then(|word| pairing.stray(word));
        let spell = |word: Option<Vec<Class>>, side| word.map(|word| pairing.word(&word, side));
        return match (spell(missing, Side::Left), spell(extra, Side::Right)) {
            (Some(Err(error)), None | Some(Err(_))) | (None, Some(Err(error))) => Err(error),
            (missing, extra) => Ok(Comparison::Different {
                missing: missing.and_then(Result::ok),
                extra: extra.and_then(Result::ok),
                stray,
            }),
        };
    }
    Ok(match length {
        _ if can_prove && (length.is_none() || proof::have_same_normal_form(pairing)) => {
            Comparison::Equal
        }
        Some(length) => Comparison::EqualUpTo(length as usize),
        None => Comparison::EqualUpTo(max_len.unwrap_or(LENGTHS_WANTED as usize)),
    })
}

/// `None` if the product is too large.
fn faults_of([left, right]: &[Dfa; 2]) -> Option<Faults> {
    let only_in = |ours: &Dfa, theirs: &Dfa| {
        let budget = &mut Budget::new(TASK, PRODUCT_STEPS);
        let only_ours = |ours: bool, theirs: bool| ours && !theirs;
        let dfa = Product::new(ours, theirs, &[Pair::START], only_ours, budget).ok()?.dfa;
        let paths = dfa.shortest_paths();
        let first = paths.order.iter().find(|&&state| dfa.states[state].accepts());
        Some(first.map(|&state| paths.classes(state)))
    };
    Some([only_in(left, right)?, only_in(right, left)?])
}

fn search(pairing: &Pairing<'_>, max_len: Option<usize>) -> Result<Searched, Error> {
    let mut search = Search::new(pairing)?;
    let shortest = search.next_length().unwrap_or(0);
    let bound = |lengths| max_len.map_or(shortest.saturating_add(lengths), |len| len as u64);
    let mut faults = [None, None];
    let mut is_cheap = false;
    while let Some(length) = search.next_length() {
        let has_fault = faults.iter().any(Option::is_some);
        if length > bound(LENGTHS_WANTED) || faults.iter().all(Option::is_some) {
            return Ok(Searched { faults, length: Some(bound(LENGTHS_WANTED)) });
        }
        if length > bound(LENGTHS_NEEDED) && !is_cheap {
            is_cheap = true;
            search.budget = Budget::new(TASK, CHEAP_STEPS);
        }
        match search.advance().and_then(|words| search.least_of_each(words)) {
            Ok(found) => {
                faults
                    .iter_mut()
                    .zip(found)
                    .for_each(|(fault, word)| *fault = fault.take().or(word));
            }
            Err(_) if is_cheap || has_fault => {
                return Ok(Searched { faults, length: Some(length - 1) });
            }
            Err(error) if error.is_budget() => {
                let known = "the languages agree on all shorter words; ask for a smaller length";
                return Err(gave_up(TASK, length, known));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(Searched { faults, length: None })
}
