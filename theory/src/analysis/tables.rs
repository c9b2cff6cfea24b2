//! FIRST and FOLLOW sets and the LL(1) table, as a textbook prints them.

use std::collections::HashMap;
use std::fmt;

use super::ll1::{Ll1, terminal_firsts};
use crate::bnf::{Bnf, Production, Symbol, TerminalId};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::digraph::Bits;
use crate::notation::{print_expr, spell};
use crate::syntax::{ExprKind, Mode};
use crate::table::Table;

/// The text that a table may hold, in bytes. A cell counts as [`CELL_BYTES`] more.
pub(super) const TABLE_BYTES: usize = 200_000_000;
pub(super) const CELL_BYTES: usize = 32;

pub(super) const EMPTY: &str = "ε";
pub(super) const END: &str = "$";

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

impl Cfg {
    /// The FIRST and FOLLOW sets, over all rules, useful or not.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let sets = r#"S -> "if" S "fi" | empty;"#.parse::<Cfg>()?.first_follow()?;
    /// assert_eq!(sets.first("S").unwrap(), ["", "if"]);
    /// assert_eq!(sets.follow("S").unwrap(), ["", "fi"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sets pass their budget.
    pub fn first_follow(&self) -> Result<FirstFollow, Error> {
        let (bnf, mut budget) = (&self.bnf, Budget::new("listing FIRST and FOLLOW", TABLE_BYTES));
        let firsts =
            terminal_firsts(bnf, &mut Budget::new("finding FIRST and FOLLOW", TABLE_BYTES / 16))?;
        let terminals =
            (0..bnf.terminals.len()).map(|it| terminal_text(bnf, it, self.definition.mode));
        let texts: Vec<String> = terminals.chain([String::new()]).collect();
        let mut list = |set: &Bits, is_nullable: bool| {
            let members = set.members().into_iter().chain(is_nullable.then_some(firsts.end));
            let mut members: Vec<String> = members.map(|it| texts[it as usize].clone()).collect();
            budget.spend(members.iter().map(|it| CELL_BYTES + it.len()).sum())?;
            members.sort_unstable();
            Ok::<_, Error>(members)
        };
        let mut is_listed = vec![false; bnf.names.len()];
        let mentioned = bnf.productions.iter().flat_map(|it| it.rules().chain([it.head]));
        mentioned.chain([bnf.start]).for_each(|rule| is_listed[rule] = true);
        let mut rules = Vec::new();
        for (rule, follow) in firsts.follows(bnf).iter().enumerate().filter(|it| is_listed[it.0]) {
            let first = list(&firsts.of_rule[rule], firsts.nullable[rule])?;
            rules.push(RuleSets {
                name: bnf.names[rule].clone(),
                first,
                follow: list(follow, false)?,
            });
        }
        let ids = rules.iter().enumerate().map(|(id, rule)| (rule.name.clone(), id)).collect();
        Ok(FirstFollow { rules, ids })
    }

    /// The predictive parsing table: a row for each useful rule, and a column for each terminal and
    /// for `$`, the end of input. A cell with a conflict lists its alternatives with `|`.
    ///
    /// # Errors
    /// If the table passes its budget.
    pub fn ll1_table(&self) -> Result<Table, Error> {
        let ll1 = Ll1::new(self)?;
        let (bnf, mode) = (&ll1.wording.bnf, self.definition.mode);
        let (terminals, mut budget) =
            (bnf.used_terminals(), Budget::new("printing the LL(1) table", TABLE_BYTES));
        let titles = terminals.iter().map(|&it| symbol_text(bnf, Symbol::Terminal(it), mode));
        let mut table =
            Table::new(["Rule".to_owned()].into_iter().chain(titles).chain([END.to_owned()]));
        for (rule, predictions) in ll1.rows.iter().enumerate().filter(|it| !it.1.is_empty()) {
            budget.spend(CELL_BYTES * terminals.len())?;
            let mut row = vec![String::new(); terminals.len() + 2];
            row[0].clone_from(&bnf.names[rule]);
            for &(lookahead, production) in predictions {
                let cell = &mut row[1 + terminals.partition_point(|&it| it < lookahead as usize)];
                let body = body_text(bnf, &bnf.productions[production], mode);
                budget.spend(body.len())?;
                *cell += &if cell.is_empty() {
                    format!("{} -> {body}", bnf.names[rule])
                } else {
                    format!(" | {body}")
                };
            }
            table.push(row);
        }
        Ok(table)
    }
}

/// A literal's own text, or any other terminal as it is written.
fn terminal_text(bnf: &Bnf, terminal: TerminalId, mode: Mode) -> String {
    let spelling = spell(&bnf.terminals[terminal], mode);
    let is_text =
        |&unit: &u32| char::from_u32(unit).filter(|it| mode != Mode::Bytes || it.is_ascii());
    let text = if let ExprKind::Literal(units) = &spelling {
        units.iter().map(is_text).collect()
    } else {
        None
    };
    text.unwrap_or_else(|| print_expr(&spelling, mode))
}

/// Quotes a text that would be unseen, or taken for one of a table's own signs.
pub(super) fn shown(text: &str) -> String {
    let is_plain = !text.contains(char::is_whitespace) && ![EMPTY, END, "|", ","].contains(&text);
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}

pub(super) fn symbol_text(bnf: &Bnf, symbol: Symbol, mode: Mode) -> String {
    match symbol {
        Symbol::Rule(rule) => bnf.names[rule].clone(),
        Symbol::Terminal(terminal) => match spell(&bnf.terminals[terminal], mode) {
            ExprKind::Literal(_) => shown(&terminal_text(bnf, terminal, mode)),
            other => print_expr(&other, mode),
        },
    }
}

pub(super) fn body_text(bnf: &Bnf, production: &Production, mode: Mode) -> String {
    let symbols: Vec<String> =
        production.body.iter().map(|&it| symbol_text(bnf, it, mode)).collect();
    if symbols.is_empty() { EMPTY.to_owned() } else { symbols.join(" ") }
}
