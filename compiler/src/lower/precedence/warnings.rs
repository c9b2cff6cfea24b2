//! Says where a declared level has no effect.

use std::collections::HashMap;

use kasami_syntax::diagnostic::{Diagnostic, Lint};
use kasami_syntax::model::{AlternativeId, Definition};
use kasami_syntax::spelling::print_name;
use kasami_syntax::support::digraph::{Components, Edges};

use super::Sign;
use super::cases::{Case, Finder};
use crate::bnf::{RuleId, Symbol};

/// The ends of an alternative at which an operand has been given a level.
#[derive(Clone, Copy, Default)]
struct Levelled {
    left: bool,
    right: bool,
}

#[derive(Default)]
pub(super) struct Coverage(HashMap<AlternativeId, Levelled>);

impl Coverage {
    pub(super) fn note(&mut self, cases: &[Case]) {
        for case in cases {
            for alternative in case.chain.0.iter().filter_map(|link| link.shape.alternative()) {
                let levelled = self.0.entry(alternative).or_default();
                levelled.left |= case.left.is_some();
                levelled.right |= case.right.is_some();
            }
        }
    }

    pub(super) fn warnings(&self, definition: &Definition, finder: &Finder<'_>) -> Vec<Diagnostic> {
        let message = "this precedence has no effect: it applies only to the first declared operator of \
                       an alternative that begins or ends with its own rule, as in `E -> E \"+\" E`";
        let unused = finder.operators.iter().filter(|operator| !operator.is_used);
        let mut warnings =
            Vec::from_iter(unused.map(|operator| {
                Diagnostic::warning(Lint::UnusedPrecedence, operator.place, message)
            }));
        let lefts = Corners::new(finder, End::Left);
        let rights = Corners::new(finder, End::Right);
        for production in definition.rules.ids().flat_map(|rule| &finder.written[rule]) {
            let Some(id) = production.shape.alternative() else { continue };
            let levelled = self.0.get(&id).copied().unwrap_or_default();
            let end = match (levelled.left, levelled.right) {
                (false, _) if lefts.recurses(finder, id.rule, &production.body) => "begin",
                (_, false) if rights.recurses(finder, id.rule, &production.body) => "end",
                _ => continue,
            };
            let label = definition[id].label.as_ref().map(|label| Sign::Label(&label.text));
            if label.is_some_and(|label| is_used(finder, label))
                || names_operator(definition, finder, &production.body)
            {
                let rule = print_name(&definition.rules[id.rule].name.text);
                let message = format!(
                    "the declared level cannot be applied where this alternative can {end} with `{rule}`; \
                     write it as `{rule} \"op\" {rule}`, `\"op\" {rule}` or `{rule} \"op\"`, with a level for that form"
                );
                warnings.push(Diagnostic::warning(
                    Lint::UnusedPrecedence,
                    &definition[id].place,
                    message,
                ));
            }
        }
        warnings
    }
}

fn is_used(finder: &Finder<'_>, sign: Sign<'_>) -> bool {
    finder.operators.iter().any(|operator| operator.is_used && operator.sign == Some(sign))
}

/// Whether a body, or a group in it, has an operator that is not reported as unused already.
fn names_operator(definition: &Definition, finder: &Finder<'_>, body: &[Symbol]) -> bool {
    let mut seen = finder.written.each(false);
    let mut pending = body.to_vec();
    while let Some(symbol) = pending.pop() {
        if is_used(finder, Sign::Symbol(symbol)) {
            return true;
        } else if let Some(group) =
            symbol.rule().filter(|&rule| definition.rules.get(rule).is_none() && seen.mark(rule))
        {
            pending.extend(finder.written[group].iter().flat_map(|production| &production.body));
        }
    }
    false
}

#[derive(Clone, Copy)]
enum End {
    Left,
    Right,
}

/// Which rules can stand at one end of which.
struct Corners {
    end: End,
    cycles: Components<RuleId>,
}

impl Corners {
    fn new(finder: &Finder<'_>, end: End) -> Self {
        let corners = |rule: RuleId| {
            finder.written[rule].iter().flat_map(|it| at_end(finder, &it.body, end)).collect()
        };
        Corners {
            end,
            cycles: Components::new(&Edges::from_iter(finder.written.ids().map(corners))),
        }
    }

    fn recurses(&self, finder: &Finder<'_>, rule: RuleId, body: &[Symbol]) -> bool {
        at_end(finder, body, self.end)
            .into_iter()
            .any(|corner| self.cycles.are_together(corner, rule))
    }
}

/// The rules of a body that have nothing but the empty word between them and one end.
fn at_end(finder: &Finder<'_>, body: &[Symbol], end: End) -> Vec<RuleId> {
    let mut body = body.to_vec();
    if let End::Right = end {
        body.reverse();
    }
    let rules = Vec::from_iter(body.iter().map_while(|symbol| symbol.rule()));
    let empty = rules.iter().take_while(|&&rule| finder.nullable[rule]).count();
    rules.into_iter().take(empty + 1).collect()
}
