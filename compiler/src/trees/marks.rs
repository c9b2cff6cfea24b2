//! What each production leaves in a tree, and which is preferred where several fit.

use std::collections::HashMap;

use kasami_runtime::layout::origins::{Mark, OriginId, Purpose};
use kasami_runtime::layout::productions::Rank;
use kasami_syntax::model::{AlternativeId, Definition};
use kasami_syntax::support::digraph::{Components, reach, reversed};
use kasami_syntax::support::{Id, IdVec};

use crate::bnf::{Bnf, Production, ProductionId, RuleId, Shape, Symbol};
use crate::lower::{Demand, Recorded};

/// Turns shapes into marks, with `#[keep]` applied.
pub(crate) struct Marks {
    /// The origin of each rule's first alternative, if its nodes are built.
    first_origins: IdVec<RuleId, Option<OriginId>>,
    pub(crate) has_leaves: bool,
    /// The rules in `#[keep]`.
    pub(crate) listed: IdVec<RuleId, bool>,
    /// Whether nodes are built that are not to be kept.
    pub(crate) has_surplus: bool,
    /// In place of all that, what values need.
    values: Option<ValueMarks>,
}

struct ValueMarks {
    actions: HashMap<AlternativeId, usize>,
    recorded: Recorded,
}

impl ValueMarks {
    fn of(&self, shape: Shape) -> Option<Purpose> {
        let Recorded { rules, starts, has_leaves } = &self.recorded;
        match shape {
            Shape::Node(id) if self.actions.contains_key(&id) => {
                Some(Purpose::Action(self.actions[&id]))
            }
            Shape::Node(id) => rules.contains(&id.rule).then_some(Purpose::Choice(0)),
            Shape::Choice(id) => (rules.contains(&id.rule) || starts.contains(&id.rule))
                .then_some(Purpose::Choice(id.index)),
            Shape::Iteration(rule) => rules.contains(&rule).then_some(Purpose::Choice(1)),
            Shape::Leaf => has_leaves.then_some(Purpose::Choice(0)),
            Shape::Hidden | Shape::Prefix => None,
        }
    }
}

impl Marks {
    /// `bnf` is the definition's, and trimmed.
    pub(crate) fn new(definition: &Definition, bnf: &Bnf, has_lexer: bool) -> Self {
        let ids = definition.rule_ids();
        let mut listed = definition.rules.each(false);
        definition.keep.iter().for_each(|name| listed[ids[&name.text[..]]] = true);
        let mut is_built = definition.rules.each(definition.keep.is_empty());
        definition.kept_rules().into_iter().for_each(|rule| is_built[rule] = true);
        let mut has_surplus = false;
        if !definition.keep.is_empty() {
            // On which side of skipped text an empty node lies depends on all of its parents.
            let nullable = bnf.nullable();
            let is_empty_node = |production: &Production| {
                production.shape.alternative().is_some_and(|origin| listed[origin.rule])
                    && production
                        .body
                        .iter()
                        .all(|symbol| symbol.rule().is_some_and(|rule| nullable[rule]))
            };
            let needs_parents = has_lexer && bnf.productions.iter().any(is_empty_node);
            is_built.iter_mut().for_each(|is_built| *is_built |= needs_parents);
            let recurses = || {
                Components::new(&bnf.dependencies())
                    .on_cycle
                    .marked()
                    .any(|rule| bnf.written_rule(rule) == bnf.start)
            };
            has_surplus = needs_parents || listed.get(bnf.start) == Some(&false) && recurses();
        }
        let mut count = 0;
        let first_origin = |rule: RuleId| {
            let first = OriginId::new(count);
            count += definition.rules[rule].alternatives.len();
            is_built[rule].then_some(first)
        };
        let first_origins = definition.rules.ids().map(first_origin).collect();
        Marks {
            first_origins,
            has_leaves: definition.keep.is_empty(),
            listed,
            has_surplus,
            values: None,
        }
    }

    /// For a grammar whose nodes are all of its first rule.
    pub(crate) fn of_one_rule() -> Self {
        let first_origins = vec![Some(OriginId::new(0))].into();
        Marks {
            first_origins,
            has_leaves: true,
            listed: IdVec::new(),
            has_surplus: false,
            values: None,
        }
    }

    /// For the tables of `value`, on the lowering that gave `recorded`.
    pub(crate) fn of_values(demand: &Demand, recorded: Recorded, bnf: &Bnf) -> Self {
        let mut values = ValueMarks { actions: demand.actions.clone(), recorded };
        // A loop's last record must be its own, so its iterations leave one if their items can.
        let marked =
            bnf.productions.iter().filter(|production| values.of(production.shape).is_some());
        let has_records =
            reach(&reversed(&bnf.dependencies()), marked.map(|production| production.head));
        let item_has_records = |production: &Production| {
            let is_whole =
                production.body.len() > 1 && production.body[0] == Symbol::Rule(production.head);
            !is_whole || production.rules().skip(1).any(|rule| has_records[rule])
        };
        for production in &bnf.productions {
            if let Shape::Iteration(rule) = production.shape
                && values.recorded.starts.contains(&rule)
                && item_has_records(production)
            {
                values.recorded.rules.insert(rule);
            }
        }
        Marks { has_leaves: false, values: Some(values), ..Marks::of_one_rule() }
    }

    pub(crate) fn of(&self, shape: Shape) -> Mark {
        if let Some(values) = &self.values {
            return values
                .of(shape)
                .map_or(Mark::Hidden, |purpose| Mark::Node(OriginId::of(purpose)));
        }
        match shape {
            Shape::Node(origin) => self.first_origins[origin.rule].map_or(Mark::Hidden, |first| {
                Mark::Node(OriginId::new(first.index() + origin.index))
            }),
            Shape::Leaf if self.has_leaves => Mark::Leaf,
            _ => Mark::Hidden,
        }
    }
}

pub(crate) fn ranks(bnf: &Bnf) -> IdVec<ProductionId, Rank> {
    let rank = |(id, production): (ProductionId, &Production)| match production.shape {
        Shape::Iteration(_) => Rank::ITERATION,
        Shape::Prefix => Rank(0),
        _ => Rank(id.cast()),
    };
    bnf.productions.entries().map(rank).collect()
}

/// The rules that can derive themselves with nothing beside, other than by an empty iteration.
pub(crate) fn cyclic(bnf: &Bnf, nullable: &IdVec<RuleId, bool>) -> IdVec<RuleId, bool> {
    let mut derives_alone = bnf.names.each(Vec::new());
    for production in &bnf.productions {
        let is_solid = |symbol: &&Symbol| !symbol.rule().is_some_and(|rule| nullable[rule]);
        let mut solid = production.body.iter().filter(is_solid);
        let alone = match (solid.next(), solid.next()) {
            (None, _) => Vec::from_iter(production.rules()),
            (Some(&Symbol::Rule(only)), None) => vec![only],
            _ => continue,
        };
        let is_before_iteration = |&rule: &RuleId| {
            production.shape.is_iteration() && production.body[0] == Symbol::Rule(rule)
        };
        derives_alone[production.head]
            .extend(alone.into_iter().filter(|rule| !is_before_iteration(rule)));
    }
    Components::new(&derives_alone).on_cycle
}
