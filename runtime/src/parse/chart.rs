//! The chart that `cyk` returns.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::escaped::Escaped;
use crate::arena::{Arena, Heap};
use crate::input::{Input, Units};
use crate::layout::alphabet::Unit;
use crate::layout::normal_form::{ChartNames, NormalForm};
use crate::layout::productions::RuleId;
use crate::layout::vocabulary::Vocabulary;
use crate::limits::{Cost, Limit, Limits};
use crate::names::Grammar;
use crate::recognize::Checker;
use crate::recognize::cyk::Filling;
use crate::report::Error;

/// While the input is read, the size of its chart is checked once in this many units.
const CHECK_EVERY: usize = 4096;

/// The most words that are reserved before they are needed.
const RESERVED_WORDS: u128 = 1 << 22;

/// All that `cyk` needs.
#[derive(Clone, Copy)]
pub struct Charter<'t> {
    /// What reads the input.
    pub checker: Checker<'t>,
    /// A [`NormalForm`], or nothing if that passed its size limit.
    pub normal_form: &'t [u8],
    /// Its [`ChartNames`].
    pub names: &'t [u8],
}

/// A CYK chart: which rules derive which spans of an input.
///
/// It prints as the triangular table, in the rules of the Chomsky normal form, with the whole input
/// at the top and its single characters at the bottom.
pub struct Chart<'t, G> {
    filling: Filling<'t>,
    names: ChartNames<'t>,
    vocabulary: &'t [u8],
    /// The memory of `filling`, which begins with the class of each unit.
    words: Vec<u32>,
    text: Vec<u8>,
    /// The bytes of each unit.
    spans: Vec<Range<u32>>,
    grammar: PhantomData<fn() -> G>,
}

impl<'t> Charter<'t> {
    /// Fills a chart.
    pub fn cyk<G>(&self, input: Input<'_>, limits: Limits) -> Result<Chart<'t, G>, Error> {
        self.fill(input, limits).map_err(|limit| self.checker.stopped(limit))
    }

    fn fill<G>(&self, input: Input<'_>, limits: Limits) -> Result<Chart<'t, G>, Limit> {
        if self.normal_form.is_empty() {
            return Err(Limit::NoNormalForm);
        }
        let cnf = NormalForm::new(self.normal_form);
        let names = ChartNames::new(self.names);
        let max_bytes = limits.max_bytes(Cost::Unbounded);
        let words_if_they_fit = |len| {
            let words = Filling::words_at_most(&cnf, len, |rule| names.longest.at(rule));
            if 4 * words <= max_bytes as u128 { Ok(words) } else { Err(Limit::Memory) }
        };
        let mut units = Units::new(&self.checker.judge.tables, input);
        units.check_length()?;
        let mut meter = limits.meter(Cost::Unbounded);
        let mut heap = Heap::default();
        let mut spans = Vec::new();
        while let Some(class) = units.next(&mut meter)? {
            heap.words.push(class.into());
            spans.push(units.start as u32..units.end as u32);
            if spans.len() % CHECK_EVERY == 0 {
                words_if_they_fit(spans.len())?;
            }
        }
        // Room that is never written costs nothing, and saves copying the chart as it grows.
        let room = words_if_they_fit(spans.len())?.min(RESERVED_WORDS);
        _ = heap.words.try_reserve_exact(room as usize);
        let mut arena = Arena::new(&mut [], Some(&mut heap), max_bytes);
        let mut filling = Filling::over(cnf, spans.len(), &mut arena, &mut meter)?;
        filling.advance(&mut arena, &mut meter, usize::MAX)?;
        Ok(Chart {
            filling,
            names,
            vocabulary: self.checker.owner.bytes(),
            words: heap.words,
            text: input.bytes().to_vec(),
            spans,
            grammar: PhantomData,
        })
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
        let names = self.names.rule_names;
        let by_name = |name: &str| (0..names.len()).find(|&at| names.at(RuleId::new(at)) == name);
        let Some(index) = G::__index(rule, &by_name) else { return false };
        let rule = self.names.rules.at(RuleId::new(index));
        if span.start == span.end {
            return rule.is_nullable;
        }
        match (rule.nonterminal.get(), self.units(span)) {
            (Some(nonterminal), Some(units)) => {
                self.filling.derives(&self.words, nonterminal, units)
            }
            _ => false,
        }
    }

    /// The names of the normal form's rules that derive a span, in alphabetical order.
    #[must_use]
    pub fn cell(&self, span: Range<usize>) -> Vec<&str> {
        self.units(span).map_or(Vec::new(), |units| self.names_in(units))
    }

    /// The units that have exactly these bytes.
    fn units(&self, span: Range<usize>) -> Option<Range<usize>> {
        let first =
            self.spans.binary_search_by_key(&span.start, |unit| unit.start as usize).ok()?;
        let last = self.spans.binary_search_by_key(&span.end, |unit| unit.end as usize).ok()?;
        Some(first..last + 1)
    }

    fn names_in(&self, units: Range<usize>) -> Vec<&str> {
        let all = self.filling.cnf.nonterminals();
        let mut names: Vec<&str> = all
            .filter(|&nonterminal| self.filling.derives(&self.words, nonterminal, units.clone()))
            .map(|nonterminal| self.names.names.at(nonterminal))
            .filter(|name| !name.is_empty())
            .collect();
        names.sort_unstable();
        names
    }

    /// The cell in a row of the printed table. Row 0 is the input.
    fn printed(&self, start: usize, len: usize) -> String {
        if len > 0 {
            let names = self.names_in(start..start + len);
            return if names.is_empty() { "-".to_string() } else { names.join(", ") };
        }
        let vocabulary = Vocabulary::new(self.vocabulary);
        if vocabulary.alphabet().unit.get() == Unit::Token {
            return vocabulary.token_names.at(self.words[start].into()).to_string();
        }
        let span = &self.spans[start];
        Escaped(&self.text[span.start as usize..span.end as usize]).to_string()
    }
}

impl<G> fmt::Display for Chart<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.spans.len();
        if count == 0 {
            let verdict = if self.accepted() { "accepted" } else { "rejected" };
            return writeln!(f, "the empty word is {verdict}");
        }
        let widest =
            |start| (0..=count - start).map(|len| self.printed(start, len).chars().count()).max();
        let widths: Vec<usize> = (0..count).filter_map(widest).collect();
        let margin = count.ilog10() as usize + 1;
        for len in (0..=count).rev() {
            match len {
                0 => write!(f, "{:margin$}", "")?,
                _ => write!(f, "{len:margin$}")?,
            }
            let last = count - len.max(1);
            for (start, &width) in widths[..=last].iter().enumerate() {
                let cell = self.printed(start, len);
                let padding = if start == last { 0 } else { width - cell.chars().count() };
                write!(f, " | {cell}{}", " ".repeat(padding))?;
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
