//! Turns the history of the reading that won into nodes.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::history::{Cell, CellId, Way};
use super::{CallId, Parse};
use crate::ids::Link;
use crate::layout::origins::Mark;
use crate::layout::productions::RuleId;
use crate::layout::readings::{SlotId, Step};
use crate::limits::Meter;
use crate::parse::nodes::Grow;
use crate::parse::scanner::Token;

/// What is still to be added to the tree.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Cell(CellId),
    /// A rule's tree for the empty word, at a position.
    Empty(RuleId, u32),
    /// The end of a node.
    Close(u32),
}

impl Parse<'_> {
    pub(super) fn tree<G: Grow>(
        &mut self,
        root: Part,
        growth: &mut G,
        tokens: &[Token],
        meter: &mut Meter,
        max_bytes: usize,
    ) -> Result<(), G::Halt> {
        let mut parts = Vec::with_capacity(64);
        parts.push(root);
        while let Some(part) = parts.pop() {
            match part {
                Part::Close(end) => growth.close(end, tokens)?,
                Part::Cell(id) => {
                    let mut next = Some(id);
                    while let Some(id) = next {
                        meter.spend(2)?;
                        next = self.open(id, growth, &mut parts);
                    }
                    growth.fit(self.bytes() + size_of_val(&parts[..]), max_bytes)?;
                }
                Part::Empty(rule, position) => {
                    if let mark @ Mark::Node(_) = self.table.rules.at(rule).empty_mark {
                        growth.open(mark.origin(), position);
                        parts.push(Part::Close(position));
                    }
                    for child in self.table.empty_children.at(rule).iter().rev() {
                        parts.push(Part::Empty(child, position));
                    }
                    meter.spend(2)?;
                    growth.fit(self.bytes() + size_of_val(&parts[..]), max_bytes)?;
                }
            }
        }
        Ok(())
    }

    /// Begins a cell's node, if it is one. Gives the first cell in it, and adds the rest to `parts`.
    #[inline(always)]
    fn open(
        &mut self,
        id: CellId,
        growth: &mut impl Grow,
        parts: &mut Vec<Part>,
    ) -> Option<CellId> {
        let Cell { way, start, end } = self.without_jumps(id);
        let mark = self.table.slots.at(way.slot).mark;
        if mark != Mark::Hidden {
            growth.open(mark.origin(), start);
            parts.push(Part::Close(end));
        }
        if way.pivot == end
            && let Step::Call(rule) = self.table.slots.at(SlotId::new(way.slot.index() - 1)).step
        {
            parts.push(Part::Empty(rule, end));
        } else if let Some(right) = way.right.get() {
            if way.left.is_none() {
                return Some(right);
            }
            parts.push(Part::Cell(right));
        }
        way.left.get()
    }

    #[inline(always)]
    fn without_jumps(&mut self, id: CellId) -> Cell {
        let cell = self.history.cells[id.index()];
        if cell.jump().is_some() { self.climb(cell) } else { cell }
    }

    /// Ends the calls of a chain one by one, from those that jumped up to its top.
    #[cold]
    fn climb(&mut self, last_jump: Cell) -> Cell {
        let mut ended: BTreeMap<CallId, Cell> = BTreeMap::new();
        let mut next = last_jump.jump();
        while let Some(jump) = next {
            let cell = self.history.cells[jump.ended.get().expect("a chain has cells").index()];
            self.keep_better(&mut ended, jump.call, cell);
            next = jump.previous.follow(&self.history.cells).and_then(|previous| previous.jump());
        }
        // A call in a chain comes after its only waiter's.
        while let Some((call, cell)) = ended.pop_last() {
            let is_top = self.calls[call.index()].top == call;
            let Some(waiter) = self.waiters_of(call).next().filter(|_| !is_top) else {
                return cell;
            };
            let right = Link::to(self.history.add(cell));
            let way = Way { slot: waiter.slot, pivot: cell.start, left: waiter.past, right };
            let start = self.calls[waiter.call.index()].start;
            self.keep_better(&mut ended, waiter.call, Cell { way, start, end: cell.end });
        }
        unreachable!("every chain has a top")
    }

    fn keep_better(&self, ended: &mut BTreeMap<CallId, Cell>, call: CallId, new: Cell) {
        let known = ended.entry(call).or_insert(new);
        if self.history.is_better(new.way, known.way, &self.table, &mut 0) {
            *known = new;
        }
    }
}
