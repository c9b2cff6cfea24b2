//! Runs an automaton for streams and for checks that must find the fault.

use super::read::Reader;
use super::{Automaton, DEAD, Draft, Halt};
use crate::alphabet::{Unit, is_continuation};
use crate::arena::Arena;
use crate::engine::{Driver, Run};
use crate::language::Tables;
use crate::limits::Limit;
use crate::units::Units;
use crate::words::Words;

/// Bytes are read in blocks, so that a work limit ends a call soon and a fault replays little.
const BLOCK: usize = 4096;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    state: Option<u32>,
    depth: usize,
}

pub(crate) struct AutomatonDriver;

impl Driver for AutomatonDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<bool, Limit> {
        let automaton = Automaton::new(tables.machine);
        let Cursor { state, depth } = &mut run.cursor.automaton;
        let state = state.get_or_insert(automaton.start);
        if let Some(bytes) = units.plain() {
            while units.end < bytes.len() {
                let end = bytes.len().min(units.end + BLOCK);
                let end = end
                    + bytes[end..].iter().take(3).take_while(|&&it| is_continuation(it)).count();
                let mut reader = Reader { state: *state, depth: *depth, arena: &mut run.arena };
                let read = automaton.read(
                    &bytes[units.end..end],
                    units.unit == Unit::Char,
                    &mut reader,
                )?;
                (*state, *depth) = (reader.state, reader.depth);
                run.meter.spend(read)?;
                units.end += read;
                units.start = units.end;
                if units.end < end {
                    break;
                }
            }
            return Ok(units.next(&mut run.meter)?.is_none());
        }
        while let Some(class) = units.next(&mut run.meter)? {
            run.meter.spend(1)?;
            match automaton.step(automaton.entry(*state, class), class, &mut run.arena, depth)? {
                DEAD => return Ok(false),
                next => *state = next,
            }
        }
        Ok(true)
    }

    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Words<'_>,
        class: u32,
    ) -> Result<bool, Limit> {
        let (automaton, alphabet) = (Automaton::new(tables.machine), tables.alphabet);
        let try_all = |arena: &mut Arena<'_>, draft: &mut Draft| {
            let mut state = run.cursor.automaton.state.unwrap_or(automaton.start);
            let mut read = |column| {
                state = automaton.follow(
                    automaton.entry(state, column),
                    column,
                    arena.words(),
                    draft,
                )?;
                Ok(())
            };
            for class in literal.iter().chain([class]) {
                match alphabet.unit() {
                    _ if class == alphabet.end() => read(automaton.end)?,
                    Unit::Byte => read(automaton.column(alphabet.sample(class) as u8))?,
                    Unit::Char => {
                        let sample = char::from_u32(alphabet.sample(class)).unwrap_or_default();
                        sample
                            .encode_utf8(&mut [0; 4])
                            .bytes()
                            .try_for_each(|byte| read(automaton.column(byte)))?;
                    }
                    Unit::Lexed | Unit::Token => read(class)?,
                }
            }
            Ok(state != DEAD)
        };
        loop {
            let mut draft = Draft::over(run.cursor.automaton.depth);
            match try_all(&mut run.arena, &mut draft) {
                Err(Halt::Full) => run.arena.reserve(draft.top + 1)?,
                viable => return Ok(viable.unwrap_or(false)),
            }
        }
    }
}
