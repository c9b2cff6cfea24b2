//! ABNF, as RFC 5234 has it, with the `%s` of RFC 7405.

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Counts, ExprKind, Mode, UnitRange, UnitSet};
use kasami_syntax::spelling::spell_sets;

use super::layout::{self, enclosed};
use super::rules::{Item, Rules};

pub(crate) fn write(grammar: &Grammar) -> Result<String, Error> {
    let rules = Rules::new(grammar, "ABNF")?.with_ascii_names("-");
    let lines = rules
        .all
        .iter()
        .map(|rule| layout::rule(&rule.name, "=", '/', &bodies(&rules, &rule.bodies)));
    Ok(lines.collect())
}

fn bodies(rules: &Rules, bodies: &[Vec<Item>]) -> Vec<String> {
    let sequence = |body: &Vec<Item>| match &body[..] {
        [] => r#""""#.to_owned(),
        items => Vec::from_iter(items.iter().map(|each| item(rules, each))).join(" "),
    };
    bodies.iter().map(sequence).collect()
}

fn item(rules: &Rules, shown: &Item) -> String {
    let choice = |all| bodies(rules, all).join(" / ");
    match shown {
        Item::Rule(rule) => rules.all[*rule].name.clone(),
        Item::Text(sets) => text(sets),
        Item::Group(all) => format!("({})", choice(all)),
        Item::Repeat(inner, Counts::OPTIONAL) => match &**inner {
            Item::Group(all) => format!("[{}]", choice(all)),
            inner => format!("[{}]", item(rules, inner)),
        },
        Item::Repeat(inner, counts) => match **inner {
            Item::Repeat(..) => format!("{}({})", prefix(*counts), item(rules, inner)),
            _ => prefix(*counts) + &item(rules, inner),
        },
    }
}

fn prefix(Counts { least, most }: Counts) -> String {
    let number = |count: Option<u32>| count.map_or(String::new(), |count| count.to_string());
    match most {
        Some(most) if most == least => least.to_string(),
        _ => format!("{}*{}", number(Some(least).filter(|&least| least > 0)), number(most)),
    }
}

fn text(sets: &[UnitSet]) -> String {
    let quotable = |units: &[u32]| {
        let character =
            |&unit| char::from_u32(unit).filter(|&c| matches!(c, ' '..='~') && c != '"');
        units.iter().map(character).collect::<Option<String>>()
    };
    let quoted = match spell_sets(sets, Mode::Chars) {
        ExprKind::NoCase(units) => quotable(&units).map(|text| format!("\"{text}\"")),
        ExprKind::Literal(units) => Some(match quotable(&units) {
            Some(text) if text.contains(char::is_alphabetic) => format!("%s\"{text}\""),
            Some(text) => format!("\"{text}\""),
            None => format!(
                "%x{}",
                Vec::from_iter(units.iter().map(|unit| format!("{unit:02X}"))).join(".")
            ),
        }),
        _ => None,
    };
    quoted.unwrap_or_else(|| enclosed(sets.iter().map(set), " "))
}

fn set(set: &UnitSet) -> String {
    let range = |&UnitRange { first, last }: &UnitRange| match first == last {
        true => format!("%x{first:02X}"),
        false => format!("%x{first:02X}-{last:02X}"),
    };
    enclosed(set.runs().iter().map(range), " / ")
}
