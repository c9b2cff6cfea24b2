//! A deterministic automaton, with or without a stack, on its way to becoming a table.
//!
//! It is a [`Graph`], so that one minimisation serves for all. A node's labels say what it is: a
//! state reads classes and the end, an operation has the labels below, and a tagged node accepts.

use std::collections::HashMap;

use kasami_runtime::tables::{self as runtime, OPERATION};

use super::layout::{packed, table};
use super::skipping;
use super::utf8::Encoder;
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::graph::Graph;
use crate::interner::Interner;
use crate::unit_set::Classes;

pub(super) const END: u32 = PUSH - 1;
/// Plus the symbol.
pub(super) const PUSH: u32 = 1 << 28;
/// Plus the symbol. A node has one such edge for each symbol that it can find.
pub(super) const POP: u32 = 2 << 28;
pub(super) const DROP: u32 = 3 << 28;
/// Leads to a state that reads the same class.
pub(super) const AGAIN: u32 = 4 << 28;

/// The tag of a node that stands for the dead state.
const NOWHERE: u32 = u32::MAX;

/// The cells of the largest table: 16 MiB.
const MAX_CELLS: usize = 1 << 22;

/// What the columns of a table stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Columns {
    Classes,
    Bytes,
    Utf8,
}

/// A program in which equal keys are one node. Node 0 is the start, and has to come first.
#[derive(Default)]
pub(super) struct Program {
    pub(super) graph: Graph,
    pub(super) keys: Interner,
}

impl Program {
    /// The node of a key, and whether it is new. Keys from `END` up are taken.
    pub(super) fn node(&mut self, key: &[u32]) -> (u32, bool) {
        let found = self.keys.intern(key);
        if found.1 {
            self.graph.add_state(0, Vec::new());
        }
        found
    }

    pub(super) fn operation(&mut self, label: u32, next: u32) -> u32 {
        let (node, is_new) = self.node(&[label, next]);
        if is_new {
            self.graph.edges[node as usize].push((label, next));
        }
        node
    }

    pub(super) fn accept(&mut self) -> u32 {
        let node = self.node(&[END]).0;
        self.graph.tags[node as usize] = 1;
        node
    }

    pub(super) fn finish(mut self) -> Graph {
        self.graph.edges.iter_mut().for_each(|edges| edges.sort_unstable());
        self.graph
    }
}

/// The program of a DFA. At the end of input, a state's entry is its tag.
pub(super) fn of_dfa(dfa: &Graph) -> Graph {
    let mut program = Graph { edges: dfa.edges.clone(), tags: vec![0; dfa.len()] };
    for (state, &tag) in dfa.tags.iter().enumerate().filter(|it| *it.1 != 0) {
        let accept = program.add_state(tag, Vec::new());
        program.edges[state].push((END, accept));
    }
    program
}

fn is_operation(program: &Graph, node: u32) -> bool {
    program.edges[node as usize].first().is_some_and(|edge| edge.0 >= PUSH)
}

pub(super) fn uses_stack(program: &Graph) -> bool {
    (0..program.len() as u32).any(|node| is_operation(program, node))
}

/// Copies a chain of operations for one class, with no `AGAIN` left in it.
///
/// `AGAIN` looks at the last byte only, which does not tell the class of a longer character.
fn specialise(
    program: &mut Graph,
    copies: &mut HashMap<(u32, u32), u32>,
    root: u32,
    class: u32,
) -> Option<u32> {
    let mut pending = Vec::new();
    let mut copy = |program: &mut Graph, pending: &mut Vec<u32>, mut node: u32| {
        while let [(AGAIN, state)] = program.edges[node as usize][..] {
            node = program.next(state, class)?;
        }
        if !is_operation(program, node) {
            return Some(node);
        }
        Some(*copies.entry((node, class)).or_insert_with(|| {
            pending.push(program.len() as u32);
            program.add_state(0, program.edges[node as usize].clone())
        }))
    };
    let root = copy(program, &mut pending, root);
    while let Some(node) = pending.pop() {
        let edges = std::mem::take(&mut program.edges[node as usize]);
        let first = edges[0].0;
        let edges: Vec<_> = edges
            .into_iter()
            .filter_map(|(label, next)| Some((label, copy(program, &mut pending, next)?)))
            .collect();
        // An operation that leads nowhere stays one, so that it fails where it stands.
        let nowhere = if edges.is_empty() {
            vec![(first, program.add_state(NOWHERE, Vec::new()))]
        } else {
            edges
        };
        program.edges[node as usize] = nowhere;
    }
    root
}

/// Rewrites the states' classes as bytes. The stack moves on the last byte of a character.
fn over_bytes(
    program: &mut Graph,
    classes: &Classes,
    is_utf8: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    let single_bytes: Vec<u32> =
        (0..if is_utf8 { 0x80 } else { 0x100 }).map(|byte| classes.of_unit(byte)).collect();
    let mut encoder = Encoder::new(classes);
    let has_again = program.edges.iter().any(|edges| matches!(edges[..], [(AGAIN, _)]));
    let (mut copies, mut rewritten) = (HashMap::new(), Vec::new());
    let mut targets = vec![None; classes.count() as usize];
    for state in 0..program.len() {
        if is_operation(program, state as u32) || program.edges[state].is_empty() {
            continue;
        }
        let before = program.len();
        targets.fill(None);
        program.edges[state]
            .iter()
            .filter(|edge| edge.0 != END)
            .for_each(|edge| targets[edge.0 as usize] = Some(edge.1));
        let mut edges = Vec::new();
        for (byte, &class) in single_bytes.iter().enumerate() {
            if let Some(target) = targets[class as usize] {
                edges.push((byte as u32, target));
            }
        }
        if is_utf8 {
            for &class in encoder.wide_classes.iter().filter(|_| has_again) {
                targets[class as usize] = targets[class as usize]
                    .and_then(|it| specialise(program, &mut copies, it, class));
            }
            edges.extend_from_slice(encoder.lead_bytes(program, &targets));
        }
        edges.extend(program.next(state as u32, END).map(|target| (END, target)));
        budget.spend(32 * (1 + program.len() - before))?;
        rewritten.push((state, edges));
    }
    rewritten.into_iter().for_each(|(state, edges)| program.edges[state] = edges);
    Ok(())
}

pub(super) fn write(
    mut program: Graph,
    classes: &Classes,
    columns: Columns,
) -> Result<Vec<u8>, Error> {
    let mut budget = Budget::new("the automaton's table", MAX_CELLS);
    if columns != Columns::Classes {
        over_bytes(&mut program, classes, columns == Columns::Utf8, &mut budget)?;
    }
    let is_over_bytes = columns != Columns::Classes;
    let loops = if is_over_bytes { skipping::loops(&mut program) } else { Vec::new() };
    let nodes = program.shortest_paths().order;
    let (operations, others): (Vec<u32>, Vec<u32>) =
        nodes.iter().partition(|&&node| is_operation(&program, node));
    let states: Vec<u32> =
        others.into_iter().filter(|&node| program.tags[node as usize] == 0).collect();
    let column_of = if columns == Columns::Classes {
        (0..classes.count()).collect()
    } else {
        byte_columns(&program, &states)
    };
    let end = column_of.iter().max().map_or(0, |last| last + 1) as usize;
    let stride = end + 1 + if is_over_bytes { 4 } else { 0 };
    Budget::new("the automaton's table", MAX_CELLS).spend((states.len() + 1) * stride)?;

    let mut entries: Vec<u32> =
        program.tags.iter().map(|&tag| if tag == NOWHERE { runtime::DEAD } else { tag }).collect();
    let (skipping, plain): (Vec<u32>, Vec<u32>) =
        states.iter().partition(|&&it| is_over_bytes && loops[it as usize].is_long);
    let (mut cells, first_skipping) = (vec![runtime::DEAD; stride], (plain.len() + 1) * stride);
    for state in plain.into_iter().chain(skipping) {
        entries[state as usize] = cells.len() as u32;
        cells.resize(cells.len() + end + 1, runtime::DEAD);
        if is_over_bytes {
            cells.extend(packed(&loops[state as usize].set));
        }
    }
    let operations = write_operations(&program, &operations, &mut entries, &mut budget)?;
    for &state in &states {
        let row = &mut cells[entries[state as usize] as usize..];
        for &(label, target) in &program.edges[state as usize] {
            row[if label == END { end } else { column_of[label as usize] as usize }] =
                entries[target as usize];
        }
    }
    let column_of: Vec<u8> =
        (0..256).map(|byte| column_of.get(byte).map_or(0, |&it| it as u8)).collect();
    Ok(table([
        vec![entries[0], end as u32, first_skipping as u32],
        packed(&column_of),
        cells,
        operations,
    ]))
}

/// Bytes that every state treats alike share a column.
fn byte_columns(program: &Graph, states: &[u32]) -> Vec<u32> {
    let mut moves = vec![Vec::new(); 256];
    for &state in states {
        for &(byte, target) in &program.edges[state as usize] {
            if byte != END {
                moves[byte as usize].extend_from_slice(&[state, target]);
            }
        }
    }
    let mut columns = Interner::default();
    moves.iter().map(|column| columns.intern(column).0).collect()
}

/// Lays the operations out, and fills in their entries. Stack symbols are numbered without gaps.
fn write_operations(
    program: &Graph,
    operations: &[u32],
    entries: &mut [u32],
    budget: &mut Budget,
) -> Result<Vec<u32>, Error> {
    let edges = |node: u32| &program.edges[node as usize];
    let mut symbols: Vec<u32> = operations
        .iter()
        .flat_map(|&it| edges(it))
        .filter(|it| it.0 < DROP)
        .map(|it| it.0 % PUSH)
        .collect();
    symbols.sort_unstable();
    symbols.dedup();
    let number = |label: u32| symbols.partition_point(|&it| it < label % PUSH) as u32;
    let mut words = Vec::new();
    let mut links = Vec::new();
    for &node in operations {
        entries[node as usize] = OPERATION | words.len() as u32;
        let (first, last) = (edges(node)[0].0, edges(node)[edges(node).len() - 1].0);
        match first {
            AGAIN => words.push(runtime::AGAIN),
            DROP => words.push(runtime::DROP),
            _ if first < POP => words.extend([runtime::PUSH, number(first)]),
            _ => words.extend([runtime::POP, number(first), number(last) - number(first) + 1]),
        }
        links.extend(
            edges(node).iter().map(|&(label, next)| {
                (words.len() + (number(label) - number(first)) as usize, next)
            }),
        );
        let len = (number(last) - number(first)) as usize + 1;
        budget.spend(len)?;
        words.resize(words.len() + len, runtime::DEAD);
    }
    links.into_iter().for_each(|(at, next)| words[at] = entries[next as usize]);
    Ok(words)
}
