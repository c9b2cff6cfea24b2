//! The tree that the manual promises, by trying every split in the order of preference.

use std::ops::Range;

use super::extended::{Item, Matches};

/// A use of a rule, or with none a leaf. Its span counts units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plain {
    /// The rule's name, and which alternative.
    pub origin: Option<(String, usize)>,
    pub span: Range<usize>,
    pub children: Vec<Plain>,
}

pub fn best_tree(matches: &Matches<'_>) -> Option<Plain> {
    let mut search = Search { matches, path: Vec::new() };
    search.item(&Item::Rule(0), 0..matches.units.len())?.pop()
}

struct Search<'a> {
    matches: &'a Matches<'a>,
    /// The rules that are being tried, each over its span.
    path: Vec<(usize, Range<usize>)>,
}

impl Search<'_> {
    fn item(&mut self, item: &Item, span: Range<usize>) -> Option<Vec<Plain>> {
        if !self.matches.after(item, span.start).contains(&span.end) {
            return None;
        }
        let leaf = Plain { origin: None, span: span.clone(), children: Vec::new() };
        match item {
            &Item::Rule(rule) | &Item::Operand { rule, .. } => {
                self.rule(rule, span).map(|node| vec![node])
            }
            Item::Text(_) => Some(vec![leaf]),
            Item::Token(token) => Some(vec![Plain {
                origin: Some((format!("T{token}"), 0)),
                span,
                children: vec![leaf],
            }]),
            Item::Group(bodies) => bodies.iter().find_map(|body| self.sequence(body, span.clone())),
            Item::Repeat { item, least, most } => self.iterations(item, *least, *most, span),
            Item::Filter { item, .. } => self.item(item, span),
        }
    }

    /// The first alternative that fits without going round a cycle.
    fn rule(&mut self, rule: usize, span: Range<usize>) -> Option<Plain> {
        if self.path.contains(&(rule, span.clone())) {
            return None;
        }
        self.path.push((rule, span.clone()));
        let mut alternatives = self.matches.grammar.rules[rule].iter().enumerate();
        let node = alternatives.find_map(|(index, alternative)| {
            let children = self.sequence(&alternative.body, span.clone())?;
            Some(Plain { origin: Some((format!("N{rule}"), index)), span: span.clone(), children })
        });
        self.path.pop();
        node
    }

    /// The last item takes as little as it can.
    fn sequence(&mut self, body: &[Item], span: Range<usize>) -> Option<Vec<Plain>> {
        let Some((last, front)) = body.split_last() else { return span.is_empty().then(Vec::new) };
        let middles = self.matches.after_all(front, span.start);
        middles.range(..=span.end).rev().find_map(|&middle| {
            let last = self.item(last, middle..span.end)?;
            Some([self.sequence(front, span.start..middle)?, last].concat())
        })
    }

    /// The first iteration takes as much as it can. With no greatest count, none is needlessly empty.
    fn iterations(
        &mut self,
        item: &Item,
        least: usize,
        most: Option<usize>,
        span: Range<usize>,
    ) -> Option<Vec<Plain>> {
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
                return Some([first, rest].concat());
            }
        }
        (least == 0 && span.is_empty()).then(Vec::new)
    }
}
