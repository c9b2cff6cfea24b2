//! The errors of `#[require]`, for a [`Cfg`]. Programs that were written against 0.1 call these.

use kasami_compiler::check::{ambiguity, ll1, lr1};
use kasami_syntax::diagnostic::Error;

use crate::cfg::Cfg;

/// Fails, with an example input, unless the grammar is LL(1).
pub fn require_ll1(cfg: &Cfg) -> Result<(), Error> {
    ll1::require(&cfg.grammar)
}

/// Fails, with an example input, unless the grammar is LR(1).
pub fn require_lr1(cfg: &Cfg) -> Result<(), Error> {
    lr1::require(&cfg.grammar)
}

/// Fails, with a word and its two readings if there is one, unless the grammar is proved unambiguous.
pub fn require_unambiguous(cfg: &Cfg) -> Result<(), Error> {
    ambiguity::require(&cfg.grammar)
}
