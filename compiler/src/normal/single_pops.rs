//! A pushdown automaton in the textbook's form: each move pops one symbol, and an empty stack accepts.

use std::collections::HashMap;

use kasami_syntax::model::{Acceptance, Machine, MoveId, Name, StackSymbol, StateId, UnitSet};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::names::Namer;

use crate::steps::Log;

/// A move that pops exactly one symbol.
pub(super) struct Edge {
    /// The machine's move that begins with it.
    pub(super) applies: Option<MoveId>,
    pub(super) to: StateId,
    pub(super) push: Vec<StackSymbol>,
    /// Whether the popped symbol goes back under `push`.
    pub(super) keeps_top: bool,
}

pub(super) struct SinglePops {
    pub(super) states: IdVec<StateId, String>,
    pub(super) symbols: IdVec<StackSymbol, String>,
    /// The first stack, top first.
    pub(super) stack: Vec<StackSymbol>,
    /// By state and top, where `None` is any top.
    edges: HashMap<(StateId, Option<StackSymbol>), Vec<Edge>>,
}

impl Edge {
    fn only_pops(applies: Option<MoveId>, to: StateId) -> Edge {
        Edge { applies, to, push: Vec::new(), keeps_top: false }
    }
}

impl SinglePops {
    /// The machine has one stack.
    pub(super) fn new(machine: &Machine, log: &mut Log) -> Self {
        let text = |name: &Name| name.text.clone();
        let mut plain = SinglePops {
            states: machine.states.iter().map(text).collect(),
            symbols: machine.symbols.iter().map(text).collect(),
            stack: machine.stacks[0].clone(),
            edges: HashMap::new(),
        };
        let mut namer = Namer::new(plain.states.iter().map(String::as_str));
        for (id, step) in machine.moves.entries() {
            if step.read.iter().any(UnitSet::is_empty) {
                continue;
            }
            let pop = &step.pop[0];
            let mut from = step.from;
            let mut applies = Some(id);
            for &top in &pop[..pop.len().saturating_sub(1)] {
                let to = plain.states.push(namer.numbered(machine.name(step.from)));
                plain.add(from, Some(top), Edge::only_pops(applies.take(), to));
                from = to;
            }
            let push = step.push[0].clone();
            plain.add(
                from,
                pop.last().copied(),
                Edge { applies, to: step.to, push, keeps_top: pop.is_empty() },
            );
        }
        if plain.states.len() > machine.states.len() {
            log.step(format_args!("Pop one symbol at a time, through new states"));
        }
        // Otherwise an empty stack ends the run between two moves, and means what it says.
        let needs_bottom =
            plain.stack.is_empty() || machine.moves.iter().any(|step| step.pop[0].len() != 1);
        if needs_bottom || machine.acceptance != Acceptance::EmptyStack {
            plain.add_bottom(machine, namer.fresh("end"), log);
        }
        plain
    }

    /// The moves that a state has with `top` on the stack.
    pub(super) fn edges(&self, state: StateId, top: StackSymbol) -> impl Iterator<Item = &Edge> {
        [Some(top), None].into_iter().filter_map(move |top| self.edges.get(&(state, top))).flatten()
    }

    fn add(&mut self, from: StateId, top: Option<StackSymbol>, edge: Edge) {
        self.edges.entry((from, top)).or_default().push(edge);
    }

    /// Puts a marker under the stack, which only a new state pops, where the machine accepts.
    fn add_bottom(&mut self, machine: &Machine, end_name: String, log: &mut Log) {
        let marker = Namer::new(self.symbols.iter().map(String::as_str)).fresh("Bottom");
        log.step(format_args!(
            "Put {marker} under the stack, and accept by emptying the stack in a new state, {end_name}"
        ));
        let end = self.states.push(end_name);
        let bottom = self.symbols.push(marker);
        self.stack.push(bottom);
        match &machine.acceptance {
            Acceptance::FinalStates(finals) => {
                for &state in finals.iter().chain([&end]) {
                    self.add(state, None, Edge::only_pops(None, end));
                }
            }
            Acceptance::EmptyStack => {
                for state in machine.states.ids() {
                    self.add(state, Some(bottom), Edge::only_pops(None, end));
                }
            }
        }
    }
}
