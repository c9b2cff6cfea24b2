//! Rewrites operator rules as layers, so that each word keeps only the tree that precedence picks.
//!
//! A layer is a rule in a context: the loosest binary operator that may be its root, the loosest
//! prefix operator that may reach its right end, and the loosest postfix operator that may reach
//! its left end. The last two let a loose prefix operator follow a tight one, as in `1 + not 2`.

use std::collections::HashMap;

use super::flatten::Flattener;
use crate::bnf::{Bnf, Production, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Definition, Fixity};

/// How deep rules such as `Op -> AddOp | MulOp` are searched for an operator.
const OPERATOR_DEPTH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Binary,
    Prefix,
    Postfix,
}

/// The loosest level allowed for each [`Form`]. `usize::MAX` allows none.
type Context = [usize; 3];

/// One alternative of an operator rule.
struct Case {
    /// The alternative that leads to it, where it stands in a rule of its own or in a group.
    via: Option<Production>,
    production: Production,
    operator: Option<(Form, usize)>,
}

struct Operator {
    symbol: Option<Symbol>,
    level: usize,
    is_used: bool,
}

struct Layering<'a> {
    bnf: &'a mut Bnf,
    written: Vec<Vec<Production>>,
    fixities: Vec<Fixity>,
    operators: Vec<Operator>,
}

pub(super) fn apply(
    definition: &Definition,
    flattener: &mut Flattener<'_>,
    warnings: &mut Vec<Diagnostic>,
) {
    if definition.precedence.is_empty() {
        return;
    }
    let levels = definition.precedence.iter().enumerate();
    let declared: Vec<_> =
        levels.flat_map(|(level, it)| it.operators.iter().map(move |expr| (level, expr))).collect();
    let operators = declared.iter().map(|&(level, expr)| Operator {
        symbol: flattener.atom(&expr.kind),
        level,
        is_used: false,
    });
    let operators = operators.collect();
    let bnf = &mut flattener.bnf;
    let written = bnf
        .by_head()
        .iter()
        .map(|all| all.iter().map(|&it| bnf.productions[it].clone()).collect())
        .collect();
    let fixities = definition.precedence.iter().map(|level| level.fixity).collect();
    let mut layering = Layering { bnf, written, fixities, operators };
    for rule in 0..definition.rules.len() {
        let cases = layering.cases(rule);
        if cases.iter().any(|case| case.operator.is_some()) {
            layering.layer(rule, &cases);
        }
    }
    for (_, (_, expr)) in
        layering.operators.iter().zip(&declared).filter(|(operator, _)| !operator.is_used)
    {
        let message = "this precedence has no effect: it applies only to the first declared operator of an alternative that begins or ends with its own rule, as in `E -> E \"+\" E`";
        warnings.push(Diagnostic::warning(
            crate::notation::lints::UNUSED_PRECEDENCE,
            &expr.place,
            message,
        ));
    }
}

impl Layering<'_> {
    fn cases(&mut self, rule: RuleId) -> Vec<Case> {
        let mut cases = Vec::new();
        for production in self.written[rule].clone() {
            if let [Symbol::Rule(inner)] = production.body[..]
                && inner != rule
            {
                let inner = self.written[inner].clone();
                let inner: Vec<Case> =
                    inner.into_iter().flat_map(|it| self.classify(rule, it)).collect();
                if inner.iter().any(|case| case.operator.is_some()) {
                    cases.extend(
                        inner
                            .into_iter()
                            .map(|case| Case { via: Some(production.clone()), ..case }),
                    );
                    continue;
                }
            }
            cases.extend(self.classify(rule, production));
        }
        cases
    }

    /// One case, or one for each choice of an operator rule in the body.
    fn classify(&mut self, rule: RuleId, production: Production) -> Vec<Case> {
        let (body, own) = (&production.body, Symbol::Rule(rule));
        let (form, inside) = match (body.first() == Some(&own), body.last() == Some(&own)) {
            (true, true) if body.len() > 1 => (Form::Binary, 1..body.len() - 1),
            (true, false) => (Form::Postfix, 1..body.len()),
            (false, true) => (Form::Prefix, 0..body.len() - 1),
            _ => (Form::Binary, 0..0),
        };
        for at in inside.filter(|&at| body[at] != own) {
            if let Some(choices) = self.choices(body[at], form, OPERATOR_DEPTH) {
                let case = |(symbol, level): (Symbol, Option<usize>)| {
                    let mut production = production.clone();
                    production.body[at] = symbol;
                    Case { via: None, production, operator: level.map(|level| (form, level)) }
                };
                return choices.into_iter().map(case).collect();
            }
        }
        vec![Case { via: None, production, operator: None }]
    }

    /// Splits a symbol into parts of one level each, if it holds a declared operator at all.
    fn choices(
        &mut self,
        symbol: Symbol,
        form: Form,
        depth: usize,
    ) -> Option<Vec<(Symbol, Option<usize>)>> {
        let is_prefix = |operator: &Operator| self.fixities[operator.level] == Fixity::Prefix;
        let declared = self
            .operators
            .iter_mut()
            .filter(|it| it.symbol == Some(symbol) && (form == Form::Prefix || !is_prefix(it)));
        if let Some(operator) = declared.max_by_key(|it| is_prefix(it)) {
            operator.is_used = true;
            return Some(vec![(symbol, Some(operator.level))]);
        }
        let rule = symbol
            .rule()
            .filter(|&rule| depth > 0 && self.written[rule].iter().all(|it| it.body.len() == 1))?;
        let mut parts: Vec<(Production, Option<usize>)> = Vec::new();
        for production in self.written[rule].clone() {
            let inner = self
                .choices(production.body[0], form, depth - 1)
                .unwrap_or(vec![(production.body[0], None)]);
            parts.extend(
                inner.into_iter().map(|(it, level)| {
                    (Production { body: vec![it], ..production.clone() }, level)
                }),
            );
        }
        parts.iter().find_map(|part| part.1)?;
        if parts.iter().all(|part| part.1 == parts[0].1) {
            return Some(vec![(symbol, parts[0].1)]);
        }
        Some(parts.into_iter().map(|(production, level)| (self.alone(production), level)).collect())
    }

    /// A new rule with just this production.
    fn alone(&mut self, production: Production) -> Symbol {
        let head = self.bnf.add_helper(production.head);
        self.bnf.productions.push(Production { head, ..production });
        Symbol::Rule(head)
    }

    fn layer(&mut self, rule: RuleId, cases: &[Case]) {
        self.bnf.productions.retain(|production| production.head != rule);
        // Contexts that allow the same operators are one layer.
        let tighten = |context: Context| {
            [Form::Binary, Form::Prefix, Form::Postfix].map(|form| {
                let levels =
                    cases.iter().filter_map(|case| case.operator).filter(|it| it.0 == form);
                levels
                    .map(|it| it.1)
                    .filter(|&level| level >= context[form as usize])
                    .min()
                    .unwrap_or(usize::MAX)
            })
        };
        let mut layers = HashMap::from([(tighten([0; 3]), rule)]);
        let mut pending = std::collections::VecDeque::from([(tighten([0; 3]), rule)]);
        while let Some((context @ [binary, prefix, postfix], head)) = pending.pop_front() {
            let mut layer_of = |context: Context, bnf: &mut Bnf| {
                let context = tighten(context);
                Symbol::Rule(*layers.entry(context).or_insert_with(|| {
                    let layer = bnf.add_helper(rule);
                    pending.push_back((context, layer));
                    layer
                }))
            };
            let is_innermost = context == [usize::MAX; 3];
            for case in cases {
                let mut production = case.production.clone();
                match case.operator {
                    None if is_innermost => {}
                    Some((Form::Binary, level)) if level != binary => continue,
                    Some((form, level))
                        if form == Form::Binary
                            || binary == usize::MAX && level >= context[form as usize] =>
                    {
                        let tighter_unless =
                            |fixity| level + usize::from(self.fixities[level] != fixity);
                        let (left, right) =
                            (tighter_unless(Fixity::Left), tighter_unless(Fixity::Right));
                        if form != Form::Prefix {
                            production.body[0] = layer_of([left, left, postfix], self.bnf);
                        }
                        if form != Form::Postfix {
                            let last = production.body.len() - 1;
                            production.body[last] = layer_of([right, prefix, right], self.bnf);
                        }
                    }
                    _ => continue,
                }
                if let Some(via) = &case.via {
                    production = Production { body: vec![self.alone(production)], ..via.clone() };
                }
                self.bnf.productions.push(Production { head, ..production });
            }
            if !is_innermost {
                let next = if binary == usize::MAX {
                    [usize::MAX; 3]
                } else {
                    [binary + 1, prefix, postfix]
                };
                let next = layer_of(next, self.bnf);
                self.bnf.add(head, vec![next]);
            }
        }
    }
}
