//! The tree that the manual promises, by trying every split in the order of preference.

use std::ops::Range;

use super::extended::{Extended, Item, Matches};

/// How one item matches. Its span counts units.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Which alternative of a rule or a group.
    pub choice: usize,
    pub span: Range<usize>,
    /// One for each item of that alternative, or for each iteration and separator.
    pub parts: Vec<Reading>,
}

/// A use of a rule, or with none a leaf. Its span counts units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plain {
    /// The rule's name, and which alternative.
    pub origin: Option<(String, usize)>,
    pub span: Range<usize>,
    pub children: Vec<Plain>,
}

pub fn best_reading(matches: &Matches<'_>) -> Option<Reading> {
    Search { matches, path: Vec::new() }.item(&Item::Rule(0), 0..matches.units.len())
}

pub fn best_tree(matches: &Matches<'_>) -> Option<Plain> {
    nodes(matches.grammar, &Item::Rule(0), &best_reading(matches)?).pop()
}

/// Each part of a reading with its item.
pub fn parts<'a>(
    grammar: &'a Extended,
    item: &'a Item,
    reading: &'a Reading,
) -> Vec<(&'a Item, &'a Reading)> {
    let items = match item {
        &Item::Rule(rule) | &Item::Operand { rule, .. } => {
            Vec::from_iter(&grammar.rules[rule][reading.choice].body)
        }
        Item::Group(bodies) => Vec::from_iter(&bodies[reading.choice]),
        Item::Repeat { item, .. } | Item::Filter { item, .. } => vec![&**item],
        Item::Separated { item, separator, .. } => vec![&**item, separator],
        Item::Text(_) | Item::Token(_) => Vec::new(),
    };
    items.into_iter().cycle().zip(&reading.parts).collect()
}

fn nodes(grammar: &Extended, item: &Item, reading: &Reading) -> Vec<Plain> {
    let parts = parts(grammar, item, reading).into_iter();
    let children = parts.flat_map(|(item, part)| nodes(grammar, item, part)).collect();
    let node = |origin, children| vec![Plain { origin, span: reading.span.clone(), children }];
    match item {
        Item::Rule(rule) | Item::Operand { rule, .. } => {
            node(Some((format!("N{rule}"), reading.choice)), children)
        }
        Item::Text(_) => node(None, Vec::new()),
        Item::Token(token) => node(Some((format!("T{token}"), 0)), node(None, Vec::new())),
        _ => children,
    }
}

struct Search<'a> {
    matches: &'a Matches<'a>,
    /// The rules that are being tried, each over its span.
    path: Vec<(usize, Range<usize>)>,
}

impl Search<'_> {
    fn item(&mut self, item: &Item, span: Range<usize>) -> Option<Reading> {
        if !self.matches.after(item, span.start).contains(&span.end) {
            return None;
        }
        let parts = match item {
            &Item::Rule(rule) => return self.rule(rule, 0, span),
            &Item::Operand { rule, level } => return self.rule(rule, level, span),
            Item::Group(bodies) => return self.first_fit(bodies.iter().enumerate(), span),
            Item::Text(_) | Item::Token(_) => Vec::new(),
            Item::Repeat { item, least, most } => {
                self.iterations(item, *least, *most, span.clone())?
            }
            Item::Filter { item, .. } => vec![self.item(item, span.clone())?],
            Item::Separated { .. } => {
                let list = self.item(&item.without_separators(), span.clone())?;
                let mut parts = Vec::new();
                if let [items, trailing @ ..] = &list.parts[..] {
                    parts.push(items.parts[0].clone());
                    parts.extend(items.parts[1].parts.iter().flat_map(|pair| pair.parts.clone()));
                    parts.extend_from_slice(trailing);
                }
                parts
            }
        };
        Some(Reading { choice: 0, span, parts })
    }

    /// The first alternative that fits without going round a cycle.
    fn rule(&mut self, rule: usize, level: usize, span: Range<usize>) -> Option<Reading> {
        if self.path.contains(&(rule, span.clone())) {
            return None;
        }
        self.path.push((rule, span.clone()));
        let alternatives = self.matches.grammar.rules[rule].iter().enumerate();
        let mut allowed =
            Vec::from_iter(alternatives.filter(|(_, alternative)| alternative.level >= level));
        // A looser operator comes before all that binds more tightly.
        allowed.sort_by_key(|(_, alternative)| alternative.level);
        let reading = self.first_fit(
            allowed.into_iter().map(|(index, alternative)| (index, &alternative.body)),
            span,
        );
        self.path.pop();
        reading
    }

    fn first_fit<'b>(
        &mut self,
        mut bodies: impl Iterator<Item = (usize, &'b Vec<Item>)>,
        span: Range<usize>,
    ) -> Option<Reading> {
        bodies.find_map(|(choice, body)| {
            Some(Reading { choice, parts: self.sequence(body, span.clone())?, span: span.clone() })
        })
    }

    /// The last item takes as little as it can.
    fn sequence(&mut self, body: &[Item], span: Range<usize>) -> Option<Vec<Reading>> {
        let Some((last, front)) = body.split_last() else { return span.is_empty().then(Vec::new) };
        let middles = self.matches.after_all(front, span.start);
        middles.range(..=span.end).rev().find_map(|&middle| {
            let last = self.item(last, middle..span.end)?;
            Some([self.sequence(front, span.start..middle)?, vec![last]].concat())
        })
    }

    /// The first iteration takes as much as it can. With no greatest count, none is needlessly empty.
    fn iterations(
        &mut self,
        item: &Item,
        least: usize,
        most: Option<usize>,
        span: Range<usize>,
    ) -> Option<Vec<Reading>> {
        let shortest = usize::from(least == 0 && most.is_none());
        let middles = (span.start + shortest..=span.end).rev().filter(|_| most != Some(0));
        for middle in middles {
            if let Some(first) = self.item(item, span.start..middle)
                && let Some(rest) = self.iterations(
                    item,
                    least.saturating_sub(1),
                    most.map(|it| it - 1),
                    middle..span.end,
                )
            {
                return Some([vec![first], rest].concat());
            }
        }
        (least == 0 && span.is_empty()).then(Vec::new)
    }
}
