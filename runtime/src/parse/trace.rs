//! A machine's run, as instantaneous descriptions in its own names.
//!
//! The search of configurations finds it. Where that takes too long for a machine with one stack,
//! a parse of the input with the grammar of its runs tells which moves to make.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::forest;
use super::scanner::Scanner;
use crate::arena::{Arena, Heap};
use crate::input::{Input, Units};
use crate::layout::Class;
use crate::layout::machine::{Machine, Runs, StateId};
use crate::limits::{Cost, Limit, Limits};
use crate::recognize::Checker;
use crate::recognize::run::{Cursor, Run};
use crate::recognize::search::{Configuration, RecordId, Records, Search};
use crate::report::{Error, Stop};

/// The steps for which a one-stack machine's branches are searched, before a parse finds its run.
const SEARCH_STEPS: u64 = 40_000_000;

/// All that `trace` needs.
#[derive(Clone, Copy)]
pub struct Tracer<'t> {
    /// What reads the input.
    pub checker: Checker<'t>,
    /// A table of [`Runs`].
    pub runs: &'t [u8],
}

/// One run of a machine on an input.
///
/// If the input is accepted, this is an accepting run. If not, it is a run that reads as far as any
/// does, and [`dead_ends`](Self::dead_ends) tells where the branches died. It prints one
/// description a line.
#[derive(Clone)]
pub struct Trace<'t> {
    table: Runs<'t>,
    text: String,
    /// The byte offset after each number of characters.
    offsets: Vec<usize>,
    /// The words of the search's records, which hold the stacks.
    records: Vec<u32>,
    run: Vec<Configuration>,
    dead_ends: Vec<Configuration>,
    accepted: bool,
}

/// A state, the unread input and the stacks. It prints as `(q1, ab, A Z)`.
#[derive(Clone, Copy)]
pub struct Description<'a> {
    trace: &'a Trace<'a>,
    configuration: Configuration,
}

/// One call of `trace`.
struct Tracing<'a, 't> {
    checker: Checker<'t>,
    table: Runs<'t>,
    search: Search<'t>,
    classes: &'a [Class],
    limits: Limits,
}

impl<'t> Tracer<'t> {
    /// Runs the machine.
    pub fn trace(&self, input: &[u8], limits: Limits) -> Result<Trace<'t>, Error> {
        self.run(input, limits).map_err(|stop| self.checker.stopped(stop))
    }

    fn run(&self, input: &[u8], limits: Limits) -> Result<Trace<'t>, Stop> {
        let Tracer { checker, runs } = *self;
        let table = Runs::new(runs);
        let end = checker.judge.tables.alphabet().end.get();
        let search = Search { machine: Machine::new(table.machine.bytes), end };
        let mut meter = limits.meter(Cost::Unbounded);
        let mut units = Units::new(&checker.judge.tables, Input::Bytes(input));
        let classes: Vec<Class> =
            core::iter::from_fn(|| units.next(&mut meter).transpose()).collect::<Result<_, _>>()?;
        let tracing = Tracing { checker, table, search, classes: &classes, limits };
        let text = String::from_utf8_lossy(input).into_owned();
        let offsets = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));

        let has_grammar = !table.earley.bytes.is_empty();
        let brief = meter.at_most(SEARCH_STEPS);
        let mut heap = Heap::default();
        let mut run = Run {
            cursor: &mut Cursor::default(),
            arena: Arena::new(&mut [], Some(&mut heap), limits.max_bytes(Cost::Unbounded)),
            meter: if has_grammar { brief } else { meter.clone() },
        };
        let (last, accepted) = match tracing.accepting_record(&mut run) {
            Ok(last) => (last, last.is_some()),
            Err(Limit::Work) if has_grammar => {
                run.meter = meter;
                let fault = match checker.check(Input::Bytes(input), limits, None) {
                    Ok(()) => None,
                    Err(error) => match error.reached_limit() {
                        Some(limit) => return Err(limit.into()),
                        None => Some(offsets.partition_point(|&at| at < error.offset())),
                    },
                };
                (tracing.follow_parse(&mut run, fault)?, fault.is_none())
            }
            Err(limit) => return Err(limit.into()),
        };
        let records = run.records();
        let steps = tracing.steps(records, last);
        let dead_ends = if accepted { Vec::new() } else { tracing.dead_ends(records) };
        Ok(Trace { table, text, offsets, records: heap.words, run: steps, dead_ends, accepted })
    }
}

impl Tracing<'_, '_> {
    fn class_at(&self, position: u32) -> Class {
        self.classes.get(position as usize).copied().unwrap_or(self.search.end)
    }

    /// Whether a state is the user's. A string passes through states that are not.
    fn is_shown(&self, state: StateId) -> bool {
        state.index() < self.table.state_names.len()
    }

    fn accepting_record(&self, run: &mut Run<'_>) -> Result<Option<RecordId>, Limit> {
        for &class in self.classes {
            if !self.search.read(run, class)? {
                return Ok(None);
            }
        }
        self.search.find(run, self.search.end)
    }

    /// Replays the moves of a tree of the machine's grammar, in which a stuck run reads a phantom.
    fn follow_parse(
        &self,
        run: &mut Run<'_>,
        fault: Option<usize>,
    ) -> Result<Option<RecordId>, Stop> {
        let tables = &self.checker.judge.tables;
        let phantom = tables.alphabet().phantom();
        let input = Input::Tokens {
            len: fault.map_or(self.classes.len(), |at| at + 1),
            class_at: &|at| if Some(at) == fault { phantom } else { self.classes[at] },
        };
        let mut meter = self.limits.meter(Cost::Unbounded);
        let max_bytes = self.limits.max_bytes(Cost::Unbounded);
        let scanner = &mut Scanner::new(tables, input);
        scanner.begin(&mut meter)?;
        let nodes = forest::tree(self.table.earley.bytes, scanner, &mut meter, max_bytes)?;
        let nodes = nodes.ok_or(Stop::Disagreement)?;
        let Some((mut now, _)) = run.records().configurations().next() else { return Ok(None) };
        let moves =
            nodes.preorder().filter_map(|node| self.table.applied.at(node.origin.get()?).get());
        for step in moves {
            let read = run.records().configuration(now).map_or(0, |from| from.read);
            now = self.search.apply(run, now, step, self.class_at(read))?.unwrap_or(now);
        }
        Ok(Some(now))
    }

    fn shown<'r>(
        &'r self,
        records: Records<'r>,
    ) -> impl Iterator<Item = (RecordId, Configuration)> + 'r {
        records.configurations().filter(|(_, configuration)| self.is_shown(configuration.state))
    }

    /// The run up to `last`, or else up to a configuration that has read as far as any.
    fn steps(&self, records: Records<'_>, last: Option<RecordId>) -> Vec<Configuration> {
        let furthest = || self.shown(records).max_by_key(|(_, configuration)| configuration.read);
        let last = last.or_else(|| furthest().map(|(id, _)| id));
        let mut steps: Vec<Configuration> = core::iter::successors(last, |&id| records.parent(id))
            .filter_map(|id| records.configuration(id))
            .filter(|configuration| self.is_shown(configuration.state))
            .collect();
        steps.reverse();
        steps
    }

    fn dead_ends(&self, records: Records<'_>) -> Vec<Configuration> {
        let all = self.shown(records).map(|(_, configuration)| configuration);
        all.filter(|configuration| !self.leads_on(records, configuration)).collect()
    }

    /// Whether some move of the user's is enabled, with the whole of its string.
    fn leads_on(&self, records: Records<'_>, from: &Configuration) -> bool {
        let machine = &self.search.machine;
        let class = self.class_at(from.read);
        machine
            .moves_from(from.state)
            .filter(|&step| self.search.enabled(records, from, step, class).is_some())
            .any(|step| self.ends_string(machine.moves.at(step).target, from.read + 1))
    }

    /// Whether the input from a position leads to a state that is shown.
    fn ends_string(&self, state: StateId, position: u32) -> bool {
        let machine = &self.search.machine;
        let mut pending = alloc::vec![(state, position)];
        while let Some((state, position)) = pending.pop() {
            if self.is_shown(state) {
                return true;
            }
            let class = self.class_at(position);
            let taken = machine.moves_from(state).filter(|&step| machine.takes(step, class));
            pending.extend(taken.map(|step| (machine.moves.at(step).target, position + 1)));
        }
        false
    }
}

impl Trace<'_> {
    /// Whether the machine accepts the input.
    #[must_use]
    pub fn accepted(&self) -> bool {
        self.accepted
    }

    /// The run, from the start to the first acceptance or until no move applies.
    pub fn descriptions(
        &self,
    ) -> impl ExactSizeIterator<Item = Description<'_>> + DoubleEndedIterator {
        self.run.iter().map(|&configuration| Description { trace: self, configuration })
    }

    /// For a rejected input, the configurations in which no move applies.
    ///
    /// Where the branches are endless or very many, these are the ones nearest the start.
    pub fn dead_ends(&self) -> impl ExactSizeIterator<Item = Description<'_>> {
        self.dead_ends.iter().map(|&configuration| Description { trace: self, configuration })
    }
}

impl<'a> Description<'a> {
    /// The name of the state.
    #[must_use]
    pub fn state(&self) -> &'a str {
        self.trace.table.state_names.at(self.configuration.state)
    }

    /// The input that is still to be read.
    #[must_use]
    pub fn unread(&self) -> &'a str {
        &self.trace.text[self.trace.offsets[self.configuration.read as usize]..]
    }

    /// The symbols of each stack, top first.
    pub fn stacks(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = &'a str> + use<'a>> + use<'a> {
        let Runs { machine, symbol_names, .. } = self.trace.table;
        let records = Records::new(&self.trace.records);
        let stacks = self.configuration.stacks.into_iter();
        stacks.take(Machine::new(machine.bytes).stack_count()).map(move |stack| {
            core::iter::successors(records.top(stack), move |top| records.top(top.below))
                .map(move |top| symbol_names.at(top.symbol))
        })
    }
}

impl fmt::Display for Description<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unread = if self.unread().is_empty() { "ε" } else { self.unread() };
        write!(f, "({}, {unread}", self.state())?;
        for mut stack in self.stacks() {
            write!(f, ", {}", stack.next().unwrap_or("ε"))?;
            stack.try_for_each(|symbol| write!(f, " {symbol}"))?;
        }
        f.write_str(")")
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.descriptions().try_for_each(|description| writeln!(f, "{description}"))
    }
}

debug_as_display!(Description<'_>);
debug_as_display!(Trace<'_>);
