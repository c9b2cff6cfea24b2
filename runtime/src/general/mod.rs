//! The `General` engine: all the ways through a network of rules at once, on shared stacks.
//!
//! Each rule is a DFA with calls as edges, and stands for its non-empty words. A thread is a state
//! and a node; a node lists the states and nodes to return to. Three things keep it linear where a
//! plain GLR or Earley parser is not: one unit of look-ahead filters calls and returns; a call in
//! tail position reuses its caller's node (Leo's rule); and equal nodes are shared, so that readings
//! that differ only in the past become one thread.

mod race;
mod step;

use crate::arena::Arena;
use crate::engine::{Driver, Run, Verdict};
use crate::expected::Owner;
use crate::language::Tables;
use crate::limits::Limit;
use crate::units::Units;
use crate::words::{Grid, Words};
use step::{Memory, Purpose, Shortage};

/// The state that only returns.
pub const RETURN: u32 = 1;

/// The slots of the cache of recent nodes.
const CACHE: usize = 64;

/// The words of work space for each thread that a step may hold.
const WORDS_PER_THREAD: usize = 12;

#[derive(Clone, Copy)]
struct Network<'t> {
    start: u32,
    /// The work for each unit past which the input counts as densely ambiguous.
    allowance: usize,
    /// Twice the next state, plus one if the class may also lead to a call or a return.
    moves: Grid<'t>,
    /// For each state, the first bit of its look-ahead set and of its set of classes to return on.
    states: Words<'t>,
    /// For each state, the rules that it calls and the states that they return to.
    calls: Words<'t>,
    /// For each rule, twice its entry, plus one if it is left-recursive. Callers come first.
    rules: Words<'t>,
    sets: Words<'t>,
}

/// The arena holds a mark for each rule, the cache, work space, and then the nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// The threads that the work space has room for. Zero before the start.
    width: usize,
    threads: usize,
    /// The words of nodes.
    nodes: usize,
    /// The work past the allowance. It drains while the input is easy.
    excess: usize,
}

impl<'t> Network<'t> {
    fn new(table: Words<'t>) -> Self {
        Network {
            start: table.row(0).at(0),
            allowance: table.row(0).index(1),
            moves: Grid::new(table.row(1)),
            states: table.row(2),
            calls: table.row(3),
            rules: table.row(4),
            sets: table.row(5),
        }
    }

    /// Whether a thread in this state might go on with this class.
    #[inline(always)]
    fn may_take(&self, state: u32, class: u32) -> bool {
        self.sets.has_bit(self.states.at(2 * state as usize) + class)
    }

    #[inline(always)]
    fn returns_on(&self, state: u32, class: u32) -> bool {
        self.sets.has_bit(self.states.at(2 * state as usize + 1) + class)
    }

    fn threads_at(&self) -> usize {
        self.rules.len() + CACHE
    }

    fn nodes_at(&self, cursor: &Cursor) -> usize {
        self.threads_at() + WORDS_PER_THREAD * cursor.width
    }

    fn begin(&self, cursor: &mut Cursor, arena: &mut Arena<'_>) -> Result<(), Limit> {
        if cursor.width == 0 {
            let first = Cursor { width: 8, threads: 1, nodes: 2, excess: 0 };
            let end = self.nodes_at(&first) + first.nodes;
            arena.reserve(end)?;
            // Node 0 is the root, which has no edges.
            arena.words()[self.rules.len()..end].fill(0);
            arena.words()[self.threads_at()] = self.start;
            *cursor = first;
        }
        Ok(())
    }

    #[cold]
    fn grow(
        &self,
        shortage: Shortage,
        cursor: &mut Cursor,
        arena: &mut Arena<'_>,
    ) -> Result<(), Limit> {
        let old = self.nodes_at(cursor);
        match shortage {
            Shortage::Nodes(words) => arena.reserve(old + cursor.nodes + words),
            Shortage::Width => {
                let wider = Cursor { width: cursor.width * 2, ..*cursor };
                arena.reserve(self.nodes_at(&wider) + cursor.nodes)?;
                arena.words().copy_within(old..old + cursor.nodes, self.nodes_at(&wider));
                *cursor = wider;
                Ok(())
            }
        }
    }

    /// Tries one class. If it cannot be read, the threads stay as they are.
    fn step(&self, run: &mut Run<'_>, class: u32, purpose: Purpose) -> Result<bool, Limit> {
        let cursor = &mut run.cursor.general;
        loop {
            let mut memory = Memory::new(self, cursor, run.arena.words());
            let result = memory.step(self, cursor, class, purpose);
            let work = memory.work;
            run.meter.spend(work)?;
            cursor.excess = cursor.excess.saturating_add(work).saturating_sub(self.allowance);
            match result {
                Ok(taken) => return Ok(taken),
                Err(shortage) => self.grow(shortage, cursor, &mut run.arena)?,
            }
        }
    }

    /// Reads units until the end (`true`), a fault (`false`), or until the excess passes `pause`.
    fn read(
        &self,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        pause: usize,
    ) -> Result<Option<bool>, Limit> {
        self.begin(&mut run.cursor.general, &mut run.arena)?;
        while run.cursor.general.excess <= pause {
            if run.cursor.general.threads == 1 {
                let slot = &mut run.arena.words()[self.threads_at()];
                let mut state = *slot;
                let read = units.skip_while(|class| {
                    let cell = self.moves.get(state, class);
                    let is_plain = cell & 1 == 0 && cell != 0;
                    if is_plain {
                        state = cell >> 1;
                    }
                    is_plain
                });
                *slot = state;
                run.meter.spend(read)?;
            }
            let Some(class) = units.next(&mut run.meter)? else { return Ok(Some(true)) };
            if !self.step(run, class, Purpose::Move)? {
                return Ok(Some(false));
            }
        }
        Ok(None)
    }
}

pub(crate) struct GeneralDriver;

impl Driver for GeneralDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<bool, Limit> {
        Ok(Network::new(tables.machine).read(run, units, usize::MAX)? == Some(true))
    }

    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Words<'_>,
        class: u32,
    ) -> Result<bool, Limit> {
        let network = Network::new(tables.machine);
        network.begin(&mut run.cursor.general, &mut run.arena)?;
        if literal.is_empty() {
            return network.step(run, class, Purpose::Ask);
        }
        // The threads wait behind the nodes, which only ever grow, while the literal is tried.
        let before = run.cursor.general;
        let (threads, len) = (network.threads_at(), 2 * before.threads);
        let saved = network.nodes_at(&before) + before.nodes;
        run.arena.reserve(saved + len)?;
        run.arena.words().copy_within(threads..threads + len, saved);
        run.cursor.general.nodes += len;
        let mut attempt = || {
            for class in literal.iter() {
                if !network.step(run, class, Purpose::Try)? {
                    return Ok(false);
                }
            }
            network.step(run, class, Purpose::Ask)
        };
        let viable = attempt();
        run.cursor.general = Cursor { width: run.cursor.general.width, ..before };
        let saved = network.nodes_at(&run.cursor.general) + before.nodes;
        run.arena.words().copy_within(saved..saved + len, threads);
        viable
    }

    fn decide(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        explain: Option<&Owner>,
    ) -> Result<Verdict, Limit> {
        race::decide(tables, run, units, explain)
    }
}
