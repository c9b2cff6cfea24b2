//! The EBNF of the W3C, as the XML recommendation has it.

use kasami_compiler::Grammar;
use kasami_compiler::budget::Budget;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Counts, UnitRange, UnitSet};

use super::layout::{self, enclosed};
use super::rules::{Item, Rules};

/// The bytes of the copies that stand for counted repetitions, which the notation lacks.
const MAX_COPIES: usize = 8 << 20;

struct Writer<'a> {
    rules: &'a Rules,
    copies: Budget,
}

pub(crate) fn write(grammar: &Grammar) -> Result<String, Error> {
    let rules = Rules::new(grammar, "EBNF")?.with_ascii_names("_");
    let mut writer = Writer {
        rules: &rules,
        copies: Budget::new("writing out counted repetitions", MAX_COPIES),
    };
    let lines = rules
        .all
        .iter()
        .map(|rule| Ok(layout::rule(&rule.name, "::=", '|', &writer.bodies(&rule.bodies)?)));
    lines.collect()
}

impl Writer<'_> {
    fn bodies(&mut self, bodies: &[Vec<Item>]) -> Result<Vec<String>, Error> {
        bodies.iter().map(|body| self.sequence(body)).collect()
    }

    fn sequence(&mut self, body: &[Item]) -> Result<String, Error> {
        let mut parts = Vec::new();
        for item in body {
            parts.append(&mut self.parts(item)?);
        }
        Ok(if parts.is_empty() { "''".to_owned() } else { parts.join(" ") })
    }

    /// What stands for an item, one after another.
    fn parts(&mut self, item: &Item) -> Result<Vec<String>, Error> {
        Ok(match item {
            Item::Rule(rule) => vec![self.rules.all[*rule].name.clone()],
            Item::Text(sets) => text(sets),
            Item::Group(bodies) => vec![format!("({})", self.bodies(bodies)?.join(" | "))],
            Item::Repeat(inner, counts) => self.repeated(inner, *counts)?,
        })
    }

    fn repeated(
        &mut self,
        inner: &Item,
        Counts { least, most }: Counts,
    ) -> Result<Vec<String>, Error> {
        let one = match inner {
            Item::Repeat(..) => format!("({})", self.sequence(std::slice::from_ref(inner))?),
            _ => enclosed(self.parts(inner)?.into_iter(), " "),
        };
        self.copies.spend(one.len() * (most.unwrap_or(least) as usize).saturating_sub(1))?;
        let mut parts = vec![one.clone(); least as usize];
        match (most, parts.last_mut()) {
            (None, Some(last)) => last.push('+'),
            (None, None) => parts.push(one + "*"),
            (Some(most), _) => parts.resize(most as usize, one + "?"),
        }
        Ok(parts)
    }
}

/// Readers disagree on what a backslash in a string is.
fn quotable(set: &UnitSet) -> Option<char> {
    char::from_u32(set.only()?).filter(|&c| matches!(c, ' '..='~') && !"'\\".contains(c))
}

fn text(sets: &[UnitSet]) -> Vec<String> {
    let runs = sets.chunk_by(|one, next| quotable(one).and(quotable(next)).is_some());
    let part = |run: &[UnitSet]| match run.iter().map(quotable).collect::<Option<String>>() {
        Some(text) => format!("'{text}'"),
        None => set(&run[0]),
    };
    runs.map(part).collect()
}

fn set(set: &UnitSet) -> String {
    if let Some(unit) = set.only() {
        return format!("#x{unit:X}");
    }
    let others = UnitSet::chars().difference(set);
    let is_negated = !others.is_empty() && others.runs().len() < set.runs().len();
    let ranges = if is_negated { others.runs() } else { set.runs() };
    // A letter after a number would be one of its digits, and `[ab]` could be an option.
    let is_plain = |range: &UnitRange| {
        let runs = [b'0'..=b'9', b'a'..=b'z', b'A'..=b'Z']
            .map(|run| UnitRange::new((*run.start()).into(), (*run.end()).into()));
        range.first < range.last
            && runs.iter().any(|run| run.first <= range.first && range.last <= run.last)
    };
    let are_plain = ranges.iter().all(is_plain);
    let member = |unit: u32| match char::from_u32(unit) {
        Some(plain) if are_plain => plain.to_string(),
        _ => format!("#x{unit:X}"),
    };
    let range = |&UnitRange { first, last }: &UnitRange| match first == last {
        true => member(first),
        false => format!("{}-{}", member(first), member(last)),
    };
    format!(
        "[{}{}]",
        if is_negated { "^" } else { "" },
        String::from_iter(ranges.iter().map(range))
    )
}
