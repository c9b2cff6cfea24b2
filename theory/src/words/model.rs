//! A language as a source of its words, one length after another.

use kasami_compiler::bnf::Bnf;
use kasami_compiler::budget::Budget;
use kasami_compiler::sets::{Class, Classes};
use kasami_compiler::tables::MachineTables;
use kasami_compiler::words::{Branch, Diagrams, Set, Slices};
use kasami_runtime::Limits;
use kasami_runtime::entry::Input;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Machine, UnitSet};

/// The steps that one run of a two-stack machine is charged, besides those for its length.
const RUN_STEPS: usize = 100;

/// A language, in the form that its words are listed from.
pub(crate) enum Model<'a> {
    /// Trimmed, and with its literals split.
    Grammar(Box<Bnf>),
    TwoStacks(&'a Machine),
}

impl Model<'_> {
    pub(super) fn sets(&self) -> Vec<&UnitSet> {
        match self {
            Model::Grammar(bnf) => bnf.sets().collect(),
            Model::TwoStacks(machine) => machine.moves.iter().flat_map(|step| &step.read).collect(),
        }
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.sets().iter().all(|set| set.last() < Some(0x80))
    }
}

pub(super) fn text(units: &[u32]) -> String {
    units.iter().flat_map(|&unit| char::from_u32(unit)).collect()
}

/// Gives the words of each length in turn.
pub(super) enum Lister {
    Grammar(Slices),
    Runs(Runs),
}

/// A machine that can only be run, on each input whose start it has not refused.
pub(super) struct Runs {
    tables: MachineTables,
    /// Those of the next length.
    inputs: Vec<Vec<Class>>,
    longest_read: usize,
}

impl Lister {
    pub(super) fn new(
        model: &Model<'_>,
        classes: &Classes,
        diagrams: &Diagrams,
    ) -> Result<Self, Error> {
        Ok(match model {
            Model::Grammar(bnf) => Lister::Grammar(Slices::new(bnf, classes, diagrams)),
            Model::TwoStacks(machine) => Lister::Runs(Runs {
                tables: MachineTables::new(machine, None)?,
                inputs: vec![Vec::new()],
                longest_read: machine.moves.iter().map(|step| step.read.len()).fold(1, usize::max),
            }),
        })
    }

    pub(super) fn next_length(&self) -> Option<u64> {
        match self {
            Lister::Grammar(slices) => slices.next_length(),
            Lister::Runs(runs) => runs.inputs.first().map(|input| input.len() as u64),
        }
    }

    pub(super) fn advance(
        &mut self,
        classes: &Classes,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        match self {
            Lister::Grammar(slices) => slices.advance(diagrams, budget),
            Lister::Runs(runs) => runs.advance(classes, diagrams, budget),
        }
    }
}

impl Runs {
    fn advance(
        &mut self,
        classes: &Classes,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let mut words = Set::NOTHING;
        for input in std::mem::take(&mut self.inputs) {
            let text = text(&classes.least_units(&input));
            match self.tables.recognition.checker().check(
                Input::Bytes(text.as_bytes()),
                Limits::new(),
                None,
            ) {
                Ok(()) => {
                    let word = input
                        .iter()
                        .rfold(Set::ONCE, |rest, &class| diagrams.node(&[Branch { class, rest }]));
                    words = diagrams.sum(words, word, budget)?;
                }
                Err(error) if error.is_limit() => {
                    return Err(Error::new(format!(
                        "the two-stack machine cannot be compared, since on {text:?} it gives {error}"
                    )));
                }
                Err(error) if text[error.offset()..].chars().count() >= self.longest_read => {
                    continue;
                }
                Err(_) => {}
            }
            budget.spend(classes.members.len() * (RUN_STEPS + 8 * input.len()))?;
            self.inputs.extend(classes.matched().map(|class| [&input[..], &[class]].concat()));
        }
        Ok(words)
    }
}
