//! From productions to productions. The steps that tables need too are in the compiler's `normal`.

pub(crate) mod closure;
mod left_corner;
mod recursion;
pub(crate) mod rewriting;
mod simplify;

use kasami_compiler::bnf::Bnf;
use kasami_compiler::budget::Budget;
use kasami_syntax::diagnostic::Error;
pub(crate) use recursion::{is_left_recursive, to_gnf, without_left_recursion};
pub(crate) use simplify::{simplify, to_cnf, without_empty, without_units, without_useless};

/// The symbols of a grammar that a construction makes. Each takes some 200 bytes in a `Cfg`.
const RESULT_SIZE: usize = 2_500_000;

/// Refuses productions that are too many to be made a `Cfg`.
pub(crate) fn printable(bnf: &Bnf) -> Result<&Bnf, Error> {
    Budget::new("writing out the grammar", RESULT_SIZE).spend(bnf.size()).map(|()| bnf)
}
