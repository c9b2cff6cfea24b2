//! A breadth-first search of a machine's configurations, for two stacks and for traces.
//!
//! Stacks are shared lists, and equal ones are one, so a configuration is four words. The search is
//! fair: a branch of endless empty moves does not keep the others from reading on.

use crate::engine::{Driver, Run};
use crate::language::Tables;
use crate::limits::Limit;
use crate::units::Units;
use crate::words::Words;

/// No record, and so also the empty stack.
pub(crate) const NONE: u32 = u32::MAX;
/// The steps that one record costs. It is a look-up in a large table, which misses the cache.
const RECORD_STEPS: usize = 96;

/// The key is a state, the units read and two stacks; or `NONE`, a symbol and the stack below.
pub(crate) type Record = [u32; 8];
pub(crate) const STATE: usize = 0;
pub(crate) const READ: usize = 1;
pub(crate) const STACKS: usize = 2;
#[cfg(feature = "alloc")]
pub(crate) const PARENT: usize = 4;
/// Record `n` also holds the class of unit `n`, and the first record of hash bucket `n`.
const CLASS: usize = 5;
const BUCKET: usize = 6;
const SAME_BUCKET: usize = 7;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub(crate) records: usize,
    /// The records before this one have been expanded.
    pub(crate) expanded: usize,
    /// The units read, and the first record that has read them all.
    read: usize,
    frontier: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Machine<'t> {
    table: Words<'t>,
    end: u32,
}

impl<'t> Machine<'t> {
    pub(crate) fn new(table: Words<'t>, end: u32) -> Self {
        Machine { table, end }
    }

    /// The first content of each stack.
    pub(crate) fn stacks(&self) -> Words<'t> {
        self.table.row(2)
    }

    pub(crate) fn accepts(&self, record: &Record) -> bool {
        match self.table.row(0).at(1) {
            1 => record[STACKS] == NONE && record[STACKS + 1] == NONE,
            _ => self.table.row(1).has_bit(record[STATE]),
        }
    }

    pub(crate) fn moves_from(&self, state: u32) -> core::ops::Range<usize> {
        self.table.row(3).index(state as usize)..self.table.row(3).index(state as usize + 1)
    }

    /// A move's rows: its target, the classes that it reads, and a pop and a push for each stack.
    fn step(&self, index: usize) -> Words<'t> {
        self.table.row(4).row(index)
    }

    pub(crate) fn target(&self, index: usize) -> u32 {
        self.step(index).row(0).at(0)
    }

    pub(crate) fn takes(&self, index: usize, class: u32) -> bool {
        class != self.end && self.step(index).row(1).has_bit(class)
    }

    fn reads(&self, index: usize) -> bool {
        !self.step(index).row(1).is_empty()
    }

    /// The stacks after a move's pops, if the move is enabled before this class.
    pub(crate) fn enabled(
        &self,
        records: &[Record],
        from: &Record,
        index: usize,
        class: u32,
    ) -> Option<[u32; 2]> {
        let step = self.step(index);
        if self.reads(index) && !self.takes(index, class) {
            return None;
        }
        let mut stacks = [from[STACKS], from[STACKS + 1]];
        for (at, stack) in stacks.iter_mut().enumerate().take(self.stacks().row_count()) {
            for symbol in step.row(2 + 2 * at).iter() {
                *stack = records.get(*stack as usize).filter(|cell| cell[1] == symbol)?[2];
            }
        }
        Some(stacks)
    }

    pub(crate) fn begin(&self, run: &mut Run<'_>) -> Result<(), Limit> {
        if run.cursor.search.records == 0 {
            let mut stacks = [NONE; 2];
            for (at, stack) in stacks.iter_mut().enumerate().take(self.stacks().row_count()) {
                *stack = push(run, NONE, self.stacks().row(at))?;
            }
            intern(run, [self.table.row(0).at(0), 0, stacks[0], stacks[1]], NONE)?;
        }
        Ok(())
    }

    /// Makes a move if it is enabled, and gives the record that it leads to.
    pub(crate) fn apply(
        &self,
        run: &mut Run<'_>,
        from: u32,
        index: usize,
        class: u32,
    ) -> Result<Option<u32>, Limit> {
        let all = records(run);
        let record = all[from as usize];
        let Some(mut stacks) = self.enabled(all, &record, index, class) else {
            return run.meter.spend(2).map(|()| None);
        };
        for (at, stack) in stacks.iter_mut().enumerate().take(self.stacks().row_count()) {
            *stack = push(run, *stack, self.step(index).row(3 + 2 * at))?;
        }
        let read = record[READ] + u32::from(self.reads(index));
        intern(run, [self.target(index), read, stacks[0], stacks[1]], from).map(Some)
    }

    fn expand(&self, run: &mut Run<'_>, from: usize) -> Result<(), Limit> {
        let (read, all) = (run.cursor.search.read, records(run));
        let [state, at, ..] = all[from];
        if state != NONE {
            let class = if (at as usize) < read { all[at as usize][CLASS] } else { self.end };
            self.moves_from(state)
                .try_for_each(|index| self.apply(run, from as u32, index, class).map(drop))?;
        }
        Ok(())
    }

    /// A configuration that has read everything so far and can take `class`, or accepts at the end.
    pub(crate) fn find(&self, run: &mut Run<'_>, class: u32) -> Result<Option<u32>, Limit> {
        self.begin(run)?;
        let mut next = run.cursor.search.frontier;
        loop {
            let Cursor { records: count, expanded, read, .. } = run.cursor.search;
            if next == count && expanded == count {
                return Ok(None);
            }
            if next == count {
                self.expand(run, expanded)?;
                run.cursor.search.expanded += 1;
                continue;
            }
            run.meter.spend(2)?;
            let all = records(run);
            let record = &all[next];
            let takes =
                |index| self.reads(index) && self.enabled(all, record, index, class).is_some();
            if record[STATE] != NONE
                && record[READ] as usize == read
                && if class == self.end {
                    self.accepts(record)
                } else {
                    self.moves_from(record[STATE]).any(takes)
                }
            {
                return Ok(Some(next as u32));
            }
            next += 1;
        }
    }

    /// Reads a unit if some branch can.
    pub(crate) fn read(&self, run: &mut Run<'_>, class: u32) -> Result<bool, Limit> {
        let Some(reader) = self.find(run, class)? else { return Ok(false) };
        let before = run.cursor.search;
        records(run)[before.read][CLASS] = class;
        run.cursor.search = Cursor { read: before.read + 1, frontier: before.records, ..before };
        // Those that were expanded at the old end of the input have only made their empty moves.
        for from in reader as usize..before.expanded.max(reader as usize + 1) {
            if records(run)[from][READ] as usize == before.read {
                self.expand(run, from)?;
            }
        }
        Ok(true)
    }
}

pub(crate) fn records<'r>(run: &'r mut Run<'_>) -> &'r mut [Record] {
    &mut run.arena.words().as_chunks_mut().0[..run.cursor.search.records]
}

fn push(run: &mut Run<'_>, stack: u32, symbols: Words<'_>) -> Result<u32, Limit> {
    symbols
        .iter()
        .rev()
        .try_fold(stack, |below, symbol| intern(run, [NONE, symbol, below, 0], NONE))
}

/// The bucket of a key, among as many as the largest power of two that `count` records can hold.
fn bucket(key: &[u32], count: usize) -> usize {
    let hash = key.iter().fold(0, |hash: u64, &word| {
        (hash.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    });
    (hash >> 32) as usize & ((1 << count.ilog2()) - 1)
}

fn intern(run: &mut Run<'_>, key: [u32; 4], parent: u32) -> Result<u32, Limit> {
    run.meter.spend(RECORD_STEPS)?;
    let all = records(run);
    let count = all.len();
    let mut link = if count == 0 { NONE } else { all[bucket(&key, count)][BUCKET] };
    while let Some(record) = all.get(link as usize) {
        if record[..4] == key {
            return Ok(link);
        }
        link = record[SAME_BUCKET];
    }
    run.arena.reserve(8 * (count + 1))?;
    run.cursor.search.records += 1;
    let all = records(run);
    all[count] = [key[0], key[1], key[2], key[3], parent, 0, NONE, NONE];
    let doubles = all.len().is_power_of_two();
    if doubles {
        all.iter_mut().for_each(|record| record[BUCKET] = NONE);
    }
    for index in if doubles { 0 } else { count }..=count {
        let bucket = bucket(&all[index][..4], count + 1);
        all[index][SAME_BUCKET] = core::mem::replace(&mut all[bucket][BUCKET], index as u32);
    }
    Ok(count as u32)
}

pub(crate) struct SearchDriver;

impl Driver for SearchDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<bool, Limit> {
        let machine = Machine::new(tables.machine, tables.alphabet.end());
        while let Some(class) = units.next(&mut run.meter)? {
            if !machine.read(run, class)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The alphabet of a two-stack machine lists no literals, so there is never one to read first.
    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        _: Words<'_>,
        class: u32,
    ) -> Result<bool, Limit> {
        Ok(Machine::new(tables.machine, tables.alphabet.end()).find(run, class)?.is_some())
    }
}
