//! `X & R` and `X - R`: the product of a grammar with DFAs, built only where words lead.
//!
//! An instance is a rule that is read while some DFAs stand in given states. It becomes one new
//! rule for each list of states that they can end in. The DFAs are deterministic, so every tree of
//! `X` that remains does so once. An operation inside another just adds a DFA to the list.

use std::collections::HashMap;

use super::Lexicon;
use crate::bnf::{Bnf, Production, RuleId, Symbol, Terminal, TerminalId};
use crate::budget::Budget;
use crate::diagnostic::{Error, Place};
use crate::digraph::reach;
use crate::graph::Graph;
use crate::network;
use crate::ordering::Arrange;
use crate::unit_set::{Classes, UnitSet};

const BUDGET: usize = 2_000_000;

/// Where a word is once it can no longer match the right side of a `-`.
const ESCAPED: u32 = 0;

/// A rule that stands for `left & right`, or `left - right`, and has no productions yet.
pub(super) struct Operation {
    pub(super) rule: RuleId,
    pub(super) left: RuleId,
    pub(super) right: RuleId,
    pub(super) keeps_matches: bool,
    pub(super) place: Place,
}

/// The states of all the DFAs, numbered together.
struct Filters {
    /// A unit with no move ends the word.
    moves: Vec<Vec<(UnitSet, u32)>>,
    passes: Vec<bool>,
    /// For an operation's rule, its left side and the start of its DFA.
    starts: HashMap<RuleId, (RuleId, u32)>,
}

impl Filters {
    fn new() -> Self {
        Filters {
            moves: vec![vec![(UnitSet::range(0, u32::MAX - 1), ESCAPED)]],
            passes: vec![true],
            starts: HashMap::new(),
        }
    }

    fn add(
        &mut self,
        rule: RuleId,
        left: RuleId,
        dfa: &Graph,
        classes: &Classes,
        keeps_matches: bool,
    ) {
        let base = self.moves.len() as u32;
        self.starts.insert(rule, (left, base));
        for (edges, &tag) in dfa.edges.iter().zip(&dfa.tags) {
            let mut moves = classes.by_target(edges);
            moves.iter_mut().for_each(|it| it.1 += base);
            if !keeps_matches {
                let rest = moves
                    .iter()
                    .fold(self.moves[0][0].0.clone(), |rest, it| rest.difference(&it.0));
                moves.push((rest, ESCAPED));
            }
            self.moves.push(moves);
            self.passes.push((tag != 0) == keeps_matches);
        }
    }
}

/// Gives every operation its productions.
pub(super) fn resolve(
    bnf: &mut Bnf,
    operations: &[Operation],
    lexicon: Option<&Lexicon>,
) -> Result<(), Error> {
    if operations.is_empty() {
        return Ok(());
    }
    let mut users = vec![Vec::new(); bnf.names.len()];
    bnf.productions.iter().for_each(|it| it.rules().for_each(|rule| users[rule].push(it.head)));
    operations.iter().for_each(|it| users[it.left].push(it.rule));
    let (mut filters, mut budget) =
        (Filters::new(), Budget::new("the product for `-`, `&` or `regex`", BUDGET));
    let mut waiting: Vec<&Operation> = operations.iter().collect();
    let mut resolved = bnf.clone();
    // A right side may hold operations itself, which then go first.
    while let Some(&first) = waiting.first() {
        let blocked = reach(&users, waiting.iter().map(|it| it.rule));
        let ready: Vec<&Operation> = waiting.extract_if(.., |it| !blocked[it.right]).collect();
        if ready.is_empty() {
            return Err(Error::at(
                &first.place,
                "the right side of `-` or `&` must be regular, but this one contains itself",
            ));
        }
        let classes = resolved.classes();
        for operation in ready {
            let dfa = network::dfa(&resolved, operation.right, &classes).map_err(|reason| {
                Error::at(
                    &operation.place,
                    format!("the right side of `-` or `&` must be regular, but {reason}"),
                )
            })?;
            filters.add(operation.rule, operation.left, &dfa, &classes, operation.keeps_matches);
        }
        resolved = bnf.clone();
        let built = budget
            .spend(bnf.productions.len() / 4)
            .and_then(|()| multiply(&mut resolved, &filters, lexicon, &mut budget));
        built.map_err(|error| {
            Error::budget(&first.place, format!("{error}; make the right side smaller"))
        })?;
    }
    *bnf = resolved;
    Ok(())
}

/// A grammar for the words of `bnf` that `dfa`, whose labels are `classes`, accepts.
#[cfg(feature = "course")]
pub(crate) fn intersect(bnf: &Bnf, dfa: &Graph, classes: &Classes) -> Result<Bnf, Error> {
    let (mut product, mut filters) = (bnf.clone(), Filters::new());
    product.start = product.add_helper(bnf.start);
    filters.add(product.start, bnf.start, dfa, classes, true);
    multiply(&mut product, &filters, None, &mut Budget::new("the intersection", BUDGET))?;
    product.trim();
    Ok(product)
}

struct Instance {
    rule: RuleId,
    /// Ascending, distinct, and without `ESCAPED`.
    states: Vec<u32>,
    /// Where those states can end, and the new rule for that.
    ends: Vec<(Vec<u32>, RuleId)>,
    waiting: Vec<usize>,
}

/// A production of an instance, read up to a dot.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    instance: usize,
    /// An operation's own production is `None`: its left side, under one more DFA.
    production: Option<usize>,
    dot: usize,
    states: Vec<u32>,
}

struct Product<'a> {
    bnf: &'a mut Bnf,
    filters: &'a Filters,
    lexicon: Option<&'a Lexicon>,
    by_head: Vec<Vec<usize>>,
    instances: Vec<Instance>,
    instance_ids: HashMap<(RuleId, Vec<u32>), usize>,
    items: Vec<Item>,
    item_ids: HashMap<Item, usize>,
    /// For each item, the items and symbols that lead to it.
    ways: Vec<Vec<(usize, Symbol)>>,
    complete: Vec<(usize, RuleId)>,
    steps: usize,
}

fn multiply(
    bnf: &mut Bnf,
    filters: &Filters,
    lexicon: Option<&Lexicon>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut product = Product {
        by_head: bnf.by_head(),
        bnf,
        filters,
        lexicon,
        instances: Vec::new(),
        instance_ids: HashMap::new(),
        items: Vec::new(),
        item_ids: HashMap::new(),
        ways: Vec::new(),
        complete: Vec::new(),
        steps: 0,
    };
    let mut roots: Vec<RuleId> = filters.starts.keys().copied().collect();
    roots.arrange();
    for rule in roots {
        let instance = product.instance(rule, Vec::new());
        product.instances[instance].ends.push((Vec::new(), rule));
    }
    let mut next = 0;
    while next < product.items.len() {
        product.advance(next);
        budget.spend(std::mem::take(&mut product.steps))?;
        next += 1;
    }
    product.write(budget)
}

impl Product<'_> {
    fn instance(&mut self, rule: RuleId, states: Vec<u32>) -> usize {
        let instance =
            *self.instance_ids.entry((rule, states.clone())).or_insert(self.instances.len());
        if instance == self.instances.len() {
            if let Some(&(_, start)) = self.filters.starts.get(&rule) {
                self.item(Item {
                    instance,
                    production: None,
                    dot: 0,
                    states: [&states[..], &[start]].concat(),
                });
            }
            for production in self.by_head[rule].clone() {
                self.item(Item {
                    instance,
                    production: Some(production),
                    dot: 0,
                    states: states.clone(),
                });
            }
            self.instances.push(Instance { rule, states, ends: Vec::new(), waiting: Vec::new() });
        }
        instance
    }

    fn item(&mut self, item: Item) -> usize {
        self.steps += 4 + item.states.len();
        *self.item_ids.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.ways.push(Vec::new());
            self.items.len() - 1
        })
    }

    fn step(&mut self, from: usize, symbol: Symbol, states: Vec<u32>) {
        let Item { instance, production, dot, .. } = self.items[from];
        let to = self.item(Item { instance, production, dot: dot + 1, states });
        self.ways[to].push((from, symbol));
    }

    /// Steps an item over one of the new rules of the instance that it waits for.
    fn step_over(&mut self, from: usize, instance: usize, end: usize) {
        let Instance { states, ends, .. } = &self.instances[instance];
        let after = |state: &u32| states.binary_search(state).map_or(ESCAPED, |at| ends[end].0[at]);
        self.step(
            from,
            Symbol::Rule(ends[end].1),
            self.items[from].states.iter().map(after).collect(),
        );
    }

    fn advance(&mut self, id: usize) {
        let Item { instance, production, dot, mut states } = self.items[id].clone();
        let next = match production {
            Some(production) => self.bnf.productions[production].body.get(dot).copied(),
            None => (dot == 0)
                .then(|| Symbol::Rule(self.filters.starts[&self.instances[instance].rule].0)),
        };
        match next {
            Some(symbol) if states.iter().all(|&state| state == ESCAPED) => {
                self.step(id, symbol, states)
            }
            Some(Symbol::Terminal(terminal)) => self.read(id, terminal, states),
            Some(Symbol::Rule(rule)) => {
                states.sort_unstable();
                states.dedup();
                states.retain(|&state| state != ESCAPED);
                let callee = self.instance(rule, states);
                self.instances[callee].waiting.push(id);
                (0..self.instances[callee].ends.len())
                    .for_each(|end| self.step_over(id, callee, end));
            }
            None if production.is_none()
                && !states.pop().is_some_and(|it| self.filters.passes[it as usize]) => {}
            None => {
                let ends = &mut self.instances[instance].ends;
                self.steps += ends.len() / 16;
                let end = ends.iter().position(|end| end.0 == states).unwrap_or(ends.len());
                if end == ends.len() {
                    let head = self.bnf.add_helper(self.instances[instance].rule);
                    self.instances[instance].ends.push((states, head));
                    self.instances[instance]
                        .waiting
                        .clone()
                        .into_iter()
                        .for_each(|it| self.step_over(it, instance, end));
                }
                self.complete.push((id, self.instances[instance].ends[end].1));
            }
        }
    }

    /// Splits a terminal by where its parts lead. A literal stays one leaf.
    fn read(&mut self, from: usize, terminal: TerminalId, states: Vec<u32>) {
        let whole = self.bnf.terminals[terminal].clone();
        let mut parts = vec![(Vec::<UnitSet>::new(), states)];
        for set in &whole.units {
            parts.iter_mut().for_each(|part| part.0.push(set.clone()));
            for slot in 0..parts.first().map_or(0, |part| part.1.len()) {
                for (units, states) in std::mem::take(&mut parts) {
                    for (moved, target) in &self.filters.moves[states[slot] as usize] {
                        let common = units[units.len() - 1].intersection(moved);
                        self.steps += 1;
                        if !common.is_empty() && self.steps < BUDGET {
                            let mut part =
                                ([&units[..units.len() - 1], &[common]].concat(), states.clone());
                            part.1[slot] = *target;
                            self.steps += units.len() / 4;
                            parts.push(part);
                        }
                    }
                }
            }
        }
        for (units, states) in parts {
            let token = match (self.lexicon, &whole.token) {
                (Some(lexicon), Some(_)) if units != whole.units => Some(lexicon.spell(&units[0])),
                (_, token) => token.clone(),
            };
            let symbol = self.bnf.add_terminal(Terminal { units, token });
            self.step(from, symbol, states);
        }
    }

    /// Adds the productions. An item that is reached in several ways becomes a helper rule.
    fn write(mut self, budget: &mut Budget) -> Result<(), Error> {
        let mut helpers: HashMap<usize, RuleId> = HashMap::new();
        let origin = |this: &Self, item: usize| {
            this.items[item].production.map(|it| this.bnf.productions[it].shape)
        };
        // In the order written, since the first alternative wins where a word has several trees.
        self.complete.arrange_by_key(|&(item, _)| self.items[item].production);
        let mut pending: Vec<_> = self
            .complete
            .iter()
            .rev()
            .map(|&(item, head)| (item, Vec::new(), head, origin(&self, item)))
            .collect();
        while let Some((mut item, mut reversed, head, shape)) = pending.pop() {
            while let [(before, symbol)] = self.ways[item][..] {
                reversed.push(symbol);
                item = before;
            }
            if !self.ways[item].is_empty() {
                reversed.push(Symbol::Rule(*helpers.entry(item).or_insert_with(|| {
                    let helper = self.bnf.add_helper(head);
                    pending.extend(
                        self.ways[item]
                            .iter()
                            .map(|&(before, symbol)| (before, vec![symbol], helper, None)),
                    );
                    helper
                })));
            }
            budget.spend(reversed.len())?;
            reversed.reverse();
            let plain = Production::new(head, reversed);
            self.bnf.productions.push(Production { shape: shape.unwrap_or(plain.shape), ..plain });
        }
        Ok(())
    }
}
