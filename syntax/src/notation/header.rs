//! What the attributes of a definition say. Numbers here are the indices of tokens.

use std::ops::Range;

use super::vocabulary::Requirement;
use crate::diagnostic::Place;
use crate::lints::Levels;
use crate::model::{Fixity, Mode, Name};

/// All the attributes of a grammar or machine.
#[derive(Debug, Default)]
pub struct Header {
    /// The mode, if an attribute names one.
    pub mode: Option<Mode>,
    /// The type in `#[tokens(Type)]`.
    pub token_type: Option<Range<usize>>,
    /// What `#[state]` says.
    pub state: Option<State>,
    /// The type in `#[error(Type)]`.
    pub error: Option<Range<usize>>,
    /// The struct in `#[extends(Other)]`.
    pub extends: Option<Name>,
    /// The paths in `#[file]`.
    pub files: Vec<Name>,
    /// In the order written.
    pub examples: Vec<Example>,
    /// In the order written.
    pub requirements: Vec<Required>,
    /// Where `#[recover]` stands.
    pub recover: Option<Place>,
    /// The levels of our lints.
    pub levels: Levels,
    /// All that is not ours.
    pub passed: Vec<Passed>,
    /// Whether an attribute of ours was lost to an error, so that its absence is no news.
    pub is_incomplete: bool,
    /// Whether it has types, or extends a grammar that may.
    pub(super) may_have_values: bool,
    pub(super) start: Option<Deferred>,
    pub(super) accept: Option<Deferred>,
    pub(super) states: Vec<Range<usize>>,
    pub(super) stacks: Option<StackCount>,
    pub(super) skip: Vec<Name>,
    pub(super) tokens: Vec<Name>,
    pub(super) ignores_case: bool,
    pub(super) lexer_modes: Vec<Deferred>,
    pub(super) precedence: Vec<(Fixity, Deferred)>,
    pub(super) yacc: Vec<Deferred>,
    pub(super) prefers_shift: bool,
    pub(super) keep: Vec<Name>,
    /// The `[` of each attribute that belongs to the first rule or move.
    pub(super) leading: Vec<usize>,
    /// The rules or moves.
    pub(super) body: Range<usize>,
}

/// `#[state(name: Type)]`.
#[derive(Clone, Debug)]
pub struct State {
    /// The name.
    pub name: usize,
    /// The type.
    pub path: Range<usize>,
}

/// An argument of `#[valid]` or `#[invalid]`.
#[derive(Clone, Debug)]
pub struct Example {
    /// The input.
    pub input: Vec<u8>,
    /// Whether it must be accepted.
    pub is_valid: bool,
    /// The literal.
    pub place: Place,
}

/// An argument of `#[require]`.
#[derive(Clone, Debug)]
pub struct Required {
    /// What is required.
    pub requirement: Requirement,
    /// The word.
    pub place: Place,
}

/// What is for rustc to read.
#[derive(Clone, Debug)]
pub enum Passed {
    /// A whole attribute, by its `[`.
    Attribute(usize),
    /// One lint that is not ours.
    Lint {
        /// The word `allow`, `deny` or the like.
        level: usize,
        /// The lint's path.
        path: Range<usize>,
    },
}

/// An attribute whose arguments are read along with the rules or moves.
#[derive(Clone, Debug)]
pub(super) struct Deferred {
    pub(super) place: Place,
    pub(super) fields: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
pub(super) struct StackCount {
    pub(super) count: usize,
    pub(super) place: Place,
}
