//! For tables that may fail on a word, which no check can vouch for: what the parser reports is
//! held back until it has accepted.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Halt, Record, Trail};
use crate::layout::origins::{Mark, Purpose};
use crate::layout::productions::{Production, Productions};
use crate::limits::Limit;
use crate::parse::lr::{Phrase, Reduce};
use crate::parse::nodes::fit_list;
use crate::parse::scanner::Token;

struct Report {
    record: Record,
    end: u32,
}

#[derive(Default)]
pub(super) struct Deferred {
    reports: Vec<Report>,
    /// The records that the trail will have after them.
    depth: u32,
}

impl Deferred {
    pub(super) fn replay(self, trail: &mut Trail<'_>, tokens: &[Token]) -> Result<(), Halt> {
        self.reports
            .into_iter()
            .try_for_each(|Report { record, end }| trail.add(record, end, tokens))
    }
}

impl Reduce for Deferred {
    type Made = u32;
    type Halt = Limit;

    #[inline(always)]
    fn nothing(&self) -> u32 {
        self.depth
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: &Productions<'_>,
        production: Production,
        body: &[Phrase<u32>],
        span: Range<u32>,
        _: &[Token],
    ) -> Result<u32, Limit> {
        let first = body.first().map_or(self.depth, |phrase| phrase.made);
        if let Mark::Node(origin) = production.mark {
            self.reports.push(Report {
                record: Record { origin, start: span.start, first },
                end: span.end,
            });
            self.depth =
                1 + if let Purpose::Action(_) = origin.purpose() { first } else { self.depth };
        }
        Ok(first)
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        fit_list(&self.reports, other_bytes, max_bytes)
    }
}
