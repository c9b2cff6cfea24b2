//! The list of engines.

use super::automaton::AutomatonDriver;
use super::driver::Driver;
use super::general::GeneralDriver;
use super::search::SearchDriver;
use crate::limits::Cost;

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

/// An engine with its code. A declared type has a constant one, so that a program links only the
/// engines that it uses.
#[derive(Clone, Copy)]
pub struct Runner {
    pub(super) engine: Engine,
    pub(crate) driver: &'static dyn Driver,
}

impl Runner {
    /// The runner of an engine.
    pub const fn of(engine: Engine) -> Self {
        let driver: &dyn Driver = match engine {
            Engine::Dfa | Engine::Dpda => &AutomatonDriver,
            Engine::General => &GeneralDriver,
            Engine::TwoStacks => &SearchDriver,
        };
        Runner { engine, driver }
    }

    #[inline]
    pub(super) fn cost(self) -> Cost {
        match self.engine {
            Engine::Dfa | Engine::Dpda => Cost::Linear,
            Engine::General | Engine::TwoStacks => Cost::Unbounded,
        }
    }
}
