//! What a reader has to say besides its result.

use super::levels::Levels;
use crate::diagnostic::{Diagnostic, Lint, Place};

/// Nobody reads more doubts than this.
const MAX_DOUBTS: usize = 100;

/// The warnings from reading some texts and files, and the lints that those allow.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// In the order in which they were found.
    pub warnings: Vec<Diagnostic>,
    /// What `#[allow]` and its kin say in our own notation.
    pub levels: Levels,
}

impl Remarks {
    /// Notes a place that can be read in two ways. The message says which was taken, and how to
    /// write the other. One that has been given before is not repeated.
    pub(crate) fn doubt(&mut self, place: &Place, message: impl Into<String>) {
        let message = message.into();
        if self.warnings.len() < MAX_DOUBTS
            && self.warnings.iter().all(|known| known.message != message)
        {
            self.warnings.push(Diagnostic::warning(Lint::DoubtfulReadings, place, message));
        }
    }
}
