//! The removal of left recursion, and Greibach normal form.
//!
//! The textbook's method orders the rules and substitutes each earlier one where it leads a later
//! one, which is exponential at worst. It is tried under a small budget, since its result is the
//! one that an exercise expects. The left-corner transform takes over from there.

use kasami_compiler::bnf::{Bnf, RuleId, Symbol};
use kasami_compiler::budget::Budget;
use kasami_compiler::normal::{GRAMMAR_SIZE, name_terminals, split_literals};
use kasami_compiler::steps::Log;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::{Components, Edges};

use super::left_corner;
use super::simplify::simplify;

/// In a grammar of more rules, the last substitutions are shown as one step.
const SHOWN_ONE_BY_ONE: usize = 12;

type Body = Vec<Symbol>;

/// For each rule, the rules that can stand first in a body once nullable ones are left out.
fn left_corners(bnf: &Bnf) -> Edges<RuleId> {
    let nullable = bnf.nullable();
    let mut edges = bnf.names.each(Vec::new());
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

pub(crate) fn is_left_recursive(bnf: &Bnf) -> bool {
    Components::new(&left_corners(bnf)).on_cycle.contains(&true)
}

pub(crate) fn without_left_recursion(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    if !is_left_recursive(bnf) {
        log.step(format_args!("There is no left recursion"));
        return Ok(bnf.clone());
    }
    let textbook = |bnf: &Bnf, log: &mut Log| {
        log.attempt(|log| {
            let mut rules = Rules::within_small_budget(bnf);
            rules.remove_recursion(Tail::Nullable, log).ok()?;
            Some(rules.to_bnf()).filter(|result| !is_left_recursive(result))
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
    left_corner::transform(&simple, &|leader, head| cycles.are_together(leader, head), log)
}

pub(crate) fn to_gnf(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut simple = simplify(bnf, log)?;
    split_literals(&mut simple, log);
    let mut bnf = lead_with_terminals(&simple, log)?;
    name_terminals(&mut bnf, |_| 1, log);
    log.grammar(format_args!("The grammar is in Greibach normal form"), &bnf);
    Ok(bnf)
}

/// Makes every body of a simplified grammar begin with a terminal.
fn lead_with_terminals(simple: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let textbook = log.attempt(|log| {
        let mut rules = Rules::within_small_budget(simple);
        rules.remove_recursion(Tail::Optional, log).ok()?;
        rules.substitute_leaders(log).ok()
    });
    textbook.map(Ok).unwrap_or_else(|| {
        let bnf = left_corner::transform(simple, &|_, _| true, log)?;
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
    bodies: IdVec<RuleId, Vec<Body>>,
    /// The rules as given.
    order: Vec<RuleId>,
    /// The rule that took over the recursion of each of those.
    tails: IdVec<RuleId, Option<RuleId>>,
    budget: Budget,
}

impl Rules {
    fn new(bnf: &Bnf, budget: Budget) -> Self {
        let mut symbols = bnf.clone();
        let mut bodies = bnf.names.each(Vec::new());
        std::mem::take(&mut symbols.productions)
            .into_iter()
            .for_each(|production| bodies[production.head].push(production.body));
        Rules { symbols, bodies, order: bnf.heads(), tails: bnf.names.each(None), budget }
    }

    fn within_small_budget(bnf: &Bnf) -> Self {
        Rules::new(bnf, Budget::new("substitution", GRAMMAR_SIZE.min(20_000 + 20 * bnf.size())))
    }

    fn to_bnf(&self) -> Bnf {
        let mut bnf = self.symbols.clone();
        for head in self.order.iter().flat_map(|&rule| [Some(rule), self.tails[rule]]).flatten() {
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
        let mut pending = std::mem::take(&mut self.bodies[head]);
        let mut changed = false;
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
        let mut is_done = self.bodies.each(false);
        for head in self.order.clone() {
            let name = self.symbols.names[head].clone();
            let is_earlier =
                |rule| is_done.get(rule) == Some(&true) && cycles.are_together(rule, head);
            if self.substitute(head, is_earlier)? {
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
                self.tails[head] = Some(self.add_tail(head, loops, kind)?);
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
                bodies.iter().map(|body| [body, &[Symbol::Rule(tail)][..]].concat()).collect();
            bodies.retain(|_| kind == Tail::Optional);
            bodies.extend(longer);
        }
        self.bodies[tail].extend((kind == Tail::Nullable).then(Vec::new));
        Ok(tail)
    }

    /// Substitutes every leading rule, in a grammar without left recursion.
    fn substitute_leaders(mut self, log: &mut Log) -> Result<Bnf, Error> {
        for head in Components::new(&left_corners(&self.to_bnf())).bottom_up() {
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
