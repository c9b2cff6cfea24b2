//! What every engine offers to one-shot checks and to streams.

use super::run::Run;
use crate::input::Units;
use crate::layout::{Class, Slice, Tables};
use crate::limits::Limit;
use crate::report::{Expected, Owner};

/// How far an engine has read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    /// Every unit that there was.
    AllRead,
    /// Up to the last unit taken, which cannot follow.
    Refused,
}

/// How a whole input was judged.
pub(crate) enum Verdict {
    Accepted,
    /// The reader stands at the fault. What was expected is there if the caller asked for it.
    Rejected(Option<Expected>),
}

/// An engine's code.
pub(crate) trait Driver: Sync + core::panic::RefUnwindSafe {
    /// Reads units until there are no more, or one cannot follow.
    fn feed(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
    ) -> Result<Progress, Limit>;

    /// Whether `literal` and then `class` can follow. The run stays where it is.
    fn probe(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        literal: Slice<'_, Class>,
        class: Class,
    ) -> Result<bool, Limit>;

    /// Judges a whole input, and with an alphabet to `explain` in, says what was expected.
    ///
    /// An engine that can gain from seeing all of the input overrides this.
    fn decide(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        units: &mut Units<'_>,
        explain: Option<&Owner>,
    ) -> Result<Verdict, Limit> {
        let progress = self.feed(tables, run, units)?;
        self.conclude(tables, run, progress, explain)
    }

    /// The verdict of a run that has read all of its input, or has refused a unit.
    fn conclude(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        progress: Progress,
        explain: Option<&Owner>,
    ) -> Result<Verdict, Limit> {
        let end = tables.alphabet().end.get();
        if progress == Progress::AllRead && self.probe(tables, run, Slice::EMPTY, end)? {
            return Ok(Verdict::Accepted);
        }
        explain.map(|owner| self.expected(tables, run, owner)).transpose().map(Verdict::Rejected)
    }

    /// What can follow.
    fn expected(
        &self,
        tables: &Tables<'_>,
        run: &mut Run<'_>,
        owner: &Owner,
    ) -> Result<Expected, Limit> {
        Expected::find(owner, &mut |literal, class| self.probe(tables, run, literal, class))
    }
}
