//! A machine's run, as instantaneous descriptions in its own names.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::arena::{Arena, Heap};
use crate::engine::{Cursor, Run};
use crate::error::{Error, Position};
use crate::expected::Owner;
use crate::forest::Packed;
use crate::language::{Input, Tables};
use crate::limits::{Limit, Limits};
use crate::search::{self, Machine, NONE, PARENT, READ, Record, STACKS, STATE};
use crate::tree::build::Syntax;
use crate::units::Units;
use crate::words::Words;

/// The steps for which a one-stack machine's branches are searched, before a parse finds its run.
const SEARCH_STEPS: u64 = 40_000_000;

/// The tables behind `trace`.
#[derive(Clone, Copy)]
pub struct Tracer<'t> {
    tables: Tables<'t>,
    /// The machine, the names of its states and symbols, and perhaps its grammar of triples.
    table: Words<'t>,
}

/// One run of a machine on an input.
///
/// If the input is accepted, this is an accepting run. If not, it is a run that reads as far as any
/// does, and [`dead_ends`](Self::dead_ends) tells where the branches died. It prints one
/// description a line.
#[derive(Clone)]
pub struct Trace<'t> {
    table: Words<'t>,
    text: String,
    /// The byte offset after each number of characters.
    offsets: Vec<usize>,
    records: Vec<u32>,
    run: Vec<u32>,
    dead_ends: Vec<u32>,
    accepted: bool,
}

/// A state, the unread input and the stacks. It prints as `(q1, ab, A Z)`.
#[derive(Clone, Copy)]
pub struct Description<'a> {
    trace: &'a Trace<'a>,
    record: &'a Record,
}

impl<'t> Tracer<'t> {
    /// Gathers the tables.
    pub const fn new(tables: Tables<'t>, trace: &'t [u8]) -> Self {
        Tracer { tables, table: Words::new(trace) }
    }

    /// Runs the machine.
    pub fn trace(&self, owner: &Owner, input: &[u8], limits: Limits) -> Result<Trace<'t>, Error> {
        self.search(owner, input, limits)
            .map_err(|limit| Error::limit(limit, Position::START, owner))
    }

    fn search(&self, owner: &Owner, input: &[u8], limits: Limits) -> Result<Trace<'t>, Limit> {
        let end = self.tables.alphabet.end();
        let (machine, has_grammar) =
            (Machine::new(self.table.row(0), end), self.table.row_count() > 3);
        let (mut cursor, mut heap, mut meter) =
            (Cursor::default(), Heap::default(), limits.meter(false));
        let mut units = Units::new(&self.tables, Input::Bytes(input));
        let classes: Vec<u32> =
            core::iter::from_fn(|| units.next(&mut meter).transpose()).collect::<Result<_, _>>()?;
        let first_meter =
            if has_grammar { Limits::new().work(SEARCH_STEPS).meter(false) } else { meter.clone() };
        let mut run = Run {
            cursor: &mut cursor,
            arena: Arena::new(&mut [], Some(&mut heap), limits.bytes(false)),
            meter: first_meter,
        };
        let mut search = || {
            for &class in &classes {
                if !machine.read(&mut run, class)? {
                    return Ok(None);
                }
            }
            machine.find(&mut run, end)
        };
        let text = String::from_utf8_lossy(input).into_owned();
        let offsets: Vec<usize> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
        let (last, accepted) = match search() {
            Ok(last) => (last, last.is_some()),
            Err(Limit::Work) if has_grammar => {
                run.meter = meter;
                let fault = match self.tables.check(owner, Input::Bytes(input), limits, None) {
                    Err(error) if error.is_limit() => return Err(Limit::Work),
                    verdict => verdict
                        .err()
                        .map(|error| offsets.partition_point(|&it| it < error.offset())),
                };
                (
                    Some(self.follow_parse(&machine, &mut run, &classes, fault, limits)?),
                    fault.is_none(),
                )
            }
            Err(limit) => return Err(limit),
        };
        let all = search::records(&mut run);
        let is_shown = |record: &Record| (record[STATE] as usize) < self.table.row(1).row_count();
        let shown = || (0..all.len() as u32).filter(|&it| is_shown(&all[it as usize]));
        let last = last.or_else(|| shown().max_by_key(|&it| all[it as usize][READ]));
        let steps = core::iter::successors(last, |&it| {
            Some(all[it as usize][PARENT]).filter(|&it| it != NONE)
        });
        let mut steps: Vec<u32> = steps.filter(|&it| is_shown(&all[it as usize])).collect();
        steps.reverse();
        let is_dead =
            |&it: &u32| !accepted && !leads_on(&machine, all, it, &classes, end, &is_shown);
        let dead_ends = shown().filter(is_dead).collect();
        Ok(Trace {
            table: self.table,
            text,
            offsets,
            records: heap.words,
            run: steps,
            dead_ends,
            accepted,
        })
    }

    /// Replays the moves of a tree of the machine's grammar, in which a stuck run reads a phantom.
    fn follow_parse(
        &self,
        machine: &Machine<'_>,
        run: &mut Run<'_>,
        classes: &[u32],
        fault: Option<usize>,
        limits: Limits,
    ) -> Result<u32, Limit> {
        let end = self.tables.alphabet.end();
        let class = |at: usize| if Some(at) == fault { end - 1 } else { classes[at] };
        let units = Units::new(
            &self.tables,
            Input::Tokens(fault.map_or(classes.len(), |it| it + 1), &class),
        );
        let syntax = Syntax::new(self.table.row(3));
        let forest =
            Packed::parse(syntax, self.table.row(4), units, end, limits)?.ok_or(Limit::Work)?;
        let nodes = forest.tree(&mut Vec::new(), limits)?;
        let mut now =
            search::records(run).iter().position(|it| it[STATE] != NONE).unwrap_or(0) as u32;
        // A node's alternative is the number of its move plus one, or zero.
        for index in
            nodes.preorder().filter_map(|production| syntax.origin(production)[1].checked_sub(1))
        {
            let class = classes
                .get(search::records(run)[now as usize][READ] as usize)
                .copied()
                .unwrap_or(end);
            now = machine.apply(run, now, index as usize, class)?.unwrap_or(now);
        }
        Ok(now)
    }
}

/// Whether some move of the user's is enabled. A string passes through states that are not shown.
fn leads_on(
    machine: &Machine<'_>,
    all: &[Record],
    from: u32,
    classes: &[u32],
    end: u32,
    is_shown: &dyn Fn(&Record) -> bool,
) -> bool {
    let record = &all[from as usize];
    let class = |read: usize| classes.get(read).copied().unwrap_or(end);
    machine.moves_from(record[STATE]).any(|mut index| {
        let (mut read, mut next) = (record[READ] as usize, *record);
        let mut is_enabled = machine.enabled(all, record, index, class(read)).is_some();
        next[STATE] = machine.target(index);
        while is_enabled && !is_shown(&next) {
            (index, read) = (machine.moves_from(next[STATE]).start, read + 1);
            (is_enabled, next[STATE]) = (machine.takes(index, class(read)), machine.target(index));
        }
        is_enabled
    })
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
        self.run.iter().map(|&record| self.describe(record))
    }

    /// For a rejected input, the configurations in which no move applies.
    ///
    /// Where the branches are endless or very many, these are the ones nearest the start.
    pub fn dead_ends(&self) -> impl ExactSizeIterator<Item = Description<'_>> {
        self.dead_ends.iter().map(|&record| self.describe(record))
    }

    fn describe(&self, record: u32) -> Description<'_> {
        Description { trace: self, record: &self.records.as_chunks().0[record as usize] }
    }
}

impl<'a> Description<'a> {
    /// The name of the state.
    #[must_use]
    pub fn state(&self) -> &'a str {
        self.trace.table.row(1).row(self.record[STATE] as usize).text()
    }

    /// The input that is still to be read.
    #[must_use]
    pub fn unread(&self) -> &'a str {
        &self.trace.text[self.trace.offsets[self.record[READ] as usize]..]
    }

    /// The symbols of each stack, top first.
    pub fn stacks(
        &self,
    ) -> impl Iterator<Item = impl Iterator<Item = &'a str> + use<'a>> + use<'a> {
        let Description { trace, record } = *self;
        let cell = move |at: u32| trace.records.as_chunks::<8>().0.get(at as usize);
        (0..Machine::new(trace.table.row(0), 0).stacks().row_count()).map(move |stack| {
            let cells = core::iter::successors(cell(record[STACKS + stack]), move |it| cell(it[2]));
            cells.map(move |it| trace.table.row(2).row(it[1] as usize).text())
        })
    }
}

impl fmt::Display for Description<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "({}, {}",
            self.state(),
            if self.unread().is_empty() { "ε" } else { self.unread() }
        )?;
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
