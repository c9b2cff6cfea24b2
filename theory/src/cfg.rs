//! The public grammar type: a definition as written, together with its plain productions.

use std::sync::Arc;

use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostic, Error};
use crate::lower::{self, Lexicon};
use crate::syntax::Definition;

/// A context-free grammar.
#[derive(Clone)]
pub struct Cfg {
    pub(crate) definition: Definition,
    /// Repetitions, groups, precedence, `-` and `&` are all productions here.
    pub(crate) bnf: Bnf,
    /// The kinds of token, in a grammar whose units are tokens.
    pub(crate) lexicon: Option<Arc<Lexicon>>,
}

impl Cfg {
    /// Lowers a definition, and adds the warnings that this gives to `warnings`.
    #[doc(hidden)]
    pub fn from_definition(
        definition: Definition,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Cfg, Error> {
        let (bnf, lexicon) = lower::lower(&definition, warnings)?;
        Ok(Cfg { definition, bnf, lexicon: lexicon.map(Arc::new) })
    }

    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.definition
    }
}
