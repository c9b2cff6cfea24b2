//! The tables of `parse` and `forest`, and the stack machine of an LR(1) automaton.

use std::collections::HashMap;

use kasami_runtime::tables::{
    ACCEPT, AFTER_LAST, BEFORE_TERMINAL, HIDDEN, LEAF, NODE, REDUCE, SHIFT, STAY,
};

use super::layout::{SetPool, bits, grid, rows, texts};
use super::program::{AGAIN, DROP, END, POP, PUSH, Program};
use crate::bnf::{Bnf, Shape, Symbol};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::Components;
use crate::first::Firsts;
use crate::graph::Graph;
use crate::lr::Lr;
use crate::syntax::{Definition, Name};
use crate::unit_set::Classes;

const FIRST_BUDGET: usize = 400_000_000;

/// The distinct labels of a definition, in the order of their first use.
pub fn labels(definition: &Definition) -> Vec<&Name> {
    let mut seen = std::collections::HashSet::new();
    let labels = definition
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .filter_map(|it| it.label.as_ref());
    labels.filter(|label| seen.insert(&label.text)).collect()
}

/// What each production leaves in a tree. Its literals are not yet split.
pub(super) fn syntax(bnf: &Bnf, definition: &Definition) -> Vec<u32> {
    let labels: Vec<&str> = labels(definition).into_iter().map(|it| &it.text[..]).collect();
    let numbers: HashMap<&str, u32> = labels.iter().copied().zip(1..).collect();
    let (mut productions, mut literals, mut origins) = (Vec::new(), Vec::new(), Vec::new());
    for production in &bnf.productions {
        let (mut len, mut spans) = (0, Vec::new());
        for &symbol in &production.body {
            let units = if let Symbol::Terminal(id) = symbol {
                bnf.terminals[id].units.len() as u32
            } else {
                1
            };
            if units > 1 {
                spans.extend([len, len + units]);
            }
            len += units;
        }
        let (shape, origin) = match production.shape {
            Shape::Hidden => (HIDDEN, [0; 3]),
            Shape::Leaf => (LEAF, [0; 3]),
            Shape::Node { rule, alternative } => {
                let label = definition
                    .rules
                    .get(rule)
                    .and_then(|rule| rule.alternatives[alternative].label.as_ref());
                (
                    NODE,
                    [
                        rule as u32,
                        alternative as u32,
                        label.map_or(0, |label| numbers[&label.text[..]]),
                    ],
                )
            }
        };
        productions.extend([production.head as u32, len, shape, u32::from(!spans.is_empty())]);
        literals.push(spans);
        origins.extend(origin);
    }
    rows([
        productions,
        rows(literals),
        origins,
        texts(definition.rules.iter().map(|rule| &rule.name.text)),
        texts(labels),
    ])
}

/// The table of the Earley parser, for a trimmed grammar whose literals are split.
pub(super) fn earley(bnf: &Bnf, classes: &Classes) -> Result<Vec<u32>, Error> {
    let mut budget = Budget::new("finding the look-ahead sets", FIRST_BUDGET);
    let firsts = Firsts::new(bnf, bnf.terminal_classes(classes), classes.count(), &mut budget)?;
    let follows = firsts.follows(bnf);
    let (mut slots, mut by_rule, mut pool) =
        (Vec::new(), vec![Vec::new(); bnf.names.len()], SetPool::default());
    let mut derives_alone = vec![Vec::new(); bnf.names.len()];
    for (index, production) in bnf.productions.iter().enumerate() {
        let (body, first) = (&production.body, slots.len());
        by_rule[production.head].push(first as u32 / 4);
        slots.resize(first + 4 * (body.len() + 1), 0);
        let mut look_ahead = follows[production.head].clone();
        for dot in (0..=body.len()).rev() {
            if dot < body.len() {
                if body[dot].rule().is_none_or(|rule| !firsts.nullable[rule]) {
                    look_ahead.0.fill(0);
                }
                firsts.add_first(&body[dot..=dot], &mut look_ahead);
            }
            let next = body
                .get(dot)
                .map_or(AFTER_LAST, |it| it.rule().map_or(BEFORE_TERMINAL, |rule| rule as u32));
            slots[first + 4 * dot..][..4].copy_from_slice(&[
                next,
                pool.add(&look_ahead),
                dot as u32,
                index as u32,
            ]);
        }
        let mut solid =
            body.iter().filter(|it| it.rule().is_none_or(|rule| !firsts.nullable[rule]));
        match (solid.next(), solid.next()) {
            (None, _) => derives_alone[production.head].extend(production.rules()),
            (Some(only), None) => derives_alone[production.head].extend(only.rule()),
            _ => {}
        }
    }
    let on_cycle = Components::new(&derives_alone).on_cycle;
    let cyclic =
        bits(bnf.names.len(), (0..bnf.names.len() as u32).filter(|&rule| on_cycle[rule as usize]));
    Ok(rows([vec![bnf.start as u32], slots, rows(by_rule), pool.words, cyclic]))
}

fn goto(lr: &Lr, state: u32, rule: usize) -> u32 {
    let gotos = &lr.states[state as usize].gotos;
    gotos[gotos.partition_point(|goto| goto.0 < rule)].1
}

/// The tables of the LR parser.
pub(super) fn lr(lr: &Lr, bnf: &Bnf, classes: &Classes) -> Vec<u32> {
    // A reduction that is a state's only action, and leaves no node, need not wait for its turn.
    let shift = |from: u32, mut to: u32| loop {
        let state = &lr.states[to as usize];
        let is_alone = state.kernel.len() == 1
            && state.shifts.is_empty()
            && state.gotos.is_empty()
            && !state.accepts;
        let reduced = state
            .reductions
            .first()
            .map(|it| &bnf.productions[it.0])
            .filter(|it| is_alone && it.shape == Shape::Hidden);
        match reduced.map(|it| (it.head, &it.body[..])) {
            Some((head, [_])) => to = goto(lr, from, head),
            Some((head, [first, _])) if *first == Symbol::Rule(head) => return STAY,
            _ => return to << 2 | SHIFT,
        }
    };
    let actions = lr.states.iter().zip(0..).map(|(state, from)| {
        let shifts = state.shifts.iter().map(|&(class, to)| (class, shift(from, to)));
        let reductions = state.reductions.iter().flat_map(|(production, classes)| {
            classes.members().into_iter().map(|class| (class, (*production as u32) << 2 | REDUCE))
        });
        shifts.chain(reductions).chain(state.accepts.then_some((classes.count(), ACCEPT))).collect()
    });
    let gotos = lr
        .states
        .iter()
        .map(|state| state.gotos.iter().map(|&(rule, to)| (rule as u32, to)).collect());
    rows([
        grid(actions.collect(), classes.count() as usize + 1, 0),
        grid(gotos.collect(), bnf.names.len(), 0),
    ])
}

/// The LR parser as a recognizer. Its state is the top of the parser's stack.
pub(super) fn lr_program(lr: &Lr, bnf: &Bnf, classes: &Classes) -> Graph {
    const STATE: u32 = 0;
    const GOTO: u32 = 1;
    let mut program = Program::default();
    (0..lr.states.len() as u32).for_each(|state| _ = program.node(&[STATE, state]));
    let enter = |program: &mut Program, from: u32, rule: usize| {
        let again = program.operation(AGAIN, goto(lr, from, rule));
        program.operation(PUSH + from, again)
    };
    for (state, from) in lr.states.iter().zip(0..) {
        for &(rule, _) in &state.gotos {
            let (node, next) =
                (program.node(&[GOTO, rule as u32]).0, enter(&mut program, from, rule));
            program.graph.edges[node as usize].push((POP + from, next));
        }
        let mut edges: Vec<_> = state
            .shifts
            .iter()
            .map(|&(class, to)| (class, program.operation(PUSH + from, to)))
            .collect();
        for (production, look_ahead) in &state.reductions {
            let (head, len) =
                (bnf.productions[*production].head, bnf.productions[*production].body.len());
            let last = if len == 0 {
                enter(&mut program, from, head)
            } else {
                program.node(&[GOTO, head as u32]).0
            };
            let next = (1..len).fold(last, |next, _| program.operation(DROP, next));
            edges.extend(
                look_ahead
                    .members()
                    .into_iter()
                    .map(|class| (if class == classes.count() { END } else { class }, next)),
            );
        }
        edges.extend(state.accepts.then(|| (END, program.accept())));
        program.graph.edges[from as usize] = edges;
    }
    program.finish()
}
