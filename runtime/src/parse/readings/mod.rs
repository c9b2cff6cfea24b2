//! The parser for any grammar without a cycle. It follows the readings that are still alive, and
//! builds no forest.
//!
//! It is Earley's method with three changes. Where two readings of one call meet, only the
//! preferred one's `history` stays. A reading is dropped once better ones have all of its future
//! (`rivals`), so that white space between two `Space` rules costs no more than in one. And what no
//! reading needs any longer is given back (`sweep`), so that memory follows the tree.
//!
//! Right recursion stays linear by Leo's rule: a chain of calls that can only end together is
//! ended in one jump, and its nodes are built only if the tree has them (`tree`).

mod history;
mod rivals;
mod sweep;
mod tree;

use alloc::vec;
use alloc::vec::Vec;

use self::history::{Cell, CellId, History, Way};
use self::tree::Part;
use super::nodes::Grow;
use super::scanner::Scanner;
use crate::ids::Link;
use crate::layout::Class;
use crate::layout::productions::{Rank, RuleId};
use crate::layout::readings::{Readings, Slot, SlotId, Step, Traits};
use crate::limits::{Limit, Meter};

/// A chain of calls is jumped from this depth on.
const SHORT_CHAIN: u8 = 4;

id! {
    /// A rule that was called at some position.
    struct CallId;
}

id! {
    /// A reading that waits for a call to end.
    struct WaiterId;
}

id! {
    /// A place where readings meet, at the present position.
    struct MeetingId;
}

const TOP_CALL: CallId = CallId::new(0);

#[derive(Clone, Copy)]
struct Call {
    start: u32,
    last_waiter: Link<WaiterId>,
    /// Its last meeting at the present position, if that meeting agrees.
    last_meeting: Link<MeetingId>,
    /// The number of calls above it that end whenever it does.
    chain: u8,
    /// The one of them to jump to, or else itself.
    top: CallId,
    /// Whether its waiters have been compared.
    is_pruned: bool,
}

/// A place in a body, the call that it serves, and what has been read there.
#[derive(Clone, Copy)]
struct Reading {
    slot: SlotId,
    call: CallId,
    past: Link<CellId>,
}

#[derive(Clone, Copy)]
struct Waiter {
    /// How it goes on after the call.
    reading: Reading,
    /// The one before it that waits for the same call.
    previous: Link<WaiterId>,
}

#[derive(Clone, Copy)]
struct Meeting {
    /// With none, it is the end of the call.
    slot: Link<SlotId>,
    call: CallId,
    /// What goes on from here, unless no node can have been read.
    cell: Link<CellId>,
    previous: Link<MeetingId>,
}

#[derive(Clone, Copy)]
enum Task {
    Call(Reading, RuleId),
    Return(CallId, Link<CellId>),
}

struct Parse<'t> {
    table: Readings<'t>,
    history: History,
    calls: Vec<Call>,
    waiters: Vec<Waiter>,
    /// The readings after the next unit.
    readers: Vec<Reading>,
    // The rest is about the present position.
    class: Class,
    position: u32,
    tasks: Vec<Task>,
    meetings: Vec<Meeting>,
    /// The latest call of each rule.
    latest: Vec<Link<CallId>>,
    /// The calls that began as the tail of a right recursion.
    tails: Vec<CallId>,
    crowds: rivals::Crowds,
    /// The work since the meter was last charged.
    work: usize,
}

/// Tells whether the input is a word, and if so of its nodes.
pub(super) fn grow<G: Grow>(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
    growth: &mut G,
) -> Result<bool, G::Halt> {
    let mut parse = Parse::new(Readings::new(table), scanner);
    let Some(root) = read(&mut parse, scanner, meter, max_bytes)? else { return Ok(false) };
    parse.tree(root, growth, &scanner.tokens, meter, max_bytes).map(|()| true)
}

/// The history of a word, or `None` for any other input.
fn read(
    parse: &mut Parse<'_>,
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Part>, Limit> {
    let top = parse.table.top.get();
    if scanner.is_at_end() {
        return Ok(parse.table.rules.at(top).is_nullable.then_some(Part::Empty(top, 0)));
    }
    parse.call(top);
    let mut read = Vec::new();
    let mut pruning = rivals::Pace::default();
    let mut sweeping = sweep::Pace::new(max_bytes);
    loop {
        parse.close(meter)?;
        if scanner.is_at_end() {
            break;
        } else if parse.readers.is_empty() {
            return Ok(None);
        }
        parse.find_chains();
        pruning.prune_if_due(parse);
        meter.spend(2 * core::mem::take(&mut parse.work))?;
        sweeping.sweep_if_due(parse, size_of_val(&scanner.tokens[..]))?;
        scanner.advance(meter)?;
        let pivot = core::mem::replace(&mut parse.position, scanner.position);
        parse.class = scanner.class;
        parse.meetings.clear();
        core::mem::swap(&mut read, &mut parse.readers);
        read.drain(..).for_each(|reading| parse.arrive(reading, Link::NONE, pivot));
    }
    let whole = parse.meetings.iter().find(|it| it.call == TOP_CALL && it.slot.is_none());
    Ok(whole.and_then(|meeting| meeting.cell.get()).map(Part::Cell))
}

impl<'t> Parse<'t> {
    fn new(table: Readings<'t>, scanner: &Scanner<'_>) -> Self {
        const ROOM: usize = 128;
        Parse {
            table,
            history: History { cells: Vec::with_capacity(ROOM) },
            calls: Vec::with_capacity(ROOM),
            waiters: Vec::with_capacity(ROOM),
            readers: Vec::with_capacity(ROOM),
            class: scanner.class,
            position: scanner.position,
            tasks: Vec::with_capacity(ROOM),
            meetings: Vec::with_capacity(ROOM),
            latest: vec![Link::NONE; table.rules.len()],
            tails: Vec::new(),
            crowds: rivals::Crowds::new(table.slots.len()),
            work: 0,
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.history.cells[..])
            + size_of_val(&self.calls[..])
            + size_of_val(&self.waiters[..])
    }

    fn waiters_of(&self, call: CallId) -> impl Iterator<Item = Reading> + '_ {
        let last = self.calls[call.index()].last_waiter.follow(&self.waiters);
        core::iter::successors(last, |waiter| waiter.previous.follow(&self.waiters))
            .map(|waiter| waiter.reading)
    }

    /// Calls and returns, until every reading has read the next unit or has died.
    fn close(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        const MUCH_WORK: usize = 1 << 20;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Call(reading, rule) => self.wait(reading, rule),
                Task::Return(call, cell) => self.return_from(call, cell),
            }
            if self.work > MUCH_WORK {
                meter.spend(2 * core::mem::take(&mut self.work))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn wait(&mut self, reading: Reading, rule: RuleId) {
        let after = Reading { slot: reading.slot.advanced(), ..reading };
        let callee = self.table.rules.at(rule);
        if self.table.sets.contains(callee.first, self.class) {
            let call = self.call(rule);
            let new = Link::to(WaiterId::new(self.waiters.len()));
            let previous = core::mem::replace(&mut self.calls[call.index()].last_waiter, new);
            self.waiters.push(Waiter { reading: after, previous });
            self.crowds.note(after.slot, self.position);
            if previous.is_none() && self.table.slots.at(reading.slot).traits.has(Traits::IS_TAIL) {
                self.tails.push(call);
            }
        }
        if callee.is_nullable {
            self.arrive(after, Link::NONE, self.position);
        }
    }

    /// The call of a rule at the present position, which begins if it is new.
    #[inline(always)]
    fn call(&mut self, rule: RuleId) -> CallId {
        if let Some(call) = self.latest[rule.index()].get()
            && self.calls[call.index()].start == self.position
        {
            return call;
        }
        let call = CallId::new(self.calls.len());
        self.latest[rule.index()] = Link::to(call);
        self.calls.push(Call {
            start: self.position,
            last_waiter: Link::NONE,
            last_meeting: Link::NONE,
            chain: 0,
            top: call,
            is_pruned: false,
        });
        let openings = self.table.openings.at(rule);
        self.work += 1 + openings.len() / 2;
        for id in openings.iter() {
            let slot = self.table.slots.at(id);
            if self.table.sets.contains(slot.look_ahead, self.class) {
                self.go_on(Reading { slot: id, call, past: Link::NONE }, slot);
            }
        }
        call
    }

    /// Takes the step of a slot that is not an end, and whose look-ahead fits.
    #[inline(always)]
    fn go_on(&mut self, reading: Reading, slot: Slot) {
        match slot.step {
            Step::Call(rule) => self.tasks.push(Task::Call(reading, rule)),
            Step::Read => self.readers.push(Reading { slot: reading.slot.advanced(), ..reading }),
            Step::Scan(state) => {
                if let Some(slot) = self.table.scans.at(state, self.class).get() {
                    self.readers.push(Reading { slot, ..reading });
                }
            }
            Step::End => {}
        }
    }

    #[inline(always)]
    fn return_from(&mut self, call: CallId, cell: Link<CellId>) {
        let Call { start, last_waiter, top, .. } = self.calls[call.index()];
        if top != call {
            return self.jump(call, cell, top);
        }
        let mut link = last_waiter;
        while let Some(&Waiter { reading, previous }) = link.follow(&self.waiters) {
            self.arrive(reading, cell, start);
            link = previous;
        }
    }

    /// Brings a reading to its slot, past a symbol that began at `pivot` and has read `last`.
    #[inline(always)]
    fn arrive(&mut self, mut reading: Reading, last: Link<CellId>, pivot: u32) {
        self.work += 1;
        let slot = self.table.slots.at(reading.slot);
        if !self.table.sets.contains(slot.look_ahead, self.class) {
            return;
        }
        let way = Way { slot: reading.slot, pivot, left: reading.past, right: last };
        let is_empty = pivot == self.position;
        match slot.step {
            Step::End if is_empty && slot.rank == Rank::ITERATION => return,
            Step::End => return self.end(reading.call, way, slot.traits),
            Step::Scan(state) => {
                if let Some(end) = self.table.scan_ends.at(state).get()
                    && let Slot { look_ahead, traits, .. } = self.table.slots.at(end)
                    && self.table.sets.contains(look_ahead, self.class)
                {
                    self.end(reading.call, Way { slot: end, ..way }, traits);
                }
            }
            _ if slot.traits.has(Traits::MERGES) => {
                match self.meet(Link::to(reading.slot), reading.call, way, slot.traits) {
                    Some(cell) => reading.past = cell,
                    None => return,
                }
            }
            _ if is_empty && slot.traits.has(Traits::HOLDS_NODES) => {
                reading.past = Link::to(self.history.add(Cell { way, start: pivot, end: pivot }));
            }
            _ if !last.is_none() => reading.past = last,
            _ => {}
        }
        self.go_on(reading, slot);
    }

    #[inline(always)]
    fn end(&mut self, call: CallId, way: Way, traits: Traits) {
        // Its waiters have passed over it already if it is empty.
        if self.calls[call.index()].start < self.position
            && let Some(cell) = self.meet(Link::NONE, call, way, traits)
        {
            self.tasks.push(Task::Return(call, cell));
        }
    }

    /// Gives what goes on from a meeting if this is the first way to it. A better way replaces the
    /// cell's content, and so reaches all that has gone on.
    #[inline(always)]
    fn meet(
        &mut self,
        slot: Link<SlotId>,
        call: CallId,
        way: Way,
        traits: Traits,
    ) -> Option<Link<CellId>> {
        let new = Cell { way, start: self.calls[call.index()].start, end: self.position };
        if let Some(known) = self.find_meeting(slot, call) {
            if let Some(cell) = self.meetings[known.index()].cell.get() {
                self.work += self.history.offer(cell, call, new, &self.table);
            }
            return None;
        }
        let cell = traits.has(Traits::HOLDS_NODES).then(|| self.history.add(new)).into();
        self.add_meeting(slot, call, cell);
        Some(cell)
    }

    #[inline(always)]
    fn last_meeting(&self, call: CallId) -> Link<MeetingId> {
        let last = self.calls[call.index()].last_meeting;
        if last.follow(&self.meetings).is_some_and(|meeting| meeting.call == call) {
            last
        } else {
            Link::NONE
        }
    }

    #[inline(always)]
    fn find_meeting(&self, slot: Link<SlotId>, call: CallId) -> Option<MeetingId> {
        let mut link = self.last_meeting(call);
        while let Some(meeting) = link.follow(&self.meetings).filter(|meeting| meeting.slot != slot)
        {
            link = meeting.previous;
        }
        link.get()
    }

    #[inline(always)]
    fn add_meeting(&mut self, slot: Link<SlotId>, call: CallId, cell: Link<CellId>) {
        let previous = self.last_meeting(call);
        self.calls[call.index()].last_meeting = Link::to(MeetingId::new(self.meetings.len()));
        self.meetings.push(Meeting { slot, call, cell, previous });
    }

    /// Ends the `top` of a chain because a call in it has ended.
    #[cold]
    fn jump(&mut self, call: CallId, cell: Link<CellId>, top: CallId) {
        let end = match self.find_meeting(Link::NONE, top) {
            Some(known) => self.meetings[known.index()].cell,
            None => {
                let end = cell.get().map(|_| self.history.add(Cell::NO_JUMPS)).into();
                self.add_meeting(Link::NONE, top, end);
                self.tasks.push(Task::Return(top, end));
                end
            }
        };
        if let Some(end) = end.get() {
            self.history.add_jump(end, top, call, cell);
        }
    }

    /// Links each new call whose only waiter ends with it.
    #[inline(always)]
    fn find_chains(&mut self) {
        for call in self.tails.drain(..) {
            if let Some(waiter) = self.calls[call.index()].last_waiter.follow(&self.waiters)
                && waiter.previous.is_none()
            {
                let Call { chain, top, .. } = self.calls[waiter.reading.call.index()];
                self.calls[call.index()].chain = chain.saturating_add(1);
                if chain >= SHORT_CHAIN {
                    self.calls[call.index()].top = top;
                }
            }
        }
    }
}
