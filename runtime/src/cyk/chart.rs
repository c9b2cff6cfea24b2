//! The chart that `cyk` returns.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Cnf, Filling};
use crate::alphabet::Unit;
use crate::arena::{Arena, Heap};
use crate::error::{Error, Position};
use crate::expected::Owner;
use crate::language::{Input, Tables};
use crate::limits::{Limit, Limits};
use crate::traits::Grammar;
use crate::units::Units;
use crate::words::Words;

/// The tables behind `cyk`.
#[derive(Clone, Copy)]
pub struct Charter<'t> {
    tables: Tables<'t>,
    cnf: Words<'t>,
    /// By nonterminal, its name (empty if it serves only look-ups) and its longest word. Then by
    /// rule of the user's, its name, and twice its nonterminal plus one if it is nullable.
    names: Words<'t>,
}

/// A CYK chart: which rules derive which spans of an input.
///
/// It prints as the triangular table, in the rules of the Chomsky normal form, with the whole input
/// at the top and its single characters at the bottom.
pub struct Chart<'t, G> {
    filling: Filling<'t>,
    names: Words<'t>,
    words: Vec<u32>,
    tables: Tables<'t>,
    text: Vec<u8>,
    spans: Vec<Range<u32>>,
    grammar: PhantomData<fn() -> G>,
}

impl<'t> Charter<'t> {
    /// Gathers the tables. `cnf` is empty if the normal form passed its size limit.
    pub const fn new(tables: Tables<'t>, cnf: &'t [u8], names: &'t [u8]) -> Self {
        Charter { tables, cnf: Words::new(cnf), names: Words::new(names) }
    }

    /// Fills a chart.
    pub fn cyk<G>(
        &self,
        owner: &Owner,
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Chart<'t, G>, Error> {
        self.fill(input, limits).map_err(|limit| Error::limit(limit, Position::START, owner))
    }

    fn fill<G>(&self, input: Input<'_>, limits: Limits) -> Result<Chart<'t, G>, Limit> {
        if self.cnf.is_empty() {
            return Err(Limit::NoNormalForm);
        }
        let (cnf, mut units) = (Cnf::new(self.cnf), Units::new(&self.tables, input));
        units.check_length()?;
        let (mut heap, mut spans, mut meter) = (Heap::default(), Vec::new(), limits.meter(false));
        let fits = |len: usize| {
            if self.bytes_at_most(cnf, len) <= limits.bytes(false) as u128 {
                Ok(())
            } else {
                Err(Limit::Memory)
            }
        };
        while let Some(class) = units.next(&mut meter)? {
            heap.words.push(class);
            spans.push(units.start as u32..units.end as u32);
            if spans.len() % 4096 == 0 {
                fits(spans.len())?;
            }
        }
        fits(spans.len())?;
        // Room that is never written costs nothing, and saves copying the chart as it grows.
        let _ = heap
            .words
            .try_reserve_exact((self.bytes_at_most(cnf, spans.len()) / 4).min(1 << 22) as usize);
        let mut arena = Arena::new(&mut [], Some(&mut heap), limits.bytes(false));
        let mut filling = Filling::over(cnf, spans.len(), &mut arena, &mut meter)?;
        filling.advance(&mut arena, &mut meter, usize::MAX)?;
        let (Charter { tables, names, .. }, text) = (*self, input.bytes().to_vec());
        Ok(Chart { filling, names, words: heap.words, tables, text, spans, grammar: PhantomData })
    }

    /// The size of a chart in which every nonterminal derives every span that it could.
    fn bytes_at_most(&self, cnf: Cnf<'_>, len: usize) -> u128 {
        let empty = Filling { cnf, len, done_from: len, used: 0 };
        let row = |longest: u32| 4 + u128::from(longest).min(len as u128 / 2) / 32;
        let rows: u128 = self.names.row(1).iter().map(row).sum();
        4 * (empty.rows_at() as u128
            + rows * len as u128
            + (cnf.count * (empty.width() + 2)) as u128)
    }
}

impl<G> Chart<'_, G> {
    /// Whether the start rule derives the whole input.
    #[must_use]
    pub fn accepted(&self) -> bool {
        self.filling.accepted(&self.words)
    }

    /// Whether a rule derives a span of the input, given in bytes (in tokens under `#[tokens]`).
    ///
    /// The chart holds the rules that the start rule uses in some word; for others this is `false`.
    #[must_use]
    pub fn derives(&self, rule: G::Rule<'_>, span: Range<usize>) -> bool
    where
        G: Grammar,
    {
        let names = self.names.row(2);
        let index = G::__index(rule, &|name| {
            (0..names.row_count()).find(|&it| names.row(it).text() == name)
        });
        let Some(entry) = index.map(|index| self.names.row(3).index(index)) else { return false };
        if span.start == span.end {
            return entry & 1 == 1;
        }
        entry / 2 < self.filling.cnf.count
            && self
                .units(span)
                .is_some_and(|it| self.filling.derives(&self.words, entry / 2, it.start, it.end))
    }

    /// The names of the normal form's rules that derive a span, in alphabetical order.
    #[must_use]
    pub fn cell(&self, span: Range<usize>) -> Vec<&str> {
        self.units(span).map_or(Vec::new(), |units| self.names_in(units))
    }

    fn units(&self, span: Range<usize>) -> Option<Range<usize>> {
        let first = self.spans.binary_search_by_key(&span.start, |it| it.start as usize).ok()?;
        Some(first..self.spans.binary_search_by_key(&span.end, |it| it.end as usize).ok()? + 1)
    }

    fn names_in(&self, units: Range<usize>) -> Vec<&str> {
        let present = (0..self.filling.cnf.count)
            .filter(|&it| self.filling.derives(&self.words, it, units.start, units.end));
        let mut names: Vec<&str> = present
            .map(|it| self.names.row(0).row(it).text())
            .filter(|it| !it.is_empty())
            .collect();
        names.sort_unstable();
        names
    }

    /// The cell in a row of the printed table. Row 0 is the input.
    fn printed(&self, start: usize, len: usize) -> String {
        let bytes = self
            .text
            .get(self.spans[start].start as usize..self.spans[start].end as usize)
            .unwrap_or_default();
        match len {
            0 if self.tables.alphabet.unit() == Unit::Token => {
                self.tables.alphabet.token_name(self.words[start]).to_string()
            }
            0 => crate::tree::print::Escaped(bytes).to_string(),
            _ => Some(self.names_in(start..start + len).join(", "))
                .filter(|it| !it.is_empty())
                .unwrap_or("-".to_string()),
        }
    }
}

impl<G> fmt::Display for Chart<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.spans.len();
        if count == 0 {
            return writeln!(
                f,
                "the empty word is {}",
                if self.accepted() { "accepted" } else { "rejected" }
            );
        }
        let widest =
            |start| (0..=count - start).map(|len| self.printed(start, len).chars().count()).max();
        let (widths, margin): (Vec<usize>, _) =
            ((0..count).filter_map(widest).collect(), count.ilog10() as usize + 1);
        for len in (0..=count).rev() {
            if len == 0 {
                write!(f, "{:margin$}", "")?
            } else {
                write!(f, "{len:margin$}")?
            }
            let last = count - len.max(1);
            for (start, &width) in widths[..=last].iter().enumerate() {
                let cell = self.printed(start, len);
                write!(
                    f,
                    " | {cell}{}",
                    " ".repeat(if start == last { 0 } else { width - cell.chars().count() })
                )?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

impl<G> fmt::Debug for Chart<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chart")
            .field("len", &self.spans.len())
            .field("accepted", &self.accepted())
            .finish_non_exhaustive()
    }
}

impl<G> Clone for Chart<'_, G> {
    fn clone(&self) -> Self {
        Chart {
            words: self.words.clone(),
            text: self.text.clone(),
            spans: self.spans.clone(),
            ..*self
        }
    }
}
