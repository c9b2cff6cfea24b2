//! FIRST and FOLLOW sets.
//!
//! The caller says what a terminal stands for in them: its classes for the engines, and itself for
//! an LL(1) table. Each set begins with what its rule shows directly, and then flows along a graph
//! in one pass, where a textbook goes round until nothing changes.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use super::{Bnf, RuleId, Symbol, TerminalId};
use crate::budget::Budget;
use crate::sets::{Class, Classes, IdSet, gather};

/// The FIRST sets of a grammar, as sets of `L`.
pub struct Firsts<L> {
    /// What each terminal stands for.
    pub(crate) labels: IdVec<TerminalId, Vec<L>>,
    /// What stands for the end of input, which is above all others.
    pub end: L,
    /// The rules that derive the empty word.
    pub nullable: IdVec<RuleId, bool>,
    /// What each rule can start with.
    pub of_rule: IdVec<RuleId, IdSet<L>>,
}

impl Firsts<Class> {
    /// The sets of a grammar whose literals are split.
    pub(crate) fn of_classes(
        bnf: &Bnf,
        classes: &Classes,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        Firsts::new(bnf, bnf.terminal_classes(classes), classes.end(), budget)
    }
}

impl Firsts<TerminalId> {
    /// The sets in which each terminal stands for itself.
    pub fn of_terminals(bnf: &Bnf, budget: &mut Budget) -> Result<Self, Error> {
        let labels = bnf.terminals.ids().map(|terminal| vec![terminal]).collect();
        Firsts::new(bnf, labels, bnf.terminals.next_id(), budget)
    }
}

impl<L: Id> Firsts<L> {
    pub(crate) fn new(
        bnf: &Bnf,
        labels: IdVec<TerminalId, Vec<L>>,
        end: L,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let symbols = bnf.size() - bnf.productions.len();
        budget.spend((bnf.names.len() + symbols).saturating_mul(set_cost(end)))?;
        let nullable = bnf.nullable();
        let mut of_rule = bnf.names.each(IdSet::default());
        let mut corners = bnf.names.each(Vec::new());
        for production in &bnf.productions {
            for &symbol in &production.body {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        budget.spend(labels[terminal].len() / 8)?;
                        for &label in &labels[terminal] {
                            of_rule[production.head].insert(label);
                        }
                        break;
                    }
                    Symbol::Rule(rule) => {
                        corners[production.head].push(rule);
                        if !nullable[rule] {
                            break;
                        }
                    }
                }
            }
        }
        gather(&mut of_rule, &corners);
        Ok(Firsts { labels, end, nullable, of_rule })
    }

    /// The steps that one operation on a set costs.
    pub(crate) fn set_cost(&self) -> usize {
        set_cost(self.end)
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable[rule])
    }

    /// Adds what `symbols` can start with to `set`, and tells whether they can be empty.
    pub(crate) fn add_first(&self, symbols: &[Symbol], set: &mut IdSet<L>) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => {
                    for &label in &self.labels[terminal] {
                        set.insert(label);
                    }
                }
                Symbol::Rule(rule) => _ = set.add(&self.of_rule[rule]),
            }
            if !self.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// Turns what can come after a symbol into what can come before it.
    pub(crate) fn step_back(&self, symbol: Symbol, next: &mut IdSet<L>) {
        if !self.is_nullable(symbol) {
            next.clear();
        }
        self.add_first(&[symbol], next);
    }

    /// What can follow each rule, by every production, whether or not the start reaches it.
    pub fn follows(&self, bnf: &Bnf) -> IdVec<RuleId, IdSet<L>> {
        let mut follows = bnf.names.each(IdSet::default());
        // The rules that each rule can end.
        let mut ended = bnf.names.each(Vec::new());
        let mut after = IdSet::default();
        follows[bnf.start].insert(self.end);
        for production in &bnf.productions {
            after.clear();
            let mut is_last = true;
            let mut rest = production.body.as_slice();
            while let [before @ .., symbol] = rest {
                if let Symbol::Rule(rule) = *symbol {
                    follows[rule].add(&after);
                    if is_last {
                        ended[rule].push(production.head);
                    }
                }
                if !before.is_empty() {
                    is_last &= self.is_nullable(*symbol);
                    self.step_back(*symbol, &mut after);
                }
                rest = before;
            }
        }
        gather(&mut follows, &ended);
        follows
    }
}

fn set_cost(end: impl Id) -> usize {
    1 + end.index() / 256
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nullable_rule_lets_both_sets_through() {
        let bnf = &crate::grammar(r#"S -> A B; A -> "a" | empty; B -> "b" | empty;"#).bnf;
        let firsts = Firsts::of_terminals(bnf, &mut Budget::new("a test", 100)).unwrap();
        let numbers = |sets: &[IdSet<TerminalId>]| -> Vec<Vec<usize>> {
            sets.iter().map(|set| set.members().into_iter().map(Id::index).collect()).collect()
        };
        assert_eq!(numbers(&firsts.of_rule), [vec![0, 1], vec![0], vec![1]]);
        assert_eq!(numbers(&firsts.follows(bnf)), [vec![2], vec![1, 2], vec![2]]);
    }
}
