//! Lowers `regex("…")` to productions that give one leaf, in one way, for each match.

use kasami_syntax::diagnostic::{Diagnostic, Place};

use super::flatten::Flattener;
use crate::bnf::{RuleId, Symbol};

pub(super) fn lower(
    flattener: &mut Flattener<'_>,
    pattern: &str,
    parent: RuleId,
    place: &Place,
) -> Symbol {
    translate(flattener, pattern, parent, place).unwrap_or_else(|message| {
        flattener.errors.push(Diagnostic::error(place, message));
        Symbol::Rule(parent)
    })
}

#[cfg(not(feature = "regex"))]
fn translate(_: &mut Flattener<'_>, _: &str, _: RuleId, _: &Place) -> Result<Symbol, String> {
    Err("`regex(…)` needs kasami's `regex` feature; add `features = [\"regex\"]` to the dependency"
        .into())
}

#[cfg(feature = "regex")]
use with_regex_syntax::translate;

#[cfg(feature = "regex")]
mod with_regex_syntax {
    use std::ops::RangeInclusive;

    use kasami_syntax::model::{Counts, MAX_NESTING, Mode, UnitRange, UnitSet};
    use regex_syntax::hir::{Class, Hir, HirKind, Literal};
    use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

    use super::{Flattener, Place, RuleId, Symbol};
    use crate::bnf::{Production, Shape};
    use crate::lower::product::Keep;

    pub(super) fn translate(
        flattener: &mut Flattener<'_>,
        pattern: &str,
        parent: RuleId,
        place: &Place,
    ) -> Result<Symbol, String> {
        let is_text = flattener.mode != Mode::Bytes;
        let mut parser = regex_syntax::ParserBuilder::new();
        let hir = parser
            .unicode(is_text)
            .utf8(is_text)
            .nest_limit(MAX_NESTING as u32)
            .build()
            .parse(pattern);
        let hir = hir.map_err(|error| match error {
            regex_syntax::Error::Parse(error) => invalid(error.kind(), error.span().start.column),
            regex_syntax::Error::Translate(error) => {
                invalid(error.kind(), error.span().start.column)
            }
            other => invalid(&other, 1),
        })?;
        if !hir.properties().look_set().is_empty() {
            return Err(
                "a terminal cannot look around; remove `^`, `$` and `\\b`: it always matches whole"
                    .into(),
            );
        }
        let body = Translator { flattener, parent, place }.sequence(&hir);
        if let [terminal @ Symbol::Terminal(_)] = body[..] {
            return Ok(terminal);
        }
        // `any* & R` has the language of `R`, and one tree for each word.
        let any = flattener.bnf.add_set(flattener.mode.universe());
        let everything = flattener.repeat(vec![any], Counts::STAR, parent, place);
        let body = vec![flattener.operation(everything, body, Keep::Matches, parent, place)];
        let head = flattener.bnf.add_helper(parent);
        flattener.bnf.productions.push(Production { head, body, shape: Shape::Leaf });
        Ok(Symbol::Rule(head))
    }

    fn invalid(reason: &dyn std::fmt::Display, column: usize) -> String {
        format!("invalid regular expression, at its character {column}: {reason}")
    }

    struct Translator<'a, 'b> {
        flattener: &'a mut Flattener<'b>,
        parent: RuleId,
        place: &'a Place,
    }

    impl Translator<'_, '_> {
        fn sequence(&mut self, hir: &Hir) -> Vec<Symbol> {
            let is_text = self.flattener.mode != Mode::Bytes;
            match hir.kind() {
                HirKind::Empty | HirKind::Look(_) => Vec::new(),
                HirKind::Literal(Literal(bytes)) if is_text => String::from_utf8_lossy(bytes)
                    .chars()
                    .map(|unit| self.set([unit..=unit]))
                    .collect(),
                HirKind::Literal(Literal(bytes)) => {
                    bytes.iter().map(|&unit| self.set([unit..=unit])).collect()
                }
                HirKind::Class(Class::Bytes(class)) => {
                    vec![self.set(class.iter().map(|range| range.start()..=range.end()))]
                }
                HirKind::Class(Class::Unicode(class)) if is_text => {
                    vec![self.set(class.iter().map(|range| range.start()..=range.end()))]
                }
                HirKind::Class(Class::Unicode(class)) => {
                    let encodings = class
                        .iter()
                        .flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
                    let body = |encoding: Utf8Sequence| {
                        encoding
                            .as_slice()
                            .iter()
                            .map(|bytes| self.set([bytes.start..=bytes.end]))
                            .collect()
                    };
                    let bodies = encodings.map(body).collect();
                    vec![self.choice(bodies)]
                }
                HirKind::Repetition(repetition) => {
                    let item = self.sequence(&repetition.sub);
                    let counts = Counts { least: repetition.min, most: repetition.max };
                    self.flattener.repeat(item, counts, self.parent, self.place)
                }
                HirKind::Capture(capture) => self.sequence(&capture.sub),
                HirKind::Concat(parts) => {
                    parts.iter().flat_map(|part| self.sequence(part)).collect()
                }
                HirKind::Alternation(parts) => {
                    let bodies = parts.iter().map(|part| self.sequence(part)).collect();
                    vec![self.choice(bodies)]
                }
            }
        }

        fn choice(&mut self, bodies: Vec<Vec<Symbol>>) -> Symbol {
            Symbol::Rule(self.flattener.helper(self.parent, bodies))
        }

        fn set<U: Into<u32>>(
            &mut self,
            ranges: impl IntoIterator<Item = RangeInclusive<U>>,
        ) -> Symbol {
            let bounds = ranges.into_iter().map(RangeInclusive::into_inner);
            let ranges = bounds.map(|(first, last)| UnitRange::new(first.into(), last.into()));
            let set = self.flattener.possible(UnitSet::from_ranges(ranges));
            if set.is_empty() { self.choice(Vec::new()) } else { self.flattener.bnf.add_set(set) }
        }
    }
}
