//! The program of a deterministic one-stack machine.
//!
//! A control state keeps the symbols that a move of several pops has looked at, and how far a string
//! has been read. What the empty moves do from each control state and top symbol is worked out here,
//! so that no run can loop, and each unit costs a bounded number of steps besides its pops.

use std::collections::{BTreeMap, HashMap};

use super::program::{AGAIN, END, POP, PUSH, Program};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::graph::Graph;
use crate::machine::{Acceptance, Machine, StackSymbol, StateId};
use crate::unit_set::Classes;

const BUDGET: usize = 4_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Control {
    state: StateId,
    /// The symbols above the real stack, top first.
    held: Vec<StackSymbol>,
    /// The moves whose strings are being read, and how much of them has been.
    reading: Vec<usize>,
    read: usize,
}

/// A control state, and the symbols that replace the top, top first.
type Target = (Control, Vec<StackSymbol>);
type Head = (Control, StackSymbol);

/// Where the empty moves from a head end, and whether they pass a configuration that accepts.
#[derive(Clone)]
struct Summary {
    /// With no symbols, the top has been popped. `None` if they never end.
    end: Option<Target>,
    accepts: bool,
}

struct Builder<'a> {
    machine: &'a Machine,
    classes: &'a Classes,
    by_state: Vec<Vec<usize>>,
    /// The symbol under the machine's own.
    bottom: StackSymbol,
    budget: Budget,
    summaries: HashMap<Head, Summary>,
    program: Program,
    numbers: HashMap<Control, u32>,
    pending: Vec<(u32, Head)>,
}

/// The last of `classes` is the phantom, which every state reads, so that none is dropped as dead.
pub(super) fn program(machine: &Machine, classes: &Classes) -> Result<Graph, Error> {
    let mut builder = Builder {
        machine,
        classes,
        by_state: machine.moves_by_state(),
        bottom: machine.symbols.len(),
        budget: Budget::new("building the deterministic machine", BUDGET),
        summaries: HashMap::new(),
        program: Program::default(),
        numbers: HashMap::new(),
        pending: Vec::new(),
    };
    builder.state((
        Control { held: machine.stacks[0].clone(), ..Control::at(machine.start) },
        builder.bottom,
    ));
    while let Some((node, head)) = builder.pending.pop() {
        builder.program.graph.edges[node as usize] = builder.edges(head)?;
    }
    builder.program.finish().minimize(&mut builder.budget)
}

impl Control {
    fn at(state: StateId) -> Self {
        Control { state, held: Vec::new(), reading: Vec::new(), read: 0 }
    }
}

impl Builder<'_> {
    fn number(&mut self, control: &Control) -> u32 {
        let next = self.numbers.len() as u32;
        *self.numbers.entry(control.clone()).or_insert(next)
    }

    fn state(&mut self, head: Head) -> u32 {
        let number = self.number(&head.0);
        let (node, is_new) = self.program.node(&[0, number, head.1 as u32]);
        self.pending.extend(is_new.then_some((node, head)));
        node
    }

    /// The operations that replace the top, and then the state, which may read the class `again`.
    fn enter(&mut self, (control, symbols): Target, again: bool) -> Result<u32, Error> {
        self.budget.spend(8 + symbols.len())?;
        if let Some((&top, below)) = symbols.split_first() {
            let state = self.state((control, top));
            let next = if again { self.program.operation(AGAIN, state) } else { state };
            return Ok(below
                .iter()
                .fold(next, |next, &symbol| self.program.operation(PUSH + symbol as u32, next)));
        }
        let number = self.number(&control);
        let (node, is_new) = self.program.node(&[1, number, u32::from(again)]);
        for symbol in (0..=self.bottom).filter(|_| is_new) {
            let next = self.enter((control.clone(), vec![symbol]), again)?;
            self.program.graph.edges[node as usize].push((POP + symbol as u32, next));
        }
        Ok(node)
    }

    fn edges(&mut self, head: Head) -> Result<Vec<(u32, u32)>, Error> {
        let Summary { end, accepts } = self.summary(head)?;
        let (phantom, accept) = (self.classes.count() - 1, self.program.accept());
        let mut edges = BTreeMap::from([(phantom, accept)]);
        match end {
            None => {}
            Some((control, symbols)) if symbols.is_empty() => {
                let pop = self.enter((control, symbols), true)?;
                edges.extend((1..phantom).chain([END]).map(|label| (label, pop)));
            }
            Some((control, symbols)) => {
                let (known, mut by_class) = (
                    [&control.held[..], &symbols[..1]].concat(),
                    BTreeMap::<u32, Vec<usize>>::new(),
                );
                for index in self.candidates(&control, &known) {
                    let classes =
                        self.classes.of_set(&self.machine.moves[index].read[control.read]);
                    classes
                        .into_iter()
                        .for_each(|class| by_class.entry(class).or_default().push(index));
                }
                for (class, reading) in by_class {
                    let (next, mut replacement) =
                        match self.machine.moves[reading[0]].read.len() - control.read {
                            1 => self.apply(reading[0], &known),
                            _ => (
                                Control { reading, read: control.read + 1, ..control.clone() },
                                symbols[..1].to_vec(),
                            ),
                        };
                    replacement.extend_from_slice(&symbols[1..]);
                    edges.insert(class, self.enter((next, replacement), false)?);
                }
            }
        }
        edges.extend(accepts.then_some((END, accept)));
        self.budget.spend(edges.len())?;
        Ok(edges.into_iter().collect())
    }

    /// The moves whose pops agree with the symbols that are known.
    fn candidates(&self, control: &Control, known: &[StackSymbol]) -> Vec<usize> {
        let moves = if control.read > 0 { &control.reading } else { &self.by_state[control.state] };
        moves
            .iter()
            .copied()
            .filter(|&it| self.machine.moves[it].pop[0].iter().zip(known).all(|(a, b)| a == b))
            .collect()
    }

    fn apply(&self, index: usize, known: &[StackSymbol]) -> Target {
        let step = &self.machine.moves[index];
        (Control::at(step.to), [&step.push[0], &known[step.pop[0].len()..]].concat())
    }

    /// The step from a head that reads nothing: an empty move, or a look at one more symbol.
    fn silent_step(&self, (control, top): &Head) -> Option<Target> {
        let known = [&control.held[..], &[*top]].concat();
        let (moves, candidates) = (&self.machine.moves, self.candidates(control, &known));
        if candidates.iter().any(|&it| moves[it].pop[0].len() > known.len()) {
            return Some((Control { held: known, ..control.clone() }, Vec::new()));
        }
        candidates.iter().find(|&&it| moves[it].read.is_empty()).map(|&it| self.apply(it, &known))
    }

    fn accepts(&self, (control, top): &Head) -> bool {
        control.read == 0
            && match self.machine.acceptance {
                Acceptance::EmptyStack => control.held.is_empty() && *top == self.bottom,
                Acceptance::FinalStates(_) => self.machine.is_final(control.state),
            }
    }

    /// Runs the empty moves from a head. Meeting a head that is still open means that they loop.
    fn summary(&mut self, root: Head) -> Result<Summary, Error> {
        let mut open: Vec<(Head, Summary)> = Vec::new();
        let mut depths: HashMap<Head, usize> = HashMap::new();
        let mut head = root;
        loop {
            self.budget.spend(8 + self.by_state[head.0.state].len() / 4)?;
            let mut done =
                match (self.summaries.get(&head), depths.get(&head), self.silent_step(&head)) {
                    (Some(summary), ..) => Some(summary.clone()),
                    (_, Some(&depth), _) => Some(Summary {
                        end: None,
                        accepts: open[depth..].iter().any(|it| it.1.accepts),
                    }),
                    (.., None) => Some(Summary {
                        accepts: self.accepts(&head),
                        end: Some((head.0.clone(), vec![head.1])),
                    }),
                    (.., end) => {
                        depths.insert(head.clone(), open.len());
                        open.push((head.clone(), Summary { end, accepts: self.accepts(&head) }));
                        None
                    }
                };
            // Hands each finished summary to the head that waits for it, until one can go on.
            loop {
                let Some((_, summary)) = open.last_mut() else {
                    return done.ok_or_else(|| self.budget.exceeded());
                };
                let mut has_halted = false;
                if let Some(inner) = done {
                    summary.accepts |= inner.accepts;
                    has_halted = inner.end.as_ref().is_some_and(|end| !end.1.is_empty());
                    summary.end = inner
                        .end
                        .zip(summary.end.take())
                        .map(|(inner, outer)| (inner.0, [&inner.1, &outer.1[1..]].concat()));
                }
                self.budget.spend(summary.end.as_ref().map_or(0, |end| end.1.len()))?;
                if let Some((control, symbols)) =
                    summary.end.as_ref().filter(|end| !has_halted && !end.1.is_empty())
                {
                    head = (control.clone(), symbols[0]);
                    break;
                }
                done = open
                    .pop()
                    .map(|(head, summary)| self.summaries.entry(head).or_insert(summary).clone());
            }
        }
    }
}
