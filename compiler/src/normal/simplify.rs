//! The textbook's three simplifications: no empty rule, no unit rule, no useless symbol.

use std::collections::HashSet;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::{Components, Edges, reach};

use crate::bnf::{Bnf, Derives, Production, RuleId, Symbol};
use crate::budget::Budget;
use crate::sets::{Interned, Interner};
use crate::steps::{Log, rules_text};

/// The symbols, heads included, that one construction may write.
pub const GRAMMAR_SIZE: usize = 6_000_000;

/// The rules that must keep their words, whether or not a body needs them.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// Only the start.
    Start,
    /// The start, and all rules before this one.
    Before(RuleId),
    /// Every rule.
    All,
}

impl Wanted {
    fn flags(self, bnf: &Bnf) -> IdVec<RuleId, bool> {
        let is_wanted = |rule| match self {
            Wanted::Start => false,
            Wanted::Before(end) => rule < end,
            Wanted::All => true,
        };
        bnf.names.ids().map(|rule| rule == bnf.start || is_wanted(rule)).collect()
    }
}

/// Shows a set of rules that grows round by round.
struct Rounds {
    title: &'static str,
    count: usize,
    found: Vec<RuleId>,
}

impl Rounds {
    fn new(title: &'static str) -> Self {
        Rounds { title, count: 0, found: Vec::new() }
    }

    fn add(&mut self, new: &[RuleId], bnf: &Bnf, log: &mut Log) {
        self.count += 1;
        log.row(&["Round", "New", self.title], || {
            self.found.extend_from_slice(new);
            vec![self.count.to_string(), rules_text(bnf, new), rules_text(bnf, &self.found)]
        });
    }
}

fn derivable(bnf: &Bnf, question: Derives, log: &mut Log) -> IdVec<RuleId, bool> {
    let mut rounds = Rounds::new(match question {
        Derives::AnyWord => "Generating",
        Derives::EmptyWord => "Nullable",
    });
    let known = bnf.derivable(question, &mut |new| rounds.add(new, bnf, log));
    rounds.add(&[], bnf, log);
    known
}

/// Drops what generates no word, then what no wanted rule reaches.
pub fn remove_useless(bnf: &mut Bnf, wanted: Wanted, log: &mut Log) {
    let count = bnf.productions.len();
    log.step(format_args!("Find the generating symbols"));
    let generating = derivable(bnf, Derives::AnyWord, log);
    bnf.keep_generating(&generating);

    log.step(format_args!("Find the symbols that are reachable through generating ones"));
    let edges = bnf.dependencies();
    let mut reachable = bnf.names.each(false);
    let mut next = Vec::from_iter(wanted.flags(bnf).marked());
    let mut rounds = Rounds::new("Reachable");
    while !next.is_empty() {
        next.retain(|&rule| reachable.mark(rule));
        rounds.add(&next, bnf, log);
        next = next.iter().flat_map(|&rule| &edges[rule]).copied().collect();
    }
    bnf.productions.retain(|production| reachable[production.head]);
    if bnf.productions.len() < count {
        log.grammar(format_args!("Remove the useless symbols"), bnf);
    } else {
        log.step(format_args!("No production is useless"));
    }
}

/// Adds a new start if the old one is nullable and in a body, so that it alone can keep `empty`.
pub fn isolate_start(bnf: &mut Bnf, log: &mut Log) {
    if bnf.uses_start() && bnf.nullable()[bnf.start] {
        let old = bnf.start;
        bnf.start = bnf.add_rule(&format!("{}0", bnf.names[old]));
        bnf.productions.insert(0, Production::new(bnf.start, vec![Symbol::Rule(old)]));
        log.grammar(format_args!("Add a start symbol that is in no body"), bnf);
    }
}

/// What becomes of the empty word when empty rules go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyWord {
    /// The language loses it.
    Drop,
    /// It stays as an empty rule of the start, which [`isolate_start`] has seen to.
    Keep,
}

/// Writes each body in every way of leaving out nullable rules, but not as an empty one.
///
/// This is exponential in the nullable rules of one body.
pub fn remove_empty(bnf: &mut Bnf, word: EmptyWord, log: &mut Log) -> Result<(), Error> {
    if bnf.productions.iter().all(|production| !production.body.is_empty()) {
        log.step(format_args!("No symbol is nullable"));
        return Ok(());
    }
    log.step(format_args!("Find the nullable symbols"));
    let nullable = derivable(bnf, Derives::EmptyWord, log);
    let mut budget = Budget::new("the removal of empty rules", GRAMMAR_SIZE);
    for Production { head, body, .. } in std::mem::take(&mut bnf.productions) {
        for variant in variants(&body, &nullable, &mut budget)? {
            if !variant.is_empty() || (head == bnf.start && word == EmptyWord::Keep) {
                bnf.add(head, variant);
            }
        }
    }
    bnf.dedup();
    log.grammar(format_args!("Remove the empty rules"), bnf);
    Ok(())
}

/// The body itself, then what is left of it without some of its nullable rules.
fn variants(
    body: &[Symbol],
    nullable: &IdVec<RuleId, bool>,
    budget: &mut Budget,
) -> Result<Vec<Vec<Symbol>>, Error> {
    let mut variants = vec![Vec::new()];
    for &symbol in body {
        let is_nullable = symbol.rule().is_some_and(|rule| nullable[rule]);
        let copied = if is_nullable { variants.iter().map(Vec::len).sum() } else { 0 };
        budget.spend(variants.len() + copied)?;
        let without = if is_nullable { variants.clone() } else { Vec::new() };
        variants.iter_mut().for_each(|variant| variant.push(symbol));
        variants.extend(without);
        // A run of one rule has few variants, however long it is.
        if is_nullable && variants.len() > 4 {
            let mut seen = HashSet::new();
            variants.retain(|variant| seen.insert(variant.clone()));
        }
    }
    Ok(variants)
}

kasami_syntax::id! {
    /// A body that is not one rule. Equal bodies have one id.
    struct BodyId;
}

/// Gives each rule the other bodies of all that it reaches by unit rules.
///
/// A rule that only unit rules use is dropped unless it is wanted, which keeps a long chain linear.
pub fn remove_units(bnf: &mut Bnf, wanted: Wanted, log: &mut Log) -> Result<(), Error> {
    let edges = bnf.unit_edges();
    if edges.iter().all(Vec::is_empty) {
        log.step(format_args!("There is no unit rule"));
        return Ok(());
    }
    let heads = bnf.heads();
    log.step(format_args!("Find the unit pairs"));
    for &head in &heads {
        log.row(&["Symbol", "Derives by unit rules"], || {
            let rules = Vec::from_iter(reach(&edges, [head]).marked());
            vec![bnf.names[head].clone(), rules_text(bnf, &rules)]
        });
    }

    let mut is_kept = wanted.flags(bnf);
    let mut keys = Interner::<BodyId>::default();
    let mut bodies: IdVec<BodyId, Vec<Symbol>> = IdVec::new();
    let mut own = edges.each(Vec::new());
    for production in std::mem::take(&mut bnf.productions) {
        if production.unit().is_none() {
            production.rules().for_each(|rule| is_kept[rule] = true);
            let Interned { id, is_new } = keys.intern(&key(&production.body));
            own[production.head].push(id);
            bodies.extend(is_new.then_some(production.body));
        }
    }
    let mut budget = Budget::new("the removal of unit rules", 2 * GRAMMAR_SIZE);
    let inherited = inherit(&edges, &own, &is_kept, bodies.len(), &mut budget)?;
    let drops_rules = heads.iter().any(|&head| !is_kept[head]);
    for head in heads {
        for &body in &inherited[head] {
            budget.spend(2 * (1 + bodies[body].len()))?;
            bnf.add(head, bodies[body].clone());
        }
    }
    let also = if drops_rules { ", and the symbols that only they use" } else { "" };
    log.grammar(format_args!("Remove the unit rules{also}"), bnf);
    Ok(())
}

/// Numbers that differ for different bodies.
fn key(body: &[Symbol]) -> Vec<u32> {
    let number = |&symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => 2 * u32::from(rule),
        Symbol::Terminal(terminal) => 2 * u32::from(terminal) + 1,
    };
    body.iter().map(number).collect()
}

/// For each rule that is kept, the distinct bodies of the rules that it reaches, its own first.
fn inherit(
    edges: &Edges<RuleId>,
    own: &IdVec<RuleId, Vec<BodyId>>,
    is_kept: &IdVec<RuleId, bool>,
    body_count: usize,
    budget: &mut Budget,
) -> Result<IdVec<RuleId, Vec<BodyId>>, Error> {
    let components = Components::new(edges);
    let mut all: IdVec<RuleId, Vec<BodyId>> = edges.each(Vec::new());
    // A finished member of each component, at which a search can stop.
    let mut finished = components.members.each(None::<RuleId>);
    let mut rule_seen_by = edges.each(None);
    let mut body_seen_by = IdVec::filled(None, body_count);
    for root in components.bottom_up().filter(|&rule| is_kept[rule]) {
        let mut bodies = Vec::new();
        let mut pending = vec![root];
        while let Some(rule) = pending.pop() {
            if rule_seen_by[rule].replace(root) == Some(root) {
                continue;
            }
            let known = finished[components.of[rule]].map(|member| &all[member][..]);
            if known.is_none() {
                pending.extend(edges[rule].iter().rev());
            }
            let known = known.unwrap_or_default();
            budget.spend(1 + edges[rule].len() + own[rule].len() + known.len())?;
            for &body in own[rule].iter().chain(known) {
                if body_seen_by[body].replace(root) != Some(root) {
                    bodies.push(body);
                }
            }
        }
        all[root] = bodies;
        finished[components.of[root]] = Some(root);
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_of_unit_rules_shares_its_bodies() {
        let grammar = crate::grammar(r#"S -> A | "s"; A -> S | "a";"#);
        let after = |wanted| {
            let mut bnf = grammar.bnf.clone();
            remove_units(&mut bnf, wanted, &mut Log::off()).unwrap();
            grammar.rules_text(&bnf)
        };
        assert_eq!(after(Wanted::Start), r#"S -> "s" | "a";"#);
        assert_eq!(after(Wanted::All), "S -> \"s\" | \"a\";\nA -> \"a\" | \"s\";");
    }
}
