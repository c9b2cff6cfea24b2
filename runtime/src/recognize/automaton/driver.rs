//! Runs an automaton for streams, over tokens, and for checks that must find the fault.

use super::coded::Coded;
use super::read::{Boundary, Walk};
use crate::code::Read;
use crate::input::Units;
use crate::input::utf8::is_continuation;
use crate::layout::alphabet::{Alphabet, Unit};
use crate::layout::automaton::{Automaton, Column};
use crate::layout::moves::{Halt, Tentative};
use crate::layout::{Class, Slice, Tables};
use crate::limits::{Limit, Meter};
use crate::recognize::driver::{Driver, Progress};
use crate::recognize::run::Run;

/// Bytes are read in blocks, so that a work limit ends a call soon and a fault replays little.
const BLOCK: usize = 16 << 10;

pub(in crate::recognize) struct AutomatonDriver;

impl Driver for AutomatonDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<Progress, Limit> {
        let automaton = Automaton::new(tables.engine);
        automaton.resume(run.cursor, &mut run.arena, |walk| {
            match units.plain().filter(|_| automaton.reads_bytes()) {
                Some(bytes) => {
                    feed_bytes(&automaton, tables.code.read, bytes, walk, units, &mut run.meter)
                }
                None => feed_classes(&automaton, walk, units, &mut run.meter),
            }
        })
    }

    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit> {
        let automaton = Automaton::new(tables.engine);
        let alphabet = tables.alphabet();
        loop {
            let mut state = run.cursor.automaton.state.unwrap_or(automaton.start());
            let mut moved = Tentative::over(run.cursor.automaton.depth);
            let mut read = |column| {
                let entry = automaton.entry(state, column);
                state = automaton.follow(entry, column, run.arena.words(), &mut moved)?;
                Ok(())
            };
            let mut classes = literal.iter().chain([class]);
            match classes.try_for_each(|class| spell(&automaton, &alphabet, class, &mut read)) {
                Ok(()) => return Ok(!state.is_dead()),
                Err(Halt::Empty) => return Ok(false),
                Err(Halt::Full) => run.arena.reserve(moved.top + 1)?,
            }
        }
    }
}

fn feed_bytes(
    automaton: &Automaton<'_>,
    code: Option<Read>,
    bytes: &[u8],
    walk: &mut Walk<'_, '_>,
    units: &mut Units<'_>,
    meter: &mut Meter,
) -> Result<Progress, Limit> {
    let boundary = Boundary::of(units.unit);
    while units.end < bytes.len() {
        let mut end = bytes.len().min(units.end + BLOCK);
        end += bytes[end..].iter().take(3).take_while(|&&byte| is_continuation(byte)).count();
        let block = &bytes[units.end..end];
        let read = match code {
            Some(function) => Coded { table: *automaton, function }.read(block, boundary, walk)?,
            None => automaton.read(block, boundary, walk)?,
        };
        meter.spend(read)?;
        units.end += read;
        units.start = units.end;
        if units.end < end {
            break;
        }
    }
    Ok(if units.next(meter)?.is_none() { Progress::AllRead } else { Progress::Refused })
}

fn feed_classes(
    automaton: &Automaton<'_>,
    walk: &mut Walk<'_, '_>,
    units: &mut Units<'_>,
    meter: &mut Meter,
) -> Result<Progress, Limit> {
    let is_refused = units.in_batches(meter, |batch, _, _| automaton.read_units(batch, walk))?;
    Ok(if is_refused { Progress::Refused } else { Progress::AllRead })
}

/// Gives `read` the columns that one unit of a class takes.
fn spell(
    automaton: &Automaton<'_>,
    alphabet: &Alphabet<'_>,
    class: Class,
    read: &mut dyn FnMut(Column) -> Result<(), Halt>,
) -> Result<(), Halt> {
    match alphabet.unit.get() {
        _ if class == alphabet.end.get() => read(automaton.end()),
        _ if !automaton.reads_bytes() => read(class.into()),
        // The cues have the last columns, as they have the last classes.
        _ if !alphabet.is_input(class) => read(Column::new(
            automaton.end().index() - (alphabet.end.get().index() - class.index()),
        )),
        Unit::Byte => read(automaton.column(alphabet.samples.at(class) as u8)),
        _ => {
            let sample = char::from_u32(alphabet.samples.at(class)).unwrap_or_default();
            sample
                .encode_utf8(&mut [0; 4])
                .bytes()
                .try_for_each(|byte| read(automaton.column(byte)))
        }
    }
}
