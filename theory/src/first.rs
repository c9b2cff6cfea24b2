//! FIRST and FOLLOW sets, over whatever labels the caller gives the terminals.

use crate::bnf::{Bnf, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::{Bits, gather};

pub(crate) struct Firsts {
    /// The labels of each terminal.
    pub(crate) labels: Vec<Vec<u32>>,
    /// The label of the end of input, which is above all others.
    pub(crate) end: u32,
    pub(crate) nullable: Vec<bool>,
    pub(crate) of_rule: Vec<Bits>,
}

impl Firsts {
    pub(crate) fn new(
        bnf: &Bnf,
        labels: Vec<Vec<u32>>,
        end: u32,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let symbols: usize = bnf.productions.iter().map(|it| it.body.len()).sum();
        budget.spend((bnf.names.len() + symbols).saturating_mul(1 + end as usize / 256))?;
        let nullable = bnf.nullable();
        let mut of_rule = vec![Bits::new(end as usize + 1); bnf.names.len()];
        let mut corners = vec![Vec::new(); bnf.names.len()];
        for production in &bnf.productions {
            for &symbol in &production.body {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        budget.spend(labels[terminal].len() / 8)?;
                        labels[terminal].iter().for_each(|&it| of_rule[production.head].insert(it));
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

    pub(crate) fn empty_set(&self) -> Bits {
        Bits::new(self.end as usize + 1)
    }

    /// Adds what `symbols` can start with to `set`, and tells whether they can be empty.
    pub(crate) fn add_first(&self, symbols: &[Symbol], set: &mut Bits) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => {
                    for &label in &self.labels[terminal] {
                        set.insert(label);
                    }
                    return false;
                }
                Symbol::Rule(rule) => {
                    set.add(&self.of_rule[rule]);
                    if !self.nullable[rule] {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// What can follow each rule, by every production, whether or not the start reaches it.
    pub(crate) fn follows(&self, bnf: &Bnf) -> Vec<Bits> {
        let mut follows = vec![self.empty_set(); bnf.names.len()];
        let mut heads = vec![Vec::new(); bnf.names.len()];
        follows[bnf.start].insert(self.end);
        for production in &bnf.productions {
            let (mut after, mut is_last) = (self.empty_set(), true);
            for &symbol in production.body.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    follows[rule].add(&after);
                    if is_last {
                        heads[rule].push(production.head);
                    }
                }
                if !symbol.rule().is_some_and(|rule| self.nullable[rule]) {
                    after.0.fill(0);
                    is_last = false;
                }
                self.add_first(&[symbol], &mut after);
            }
        }
        gather(&mut follows, &heads);
        follows
    }
}
