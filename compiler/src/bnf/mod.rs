//! A grammar as plain productions, which is what every analysis and construction works on.

mod facts;
mod first;
mod rule_list;
mod useful;

use std::collections::{HashMap, HashSet};

pub(crate) use facts::Derives;
pub use facts::Shortest;
pub use first::Firsts;
pub use kasami_runtime::layout::productions::ProductionId;
pub use kasami_syntax::model::RuleId;
use kasami_syntax::model::{AlternativeId, ExprKind, Mode, UnitSet};
use kasami_syntax::spelling::spell_sets;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::Edges;
use kasami_syntax::support::names::Namer;
pub use rule_list::RuleList;
pub use useful::Useful;

use crate::sets::{Class, Classes};

kasami_syntax::id! {
    /// A terminal of a [`Bnf`].
    pub struct TerminalId;
}

/// One item of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A nonterminal.
    Rule(RuleId),
    /// A terminal.
    Terminal(TerminalId),
}

/// One leaf of a tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Terminal {
    /// What it matches: one unit from each set in turn. There is a set, and none is empty.
    pub units: Vec<UnitSet>,
    /// How a token is written, in a grammar over tokens. Characters and bytes spell themselves.
    pub token: Option<ExprKind>,
}

/// What a production leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No node: its children join its parent's.
    Hidden,
    /// No node either. It is an alternative of a group or of an option, or the start of a loop.
    Choice(AlternativeId),
    /// No node either. It is `R -> R X`, of the loop with this rule.
    Iteration(RuleId),
    /// No node either. Its head is the start of a body that `-` or `&` has split, where trees are ranked.
    Prefix,
    /// One leaf for all of its text.
    Leaf,
    /// A node of one of the user's alternatives, whose rule need not be the production's head.
    Node(AlternativeId),
}

/// A head, and one way to rewrite it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    /// The left side.
    pub head: RuleId,
    /// The right side.
    pub body: Vec<Symbol>,
    /// Its origin, in a grammar as lowered. Constructions that change trees make it `Hidden`.
    pub shape: Shape,
}

/// Rules and terminals keep their ids through every construction, which only adds new ones.
/// A rule with no production, which no body uses and which is not the start, is simply gone.
#[derive(Clone, Debug, Default)]
pub struct Bnf {
    /// Distinct. A lowered grammar has the definition's rules first, in their order.
    pub names: IdVec<RuleId, String>,
    /// Distinct.
    pub terminals: IdVec<TerminalId, Terminal>,
    /// Those of one rule are in the order of preference.
    pub productions: IdVec<ProductionId, Production>,
    /// The start rule.
    pub start: RuleId,
    namer: Namer,
    /// The named rule that each helper was made for.
    parents: HashMap<RuleId, RuleId>,
    terminal_ids: HashMap<Terminal, TerminalId>,
}

impl Symbol {
    /// The rule, if it is one.
    pub fn rule(self) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self { Some(rule) } else { None }
    }

    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        if let Symbol::Terminal(terminal) = self { Some(terminal) } else { None }
    }
}

impl Terminal {
    /// The expression that stands for it.
    pub fn spelling(&self, mode: Mode) -> ExprKind {
        self.token.clone().unwrap_or_else(|| spell_sets(&self.units, mode))
    }
}

impl Shape {
    pub(crate) fn is_iteration(self) -> bool {
        matches!(self, Shape::Iteration(_))
    }

    /// The alternative, if it is a node.
    pub fn alternative(self) -> Option<AlternativeId> {
        if let Shape::Node(alternative) = self { Some(alternative) } else { None }
    }
}

impl Production {
    /// A production that leaves no node.
    pub fn new(head: RuleId, body: Vec<Symbol>) -> Self {
        Production { head, body, shape: Shape::Hidden }
    }

    /// The rules in its body.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.body.iter().filter_map(|symbol| symbol.rule())
    }

    pub(crate) fn has_terminal(&self) -> bool {
        self.body.iter().any(|symbol| matches!(symbol, Symbol::Terminal(_)))
    }

    /// The rule that is its whole body.
    pub(crate) fn unit(&self) -> Option<RuleId> {
        if let [Symbol::Rule(rule)] = self.body[..] { Some(rule) } else { None }
    }
}

impl Bnf {
    /// Adds a rule with no productions, under this name if it is free.
    pub fn add_rule(&mut self, wish: &str) -> RuleId {
        self.names.push(self.namer.fresh(wish))
    }

    /// Adds a rule named after `parent`.
    pub fn add_helper(&mut self, parent: RuleId) -> RuleId {
        let name = &self.names[parent];
        let stem = match name.rsplit_once('_') {
            Some((stem, number)) if number.parse::<u32>().is_ok() => stem,
            _ => name,
        };
        let helper = self.names.push(self.namer.numbered(stem));
        self.parents.insert(helper, self.written_rule(parent));
        helper
    }

    /// The user's rule that a rule is, or was made for.
    pub fn written_rule(&self, rule: RuleId) -> RuleId {
        self.parents.get(&rule).copied().unwrap_or(rule)
    }

    /// The symbol of a terminal, which is added if it is new.
    pub fn add_terminal(&mut self, terminal: Terminal) -> Symbol {
        let entry = self.terminal_ids.entry(terminal);
        Symbol::Terminal(*entry.or_insert_with_key(|new| self.terminals.push(new.clone())))
    }

    /// The terminal for one character or byte of a set, which is not empty.
    pub fn add_set(&mut self, set: UnitSet) -> Symbol {
        self.add_terminal(Terminal { units: vec![set], token: None })
    }

    /// The terminals for what a machine's move reads: one literal, if that is a string.
    pub fn add_read(&mut self, read: &[UnitSet]) -> Vec<Symbol> {
        if read.len() > 1 && read.iter().all(|set| set.only().is_some()) {
            return vec![self.add_terminal(Terminal { units: read.to_vec(), token: None })];
        }
        read.iter().filter(|set| !set.is_empty()).map(|set| self.add_set(set.clone())).collect()
    }

    /// Adds a production that leaves no node.
    pub fn add(&mut self, head: RuleId, body: Vec<Symbol>) {
        self.productions.push(Production::new(head, body));
    }

    /// Keeps the first of each set of equal productions.
    pub fn dedup(&mut self) {
        let mut seen = HashSet::new();
        self.productions
            .retain(|production| seen.insert((production.head, production.body.clone())));
    }

    /// The symbols of all the productions, heads included.
    pub fn size(&self) -> usize {
        self.productions.iter().map(|production| 1 + production.body.len()).sum()
    }

    /// The symbols that a symbol becomes when literals are split.
    pub(crate) fn split_len(&self, symbol: Symbol) -> usize {
        symbol.terminal().map_or(1, |terminal| self.terminals[terminal].units.len())
    }

    /// The productions of each rule.
    pub fn by_head(&self) -> IdVec<RuleId, Vec<ProductionId>> {
        let mut by_head = self.names.each(Vec::new());
        self.productions.entries().for_each(|(id, production)| by_head[production.head].push(id));
        by_head
    }

    /// The rules that have productions, in the order of their first.
    pub fn heads(&self) -> Vec<RuleId> {
        let mut seen = self.names.each(false);
        let heads = self.productions.iter().map(|production| production.head);
        heads.filter(|&head| seen.mark(head)).collect()
    }

    /// For each rule, the rules in its bodies.
    pub fn dependencies(&self) -> Edges<RuleId> {
        self.edges_of(&Vec::from_iter(&self.productions))
    }

    fn edges_of(&self, productions: &[&Production]) -> Edges<RuleId> {
        let mut edges = self.names.each(Vec::new());
        for production in productions {
            edges[production.head].extend(production.rules());
        }
        edges
    }

    /// For each rule, the rules that are a whole body of it.
    pub fn unit_edges(&self) -> Edges<RuleId> {
        let mut edges = self.names.each(Vec::new());
        for production in &self.productions {
            edges[production.head].extend(production.unit());
        }
        edges
    }

    /// Whether a body uses the start.
    pub fn uses_start(&self) -> bool {
        self.productions
            .iter()
            .any(|production| production.body.contains(&Symbol::Rule(self.start)))
    }

    /// Writes each literal as terminals of one unit. Productions keep their order and shapes.
    pub fn split_literals(&mut self) {
        let mut pieces: IdVec<TerminalId, Vec<Symbol>> = IdVec::new();
        for id in self.terminals.ids() {
            pieces.push(match self.terminals[id].units.clone() {
                units if units.len() > 1 => {
                    units.into_iter().map(|set| self.add_set(set)).collect()
                }
                _ => vec![Symbol::Terminal(id)],
            });
        }
        for production in &mut self.productions {
            for symbol in std::mem::take(&mut production.body) {
                match symbol {
                    Symbol::Terminal(id) => production.body.extend_from_slice(&pieces[id]),
                    rule => production.body.push(rule),
                }
            }
        }
    }

    /// The terminals that some production uses, ascending.
    pub fn used_terminals(&self) -> Vec<TerminalId> {
        let mut is_used = self.terminals.each(false);
        for symbol in self.productions.iter().flat_map(|production| &production.body) {
            if let Symbol::Terminal(terminal) = *symbol {
                is_used[terminal] = true;
            }
        }
        is_used.marked().collect()
    }

    /// The sets of units in the terminals that are used.
    pub fn sets(&self) -> impl Iterator<Item = &UnitSet> {
        self.used_terminals().into_iter().flat_map(|terminal| &self.terminals[terminal].units)
    }

    /// The classes of units that the productions tell apart.
    pub fn classes(&self) -> Classes {
        Classes::new(self.sets())
    }

    /// For each terminal, the classes of its first unit.
    pub(crate) fn terminal_classes(&self, classes: &Classes) -> IdVec<TerminalId, Vec<Class>> {
        self.terminals.iter().map(|terminal| classes.of_set(&terminal.units[0])).collect()
    }
}
