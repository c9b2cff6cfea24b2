//! The part of a grammar that some word needs.

use super::Bnf;
use crate::sets::Classes;

/// The useful productions of a grammar, in their order. Both forms have the same production ids.
#[derive(Clone)]
pub struct Useful {
    /// With their literals whole.
    pub written: Bnf,
    /// With a terminal for each unit.
    pub split: Bnf,
    /// Classes that tell all their terminals apart.
    pub classes: Classes,
}

impl Useful {
    /// Trims a grammar.
    pub fn new(mut bnf: Bnf) -> Self {
        bnf.trim();
        let classes = bnf.classes();
        Useful::over(bnf, classes)
    }

    /// A grammar that is trimmed already, over classes that may be finer than it needs.
    pub(crate) fn over(written: Bnf, classes: Classes) -> Self {
        let mut split = written.clone();
        split.split_literals();
        Useful { written, split, classes }
    }
}
