//! Finds in a full chart the longest prefix of any word, and what may follow it.
//!
//! A nonterminal is wanted at a position if some sentential form has it right after that much of
//! the input. The start is wanted at 0; if `A -> B C` and `A` is wanted, so is `B`, and `C` is wanted
//! at each of `B`'s ends. Every nonterminal derives a word, so the last such position is the answer.

use super::{Filling, Parts, SINGLE_UNITS, has_bit, stored_row};
use crate::arena::Arena;
use crate::limits::{Limit, Meter};
use crate::words::Words;

pub(crate) struct Prefix<'t> {
    len: usize,
    /// The present chart, of the prefix and then at least `extra` more units.
    chart: Filling<'t>,
    extra: usize,
}

impl<'t> Filling<'t> {
    pub(crate) fn longest_prefix(
        &self,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<Prefix<'t>, Limit> {
        Ok(Prefix { len: self.mark_wanted(arena, meter)?, chart: *self, extra: 0 })
    }

    /// Writes where each nonterminal is wanted into the current rows, and gives the last position.
    fn mark_wanted(&self, arena: &mut Arena<'_>, meter: &mut Meter) -> Result<usize, Limit> {
        let cnf = self.cnf;
        let mut furthest = (1..=self.len)
            .rfind(|&end| self.derives(arena.words(), cnf.start, 0, end))
            .unwrap_or(0);
        let Parts { width, starts, current: wanted, index, rows, .. } = self.parts(arena.words());
        wanted[cnf.start * width] |= 1;
        for at in 0..=self.len {
            if !(0..cnf.count).any(|it| has_bit(wanted, width, it, at)) {
                continue;
            }
            furthest = furthest.max(at);
            meter.spend(cnf.by_left.len() / 2)?;
            let mut end = cnf.count;
            while end > 0 {
                let group = cnf.groups.index(3 * (end - 1))..end;
                let mut is_new = false;
                for left in group.clone() {
                    let mut heads = cnf.by_left.row(left).pairs();
                    if !has_bit(wanted, width, left, at)
                        && heads.any(|it| has_bit(wanted, width, it.0 as usize, at))
                    {
                        wanted[left * width + at / 32] |= 1 << (at % 32);
                        is_new = true;
                    }
                }
                if !is_new || group.len() == 1 {
                    end = group.start;
                }
            }
            for left in (0..cnf.count).filter(|&left| has_bit(starts, width, left, at)) {
                let (from, row) = stored_row(rows, index[at * cnf.count + left]);
                for (head, right) in cnf.by_left.row(left).pairs() {
                    if has_bit(wanted, width, head as usize, at) {
                        meter.spend(row.len() / 16)?;
                        let wanted = &mut wanted[(right & !SINGLE_UNITS) as usize * width + from..];
                        wanted.iter_mut().zip(row).for_each(|(wanted, row)| *wanted |= row);
                    }
                }
            }
        }
        Ok(furthest)
    }
}

impl Prefix<'_> {
    /// Its length in units.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether `literal` and then `class` can follow. A new literal takes a new chart.
    pub(crate) fn probe(
        &mut self,
        literal: Words<'_>,
        class: u32,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let (cnf, at) = (self.chart.cnf, self.len + literal.len());
        if literal.len() > self.extra
            || !literal.iter().eq(arena.words()[self.len..at].iter().copied())
        {
            arena.reserve(at)?;
            arena.words()[self.len..at]
                .iter_mut()
                .zip(literal.iter())
                .for_each(|(slot, class)| *slot = class);
            (self.chart, self.extra) = (Filling::over(cnf, at, arena, meter)?, literal.len());
            self.chart.advance(arena, meter, usize::MAX)?;
            self.chart.mark_wanted(arena, meter)?;
        }
        if class as usize == cnf.by_class.row_count() {
            return Ok(if at == 0 {
                cnf.has_empty_word
            } else {
                self.chart.derives(arena.words(), cnf.start, 0, at)
            });
        }
        let Parts { width, current: wanted, .. } = self.chart.parts(arena.words());
        Ok(cnf
            .by_class
            .row(class as usize)
            .iter()
            .any(|it| has_bit(wanted, width, it as usize, at)))
    }
}
