//! `X & R` and `X - R`: the product of a grammar with DFAs, built only where words lead.
//!
//! Each `R` becomes a DFA among the `filters`. A rule of `X` that is read while those stand in given
//! states is an instance, and becomes one new rule for each list of states that they can end in. In
//!
//! ```text
//! S -> Letters - "if";    Letters -> 'a'..='z' | Letters 'a'..='z';
//! ```
//!
//! `Letters` begins in one state and can end in three: after `i`, after `if`, or after anything
//! else. It becomes three rules, and `S` takes two of them. The DFAs are deterministic, so every
//! tree of `X` that remains does so once. An operation inside another just adds a DFA to the list.

mod filters;
mod instances;

pub(super) use filters::Keep;
use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::support::digraph::{reach, reversed};

use self::filters::Filters;
use self::instances::{BUDGET, multiply};
use super::Style;
use super::lexicon::Lexicon;
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::finite::Dfa;
use crate::network;
use crate::sets::Classes;

/// A rule that stands for `left & right`, or `left - right`, and has no productions yet.
pub(super) struct Operation {
    pub(super) rule: RuleId,
    pub(super) left: RuleId,
    pub(super) right: RuleId,
    pub(super) keep: Keep,
    pub(super) place: Place,
}

/// Gives every operation its productions.
pub(super) fn resolve(
    bnf: Bnf,
    operations: &[Operation],
    lexicon: Option<&Lexicon>,
    style: Style,
) -> Result<Bnf, Error> {
    if operations.is_empty() {
        return Ok(bnf);
    }
    let mut users = reversed(&bnf.dependencies());
    operations.iter().for_each(|operation| users[operation.left].push(operation.rule));
    let mut filters = Filters::new();
    let mut budget = Budget::new("the product for `-`, `&` or `regex`", BUDGET);
    let mut waiting = Vec::from_iter(operations);
    let mut resolved = bnf.clone();
    // A right side may hold operations itself, which then go first.
    while let Some(&first) = waiting.first() {
        let is_blocked = reach(&users, waiting.iter().map(|operation| operation.rule));
        let ready =
            Vec::from_iter(waiting.extract_if(.., |operation| !is_blocked[operation.right]));
        if ready.is_empty() {
            return Err(not_regular(first, &"this one contains itself"));
        }
        let classes = resolved.classes();
        for operation in ready {
            let dfa = network::dfa(&resolved, operation.right, &classes)
                .map_err(|cause| not_regular(operation, &cause))?;
            filters.add(operation.rule, operation.left, &dfa, &classes, operation.keep);
        }
        resolved = bnf.clone();
        budget
            .spend(bnf.productions.len() / 4)
            .and_then(|()| multiply(&mut resolved, &filters, lexicon, style, &mut budget))
            .map_err(|error| {
                Error::budget(&first.place, format!("{error}; make the right side smaller"))
            })?;
    }
    Ok(resolved)
}

fn not_regular(operation: &Operation, cause: &dyn std::fmt::Display) -> Error {
    Error::at(
        &operation.place,
        format!("the right side of `-` or `&` must be regular, but {cause}"),
    )
}

/// A grammar for the words of `bnf` that `dfa`, whose labels are `classes`, accepts.
pub fn intersect(bnf: &Bnf, dfa: &Dfa, classes: &Classes) -> Result<Bnf, Error> {
    let mut product = bnf.clone();
    product.start = product.add_helper(bnf.start);
    let mut filters = Filters::new();
    filters.add(product.start, bnf.start, dfa, classes, Keep::Matches);
    multiply(
        &mut product,
        &filters,
        None,
        Style::Plain,
        &mut Budget::new("the intersection", BUDGET),
    )?;
    product.trim();
    Ok(product)
}

#[cfg(test)]
mod tests {
    use super::super::lowered;

    #[test]
    fn only_the_alternatives_that_pass_remain() {
        let text = lowered(r#"S -> Pet - "cat"; Pet -> "cat" | "dog";"#);
        assert!(text.contains(r#""dog""#) && !text.contains(r#""cat""#), "{text}");
    }
}
