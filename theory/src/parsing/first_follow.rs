//! FIRST and FOLLOW sets, as a textbook lists them.

use std::collections::HashMap;
use std::fmt;

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Firsts, TerminalId};
use kasami_compiler::budget::Budget;
use kasami_compiler::sets::IdSet;
use kasami_compiler::steps::Table;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use super::text::{EMPTY, END, Printer, shown};
use super::{CELL_BYTES, TABLE_BYTES};

/// The FIRST and FOLLOW sets of a grammar's rules. It prints as a table.
///
/// A literal is listed as its text, and any other terminal as it is written. The empty text stands
/// for the empty word in a FIRST set, and for the end of input in a FOLLOW set.
#[derive(Clone, Debug)]
pub struct FirstFollow {
    rules: Vec<RuleSets>,
    ids: HashMap<String, usize>,
}

#[derive(Clone, Debug)]
struct RuleSets {
    name: String,
    first: Vec<String>,
    follow: Vec<String>,
}

impl FirstFollow {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self, Error> {
        let bnf = &grammar.bnf;
        let firsts = Firsts::of_terminals(
            bnf,
            &mut Budget::new("finding FIRST and FOLLOW", TABLE_BYTES / 16),
        )?;
        let follows = firsts.follows(bnf);
        let printer = Printer { bnf, mode: grammar.definition.mode };
        let texts: IdVec<TerminalId, String> = bnf
            .terminals
            .ids()
            .map(|terminal| printer.bare(terminal))
            .chain([String::new()])
            .collect();
        let mut budget = Budget::new("listing FIRST and FOLLOW", TABLE_BYTES);
        let mut list = |set: &IdSet<TerminalId>, is_nullable: bool| {
            let members = set.members().into_iter().chain(is_nullable.then_some(firsts.end));
            let mut members = Vec::from_iter(members.map(|terminal| texts[terminal].clone()));
            members.sort_unstable();
            budget.spend(members.iter().map(|text| CELL_BYTES + text.len()).sum()).map(|()| members)
        };
        let mut is_listed = bnf.names.each(false);
        let mentioned = bnf
            .productions
            .iter()
            .flat_map(|production| production.rules().chain([production.head]));
        mentioned.chain([bnf.start]).for_each(|rule| is_listed[rule] = true);
        let mut rules = Vec::new();
        for rule in is_listed.marked() {
            rules.push(RuleSets {
                name: bnf.names[rule].clone(),
                first: list(&firsts.of_rule[rule], firsts.nullable[rule])?,
                follow: list(&follows[rule], false)?,
            });
        }
        let ids = rules.iter().enumerate().map(|(id, rule)| (rule.name.clone(), id)).collect();
        Ok(FirstFollow { rules, ids })
    }

    /// The terminals that a rule's forms can start with, sorted. `None` if there is no such rule.
    pub fn first(&self, rule: &str) -> Option<&[String]> {
        self.ids.get(rule).map(|&id| &self.rules[id].first[..])
    }

    /// The terminals that can come right after a rule, sorted. `None` if there is no such rule.
    pub fn follow(&self, rule: &str) -> Option<&[String]> {
        self.ids.get(rule).map(|&id| &self.rules[id].follow[..])
    }

    /// A row for each rule, with `ε` for the empty word and `$` for the end of input.
    pub fn table(&self) -> Table {
        let set = |texts: &[String], nothing: &str| {
            let terminals = texts.iter().filter(|text| !text.is_empty()).map(|text| shown(text));
            let nothing = texts.first().filter(|text| text.is_empty()).map(|_| nothing.to_owned());
            format!("{{{}}}", Vec::from_iter(terminals.chain(nothing)).join(", "))
        };
        let mut table = Table::new(["Rule", "FIRST", "FOLLOW"]);
        for rule in &self.rules {
            table.push(vec![rule.name.clone(), set(&rule.first, EMPTY), set(&rule.follow, END)]);
        }
        table
    }
}

impl fmt::Display for FirstFollow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.table().fmt(f)
    }
}
