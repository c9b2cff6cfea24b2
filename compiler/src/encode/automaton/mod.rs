//! The table of a deterministic program.
//!
//! A program over text first has its classes rewritten as `bytes`, through `utf8`, and `skipping`
//! picks the states with long loops. Then each state gets a row, and the `operations` a list. A
//! large table that no engine reads byte by byte has sparse rows, with `fallbacks`.

mod bytes;
mod fallbacks;
mod operations;
mod skipping;
mod utf8;

use kasami_runtime::layout::SparseRow;
use kasami_runtime::layout::automaton::{AutomatonDraft, CellsDraft, Column, Entry};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::{Id, IdVec};

use self::skipping::Loop;
use crate::automata::program::{Program, Step};
use crate::budget::Budget;
use crate::finite::{Edge, Label, StateId};
use crate::sets::{Classes, Interner};

/// The cells of the largest table: 16 MiB.
const MAX_CELLS: usize = 1 << 22;

/// Past this many states times classes, a table is sparse if it may be.
const MANY_CELLS: usize = 1 << 15;

/// What the columns of a table stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Columns {
    Classes,
    Bytes,
    Utf8,
}

/// The table of an engine.
pub(crate) fn table(
    program: Program,
    classes: &Classes,
    columns: Columns,
) -> Result<Vec<u8>, Error> {
    let is_sparse = columns == Columns::Classes && is_large(&program, classes);
    encode(program, classes, columns, is_sparse)
}

/// The table of a lexer.
pub(crate) fn lexer_table(
    program: Program,
    classes: &Classes,
    columns: Columns,
) -> Result<Vec<u8>, Error> {
    let is_sparse = is_large(&program, classes);
    encode(program, classes, columns, is_sparse)
}

fn is_large(program: &Program, classes: &Classes) -> bool {
    let states = program.nodes.states.ids().filter(|&node| !program.is_operation(node));
    states.count() * classes.members.len() > MANY_CELLS
}

fn budget() -> Budget {
    Budget::new("the automaton's table", MAX_CELLS)
}

fn encode(
    mut program: Program,
    classes: &Classes,
    columns: Columns,
    is_sparse: bool,
) -> Result<Vec<u8>, Error> {
    let mut budget = budget();
    let reads_bytes = columns != Columns::Classes;
    if is_sparse {
        // Characters of several bytes share their first, so their classes are kept or dropped as one.
        let past_ascii = UnitSet::range(0x80, char::MAX.into());
        let is_wide = IdVec::<Label, bool>::from_iter(
            classes.members.iter().map(|set| reads_bytes && set.overlaps(&past_ascii)),
        );
        fallbacks::choose(&mut program, StateId::FIRST);
        fallbacks::thin(&mut program, &|label| is_wide.get(label) == Some(&true));
    }
    if reads_bytes {
        let first_added = program.nodes.states.next_id();
        bytes::rewrite(&mut program, classes, columns == Columns::Utf8, &mut budget)?;
        if is_sparse {
            fallbacks::choose(&mut program, first_added);
            fallbacks::thin(&mut program, &|_| false);
        }
    }
    let loops = (reads_bytes && !is_sparse).then(|| skipping::loops(&mut program));
    let nodes = &program.nodes.states;
    let reached =
        program.nodes.shortest_paths().order.into_iter().filter(|&node| !nodes[node].accepts());
    let (operations, states): (Vec<StateId>, Vec<StateId>) =
        reached.partition(|&node| program.is_operation(node));
    let column_of: IdVec<Label, Column> = if reads_bytes {
        byte_columns(&program, &states, bytes::cue_classes(classes).count())
    } else {
        classes.members.ids().map(Column::from).collect()
    };
    let accepted =
        nodes.iter().map(|node| node.tag.map_or(Entry::DEAD, |tag| Entry::accept(tag.cast())));
    let mut rows = Rows {
        program: &program,
        states,
        end: Column::new(column_of.iter().max().map_or(0, |last| last.index() + 1)),
        column_of,
        entries: accepted.collect(),
    };
    // Rows and operations lead to one another, so all get their places before any is filled in.
    let mut first_skipping = Entry::DEAD;
    let (cells, operations) = if is_sparse {
        rows.sparse()?;
        let operations = operations::write(&program, &operations, &mut rows.entries, &mut budget)?;
        (rows.sparse()?, operations)
    } else {
        let mut cells = CellsDraft::new(rows.end, reads_bytes);
        first_skipping = rows.place(&mut cells, loops.as_ref())?;
        let operations = operations::write(&program, &operations, &mut rows.entries, &mut budget)?;
        (rows.dense(cells), operations)
    };
    Ok(AutomatonDraft {
        start: rows.entries[StateId::FIRST],
        end: rows.end,
        first_skipping,
        reads_bytes,
        is_sparse,
        columns: rows.column_of.into_vec(),
        cells,
        operations,
    }
    .into_bytes())
}

/// The states of a program, on their way into rows.
struct Rows<'a> {
    program: &'a Program,
    states: Vec<StateId>,
    column_of: IdVec<Label, Column>,
    end: Column,
    /// What leads to each node, once that has a place.
    entries: IdVec<StateId, Entry>,
}

impl Rows<'_> {
    fn column(&self, edge: &Edge) -> Column {
        if let Step::Read(label) = Step::of(edge) { self.column_of[label] } else { self.end }
    }

    /// Gives each state a dense row, those with long loops last, and tells where these begin.
    fn place(
        &mut self,
        cells: &mut CellsDraft,
        loops: Option<&IdVec<StateId, Loop>>,
    ) -> Result<Entry, Error> {
        budget().spend((self.states.len() + 1) * cells.stride())?;
        let loop_of = |state| loops.map_or(Loop::default(), |loops| loops[state]);
        for &state in self.states.iter().filter(|&&state| !loop_of(state).is_long) {
            self.entries[state] = cells.add_state(loop_of(state).set);
        }
        let first_skipping = cells.next_state();
        for &state in self.states.iter().filter(|&&state| loop_of(state).is_long) {
            self.entries[state] = cells.add_state(loop_of(state).set);
        }
        Ok(first_skipping)
    }

    fn dense(&self, mut cells: CellsDraft) -> Vec<u32> {
        for &state in &self.states {
            for edge in self.program.edges(state) {
                cells.set(self.entries[state], self.column(edge), self.entries[edge.target]);
            }
        }
        cells.finish()
    }

    /// Writes sparse rows with the entries that are known, and notes the place of each.
    fn sparse(&mut self) -> Result<Vec<u32>, Error> {
        let mut budget = budget();
        let mut words = Vec::new();
        SparseRow::default().write(self.end, &mut words);
        for &state in &self.states {
            let mut row = SparseRow::default();
            for edge in self.program.edges(state) {
                match Step::of(edge) {
                    Step::Otherwise => row.fallback = self.entries[edge.target],
                    _ => row.cells.push((self.column(edge), self.entries[edge.target])),
                }
            }
            row.cells.sort_unstable();
            row.cells.dedup();
            let offset = words.len();
            self.entries[state] = Entry::state(offset);
            row.write(self.end, &mut words);
            budget.spend(words.len() - offset)?;
        }
        Ok(words)
    }
}

/// Bytes that every state treats alike share a column. After those, each cue has its own.
fn byte_columns(program: &Program, states: &[StateId], cues: usize) -> IdVec<Label, Column> {
    let mut moves: IdVec<Label, Vec<StateId>> =
        IdVec::filled(Vec::new(), bytes::FIRST_CUE_LABEL + cues);
    for &state in states {
        for edge in program.edges(state) {
            if let Step::Read(byte) = Step::of(edge) {
                moves[byte].extend_from_slice(&[state, edge.target]);
            }
        }
    }
    let mut columns = Interner::default();
    let of_bytes = Vec::from_iter(
        moves.iter().take(bytes::FIRST_CUE_LABEL).map(|column| columns.intern(column).id),
    );
    of_bytes.into_iter().chain((columns.count()..).take(cues).map(Column::new)).collect()
}
