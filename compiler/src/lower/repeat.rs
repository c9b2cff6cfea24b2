//! The helpers for repetitions.
//!
//! | Written | Symbols | Helpers |
//! | --- | --- | --- |
//! | `X*` | `R` | `R -> empty \| R X` |
//! | `X{3,}` | `X X R` | `R -> X \| R X` |
//! | `X{1,3}` | `X P` | `P -> X Q \| empty; Q -> X \| empty` |
//! | `X* %% S` | `L` | `L -> empty \| X R S \| X R`, with `R` for `(S X)*` |

use kasami_syntax::diagnostic::{Diagnostic, Place};
use kasami_syntax::model::{AlternativeId, Counts, Expr, Separated};

use super::Style;
use super::flatten::{Flattener, Helper};
use crate::bnf::{Production, RuleId, Shape, Symbol};

/// The copies that all the counted repetitions of a grammar may ask for together.
const MAX_COPIES: usize = 250_000;

impl Flattener<'_> {
    /// The symbols of `expr`, which repeats `item`.
    pub(super) fn repetition(
        &mut self,
        expr: &Expr,
        item: &Expr,
        counts: Counts,
        parent: RuleId,
    ) -> Vec<Symbol> {
        let is_entered = self.is_entered(expr);
        let item = if counts.most == Some(0) {
            Vec::new()
        } else {
            self.with_passing(is_entered, |this| this.item(item, parent))
        };
        let varies = item.iter().any(|symbol| symbol.rule().is_some());
        if self.is_passed && !is_entered && counts.most.is_none() {
            let symbols =
                self.with_passing(false, |this| this.repeat(item, counts, parent, &expr.place));
            return self.with_start_recorded(symbols, parent);
        }
        let symbols = self.repeat(item, counts, parent, &expr.place);
        if varies && counts.greatest() > 1 { self.nested(symbols, parent) } else { symbols }
    }

    /// A loop whose iterations leave no record.
    fn with_start_recorded(&mut self, symbols: Vec<Symbol>, parent: RuleId) -> Vec<Symbol> {
        if self.style != Style::Ordered {
            self.recorded.starts.extend(symbols.iter().filter_map(|symbol| symbol.rule()));
            return symbols;
        }
        // In a rule of its own it can become a DFA.
        let head = self.bnf.add_helper(parent);
        let shape = Shape::Choice(AlternativeId { rule: head, index: 0 });
        self.bnf.productions.push(Production { head, body: symbols, shape });
        self.recorded.rules.insert(head);
        vec![Symbol::Rule(head)]
    }

    /// Of its alternatives the one with the fewest items comes first.
    pub(super) fn separated(
        &mut self,
        list: &Separated,
        parent: RuleId,
        place: &Place,
    ) -> Vec<Symbol> {
        let Some(later) = list.later_counts() else { return Vec::new() };
        let item = self.item(&list.item, parent);
        let separator = self.item(&list.separator, parent);
        let mut rest = self.repeat([&separator[..], &item].concat(), later, parent, place);
        if self.style == Style::Ordered && !self.has_levels {
            rest.splice(..0, [self.shared(parent, Helper::of(vec![item]))]);
        } else {
            rest.splice(..0, item);
        }
        let items = self.nested(rest, parent);
        let mut bodies = Vec::from_iter((list.counts.least == 0).then(Vec::new));
        bodies.extend(list.may_trail.then(|| [&items[..], &separator].concat()));
        if bodies.is_empty() {
            return items;
        }
        bodies.push(items);
        vec![self.shared(parent, Helper::of(bodies))]
    }

    /// Where trees are ranked, makes one symbol of the copies of an item, nested to the right. A last
    /// symbol takes as little as it can, so each copy then takes as much.
    fn nested(&mut self, symbols: Vec<Symbol>, parent: RuleId) -> Vec<Symbol> {
        if self.style != Style::Ordered || self.has_levels {
            return symbols;
        }
        let nest = |rest, first| self.shared(parent, Helper::of(vec![vec![first, rest]]));
        Vec::from_iter(symbols.into_iter().rev().reduce(nest))
    }

    pub(super) fn repeat(
        &mut self,
        mut item: Vec<Symbol>,
        counts: Counts,
        parent: RuleId,
        place: &Place,
    ) -> Vec<Symbol> {
        let has_copies = counts.greatest() > 1;
        if has_copies && !self.allows_copies(counts.greatest() as usize, place) {
            return item;
        }
        let is_ranked_loop = self.style == Style::Ordered && counts.most.is_none();
        if item.len() > 1 && has_copies || item.len() != 1 && is_ranked_loop {
            item = vec![self.shared(parent, Helper::of(vec![item]))];
        }
        let least = counts.least as usize;
        let Some(most) = counts.most else {
            let first = if least == 0 { Vec::new() } else { item.clone() };
            let rest =
                self.shared(parent, Helper { bodies: vec![first], looped: Some(item.clone()) });
            return [item.repeat(least.saturating_sub(1)), vec![rest]].concat();
        };
        let mut optional = Vec::new();
        for _ in counts.least..most {
            let bodies = vec![[&item[..], &optional].concat(), Vec::new()];
            optional = vec![self.shared(parent, Helper::of(bodies))];
        }
        [item.repeat(least), optional].concat()
    }

    /// Counts some copies, and reports the first that pass the limit.
    fn allows_copies(&mut self, count: usize, place: &Place) -> bool {
        let was_within = self.copies <= MAX_COPIES;
        self.copies = self.copies.saturating_add(count);
        let is_within = self.copies <= MAX_COPIES;
        if was_within && !is_within {
            let message = format!(
                "the counted repetitions ask for more than {MAX_COPIES} copies in all; \
                 use `*` or `+`, and check the length in code"
            );
            self.errors.push(Diagnostic::error(place, message));
        }
        is_within
    }
}
