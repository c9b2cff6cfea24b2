//! What is well formed but most likely a mistake. Only the macros complain of it.

mod grammar;
mod machine;

pub(crate) use grammar::reached_prose;
pub use grammar::{check_grammar, check_names, emptied};
pub(super) use grammar::{grammar_needs, unknown_start};
pub use machine::check_machine;
pub(super) use machine::{machine_needs, mentioned_states};

use crate::diagnostic::Diagnostic;

pub(crate) const UNUSED_RULES: &str = "unused_rules";
pub(crate) const UNDEFINED_RULES: &str = "undefined_rules";
pub(crate) const EMPTY_LANGUAGE: &str = "empty_language";
pub(crate) const REPEATED_ALTERNATIVES: &str = "repeated_alternatives";
pub(crate) const UNUSED_PRECEDENCE: &str = "unused_precedence";
pub(crate) const REPLACED_RULES: &str = "replaced_rules";
pub(crate) const UNREACHABLE_STATES: &str = "unreachable_states";
pub(crate) const UNDEFINED_STATES: &str = "undefined_states";
pub(crate) const IMPOSSIBLE_POPS: &str = "impossible_pops";
pub(crate) const REPEATED_MOVES: &str = "repeated_moves";

pub(super) const ALL: [&str; 10] = [
    UNUSED_RULES,
    UNDEFINED_RULES,
    UNREACHABLE_STATES,
    UNDEFINED_STATES,
    IMPOSSIBLE_POPS,
    EMPTY_LANGUAGE,
    REPEATED_ALTERNATIVES,
    REPEATED_MOVES,
    UNUSED_PRECEDENCE,
    REPLACED_RULES,
];

/// The lints that are errors unless allowed. Their messages name the `allow` themselves.
const DENIED: [&str; 3] = [UNDEFINED_RULES, UNDEFINED_STATES, EMPTY_LANGUAGE];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Allow,
    Warn,
    Deny,
}

impl Level {
    pub(super) fn named(attribute: &str) -> Option<Level> {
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
pub struct Levels(Vec<(&'static str, Level)>);

impl Levels {
    pub(super) fn set(&mut self, lint: &'static str, level: Level) {
        self.0.push((lint, level));
    }

    fn of(&self, lint: &str) -> Level {
        let usual = if DENIED.contains(&lint) { Level::Deny } else { Level::Warn };
        self.0.iter().rev().find(|it| it.0 == lint).map_or(usual, |it| it.1)
    }

    /// Whether a lint is anything less than an error.
    pub(super) fn allows(&self, lint: &str) -> bool {
        self.of(lint) != Level::Deny
    }

    /// Drops a lint that is allowed, and makes an error of one that is denied.
    pub fn apply(&self, mut problem: Diagnostic) -> Option<Diagnostic> {
        let Some(lint) = problem.lint else { return Some(problem) };
        match self.of(lint) {
            Level::Allow => return None,
            Level::Deny => problem.lint = None,
            Level::Warn if problem.message.contains("#[allow(") => {}
            Level::Warn => problem.message += &format!(" (`#[allow({lint})]` silences this)"),
        }
        Some(problem)
    }
}

/// Whether a problem takes words from the language, so that examples would fail because of it.
pub fn empties_rules(problem: &Diagnostic, levels: &Levels) -> bool {
    problem.lint.is_none_or(|lint| DENIED.contains(&lint) && !levels.allows(lint))
}
