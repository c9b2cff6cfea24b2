//! The table of a deterministic program.
//!
//! A program over text first has its classes rewritten as `bytes`, through `utf8`, and `skipping`
//! picks the states with long loops. Then each state gets a row, and the `operations` a list.

mod bytes;
mod operations;
mod skipping;
mod utf8;

use kasami_runtime::layout::automaton::{AutomatonDraft, CellsDraft, Column, Entry};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::{Id, IdVec};

use self::skipping::Loop;
use crate::automata::program::{Program, Step};
use crate::budget::Budget;
use crate::finite::{Label, StateId};
use crate::sets::{Classes, Interner};

/// The cells of the largest table: 16 MiB.
const MAX_CELLS: usize = 1 << 22;

/// What the columns of a table stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Columns {
    Classes,
    Bytes,
    Utf8,
}

pub(crate) fn table(
    mut program: Program,
    classes: &Classes,
    columns: Columns,
) -> Result<Vec<u8>, Error> {
    let mut budget = Budget::new("the automaton's table", MAX_CELLS);
    let is_over_bytes = columns != Columns::Classes;
    let mut loops = program.nodes.states.each(Loop::default());
    if is_over_bytes {
        bytes::rewrite(&mut program, classes, columns == Columns::Utf8, &mut budget)?;
        loops = skipping::loops(&mut program);
    }
    let nodes = &program.nodes.states;
    let reached =
        program.nodes.shortest_paths().order.into_iter().filter(|&node| !nodes[node].accepts());
    let (operations, states): (Vec<StateId>, Vec<StateId>) =
        reached.partition(|&node| program.is_operation(node));
    let column_of: IdVec<Label, Column> = if is_over_bytes {
        byte_columns(&program, &states)
    } else {
        classes.members.ids().map(Column::from).collect()
    };
    let end = Column::new(column_of.iter().max().map_or(0, |last| last.index() + 1));
    let mut cells = CellsDraft::new(end, is_over_bytes);
    Budget::new("the automaton's table", MAX_CELLS).spend((states.len() + 1) * cells.stride())?;

    let accepted =
        nodes.iter().map(|node| node.tag.map_or(Entry::DEAD, |tag| Entry::accept(tag.cast())));
    let mut entries: IdVec<StateId, Entry> = accepted.collect();
    for &state in states.iter().filter(|&&state| !loops[state].is_long) {
        entries[state] = cells.add_state(loops[state].set);
    }
    let first_skipping = cells.next_state();
    for &state in states.iter().filter(|&&state| loops[state].is_long) {
        entries[state] = cells.add_state(loops[state].set);
    }
    let operations = operations::write(&program, &operations, &mut entries, &mut budget)?;
    for &state in &states {
        for edge in program.edges(state) {
            let column =
                if let Step::Read(label) = Step::of(edge) { column_of[label] } else { end };
            cells.set(entries[state], column, entries[edge.target]);
        }
    }
    let start = entries[StateId::FIRST];
    Ok(AutomatonDraft {
        start,
        end,
        first_skipping,
        reads_bytes: is_over_bytes,
        columns: column_of.into_vec(),
        cells,
        operations,
    }
    .into_bytes())
}

/// Bytes that every state treats alike share a column.
fn byte_columns(program: &Program, states: &[StateId]) -> IdVec<Label, Column> {
    let mut moves: IdVec<Label, Vec<StateId>> = IdVec::filled(Vec::new(), 256);
    for &state in states {
        for edge in program.edges(state) {
            if let Step::Read(byte) = Step::of(edge) {
                moves[byte].extend_from_slice(&[state, edge.target]);
            }
        }
    }
    let mut columns = Interner::default();
    moves.iter().map(|column| columns.intern(column).id).collect()
}
