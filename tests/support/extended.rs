//! A reference for the rest of the notation: groups, repetitions, `-`, `&`, binary operators and a
//! lexer. Like `Reference`, it follows the manual and has no code in common with the product.

use std::collections::BTreeSet;
use std::fmt;

use super::Rng;

pub type Body = Vec<Item>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Rule(usize),
    /// A rule whose root is no operator looser than `level`.
    Operand {
        rule: usize,
        level: usize,
    },
    Text(String),
    /// One of `Extended::tokens`.
    Token(usize),
    Group(Vec<Body>),
    Repeat {
        item: Box<Item>,
        least: usize,
        most: Option<usize>,
    },
    /// `item{least,most} % separator`, or with `%%`.
    Separated {
        item: Box<Item>,
        separator: Box<Item>,
        least: usize,
        most: Option<usize>,
        may_trail: bool,
    },
    /// `item & other` if it keeps the matches, and else `item - other`.
    Filter {
        item: Box<Item>,
        other: Box<Item>,
        keeps_matches: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    pub body: Body,
    /// The level of its operator, or `ATOM`.
    pub level: usize,
}

/// The operator of each level, loosest first.
const OPERATORS: [&str; 2] = ["<", "+"];
pub const ATOM: usize = OPERATORS.len();

/// Rule `n` prints as `Nn`, and token `n` as `Tn`.
#[derive(Clone, Debug)]
pub struct Extended {
    pub rules: Vec<Vec<Alternative>>,
    /// With any, there is a lexer, which skips spaces.
    pub tokens: Vec<Item>,
    /// The attribute of each level.
    pub fixities: Vec<&'static str>,
}

/// What a random grammar may have besides groups and repetitions.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub filters: bool,
    pub operators: bool,
    pub lexer: bool,
    pub separators: bool,
}

/// A character or a token.
#[derive(Clone, Debug)]
pub struct Unit {
    pub text: String,
    /// The token rule that it belongs to.
    token: Option<usize>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    rules: usize,
    features: Features,
}

impl Generator<'_> {
    /// Brackets that hold no choice are dropped, as the notation drops them.
    fn body(&mut self, depth: usize) -> Body {
        let len = *self.rng.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
        let items = |_| match self.item(depth) {
            Item::Group(mut bodies) if bodies.len() == 1 => bodies.remove(0),
            item => vec![item],
        };
        (0..len).flat_map(items).collect()
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.below(if depth == 0 { 8 } else { 13 }) {
            0..3 if self.rules > 0 => Item::Rule(self.rng.below(self.rules)),
            3 | 4 if self.features.lexer => Item::Token(self.rng.below(2)),
            8 | 9 => {
                let mut bodies =
                    Vec::from_iter((0..1 + self.rng.below(2)).map(|_| self.body(depth - 1)));
                bodies.dedup();
                match &bodies[..] {
                    [body] if body.len() == 1 => body[0].clone(),
                    _ => Item::Group(bodies),
                }
            }
            12 if self.features.filters => {
                let item = Box::new(self.item(depth - 1));
                let other = Generator { rng: self.rng, rules: 0, ..*self }.item(depth);
                Item::Filter { item, other: Box::new(other), keeps_matches: self.rng.below(2) == 0 }
            }
            10.. => {
                let counts = [(0, None), (1, None), (0, Some(1)), (2, None), (1, Some(3))];
                let (least, most) = *self.rng.pick(&counts);
                let item = Box::new(self.item(depth - 1));
                if !self.features.separators || self.rng.below(3) > 0 {
                    return Item::Repeat { item, least, most };
                }
                let separator = Box::new(self.item(depth - 1));
                Item::Separated { item, separator, least, most, may_trail: self.rng.below(2) == 0 }
            }
            _ => Item::Text((*self.rng.pick(&["a", "a", "b", "b", "ab"])).to_owned()),
        }
    }

    /// A token whose words begin with `first`, and so are no other's.
    fn token(&mut self, first: &str) -> Item {
        let features = Features { filters: true, ..Features::default() };
        let rest = Generator { rng: self.rng, rules: 0, features }.item(2);
        Item::Group(vec![vec![Item::Text(first.to_owned()), rest]])
    }
}

impl Extended {
    /// A small grammar over `a` and `b`, and with operators over `<` and `+` too.
    pub fn random(rng: &mut Rng, features: Features) -> Self {
        let fixity = |_| *rng.pick(&["left", "right", "nonassoc"]);
        let fixities = Vec::from_iter((0..if features.operators { ATOM } else { 0 }).map(fixity));
        let mut generator = Generator { rules: 1 + rng.below(3), rng, features };
        let mut rules = vec![Vec::new(); generator.rules];
        for (rule, alternatives) in rules.iter_mut().enumerate() {
            for _ in 0..1 + generator.rng.below(3) {
                let alternative = Alternative { body: generator.body(2), level: ATOM };
                if !alternatives.contains(&alternative) {
                    alternatives.push(alternative);
                }
            }
            for (level, &fixity) in fixities.iter().enumerate().filter(|_| rule == 0) {
                let operand =
                    |side| Item::Operand { rule, level: level + usize::from(fixity != side) };
                let operator = Item::Text(OPERATORS[level].to_owned());
                let body = vec![operand("left"), operator, operand("right")];
                alternatives.push(Alternative { body, level });
            }
        }
        let firsts = if features.lexer { &["a", "b"][..] } else { &[] };
        let tokens = firsts.iter().map(|first| generator.token(first)).collect();
        Extended { rules, tokens, fixities }
    }

    pub fn accepts(&self, word: &str) -> bool {
        self.units(word).is_some_and(|units| {
            let len = units.len();
            Matches::new(self, units).after(&Item::Rule(0), 0).contains(&len)
        })
    }

    /// The characters of a word, or its tokens: each the longest, and a literal before a rule.
    pub fn units(&self, word: &str) -> Option<Vec<Unit>> {
        let characters =
            word.chars().map(|it| Unit { text: it.to_string(), token: None }).collect();
        if self.tokens.is_empty() {
            return Some(characters);
        }
        let plain = Extended { rules: Vec::new(), tokens: Vec::new(), fixities: Vec::new() };
        let matches = Matches::new(&plain, characters);
        let mut literals = Vec::new();
        let items = self.rules.iter().flatten().flat_map(|alternative| &alternative.body);
        items.for_each(|item| {
            item.walk(&mut |item| literals.extend(matches!(item, Item::Text(_)).then_some(item)))
        });
        let of_rules = self.tokens.iter().enumerate().map(|(token, item)| (item, Some(token)));
        let kinds = Vec::from_iter(of_rules.chain(literals.into_iter().map(|item| (item, None))));
        let mut units = Vec::new();
        let mut start = 0;
        while start < word.len() {
            if word[start..].starts_with(' ') {
                start += 1;
                continue;
            }
            let longest = |&(item, token)| Some((*matches.after(item, start).last()?, token));
            // Of equal ones, `max_by_key` takes the last.
            let (end, token) = kinds.iter().filter_map(longest).max_by_key(|&(end, _)| end)?;
            units.push(Unit { text: word[start..end].to_owned(), token });
            start = end;
        }
        Some(units)
    }
}

impl Item {
    /// Visits it and its parts, but for the right side of a filter.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        visit(self);
        match self {
            Item::Group(bodies) => bodies.iter().flatten().for_each(|it| it.walk(visit)),
            Item::Repeat { item, .. } | Item::Filter { item, .. } => item.walk(visit),
            Item::Separated { item, separator, .. } => {
                [item, separator].into_iter().for_each(|it| it.walk(visit))
            }
            Item::Text(_) | Item::Rule(_) | Item::Operand { .. } | Item::Token(_) => {}
        }
    }

    /// What a repetition with separators stands for: nothing, its items and a separator, or its items.
    pub fn without_separators(&self) -> Item {
        let Item::Separated { item, separator, least, most, may_trail } = self.clone() else {
            return self.clone();
        };
        let pair = Box::new(Item::Group(vec![vec![*separator.clone(), *item.clone()]]));
        let later = Item::Repeat {
            item: pair,
            least: least.saturating_sub(1),
            most: most.map(|it| it - 1),
        };
        let items = Item::Group(vec![vec![*item, later]]);
        let bodies = [
            (least == 0).then(Vec::new),
            may_trail.then(|| vec![items.clone(), *separator]),
            Some(vec![items]),
        ];
        Item::Group(bodies.into_iter().flatten().collect())
    }
}

/// What each item matches in one input.
pub struct Matches<'a> {
    pub grammar: &'a Extended,
    pub units: Vec<Unit>,
    /// By rule, alternative and start.
    ends: Vec<Vec<Vec<BTreeSet<usize>>>>,
}

impl<'a> Matches<'a> {
    pub fn new(grammar: &'a Extended, units: Vec<Unit>) -> Self {
        let none = |rule: &Vec<_>| vec![vec![BTreeSet::new(); units.len() + 1]; rule.len()];
        let ends = grammar.rules.iter().map(none).collect();
        let mut matches = Matches { grammar, units, ends };
        for start in (0..=matches.units.len()).rev() {
            while matches.grow(start) {}
        }
        matches
    }

    fn grow(&mut self, start: usize) -> bool {
        let mut has_grown = false;
        for (rule, alternatives) in self.grammar.rules.iter().enumerate() {
            for (index, alternative) in alternatives.iter().enumerate() {
                let ends = self.after_all(&alternative.body, start);
                has_grown |= ends != self.ends[rule][index][start];
                self.ends[rule][index][start] = ends;
            }
        }
        has_grown
    }

    pub fn after_all(&self, body: &[Item], start: usize) -> BTreeSet<usize> {
        body.iter().fold([start].into(), |starts, item| self.after_any(item, &starts))
    }

    fn after_any(&self, item: &Item, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        starts.iter().flat_map(|&start| self.after(item, start)).collect()
    }

    /// Where an item that begins at `start` can end.
    pub fn after(&self, item: &Item, start: usize) -> BTreeSet<usize> {
        match item {
            &Item::Rule(rule) => self.after(&Item::Operand { rule, level: 0 }, start),
            &Item::Operand { rule, level } => {
                let alternatives = self.grammar.rules[rule].iter().zip(&self.ends[rule]);
                let allowed = alternatives.filter(|(alternative, _)| alternative.level >= level);
                allowed.flat_map(|(_, ends)| ends[start].clone()).collect()
            }
            Item::Text(text) => {
                let end = start + if self.grammar.tokens.is_empty() { text.len() } else { 1 };
                let read = |units: &[Unit]| String::from_iter(units.iter().map(|it| &it.text[..]));
                let is_match = self.units.get(start..end).map(read).as_ref() == Some(text);
                is_match.then_some(end).into_iter().collect()
            }
            &Item::Token(token) => {
                let is_match = self.units.get(start).is_some_and(|unit| unit.token == Some(token));
                is_match.then_some(start + 1).into_iter().collect()
            }
            Item::Group(bodies) => bodies.iter().flat_map(|it| self.after_all(it, start)).collect(),
            Item::Repeat { item, least, most } => {
                let mut all = BTreeSet::new();
                let mut reached = BTreeSet::from([start]);
                for count in 0..=most.unwrap_or(least + self.units.len() - start) {
                    all.extend(reached.iter().filter(|_| count >= *least));
                    reached = self.after_any(item, &reached);
                }
                all
            }
            Item::Separated { .. } => self.after(&item.without_separators(), start),
            Item::Filter { item, other, keeps_matches } => {
                let matched = self.after(other, start);
                let ends = self.after(item, start).into_iter();
                ends.filter(|end| matched.contains(end) == *keeps_matches).collect()
            }
        }
    }
}

fn print(body: &[Item]) -> String {
    let items = Vec::from_iter(body.iter().map(Item::to_string));
    if items.is_empty() { "empty".to_owned() } else { items.join(" ") }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Item::Rule(rule) | Item::Operand { rule, .. } => write!(f, "N{rule}"),
            Item::Text(text) => write!(f, "{text:?}"),
            Item::Token(token) => write!(f, "T{token}"),
            Item::Group(bodies) => {
                write!(f, "({})", Vec::from_iter(bodies.iter().map(|it| print(it))).join(" | "))
            }
            Item::Repeat { item, least, most: None } => write!(f, "({item}){{{least},}}"),
            Item::Repeat { item, least, most: Some(most) } => {
                write!(f, "({item}){{{least},{most}}}")
            }
            Item::Separated { item, separator, least, most, may_trail } => {
                let repeat = Item::Repeat { item: item.clone(), least: *least, most: *most };
                write!(f, "{repeat} {} ({separator})", if *may_trail { "%%" } else { "%" })
            }
            Item::Filter { item, other, keeps_matches } => {
                write!(f, "({item} {} {other})", if *keeps_matches { '&' } else { '-' })
            }
        }
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_lexer = !self.tokens.is_empty();
        f.write_str(if has_lexer { "#[skip(Space)]\n" } else { "" })?;
        for (fixity, operator) in self.fixities.iter().zip(OPERATORS) {
            writeln!(f, "#[{fixity}({operator:?})]")?;
        }
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let bodies = Vec::from_iter(alternatives.iter().map(|it| print(&it.body)));
            writeln!(f, "N{rule} -> {};", bodies.join(" | "))?;
        }
        for (token, item) in self.tokens.iter().enumerate() {
            writeln!(f, "#[token] T{token} -> {item};")?;
        }
        f.write_str(if has_lexer { "Space -> \" \";\n" } else { "" })
    }
}
