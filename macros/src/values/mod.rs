//! Plans a grammar's values: what each alternative does when the parser reports it.
//!
//! `checks` finds the mistakes in types, names and actions. `steps` turns an alternative's items into
//! the [`Step`]s that pass them, and notes what the tables must record for that.

mod checks;
mod steps;

use std::borrow::Cow;
use std::ops::Range;

use kasami_compiler::Grammar;
use kasami_compiler::lower::Demand;
use kasami_compiler::tables::{Evaluating, GrammarTables};
use kasami_syntax::diagnostic::Place;
use kasami_syntax::model::typed::{Action, Item};
use kasami_syntax::model::{Alternative, AlternativeId, RuleId};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::reach;

use self::steps::Planner;
pub(crate) use self::steps::{Branch, Entry, Role, Step};
use crate::read::ValueTypes;
use crate::report::Report;
use crate::source::Source;

/// All that `value` runs.
pub(crate) struct Plan {
    /// In the order of their numbers in the tables.
    pub(crate) reductions: Vec<Reduction>,
    /// The typed rules that the start rule reaches. Each has a stack of values.
    pub(crate) typed_rules: Vec<RuleId>,
    pub(crate) tables: Evaluating,
}

/// What happens once an alternative has been read.
pub(crate) enum Reduction {
    /// The user's code makes the rule's value of the named items.
    Act { rule: RuleId, entries: Vec<Entry>, action: Action },
    /// The one typed item is the rule's value.
    Forward { rule: RuleId, entries: Vec<Entry>, item: Range<usize> },
    /// The rule has no type, so the values of its items are dropped.
    Discard(Step),
}

/// Checks a grammar's types, names and actions, and plans `value` if it is to have one.
pub(crate) fn plan(
    source: &Source,
    grammar: &Grammar,
    tables: &GrammarTables,
    types: &ValueTypes,
    report: &mut Report<'_>,
) -> Option<Plan> {
    let definition = &grammar.definition;
    checks::rules(source, grammar, types, report);
    let start = definition.rule_ids().get(definition.start_name()).copied()?;
    definition.rules[start].value_type.as_ref()?;

    let is_reached = reached(grammar, start);
    let mut planner = Planner::new(source, grammar, report);
    let mut demand = Demand::default();
    let mut reductions = Vec::new();
    for rule in is_reached.marked() {
        for (index, alternative) in definition.rules[rule].alternatives.iter().enumerate() {
            if let Some(reduction) = planner.reduction(rule, alternative) {
                demand.actions.insert(AlternativeId { rule, index }, reductions.len());
                reductions.push(reduction);
            }
        }
    }
    demand.entered = planner.into_entered();
    if report.has_errors() {
        return None;
    }
    let typed_rules = is_reached.marked().filter(|&rule| types.of_rules[rule].is_some()).collect();
    let tables = report.take(tables.evaluating(&demand), &Place::Nowhere)?;
    Some(Plan { reductions, typed_rules, tables })
}

/// The rules whose alternatives the parser can report.
fn reached(grammar: &Grammar, start: RuleId) -> IdVec<RuleId, bool> {
    let mut uses = grammar.definition.uses();
    uses.iter_mut().for_each(|used| used.retain(|&rule| is_syntax(grammar, rule)));
    reach(&uses, [start])
}

fn is_syntax(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.lexicon.as_ref().is_none_or(|lexicon| lexicon.is_syntax(rule))
}

/// The items of any alternative. A file's, and those of a grammar with no types, have no names.
fn items(alternative: &Alternative) -> Cow<'_, [Item]> {
    match &alternative.typed {
        Some(typed) => Cow::Borrowed(&typed.items),
        None => alternative.body.iter().map(Item::of).collect(),
    }
}
