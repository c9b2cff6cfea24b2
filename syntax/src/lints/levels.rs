//! Whether a lint is silent, a warning or an error.

use crate::diagnostic::{Diagnostic, Lint};

/// What a lint amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Nothing.
    Allow,
    /// A warning.
    Warn,
    /// An error.
    Deny,
}

impl Level {
    /// The level that an attribute of this name sets.
    pub(crate) fn named(attribute: &str) -> Option<Level> {
        match attribute {
            "allow" | "expect" => Some(Level::Allow),
            "warn" => Some(Level::Warn),
            "deny" | "forbid" => Some(Level::Deny),
            _ => None,
        }
    }
}

/// The levels that a definition's attributes set.
#[derive(Clone, Debug, Default)]
pub struct Levels([Option<Level>; Lint::ALL.len()]);

impl Levels {
    pub(crate) fn set(&mut self, lint: Lint, level: Level) {
        self.0[lint as usize] = Some(level);
    }

    /// Takes over the levels that later attributes set.
    pub(crate) fn extend(&mut self, later: &Levels) {
        for (level, later) in self.0.iter_mut().zip(later.0) {
            *level = later.or(*level);
        }
    }

    /// Whether a lint is not to be shown at all.
    pub fn silences(&self, lint: Lint) -> bool {
        self.of(lint) == Level::Allow
    }

    fn of(&self, lint: Lint) -> Level {
        let usual = if lint.takes_words_away() { Level::Deny } else { Level::Warn };
        self.0[lint as usize].unwrap_or(usual)
    }

    /// Whether a lint is anything less than an error.
    pub(crate) fn allows(&self, lint: Lint) -> bool {
        self.of(lint) != Level::Deny
    }

    /// Drops a lint that is allowed, and makes an error of one that is denied.
    pub fn apply(&self, mut problem: Diagnostic) -> Option<Diagnostic> {
        let Some(lint) = problem.lint else { return Some(problem) };
        match self.of(lint) {
            Level::Allow => return None,
            Level::Deny => problem.lint = None,
            Level::Warn if problem.offers_allow => {}
            Level::Warn => problem.message += &format!(" (`#[allow({lint})]` silences this)"),
        }
        Some(problem)
    }

    /// Whether a problem is an error that takes words from the language, so that examples would
    /// fail because of it.
    pub fn spoils_examples(&self, problem: &Diagnostic) -> bool {
        problem.lint.is_none_or(|lint| lint.takes_words_away() && !self.allows(lint))
    }
}
