//! The verdict on one answer.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use clap::ValueEnum;
use kasami_syntax::diagnostic::{Diagnostic, Place};
use kasami_syntax::files::{self, Holds};
use kasami_theory::{Comparison, Error, Formalism, Word};

use super::answers::Answer;
use crate::outcome::Verdict;
use crate::source::{Source, problems};

#[derive(Clone, Copy, ValueEnum)]
pub enum Requirement {
    /// A grammar in Chomsky normal form
    Cnf,
    /// A grammar in Greibach normal form
    Gnf,
    /// A deterministic automaton, finite or pushdown
    Deterministic,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Grade {
    Equal,
    EqualUpTo(usize),
    Wrong,
    Unreadable,
    #[default]
    Undecided,
}

#[derive(Default)]
pub struct Mark {
    pub file: String,
    pub grade: Grade,
    pub missing: Option<Word>,
    pub extra: Option<Word>,
    pub notes: Vec<String>,
}

pub struct Marker<'a> {
    pub source: &'a Source,
    pub reference: Formalism,
    pub require: Option<Requirement>,
    pub max_len: Option<usize>,
}

impl Mark {
    fn noted(grade: Grade, note: String) -> Mark {
        Mark { grade, notes: vec![note], ..Mark::default() }
    }

    pub fn verdict(&self) -> Verdict {
        match self.grade {
            Grade::Equal | Grade::EqualUpTo(_) => Verdict::Yes,
            Grade::Wrong => Verdict::No,
            Grade::Unreadable | Grade::Undecided => Verdict::Unknown,
        }
    }
}

impl Requirement {
    /// How an answer fails it.
    fn objection(self, answer: &Formalism) -> Option<String> {
        let (form, reason) = match (self, answer) {
            (Requirement::Cnf, Formalism::Cfg(cfg)) => {
                ("in Chomsky normal form", cfg.why_not_cnf())
            }
            (Requirement::Gnf, Formalism::Cfg(cfg)) => {
                ("in Greibach normal form", cfg.why_not_gnf())
            }
            (Requirement::Cnf | Requirement::Gnf, _) => {
                return Some("it is not a grammar".to_owned());
            }
            (_, Formalism::Pda(pda)) => ("deterministic", pda.why_not_deterministic()),
            (_, Formalism::Nfa(nfa)) => ("deterministic", nfa.why_not_deterministic()),
            (Requirement::Deterministic, _) => return Some("it is not an automaton".to_owned()),
        };
        Some(format!("it is not {form}, since {}", reason?))
    }
}

/// A problem, without the name of its file if the row has that already.
fn brief(place: &Place, message: &str, file: &str) -> String {
    match place {
        Place::Text { file: Some(other), line, column } if **other != *file => {
            format!("{other}:{line}:{column}: {message}")
        }
        Place::Text { line, column, .. } => format!("line {line}, column {column}: {message}"),
        _ => message.to_owned(),
    }
}

impl Marker<'_> {
    pub fn mark(&self, Answer { path, obstacle }: &Answer) -> Mark {
        let file = path.display().to_string();
        let work = || match self.read(path) {
            Ok(answer) => self.compare(&answer, &file),
            Err(error) => {
                let first = error.into_diagnostics().swap_remove(0);
                Mark::noted(Grade::Unreadable, brief(&first.place, &first.message, &file))
            }
        };
        let mark = match obstacle {
            Some(obstacle) => Mark::noted(Grade::Unreadable, obstacle.clone()),
            None => panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
                Mark::noted(Grade::Undecided, "kasami has a bug here".to_owned())
            }),
        };
        Mark { file, ..mark }
    }

    /// A grammar gets the rules of `--with`, and the start of `--start` if it has that rule.
    fn read(&self, path: &Path) -> Result<Formalism, Error> {
        let file = files::open(path)?;
        if !matches!(file.holds()?, Holds::Grammar) {
            return Formalism::read(&[file]);
        }
        let answer = self.source.merged(file)?;
        Ok(self
            .source
            .start
            .as_ref()
            .and_then(|start| answer.with_start(start).ok())
            .unwrap_or(answer))
    }

    fn compare(&self, answer: &Formalism, file: &str) -> Mark {
        let graded = |grade| Mark { grade, ..Mark::default() };
        let mut mark = match self.reference.compare(answer, self.max_len) {
            Ok(Comparison::Equal) => graded(Grade::Equal),
            Ok(Comparison::EqualUpTo(length)) => graded(Grade::EqualUpTo(length)),
            Ok(Comparison::Different { missing, extra, stray, .. }) => {
                let note = |sign: char| {
                    format!("{sign:?} is read as a symbol, and no word of the reference has it")
                };
                Mark {
                    missing,
                    extra,
                    notes: Vec::from_iter(stray.map(note)),
                    ..graded(Grade::Wrong)
                }
            }
            Ok(_) => graded(Grade::Undecided),
            Err(error) => Mark::noted(Grade::Undecided, error.to_string()),
        };
        // The first warning often names the slip, or a doubt on how the file was read.
        if mark.grade == Grade::Wrong {
            let cause = |first: &Diagnostic| {
                brief(&first.place, first.message.split("; ").next().unwrap_or_default(), file)
            };
            mark.notes.extend(problems(answer).first().map(cause));
        }
        if let Some(objection) = self.require.and_then(|form| form.objection(answer)) {
            mark.grade = Grade::Wrong;
            mark.notes.insert(0, objection);
        }
        mark
    }
}
