//! From the syntax tree of `regex-syntax` to productions.

use kasami_syntax::model::{Counts, MAX_NESTING, Mode, UnitRange, UnitSet};
use regex_syntax::hir::{Class, Hir, HirKind, Literal};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::{Flattener, Place, RuleId, Symbol, lazy};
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
    let hir =
        parser.unicode(is_text).utf8(is_text).nest_limit(MAX_NESTING as u32).build().parse(pattern);
    let hir = hir.map_err(|error| match error {
        regex_syntax::Error::Parse(error) => invalid(error.kind(), error.span().start.column),
        regex_syntax::Error::Translate(error) => invalid(error.kind(), error.span().start.column),
        other => invalid(&other, 1),
    })?;
    if !hir.properties().look_set().is_empty() {
        return Err(
            "a terminal cannot look around; remove `^`, `$` and `\\b`: it always matches whole"
                .into(),
        );
    }
    if flattener.is_lexing && lazy::is_lazy(&hir) {
        return lazy::lower(flattener, &hir, parent).map_err(|error| error.to_string());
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
        match hir.kind() {
            HirKind::Repetition(repetition) => {
                let item = self.sequence(&repetition.sub);
                let counts = Counts { least: repetition.min, most: repetition.max };
                self.flattener.repeat(item, counts, self.parent, self.place)
            }
            HirKind::Capture(capture) => self.sequence(&capture.sub),
            HirKind::Concat(parts) => parts.iter().flat_map(|part| self.sequence(part)).collect(),
            HirKind::Alternation(parts) => {
                let bodies = parts.iter().map(|part| self.sequence(part)).collect();
                vec![self.choice(bodies)]
            }
            _ => {
                let spellings = spellings(hir, self.flattener.mode);
                let body = |sets: Vec<UnitSet>| sets.into_iter().map(|set| self.set(set)).collect();
                match <[_; 1]>::try_from(Vec::from_iter(spellings.into_iter().map(body))) {
                    Ok([only]) => only,
                    Err(bodies) => vec![self.choice(bodies)],
                }
            }
        }
    }

    fn choice(&mut self, bodies: Vec<Vec<Symbol>>) -> Symbol {
        Symbol::Rule(self.flattener.helper(self.parent, bodies))
    }

    fn set(&mut self, set: UnitSet) -> Symbol {
        if set.is_empty() { self.choice(Vec::new()) } else { self.flattener.bnf.add_set(set) }
    }
}

/// The words of a pattern that has no parts, each as a set for each of its units.
pub(super) fn spellings(hir: &Hir, mode: Mode) -> Vec<Vec<UnitSet>> {
    let is_text = mode != Mode::Bytes;
    let set = |ranges: Vec<UnitRange>| UnitSet::from_ranges(ranges).intersection(&mode.universe());
    let range = |first: u8, last: u8| UnitSet::range(first.into(), last.into());
    let only = match hir.kind() {
        HirKind::Literal(Literal(bytes)) if is_text => String::from_utf8_lossy(bytes)
            .chars()
            .map(|unit| UnitSet::single(unit.into()))
            .collect(),
        HirKind::Literal(Literal(bytes)) => bytes.iter().map(|&byte| range(byte, byte)).collect(),
        HirKind::Class(Class::Bytes(class)) => {
            vec![set(class
                .iter()
                .map(|it| UnitRange::new(it.start().into(), it.end().into()))
                .collect())]
        }
        HirKind::Class(Class::Unicode(class)) if is_text => {
            vec![set(class
                .iter()
                .map(|it| UnitRange::new(it.start().into(), it.end().into()))
                .collect())]
        }
        HirKind::Class(Class::Unicode(class)) => {
            let encodings = class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end()));
            let sets = |encoding: Utf8Sequence| {
                encoding.as_slice().iter().map(|it| range(it.start, it.end)).collect()
            };
            return encodings.map(sets).collect();
        }
        _ => Vec::new(),
    };
    vec![only]
}
