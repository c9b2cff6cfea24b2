//! The tables of `parse` and `forest`, and the choice of how `parse` runs.
//!
//! The attempts, in order:
//!
//! 1. Under `#[keep]`, a transducer, since that skips whatever holds no node.
//! 2. LR(1) tables.
//! 3. A transducer.
//! 4. The live readings are followed.
//! 5. A grammar with a cycle builds its forest.
//!
//! Before any of them, the tables of `#[prefer(shift)]` read the input.

use std::sync::{Arc, OnceLock};

use kasami_runtime::entry::Method;
use kasami_syntax::diagnostic::Error;

use crate::bnf::Useful;
use crate::choose::Language;
use crate::encode;
use crate::lower::{Grammar, Style};
use crate::trees::outline::Outline;
use crate::trees::transducer::transducer;
use crate::trees::{Marks, shift};

/// How `parse` runs, and on what.
#[derive(Clone)]
pub struct Parsing {
    /// The method.
    pub method: Method,
    /// Its table. That of [`Method::Forest`] is left out, being the one that `forest` reads.
    pub table: Vec<u8>,
}

pub(super) struct TreeTables {
    pub(super) origins: Vec<u8>,
    pub(super) earley: Vec<u8>,
    marks: Marks,
    ordered: Arc<Useful>,
    /// `None` if they are too large, and empty if they are not needed.
    preferred: OnceLock<Option<Vec<u8>>>,
}

impl TreeTables {
    pub(super) fn new(grammar: &Grammar, language: &Language) -> Result<Self, Error> {
        let plain = &language.useful;
        let marks = Marks::new(&grammar.definition, &plain.written, grammar.lexicon.is_some());
        let ordered = grammar.useful_in(Style::Ordered, plain)?;
        Ok(TreeTables {
            origins: encode::origins::table(&grammar.definition, &marks),
            earley: encode::earley::table(&ordered, &marks)?,
            marks,
            ordered,
            preferred: OnceLock::new(),
        })
    }

    /// The table of `#[prefer(shift)]`, unless it is too large. With no conflict there is none.
    pub(super) fn preferred(&self, grammar: &Grammar, language: &Language) -> Option<&[u8]> {
        let build = || {
            if !grammar.definition.prefers_shift || language.lr().is_some() {
                return Some(Vec::new());
            }
            let useful = grammar.useful_in(Style::Bison, &language.useful).ok()?;
            let lr = shift::automaton(&grammar.definition, &useful).ok()?;
            Some(encode::lr::table(&lr, &useful, &self.marks))
        };
        self.preferred.get_or_init(build).as_deref()
    }

    /// The fastest method. Only a language that `is_deterministic` can have a transducer.
    pub(super) fn choose(&self, language: &Language, is_deterministic: bool) -> Parsing {
        let outline = OnceLock::new();
        let order = match self.marks.has_leaves {
            true => [Method::Lr, Method::Transducer, Method::Readings],
            false => [Method::Transducer, Method::Lr, Method::Readings],
        };
        let mut order =
            order.into_iter().filter(|&method| is_deterministic || method != Method::Transducer);
        let found = order.find_map(|method| self.attempt(method, language, &outline));
        found.unwrap_or(Parsing { method: Method::Forest, table: Vec::new() })
    }

    /// The table of one method, if the grammar allows that.
    pub(super) fn attempt(
        &self,
        method: Method,
        language: &Language,
        outline: &OnceLock<Option<Outline>>,
    ) -> Option<Parsing> {
        let outline =
            || outline.get_or_init(|| Outline::new(&self.ordered, &self.marks).ok()?).as_ref();
        let table = match method {
            Method::Lr => encode::lr::table(language.lr()?, &language.useful, &self.marks),
            Method::Transducer => encode::transducer::table(&transducer(outline()?)?)?,
            Method::Readings => encode::readings::table(outline()?),
            Method::Forest | Method::Refused => Vec::new(),
        };
        Some(Parsing { method, table })
    }
}
