//! A network's states in one list, with the look-ahead of each, and the `General` engine's table.

use kasami_runtime::tables::RETURN;

use super::layout::{self, SetPool, rows, table};
use crate::digraph::{Bits, Components, gather, reach};
use crate::graph::Graph;
use crate::network::Network;

/// The top's first state. State 0 is dead, and state 1 is [`RETURN`].
pub(super) const START: u32 = 3;
/// The state after the end of input.
pub(super) const ACCEPTED: u32 = 2;

#[derive(Clone, Default)]
pub(super) struct State {
    /// A class, which may be the end of input, and the next state.
    pub(super) reads: Vec<(u32, u32)>,
    /// A rule and the state that it returns to.
    pub(super) calls: Vec<(u32, u32)>,
    pub(super) returns: bool,
    rule: Option<usize>,
}

pub(super) struct States {
    pub(super) states: Vec<State>,
    /// Each rule's first state, which does not return. A rule comes before those it begins with.
    pub(super) entries: Vec<u32>,
    pub(super) end: u32,
    /// The classes that a state might go on with: exact, unless it returns.
    pub(super) look_ahead: Vec<Bits>,
    is_left_recursive: Vec<bool>,
    follows: Vec<Bits>,
}

impl States {
    pub(super) fn new(network: &Network) -> Self {
        let callees = |edges: &[(u32, u32)]| -> Vec<usize> {
            edges
                .iter()
                .filter_map(|edge| edge.0.checked_sub(network.first_call))
                .map(|it| it as usize)
                .collect()
        };
        let all =
            |graph: &Graph| graph.edges.iter().flat_map(|edges| callees(edges)).collect::<Vec<_>>();
        let of_rules = |list: &dyn Fn(&Graph) -> Vec<usize>| {
            network.rules.iter().map(|it| it.as_ref().map_or(Vec::new(), list)).collect::<Vec<_>>()
        };
        let is_called = reach(&of_rules(&all), all(&network.top));
        let corners = Components::new(&of_rules(&|graph| callees(&graph.edges[0])));
        let order: Vec<usize> =
            corners.members.iter().rev().flatten().copied().filter(|&it| is_called[it]).collect();
        let mut numbers = vec![0; network.rules.len()];
        order.iter().enumerate().for_each(|(number, &rule)| numbers[rule] = number as u32);

        let end = network.first_call - 1;
        let mut states = vec![State::default(); START as usize];
        states[RETURN as usize].returns = true;
        let mut add = |graph: &Graph, rule: Option<usize>| {
            let base = states.len() as u32;
            let only_returns =
                |state: u32| rule.is_some() && graph.edges[state as usize].is_empty();
            for (edges, &tag) in graph.edges.iter().zip(&graph.tags) {
                let mut state =
                    State { returns: tag != 0 && rule.is_some(), rule, ..State::default() };
                for &(label, target) in edges {
                    let target = if only_returns(target) { RETURN } else { base + target };
                    match label.checked_sub(network.first_call) {
                        Some(callee) => state.calls.push((numbers[callee as usize], target)),
                        None => state.reads.push((label, target)),
                    }
                }
                state.reads.extend((tag != 0 && rule.is_none()).then_some((end, ACCEPTED)));
                states.push(state);
            }
            base
        };
        add(&network.top, None);
        let graphs = order.iter().filter_map(|&rule| network.rules[rule].as_ref());
        let entries = graphs.enumerate().map(|(number, graph)| add(graph, Some(number))).collect();
        let is_left_recursive = order.iter().map(|&rule| corners.on_cycle[rule]).collect();
        let mut states = States {
            states,
            entries,
            end,
            look_ahead: Vec::new(),
            is_left_recursive,
            follows: Vec::new(),
        };
        states.find_look_ahead();
        states
    }

    fn find_look_ahead(&mut self) {
        let empty = Bits::new(self.end as usize + 1);
        let mut firsts = vec![empty.clone(); self.states.len()];
        for (state, first) in self.states.iter().zip(&mut firsts) {
            state.reads.iter().for_each(|read| first.insert(read.0));
        }
        let entered = |state: &State| {
            state.calls.iter().map(|call| self.entries[call.0 as usize] as usize).collect()
        };
        gather(&mut firsts, &self.states.iter().map(entered).collect::<Vec<_>>());
        let (mut follows, mut callers) =
            (vec![empty; self.entries.len()], vec![Vec::new(); self.entries.len()]);
        for state in &self.states {
            for &(callee, back) in &state.calls {
                follows[callee as usize].add(&firsts[back as usize]);
                callers[callee as usize]
                    .extend(state.rule.filter(|_| self.states[back as usize].returns));
            }
        }
        gather(&mut follows, &callers);
        for (state, first) in self.states.iter().zip(&mut firsts) {
            if let Some(rule) = state.rule.filter(|_| state.returns) {
                first.add(&follows[rule]);
            }
        }
        (1..=self.end).for_each(|class| firsts[RETURN as usize].insert(class));
        (self.look_ahead, self.follows) = (firsts, follows);
    }

    /// The classes before which a state might return, if it returns at all.
    pub(super) fn returns_on(&self, state: u32) -> Option<&Bits> {
        let State { returns, rule, .. } = self.states[state as usize];
        returns.then(|| rule.map_or(&self.look_ahead[state as usize], |rule| &self.follows[rule]))
    }

    pub(super) fn general_table(&self) -> Vec<u8> {
        let width = self.end as usize + 1;
        let (mut pool, mut sets, mut moves) = (SetPool::default(), Vec::new(), Vec::new());
        let none = Bits::new(width);
        for (id, (state, look_ahead)) in self.states.iter().zip(&self.look_ahead).enumerate() {
            let returns_on = self.returns_on(id as u32).unwrap_or(&none);
            sets.extend([pool.add(look_ahead), pool.add(returns_on)]);
            let mut branches = returns_on.clone();
            state.calls.iter().for_each(|call| {
                _ = branches.add(&self.look_ahead[self.entries[call.0 as usize] as usize])
            });
            let only_branches = if layout::is_dense(self.states.len(), width) {
                branches.members()
            } else {
                Vec::new()
            };
            let reads = state
                .reads
                .iter()
                .map(|&(class, target)| (class, target << 1 | u32::from(branches.contains(class))));
            moves.push(only_branches.into_iter().map(|class| (class, 1)).chain(reads).collect());
        }
        let calls = self.states.iter().map(|state| {
            state.calls.iter().flat_map(|&(rule, back)| [rule, back]).collect::<Vec<_>>()
        });
        // CYK's work for each unit grows with the grammar, and so does what `General` may do.
        let allowance = 32 + self.states.iter().map(|state| state.calls.len() as u32).sum::<u32>();
        table([
            vec![START, allowance],
            layout::grid(moves, width, 1),
            sets,
            rows(calls),
            self.entries
                .iter()
                .zip(&self.is_left_recursive)
                .map(|(entry, &it)| entry << 1 | u32::from(it))
                .collect(),
            pool.words,
        ])
    }
}
