//! A grammar with only what the common notations share: names, characters, groups and repetitions.

use std::collections::{HashMap, HashSet};

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, RuleId, Symbol};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::lints::refuse_prose;
use kasami_syntax::model::{Counts, Definition, Expr, ExprKind, Mode, Separated, UnitSet};
use kasami_syntax::support::IdVec;

use crate::properties::require_characters;

#[derive(Clone)]
pub(super) enum Item {
    Rule(RuleId),
    /// A character of each set in turn. There is a set, and none is empty.
    Text(Vec<UnitSet>),
    Group(Vec<Vec<Item>>),
    Repeat(Box<Item>, Counts),
}

pub(super) struct Rule {
    pub(super) name: String,
    /// There is at least one. A rule with no word is `A -> A`.
    pub(super) bodies: Vec<Vec<Item>>,
}

/// The start comes first, and each rule that is used is defined.
pub(super) struct Rules {
    pub(super) all: IdVec<RuleId, Rule>,
}

/// Numbers rules as they come up.
#[derive(Default)]
struct Numbering {
    rules: IdVec<RuleId, Rule>,
    ids: HashMap<String, RuleId>,
}

impl Numbering {
    fn id(&mut self, name: &str) -> RuleId {
        let add = || self.rules.push(Rule { name: name.to_owned(), bodies: Vec::new() });
        *self.ids.entry(name.to_owned()).or_insert_with(add)
    }

    fn finish(mut self) -> Rules {
        for (id, rule) in self.rules.ids().zip(self.rules.iter_mut()) {
            if rule.bodies.is_empty() {
                rule.bodies.push(vec![Item::Rule(id)]);
            }
        }
        Rules { all: self.rules }
    }

    /// `None` if some item has no counterpart.
    fn sequence(&mut self, items: &[Expr]) -> Option<Vec<Item>> {
        items.iter().map(|item| self.item(item)).collect()
    }

    fn item(&mut self, expr: &Expr) -> Option<Item> {
        let text = |units: &[u32], set: fn(u32) -> UnitSet| {
            let is_text = units.iter().all(|&unit| char::from_u32(unit).is_some());
            is_text.then(|| Item::Text(units.iter().copied().map(set).collect()))
        };
        match &expr.kind {
            ExprKind::Rule(name) => Some(Item::Rule(self.id(name))),
            ExprKind::Literal(units) => text(units, UnitSet::single),
            ExprKind::NoCase(units) => text(units, UnitSet::either_case),
            ExprKind::Group(bodies) if !bodies.is_empty() => bodies
                .iter()
                .map(|body| self.sequence(body))
                .collect::<Option<_>>()
                .map(Item::Group),
            ExprKind::Repeat(item, counts) => Some(Item::Repeat(self.item(item)?.into(), *counts)),
            ExprKind::Separated(list) => self.list(list),
            _ => set_of(std::slice::from_ref(expr))
                .filter(|set| !set.is_empty())
                .map(|set| Item::Text(vec![set])),
        }
    }

    /// `X* % S` is `(X (S X)*)?`. A list within a list would double, and so has no counterpart.
    fn list(&mut self, list: &Separated) -> Option<Item> {
        let mut is_nested = false;
        for part in [&list.item, &list.separator] {
            part.walk(&mut |expr| is_nested |= matches!(expr.kind, ExprKind::Separated(_)));
        }
        let later_counts = list.later_counts().filter(|_| !is_nested)?;
        let item = self.item(&list.item)?;
        let separator = self.item(&list.separator)?;
        let later = Item::Group(vec![vec![separator.clone(), item.clone()]]);
        let mut body = vec![item, Item::Repeat(later.into(), later_counts)];
        body.extend(list.may_trail.then(|| Item::Repeat(separator.into(), Counts::OPTIONAL)));
        let whole = Item::Group(vec![body]);
        Some(if list.counts.least == 0 {
            Item::Repeat(whole.into(), Counts::OPTIONAL)
        } else {
            whole
        })
    }
}

/// The characters of an expression that is one character, and names no rule.
fn set_of(items: &[Expr]) -> Option<UnitSet> {
    let [only] = items else { return None };
    let set = match &only.kind {
        ExprKind::Literal(units) if units.len() == 1 => UnitSet::single(units[0]),
        ExprKind::Range(first, last) => UnitSet::range(*first, *last),
        ExprKind::Any => UnitSet::chars(),
        ExprKind::Group(bodies) => {
            UnitSet::union_of(&bodies.iter().map(|body| set_of(body)).collect::<Option<Vec<_>>>()?)
        }
        ExprKind::Difference(left, right) => set_of(left)?.difference(&set_of(right)?),
        ExprKind::Intersection(left, right) => set_of(left)?.intersection(&set_of(right)?),
        _ => return None,
    };
    Some(set.intersection(&UnitSet::chars()))
}

/// Refuses a grammar whose words another notation would read otherwise.
fn require_text(grammar: &Grammar, notation: &str) -> Result<(), Error> {
    refuse_prose(&grammar.definition)?;
    let is_ascii = grammar.definition.mode == Mode::Bytes
        && grammar.lexicon.is_none()
        && grammar.bnf.sets().all(|set| set.last() < Some(0x80));
    if is_ascii {
        return Ok(());
    }
    require_characters(grammar, notation)
        .map_err(|error| Error::new(format!("{error}; choose `.kasami`")))
}

impl Rules {
    /// The rules as written, or else, where they have precedence or the like, as [`plain`](Self::plain).
    pub(super) fn new(grammar: &Grammar, notation: &str) -> Result<Rules, Error> {
        require_text(grammar, notation)?;
        Ok(Rules::written(&grammar.definition).unwrap_or_else(|| Rules::of_bnf(&grammar.bnf)))
    }

    /// Rules with no group or repetition.
    pub(super) fn plain(grammar: &Grammar, notation: &str) -> Result<Rules, Error> {
        require_text(grammar, notation)?;
        Ok(Rules::of_bnf(&grammar.bnf))
    }

    fn written(definition: &Definition) -> Option<Rules> {
        let has_levels = !definition.precedence.is_empty() || !definition.yacc.levels.is_empty();
        if has_levels || definition.ignores_case || definition.mode != Mode::Chars {
            return None;
        }
        let mut numbering = Numbering::default();
        numbering.id(definition.start_name());
        let ids = Vec::from_iter(definition.rules.iter().map(|rule| numbering.id(&rule.name.text)));
        for (id, rule) in ids.into_iter().zip(&definition.rules) {
            let bodies = rule.alternatives.iter().map(|one| numbering.sequence(&one.body));
            numbering.rules[id].bodies = bodies.collect::<Option<_>>()?;
        }
        Some(numbering.finish())
    }

    fn of_bnf(bnf: &Bnf) -> Rules {
        let mut numbering = Numbering::default();
        for head in [bnf.start].into_iter().chain(bnf.heads()) {
            numbering.id(&bnf.names[head]);
        }
        for production in &bnf.productions {
            let item = |&symbol: &Symbol| match symbol {
                Symbol::Rule(rule) => Item::Rule(numbering.id(&bnf.names[rule])),
                Symbol::Terminal(terminal) => Item::Text(bnf.terminals[terminal].units.clone()),
            };
            let body = production.body.iter().map(item).collect();
            let head = numbering.id(&bnf.names[production.head]);
            numbering.rules[head].bodies.push(body);
        }
        numbering.finish()
    }

    /// Gives each rule a name of ASCII letters and digits, with `joint` for all else. No two differ
    /// only in case.
    pub(super) fn with_ascii_names(mut self, joint: &str) -> Rules {
        let mut taken = HashSet::new();
        let mut numbers = HashMap::<String, usize>::new();
        for rule in self.all.iter_mut() {
            let spelt = rule.name.replace('\'', " prime");
            let words =
                spelt.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
            let mut stem = Vec::from_iter(words).join(joint);
            if !stem.starts_with(char::is_alphabetic) {
                stem.insert_str(0, "rule");
            }
            rule.name.clone_from(&stem);
            while !taken.insert(rule.name.to_ascii_lowercase()) {
                let number = numbers.entry(stem.clone()).or_insert(1);
                *number += 1;
                rule.name = format!("{stem}{joint}{number}");
            }
        }
        self
    }
}
