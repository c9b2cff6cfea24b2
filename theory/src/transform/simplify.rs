//! The textbook's simplifications, one at a time and all together.

use kasami_compiler::bnf::{Bnf, Symbol};
use kasami_compiler::normal::{
    self, EmptyWord, Wanted, isolate_start, remove_empty, remove_units, remove_useless,
    split_bodies,
};
use kasami_compiler::steps::Log;
use kasami_syntax::diagnostic::Error;

/// A body with more nullable symbols is split before its variants are written out.
const MOST_OPTIONAL: usize = 8;

pub(crate) fn without_useless(bnf: &Bnf, log: &mut Log) -> Bnf {
    let mut bnf = bnf.clone();
    remove_useless(&mut bnf, Wanted::Start, log);
    bnf
}

pub(crate) fn without_empty(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    remove_empty(&mut bnf, EmptyWord::Drop, log).map(|()| bnf)
}

pub(crate) fn without_units(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    remove_units(&mut bnf, Wanted::All, log).map(|()| bnf)
}

pub(crate) fn simplify(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    isolate_start(&mut bnf, log);
    let nullable = bnf.nullable();
    let is_optional = |symbol: &&Symbol| symbol.rule().is_some_and(|rule| nullable[rule]);
    split_bodies(&mut bnf, |body| body.iter().filter(is_optional).count() > MOST_OPTIONAL, log);
    remove_empty(&mut bnf, EmptyWord::Keep, log)?;
    remove_units(&mut bnf, Wanted::Start, log)?;
    remove_useless(&mut bnf, Wanted::Start, log);
    Ok(bnf)
}

pub(crate) fn to_cnf(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    normal::to_cnf(bnf, Wanted::Start, log)
}
