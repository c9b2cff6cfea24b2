//! The `General` engine: all the ways through a network of rules at once, on shared stacks.
//!
//! A thread is a state and a node of the stacks; a node lists the threads to go on with when its
//! rule returns. For `P -> "a" P "a" | "a" "a";` the input `aaa` leaves two threads:
//!
//! ```text
//! state        node   which returns to
//! "a" "a" •    1      ("a" P • "a", root)       the second P has ended
//! "a" • …      2      ("a" P • "a", node 1)     a third P has begun
//! ```
//!
//! Three things keep it linear where a plain GLR or Earley parser is not: one unit of look-ahead
//! filters calls and returns; a call in tail position reuses its caller's node (Leo's rule); and
//! equal nodes are shared, so that readings that differ only in the past become one thread. The
//! price is cubic time on densely ambiguous input, which `race` hands over to CYK.

mod memory;
mod race;
mod read;
mod stacks;
mod step;

use super::driver::{Driver, Progress, Verdict};
use super::run::Run;
use crate::input::Units;
use crate::layout::network::Network;
use crate::layout::{Class, Slice, Tables};
use crate::limits::Limit;
use crate::report::Owner;

pub(super) struct GeneralDriver;

impl Driver for GeneralDriver {
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<Progress, Limit> {
        Network::new(tables.engine).read_to_end(run, units)
    }

    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit> {
        Network::new(tables.engine).probe(run, literal, class)
    }

    fn decide(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        explain: Option<&Owner>,
    ) -> Result<Verdict, Limit> {
        race::decide(self, tables, run, units, explain)
    }
}
