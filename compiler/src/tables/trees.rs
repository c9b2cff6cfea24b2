//! The tables of `parse`, `value` and `forest`, and the choice of how the first two run.
//!
//! The attempts, in order:
//!
//! 1. For values or under `#[keep]`, a transducer, since that skips the text that holds no node.
//! 2. LR(1) tables.
//! 3. A transducer.
//! 4. The live readings are followed.
//! 5. A grammar with a cycle builds its forest.
//!
//! Before any of them, the tables of `#[prefer(shift)]` read the input.

use std::sync::{Arc, OnceLock};

use kasami_runtime::entry::Method;
use kasami_syntax::diagnostic::Error;

use crate::automata::lr::Lr;
use crate::bnf::Useful;
use crate::choose::Language;
use crate::encode;
use crate::lower::{Demand, Grammar, Style};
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

/// How `value` runs, and on what.
pub struct Evaluating {
    /// The table of `#[prefer(shift)]`, or nothing.
    pub preferred: Vec<u8>,
    /// The method, with its table whichever it is.
    pub parsing: Parsing,
}

/// A lowering, and what each of its productions leaves.
struct Marked {
    useful: Arc<Useful>,
    marks: Arc<Marks>,
}

/// Builds the tables that give trees, or else those that meet a demand.
pub(super) struct TreeTables<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) language: &'a Language,
    /// Only such a language can have a transducer.
    pub(super) is_deterministic: bool,
    pub(super) goal: Goal<'a>,
    pub(super) outline: OnceLock<Option<Outline>>,
}

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Trees { marks: &'a Arc<Marks>, ordered: &'a Arc<Useful> },
    Values(&'a Demand),
}

impl TreeTables<'_> {
    fn marked(&self, style: Style) -> Result<Marked, Error> {
        let plain = &self.language.useful;
        Ok(match self.goal {
            Goal::Trees { marks, ordered } => {
                let useful = match style {
                    Style::Plain => plain.clone(),
                    Style::Ordered => ordered.clone(),
                    Style::Bison => self.grammar.useful_in(style, plain)?,
                };
                Marked { useful, marks: marks.clone() }
            }
            Goal::Values(demand) => {
                let (useful, recorded) = self.grammar.lowered_again(style, plain, Some(demand))?;
                Marked {
                    marks: Marks::of_values(demand, recorded, &useful.written).into(),
                    useful: useful.into(),
                }
            }
        })
    }

    pub(super) fn earley(&self) -> Result<Vec<u8>, Error> {
        let Marked { useful, marks } = self.marked(Style::Ordered)?;
        encode::earley::table(&useful, &marks)
    }

    fn lr_table(&self, lr: &Lr, useful: &Useful, marks: &Marks) -> Vec<u8> {
        let recovers = self.grammar.definition.recovers && matches!(self.goal, Goal::Trees { .. });
        let exits = if recovers { encode::exits::table(lr, useful) } else { Vec::new() };
        encode::lr::table(lr, useful, marks, exits)
    }

    /// The table of `#[prefer(shift)]`, unless it is too large. With no conflict it is empty.
    pub(super) fn preferred(&self) -> Option<Vec<u8>> {
        let definition = &self.grammar.definition;
        if !definition.prefers_shift || self.language.lr().is_some() {
            return Some(Vec::new());
        }
        let Marked { useful, marks } = self.marked(Style::Bison).ok()?;
        Some(self.lr_table(&shift::automaton(definition, &useful).ok()?, &useful, &marks))
    }

    /// The fastest method, after the table that [`preferred`](Self::preferred) gave.
    pub(super) fn choose(&self, preferred: Option<&[u8]>) -> Parsing {
        let Some(preferred) = preferred else {
            return Parsing { method: Method::Refused, table: Vec::new() };
        };
        let skips_text = self.grammar.lexicon.is_none()
            && (matches!(self.goal, Goal::Values(_)) || !self.grammar.definition.keep.is_empty());
        let order = match skips_text {
            true => [Method::Transducer, Method::Lr, Method::Readings],
            false => [Method::Lr, Method::Transducer, Method::Readings],
        };
        // After those tables the other method seldom runs, and is not worth a long search.
        let is_worth = |&method: &Method| {
            method != Method::Transducer || self.is_deterministic && preferred.is_empty()
        };
        let found = order.into_iter().filter(is_worth).find_map(|method| self.attempt(method));
        found.unwrap_or(Parsing { method: Method::Forest, table: Vec::new() })
    }

    /// The table of one method, if the grammar allows that.
    pub(super) fn attempt(&self, method: Method) -> Option<Parsing> {
        let draw = || {
            let Marked { useful, marks } = self.marked(Style::Ordered).ok()?;
            Outline::new(&useful, &marks).ok()?
        };
        let outline = || self.outline.get_or_init(draw).as_ref();
        let table = match method {
            Method::Lr => {
                let lr = self.language.lr()?;
                let Marked { useful, marks } = self.marked(Style::Plain).ok()?;
                self.lr_table(lr, &useful, &marks)
            }
            Method::Transducer => encode::transducer::table(&transducer(outline()?)?)?,
            Method::Readings => encode::readings::table(outline()?),
            Method::Forest | Method::Refused => Vec::new(),
        };
        Some(Parsing { method, table })
    }
}
