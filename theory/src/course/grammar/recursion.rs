//! The removal of left recursion, and the heart of Greibach normal form.
//!
//! The textbook's method orders the rules and substitutes each earlier one where it leads a later
//! one, which is exponential at worst. It is tried under a small budget, since its result is the
//! one that an exercise expects. The left-corner transform takes over from there.

use std::collections::hash_map::{Entry, HashMap};

use super::simplify;
use crate::bnf::{Bnf, RuleId, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Components;
use crate::simplify::{GRAMMAR_SIZE, heads, size};
use crate::steps::Log;

/// In a grammar of more rules, the last substitutions are shown as one step.
const SHOWN_ONE_BY_ONE: usize = 12;

type Body = Vec<Symbol>;

/// For each rule, the rules that can stand first in a body once nullable ones are left out.
pub(super) fn left_corners(bnf: &Bnf) -> Vec<Vec<RuleId>> {
    let (nullable, mut edges) = (bnf.nullable(), vec![Vec::new(); bnf.names.len()]);
    for production in &bnf.productions {
        for rule in production.body.iter().map_while(|symbol| symbol.rule()) {
            edges[production.head].push(rule);
            if !nullable[rule] {
                break;
            }
        }
    }
    edges
}

pub(super) fn is_left_recursive(bnf: &Bnf) -> bool {
    Components::new(&left_corners(bnf)).on_cycle.contains(&true)
}

pub(super) fn remove_left_recursion(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    if !is_left_recursive(bnf) {
        log.step(format_args!("There is no left recursion"));
        return Ok(bnf.clone());
    }
    let textbook = |bnf: &Bnf, log: &mut Log| {
        log.attempt(|log| {
            let mut rules = Rules::within_small_budget(bnf);
            rules.remove_recursion(Tail::Nullable, log).ok()?;
            Some(rules.to_bnf()).filter(|it| !is_left_recursive(it))
        })
    };
    if let Some(result) = textbook(bnf, log) {
        return Ok(result);
    }
    let simple = simplify(bnf, log)?;
    if let Some(result) = textbook(&simple, log) {
        return Ok(result);
    }
    let cycles = Components::new(&left_corners(&simple));
    let groups: Vec<_> =
        cycles.of.iter().zip(cycles.on_cycle).map(|(&of, on)| on.then_some(of)).collect();
    left_corner_transform(&simple, &groups, log)
}

/// Makes every body of a simplified grammar begin with a terminal.
pub(super) fn lead_with_terminals(simple: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let textbook = log.attempt(|log| {
        let mut rules = Rules::within_small_budget(simple);
        rules.remove_recursion(Tail::Optional, log).ok()?;
        rules.substitute_leaders(log).ok()
    });
    textbook.map(Ok).unwrap_or_else(|| {
        let bnf = left_corner_transform(simple, &vec![Some(0); simple.names.len()], log)?;
        Rules::new(&bnf, Budget::new("the conversion to Greibach normal form", GRAMMAR_SIZE))
            .substitute_leaders(log)
    })
}

/// How the new rule of `A -> A x | y` ends.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    /// `A -> y T; T -> x T | empty`.
    Nullable,
    /// `A -> y | y T; T -> x | x T`.
    Optional,
}

/// A grammar whose rules are rewritten one at a time.
struct Rules {
    /// Its productions are in `bodies`.
    symbols: Bnf,
    bodies: Vec<Vec<Body>>,
    /// The rules as given, each with the one that took over its recursion.
    order: Vec<(RuleId, Option<RuleId>)>,
    budget: Budget,
}

impl Rules {
    fn new(bnf: &Bnf, budget: Budget) -> Self {
        let (mut symbols, mut bodies) = (bnf.clone(), vec![Vec::new(); bnf.names.len()]);
        std::mem::take(&mut symbols.productions)
            .into_iter()
            .for_each(|it| bodies[it.head].push(it.body));
        Rules {
            symbols,
            bodies,
            order: heads(bnf).into_iter().map(|it| (it, None)).collect(),
            budget,
        }
    }

    fn within_small_budget(bnf: &Bnf) -> Self {
        Rules::new(bnf, Budget::new("substitution", GRAMMAR_SIZE.min(20_000 + 20 * size(bnf))))
    }

    fn to_bnf(&self) -> Bnf {
        let mut bnf = self.symbols.clone();
        for head in self.order.iter().flat_map(|&(rule, tail)| [Some(rule), tail]).flatten() {
            self.bodies[head].iter().for_each(|body| bnf.add(head, body.clone()));
        }
        bnf.dedup();
        bnf
    }

    /// Substitutes the chosen rules wherever they lead a body of `head`. Tells whether any did.
    fn substitute(
        &mut self,
        head: RuleId,
        is_chosen: impl Fn(RuleId) -> bool,
    ) -> Result<bool, Error> {
        let (mut pending, mut changed) = (std::mem::take(&mut self.bodies[head]), false);
        pending.reverse();
        while let Some(body) = pending.pop() {
            match body.first() {
                Some(&Symbol::Rule(leader)) if is_chosen(leader) => {
                    changed = true;
                    for prefix in self.bodies[leader].iter().rev() {
                        self.budget.spend(prefix.len() + body.len())?;
                        pending.push([prefix, &body[1..]].concat());
                    }
                }
                _ => self.bodies[head].push(body),
            }
        }
        Ok(changed)
    }

    /// Paull's algorithm, which substitutes only among rules that are left-recursive together.
    fn remove_recursion(&mut self, kind: Tail, log: &mut Log) -> Result<(), Error> {
        let cycles = Components::new(&left_corners(&self.to_bnf()));
        let mut is_done = vec![false; self.bodies.len()];
        for at in 0..self.order.len() {
            let head = self.order[at].0;
            let name = self.symbols.names[head].clone();
            if self.substitute(head, |it| {
                is_done.get(it) == Some(&true) && cycles.of[it] == cycles.of[head]
            })? {
                self.show(format_args!("Substitute the earlier rules where they lead {name}"), log);
            }
            is_done[head] = true;
            let is_recursive = |body: &Body| body.first() == Some(&Symbol::Rule(head));
            if !self.bodies[head].iter().any(is_recursive) {
                continue;
            }
            let (mut loops, exits): (Vec<Body>, Vec<Body>) =
                std::mem::take(&mut self.bodies[head]).into_iter().partition(is_recursive);
            loops =
                loops.iter().filter(|body| body.len() > 1).map(|body| body[1..].to_vec()).collect();
            self.bodies[head] = exits;
            if !loops.is_empty() && !self.bodies[head].is_empty() {
                self.order[at].1 = Some(self.add_tail(head, loops, kind)?);
            }
            self.show(format_args!("Remove the direct left recursion of {name}"), log);
        }
        Ok(())
    }

    fn add_tail(&mut self, head: RuleId, loops: Vec<Body>, kind: Tail) -> Result<RuleId, Error> {
        let tail = self.symbols.add_helper(head);
        self.bodies.push(loops);
        for rule in [head, tail] {
            let bodies = &mut self.bodies[rule];
            self.budget.spend(bodies.iter().map(Vec::len).sum())?;
            let longer: Vec<Body> =
                bodies.iter().map(|it| [it, &[Symbol::Rule(tail)][..]].concat()).collect();
            bodies.retain(|_| kind == Tail::Optional);
            bodies.extend(longer);
        }
        self.bodies[tail].extend((kind == Tail::Nullable).then(Vec::new));
        Ok(tail)
    }

    /// Substitutes every leading rule, in a grammar without left recursion.
    fn substitute_leaders(mut self, log: &mut Log) -> Result<Bnf, Error> {
        for head in Components::new(&left_corners(&self.to_bnf())).members.into_iter().flatten() {
            if self.substitute(head, |_| true)? {
                let name = &self.symbols.names[head];
                if self.order.len() <= SHOWN_ONE_BY_ONE {
                    self.show(format_args!("Substitute the rules that lead {name}"), log);
                }
            }
        }
        let mut bnf = self.to_bnf();
        bnf.trim();
        log.grammar(
            format_args!("Every body begins with a terminal; drop the rules no longer used"),
            &bnf,
        );
        Ok(bnf)
    }

    fn show(&self, title: std::fmt::Arguments, log: &mut Log) {
        if log.is_on() {
            log.grammar(title, &self.to_bnf());
        }
    }
}

/// Rewrites the rules that have a group, in a simplified grammar, so that none is led by a rule of
/// its group (Rosenkrantz and Lewis, 1970).
///
/// The new rule `A_B` derives what is left of an `A` once a `B` has been read at its front.
fn left_corner_transform(
    simple: &Bnf,
    groups: &[Option<usize>],
    log: &mut Log,
) -> Result<Bnf, Error> {
    let inner_leader = |head: RuleId, body: &[Symbol]| {
        body.first()?.rule().filter(|&it| groups[head].is_some() && groups[it] == groups[head])
    };
    // A rule that only ever leads its own group lives on in the new rules alone.
    let mut is_kept = vec![false; groups.len()];
    is_kept[simple.start] = true;
    for it in &simple.productions {
        let skipped = usize::from(inner_leader(it.head, &it.body).is_some());
        it.body[skipped..].iter().filter_map(|it| it.rule()).for_each(|rule| is_kept[rule] = true);
    }
    let (mut bnf, by_head) = (simple.clone(), simple.by_head());
    bnf.productions.clear();
    let mut budget = Budget::new("the left-corner transform", GRAMMAR_SIZE);
    for goal in heads(simple).into_iter().filter(|&rule| is_kept[rule]) {
        let mut rests: HashMap<RuleId, RuleId> = HashMap::new();
        let (mut corners, mut found) = (vec![goal], Vec::new());
        let mut next = 0;
        while let Some(&corner) = corners.get(next) {
            next += 1;
            for body in by_head[corner].iter().map(|&index| &simple.productions[index].body) {
                budget.spend(2 + body.len())?;
                let Some(leader) = inner_leader(corner, body) else {
                    found.push((goal, &body[..], corner));
                    continue;
                };
                if let Entry::Vacant(slot) = rests.entry(leader) {
                    budget.spend(8)?;
                    slot.insert(
                        bnf.add_rule(&format!("{}_{}", simple.names[goal], simple.names[leader])),
                    );
                    corners.extend((leader != goal).then_some(leader));
                }
                found.push((rests[&leader], &body[1..], corner));
            }
        }
        found.sort_by_key(|it| it.0);
        for (head, body, corner) in found {
            if corner == goal {
                bnf.add(head, body.to_vec());
            }
            if let Some(&rest) = rests.get(&corner) {
                bnf.add(head, [body, &[Symbol::Rule(rest)]].concat());
            }
        }
    }
    log.grammar(
        format_args!(
            "Apply the left-corner transform: A_B is the rest of an A that begins with a B"
        ),
        &bnf,
    );
    Ok(bnf)
}
