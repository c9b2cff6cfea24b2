//! The parser of a grammar whose readings can be told apart by a table, with the help of a stack.
//!
//! It logs the moves that have a trail. Once a single reading is left, the log is walked backwards
//! to see which reading each move served, and then forwards to build the nodes.

use alloc::vec::Vec;

use super::nodes::Grow;
use super::scanner::{Scanner, Token};
use crate::ids::Packed;
use crate::layout::transducer::{Action, Cell, Event, EventsId, State, Symbol, Transducer};
use crate::limits::{Limit, Meter};

/// The log is emptied from this length on, while it is still in the cache.
const LONG_LOG: usize = 512;

#[derive(Clone, Copy)]
struct Logged {
    /// A trail, and once the reading is known, its events.
    id: u32,
    position: u32,
}

struct Log<'g, G> {
    entries: Vec<Logged>,
    growth: &'g mut G,
}

/// Tells of the nodes as they become certain, and in the end whether the input is a word.
#[inline(always)]
pub(super) fn grow<G: Grow>(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
    growth: &mut G,
) -> Result<bool, G::Halt> {
    let table = Transducer::new(table);
    meter.spend(scanner.units.input_len())?;
    let mut log = Log { entries: Vec::with_capacity(32), growth };
    let mut stack: Vec<Symbol> = Vec::new();
    let mut state = table.start.get();
    // Passes over the units for which a state has one cell.
    let skip = |state: State, cell: Cell, scanner: &mut Scanner<'_>| {
        let row = table.row(state);
        scanner.units.skip_while(|class| row.at(class.index()) == cell.pack())
    };
    loop {
        let cell = table.cell(state, scanner.class);
        let id = match cell {
            Cell::Go(State::DEAD) => return Ok(false),
            Cell::Go(next) => {
                state = next;
                skip(next, cell, scanner);
                scanner.advance(meter)?;
                continue;
            }
            Cell::Move(id) => id,
        };
        let step = table.moves.at(id);
        let mut position = scanner.position;
        // Tests in turn are foreseen better than a jump by the kind of action.
        let reads = !matches!(step.action, Action::Pop(_) | Action::Accept);
        if step.action == Action::Repeat && skip(state, cell, scanner) > 0 {
            position = scanner.units.end as u32 - 1;
        }
        if let Some(trail) = step.trail.get() {
            log.entries.push(Logged { id: trail.pack(), position });
            if log.entries.len() >= LONG_LOG || step.action == Action::Accept {
                if step.settles {
                    log.build(&table, meter, &scanner.tokens)?;
                }
                log.fit(&stack, max_bytes)?;
            }
        }
        if reads {
            if let Action::Push(symbol) = step.action {
                stack.push(symbol);
                log.fit(&stack, max_bytes)?;
            }
            state = step.next;
            scanner.advance(meter)?;
        } else if let Action::Pop(pop) = step.action {
            state = stack.pop().map_or(State::DEAD, |symbol| table.pops.at(pop, symbol));
        } else {
            return Ok(true);
        }
    }
}

impl<G: Grow> Log<'_, G> {
    /// Turns the entries into nodes. The last of them leaves one reading.
    #[inline(always)]
    fn build(
        &mut self,
        table: &Transducer<'_>,
        meter: &mut Meter,
        tokens: &[Token],
    ) -> Result<(), G::Halt> {
        meter.spend(2 * self.entries.len())?;
        let mut reading = 0;
        for entry in self.entries.iter_mut().rev() {
            let link = table.links.at((entry.id + reading) as usize);
            entry.id = link.events.pack();
            reading = link.from;
        }
        for &Logged { id, position } in &self.entries {
            for event in table.events.at(EventsId::unpack(id)).iter() {
                match event {
                    Event::Open(origin) => self.growth.open(origin, position),
                    Event::Reopen(origin) => self.growth.reopen(origin),
                    Event::Close => self.growth.close(position, tokens)?,
                }
            }
        }
        self.entries.clear();
        Ok(())
    }

    #[inline(always)]
    fn fit(&self, stack: &[Symbol], max_bytes: usize) -> Result<(), Limit> {
        self.growth.fit(size_of_val(&self.entries[..]) + size_of_val(stack), max_bytes)
    }
}
