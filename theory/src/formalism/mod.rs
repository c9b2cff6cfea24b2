//! A grammar, a machine or an expression, for programs that learn which only from a file.

mod convert;
mod save;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::files::{File, Holds, open_all};
use kasami_syntax::model::Machine;

pub use self::convert::Form;
use crate::cfg::Cfg;
use crate::convert::{Comparable, Sealed, Source, pair};
use crate::pda::{Pda, state_named};
use crate::regular::{Nfa, Regex};
use crate::words::{Comparison, compare};

/// Any of the things that describe a language.
///
/// ```
/// # use kasami_theory::{Comparison, Form, Formalism};
/// let reference: Formalism = "(ab)*".parse()?;
/// let answer: Formalism = "S → aSb | ε".parse()?;
/// let Comparison::Different { missing, extra, .. } = reference.compare(&answer, None)? else {
///     panic!("they differ");
/// };
/// assert_eq!([missing.unwrap(), extra.unwrap()], ["abab", "aabb"]);
///
/// let minimal = reference.convert(Form::MinimalDfa)?;
/// assert_eq!(reference.compare(&minimal, None)?, Comparison::Equal);
/// assert_eq!(reference.to_format("abnf")?, "S = *(%s\"a\" %s\"b\")\n");
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a program holds few, and matches on them")]
pub enum Formalism {
    /// A context-free grammar.
    Cfg(Cfg),
    /// A pushdown automaton.
    Pda(Pda),
    /// A finite automaton, deterministic or not.
    Nfa(Nfa),
    /// A regular expression.
    Regex(Regex),
}

impl Formalism {
    /// Reads any file that [`Cfg::load`], [`Pda::load`] or [`Nfa::load`] does, as what it holds.
    pub fn load(path: impl AsRef<Path>) -> Result<Formalism, Error> {
        Formalism::load_all([path])
    }

    /// Reads one file as [`load`](Self::load) does, and several as [`Cfg::load_all`] does.
    pub fn load_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Formalism, Error> {
        Formalism::read(&open_all(paths)?)
    }

    #[doc(hidden)]
    pub fn read(files: &[File]) -> Result<Formalism, Error> {
        let [only] = files else { return Cfg::read(files).map(Formalism::Cfg) };
        Ok(match only.holds()? {
            Holds::Grammar => Formalism::Cfg(Cfg::read(files)?),
            Holds::Machine(machine) => Formalism::of_machine(machine),
            Holds::Expression(expression) => Formalism::Regex(Regex { expression }),
        })
    }

    fn of_machine(machine: Machine) -> Formalism {
        match machine.stacks.is_empty() {
            true => Formalism::Nfa(Nfa::new(machine)),
            false => Formalism::Pda(Pda { machine }),
        }
    }

    /// The same with another start: a grammar's rule, or a machine's state.
    pub fn with_start(&self, name: &str) -> Result<Formalism, Error> {
        match self {
            Formalism::Cfg(cfg) => cfg.with_start(name).map(Formalism::Cfg),
            Formalism::Pda(Pda { machine }) | Formalism::Nfa(Nfa { machine, .. }) => {
                let start = state_named(machine, name)?;
                Ok(Formalism::of_machine(Machine { start, ..machine.clone() }))
            }
            Formalism::Regex(_) => Err(Error::new(format!(
                "an expression has no rules or states, so `{name}` cannot be its start"
            ))),
        }
    }

    /// Compares an answer with this reference.
    ///
    /// Regular languages get a proof or their shortest faults, however long. So do grammars that
    /// differ only in names and order, or whose normal forms do. Any others are compared word by
    /// word, up to `max_len`. Without that, the search goes 12 units past the shortest word, and
    /// up to 12 more while that is cheap.
    ///
    /// # Errors
    /// If the search passes its budget with no fault found, or if only one of the two reads tokens.
    pub fn compare(
        &self,
        answer: &(impl Comparable + ?Sized),
        max_len: Option<usize>,
    ) -> Result<Comparison, Error> {
        compare(&pair(&[self.source(), answer.source()])?, max_len)
    }
}

impl Comparable for Formalism {}

impl Sealed for Formalism {
    fn source(&self) -> Source<'_> {
        match self {
            Formalism::Cfg(cfg) => cfg.source(),
            Formalism::Pda(pda) => pda.source(),
            Formalism::Nfa(nfa) => nfa.source(),
            Formalism::Regex(regex) => regex.source(),
        }
    }
}

/// Reads text in the notation that it looks like: that of the macros, a textbook's, ABNF or BNF.
/// Text with no rule or move is a [`Regex`].
impl FromStr for Formalism {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formalism, Error> {
        Formalism::read(&[File::typed(text, "text")])
    }
}

/// Prints as what it holds.
impl fmt::Display for Formalism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Formalism::Cfg(cfg) => cfg.fmt(f),
            Formalism::Pda(pda) => pda.fmt(f),
            Formalism::Nfa(nfa) => nfa.fmt(f),
            Formalism::Regex(regex) => regex.fmt(f),
        }
    }
}
