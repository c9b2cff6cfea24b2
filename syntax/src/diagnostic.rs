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
    /// Some tokens of a macro.
    Tokens {
        /// The index of the first.
        first: usize,
        /// The index of the last.
        last: usize,
    },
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

impl Place {
    /// The line, if it lies in text.
    pub fn line(&self) -> Option<usize> {
        let Place::Text { line, .. } = *self else { return None };
        Some(line)
    }

    /// The column, if it lies in text.
    pub fn column(&self) -> Option<usize> {
        let Place::Text { column, .. } = *self else { return None };
        Some(column)
    }

    /// A key that sorts the places of one source.
    pub(crate) fn reading_order(&self) -> impl Ord + use<> {
        match *self {
            Place::Nowhere => (0, 0),
            Place::Tokens { first, .. } => (first, 0),
            Place::Text { line, column, .. } => (line, column),
        }
    }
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

/// A line and a column, in characters, as a reader counts them.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) const START: Position = Position { line: 1, column: 1 };

    /// Moves past some UTF-8, which may be cut anywhere.
    pub(crate) fn pass(&mut self, bytes: &[u8]) {
        for byte in bytes {
            match byte {
                b'\n' => *self = Position { line: self.line + 1, column: 1 },
                0x80..=0xBF => {}
                _ => self.column += 1,
            }
        }
    }

    pub(crate) fn in_file(self, file: Option<Arc<str>>) -> Place {
        Place::Text { file, line: self.line, column: self.column }
    }
}

/// A kind of problem that an attribute such as `#[allow(…)]` can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lint {
    /// A rule that the start does not reach, or that derives no word.
    UnusedRules,
    /// A name with no rule.
    UndefinedRules,
    /// A state that the start does not reach.
    UnreachableStates,
    /// A start or final state that no move mentions.
    UndefinedStates,
    /// A pop of a symbol that is never pushed.
    ImpossiblePops,
    /// No word at all.
    EmptyLanguage,
    /// An alternative that its rule has already.
    RepeatedAlternatives,
    /// A move that the machine has already.
    RepeatedMoves,
    /// An operator whose level applies nowhere.
    UnusedPrecedence,
    /// A file's rule that a later file replaces.
    ReplacedRules,
    /// A place in a file that can be read in two ways.
    DoubtfulReadings,
    /// A value, or a part of the input, that no action gets.
    DroppedValues,
    /// A literal that skipped text can take in.
    SwallowedLiterals,
    /// A literal that takes text from a token rule, and is no keyword.
    ShadowedTokens,
    /// A rule of characters between which skipped text may stand.
    SplitTokens,
}

impl Lint {
    pub(crate) const ALL: [Lint; 15] = [
        Lint::UnusedRules,
        Lint::UndefinedRules,
        Lint::UnreachableStates,
        Lint::UndefinedStates,
        Lint::ImpossiblePops,
        Lint::EmptyLanguage,
        Lint::RepeatedAlternatives,
        Lint::RepeatedMoves,
        Lint::UnusedPrecedence,
        Lint::ReplacedRules,
        Lint::DoubtfulReadings,
        Lint::DroppedValues,
        Lint::SwallowedLiterals,
        Lint::ShadowedTokens,
        Lint::SplitTokens,
    ];

    /// How it is written.
    pub fn name(self) -> &'static str {
        match self {
            Lint::UnusedRules => "unused_rules",
            Lint::UndefinedRules => "undefined_rules",
            Lint::UnreachableStates => "unreachable_states",
            Lint::UndefinedStates => "undefined_states",
            Lint::ImpossiblePops => "impossible_pops",
            Lint::EmptyLanguage => "empty_language",
            Lint::RepeatedAlternatives => "repeated_alternatives",
            Lint::RepeatedMoves => "repeated_moves",
            Lint::UnusedPrecedence => "unused_precedence",
            Lint::ReplacedRules => "replaced_rules",
            Lint::DoubtfulReadings => "doubtful_readings",
            Lint::DroppedValues => "dropped_values",
            Lint::SwallowedLiterals => "swallowed_literals",
            Lint::ShadowedTokens => "shadowed_tokens",
            Lint::SplitTokens => "split_tokens",
        }
    }

    /// Whether the language has fewer words than was meant. Such a lint is an error unless allowed.
    pub(crate) fn takes_words_away(self) -> bool {
        matches!(self, Lint::UndefinedRules | Lint::UndefinedStates | Lint::EmptyLanguage)
    }
}

impl fmt::Display for Lint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One problem: what is wrong, and what to do about it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The guilty text.
    pub place: Place,
    /// Lower case, with the remedy after a semicolon.
    pub message: String,
    /// For a warning, its kind.
    pub lint: Option<Lint>,
    /// Whether the remedy names the `#[allow(…)]` for that.
    pub(crate) offers_allow: bool,
}

impl Diagnostic {
    /// An error.
    pub fn error(place: &Place, message: impl Into<String>) -> Self {
        Diagnostic {
            place: place.clone(),
            message: message.into(),
            lint: None,
            offers_allow: false,
        }
    }

    /// A warning that `#[allow(lint)]` silences.
    pub fn warning(lint: Lint, place: &Place, message: impl Into<String>) -> Self {
        Diagnostic { lint: Some(lint), ..Diagnostic::error(place, message) }
    }

    /// Adds to a warning's remedy that it can be allowed.
    pub(crate) fn or_allow(mut self) -> Self {
        if let Some(lint) = self.lint {
            self.message += &format!(", or add `#[allow({lint})]`");
            self.offers_allow = true;
        }
        self
    }

    /// Whether it is no mere warning.
    pub fn is_error(&self) -> bool {
        self.lint.is_none()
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
            Place::Nowhere | Place::Tokens { .. } => {}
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
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    /// What was asked for is wrong.
    Invalid,
    Budget,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Error::at(&Place::Nowhere, message)
    }

    #[doc(hidden)]
    pub fn at(place: &Place, message: impl Into<String>) -> Self {
        Error::all(vec![Diagnostic::error(place, message)])
    }

    #[doc(hidden)]
    pub fn all(problems: Vec<Diagnostic>) -> Self {
        Error { problems, cause: Cause::Invalid }
    }

    #[doc(hidden)]
    pub fn budget(place: &Place, message: impl Into<String>) -> Self {
        Error { cause: Cause::Budget, ..Error::at(place, message) }
    }

    /// Adds a sentence on a likely cause to the first problem.
    pub(crate) fn with_hint(mut self, hint: &str) -> Self {
        if let Some(first) = self.problems.first_mut() {
            first.message += &format!(" ({hint})");
        }
        self
    }

    /// Says which file its places in text lie in.
    pub(crate) fn in_file(mut self, shown: &Arc<str>) -> Self {
        for problem in &mut self.problems {
            if let Place::Text { file, .. } = &mut problem.place {
                *file = Some(shown.clone());
            }
        }
        self
    }

    /// Whether a construction was stopped because it grew past its budget.
    pub fn is_budget(&self) -> bool {
        self.cause == Cause::Budget
    }

    /// The line of the first problem, from 1, if it lies in text.
    pub fn line(&self) -> Option<usize> {
        self.problems.first()?.place.line()
    }

    /// The column of the first problem, from 1, if it lies in text.
    pub fn column(&self) -> Option<usize> {
        self.problems.first()?.place.column()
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
