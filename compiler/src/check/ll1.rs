//! The LL(1) table and its conflicts. A literal is one terminal here, as in a textbook.

use std::collections::HashSet;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::{Arrange, IdVec};

use super::conflict::{Conflict, MAX_CONFLICTS};
use super::examples::{Examples, Exit, Routes};
use super::wording::Wording;
use crate::bnf::{Bnf, Firsts, ProductionId, RuleId, Symbol, TerminalId};
use crate::budget::Budget;
use crate::lower::Grammar;
use crate::sets::{Buckets, Class, IdSet};

const STEPS: usize = 30_000_000;

/// An entry of the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Prediction {
    /// The next terminal. The id after the last stands for the end of input.
    pub next: TerminalId,
    /// The production to take.
    pub production: ProductionId,
}

/// The predictive parsing table.
pub struct Ll1<'a> {
    wording: Wording<'a>,
    firsts: Firsts<TerminalId>,
    /// Each ascends.
    pub rows: IdVec<RuleId, Vec<Prediction>>,
    budget: Budget,
}

/// Fails, with an example input, unless the grammar is LL(1).
pub fn require(grammar: &Grammar) -> Result<(), Error> {
    Ll1::new(grammar)?
        .require("factor out common prefixes and remove left recursion, or drop `#[require(ll1)]`")
}

impl<'a> Ll1<'a> {
    /// Builds the table.
    pub fn new(grammar: &'a Grammar) -> Result<Self, Error> {
        let wording = Wording::new(grammar).top_down();
        let mut budget = Budget::new("building the LL(1) table", STEPS);
        let bnf = &wording.bnf;
        let firsts = Firsts::of_terminals(bnf, &mut budget)?;
        let follows = firsts.follows(bnf);
        let mut rows = bnf.names.each(Vec::new());
        for (id, production) in bnf.productions.entries() {
            let mut look_ahead = IdSet::default();
            if firsts.add_first(&production.body, &mut look_ahead) {
                look_ahead.add(&follows[production.head]);
            }
            let terminals = look_ahead.members();
            budget.spend(2 * terminals.len())?;
            rows[production.head]
                .extend(terminals.into_iter().map(|next| Prediction { next, production: id }));
        }
        rows.iter_mut().for_each(|row| row.arrange());
        Ok(Ll1 { wording, firsts, rows, budget })
    }

    /// The productions that the table refers to: the useful ones, with loops on the right.
    pub fn bnf(&self) -> &Bnf {
        &self.wording.bnf
    }

    /// Whether there is no conflict.
    pub fn holds(mut self) -> Result<bool, Error> {
        Ok(self.clashes(1)?.is_empty())
    }

    /// A conflict for each pair of productions at odds, up to a limit.
    pub fn conflicts(mut self) -> Result<Vec<Conflict>, Error> {
        self.first_conflicts(MAX_CONFLICTS)
    }

    /// Fails at the first conflict.
    pub fn require(&mut self, remedy: &str) -> Result<(), Error> {
        self.first_conflicts(1)?
            .pop()
            .map_or(Ok(()), |conflict| Err(conflict.into_error("LL(1)", remedy)))
    }

    fn first_conflicts(&mut self, most: usize) -> Result<Vec<Conflict>, Error> {
        let clashes = self.clashes(most)?;
        let examples = Examples::new(self.bnf());
        clashes.into_iter().map(|clash| self.explain(clash, &examples)).collect()
    }

    /// Up to `most` pairs of predictions that one input allows, each for other productions.
    fn clashes(&mut self, most: usize) -> Result<Vec<[Prediction; 2]>, Error> {
        let bnf = &*self.wording.bnf;
        let classes = bnf.classes();
        let mut openings = bnf.terminal_classes(&classes);
        openings.push(vec![classes.end()]);
        let mut clashes = Vec::new();
        let mut seen = HashSet::new();
        let mut by_class = Buckets::<Class, Prediction>::new();
        for row in &self.rows {
            by_class.clear();
            for &ours in row {
                for &class in &openings[ours.next] {
                    self.budget.spend(1 + by_class.get(class).len())?;
                    for &theirs in by_class
                        .get(class)
                        .iter()
                        .filter(|theirs| theirs.production != ours.production)
                    {
                        let pair = if theirs.production < ours.production {
                            [theirs, ours]
                        } else {
                            [ours, theirs]
                        };
                        let mut sets = ours.units(bnf).iter().zip(theirs.units(bnf));
                        if sets.all(|(a, b)| a.overlaps(b))
                            && seen.insert(pair.map(|entry| entry.production))
                        {
                            clashes.push(pair);
                            if clashes.len() == most {
                                return Ok(clashes);
                            }
                        }
                    }
                    by_class.add(class, ours);
                }
            }
        }
        Ok(clashes)
    }

    fn explain(&self, clash: [Prediction; 2], examples: &Examples<'_>) -> Result<Conflict, Error> {
        let wording = &self.wording;
        let bnf = self.bnf();
        let by_follow = |entry: &&Prediction| {
            !self.can_start(&bnf.productions[entry.production].body, entry.next)
        };
        let follower = clash.iter().find(by_follow).map(|entry| entry.next);
        let prefix = self.prefix(bnf.productions[clash[0].production].head, follower, examples);
        let mut example = examples.word(&prefix)?;
        let [a, b] = clash.map(|entry| entry.units(bnf));
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let sets =
            long.iter().enumerate().map(|(at, set)| set.intersection(short.get(at).unwrap_or(set)));
        let next = Vec::from_iter(sets.flat_map(|set| set.sample()));
        let position = wording.position(&example, (!next.is_empty()).then(|| wording.input(&next)));
        let productions = clash.map(|entry| entry.production);
        let mut message = match productions.map(|id| wording.production(id, None)) {
            [ours, theirs] if ours == theirs => format!("{position}, {ours} can go two ways"),
            [ours, theirs] => format!("{position}, both {ours} and {theirs} apply"),
        };
        if clash[0].next != clash[1].next {
            let [a, b] = clash.map(|entry| wording.terminal(entry.next));
            message += &format!(", since {a} and {b} both match there");
        }
        example.extend(next);
        Ok(Conflict::new(wording, &example, message, &productions))
    }

    fn can_start(&self, symbols: &[Symbol], terminal: TerminalId) -> bool {
        let mut first = IdSet::default();
        self.firsts.add_first(symbols, &mut first);
        first.contains(terminal)
    }

    /// The symbols before `rule` in a form where they are shortest and `follower` can come after it.
    fn prefix(
        &self,
        rule: RuleId,
        follower: Option<TerminalId>,
        examples: &Examples<'_>,
    ) -> Vec<Symbol> {
        let bnf = self.bnf();
        let by_head = bnf.by_head();
        let start = (bnf.start, follower.is_none_or(|terminal| terminal == self.firsts.end));
        let routes = Routes::new(start, |(head, is_head_followed)| {
            let mut exits = Vec::new();
            for body in by_head[head].iter().map(|&id| &bnf.productions[id].body) {
                let mut cost = examples.length(body);
                let mut is_followed = is_head_followed;
                for (at, &symbol) in body.iter().enumerate().rev() {
                    cost = cost.saturating_sub(examples.length(&[symbol]));
                    exits.extend(symbol.rule().map(|rule| Exit {
                        cost,
                        step: &body[..at],
                        target: (rule, is_followed),
                    }));
                    if let Some(follower) = follower {
                        is_followed = self.can_start(&[symbol], follower)
                            || is_followed && self.firsts.is_nullable(symbol);
                    }
                }
            }
            exits
        });
        routes.to((rule, true)).concat()
    }
}

impl Prediction {
    /// What its terminal matches, which is nothing at the end of input.
    fn units(self, bnf: &Bnf) -> &[UnitSet] {
        bnf.terminals.get(self.next).map_or(&[], |terminal| &terminal.units)
    }
}
