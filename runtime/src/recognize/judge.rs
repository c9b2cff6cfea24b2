//! The verdict on a whole input, with no thought of why.

use super::automaton::Coded;
use super::driver::Verdict;
use super::engine::{Engine, Runner};
use super::run::{Cursor, Run};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::input::{Input, Units};
use crate::layout::Tables;
use crate::layout::automaton::Automaton;
use crate::limits::{Limit, Limits};

/// All that `accepts` needs.
#[derive(Clone, Copy)]
pub struct Judge<'t> {
    /// The engine that reads the tables.
    pub runner: Runner,
    /// The tables.
    pub tables: Tables<'t>,
}

impl Judge<'_> {
    /// Whether `input` is a word. Panics at a limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn accepts(&self, input: Input<'_>) -> bool {
        match self.verdict(input, Limits::new()) {
            Ok(accepted) => accepted,
            Err(limit) => {
                panic!("no verdict: {}; `check` reports this as an error", limit.message())
            }
        }
    }

    /// Whether `input` is a word, in a `const` context. Panics if the fixed stack fills.
    pub const fn const_accepts(&self, input: &[u8]) -> bool {
        Automaton::new(self.tables.engine).const_accepts(&self.tables, input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn verdict(&self, input: Input<'_>, limits: Limits) -> Result<bool, Limit> {
        self.quick_verdict(input, limits).unwrap_or_else(|| {
            let units = &mut Units::new(&self.tables, input);
            let verdict = self.with_run(limits, None, |run| {
                self.runner.driver.decide(&self.tables, run, units, None)
            });
            Ok(matches!(verdict?, Verdict::Accepted))
        })
    }

    /// The verdict on tokens that are cut already.
    #[cfg(feature = "alloc")]
    pub(crate) fn verdict_on_tokens(
        &self,
        tokens: &[crate::code::Lexed],
        limits: Limits,
    ) -> Result<bool, Limit> {
        match self.runner.engine {
            Engine::Dfa | Engine::Dpda if limits == Limits::new() => {
                Automaton::new(self.tables.engine).accepts_units(tokens)
            }
            _ => self.verdict(
                Input::Tokens { len: tokens.len(), class_at: &|at| tokens[at].class },
                limits,
            ),
        }
    }

    /// The verdict of an automaton that reads the input's bytes itself, under the default limits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_verdict(
        &self,
        input: Input<'_>,
        limits: Limits,
    ) -> Option<Result<bool, Limit>> {
        let automaton = Automaton::new(self.tables.engine);
        let Input::Bytes(bytes) = input else { return None };
        match (self.tables.code.read, self.runner.engine) {
            _ if limits != Limits::new() => None,
            (Some(function), engine) => {
                Some(Coded { table: automaton, function }.accepts(bytes, engine == Engine::Dpda))
            }
            (None, Engine::Dfa) if automaton.reads_bytes() => {
                Some(Ok(automaton.finite_accepts(bytes)))
            }
            (None, Engine::Dpda) if automaton.reads_bytes() => {
                Some(automaton.pushdown_accepts(bytes))
            }
            (None, _) => None,
        }
    }

    /// Lends a new run, which has no memory but `scratch` if there is one.
    pub(crate) fn with_run<T>(
        &self,
        limits: Limits,
        scratch: Option<&mut [u32]>,
        work: impl FnOnce(&mut Run<'_>) -> T,
    ) -> T {
        let cost = self.runner.cost();
        let mut inline;
        let mut heap = Heap::default();
        let mut arena = match scratch {
            Some(scratch) => Arena::new(scratch, None, 0),
            None => {
                inline = [0; INLINE_WORDS];
                Arena::new(&mut inline, Some(&mut heap), limits.max_bytes(cost))
            }
        };
        work(&mut Run {
            cursor: &mut Cursor::default(),
            arena: arena.reborrow(),
            meter: limits.meter(cost),
        })
    }
}
