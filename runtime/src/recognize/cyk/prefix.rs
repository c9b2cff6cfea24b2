//! Finds in a full chart the longest prefix of any word, and what may follow it.
//!
//! A nonterminal is wanted at a position if some sentential form has it right after that much of
//! the input. The start is wanted at 0; if `A -> B C` and `A` is wanted, so is `B`, and `C` is wanted
//! at each of `B`'s ends. Every nonterminal derives a word, so the last such position is the answer.

use super::filling::Filling;
use super::rows::{BitRows, Parts, StoredRow};
use crate::arena::Arena;
use crate::layout::normal_form::{Nonterminal, NormalForm, Pair};
use crate::layout::{Class, Slice};
use crate::limits::{Limit, Meter};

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
        let Filling { cnf, shape, .. } = *self;
        let longest_word = (1..=shape.len).rfind(|&end| self.is_word(arena.words(), end));
        let mut furthest = longest_word.unwrap_or(0);
        let Parts { starts, current: mut wanted, index, rows, .. } = shape.parts(arena.words());
        wanted.insert(cnf.start.get(), 0);
        for at in 0..=shape.len {
            if !cnf.nonterminals().any(|nonterminal| wanted.contains(nonterminal, at)) {
                continue;
            }
            furthest = furthest.max(at);
            meter.spend(cnf.count() / 2 + cnf.by_left.item_count())?;
            want_left_sides(&cnf, &mut wanted, at);
            for left in cnf.nonterminals().filter(|&left| starts.contains(left, at)) {
                let ends = StoredRow::read(rows, index[shape.slot(at, left)] as usize);
                for Pair { head, right } in cnf.by_left.at(left).iter() {
                    if wanted.contains(head, at) {
                        meter.spend(ends.words.len() / 16)?;
                        let row = &mut wanted.row(right.nonterminal)[ends.from..];
                        row.iter_mut().zip(ends.words).for_each(|(row, ends)| *row |= ends);
                    }
                }
            }
        }
        Ok(furthest)
    }
}

/// Marks the `B` of each `A -> B C` whose `A` is wanted at a position. Heads come after their left
/// sides, so one pass from the last group down is enough.
fn want_left_sides(cnf: &NormalForm<'_>, wanted: &mut BitRows<'_>, at: usize) {
    let mut end = cnf.count();
    while end > 0 {
        let group = cnf.groups.at(Nonterminal::new(end - 1));
        let mut is_new = false;
        for left in group.members() {
            if !wanted.contains(left, at)
                && cnf.by_left.at(left).iter().any(|pair| wanted.contains(pair.head, at))
            {
                wanted.insert(left, at);
                is_new = true;
            }
        }
        if !is_new || group.members().len() == 1 {
            end = group.start.index();
        }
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
        literal: Slice<'_, Class>,
        class: Class,
        arena: &mut Arena<'_>,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let cnf = self.chart.cnf;
        let at = self.len + literal.len();
        let classes = literal.iter().map(u32::from);
        if literal.len() > self.extra
            || !classes.clone().eq(arena.words()[self.len..at].iter().copied())
        {
            arena.reserve(at)?;
            for (slot, class) in arena.words()[self.len..at].iter_mut().zip(classes) {
                *slot = class;
            }
            self.chart = Filling::over(cnf, at, arena, meter)?;
            self.extra = literal.len();
            self.chart.advance(arena, meter, usize::MAX)?;
            self.chart.mark_wanted(arena, meter)?;
        }
        let is_end = class.index() == cnf.by_class.len();
        if is_end {
            return Ok(self.chart.is_word(arena.words(), at));
        }
        let wanted = self.chart.shape.parts(arena.words()).current;
        Ok(cnf.by_class.at(class).iter().any(|nonterminal| wanted.contains(nonterminal, at)))
    }
}
