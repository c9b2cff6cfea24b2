//! A breadth-first search of a machine's configurations, for two stacks and for traces.
//!
//! Stacks are shared lists, and equal ones are one, so a configuration is four words. The search is
//! fair: a branch of endless empty moves does not keep the others from reading on. With
//! `(p, empty, Z) -> (p, A Z)` and `(p, empty, A) -> (p, A A)` there is no end to the configurations
//! before the first unit, so a unit is read as soon as one of them can take it. The rest are
//! expanded later, when no newer one can go on.

mod records;

pub(crate) use records::{Configuration, RecordId, Records};

use self::records::Stack;
use super::driver::{Driver, Progress};
use super::run::{Run, SearchCursor};
use crate::ids::Link;
use crate::input::Units;
use crate::layout::machine::{MAX_STACKS, Machine, MoveId};
use crate::layout::{Class, Slice, Tables};
use crate::limits::Limit;

#[derive(Clone, Copy)]
pub(crate) struct Search<'t> {
    pub(crate) machine: Machine<'t>,
    /// The class of the end of input.
    pub(crate) end: Class,
}

impl Search<'_> {
    fn accepts(&self, configuration: &Configuration) -> bool {
        if self.machine.accepts_by_empty_stack.get() {
            configuration.stacks.iter().all(|stack| stack.is_none())
        } else {
            self.machine.finals.contains(configuration.state)
        }
    }

    /// The stacks after a move's pops, if the move is enabled before this class.
    pub(crate) fn enabled(
        &self,
        records: Records<'_>,
        from: &Configuration,
        step: MoveId,
        class: Class,
    ) -> Option<[Stack; MAX_STACKS]> {
        if self.machine.reads(step) && !self.machine.takes(step, class) {
            return None;
        }
        let mut stacks = from.stacks;
        for (index, stack) in stacks[..self.machine.stack_count()].iter_mut().enumerate() {
            for symbol in self.machine.pop(step, index).iter() {
                *stack = records.top(*stack).filter(|top| top.symbol == symbol)?.below;
            }
        }
        Some(stacks)
    }

    fn begin(&self, run: &mut Run<'_>) -> Result<(), Limit> {
        if run.cursor.search.records == 0 {
            let mut stacks = [Link::NONE; MAX_STACKS];
            for (index, stack) in (0..).zip(&mut stacks[..self.machine.stack_count()]) {
                *stack = run.push(Link::NONE, self.machine.stacks.at(index))?;
            }
            let first = Configuration { state: self.machine.start.get(), read: 0, stacks };
            run.reach(first, Link::NONE)?;
        }
        Ok(())
    }

    /// Makes a move if it is enabled, and gives the record that it leads to.
    pub(crate) fn apply(
        &self,
        run: &mut Run<'_>,
        from: RecordId,
        step: MoveId,
        class: Class,
    ) -> Result<Option<RecordId>, Limit> {
        let records = run.records();
        let Some(old) = records.configuration(from) else { return Ok(None) };
        let Some(mut stacks) = self.enabled(records, &old, step, class) else {
            return run.meter.spend(2).map(|()| None);
        };
        for (index, stack) in stacks[..self.machine.stack_count()].iter_mut().enumerate() {
            *stack = run.push(*stack, self.machine.push(step, index))?;
        }
        let state = self.machine.moves.at(step).target;
        let read = old.read + u32::from(self.machine.reads(step));
        run.reach(Configuration { state, read, stacks }, Link::to(from)).map(Some)
    }

    fn expand(&self, run: &mut Run<'_>, from: RecordId) -> Result<(), Limit> {
        let known = run.cursor.search.read;
        let records = run.records();
        let Some(Configuration { state, read, .. }) = records.configuration(from) else {
            return Ok(());
        };
        let class = if (read as usize) < known { records.class(read as usize) } else { self.end };
        for step in self.machine.moves_from(state) {
            self.apply(run, from, step, class)?;
        }
        Ok(())
    }

    fn can_take(&self, records: Records<'_>, from: &Configuration, class: Class) -> bool {
        if class == self.end {
            return self.accepts(from);
        }
        let mut readers =
            self.machine.moves_from(from.state).filter(|&step| self.machine.reads(step));
        readers.any(|step| self.enabled(records, from, step, class).is_some())
    }

    /// A configuration that has read everything so far and can take `class`, or accepts at the end.
    pub(crate) fn find(&self, run: &mut Run<'_>, class: Class) -> Result<Option<RecordId>, Limit> {
        self.begin(run)?;
        let mut next = run.cursor.search.frontier;
        loop {
            let SearchCursor { records: count, expanded, read, .. } = run.cursor.search;
            if next == count && expanded == count {
                return Ok(None);
            }
            if next == count {
                self.expand(run, RecordId::new(expanded))?;
                run.cursor.search.expanded += 1;
                continue;
            }
            run.meter.spend(2)?;
            let records = run.records();
            if let Some(configuration) = records.configuration(RecordId::new(next))
                && configuration.read as usize == read
                && self.can_take(records, &configuration, class)
            {
                return Ok(Some(RecordId::new(next)));
            }
            next += 1;
        }
    }

    /// Reads a unit if some branch can.
    pub(crate) fn read(&self, run: &mut Run<'_>, class: Class) -> Result<bool, Limit> {
        let Some(reader) = self.find(run, class)? else { return Ok(false) };
        let before = run.cursor.search;
        run.set_class(before.read, class);
        run.cursor.search =
            SearchCursor { read: before.read + 1, frontier: before.records, ..before };
        // Those that were expanded at the old end of the input have only made their empty moves.
        for from in (reader.index()..before.expanded.max(reader.index() + 1)).map(RecordId::new) {
            let configuration = run.records().configuration(from);
            if configuration.is_some_and(|old| old.read as usize == before.read) {
                self.expand(run, from)?;
            }
        }
        Ok(true)
    }
}

pub(super) struct SearchDriver;

fn search<'t>(tables: &Tables<'t>) -> Search<'t> {
    Search { machine: Machine::new(tables.engine), end: tables.alphabet().end.get() }
}

impl Driver for SearchDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<Progress, Limit> {
        let search = search(tables);
        while let Some(class) = units.next(&mut run.meter)? {
            if !search.read(run, class)? {
                return Ok(Progress::Refused);
            }
        }
        Ok(Progress::AllRead)
    }

    /// The alphabet of a two-stack machine lists no literals, so there is never one to read first.
    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        _: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit> {
        Ok(search(tables).find(run, class)?.is_some())
    }
}
