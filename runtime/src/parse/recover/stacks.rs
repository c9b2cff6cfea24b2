//! An LR parser that builds nothing, on stacks that it never loses.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::places::{Place, Places};
use super::trie::{Point, Trie};
use crate::layout::Class;
use crate::layout::exits::{Exits, RestId};
use crate::layout::lr::{Action, Lr, LrState};
use crate::layout::productions::{Productions, RuleId};
use crate::limits::{Limit, Meter};

/// The steps of one move, and of one exit.
const MOVE_STEPS: usize = 4;
const EXIT_STEPS: usize = 32;

/// The stacks that a part of a way out may pass, for each of its tokens.
const STACKS_PER_TOKEN: usize = 16;

pub(super) struct Stacks<'a> {
    pub(super) tables: &'a Lr<'a>,
    pub(super) trie: &'a mut Trie,
    pub(super) meter: &'a mut Meter,
}

/// An exit that has been taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    /// The tokens since the start.
    len: usize,
    /// `None` once the input is a word.
    to: Option<Point>,
    /// The index of the arrival before, among those that were first at their stack.
    from: usize,
    rest: RestId,
}

impl Stacks<'_> {
    fn top(&self, stack: Point) -> LrState {
        self.trie.last(stack).into()
    }

    fn reduced(&mut self, stack: Point, popped: u32, head: RuleId) -> Point {
        let below = self.trie.popped(stack, popped as usize);
        self.trie.pushed(below, self.tables.gotos.at(self.top(below), head).into())
    }

    pub(super) fn step(&mut self, mut stack: Point, class: Class) -> Result<Option<Point>, Limit> {
        let productions = Productions::new(self.tables.productions.bytes).all;
        for _ in 0..self.tables.patience(self.trie.len(stack)) {
            self.meter.spend(MOVE_STEPS)?;
            match self.tables.actions.at(self.top(stack), class) {
                Action::Reduce(id) => {
                    let production = productions.at(id);
                    stack = self.reduced(stack, production.len, production.head);
                }
                Action::Shift(state) => return Ok(Some(self.trie.pushed(stack, state.into()))),
                Action::Stay | Action::Accept => return Ok(Some(stack)),
                Action::Fail => break,
            }
        }
        Ok(None)
    }

    /// Dijkstra's search over the exits. With a limit, it ends at the lowest stack within that.
    pub(super) fn way_out(
        &mut self,
        start: Point,
        limit: Option<usize>,
    ) -> Result<Option<Vec<Class>>, Limit> {
        let Exits { of_state, rests } = Exits::new(self.tables.exits.bytes);
        let limit = limit.unwrap_or(usize::MAX);
        let mut arrivals: Vec<Arrival> = Vec::new();
        let mut seen = Places::default();
        let mut queue = BinaryHeap::from([Reverse(Arrival {
            len: 0,
            to: Some(start),
            from: 0,
            rest: RestId::new(0),
        })]);
        let mut goal = 0;
        while let Some(Reverse(arrival @ Arrival { len, to, .. })) = queue.pop() {
            if len > limit || arrivals.len() / STACKS_PER_TOKEN > limit {
                break;
            }
            if to.is_some_and(|point| !seen.insert(Place { point, next: 0 })) {
                continue;
            }
            let from = arrivals.len();
            arrivals.push(arrival);
            let height = |stack: Option<Point>| stack.map(|stack| self.trie.len(stack));
            goal = if height(to) < height(arrivals[goal].to) { from } else { goal };
            let Some(stack) = to else { break };
            for exit in of_state.at(self.top(stack)).iter() {
                self.meter.spend(EXIT_STEPS)?;
                let to = exit.head.get().map(|head| self.reduced(stack, exit.popped, head));
                queue.push(Reverse(Arrival {
                    len: len + rests.at(exit.rest).len(),
                    to,
                    from,
                    rest: exit.rest,
                }));
            }
        }
        if arrivals[goal].to.is_some() && limit == usize::MAX {
            return Ok(None);
        }
        let mut way = Vec::new();
        while goal != 0 {
            let Arrival { from, rest, .. } = arrivals[goal];
            self.meter.spend(rests.at(rest).len())?;
            way.extend(rests.at(rest).iter().rev());
            goal = from;
        }
        way.reverse();
        Ok(Some(way))
    }
}
