//! Lays out the nodes that move the stack.

use kasami_runtime::layout::automaton::{Entry, Operation, StackSymbol};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use crate::automata::program::{Program, Step};
use crate::budget::Budget;
use crate::finite::{Edge, StateId};

/// The words of some operations, whose entries it fills in.
pub(super) fn write(
    program: &Program,
    nodes: &[StateId],
    entries: &mut IdVec<StateId, Entry>,
    budget: &mut Budget,
) -> Result<Vec<u32>, Error> {
    let mut symbols =
        Vec::from_iter(nodes.iter().flat_map(|&node| program.edges(node)).filter_map(symbol));
    symbols.sort_unstable();
    symbols.dedup();
    // Operations lead to one another, so a first writing only finds where each one begins.
    let mut words = Vec::new();
    for &node in nodes {
        entries[node] = Entry::operation(words.len());
        let operation = operation(program.edges(node), &symbols, entries);
        budget.spend(if let Operation::Pop { targets, .. } = &operation {
            targets.len()
        } else {
            1
        })?;
        operation.write(&mut words);
    }
    words.clear();
    for &node in nodes {
        operation(program.edges(node), &symbols, entries).write(&mut words);
    }
    Ok(words)
}

fn symbol(edge: &Edge) -> Option<StackSymbol> {
    match Step::of(edge) {
        Step::Push(symbol) | Step::Pop(symbol) => Some(symbol),
        _ => None,
    }
}

/// The operation with these edges. The `symbols` that are in use are numbered without gaps.
fn operation(
    edges: &[Edge],
    symbols: &[StackSymbol],
    entries: &IdVec<StateId, Entry>,
) -> Operation<Vec<Entry>> {
    let number = |edge: &Edge| {
        symbol(edge).map_or(0, |symbol| symbols.partition_point(|&other| other < symbol))
    };
    let first = &edges[0];
    let next = entries[first.target];
    match Step::of(first) {
        Step::Again => Operation::Again { state: next },
        Step::Drop => Operation::Drop { next },
        Step::Push(_) => Operation::Push { symbol: StackSymbol::new(number(first)), next },
        _ => {
            let least = number(first);
            let mut targets = Vec::new();
            for edge in edges {
                targets.resize(number(edge) - least, Entry::DEAD);
                targets.push(entries[edge.target]);
            }
            Operation::Pop { least: StackSymbol::new(least), targets }
        }
    }
}
