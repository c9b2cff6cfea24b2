//! Questions about a grammar as written: conflicts, ambiguity, parse tables, words and differences.
//!
//! `ambiguity` chooses among four methods: the LR(1) automaton, `overlap`, `pairs` and `slices`.
//! The last holds all the words of each length as a `diagram`, and so also serves `words` and
//! `difference`.

mod ambiguity;
mod binary;
mod conflict;
mod diagram;
#[cfg(feature = "course")]
mod difference;
mod examples;
mod forks;
#[cfg(feature = "course")]
mod joint;
mod ll1;
mod overlap;
mod pairs;
#[cfg(feature = "course")]
mod parses;
#[cfg(feature = "course")]
mod random;
#[cfg(feature = "course")]
mod sentential;
mod slices;
#[cfg(feature = "course")]
mod tables;
mod witness;
mod word;
mod wording;
#[cfg(feature = "course")]
mod words;

pub use ambiguity::{Ambiguity, require_unambiguous};
pub use conflict::{Conflict, require_lr1};
pub use ll1::require_ll1;
pub use witness::Witness;
#[cfg(feature = "course")]
pub use {
    difference::{Comparable, Difference, Side},
    tables::FirstFollow,
    word::Word,
    words::Words,
};

use crate::bnf::Bnf;
use crate::unit_set::Classes;

/// The useful productions of a grammar, in their order, with a terminal for each unit.
struct Plain {
    bnf: Bnf,
    classes: Classes,
}

impl Plain {
    fn new(bnf: &Bnf) -> Self {
        let mut bnf = bnf.clone();
        bnf.trim();
        bnf.split_literals();
        Plain { classes: bnf.classes(), bnf }
    }
}
