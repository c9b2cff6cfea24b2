//! Conflicts as users see them, and those of the LR(1) automaton.

use std::collections::HashSet;
use std::fmt;

use super::Plain;
use super::examples::{Entry, Stacks};
use super::forks::{Fork, forks};
use super::wording::{Wording, blame};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::{Error, Place};
use crate::lr::{Item, Lr, LrOptions};
use crate::ordering::Arrange;

const LR_TASK: &str = "building the LR(1) automaton";
pub(super) const LR_STEPS: usize = 20_000_000;

/// The most conflicts that are listed.
pub(super) const MAX_CONFLICTS: usize = 100;

/// A place where one symbol of look-ahead does not tell a parser what to do.
///
/// It prints as a sentence with an example input and the rules at odds. A conflict does not make a
/// grammar ambiguous: [`Cfg::ambiguity`] answers that question.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub(super) example: String,
    pub(super) message: String,
    pub(super) places: Vec<Place>,
}

impl Conflict {
    /// A short start of a word that meets the conflict. It ends with the look-ahead, unless that is
    /// the end of input.
    pub fn example(&self) -> &str {
        &self.example
    }

    pub(super) fn new(
        wording: &Wording<'_>,
        example: &[u32],
        message: String,
        productions: &[usize],
    ) -> Self {
        let example = match wording.cfg.render(example) {
            Some(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            None => wording.input(example),
        };
        let places = wording.places(productions.iter().filter_map(|&it| wording.source(it)));
        Conflict { example, message, places }
    }

    pub(super) fn into_error(self, class: &str, remedy: &str) -> Error {
        let message = format!("the grammar is not {class}: {}; {remedy}", self.message);
        blame(&self.places, &message, &format!("this is the other side of the {class} conflict"))
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl Cfg {
    /// Whether the grammar is LR(1), over characters or over its tokens.
    ///
    /// # Errors
    /// If the automaton passes its budget.
    pub fn is_lr1(&self) -> Result<bool, Error> {
        Ok(automaton(&Plain::new(&self.bnf), true, true)?.first_conflict().is_none())
    }

    /// The conflicts of the canonical LR(1) automaton: one for each pair of rules at odds, and at
    /// most a hundred.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sums: Cfg = r#"E -> E "+" E | "a";"#.parse()?;
    /// assert_eq!(sums.lr1_conflicts()?[0].example(), "a+a+");
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the automaton passes its budget.
    pub fn lr1_conflicts(&self) -> Result<Vec<Conflict>, Error> {
        conflicts(self, MAX_CONFLICTS)
    }
}

/// Fails, with an example input, unless the grammar is LR(1).
pub fn require_lr1(cfg: &Cfg) -> Result<(), Error> {
    let remedy = "declare a precedence, put the choice off until more has been read, or drop `#[require(lr1)]`";
    conflicts(cfg, 1)?.pop().map_or(Ok(()), |conflict| Err(conflict.into_error("LR(1)", remedy)))
}

fn automaton(plain: &Plain, merge: bool, stop_at_conflict: bool) -> Result<Lr, Error> {
    let options = LrOptions { merge, stop_at_conflict };
    Lr::new(&plain.bnf, &plain.classes, options, &mut Budget::new(LR_TASK, LR_STEPS))
}

pub(super) fn conflicts(cfg: &Cfg, most: usize) -> Result<Vec<Conflict>, Error> {
    let plain = Plain::new(&cfg.bnf);
    let merged = automaton(&plain, true, true)?;
    if merged.first_conflict().is_none() {
        return Ok(Vec::new());
    }
    // Only in the canonical automaton does every way into a state meet its conflicts.
    let lr = automaton(&plain, false, most == 1).unwrap_or(merged);
    let (stacks, wording) = (Stacks::new(&plain.bnf, &plain.classes, &lr), Wording::new(cfg));
    let mut states: Vec<u32> = (0..lr.states.len() as u32).collect();
    states.arrange_by_key(|&state| stacks.routes.cost(state));
    let found = states.into_iter().flat_map(|state| {
        forks(&lr.states[state as usize], plain.classes.count()).map(move |fork| (state, fork))
    });
    let (mut seen, mut conflicts) = (HashSet::new(), Vec::new());
    for (state, fork) in found {
        let class = fork.lookahead.members()[0];
        let shifted = stacks.next(state, Entry::Class(class)).filter(|_| fork.rival.is_none());
        let item = shifted.map(|target| lr.states[target as usize].kernel[0]);
        if seen.insert((fork.production, fork.rival, item.map(|it| it.production))) {
            conflicts.push(explain(&stacks, &wording, state, &fork, class, item)?);
            if conflicts.len() == most {
                break;
            }
        }
    }
    Ok(conflicts)
}

/// `shifted` is the item that a shift of `class` leads to, if the conflict is with a shift.
fn explain(
    stacks: &Stacks<'_>,
    wording: &Wording<'_>,
    state: u32,
    fork: &Fork,
    class: u32,
    shifted: Option<Item>,
) -> Result<Conflict, Error> {
    let mut example = stacks.input(&stacks.routes.to(state))?;
    let next = stacks.classes.members.get(class as usize).and_then(|set| set.sample());
    let position = wording.position(&example, next.map(|unit| wording.input(&[unit])));
    let rival = match (fork.rival, shifted) {
        (Some(rival), _) => format!("end {}", wording.production(rival, None)),
        (None, Some(item)) => {
            format!("read on in {}", wording.production(item.production, Some(item.dot - 1)))
        }
        (None, None) => "accept".to_owned(),
    };
    let message = format!(
        "{position}, the parser can end {} or {rival}",
        wording.production(fork.production, None)
    );
    let productions = [Some(fork.production), fork.rival, shifted.map(|it| it.production)];
    example.extend(next);
    Ok(Conflict::new(
        wording,
        &example,
        message,
        &Vec::from_iter(productions.into_iter().flatten()),
    ))
}
