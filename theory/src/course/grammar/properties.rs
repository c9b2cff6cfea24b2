//! Questions about a grammar: its sets of rules, its form, and the size of its language.

use std::collections::{HashMap, HashSet};

use super::recursion::is_left_recursive;
use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::course::diagram::dot_label;
use crate::diagnostic::Error;
use crate::digraph::{Components, reach};
use crate::simplify::{GRAMMAR_SIZE, unit_edges, uses_start};
use crate::syntax::ExprKind;

impl Cfg {
    /// The nonterminals as written: the heads in their order, then the undefined ones.
    ///
    /// This list and the following ones leave out the rules of a lexer.
    pub fn nonterminals(&self) -> Vec<&str> {
        self.rules_where(|_| true)
    }

    /// The nonterminals that are used but have no rule, and so derive nothing.
    pub fn undefined(&self) -> Vec<&str> {
        let heads: HashSet<&str> =
            self.definition.rules.iter().map(|it| &it.name.text[..]).collect();
        self.rules_where(|rule| !heads.contains(&self.bnf.names[rule][..]))
    }

    /// The nonterminals that derive the empty word.
    pub fn nullable(&self) -> Vec<&str> {
        let nullable = self.bnf.nullable();
        self.rules_where(|rule| nullable[rule])
    }

    /// The nonterminals that derive some word.
    pub fn generating(&self) -> Vec<&str> {
        let generating = self.bnf.generating();
        self.rules_where(|rule| generating[rule])
    }

    /// The nonterminals that the start reaches, through generating rules or not.
    pub fn reachable(&self) -> Vec<&str> {
        let reachable = reach(&self.written_edges(), [self.bnf.start]);
        self.rules_where(|rule| reachable[rule])
    }

    /// The nonterminals that occur in no derivation of a word.
    pub fn useless(&self) -> Vec<&str> {
        let (mut useful, mut is_used) = (self.bnf.clone(), vec![false; self.bnf.names.len()]);
        useful.trim();
        for production in &useful.productions {
            is_used[production.head] = true;
            if let Shape::Node { rule, .. } = production.shape {
                is_used[rule] = true;
            }
        }
        self.rules_where(|rule| !is_used[rule])
    }

    /// The pairs `(A, B)` where `A` derives `B` by unit rules alone, `(A, A)` included.
    pub fn unit_pairs(&self) -> Result<Vec<(&str, &str)>, Error> {
        let (edges, rules, names) = (unit_edges(&self.bnf), self.written_rules(), &self.bnf.names);
        let mut is_written = vec![false; names.len()];
        rules.iter().for_each(|&rule| is_written[rule] = true);
        let mut budget = Budget::new("listing the unit pairs", GRAMMAR_SIZE);
        let (mut pairs, mut seen_by) = (Vec::new(), vec![None; names.len()]);
        for rule in rules {
            let mut pending = vec![rule];
            while let Some(reached) = pending.pop() {
                budget.spend(1)?;
                if seen_by[reached].replace(rule) != Some(rule) {
                    pairs.extend(
                        is_written[reached].then(|| (&names[rule][..], &names[reached][..])),
                    );
                    pending.extend(edges[reached].iter().rev());
                }
            }
        }
        Ok(pairs)
    }

    /// The edges of the dependency graph: `(A, B)` where `B` stands in an alternative of `A`.
    pub fn dependencies(&self) -> Vec<(&str, &str)> {
        let name = |rule: RuleId| &self.bnf.names[rule][..];
        self.dependency_pairs().into_iter().map(|(from, to)| (name(from), name(to))).collect()
    }

    /// The dependency graph in Graphviz's DOT. The start is bold.
    pub fn dependencies_to_dot(&self) -> String {
        let nodes = self.written_rules().into_iter().map(|rule| {
            let style = if rule == self.bnf.start { ", style=bold" } else { "" };
            format!("    r{rule} [label={}{style}];\n", dot_label(&[&self.bnf.names[rule]]))
        });
        let edges = self
            .dependency_pairs()
            .into_iter()
            .map(|(from, to)| format!("    r{from} -> r{to};\n"));
        format!("digraph {{\n{}}}\n", nodes.chain(edges).collect::<String>())
    }

    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        !self.bnf.generating()[self.bnf.start]
    }

    /// Whether the language has finitely many words. With a lexer, a word is a string of tokens.
    pub fn is_finite(&self) -> bool {
        is_finite(self.bnf.clone())
    }

    /// Whether it is in Chomsky normal form: every alternative is two rules, or one terminal of one
    /// character. A start that is in no body may also be empty.
    pub fn is_cnf(&self) -> bool {
        self.is_normal(|body| match *body {
            [only] => self.is_letter(only),
            _ => matches!(body, [Symbol::Rule(_), Symbol::Rule(_)]),
        })
    }

    /// Whether it is in Greibach normal form: every alternative is one terminal of one character,
    /// and then only rules. A start that is in no body may also be empty.
    pub fn is_gnf(&self) -> bool {
        self.is_normal(|body| {
            self.is_letter(body[0]) && body[1..].iter().all(|it| it.rule().is_some())
        })
    }

    /// Whether no alternative has more than one rule.
    pub fn is_linear(&self) -> bool {
        self.bnf.productions.iter().all(|it| it.rules().count() <= 1)
    }

    /// Whether a rule stands only first in an alternative.
    pub fn is_left_linear(&self) -> bool {
        self.bnf.productions.iter().all(|it| it.body.iter().skip(1).all(|it| it.rule().is_none()))
    }

    /// Whether a rule stands only last in an alternative.
    pub fn is_right_linear(&self) -> bool {
        self.bnf
            .productions
            .iter()
            .all(|it| it.body.iter().rev().skip(1).all(|it| it.rule().is_none()))
    }

    /// Whether some rule derives a string that begins with itself, in any number of steps.
    pub fn is_left_recursive(&self) -> bool {
        is_left_recursive(&self.bnf)
    }

    fn is_letter(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.bnf.terminals[terminal].units.len() == 1,
            // The name of a token rule is also the only way to write its token.
            Symbol::Rule(rule) => {
                self.lexicon.as_ref().is_some_and(|it| it.alternatives.contains_key(&rule))
            }
        }
    }

    fn is_normal(&self, is_allowed: impl Fn(&[Symbol]) -> bool) -> bool {
        let may_be_empty = (!uses_start(&self.bnf)).then_some(self.bnf.start);
        let fits = |it: &Production| {
            if it.body.is_empty() { may_be_empty == Some(it.head) } else { is_allowed(&it.body) }
        };
        self.bnf.productions.iter().all(fits)
    }

    fn rules_where(&self, is_chosen: impl Fn(RuleId) -> bool) -> Vec<&str> {
        let rules = self.written_rules().into_iter().filter(|&rule| is_chosen(rule));
        rules.map(|rule| &self.bnf.names[rule][..]).collect()
    }

    fn rule_ids(&self) -> HashMap<&str, RuleId> {
        self.bnf.names.iter().map(String::as_str).zip(0..).collect()
    }

    /// The rules that the definition names, without a lexer's and without lowering's helpers.
    pub(super) fn written_rules(&self) -> Vec<RuleId> {
        let (ids, edges) = (self.rule_ids(), self.written_edges());
        let heads: Vec<RuleId> =
            self.definition.rules.iter().map(|it| ids[&it.name.text[..]]).collect();
        let is_lexical = |rule: RuleId| {
            self.lexicon.as_ref().is_some_and(|lexicon| lexicon.is_syntax.get(rule) == Some(&false))
        };
        let mut seen = vec![false; edges.len()];
        let used = heads.iter().flat_map(|&head| &edges[head]);
        let all = heads.iter().chain([&self.bnf.start]).chain(used).copied();
        all.filter(|&rule| !is_lexical(rule) && !std::mem::replace(&mut seen[rule], true)).collect()
    }

    /// For each rule, the rules that its alternatives name.
    fn written_edges(&self) -> Vec<Vec<RuleId>> {
        let (ids, mut edges) = (self.rule_ids(), vec![Vec::new(); self.bnf.names.len()]);
        for rule in &self.definition.rules {
            let targets = &mut edges[ids[&rule.name.text[..]]];
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    targets.extend(ids.get(&name[..]));
                }
            });
        }
        edges
    }

    fn dependency_pairs(&self) -> Vec<(RuleId, RuleId)> {
        let (rules, edges) = (self.written_rules(), self.written_edges());
        let (is_written, mut seen) = (HashSet::<&RuleId>::from_iter(&rules), HashSet::new());
        let pairs = rules.iter().flat_map(|&from| edges[from].iter().map(move |&to| (from, to)));
        pairs.filter(|&pair| is_written.contains(&pair.1) && seen.insert(pair)).collect()
    }
}

/// A language is infinite if a useful rule derives itself beside something that can be non-empty.
pub(in crate::course) fn is_finite(mut bnf: Bnf) -> bool {
    bnf.trim();
    let mut users = vec![Vec::new(); bnf.names.len()];
    bnf.productions.iter().for_each(|it| it.rules().for_each(|rule| users[rule].push(it.head)));
    let with_terminal = bnf.productions.iter().filter(|it| it.rules().count() < it.body.len());
    let has_text = reach(&users, with_terminal.map(|it| it.head));
    let cycles = Components::new(&users);
    bnf.productions.iter().all(|it| {
        let texts = it.body.iter().filter(|symbol| symbol.rule().is_none_or(|rule| has_text[rule]));
        texts.count() < 2 || it.rules().all(|rule| cycles.of[rule] != cycles.of[it.head])
    })
}
