//! Lowers `regex("…")` to productions that give one leaf, in one way, for each match.

#[cfg(feature = "regex")]
mod lazy;
#[cfg(feature = "regex")]
mod translate;

use kasami_syntax::diagnostic::{Diagnostic, Place};

#[cfg(feature = "regex")]
use self::translate::translate;
use super::flatten::Flattener;
use crate::bnf::{RuleId, Symbol};

pub(super) fn lower(
    flattener: &mut Flattener<'_>,
    pattern: &str,
    parent: RuleId,
    place: &Place,
) -> Symbol {
    translate(flattener, pattern, parent, place).unwrap_or_else(|message| {
        flattener.errors.push(Diagnostic::error(place, message));
        Symbol::Rule(parent)
    })
}

#[cfg(not(feature = "regex"))]
fn translate(_: &mut Flattener<'_>, _: &str, _: RuleId, _: &Place) -> Result<Symbol, String> {
    Err("`regex(…)` needs kasami's `regex` feature; add `features = [\"regex\"]` to the dependency"
        .into())
}
