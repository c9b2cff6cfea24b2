//! What every engine offers to one-shot checks and to streams.

use crate::arena::Arena;
use crate::expected::{Expected, Owner};
use crate::language::Tables;
use crate::limits::{Limit, Meter};
use crate::units::Units;
use crate::words::Words;
use crate::{automaton, general, search};

/// The engine behind `accepts` and `check`. A later release may pick a faster one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// A minimal finite automaton: a look-up per byte, and no memory.
    Dfa,
    /// A deterministic pushdown automaton: a look-up per byte, and a stack.
    Dpda,
    /// Any context-free language: linear on near-deterministic input, cubic at worst.
    General,
    /// A breadth-first search of a two-stack machine's configurations, under a step limit.
    TwoStacks,
}

impl Engine {
    pub(crate) const fn is_linear(self) -> bool {
        matches!(self, Engine::Dfa | Engine::Dpda)
    }
}

/// Where each engine stands in the input. The default is before the first unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub(crate) automaton: automaton::Cursor,
    pub(crate) general: general::Cursor,
    pub(crate) search: search::Cursor,
}

/// The state, memory and work allowance of one call.
pub(crate) struct Run<'a> {
    pub(crate) cursor: &'a mut Cursor,
    pub(crate) arena: Arena<'a>,
    pub(crate) meter: Meter,
}

/// How a whole input was judged.
pub(crate) enum Verdict {
    Accepted,
    /// The reader stands at the fault. What was expected is there if the caller asked for it.
    Rejected(Option<Expected>),
}

/// An engine's code. Tables point to theirs, so that a program links only the engines it uses.
pub(crate) trait Driver: Sync + core::panic::RefUnwindSafe {
    /// Reads every unit, or stops at the first one that cannot follow and returns `false`.
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<bool, Limit>;

    /// Whether `literal` and then `class` can follow. The run stays where it is.
    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Words<'_>,
        class: u32,
    ) -> Result<bool, Limit>;

    /// Judges a whole input. An engine that can gain from seeing all of it overrides this.
    fn decide(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        explain: Option<&Owner>,
    ) -> Result<Verdict, Limit> {
        let all_read = self.feed(tables, run, units)?;
        conclude(tables, run, all_read, explain)
    }
}

/// The verdict of a run that has read all of its input, or has refused a unit.
pub(crate) fn conclude(
    tables: &Tables<'_>,
    run: &mut Run<'_>,
    all_read: bool,
    explain: Option<&Owner>,
) -> Result<Verdict, Limit> {
    if all_read && tables.driver.probe(tables, run, Words::NONE, tables.alphabet.end())? {
        return Ok(Verdict::Accepted);
    }
    explain.map(|owner| expected(tables, run, owner)).transpose().map(Verdict::Rejected)
}

pub(crate) fn expected(
    tables: &Tables<'_>,
    run: &mut Run<'_>,
    owner: &Owner,
) -> Result<Expected, Limit> {
    Expected::find(owner, &mut |literal, class| tables.driver.probe(tables, run, literal, class))
}
