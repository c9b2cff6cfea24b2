//! The tables of `#[prefer(shift)]`: LALR(1), with its conflicts settled as Bison settles them.
//!
//! First a yacc file's precedence is asked, rule by rule. Of the conflicts that remain, a shift
//! beats a reduction, and an earlier rule beats a later one.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{AlternativeId, Definition, Fixity};
use kasami_syntax::support::{Arrange, IdVec};

use crate::automata::lr::{Actions, Extent, Lr, Method};
use crate::bnf::{Bnf, ProductionId, RuleId, Useful};
use crate::budget::Budget;
use crate::lower::{Binding, YaccLevels};
use crate::sets::{Class, IdSet};

const BUDGET: usize = 200_000_000;

struct Judge {
    /// The place of each production among the rules.
    order: IdVec<ProductionId, usize>,
    of_production: IdVec<ProductionId, Option<Binding>>,
    of_class: IdVec<Class, Option<Binding>>,
}

/// `useful` is the lowering for these tables.
pub(crate) fn automaton(definition: &Definition, useful: &Useful) -> Result<Lr, Error> {
    let Useful { written, split, classes } = useful;
    let mut lr =
        Lr::new(split, classes, Method::Lalr, Extent::Whole, &mut Budget::new("LALR(1)", BUDGET))?;
    let levels = YaccLevels::new(definition);
    let mut of_class = IdVec::filled(None, classes.end().index() + 1);
    for (id, classes) in written.terminal_classes(classes).entries() {
        if let Some(binding) = levels.of_terminal(&written.terminals[id]) {
            classes.iter().for_each(|&class| of_class[class] = Some(binding));
        }
    }
    let judge = Judge {
        order: order(definition, written),
        of_production: written
            .productions
            .iter()
            .map(|it| levels.of_production(written, it))
            .collect(),
        of_class,
    };
    lr.states.iter_mut().filter(|state| state.has_conflict).for_each(|state| judge.settle(state));
    lr.is_settled = true;
    Ok(lr)
}

/// The user's alternatives come in the order written. A helper comes just before the first of them
/// that uses it, as the rule for an action does in Bison.
fn order(definition: &Definition, bnf: &Bnf) -> IdVec<ProductionId, usize> {
    let ids = |rule: RuleId| {
        (0..definition.rules[rule].alternatives.len())
            .map(move |index| AlternativeId { rule, index })
    };
    let (mut displaced, mut written): (Vec<_>, Vec<_>) =
        definition.rules.ids().flat_map(ids).partition(|&id| definition[id].yacc.after.is_some());
    displaced.arrange_by_key(|&id| definition[id].yacc.after);
    for id in displaced {
        written.insert(definition[id].yacc.after.unwrap_or(0).min(written.len()), id);
    }
    let mut places = IdVec::<RuleId, _>::from_iter(
        definition.rules.iter().map(|rule| vec![0; rule.alternatives.len()]),
    );
    written.iter().enumerate().for_each(|(place, id)| places[id.rule][id.index] = 2 * place + 1);

    let place = |id: ProductionId| {
        bnf.productions[id].shape.alternative().map(|it| places[it.rule][it.index])
    };
    let mut users = Vec::from_iter(bnf.productions.ids().filter_map(|id| Some((place(id)?, id))));
    users.arrange();
    let by_head = bnf.by_head();
    let mut order: IdVec<ProductionId, Option<usize>> = bnf.productions.ids().map(place).collect();
    let mut is_seen = bnf.names.each(false);
    for (place, user) in users {
        let mut pending = vec![user];
        while let Some(id) = pending.pop() {
            for rule in bnf.productions[id].rules().filter(|&rule| is_seen.mark(rule)) {
                for &helper in &by_head[rule] {
                    if order[helper].is_none() {
                        order[helper] = Some(place - 1);
                        pending.push(helper);
                    }
                }
            }
        }
    }
    order.into_iter().map(Option::unwrap_or_default).collect()
}

impl Judge {
    fn settle(&self, state: &mut Actions) {
        let Actions { shifts, reductions, errors, accepts, has_conflict, .. } = state;
        reductions.arrange_by_key(|reduction| self.order[reduction.production]);
        for reduction in reductions.iter_mut() {
            let Some(rule) = self.of_production[reduction.production] else { continue };
            shifts.retain(|shift| {
                let Some(token) =
                    self.of_class[shift.on].filter(|_| reduction.look_ahead.contains(shift.on))
                else {
                    return true;
                };
                let may_shift = token.level >= rule.operand(Fixity::Right);
                let may_reduce = rule.level >= token.operand(Fixity::Left);
                if !may_reduce {
                    reduction.look_ahead.remove(shift.on);
                }
                errors.extend((!may_shift && !may_reduce).then_some(shift.on));
                may_shift
            });
        }
        let mut taken =
            IdSet::from_iter(shifts.iter().map(|shift| shift.on).chain(errors.iter().copied()));
        if *accepts {
            taken.insert(Class::new(self.of_class.len() - 1));
        }
        for reduction in reductions.iter_mut() {
            let free =
                reduction.look_ahead.members().into_iter().filter(|&class| !taken.contains(class));
            reduction.look_ahead = free.collect();
            taken.add(&reduction.look_ahead);
        }
        reductions.retain(|reduction| reduction.look_ahead.count() > 0);
        *has_conflict = false;
    }
}
