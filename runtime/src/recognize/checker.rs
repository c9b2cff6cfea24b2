//! The check of a whole input, which says what is wrong with it.

use super::causes;
use super::driver::Verdict;
use super::judge::Judge;
use crate::input::{Input, Position, Units};
use crate::layout::vocabulary::Vocabulary;
use crate::limits::Limits;
use crate::report::{Error, Expected, Owner};

/// All that `check` and `stream` need.
#[derive(Clone, Copy)]
pub struct Checker<'t> {
    /// What gives the verdict.
    pub judge: Judge<'t>,
    /// The words for its errors.
    pub owner: &'t Owner,
}

impl<'t> Checker<'t> {
    /// Checks `input`, in `scratch` alone if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check(
        &self,
        input: Input<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        if scratch.is_none() && self.judge.quick_verdict(input, limits) == Some(Ok(true)) {
            return Ok(());
        }
        self.explain(input, limits, scratch)
    }

    #[inline]
    pub(crate) fn vocabulary(&self) -> Vocabulary<'t> {
        Vocabulary::new(self.owner.bytes())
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
        mut scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        let Judge { runner, tables } = &self.judge;
        let mut units = Units::new(tables, input);
        let verdict = self.judge.with_run(limits, scratch.as_deref_mut(), |run| {
            runner.driver.decide(tables, run, &mut units, Some(self.owner))
        });
        let expected = match verdict {
            Ok(Verdict::Accepted) => return Ok(()),
            Ok(Verdict::Rejected(expected)) => {
                expected.unwrap_or_else(|| Expected::nothing(self.owner))
            }
            Err(limit) => {
                return Err(Error::limit(limit, Position::START.of_unit(&units), self.owner));
            }
        };
        let found = units.current();
        let error =
            Error::unexpected(Position::START.of_unit(&units), &units.text, &found, expected);
        let cause = causes::in_whole(self, input, &error, limits, scratch);
        Err(error.because(cause, Position::START, &units.text))
    }
}
