//! A conflict as users see it.

use std::fmt;

use kasami_syntax::diagnostic::{Error, Place};

use super::wording::{Wording, blame};
use crate::bnf::ProductionId;

/// The most conflicts that are listed.
pub const MAX_CONFLICTS: usize = 100;

/// A place where one symbol of look-ahead does not tell a parser what to do.
///
/// It prints as a sentence with an example input and the rules at odds. A conflict does not make a
/// grammar ambiguous: `Cfg::ambiguity` answers that question.
#[derive(Clone, Debug)]
pub struct Conflict {
    example: String,
    message: String,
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
        productions: &[ProductionId],
    ) -> Self {
        let example = wording.text(example).unwrap_or_else(|| wording.input(example));
        let places = wording.places(productions.iter().filter_map(|&id| wording.sources[id]));
        Conflict { example, message, places }
    }

    /// The error of a grammar that should be of some `class`, such as `LL(1)`.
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
