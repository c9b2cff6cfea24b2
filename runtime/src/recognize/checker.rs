//! The checks of a whole input.

use super::driver::Verdict;
use super::engine::{Engine, Runner};
use super::run::{Cursor, Run};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::input::{Input, Position, Units};
use crate::layout::Tables;
use crate::layout::automaton::Automaton;
use crate::limits::{Limit, Limits};
use crate::report::{Error, Expected, Owner};

/// All that `accepts`, `check` and `stream` need.
#[derive(Clone, Copy)]
pub struct Checker<'t> {
    /// The engine that reads the tables.
    pub runner: Runner,
    /// The tables.
    pub tables: Tables<'t>,
    /// Their alphabet, in the form that an error can keep.
    pub owner: &'t Owner,
}

impl Checker<'_> {
    /// Whether `input` is a word. Panics at a limit.
    #[inline]
    #[track_caller]
    pub fn accepts(&self, input: Input<'_>) -> bool {
        match self.verdict(input, Limits::new()) {
            Ok(accepted) => accepted,
            Err(limit) => {
                panic!("no verdict: {}; `check` reports this as an error", limit.message())
            }
        }
    }

    /// Whether `input` is a word, with no thought of why not.
    #[inline]
    pub(crate) fn verdict(&self, input: Input<'_>, limits: Limits) -> Result<bool, Limit> {
        match input {
            Input::Bytes(bytes) if self.reads_bytes() && limits == Limits::new() => {
                self.accepts_bytes(bytes)
            }
            _ => self
                .decide(None, &mut Units::new(&self.tables, input), limits, None)
                .map(|verdict| matches!(verdict, Verdict::Accepted)),
        }
    }

    /// Whether `input` is a word, in a `const` context. Panics if the fixed stack fills.
    pub const fn const_accepts(&self, input: &[u8]) -> bool {
        Automaton::new(self.tables.engine).const_accepts(&self.tables, input)
    }

    /// Checks `input`, in `scratch` alone if there is one.
    #[inline]
    pub fn check(
        &self,
        input: Input<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        if let (Input::Bytes(bytes), None) = (input, &scratch)
            && self.reads_bytes()
            && limits == Limits::new()
            && self.accepts_bytes(bytes) == Ok(true)
        {
            return Ok(());
        }
        self.explain(input, limits, scratch)
    }

    /// The error of a stop that is not tied to a place in the input.
    #[cfg(feature = "alloc")]
    pub(crate) fn stopped(&self, stop: impl Into<crate::report::Stop>) -> Error {
        Error::stopped(stop.into(), Position::START, self.owner)
    }

    fn explain(
        &self,
        input: Input<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        let mut units = Units::new(&self.tables, input);
        match self.decide(Some(self.owner), &mut units, limits, scratch) {
            Ok(Verdict::Accepted) => Ok(()),
            Ok(Verdict::Rejected(expected)) => {
                let expected = expected.unwrap_or_else(|| Expected::nothing(self.owner));
                Err(Error::unexpected(Position::START, &units, expected))
            }
            Err(limit) => Err(Error::limit(limit, Position::START.of_unit(&units), self.owner)),
        }
    }

    /// Whether the engine is an automaton that reads the input's bytes itself.
    #[inline]
    fn reads_bytes(&self) -> bool {
        matches!(self.runner.engine, Engine::Dfa | Engine::Dpda)
            && Automaton::new(self.tables.engine).reads_bytes()
    }

    #[inline]
    fn accepts_bytes(&self, bytes: &[u8]) -> Result<bool, Limit> {
        let automaton = Automaton::new(self.tables.engine);
        if self.runner.engine == Engine::Dfa {
            Ok(automaton.finite_accepts(bytes))
        } else {
            automaton.pushdown_accepts(bytes)
        }
    }

    fn decide(
        &self,
        explain: Option<&Owner>,
        units: &mut Units<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<Verdict, Limit> {
        let cost = self.runner.cost();
        let mut decide_in = |mut arena: Arena<'_>| {
            let cursor = &mut Cursor::default();
            let mut run = Run { cursor, arena: arena.reborrow(), meter: limits.meter(cost) };
            self.runner.driver.decide(&self.tables, &mut run, units, explain)
        };
        match scratch {
            Some(scratch) => decide_in(Arena::new(scratch, None, 0)),
            None => decide_in(Arena::new(
                &mut [0; INLINE_WORDS],
                Some(&mut Heap::default()),
                limits.max_bytes(cost),
            )),
        }
    }
}
