//! What readings have read, as cells that many of them share, and which of two ways is preferred.

use alloc::vec::Vec;

use super::CallId;
use crate::ids::{Link, Packed};
use crate::layout::productions::Rank;
use crate::layout::readings::{Readings, SlotId};

id! {
    /// A cell of the history.
    pub(super) struct CellId;
}

/// How a slot was reached: by what came before the last symbol, and then by that.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) slot: SlotId,
    /// Where the last symbol begins.
    pub(super) pivot: u32,
    pub(super) left: Link<CellId>,
    pub(super) right: Link<CellId>,
}

/// A body up to a slot, over some of the input. Or else it is a [`Jump`].
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) way: Way,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// One of the calls of a chain that have ended at one position. The end of the chain's top is a
/// list of these, until the tree turns out to need it.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub(super) call: CallId,
    pub(super) ended: Link<CellId>,
    pub(super) previous: Link<CellId>,
}

const JUMP: SlotId = SlotId::new(u32::MAX as usize);
const NO_JUMPS: SlotId = SlotId::new(u32::MAX as usize - 1);

impl Cell {
    /// The end of a chain's top, which is about to get its first jump.
    pub(super) const NO_JUMPS: Cell = Cell {
        way: Way { slot: NO_JUMPS, pivot: 0, left: Link::NONE, right: Link::NONE },
        start: 0,
        end: 0,
    };

    pub(super) fn of_jump(Jump { call, ended, previous }: Jump) -> Cell {
        let way = Way { slot: JUMP, pivot: call.pack(), left: previous, right: ended };
        Cell { way, start: 0, end: 0 }
    }

    #[inline(always)]
    pub(super) fn jump(self) -> Option<Jump> {
        let Way { slot, pivot, left, right } = self.way;
        (slot == JUMP).then(|| Jump { call: CallId::unpack(pivot), ended: right, previous: left })
    }
}

pub(super) struct History {
    pub(super) cells: Vec<Cell>,
}

impl History {
    #[inline(always)]
    pub(super) fn add(&mut self, cell: Cell) -> CellId {
        self.cells.push(cell);
        CellId::new(self.cells.len() - 1)
    }

    /// Keeps the better of two ways to one place of a call, and tells the work.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        id: CellId,
        call: CallId,
        new: Cell,
        table: &Readings<'_>,
    ) -> usize {
        let old = self.cells[id.index()];
        let mut work = 1;
        if old.jump().is_some() {
            let ended = Link::to(self.add(new));
            self.add_jump(id, call, call, ended);
        } else if self.is_better(new.way, old.way, table, &mut work) {
            self.cells[id.index()] = new;
        }
        work
    }

    /// Adds to the `end` of a chain's `top` that one of its calls has `ended`.
    pub(super) fn add_jump(&mut self, end: CellId, top: CallId, call: CallId, ended: Link<CellId>) {
        let mut old = self.cells[end.index()];
        if old.way.slot != NO_JUMPS && old.jump().is_none() {
            old = Cell::of_jump(Jump {
                call: top,
                ended: Link::to(self.add(old)),
                previous: Link::NONE,
            });
        }
        let previous = old.jump().map(|_| self.add(old)).into();
        self.cells[end.index()] = Cell::of_jump(Jump { call, ended, previous });
    }

    #[inline(always)]
    pub(super) fn is_better(
        &self,
        new: Way,
        old: Way,
        table: &Readings<'_>,
        work: &mut usize,
    ) -> bool {
        let rank = table.slots.at(new.slot).rank;
        let old_rank = table.slots.at(old.slot).rank;
        match rank {
            _ if rank != old_rank => rank < old_rank,
            Rank::ITERATION => self.is_greedier(new.left, old.left, table, work),
            _ => new.pivot > old.pivot,
        }
    }

    /// Of two lists of iterations from one start, each with one more to come that ends after both,
    /// whether the first has the longer iteration where they part.
    pub(super) fn is_greedier(
        &self,
        ours: Link<CellId>,
        theirs: Link<CellId>,
        table: &Readings<'_>,
        work: &mut usize,
    ) -> bool {
        // An empty list counts as none, whichever way it was passed over.
        let last =
            |link: Link<CellId>| link.follow(&self.cells).filter(|cell| cell.start < cell.end);
        let before = |cell: &Cell| {
            let is_iteration = table.slots.at(cell.way.slot).rank == Rank::ITERATION;
            last(cell.way.left).filter(|_| is_iteration)
        };
        let end = |cell: Option<&Cell>| cell.map(|cell| cell.end);
        let mut ours = last(ours);
        let mut theirs = last(theirs);
        // The last to step back has an iteration that ends first, and then loses.
        let mut is_greedier = false;
        while end(ours) != end(theirs) {
            *work += 1;
            is_greedier = end(theirs) > end(ours);
            let behind = if is_greedier { &mut theirs } else { &mut ours };
            *behind = behind.and_then(before);
        }
        is_greedier
    }
}
