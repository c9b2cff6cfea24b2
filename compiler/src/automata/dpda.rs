//! The program of a deterministic one-stack machine.
//!
//! A state of the program is a [`Head`]: the machine's state together with its top symbol, which is
//! therefore not on the real stack. What the empty moves do from each head is worked out here, so
//! that no run can loop, and each unit costs a bounded number of steps besides its pops. With
//!
//! ```text
//! p, empty, Z -> q, A Z;      q, "a", A -> r, empty;
//! ```
//!
//! the head `(p, Z)` reads `a` and goes straight to `(r, Z)`.

use std::collections::{BTreeMap, HashMap};

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Acceptance, Machine, MoveId, StackSymbol, StateId};
use kasami_syntax::support::{Id, IdVec, ids};

use super::program::{Assembly, Program, Step};
use crate::budget::Budget;
use crate::finite::Edge;
use crate::sets::{Class, Classes};

const BUDGET: usize = 4_000_000;

/// The machine's state, and how far it is into a move.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Control {
    state: StateId,
    /// The symbols that a move of several pops has looked at, top first.
    held: Vec<StackSymbol>,
    /// The moves whose strings are being read.
    reading: Vec<MoveId>,
    /// The units of those that have been.
    read: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Head {
    control: Control,
    top: StackSymbol,
}

/// Where some moves from a head lead.
#[derive(Clone)]
struct Target {
    control: Control,
    /// What replaces the top, top first. With none, it has been popped.
    symbols: Vec<StackSymbol>,
}

/// What the empty moves from a head do.
#[derive(Clone)]
struct Summary {
    /// `None` if they never end.
    end: Option<Target>,
    /// Whether they pass a configuration that accepts.
    accepts: bool,
}

/// A head whose empty moves are being followed, and how far they have come.
struct Open {
    head: Head,
    so_far: Summary,
}

/// When a state reads its class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reads {
    Next,
    /// The last once more, since that only made the machine pop.
    Again,
}

struct Translation<'a> {
    machine: &'a Machine,
    classes: &'a Classes,
    by_state: IdVec<StateId, Vec<MoveId>>,
    is_final: IdVec<StateId, bool>,
    /// The symbol under the machine's own.
    bottom: StackSymbol,
    budget: Budget,
    summaries: HashMap<Head, Summary>,
    assembly: Assembly,
    states: HashMap<Head, StateId>,
    poppers: HashMap<(Control, Reads), StateId>,
    pending: Vec<Head>,
}

/// The last of `classes` is the phantom, which every state reads, so that none is dropped as dead.
pub(crate) fn program_of_machine(machine: &Machine, classes: &Classes) -> Result<Program, Error> {
    let mut this = Translation {
        machine,
        classes,
        by_state: machine.moves_by_state(),
        is_final: machine.final_flags(),
        bottom: machine.symbols.next_id(),
        budget: Budget::new("building the deterministic machine", BUDGET),
        summaries: HashMap::new(),
        assembly: Assembly::default(),
        states: HashMap::new(),
        poppers: HashMap::new(),
        pending: Vec::new(),
    };
    let control = Control { held: machine.stacks[0].clone(), ..Control::at(machine.start) };
    this.state(Head { control, top: this.bottom });
    while let Some(head) = this.pending.pop() {
        let node = this.states[&head];
        *this.assembly.program.edges_mut(node) = this.edges(head)?;
    }
    this.assembly.finish().minimize(&mut this.budget)
}

impl Control {
    fn at(state: StateId) -> Self {
        Control { state, held: Vec::new(), reading: Vec::new(), read: 0 }
    }
}

impl Head {
    /// The symbols that are known to be on top.
    fn known(&self) -> Vec<StackSymbol> {
        [&self.control.held[..], &[self.top]].concat()
    }
}

impl Target {
    fn head(&self) -> Option<Head> {
        Some(Head { control: self.control.clone(), top: *self.symbols.first()? })
    }

    /// Where the moves that lead from its head to `later` lead from here.
    fn then(&self, mut later: Target) -> Target {
        later.symbols.extend_from_slice(&self.symbols[1..]);
        later
    }
}

impl Translation<'_> {
    fn state(&mut self, head: Head) -> StateId {
        *self.states.entry(head).or_insert_with_key(|head| {
            self.pending.push(head.clone());
            self.assembly.program.add(Vec::new())
        })
    }

    /// The operations that replace the top, and then the state.
    fn enter(&mut self, target: Target, reads: Reads) -> Result<StateId, Error> {
        self.budget.spend(8 + target.symbols.len())?;
        let Some(head) = target.head() else { return self.popper(target.control, reads) };
        let mut node = self.state(head);
        if reads == Reads::Again {
            node = self.assembly.operation(Step::Again, node);
        }
        for symbol in &target.symbols[1..] {
            node = self.assembly.operation(Step::Push(symbol.cast()), node);
        }
        Ok(node)
    }

    /// The operation that takes a new top from the real stack.
    fn popper(&mut self, control: Control, reads: Reads) -> Result<StateId, Error> {
        let key = (control.clone(), reads);
        if let Some(&node) = self.poppers.get(&key) {
            return Ok(node);
        }
        let node = self.assembly.program.add(Vec::new());
        self.poppers.insert(key, node);
        for symbol in ids::<StackSymbol>(0..self.bottom.index() + 1) {
            let next =
                self.enter(Target { control: control.clone(), symbols: vec![symbol] }, reads)?;
            self.assembly.link(node, Step::Pop(symbol.cast()), next);
        }
        Ok(node)
    }

    fn edges(&mut self, head: Head) -> Result<Vec<Edge>, Error> {
        let Summary { end, accepts } = self.summary(head)?;
        let accept = self.assembly.accept();
        let phantom = Class::new(self.classes.end().index() - 1);
        let mut edges = vec![Edge::on(phantom, accept)];
        let mut at_end = accepts.then_some(accept);
        match end.map(|target| (target.head(), target)) {
            None => {}
            Some((None, popped)) => {
                let pop = self.enter(popped, Reads::Again)?;
                edges.extend(ids(1..phantom.index()).map(|class| Edge::on(class, pop)));
                at_end.get_or_insert(pop);
            }
            Some((Some(halted), target)) => {
                for (class, moves) in self.moves_by_class(&halted) {
                    let after = target.then(self.read(&halted, moves));
                    edges.push(Edge::on(class, self.enter(after, Reads::Next)?));
                }
            }
        }
        edges.extend(at_end.map(|node| Step::End.to(node)));
        self.budget.spend(edges.len())?;
        Ok(edges)
    }

    /// The moves whose pops agree with the symbols that are known.
    fn candidates(&self, head: &Head) -> Vec<MoveId> {
        let control = &head.control;
        let known = head.known();
        let moves = if control.read > 0 { &control.reading } else { &self.by_state[control.state] };
        let agrees =
            |&id: &MoveId| self.machine.moves[id].pop[0].iter().zip(&known).all(|(a, b)| a == b);
        moves.iter().copied().filter(agrees).collect()
    }

    /// The moves that can read each class, from a head that has no empty move.
    fn moves_by_class(&self, head: &Head) -> BTreeMap<Class, Vec<MoveId>> {
        let mut by_class: BTreeMap<Class, Vec<MoveId>> = BTreeMap::new();
        for id in self.candidates(head) {
            for class in self.classes.of_set(&self.machine.moves[id].read[head.control.read]) {
                by_class.entry(class).or_default().push(id);
            }
        }
        by_class
    }

    /// Reads one unit of some moves. Only a move that is alone can end with it.
    fn read(&self, head: &Head, moves: Vec<MoveId>) -> Target {
        let read = head.control.read + 1;
        if self.machine.moves[moves[0]].read.len() == read {
            return self.apply(moves[0], head);
        }
        Target {
            control: Control { reading: moves, read, ..head.control.clone() },
            symbols: vec![head.top],
        }
    }

    fn apply(&self, id: MoveId, head: &Head) -> Target {
        let step = &self.machine.moves[id];
        let symbols = [&step.push[0], &head.known()[step.pop[0].len()..]].concat();
        Target { control: Control::at(step.to), symbols }
    }

    /// The step from a head that reads nothing: an empty move, or a look at one more symbol.
    fn silent_step(&self, head: &Head) -> Option<Target> {
        let moves = &self.machine.moves;
        let held = head.known();
        let candidates = self.candidates(head);
        if candidates.iter().any(|&id| moves[id].pop[0].len() > held.len()) {
            return Some(Target {
                control: Control { held, ..head.control.clone() },
                symbols: Vec::new(),
            });
        }
        candidates.into_iter().find(|&id| moves[id].read.is_empty()).map(|id| self.apply(id, head))
    }

    fn accepts(&self, Head { control, top }: &Head) -> bool {
        control.read == 0
            && match self.machine.acceptance {
                Acceptance::EmptyStack => control.held.is_empty() && *top == self.bottom,
                Acceptance::FinalStates(_) => self.is_final[control.state],
            }
    }

    /// Runs the empty moves from a head. Meeting a head that is still open means that they loop.
    fn summary(&mut self, mut head: Head) -> Result<Summary, Error> {
        let mut open: Vec<Open> = Vec::new();
        let mut depths: HashMap<Head, usize> = HashMap::new();
        loop {
            self.budget.spend(8 + self.by_state[head.control.state].len() / 4)?;
            let accepts = self.accepts(&head);
            let mut done = if let Some(summary) = self.summaries.get(&head) {
                Some(summary.clone())
            } else if let Some(&depth) = depths.get(&head) {
                Some(Summary {
                    end: None,
                    accepts: open[depth..].iter().any(|outer| outer.so_far.accepts),
                })
            } else if let end @ Some(_) = self.silent_step(&head) {
                depths.insert(head.clone(), open.len());
                open.push(Open { head, so_far: Summary { end, accepts } });
                None
            } else {
                Some(Summary {
                    end: Some(Target { control: head.control, symbols: vec![head.top] }),
                    accepts,
                })
            };
            // Hands each finished summary to the head that waits for it, until one can go on.
            head = loop {
                let Some(Open { so_far, .. }) = open.last_mut() else {
                    return done.ok_or_else(|| self.budget.exceeded());
                };
                let mut has_halted = false;
                if let Some(inner) = done {
                    has_halted = inner.end.as_ref().is_some_and(|end| !end.symbols.is_empty());
                    so_far.accepts |= inner.accepts;
                    so_far.end =
                        so_far.end.take().zip(inner.end).map(|(outer, inner)| outer.then(inner));
                }
                self.budget.spend(so_far.end.as_ref().map_or(0, |end| end.symbols.len()))?;
                if !has_halted && let Some(next) = so_far.end.as_ref().and_then(Target::head) {
                    break next;
                }
                done = open.pop().map(|Open { head, so_far }| {
                    self.summaries.entry(head).or_insert(so_far).clone()
                });
            };
        }
    }
}
