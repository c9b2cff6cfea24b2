//! Reads each rule under the filters, as an Earley parser would read every word at once.

use std::collections::HashMap;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::{Arrange, IdVec};

use super::filters::{FilterState, Filters};
use crate::bnf::{Bnf, Production, ProductionId, RuleId, Shape, Symbol, Terminal, TerminalId};
use crate::budget::Budget;
use crate::lower::Style;
use crate::lower::lexicon::Lexicon;

pub(super) const BUDGET: usize = 2_000_000;

kasami_syntax::id! {
    struct InstanceId;
}

kasami_syntax::id! {
    struct ItemId;
}

/// A rule that begins with the filters in given states.
struct Instance {
    rule: RuleId,
    /// Ascending, distinct, and without `ESCAPED`.
    states: Vec<FilterState>,
    ends: Vec<End>,
    /// The items whose dot is before it.
    waiting: Vec<ItemId>,
}

/// The words of an instance that leave the filters in the same states.
#[derive(Clone)]
struct End {
    states: Vec<FilterState>,
    /// The new rule for them.
    rule: RuleId,
}

/// What an item reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Body {
    /// An operation's left side, under one more filter.
    LeftSide(RuleId),
    Production(ProductionId),
}

/// A body of an instance, read up to a dot.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    instance: InstanceId,
    body: Body,
    dot: usize,
    states: Vec<FilterState>,
}

/// How an item is reached.
#[derive(Clone, Copy)]
struct Way {
    from: ItemId,
    symbol: Symbol,
}

/// A production to be written: the ways to `item`, and then `reversed` backward.
struct Unwritten {
    head: RuleId,
    item: ItemId,
    reversed: Vec<Symbol>,
    shape: Shape,
}

/// Some of the words of a terminal, which all leave the filters in the same states.
#[derive(Clone)]
struct Part {
    units: Vec<UnitSet>,
    states: Vec<FilterState>,
}

struct Search<'a> {
    bnf: &'a mut Bnf,
    filters: &'a Filters,
    lexicon: Option<&'a Lexicon>,
    by_head: IdVec<RuleId, Vec<ProductionId>>,
    instances: IdVec<InstanceId, Instance>,
    instance_ids: HashMap<(RuleId, Vec<FilterState>), InstanceId>,
    end_rules: HashMap<(InstanceId, Vec<FilterState>), RuleId>,
    items: IdVec<ItemId, Item>,
    item_ids: HashMap<Item, ItemId>,
    ways: IdVec<ItemId, Vec<Way>>,
    complete: Vec<Unwritten>,
    /// The work since the budget was last charged.
    steps: usize,
}

/// Gives the rule of each operation of `filters` its productions.
pub(super) fn multiply(
    bnf: &mut Bnf,
    filters: &Filters,
    lexicon: Option<&Lexicon>,
    style: Style,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut search = Search {
        by_head: bnf.by_head(),
        bnf,
        filters,
        lexicon,
        instances: IdVec::new(),
        instance_ids: HashMap::new(),
        end_rules: HashMap::new(),
        items: IdVec::new(),
        item_ids: HashMap::new(),
        ways: IdVec::new(),
        complete: Vec::new(),
        steps: 0,
    };
    for &rule in filters.operations.keys() {
        let instance = search.instance(rule, Vec::new());
        search.add_end(instance, End { states: Vec::new(), rule });
    }
    for item in (0..).map(ItemId::from) {
        if item == search.items.next_id() {
            break;
        }
        search.advance(item);
        budget.spend(std::mem::take(&mut search.steps))?;
    }
    search.write(style, budget)
}

impl Search<'_> {
    fn instance(&mut self, rule: RuleId, states: Vec<FilterState>) -> InstanceId {
        let new = self.instances.next_id();
        let instance = *self.instance_ids.entry((rule, states.clone())).or_insert(new);
        if instance == new {
            if let Some(operation) = self.filters.operations.get(&rule) {
                let states = [&states[..], &[operation.start]].concat();
                self.item(Item { instance, body: Body::LeftSide(operation.left), dot: 0, states });
            }
            for production in self.by_head[rule].clone() {
                let body = Body::Production(production);
                self.item(Item { instance, body, dot: 0, states: states.clone() });
            }
            self.instances.push(Instance { rule, states, ends: Vec::new(), waiting: Vec::new() });
        }
        instance
    }

    fn item(&mut self, item: Item) -> ItemId {
        self.steps += 4 + item.states.len();
        *self.item_ids.entry(item).or_insert_with_key(|item| {
            self.ways.push(Vec::new());
            self.items.push(item.clone())
        })
    }

    fn step(&mut self, from: ItemId, symbol: Symbol, states: Vec<FilterState>) {
        let Item { instance, body, dot, .. } = self.items[from];
        let to = self.item(Item { instance, body, dot: dot + 1, states });
        self.ways[to].push(Way { from, symbol });
    }

    /// Steps an item over one of the new rules of the instance that it waits for.
    fn step_over(&mut self, from: ItemId, callee: InstanceId, end: &End) {
        let starts = &self.instances[callee].states;
        let after =
            |state| starts.binary_search(state).map_or(FilterState::ESCAPED, |at| end.states[at]);
        self.step(
            from,
            Symbol::Rule(end.rule),
            self.items[from].states.iter().map(after).collect(),
        );
    }

    fn advance(&mut self, id: ItemId) {
        let Item { body, dot, mut states, .. } = self.items[id].clone();
        let next = match body {
            Body::Production(production) => self.bnf.productions[production].body.get(dot).copied(),
            Body::LeftSide(left) => (dot == 0).then_some(Symbol::Rule(left)),
        };
        match (next, body) {
            (Some(symbol), _) if states.iter().all(|&state| state == FilterState::ESCAPED) => {
                self.step(id, symbol, states)
            }
            (Some(Symbol::Terminal(terminal)), _) => self.read(id, terminal, states),
            (Some(Symbol::Rule(rule)), _) => self.call(id, rule, states),
            (None, Body::Production(production)) => {
                self.complete(id, states, self.bnf.productions[production].shape)
            }
            (None, Body::LeftSide(_)) => {
                if states.pop().is_some_and(|own| self.filters.states[own].passes) {
                    self.complete(id, states, Shape::Hidden);
                }
            }
        }
    }

    fn call(&mut self, from: ItemId, rule: RuleId, mut states: Vec<FilterState>) {
        states.sort_unstable();
        states.dedup();
        states.retain(|&state| state != FilterState::ESCAPED);
        let callee = self.instance(rule, states);
        self.instances[callee].waiting.push(from);
        for end in self.instances[callee].ends.clone() {
            self.step_over(from, callee, &end);
        }
    }

    fn complete(&mut self, item: ItemId, states: Vec<FilterState>, shape: Shape) {
        let id = self.items[item].instance;
        let known = self.end_rules.get(&(id, states.clone())).copied();
        let head = known.unwrap_or_else(|| {
            let rule = self.bnf.add_helper(self.instances[id].rule);
            self.add_end(id, End { states, rule });
            rule
        });
        self.complete.push(Unwritten { head, item, reversed: Vec::new(), shape });
    }

    fn add_end(&mut self, instance: InstanceId, end: End) {
        self.end_rules.insert((instance, end.states.clone()), end.rule);
        self.instances[instance].ends.push(end.clone());
        for caller in self.instances[instance].waiting.clone() {
            self.step_over(caller, instance, &end);
        }
    }

    /// Splits a terminal by where its parts lead. A literal stays one leaf.
    fn read(&mut self, from: ItemId, terminal: TerminalId, states: Vec<FilterState>) {
        let whole = self.bnf.terminals[terminal].clone();
        let filter_count = states.len();
        let mut parts = vec![Part { units: Vec::new(), states }];
        for set in &whole.units {
            parts.iter_mut().for_each(|part| part.units.push(set.clone()));
            for filter in 0..filter_count {
                parts = parts.iter().flat_map(|part| self.split(part, filter)).collect();
            }
        }
        for Part { units, states } in parts {
            let token = match (self.lexicon, &whole.token) {
                (Some(lexicon), Some(_)) if units != whole.units => Some(lexicon.spell(&units[0])),
                (_, token) => token.clone(),
            };
            let symbol = self.bnf.add_terminal(Terminal { units, token });
            self.step(from, symbol, states);
        }
    }

    /// Moves one of a part's filters over its last unit.
    fn split(&mut self, part: &Part, filter: usize) -> Vec<Part> {
        let last = part.units.len() - 1;
        let mut smaller = Vec::new();
        for step in &self.filters.states[part.states[filter]].moves {
            let common = part.units[last].intersection(&step.units);
            self.steps += 1;
            if !common.is_empty() && self.steps < BUDGET {
                let mut part = part.clone();
                part.units[last] = common;
                part.states[filter] = step.target;
                self.steps += part.units.len() / 4;
                smaller.push(part);
            }
        }
        smaller
    }

    /// Adds the productions. An item that is reached in several ways becomes a helper rule.
    fn write(self, style: Style, budget: &mut Budget) -> Result<(), Error> {
        let Search { bnf, items, ways, complete: mut pending, .. } = self;
        let mut helpers: HashMap<ItemId, RuleId> = HashMap::new();
        // In the order written, since the first alternative wins where a word has several trees.
        pending.arrange_by_key(|unwritten| match items[unwritten.item].body {
            Body::LeftSide(_) => None,
            Body::Production(production) => Some(production),
        });
        pending.reverse();
        while let Some(Unwritten { head, mut item, mut reversed, shape }) = pending.pop() {
            // Iterations are ranked as a whole, so none may hide in a helper.
            if style == Style::Ordered && shape.is_iteration() && reversed.is_empty() {
                let each = |way: &Way| Unwritten {
                    head,
                    item: way.from,
                    reversed: vec![way.symbol],
                    shape,
                };
                pending.extend(ways[item].iter().map(each));
                continue;
            }
            while let [Way { from, symbol }] = ways[item][..] {
                reversed.push(symbol);
                item = from;
            }
            if !ways[item].is_empty() {
                reversed.push(Symbol::Rule(*helpers.entry(item).or_insert_with(|| {
                    let helper = bnf.add_helper(head);
                    pending.extend(ways[item].iter().map(|way| Unwritten {
                        head: helper,
                        item: way.from,
                        reversed: vec![way.symbol],
                        shape: if style == Style::Ordered { Shape::Prefix } else { Shape::Hidden },
                    }));
                    helper
                })));
            }
            budget.spend(reversed.len())?;
            reversed.reverse();
            bnf.productions.push(Production { head, body: reversed, shape });
        }
        Ok(())
    }
}
