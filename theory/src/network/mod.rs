//! A grammar as a network: a minimal DFA for each rule that has to stay, with calls as edges.
//!
//! Only the language matters here, so rules are inlined and recursion becomes loops wherever that
//! is exact. A grammar without self-embedding ends up with no call at all.

mod plan;

use std::collections::HashMap;

use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::graph::{Graph, LooseGraph};
use crate::unit_set::Classes;
pub(crate) use plan::Effort;
use plan::{Part, Plan};

pub(crate) const BUDGET: usize = 3_000_000;

/// A rule that makes calls is inlined up to this many states.
const INLINED_STATES: usize = 300;

/// With little effort, a rule without calls is inlined up to this many states and edges.
const SMALL: usize = 100;

/// A label below `first_call` is a class. The others call rule `label - first_call`.
pub(crate) struct Network {
    /// The whole language.
    pub(crate) top: Graph,
    /// The non-empty words of each rule that has a DFA of its own.
    pub(crate) rules: Vec<Option<Graph>>,
    pub(crate) first_call: u32,
    /// The rules that embed themselves.
    pub(crate) embedding: Vec<RuleId>,
}

/// The minimal DFA of a rule, or else the reason, as a clause.
pub(crate) fn dfa(bnf: &Bnf, root: RuleId, classes: &Classes) -> Result<Graph, String> {
    let network =
        Network::new(bnf, root, classes, Effort::Full, BUDGET).map_err(|_| TOO_LARGE.to_owned())?;
    if network.is_regular() { Ok(network.top) } else { Err(network.blame(bnf)) }
}

pub(crate) const TOO_LARGE: &str = "its automaton passes the size limit";

impl Network {
    pub(crate) fn new(
        bnf: &Bnf,
        root: RuleId,
        classes: &Classes,
        effort: Effort,
        steps: usize,
    ) -> Result<Self, Error> {
        let plan = Plan::new(bnf, root, classes, effort);
        let mut builder = Builder {
            rules: vec![None; plan.bodies.len()],
            is_inlined: vec![false; plan.bodies.len()],
            first_call: classes.count() + 1,
            budget: Budget::new("building the automaton", steps),
            plan: &plan,
        };
        for &rule in &plan.order {
            let graph = builder.rule(rule)?;
            let calls = || {
                graph
                    .edges
                    .iter()
                    .flatten()
                    .filter_map(|edge| edge.0.checked_sub(builder.first_call))
            };
            builder.is_inlined[rule] = match effort {
                Effort::Full if calls().next().is_none() => true,
                Effort::Full => {
                    graph.len() <= INLINED_STATES && calls().all(|it| it as usize != rule)
                }
                Effort::Little => calls().next().is_none() && graph.size() <= SMALL,
                Effort::None => false,
            };
            builder.rules[rule] = Some(graph);
        }
        let nfa = builder.expand(None, &[vec![Part::Rule(root)]])?;
        let top = builder.smallest(&nfa)?;
        Ok(Network {
            top,
            rules: builder.rules,
            first_call: builder.first_call,
            embedding: plan.embedding.clone(),
        })
    }

    pub(crate) fn is_regular(&self) -> bool {
        self.top.edges.iter().flatten().all(|edge| edge.0 < self.first_call)
    }

    /// Names the rules that keep the language from being shown regular.
    pub(crate) fn blame(&self, bnf: &Bnf) -> String {
        let names = bnf.written_names(self.embedding.iter().copied());
        let verb = if names.contains(" and ") { "embed themselves" } else { "embeds itself" };
        format!("{names} {verb}, with more to match on both sides")
    }
}

struct Builder<'a> {
    plan: &'a Plan,
    rules: Vec<Option<Graph>>,
    is_inlined: Vec<bool>,
    first_call: u32,
    budget: Budget,
}

/// An automaton under construction, and the rules that are still to be put between two states.
///
/// Putting a rule between `from` and `to` never adds a move into `from` or out of `to`. So all
/// uses that share one of the two can share one copy, which also closes linear recursion.
struct Expansion {
    nfa: LooseGraph,
    pending: Vec<(RuleId, u32, u32)>,
    copies: HashMap<(RuleId, u32, bool), u32>,
}

impl Builder<'_> {
    fn smallest(&mut self, nfa: &LooseGraph) -> Result<Graph, Error> {
        nfa.determinize(&mut self.budget)?.0.minimize(&mut self.budget)
    }

    /// The DFA of a rule's non-empty words, with its calls of itself at either end made loops.
    fn rule(&mut self, rule: RuleId) -> Result<Graph, Error> {
        let plan = self.plan;
        let nfa = if plan.is_called[rule] {
            self.expand(Some(rule), &plan.bodies[rule])?
        } else {
            self.expand(Some(rule), &[vec![Part::Rule(rule)]])?
        };
        let graph = self.smallest(&nfa)?;
        let own = self.first_call + rule as u32;
        let is_tail = |edge: &(u32, u32)| {
            edge.0 == own
                && graph.tags[edge.1 as usize] != 0
                && graph.edges[edge.1 as usize].is_empty()
        };
        let after_own = graph.next(0, own);
        if graph.tags[0] == 0 && after_own.is_none() && !graph.edges.iter().flatten().any(is_tail) {
            return Ok(graph);
        }
        // R = R β | α R | γ is α* γ β*. State 0 is a new start, which does not accept.
        let mut nfa = LooseGraph::default();
        let (start, exit) = (nfa.add_state(), nfa.add_state());
        let base = nfa.add_copy(&graph, exit);
        nfa.tags[exit as usize] = 1;
        nfa.silent[exit as usize].extend(after_own.map(|it| base + it));
        nfa.edges[start as usize] =
            nfa.edges[base as usize].iter().copied().filter(|edge| edge.0 != own).collect();
        for (state, edges) in graph.edges.iter().enumerate() {
            if edges.iter().any(is_tail) {
                nfa.edges[base as usize + state].retain(|edge| edge.0 != own);
                nfa.silent[base as usize + state].push(start);
            }
        }
        self.smallest(&nfa)
    }

    fn expand(&mut self, owner: Option<RuleId>, bodies: &[Vec<Part>]) -> Result<LooseGraph, Error> {
        let plan = self.plan;
        let mut work =
            Expansion { nfa: LooseGraph::default(), pending: Vec::new(), copies: HashMap::new() };
        let (start, exit) = (work.nfa.add_state(), work.nfa.add_state());
        work.nfa.tags[exit as usize] = 1;
        self.add_bodies(&mut work, bodies, start, exit)?;
        while let Some((rule, from, to)) = work.pending.pop() {
            let is_sibling = owner.is_some_and(|owner| plan.group[owner] == plan.group[rule]);
            let in_place = !plan.is_called[rule] && (is_sibling || self.rules[rule].is_none());
            if !in_place && plan.is_nullable[rule] {
                work.nfa.silent[from as usize].push(to);
            }
            if !in_place && !self.is_inlined[rule] {
                work.nfa.edges[from as usize].push((self.first_call + rule as u32, to));
                continue;
            }
            let shares_start = in_place && plan.is_left_linear[rule];
            let key = (rule, if shares_start { from } else { to }, shares_start);
            let inner = match (work.copies.get(&key), &self.rules[rule]) {
                (Some(&inner), _) => inner,
                (None, Some(graph)) if !in_place => {
                    self.budget.spend(graph.size())?;
                    work.nfa.add_copy(graph, to)
                }
                (None, _) => {
                    let inner = work.nfa.add_state();
                    let (from, to) = if shares_start { (from, inner) } else { (inner, to) };
                    self.add_bodies(&mut work, &plan.bodies[rule], from, to)?;
                    inner
                }
            };
            work.copies.insert(key, inner);
            let (from, to) = if shares_start { (inner, to) } else { (from, inner) };
            work.nfa.silent[from as usize].push(to);
        }
        Ok(work.nfa)
    }

    fn add_bodies(
        &mut self,
        work: &mut Expansion,
        bodies: &[Vec<Part>],
        from: u32,
        to: u32,
    ) -> Result<(), Error> {
        for body in bodies {
            self.budget.spend(1 + 3 * body.len())?;
            if body.is_empty() {
                work.nfa.silent[from as usize].push(to);
            }
            let mut state = from;
            for (at, part) in body.iter().enumerate() {
                let next = if at + 1 == body.len() { to } else { work.nfa.add_state() };
                match *part {
                    Part::Rule(rule) => work.pending.push((rule, state, next)),
                    Part::Set(set) => {
                        let classes = &self.plan.sets[set];
                        self.budget.spend(classes.len())?;
                        work.nfa.edges[state as usize]
                            .extend(classes.iter().map(|&class| (class, next)));
                    }
                }
                state = next;
            }
        }
        Ok(())
    }
}
