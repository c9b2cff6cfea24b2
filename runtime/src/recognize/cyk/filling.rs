//! A chart that is being filled, a few starts at a time.

use super::kernel::{self, Progress};
use super::rows::Shape;
use crate::arena::Arena;
use crate::input::Units;
use crate::layout::Class;
use crate::layout::normal_form::{Nonterminal, NormalForm};
use crate::limits::{Limit, Meter};

/// The meter is read at least once in this many steps.
const BATCH: usize = 1 << 20;

/// The work of making an empty chart for this many units.
pub(crate) fn setup_steps(cnf: &NormalForm<'_>, len: usize) -> usize {
    len.saturating_mul(1 + cnf.count() / 4)
}

/// A chart without its memory, which an arena holds.
#[derive(Clone, Copy)]
pub(crate) struct Filling<'t> {
    pub(crate) cnf: NormalForm<'t>,
    pub(super) shape: Shape,
    progress: Progress,
}

impl<'t> Filling<'t> {
    /// Reads the input, up to and with the first unit that matches no terminal.
    pub(crate) fn new(
        cnf: NormalForm<'t>,
        units: &mut Units<'_>,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let mut len = 0;
        while let Some(class) = units.next(meter)? {
            arena.reserve(len + 1)?;
            arena.words()[len] = class.into();
            len += 1;
            if class == Class::NONE {
                break;
            }
        }
        Filling::over(cnf, len, arena, meter)
    }

    /// Makes an empty chart for the `len` classes at the arena's start.
    pub(crate) fn over(
        cnf: NormalForm<'t>,
        len: usize,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let shape = Shape { len, count: cnf.count() };
        arena.reserve(shape.rows_at())?;
        meter.spend(setup_steps(&cnf, len))?;
        arena.words()[len..shape.index_at()].fill(0);
        Ok(Filling { cnf, shape, progress: Progress { done_from: len, stored_words: 0 } })
    }

    /// The words of a chart in which each nonterminal derives every span up to its `longest` word.
    #[cfg(feature = "alloc")]
    pub(crate) fn words_at_most(
        cnf: &NormalForm<'_>,
        len: usize,
        longest: impl Fn(Nonterminal) -> u32,
    ) -> u128 {
        let shape = Shape { len, count: cnf.count() };
        // A row may straddle a word at either end, and on average covers half the input.
        let overhead = super::rows::ROW_HEADER as u128 + 2;
        let row =
            |nonterminal| overhead + u128::from(longest(nonterminal)).min(len as u128 / 2) / 32;
        let per_start: u128 = cnf.nonterminals().map(row).sum();
        shape.rows_at() as u128 + per_start * len as u128 + shape.words_per_start() as u128
    }

    /// Works for about `steps`, or until the chart is full.
    pub(crate) fn advance(
        &mut self,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
        mut steps: usize,
    ) -> Result<(), Limit> {
        let Filling { cnf, shape, .. } = *self;
        while !self.is_full() && steps > 0 {
            arena
                .reserve(shape.rows_at() + self.progress.stored_words + shape.words_per_start())?;
            let parts = shape.parts(arena.words());
            let work = kernel::fill(&cnf, parts, &mut self.progress, steps.min(BATCH));
            meter.spend(work)?;
            steps = steps.saturating_sub(work);
        }
        Ok(())
    }

    pub(crate) fn is_full(&self) -> bool {
        self.progress.done_from == 0
    }

    pub(crate) fn derives(
        &self,
        words: &[u32],
        nonterminal: Nonterminal,
        span: core::ops::Range<usize>,
    ) -> bool {
        let row = self.shape.stored_row(words, nonterminal, span.start);
        row.is_some_and(|row| row.contains(span.end))
    }

    /// Whether the first `len` units are a word.
    pub(super) fn is_word(&self, words: &[u32], len: usize) -> bool {
        match len {
            0 => self.cnf.has_empty_word.get(),
            _ => self.derives(words, self.cnf.start.get(), 0..len),
        }
    }

    pub(crate) fn accepted(&self, words: &[u32]) -> bool {
        self.is_word(words, self.shape.len)
    }
}
