//! The textbook's three simplifications: no empty rule, no unit rule, no useless symbol.

use std::collections::HashSet;

use crate::bnf::{Bnf, Production, RuleId, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::{Components, reach};
use crate::interner::Interner;
use crate::steps::{Log, rules_text};

/// The symbols, heads included, that one construction may write.
pub(crate) const GRAMMAR_SIZE: usize = 6_000_000;

/// The symbols of all the productions, heads included.
pub(crate) fn size(bnf: &Bnf) -> usize {
    bnf.productions.iter().map(|it| 1 + it.body.len()).sum()
}

/// The generating or the nullable rules, round by round.
fn derivable(bnf: &Bnf, with_terminals: bool, log: &mut Log) -> Vec<bool> {
    let (mut found, mut round) = (Vec::new(), 0);
    let header = ["Round", "New", if with_terminals { "Generating" } else { "Nullable" }];
    let known = bnf.derivable(with_terminals, |new| {
        round += 1;
        log.row(&header, || {
            found.extend_from_slice(new);
            vec![round.to_string(), rules_text(bnf, new), rules_text(bnf, &found)]
        });
    });
    log.row(&header, || {
        vec![(round + 1).to_string(), rules_text(bnf, &[]), rules_text(bnf, &found)]
    });
    known
}

/// Drops what generates no word, then what neither the start nor a rule below `keep` reaches.
pub(crate) fn remove_useless(bnf: &mut Bnf, keep: usize, log: &mut Log) {
    let count = bnf.productions.len();
    log.step(format_args!("Find the generating symbols"));
    let generating = derivable(bnf, true, log);
    bnf.productions.retain(|it| it.rules().all(|rule| generating[rule]));

    log.step(format_args!("Find the symbols that are reachable through generating ones"));
    let (edges, mut reachable) = (bnf.dependencies(), vec![false; bnf.names.len()]);
    let mut next: Vec<RuleId> = (0..keep.min(edges.len())).chain([bnf.start]).collect();
    let (mut found, mut round) = (Vec::new(), 0);
    while !next.is_empty() {
        next.retain(|&rule| !std::mem::replace(&mut reachable[rule], true));
        round += 1;
        log.row(&["Round", "New", "Reachable"], || {
            found.extend_from_slice(&next);
            vec![round.to_string(), rules_text(bnf, &next), rules_text(bnf, &found)]
        });
        next = next.iter().flat_map(|&rule| &edges[rule]).copied().collect();
    }
    bnf.productions.retain(|it| reachable[it.head]);
    if bnf.productions.len() < count {
        log.grammar(format_args!("Remove the useless symbols"), bnf);
    } else {
        log.step(format_args!("No production is useless"));
    }
}

/// Whether a body uses the start.
pub(crate) fn uses_start(bnf: &Bnf) -> bool {
    let start = Symbol::Rule(bnf.start);
    bnf.productions.iter().any(|it| it.body.contains(&start))
}

/// Adds a new start if the old one is nullable and in a body, so that it alone can keep `empty`.
pub(crate) fn isolate_start(bnf: &mut Bnf, log: &mut Log) {
    if uses_start(bnf) && bnf.nullable()[bnf.start] {
        let old = bnf.start;
        bnf.start = bnf.add_rule(&format!("{}0", bnf.names[old]));
        bnf.productions.insert(0, Production::new(bnf.start, vec![Symbol::Rule(old)]));
        log.grammar(format_args!("Add a start symbol that is in no body"), bnf);
    }
}

/// What becomes of the empty word when empty rules go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EmptyWord {
    #[cfg(feature = "course")]
    Drop,
    /// As an empty rule of the start, which [`isolate_start`] has seen to.
    Keep,
}

/// Writes each body in every way of leaving out nullable rules, but not as an empty one.
///
/// This is exponential in the nullable rules of one body.
pub(crate) fn remove_empty(bnf: &mut Bnf, word: EmptyWord, log: &mut Log) -> Result<(), Error> {
    if bnf.productions.iter().all(|it| !it.body.is_empty()) {
        log.step(format_args!("No symbol is nullable"));
        return Ok(());
    }
    log.step(format_args!("Find the nullable symbols"));
    let nullable = derivable(bnf, false, log);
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
    nullable: &[bool],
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

impl Production {
    /// The rule that is its whole body.
    pub(crate) fn unit(&self) -> Option<RuleId> {
        if let [Symbol::Rule(rule)] = self.body[..] { Some(rule) } else { None }
    }
}

/// For each rule, the rules that are a whole body of it.
pub(crate) fn unit_edges(bnf: &Bnf) -> Vec<Vec<RuleId>> {
    let mut edges = vec![Vec::new(); bnf.names.len()];
    bnf.productions.iter().for_each(|it| edges[it.head].extend(it.unit()));
    edges
}

/// The rules that have productions, in the order of their first.
pub(crate) fn heads(bnf: &Bnf) -> Vec<RuleId> {
    let mut seen = vec![false; bnf.names.len()];
    let heads = bnf.productions.iter().map(|it| it.head);
    heads.filter(|&head| !std::mem::replace(&mut seen[head], true)).collect()
}

/// Gives each rule the other bodies of all that it reaches by unit rules.
///
/// A rule from `keep` up that only unit rules use is dropped, which keeps a long chain linear.
pub(crate) fn remove_units(bnf: &mut Bnf, keep: usize, log: &mut Log) -> Result<(), Error> {
    let edges = unit_edges(bnf);
    if edges.iter().all(Vec::is_empty) {
        log.step(format_args!("There is no unit rule"));
        return Ok(());
    }
    let heads = heads(bnf);
    log.step(format_args!("Find the unit pairs"));
    for &head in &heads {
        log.row(&["Symbol", "Derives by unit rules"], || {
            let reached = reach(&edges, [head]);
            let rules: Vec<RuleId> = (0..reached.len()).filter(|&rule| reached[rule]).collect();
            vec![bnf.names[head].clone(), rules_text(bnf, &rules)]
        });
    }

    let mut wanted: Vec<bool> = (0..edges.len()).map(|it| it < keep || it == bnf.start).collect();
    let (mut keys, mut bodies) = (Interner::default(), Vec::new());
    let mut own = vec![Vec::new(); edges.len()];
    for production in std::mem::take(&mut bnf.productions) {
        if production.unit().is_none() {
            production.rules().for_each(|rule| wanted[rule] = true);
            let key = production.body.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => 2 * rule as u32,
                Symbol::Terminal(terminal) => 2 * terminal as u32 + 1,
            });
            let (body, is_new) = keys.intern(&key.collect::<Vec<_>>());
            own[production.head].push(body as usize);
            bodies.extend(is_new.then_some(production.body));
        }
    }
    let mut budget = Budget::new("the removal of unit rules", 2 * GRAMMAR_SIZE);
    let inherited = inherit(&edges, &own, &wanted, bodies.len(), &mut budget)?;
    let drops_rules = heads.iter().any(|&head| !wanted[head]);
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

/// For each wanted node, the distinct items of the nodes that it reaches, its own first.
fn inherit(
    edges: &[Vec<usize>],
    own: &[Vec<usize>],
    wanted: &[bool],
    item_count: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Error> {
    let components = Components::new(edges);
    let mut all: Vec<Vec<usize>> = vec![Vec::new(); edges.len()];
    // A finished member of each component, at which a search can stop.
    let mut finished: Vec<Option<usize>> = vec![None; components.members.len()];
    let (mut node_seen_by, mut item_seen_by) =
        (vec![usize::MAX; edges.len()], vec![usize::MAX; item_count]);
    for &root in components.members.iter().flatten().filter(|&&node| wanted[node]) {
        let (mut items, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut node_seen_by[node], root) == root {
                continue;
            }
            let known = finished[components.of[node]].map(|member| &all[member][..]);
            if known.is_none() {
                pending.extend(edges[node].iter().rev());
            }
            let known = known.unwrap_or_default();
            budget.spend(1 + edges[node].len() + own[node].len() + known.len())?;
            for &item in own[node].iter().chain(known) {
                if std::mem::replace(&mut item_seen_by[item], root) != root {
                    items.push(item);
                }
            }
        }
        all[root] = items;
        finished[components.of[root]] = Some(root);
    }
    Ok(all)
}
