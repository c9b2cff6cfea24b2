//! Plain rules with each terminal spelt out, for the notations that have no sets.

use std::collections::HashMap;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::RuleId;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::names::Namer;

use super::listed_characters;
use super::rules::{Item, Rules};

#[derive(Clone)]
pub(super) enum Symbol {
    Rule(RuleId),
    Text(String),
}

pub(super) struct Listed {
    /// The start comes first.
    pub(super) names: IdVec<RuleId, String>,
    pub(super) bodies: IdVec<RuleId, Vec<Vec<Symbol>>>,
}

struct Lister<'a> {
    listed: Listed,
    namer: Namer,
    set_rules: HashMap<UnitSet, RuleId>,
    notation: &'a str,
    can_write: fn(char) -> bool,
}

impl Listed {
    pub(super) fn new(
        grammar: &Grammar,
        notation: &str,
        can_write: fn(char) -> bool,
    ) -> Result<Self, Error> {
        let rules = Rules::plain(grammar, notation)?.all;
        let names = rules.iter().map(|rule| rule.name.clone()).collect();
        let mut lister = Lister {
            listed: Listed { names, bodies: rules.each(Vec::new()) },
            namer: Namer::new(rules.iter().map(|rule| &rule.name[..])),
            set_rules: HashMap::new(),
            notation,
            can_write,
        };
        for (head, rule) in rules.entries() {
            rule.bodies.iter().try_for_each(|body| lister.add(head, body))?;
        }
        Ok(lister.listed)
    }
}

impl Lister<'_> {
    /// A set that comes first gives an alternative for each member, so that a normal form stays one.
    fn add(&mut self, head: RuleId, body: &[Item]) -> Result<(), Error> {
        let (leads, later) = match body {
            [Item::Text(sets), later @ ..] if sets.len() == 1 => (self.members(&sets[0])?, later),
            _ => (vec![Vec::new()], body),
        };
        let mut rest = Vec::new();
        for item in later {
            match item {
                Item::Rule(rule) => rest.push(Symbol::Rule(*rule)),
                Item::Text(sets) => rest.append(&mut self.text(sets)?),
                Item::Group(_) | Item::Repeat(..) => unreachable!("the rules are plain"),
            }
        }
        self.listed.bodies[head]
            .extend(leads.into_iter().map(|lead| [lead, rest.clone()].concat()));
        Ok(())
    }

    fn members(&self, set: &UnitSet) -> Result<Vec<Vec<Symbol>>, Error> {
        let characters = listed_characters(self.notation, set, self.can_write)?;
        Ok(characters.into_iter().map(|character| vec![Symbol::Text(character.into())]).collect())
    }

    fn text(&mut self, sets: &[UnitSet]) -> Result<Vec<Symbol>, Error> {
        let mut symbols = Vec::new();
        for set in sets {
            match (&listed_characters(self.notation, set, self.can_write)?[..], symbols.last_mut())
            {
                (&[only], Some(Symbol::Text(text))) => text.push(only),
                (&[only], _) => symbols.push(Symbol::Text(only.into())),
                _ => symbols.push(Symbol::Rule(self.rule_of(set)?)),
            }
        }
        Ok(symbols)
    }

    fn rule_of(&mut self, set: &UnitSet) -> Result<RuleId, Error> {
        if let Some(&rule) = self.set_rules.get(set) {
            return Ok(rule);
        }
        self.listed.bodies.push(self.members(set)?);
        let rule = self.listed.names.push(self.namer.numbered("C"));
        self.set_rules.insert(set.clone(), rule);
        Ok(rule)
    }
}
