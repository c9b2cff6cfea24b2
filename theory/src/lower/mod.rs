//! From a definition to plain productions.
use crate::{
    bnf::Bnf,
    diagnostic::{Diagnostic, Error},
    syntax::Definition,
};
pub(crate) struct Lexicon;
pub(crate) fn lower(
    _: &Definition,
    _: &mut Vec<Diagnostic>,
) -> Result<(Bnf, Option<Lexicon>), Error> {
    Err(Error::new("lowering is not built"))
}
