//! From a definition to plain productions.
//!
//! | Pass | What is gone after it |
//! | --- | --- |
//! | `kinds`, with `roles` and `lexer` | token rules, which have become a [`Lexicon`] |
//! | `flatten`, with `regex` | groups, repetitions and regular expressions |
//! | `precedence` | levels |
//! | `product` | `-` and `&` |
//!
//! `unparse` goes the other way, for a construction's result.

mod flatten;
mod kinds;
mod lexer;
mod lexicon;
mod precedence;
mod product;
mod regex;
mod roles;
mod unparse;

use std::sync::{Arc, OnceLock};

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::lints;
use kasami_syntax::model::{Definition, ExprKind, UnitRange};
use kasami_syntax::support::Arrange;
use kasami_syntax::support::digraph::reach;
pub use lexicon::{KindId, Lexicon};
pub use product::intersect;

use self::flatten::Flattener;
use crate::bnf::{Bnf, Useful};
use crate::sets::check_overlap;

/// A definition, together with its plain productions.
pub struct Grammar {
    /// As it was written.
    pub definition: Definition,
    /// Repetitions, groups, precedence, `-` and `&` are all productions here.
    pub bnf: Bnf,
    /// The kinds of token, in a grammar whose units are tokens.
    pub lexicon: Option<Lexicon>,
    /// What lowering found to warn of.
    pub warnings: Vec<Diagnostic>,
    useful: OnceLock<Arc<Useful>>,
}

impl Grammar {
    /// Lowers a definition.
    pub fn new(definition: Definition) -> Result<Grammar, Error> {
        check_overlap(written_ranges(&definition))?;
        Grammar::lower(definition)
    }

    fn lower(definition: Definition) -> Result<Grammar, Error> {
        let lexicon = kinds::collect(&definition)?;
        let mut flattener = Flattener::new(&definition, lexicon.as_ref());
        let named = flattener.bnf.names.ids();
        for (id, rule) in definition.rules.entries() {
            match &lexicon {
                Some(lexicon) if !lexicon.roles[id].is_syntax => {
                    lexicon.add_token_rule(&mut flattener.bnf, id)
                }
                _ => flattener.rule(id, rule),
            }
        }
        let warnings = precedence::apply(&definition, &mut flattener);
        let mut bnf = flattener.finish()?;
        let is_used = reach(&bnf.dependencies(), named);
        bnf.productions.retain(|production| is_used[production.head]);
        // The user's own rules come first, as a reader expects.
        bnf.productions.arrange_by_key(|production| production.head);
        Ok(Grammar { definition, bnf, lexicon, warnings, useful: OnceLock::new() })
    }

    /// The productions that some word needs.
    pub fn useful(&self) -> &Arc<Useful> {
        self.useful.get_or_init(|| Useful::new(self.bnf.clone()).into())
    }

    /// The lint for an empty language, which lowering can show where the rules as written do not.
    pub fn emptied(&self) -> Option<Diagnostic> {
        lints::emptied(&self.definition).filter(|_| self.bnf.is_empty())
    }
}

fn written_ranges(definition: &Definition) -> Vec<(UnitRange, &Place)> {
    let mut ranges = Vec::new();
    for rule in &definition.rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Range(first, last) = expr.kind {
                ranges.push((UnitRange::new(first, last), &expr.place));
            }
        });
    }
    ranges
}

/// The productions of a grammar as lowered, one rule to a line.
#[cfg(test)]
fn lowered(text: &str) -> String {
    let grammar = crate::grammar(text);
    grammar.rules_text(&grammar.useful().written)
}
