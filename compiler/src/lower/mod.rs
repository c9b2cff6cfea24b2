//! From a definition to plain productions.
//!
//! | Pass | What is gone after it |
//! | --- | --- |
//! | `kinds`, with `roles`, `verbatim` and `lexer` | token rules, which have become a [`Lexicon`] |
//! | `flatten`, with `repeat` and `regex` | groups, repetitions and regular expressions |
//! | `precedence` | levels |
//! | `product` | `-` and `&` |
//!
//! `demand` is what a grammar's values ask of these. `unparse` goes the other way, for a construction's result.

mod brackets;
mod demand;
mod flatten;
mod kinds;
mod lexer;
mod lexicon;
mod precedence;
mod product;
mod regex;
mod repeat;
mod roles;
mod split_tokens;
mod unparse;
mod verbatim;

use std::sync::{Arc, OnceLock};

pub use demand::Demand;
pub(crate) use demand::Recorded;
use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::lints;
use kasami_syntax::model::{Definition, Expr, ExprKind, UnitRange, UnitSet};
use kasami_syntax::support::Arrange;
use kasami_syntax::support::digraph::reach;
pub use lexer::Lexer;
pub(crate) use lexer::Target;
pub use lexicon::{KindId, Lexicon};
pub(crate) use precedence::{Binding, YaccLevels};
pub use product::intersect;

use self::flatten::Flattener;
use crate::bnf::{Bnf, RuleId, Symbol, Useful};
use crate::sets::{Classes, check_overlap};

/// What a lowering is for. All have the same trees, but for what a yacc file's levels remove.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// The language, LR(1) tables and all analyses.
    Plain,
    /// Picking one of several trees. A repetition is one symbol, and so is its item.
    Ordered,
    /// The tables of `#[prefer(shift)]`. A yacc file's rules are as Bison sees them.
    Bison,
}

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
        let unknown = lints::unknown_kept(&definition);
        if !unknown.is_empty() {
            return Err(Error::all(unknown));
        }
        check_overlap(written_ranges(&definition))?;
        Grammar::lower(definition)
    }

    fn lower(definition: Definition) -> Result<Grammar, Error> {
        let mut lints = Vec::new();
        let lexicon = kinds::collect(&definition, &mut lints)?;
        let Lowered { bnf, mut warnings, .. } =
            productions(&definition, lexicon.as_ref(), Style::Plain, None)?;
        warnings.extend(lexicon.iter().flat_map(|lexicon| lexicon.never_kept(&definition)));
        warnings.extend(lexicon.iter().flat_map(|lexicon| lexicon.never_expected(&definition)));
        warnings.append(&mut lints);
        Ok(Grammar { definition, bnf, lexicon, warnings, useful: OnceLock::new() })
    }

    /// The useful productions that tables are built from, in the plain style, over classes that
    /// tell some more units apart.
    pub(crate) fn useful_for_tables(&self, more: &[&UnitSet]) -> Arc<Useful> {
        let written = &self.useful().written;
        let over = |bnf, sets: &mut dyn Iterator<Item = &UnitSet>| {
            Arc::new(Useful::over(
                bnf,
                Classes::new(Vec::from_iter(sets).into_iter().chain(more.iter().copied())),
            ))
        };
        match &self.lexicon {
            Some(lexicon) => over(
                lexicon.with_token_alternatives(written.clone()),
                &mut lexicon.kind_units().iter(),
            ),
            None if more.is_empty() => self.useful().clone(),
            None => over(written.clone(), &mut written.sets()),
        }
    }

    /// The same as `plain`, in another style.
    pub(crate) fn useful_in(
        &self,
        style: Style,
        plain: &Arc<Useful>,
    ) -> Result<Arc<Useful>, Error> {
        let has_helpers = self.bnf.names.len() > self.definition.rules.len();
        let mut differs = style == Style::Bison;
        for rule in self.definition.rules.iter().filter(|_| has_helpers) {
            rule.walk(&mut |expr| {
                use ExprKind::{Difference, Intersection, Regex, Repeat, Separated};
                differs |= matches!(
                    expr.kind,
                    Repeat(..) | Separated(_) | Regex(_) | Difference(..) | Intersection(..)
                );
            });
        }
        if !differs {
            return Ok(plain.clone());
        }
        Ok(self.lowered_again(style, plain, None)?.0.into())
    }

    /// As [`useful_in`](Self::useful_in), with what has to be recorded for a demand.
    pub(crate) fn lowered_again(
        &self,
        style: Style,
        plain: &Useful,
        demand: Option<&Demand>,
    ) -> Result<(Useful, Recorded), Error> {
        let Lowered { mut bnf, recorded, .. } =
            productions(&self.definition, self.lexicon.as_ref(), style, demand)?;
        bnf.trim();
        if let Some(lexicon) = &self.lexicon {
            bnf = lexicon.with_token_alternatives(bnf);
        }
        Ok((Useful::over(bnf, plain.classes.clone()), recorded))
    }

    /// What tells the units of an expression, if that is one terminal.
    pub fn terminal_lengths(&self) -> impl FnMut(&Expr) -> Option<usize> {
        let mut flattener = Flattener::new(&self.definition, self.lexicon.as_ref(), Style::Plain);
        move |expr| match flattener.item(expr, RuleId::default())[..] {
            [terminal @ Symbol::Terminal(_)] => Some(flattener.bnf.split_len(terminal)),
            _ => None,
        }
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

struct Lowered {
    bnf: Bnf,
    warnings: Vec<Diagnostic>,
    recorded: Recorded,
}

fn productions(
    definition: &Definition,
    lexicon: Option<&Lexicon>,
    style: Style,
    demand: Option<&Demand>,
) -> Result<Lowered, Error> {
    let mut flattener = Flattener::new(definition, lexicon, style);
    flattener.demand = demand;
    let named = flattener.bnf.names.ids();
    for (id, rule) in definition.rules.entries() {
        match lexicon {
            Some(lexicon) if !lexicon.roles[id].is_syntax => {
                lexicon.add_token_rule(&mut flattener.bnf, id)
            }
            _ => flattener.rule(id, rule),
        }
    }
    let is_layered = style != Style::Bison || !definition.precedence.is_empty();
    let warnings =
        if is_layered { precedence::apply(definition, &mut flattener) } else { Vec::new() };
    let recorded = std::mem::take(&mut flattener.recorded);
    let mut bnf = flattener.finish()?;
    let is_used = reach(&bnf.dependencies(), named);
    bnf.productions.retain(|production| is_used[production.head]);
    // The user's own rules come first, as a reader expects.
    bnf.productions.arrange_by_key(|production| production.head);
    Ok(Lowered { bnf, warnings, recorded })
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
