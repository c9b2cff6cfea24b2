//! The table of an automaton that builds a tree.

use kasami_runtime::layout::transducer::{
    Action, Cell, EventsId, Move, MoveId, PopId, State, TrailId, TrailLink, TransducerDraft,
};
use kasami_runtime::layout::{GridDraft, Link, Packed};
use kasami_syntax::support::{Id, IdVec, ids};

use crate::finite::{StateId, Tag};
use crate::trees::transducer::{Deed, Transducer};

/// The cells of the largest table: 512 KiB.
const MAX_CELLS: usize = 1 << 17;

/// `None` if it is too large.
pub(crate) fn table(transducer: &Transducer) -> Option<Vec<u8>> {
    let nodes = &transducer.nodes.states;
    let width = transducer.end.index() + 1;
    // The dead state has no cell that is ever read, but a row keeps a made-up table in bounds.
    let mut len = width;
    let mut states = nodes.each(State::DEAD);
    for node in nodes.ids().filter(|&node| nodes[node].tag.is_none()) {
        states[node] = State::new(len);
        len += width;
    }
    if len > MAX_CELLS {
        return None;
    }
    let mut draft = TransducerDraft {
        start: states[StateId::FIRST],
        cells: vec![Cell::Go(State::DEAD); len],
        moves: Vec::new(),
        pops: GridDraft::new(transducer.symbols.max(1), State::DEAD),
        links: Vec::new(),
        events: ids(0..transducer.events.count())
            .map(|id| {
                transducer.events.get(id).iter().map(|&event| Packed::unpack(event)).collect()
            })
            .collect(),
    };
    let mut trails: IdVec<Tag, Option<TrailId>> = transducer.moves.each(None);
    let mut cells: IdVec<StateId, Cell> = states.iter().map(|&state| Cell::Go(state)).collect();
    for (id, node) in nodes.entries() {
        let Some(tag) = node.tag else { continue };
        let written = &transducer.moves[tag];
        let action = match written.deed {
            Deed::Read => Action::Read,
            Deed::Push(symbol) => Action::Push(symbol),
            Deed::Accept => Action::Accept,
            Deed::Pop => {
                draft.pops.rows.push(
                    node.edges
                        .iter()
                        .map(|edge| (edge.label.cast(), states[edge.target]))
                        .collect(),
                );
                Action::Pop(PopId::new(draft.pops.rows.len() - 1))
            }
        };
        let trail = (!written.trail.is_empty()).then(|| {
            *trails[tag].get_or_insert_with(|| {
                draft.links.extend_from_slice(&written.trail);
                TrailId::new(draft.links.len() - written.trail.len())
            })
        });
        let next = node.edges.first().map_or(State::DEAD, |edge| states[edge.target]);
        cells[id] = Cell::Move(MoveId::new(draft.moves.len()));
        let step =
            Move { action, next, trail: Link::from(trail), settles: written.trail.len() == 1 };
        draft.moves.push(step);
        // Each move is followed by its form as a loop, which the state that it leads to may use.
        let repeats = action == Action::Read && is_forgetful(&written.trail);
        draft.moves.push(Move { action: if repeats { Action::Repeat } else { action }, ..step });
    }
    for (id, node) in nodes.entries().filter(|(_, node)| node.tag.is_none()) {
        for edge in &node.edges {
            draft.cells[states[id].index() + edge.label.index()] = match cells[edge.target] {
                Cell::Move(step) if draft.moves[step.index()].next == states[id] => {
                    Cell::Move(MoveId::new(step.index() + 1))
                }
                cell => cell,
            };
        }
    }
    Some(draft.into_bytes())
}

/// Whether of several such trails in a row only the last says anything, since every reading comes
/// from one that just stays as it is.
fn is_forgetful(trail: &[TrailLink]) -> bool {
    let stays =
        |from: u32| trail.get(from as usize) == Some(&TrailLink { from, events: EventsId::NONE });
    trail.iter().all(|link| stays(link.from))
}
