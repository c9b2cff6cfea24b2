//! A grammar as plain productions, which is what every analysis and construction works on.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use crate::digraph::reach;
use crate::names::Namer;
use crate::syntax::ExprKind;
use crate::unit_set::{Classes, UnitSet};

/// An index into [`Bnf::names`].
pub(crate) type RuleId = usize;

/// An index into [`Bnf::terminals`].
pub(crate) type TerminalId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Rule(RuleId),
    Terminal(TerminalId),
}

/// One leaf of a tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Terminal {
    /// What it matches: one unit from each set in turn. There is a set, and none is empty.
    pub(crate) units: Vec<UnitSet>,
    /// How a token is written, in a grammar over tokens. Characters and bytes spell themselves.
    pub(crate) token: Option<ExprKind>,
}

/// What a production leaves in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// No node: its children join its parent's.
    Hidden,
    /// One leaf for all of its text.
    #[cfg_attr(not(feature = "regex"), expect(dead_code, reason = "only `regex` makes one"))]
    Leaf,
    /// A node of one of the user's alternatives. `rule` need not be the production's head.
    Node { rule: RuleId, alternative: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Production {
    pub(crate) head: RuleId,
    pub(crate) body: Vec<Symbol>,
    /// Its origin, in a grammar as lowered. Constructions that change trees make it `Hidden`.
    pub(crate) shape: Shape,
}

/// Rules and terminals keep their numbers through every construction, which only adds new ones.
/// A rule with no production, which no body uses and which is not the start, is simply gone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bnf {
    /// Distinct. A lowered grammar has the definition's rules first, in their order.
    pub(crate) names: Vec<String>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) productions: Vec<Production>,
    pub(crate) start: RuleId,
    namer: Namer,
    /// The named rule that each helper was made for.
    parents: HashMap<RuleId, RuleId>,
    terminal_ids: HashMap<Terminal, TerminalId>,
}

impl Symbol {
    pub(crate) fn rule(self) -> Option<RuleId> {
        if let Symbol::Rule(rule) = self { Some(rule) } else { None }
    }
}

impl Production {
    pub(crate) fn new(head: RuleId, body: Vec<Symbol>) -> Self {
        Production { head, body, shape: Shape::Hidden }
    }

    /// The rules in its body.
    pub(crate) fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.body.iter().filter_map(|symbol| symbol.rule())
    }
}

impl Bnf {
    /// Adds a rule with no productions, under this name if it is free.
    pub(crate) fn add_rule(&mut self, wish: &str) -> RuleId {
        self.names.push(self.namer.fresh(wish));
        self.names.len() - 1
    }

    /// Adds a rule named after `parent`.
    pub(crate) fn add_helper(&mut self, parent: RuleId) -> RuleId {
        let name = &self.names[parent];
        let stem = name
            .rsplit_once('_')
            .filter(|it| it.1.parse::<u32>().is_ok())
            .map_or(&name[..], |it| it.0);
        let name = self.namer.numbered(stem);
        self.parents.insert(self.names.len(), self.parents.get(&parent).copied().unwrap_or(parent));
        self.names.push(name);
        self.names.len() - 1
    }

    /// Lists for a message the user's rules that some rules are, or were made for.
    pub(crate) fn written_names(&self, rules: impl IntoIterator<Item = RuleId>) -> String {
        let mut names: Vec<String> = Vec::new();
        for rule in rules {
            let name = format!("`{}`", self.names[*self.parents.get(&rule).unwrap_or(&rule)]);
            if !names.contains(&name) && names.len() < 8 {
                names.push(name);
            }
        }
        match names.pop() {
            Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
            last => last.unwrap_or_else(|| format!("`{}`", self.names[self.start])),
        }
    }

    pub(crate) fn add_terminal(&mut self, terminal: Terminal) -> Symbol {
        let terminals = &mut self.terminals;
        Symbol::Terminal(*self.terminal_ids.entry(terminal).or_insert_with_key(|terminal| {
            terminals.push(terminal.clone());
            terminals.len() - 1
        }))
    }

    /// The terminal for one character or byte of a set, which is not empty.
    pub(crate) fn add_set(&mut self, set: UnitSet) -> Symbol {
        self.add_terminal(Terminal { units: vec![set], token: None })
    }

    pub(crate) fn add(&mut self, head: RuleId, body: Vec<Symbol>) {
        self.productions.push(Production::new(head, body));
    }

    /// Keeps the first of each set of equal productions.
    pub(crate) fn dedup(&mut self) {
        let mut seen = HashSet::new();
        self.productions.retain(|it| seen.insert((it.head, it.body.clone())));
    }

    /// The indices of each rule's productions.
    pub(crate) fn by_head(&self) -> Vec<Vec<usize>> {
        let mut by_head = vec![Vec::new(); self.names.len()];
        self.productions.iter().enumerate().for_each(|(index, it)| by_head[it.head].push(index));
        by_head
    }

    /// For each rule, the rules in its bodies.
    pub(crate) fn dependencies(&self) -> Vec<Vec<RuleId>> {
        let mut edges = vec![Vec::new(); self.names.len()];
        self.productions.iter().for_each(|it| edges[it.head].extend(it.rules()));
        edges
    }

    pub(crate) fn reachable(&self) -> Vec<bool> {
        reach(&self.dependencies(), [self.start])
    }

    pub(crate) fn generating(&self) -> Vec<bool> {
        self.derivable(true, |_| {})
    }

    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.derivable(false, |_| {})
    }

    /// The rules that derive a word, or the empty word. `on_round` sees the rules each round adds.
    pub(crate) fn derivable(
        &self,
        with_terminals: bool,
        mut on_round: impl FnMut(&[RuleId]),
    ) -> Vec<bool> {
        let (users, mut missing) = self.uses(with_terminals);
        let mut known = vec![false; self.names.len()];
        let mut ready: Vec<usize> =
            (0..missing.len()).filter(|&index| missing[index] == 0).collect();
        loop {
            let heads = ready.drain(..).map(|index| self.productions[index].head);
            let round: Vec<RuleId> =
                heads.filter(|&head| !std::mem::replace(&mut known[head], true)).collect();
            if round.is_empty() {
                return known;
            }
            on_round(&round);
            for &index in round.iter().flat_map(|&rule| &users[rule]) {
                missing[index] -= 1;
                if missing[index] == 0 {
                    ready.push(index);
                }
            }
        }
    }

    /// The productions that use each rule, and how many symbols each production waits for.
    fn uses(&self, with_terminals: bool) -> (Vec<Vec<usize>>, Vec<usize>) {
        let (mut users, mut missing) =
            (vec![Vec::new(); self.names.len()], vec![0; self.productions.len()]);
        for (index, production) in self.productions.iter().enumerate() {
            for &symbol in &production.body {
                match symbol {
                    Symbol::Rule(rule) => users[rule].push(index),
                    Symbol::Terminal(_) if with_terminals => continue,
                    Symbol::Terminal(_) => {}
                }
                missing[index] += 1;
            }
        }
        (users, missing)
    }

    /// For each generating rule, the units in its shortest word and the production that starts it.
    pub(crate) fn shortest(&self) -> Vec<Option<(u64, usize)>> {
        let (users, mut missing) = self.uses(true);
        let mut best: Vec<Option<(u64, usize)>> = vec![None; self.names.len()];
        let length = |index: usize, best: &[Option<(u64, usize)>]| {
            let parts = self.productions[index].body.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => best[rule].map_or(0, |it| it.0),
                Symbol::Terminal(terminal) => self.terminals[terminal].units.len() as u64,
            });
            Reverse((parts.fold(0, u64::saturating_add), index))
        };
        let ready = (0..missing.len()).filter(|&index| missing[index] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|index| length(index, &best)).collect();
        while let Some(Reverse(found)) = queue.pop() {
            let head = self.productions[found.1].head;
            if best[head].is_none() {
                best[head] = Some(found);
                for &index in &users[head] {
                    missing[index] -= 1;
                    if missing[index] == 0 {
                        queue.push(length(index, &best));
                    }
                }
            }
        }
        best
    }

    /// Drops the productions that no derivation of a word uses. Shapes and trees stay as they are.
    pub(crate) fn trim(&mut self) {
        let generating = self.generating();
        self.productions.retain(|it| it.rules().all(|rule| generating[rule]));
        let reachable = self.reachable();
        self.productions.retain(|it| reachable[it.head]);
    }

    /// Writes each literal as terminals of one unit. Productions keep their order and shapes.
    pub(crate) fn split_literals(&mut self) {
        let mut pieces = Vec::new();
        for id in 0..self.terminals.len() {
            let units = self.terminals[id].units.clone();
            let split = units.len() > 1;
            pieces.push(if split {
                units.into_iter().map(|it| self.add_set(it)).collect()
            } else {
                vec![Symbol::Terminal(id)]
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
    pub(crate) fn used_terminals(&self) -> Vec<TerminalId> {
        let mut used = vec![false; self.terminals.len()];
        for symbol in self.productions.iter().flat_map(|it| &it.body) {
            if let Symbol::Terminal(terminal) = *symbol {
                used[terminal] = true;
            }
        }
        (0..used.len()).filter(|&terminal| used[terminal]).collect()
    }

    /// The classes of units that the productions tell apart.
    pub(crate) fn classes(&self) -> Classes {
        Classes::new(self.used_terminals().into_iter().flat_map(|it| &self.terminals[it].units))
    }

    /// For each terminal, the classes of its first unit.
    pub(crate) fn terminal_classes(&self, classes: &Classes) -> Vec<Vec<u32>> {
        self.terminals.iter().map(|terminal| classes.of_set(&terminal.units[0])).collect()
    }
}
