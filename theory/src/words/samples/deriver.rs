//! Derivations that seek out the productions that none has used yet.
//!
//! Each rule but the start has a parent: the rule through which a breadth-first search reached it.
//! A rule is *wanted* while it has an unused production, or a wanted child. So from any wanted rule
//! a chain of children leads to something new, and no search is needed to find it.

use std::ops::Range;

use kasami_compiler::bnf::{Bnf, ProductionId, RuleId, Symbol, TerminalId};
use kasami_compiler::budget::Budget;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use crate::words::dice::Dice;

/// The symbols of one derivation.
const MAX_SIZE: usize = 4_000_000;
/// The productions that are weighed as the way to a child.
const MAX_WAYS: usize = 8;
/// How often a production is tried, if the lexer will not read what it gives.
const ATTEMPTS: u8 = 16;
/// The draws for a production that keeps a derivation from ending while it has random choices left.
const REDRAWS: usize = 4;

/// What a derivation may do before it ends in the shortest way.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The unused productions that it may take.
    pub(super) new: usize,
    /// The productions that it may draw at random.
    pub(super) random: usize,
}

/// A derivation is these, from left to right.
#[derive(Clone, Copy)]
pub(super) enum Event {
    FirstUse(ProductionId),
    Terminal(TerminalId),
}

#[derive(Clone, Default)]
struct RuleState {
    productions: Vec<ProductionId>,
    shortest: ProductionId,
    /// The last is the next to be taken.
    unused: Vec<ProductionId>,
    parent: Option<RuleId>,
    /// Productions of the parent that hold this rule.
    ways: Vec<ProductionId>,
    /// All that are wanted, and perhaps others.
    children: Vec<RuleId>,
    /// The unused productions and the wanted children.
    wants: usize,
}

struct Node {
    symbol: Symbol,
    first_use: Option<ProductionId>,
    children: Range<usize>,
}

struct Choice {
    production: ProductionId,
    is_new: bool,
    /// The rule in its body that is to be expanded first.
    goal: Option<RuleId>,
}

pub(super) struct Deriver {
    pub(super) bnf: Bnf,
    rules: IdVec<RuleId, RuleState>,
    failures: IdVec<ProductionId, u8>,
}

impl Deriver {
    /// Needs a trimmed grammar. All its productions but the goals count as used.
    pub(super) fn new(bnf: Bnf, goals: &[ProductionId], dice: &mut Dice) -> Self {
        let state = |productions| RuleState { productions, ..RuleState::default() };
        let mut rules: IdVec<RuleId, RuleState> = bnf.by_head().into_iter().map(state).collect();
        for (state, shortest) in rules.iter_mut().zip(bnf.shortest()) {
            state.shortest = shortest.map(|word| word.production).unwrap_or_default();
        }
        let mut order = vec![bnf.start];
        let mut next = 0;
        while let Some(&rule) = order.get(next) {
            for id in rules[rule].productions.clone() {
                for child in bnf.productions[id].rules().filter(|&child| child != bnf.start) {
                    let state = &mut rules[child];
                    order.extend(state.parent.is_none().then_some(child));
                    if *state.parent.get_or_insert(rule) == rule && state.ways.len() < MAX_WAYS {
                        state.ways.push(id);
                    }
                }
            }
            next += 1;
        }
        // What leaves the most open is taken first, so that few words are needed.
        let mut all = goals.to_vec();
        dice.shuffle(&mut all);
        all.sort_by_key(|&id| {
            let production = &bnf.productions[id];
            (production.rules().any(|rule| rule == production.head), production.rules().count())
        });
        let mut deriver = Deriver { failures: bnf.productions.each(0), bnf, rules };
        all.into_iter().for_each(|id| deriver.want(id));
        deriver
    }

    /// Whether any production is still to be tried.
    pub(super) fn wants_more(&self) -> bool {
        self.rules[self.bnf.start].wants > 0
    }

    /// The productions that no word has used.
    pub(super) fn unused(&self) -> impl Iterator<Item = ProductionId> {
        let given_up = self.failures.ids().filter(|&id| self.failures[id] == ATTEMPTS);
        self.rules.iter().flat_map(|state| state.unused.iter().copied()).chain(given_up)
    }

    /// Takes back a first use, which no word came of.
    pub(super) fn put_back(&mut self, id: ProductionId) {
        self.failures[id] += 1;
        if self.failures[id] < ATTEMPTS {
            self.want(id);
        }
    }

    fn want(&mut self, id: ProductionId) {
        let mut rule = self.bnf.productions[id].head;
        self.rules[rule].unused.push(id);
        loop {
            self.rules[rule].wants += 1;
            let RuleState { wants: 1, parent: Some(parent), .. } = self.rules[rule] else { return };
            self.rules[parent].children.push(rule);
            rule = parent;
        }
    }

    fn take_unused(&mut self, mut rule: RuleId) -> Option<ProductionId> {
        let taken = self.rules[rule].unused.pop()?;
        loop {
            self.rules[rule].wants -= 1;
            let RuleState { wants: 0, parent: Some(parent), .. } = self.rules[rule] else {
                return Some(taken);
            };
            rule = parent;
        }
    }

    /// The wanted rules in a body.
    fn promise(&self, id: ProductionId) -> usize {
        self.bnf.productions[id].rules().filter(|&rule| self.rules[rule].wants > 0).count()
    }

    /// The way to a wanted child.
    fn toward_unused(&mut self, rule: RuleId) -> Option<Choice> {
        while let Some(&child) = self.rules[rule].children.last() {
            if self.rules[child].wants == 0 {
                self.rules[rule].children.pop();
                continue;
            }
            let &production =
                self.rules[child].ways.iter().rev().max_by_key(|&&id| self.promise(id))?;
            return Some(Choice { production, is_new: false, goal: Some(child) });
        }
        None
    }

    fn choose(
        &mut self,
        rule: RuleId,
        is_last: bool,
        left: &mut Allowance,
        dice: &mut Dice,
    ) -> Choice {
        if left.new > 0 {
            // The alternative that ends a list waits until the list's items have nothing new.
            let own = self.rules[rule].unused.last().map_or(0, |&id| self.promise(id).max(1));
            if let Some(way) =
                self.toward_unused(rule).filter(|way| self.promise(way.production) > own)
            {
                return way;
            }
            if let Some(production) = self.take_unused(rule) {
                left.new -= 1;
                return Choice { production, is_new: true, goal: None };
            }
        }
        let RuleState { productions, shortest, .. } = &self.rules[rule];
        let mut production = *shortest;
        if left.random > 0 {
            left.random -= usize::from(productions.len() > 1);
            for _ in 0..=if is_last { REDRAWS } else { 0 } {
                production = productions[dice.below(productions.len())];
                if self.bnf.productions[production].rules().next().is_some() {
                    break;
                }
            }
        }
        Choice { production, is_new: false, goal: None }
    }

    /// The grammar must have a word.
    pub(super) fn derive(
        &mut self,
        mut left: Allowance,
        dice: &mut Dice,
    ) -> Result<Vec<Event>, Error> {
        let mut budget = Budget::new("deriving a word", MAX_SIZE);
        let leaf = |&symbol: &Symbol| Node { symbol, first_use: None, children: 0..0 };
        let mut nodes = vec![leaf(&Symbol::Rule(self.bnf.start))];
        let mut open = vec![(0, self.bnf.start)];
        while let Some((at, rule)) = open.pop() {
            let Choice { production, is_new, goal } =
                self.choose(rule, open.is_empty(), &mut left, dice);
            let body = &self.bnf.productions[production].body;
            budget.spend(1 + body.len())?;
            let children = nodes.len()..nodes.len() + body.len();
            let older = open.len();
            open.extend(
                children.clone().zip(body).filter_map(|(at, symbol)| Some((at, symbol.rule()?))),
            );
            dice.shuffle(&mut open[older..]);
            open[older..].sort_by_key(|&(_, rule)| Some(rule) == goal);
            nodes.extend(body.iter().map(leaf));
            nodes[at].first_use = is_new.then_some(production);
            nodes[at].children = children;
        }
        let mut events = Vec::new();
        let mut pending = vec![0];
        while let Some(at) = pending.pop() {
            let Node { symbol, first_use, children } = &nodes[at];
            events.extend(first_use.map(Event::FirstUse));
            events.extend(symbol.terminal().map(Event::Terminal));
            pending.extend(children.clone().rev());
        }
        Ok(events)
    }
}
