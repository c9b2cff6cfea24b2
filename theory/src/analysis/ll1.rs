//! The LL(1) table and its conflicts. A literal is one terminal here, as in a textbook.

use std::collections::HashSet;

use super::conflict::{Conflict, MAX_CONFLICTS};
use super::examples::{Examples, Routes};
use super::wording::Wording;
use crate::bnf::{Bnf, RuleId, Symbol};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::first::Firsts;
use crate::graph::Buckets;
use crate::ordering::Arrange;

const LL1_STEPS: usize = 30_000_000;

/// A terminal's number, or the number after the last for the end of input.
pub(super) type Lookahead = u32;

/// A cell's look-ahead, and a production that it predicts.
pub(super) type Prediction = (Lookahead, usize);

pub(super) struct Ll1<'a> {
    pub(super) wording: Wording<'a>,
    pub(super) firsts: Firsts,
    /// For each rule, ascending.
    pub(super) rows: Vec<Vec<Prediction>>,
    budget: Budget,
}

/// FIRST sets in which each terminal stands for itself.
pub(super) fn terminal_firsts(bnf: &Bnf, budget: &mut Budget) -> Result<Firsts, Error> {
    let end = bnf.terminals.len() as u32;
    Firsts::new(bnf, (0..end).map(|terminal| vec![terminal]).collect(), end, budget)
}

impl<'a> Ll1<'a> {
    pub(super) fn new(cfg: &'a Cfg) -> Result<Self, Error> {
        let (wording, mut budget) =
            (Wording::new(cfg).top_down(), Budget::new("building the LL(1) table", LL1_STEPS));
        let bnf = &wording.bnf;
        let firsts = terminal_firsts(bnf, &mut budget)?;
        let (follows, mut rows) = (firsts.follows(bnf), vec![Vec::new(); bnf.names.len()]);
        for (index, production) in bnf.productions.iter().enumerate() {
            let mut lookaheads = firsts.empty_set();
            if firsts.add_first(&production.body, &mut lookaheads) {
                lookaheads.add(&follows[production.head]);
            }
            let lookaheads = lookaheads.members();
            budget.spend(2 * lookaheads.len())?;
            rows[production.head].extend(lookaheads.into_iter().map(|it| (it, index)));
        }
        rows.iter_mut().for_each(|row| row.arrange());
        Ok(Ll1 { wording, firsts, rows, budget })
    }

    /// Up to `most` pairs of predictions that one input allows, each for other productions.
    fn clashes(&mut self, most: usize) -> Result<Vec<[Prediction; 2]>, Error> {
        let bnf = &self.wording.bnf;
        let classes = bnf.classes();
        let mut openings = bnf.terminal_classes(&classes);
        openings.push(vec![classes.count()]);
        let units = |it: Lookahead| bnf.terminals.get(it as usize).map_or(&[][..], |it| &it.units);
        let (mut clashes, mut seen, mut by_class) =
            (Vec::new(), HashSet::new(), Buckets::default());
        for row in &self.rows {
            by_class.clear();
            for (index, &ours) in (0..).zip(row) {
                for &class in &openings[ours.0 as usize] {
                    self.budget.spend(1 + by_class.get(class).len())?;
                    for theirs in by_class.get(class).iter().map(|&it| row[it as usize]) {
                        let pair = if theirs.1 < ours.1 { [theirs, ours] } else { [ours, theirs] };
                        if ours.1 != theirs.1
                            && units(ours.0).iter().zip(units(theirs.0)).all(|(a, b)| a.overlaps(b))
                            && seen.insert(pair.map(|it| it.1))
                        {
                            clashes.push(pair);
                            if clashes.len() == most {
                                return Ok(clashes);
                            }
                        }
                    }
                    by_class.add(class, index);
                }
            }
        }
        Ok(clashes)
    }

    pub(super) fn conflicts(&mut self, most: usize) -> Result<Vec<Conflict>, Error> {
        let clashes = self.clashes(most)?;
        let examples = Examples::new(&self.wording.bnf);
        clashes.into_iter().map(|clash| self.explain(clash, &examples)).collect()
    }

    fn explain(&self, clash: [Prediction; 2], examples: &Examples<'_>) -> Result<Conflict, Error> {
        let (wording, bnf) = (&self.wording, &self.wording.bnf);
        let follower =
            clash.iter().find(|it| !self.starts_with(&bnf.productions[it.1].body, it.0).0);
        let prefix =
            self.prefix(bnf.productions[clash[0].1].head, follower.map(|it| it.0), examples);
        let mut example = examples.word(&prefix)?;
        let [a, b] =
            clash.map(|it| bnf.terminals.get(it.0 as usize).map_or(&[][..], |it| &it.units));
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let sets =
            long.iter().enumerate().map(|(at, set)| set.intersection(short.get(at).unwrap_or(set)));
        let next: Vec<u32> = sets.flat_map(|set| set.sample()).collect();
        let position = wording.position(&example, (!next.is_empty()).then(|| wording.input(&next)));
        let [ours, theirs] = clash.map(|it| wording.production(it.1, None));
        let mut message = if ours == theirs {
            format!("{position}, {ours} can go two ways")
        } else {
            format!("{position}, both {ours} and {theirs} apply")
        };
        if clash[0].0 != clash[1].0 {
            let [a, b] = clash.map(|it| wording.terminal(it.0 as usize));
            message += &format!(", since {a} and {b} both match there");
        }
        example.extend(next);
        Ok(Conflict::new(wording, &example, message, &clash.map(|it| it.1)))
    }

    /// Whether `symbols` can start with a terminal, and whether they can be empty.
    fn starts_with(&self, symbols: &[Symbol], terminal: Lookahead) -> (bool, bool) {
        let mut first = self.firsts.empty_set();
        let is_nullable = self.firsts.add_first(symbols, &mut first);
        (first.contains(terminal), is_nullable)
    }

    /// The symbols before `rule` in a form where they are shortest and `follower` can come after it.
    fn prefix(
        &self,
        rule: RuleId,
        follower: Option<Lookahead>,
        examples: &Examples<'_>,
    ) -> Vec<Symbol> {
        let (bnf, by_head) = (examples.bnf, examples.bnf.by_head());
        let start = (bnf.start, follower.is_none_or(|it| it == self.firsts.end));
        let routes = Routes::new(start, |(head, is_followed)| {
            let mut exits = Vec::new();
            for body in by_head[head].iter().map(|&it| &bnf.productions[it].body) {
                let (mut before, mut is_followed) = (examples.length(body), is_followed);
                for (at, symbol) in body.iter().enumerate().rev() {
                    before = before.saturating_sub(examples.length(&[*symbol]));
                    exits.extend(
                        symbol.rule().map(|rule| (before, &body[..at], (rule, is_followed))),
                    );
                    if let Some(follower) = follower {
                        let (starts, is_nullable) = self.starts_with(&[*symbol], follower);
                        is_followed = starts || is_nullable && is_followed;
                    }
                }
            }
            exits
        });
        routes.to((rule, true)).concat()
    }

    /// Fails at the first conflict.
    pub(super) fn require(&mut self, remedy: &str) -> Result<(), Error> {
        self.conflicts(1)?
            .pop()
            .map_or(Ok(()), |conflict| Err(conflict.into_error("LL(1)", remedy)))
    }
}

impl Cfg {
    /// Whether the next terminal always decides which alternative to take.
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn is_ll1(&self) -> Result<bool, Error> {
        Ok(Ll1::new(self)?.clashes(1)?.is_empty())
    }

    /// The pairs of alternatives that the next terminal cannot decide between, at most a hundred.
    ///
    /// Two different terminals conflict too if both can match at one place, as `"a"` and `"ab"` can.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let list: Cfg = r#"L -> "x" "," L | "x";"#.parse()?;
    /// assert_eq!(
    ///     list.ll1_conflicts()?[0].to_string(),
    ///     r#"at the start, with "x" next, both `L -> "x" "," L` and `L -> "x"` apply"#,
    /// );
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn ll1_conflicts(&self) -> Result<Vec<Conflict>, Error> {
        Ll1::new(self)?.conflicts(MAX_CONFLICTS)
    }
}

/// Fails, with an example input, unless the grammar is LL(1).
pub fn require_ll1(cfg: &Cfg) -> Result<(), Error> {
    Ll1::new(cfg)?
        .require("factor out common prefixes and remove left recursion, or drop `#[require(ll1)]`")
}
