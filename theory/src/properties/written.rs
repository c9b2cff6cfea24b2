//! The rules that a definition names, without a lexer's and without lowering's helpers.

use std::collections::{HashMap, HashSet};

use kasami_compiler::Grammar;
use kasami_compiler::bnf::RuleId;
use kasami_compiler::budget::Budget;
use kasami_compiler::normal::GRAMMAR_SIZE;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::ExprKind;
use kasami_syntax::spelling::print_name;
use kasami_syntax::support::digraph::{Edges, reach};
use kasami_syntax::support::{Id, IdVec};

use crate::show::dot_label;

pub(crate) struct Written<'a> {
    grammar: &'a Grammar,
    /// The heads in their order, then the undefined rules.
    rules: Vec<RuleId>,
    is_written: IdVec<RuleId, bool>,
    /// For each rule, the rules that its alternatives name.
    edges: Edges<RuleId>,
}

impl<'a> Written<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let names = &grammar.bnf.names;
        let defined = &grammar.definition.rules;
        let ids: HashMap<&str, RuleId> =
            names.entries().map(|(id, name)| (&name[..], id)).collect();
        let mut edges = names.each(Vec::new());
        for (id, rule) in defined.entries() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    edges[id].extend(ids.get(&name[..]));
                }
            });
        }
        let is_lexical = |rule: RuleId| {
            rule < defined.next_id()
                && grammar.lexicon.as_ref().is_some_and(|lexicon| !lexicon.is_syntax(rule))
        };
        let mut is_written = names.each(false);
        let mentioned =
            defined.ids().chain([grammar.bnf.start]).chain(edges.iter().flatten().copied());
        let rules = mentioned.filter(|&rule| !is_lexical(rule) && is_written.mark(rule)).collect();
        Written { grammar, rules, is_written, edges }
    }

    fn name(&self, rule: RuleId) -> &'a str {
        &self.grammar.bnf.names[rule]
    }

    pub(crate) fn rule_named(&self, name: &str) -> Result<RuleId, Error> {
        let rule = self.rules.iter().copied().find(|&rule| self.name(rule) == name);
        rule.ok_or_else(|| Error::new(format!("the grammar has no rule `{}`", print_name(name))))
    }

    pub(crate) fn names_where(&self, is_chosen: impl Fn(RuleId) -> bool) -> Vec<&'a str> {
        self.rules.iter().filter(|&&rule| is_chosen(rule)).map(|&rule| self.name(rule)).collect()
    }

    pub(crate) fn undefined(&self) -> Vec<&'a str> {
        self.names_where(|rule| self.grammar.definition.rules.get(rule).is_none())
    }

    pub(crate) fn reachable(&self) -> Vec<&'a str> {
        let reachable = reach(&self.edges, [self.grammar.bnf.start]);
        self.names_where(|rule| reachable[rule])
    }

    pub(crate) fn useless(&self) -> Vec<&'a str> {
        let mut is_used = self.edges.each(false);
        for production in &self.grammar.useful().written.productions {
            is_used[production.head] = true;
            if let Some(origin) = production.shape.alternative() {
                is_used[origin.rule] = true;
            }
        }
        self.names_where(|rule| !is_used[rule])
    }

    pub(crate) fn unit_pairs(&self) -> Result<Vec<(&'a str, &'a str)>, Error> {
        let edges = self.grammar.bnf.unit_edges();
        let mut budget = Budget::new("listing the unit pairs", GRAMMAR_SIZE);
        let mut pairs = Vec::new();
        let mut seen_by = edges.each(None);
        for &rule in &self.rules {
            let mut pending = vec![rule];
            while let Some(reached) = pending.pop() {
                budget.spend(1)?;
                if seen_by[reached].replace(rule) != Some(rule) {
                    pairs.extend(
                        self.is_written[reached].then(|| (self.name(rule), self.name(reached))),
                    );
                    pending.extend(edges[reached].iter().rev());
                }
            }
        }
        Ok(pairs)
    }

    pub(crate) fn dependencies(&self) -> Vec<(&'a str, &'a str)> {
        self.arrows().map(|(from, to)| (self.name(from), self.name(to))).collect()
    }

    pub(crate) fn to_dot(&self) -> String {
        let nodes = self.rules.iter().map(|&rule| {
            let style = if rule == self.grammar.bnf.start { ", style=bold" } else { "" };
            format!("    r{} [label={}{style}];\n", rule.index(), dot_label(&[self.name(rule)]))
        });
        let edges =
            self.arrows().map(|(from, to)| format!("    r{} -> r{};\n", from.index(), to.index()));
        format!("digraph {{\n{}}}\n", nodes.chain(edges).collect::<String>())
    }

    /// Each edge between two written rules, once.
    fn arrows(&self) -> impl Iterator<Item = (RuleId, RuleId)> {
        let mut seen = HashSet::new();
        let all =
            self.rules.iter().flat_map(|&from| self.edges[from].iter().map(move |&to| (from, to)));
        all.filter(move |&(from, to)| self.is_written[to] && seen.insert((from, to)))
    }
}
