//! Problems as data. The macros turn places into spans, and the library prints them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Where something was written. All places compare equal, so that syntax compares by content.
#[derive(Clone, Debug, Default)]
pub enum Place {
    /// Made by a construction, or about the definition as a whole.
    #[default]
    Nowhere,
    /// A macro's tokens, by the indices of the first and the last.
    Tokens(usize, usize),
    /// A position in text, counted from 1.
    Text {
        /// The file, as the user named it.
        file: Option<Arc<str>>,
        /// The line.
        line: usize,
        /// The column, in characters.
        column: usize,
    },
}

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Place {}

impl Hash for Place {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// One problem: what is wrong, and what to do about it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The guilty text.
    pub place: Place,
    /// Lower case, with the remedy after a semicolon.
    pub message: String,
    /// For a warning, the name that allows it.
    pub lint: Option<&'static str>,
}

impl Diagnostic {
    /// An error.
    pub fn error(place: &Place, message: impl Into<String>) -> Self {
        Diagnostic { place: place.clone(), message: message.into(), lint: None }
    }

    /// A warning that `#[allow(lint)]` silences.
    pub fn warning(lint: &'static str, place: &Place, message: impl Into<String>) -> Self {
        Diagnostic { lint: Some(lint), ..Diagnostic::error(place, message) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Place::Text { file: Some(file), line, column } => {
                write!(f, "{file}:{line}:{column}: ")?
            }
            Place::Text { file: None, line, column } => {
                write!(f, "line {line}, column {column}: ")?
            }
            Place::Nowhere | Place::Tokens(..) => {}
        }
        f.write_str(&self.message)
    }
}

/// A definition that cannot be read, or a construction that cannot be done.
///
/// It prints one line for each problem.
#[derive(Clone)]
pub struct Error {
    problems: Vec<Diagnostic>,
    is_budget: bool,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Error::at(&Place::Nowhere, message)
    }

    pub(crate) fn at(place: &Place, message: impl Into<String>) -> Self {
        Error::all(vec![Diagnostic::error(place, message)])
    }

    pub(crate) fn all(problems: Vec<Diagnostic>) -> Self {
        Error { problems, is_budget: false }
    }

    pub(crate) fn budget(place: &Place, message: impl Into<String>) -> Self {
        Error { is_budget: true, ..Error::at(place, message) }
    }

    /// Whether a construction was stopped because it grew past its budget.
    pub fn is_budget(&self) -> bool {
        self.is_budget
    }

    /// The line of the first problem, from 1, if it lies in text.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column().map(|at| at.0)
    }

    /// The column of the first problem, from 1, if it lies in text.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column().map(|at| at.1)
    }

    fn line_and_column(&self) -> Option<(usize, usize)> {
        match self.problems.first()?.place {
            Place::Text { line, column, .. } => Some((line, column)),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.problems
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.problems.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self})")
    }
}

impl std::error::Error for Error {}
