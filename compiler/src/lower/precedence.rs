//! Rewrites operator rules as layers, so that each word keeps only the tree that precedence picks.
//!
//! ```text
//! #[left("+")] #[left("*")]            E   -> E "+" E_1 | E_1;
//! E -> E "+" E | E "*" E | "n";        E_1 -> E_1 "*" E_2 | E_2;
//!                                      E_2 -> "n";
//! ```
//!
//! A layer is a rule in a [`Context`]. Its productions keep the shapes of the alternatives that they
//! come from, so a tree shows no layers.

use std::collections::{HashMap, VecDeque};

use kasami_syntax::diagnostic::{Diagnostic, Lint, Place};
use kasami_syntax::model::{Definition, Fixity};
use kasami_syntax::support::IdVec;

use super::flatten::Flattener;
use crate::bnf::{Bnf, Production, RuleId, Symbol};

/// How deep rules such as `Op -> AddOp | MulOp` are searched for an operator.
const OPERATOR_DEPTH: usize = 4;

/// A level of precedence, counted from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Level(usize);

impl Level {
    const LOOSEST: Level = Level(0);
    /// Tighter than every operator.
    const ATOM: Level = Level(usize::MAX);

    fn tighter(self) -> Level {
        Level(self.0 + 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Binary,
    Prefix,
    Postfix,
}

/// The loosest operators that a layer allows. The last two let a loose prefix operator follow a
/// tight one, as in `1 + not 2`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context {
    /// At its root.
    binary: Level,
    /// Reaching its right end.
    prefix: Level,
    /// Reaching its left end.
    postfix: Level,
}

/// An operator as `#[left]` and its like declare it.
struct Operator<'a> {
    symbol: Option<Symbol>,
    level: Level,
    fixity: Fixity,
    place: &'a Place,
    is_used: bool,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Binding {
    level: Level,
    fixity: Fixity,
}

/// One alternative of an operator rule.
struct Case {
    /// The alternative that leads to it, where it stands in a rule of its own or in a group.
    via: Option<Production>,
    production: Production,
    operator: Option<(Form, Binding)>,
}

/// A part of a symbol in which all operators bind alike.
#[derive(Clone, Copy)]
struct Choice {
    symbol: Symbol,
    binding: Option<Binding>,
}

struct Layering<'a> {
    bnf: &'a mut Bnf,
    /// The productions before any was rewritten.
    written: IdVec<RuleId, Vec<Production>>,
    operators: Vec<Operator<'a>>,
    /// What [`Layering::choices`] has found, since many rules may lead to one.
    known: HashMap<(RuleId, Form, usize), Option<Vec<Choice>>>,
}

/// Layers every operator rule, and warns of the operators that none has.
pub(super) fn apply(definition: &Definition, flattener: &mut Flattener<'_>) -> Vec<Diagnostic> {
    if definition.precedence.is_empty() {
        return Vec::new();
    }
    let mut operators = Vec::new();
    for (index, level) in definition.precedence.iter().enumerate() {
        operators.extend(level.operators.iter().map(|expr| Operator {
            symbol: flattener.atom(&expr.kind),
            level: Level(index),
            fixity: level.fixity,
            place: &expr.place,
            is_used: false,
        }));
    }
    let bnf = &mut flattener.bnf;
    let mut written = bnf.names.each(Vec::new());
    bnf.productions.iter().for_each(|production| written[production.head].push(production.clone()));
    let mut layering = Layering { bnf, written, operators, known: HashMap::new() };
    for rule in definition.rules.ids() {
        let cases = layering.cases(rule);
        if has_operator(&cases) {
            layering.layer(rule, &cases);
        }
    }
    let message = "this precedence has no effect: it applies only to the first declared operator of \
                   an alternative that begins or ends with its own rule, as in `E -> E \"+\" E`";
    let unused = layering.operators.iter().filter(|operator| !operator.is_used);
    unused
        .map(|operator| Diagnostic::warning(Lint::UnusedPrecedence, operator.place, message))
        .collect()
}

fn has_operator(cases: &[Case]) -> bool {
    cases.iter().any(|case| case.operator.is_some())
}

impl Context {
    const OUTERMOST: Context = Context::all(Level::LOOSEST);
    const INNERMOST: Context = Context::all(Level::ATOM);

    const fn all(level: Level) -> Context {
        Context { binary: level, prefix: level, postfix: level }
    }

    /// The tightest context that allows the same cases, so that such contexts are one layer.
    fn tightened(self, cases: &[Case]) -> Context {
        let loosest = |wanted: Form, bound: Level| {
            let operators = cases.iter().filter_map(|case| case.operator);
            let levels =
                operators.filter(|&(form, _)| form == wanted).map(|(_, binding)| binding.level);
            levels.filter(|&level| level >= bound).min().unwrap_or(Level::ATOM)
        };
        Context {
            binary: loosest(Form::Binary, self.binary),
            prefix: loosest(Form::Prefix, self.prefix),
            postfix: loosest(Form::Postfix, self.postfix),
        }
    }

    /// Whether a case belongs to this very layer. Unary operators come inside all binary ones.
    fn holds(self, case: &Case) -> bool {
        match case.operator {
            None => self == Context::INNERMOST,
            Some((Form::Binary, binding)) => binding.level == self.binary,
            Some((Form::Prefix, binding)) => {
                self.binary == Level::ATOM && binding.level >= self.prefix
            }
            Some((Form::Postfix, binding)) => {
                self.binary == Level::ATOM && binding.level >= self.postfix
            }
        }
    }

    /// The context of the cases that it allows and does not hold.
    fn inner(self) -> Context {
        match self.binary {
            Level::ATOM => Context::INNERMOST,
            binary => Context { binary: binary.tighter(), ..self },
        }
    }
}

impl Binding {
    /// The loosest level of the operand on one side.
    fn operand(self, side: Fixity) -> Level {
        if self.fixity == side { self.level } else { self.level.tighter() }
    }
}

impl Layering<'_> {
    fn cases(&mut self, rule: RuleId) -> Vec<Case> {
        let mut cases = Vec::new();
        for production in self.written[rule].clone() {
            let mut inner = Vec::new();
            if let Some(other) = production.unit().filter(|&other| other != rule) {
                for candidate in self.written[other].clone() {
                    inner.extend(self.classify(rule, candidate));
                }
            }
            if has_operator(&inner) {
                cases.extend(
                    inner.into_iter().map(|case| Case { via: Some(production.clone()), ..case }),
                );
            } else {
                cases.extend(self.classify(rule, production));
            }
        }
        cases
    }

    /// One case, or one for each choice of an operator rule in the body.
    fn classify(&mut self, rule: RuleId, production: Production) -> Vec<Case> {
        let body = &production.body;
        let own = Symbol::Rule(rule);
        let (form, inside) = match (body.first() == Some(&own), body.last() == Some(&own)) {
            (true, true) if body.len() > 1 => (Form::Binary, 1..body.len() - 1),
            (true, false) => (Form::Postfix, 1..body.len()),
            (false, true) => (Form::Prefix, 0..body.len() - 1),
            _ => (Form::Binary, 0..0),
        };
        for at in inside.filter(|&at| body[at] != own) {
            if let Some(choices) = self.choices(body[at], form, OPERATOR_DEPTH) {
                let case = |choice: Choice| {
                    let mut production = production.clone();
                    production.body[at] = choice.symbol;
                    Case {
                        via: None,
                        production,
                        operator: choice.binding.map(|binding| (form, binding)),
                    }
                };
                return choices.into_iter().map(case).collect();
            }
        }
        vec![Case { via: None, production, operator: None }]
    }

    /// How a symbol is declared to bind. In a prefix form, `#[prefix]` wins.
    fn declared(&mut self, symbol: Symbol, form: Form) -> Option<Binding> {
        let is_prefix = |operator: &Operator| operator.fixity == Fixity::Prefix;
        let fits = |operator: &&mut Operator| {
            operator.symbol == Some(symbol) && (form == Form::Prefix || !is_prefix(operator))
        };
        let operator =
            self.operators.iter_mut().filter(fits).max_by_key(|operator| is_prefix(operator))?;
        operator.is_used = true;
        Some(Binding { level: operator.level, fixity: operator.fixity })
    }

    /// Splits a symbol into parts of one level each, if it holds a declared operator at all.
    fn choices(&mut self, symbol: Symbol, form: Form, depth: usize) -> Option<Vec<Choice>> {
        if let Some(binding) = self.declared(symbol, form) {
            return Some(vec![Choice { symbol, binding: Some(binding) }]);
        }
        let key = (symbol.rule()?, form, depth);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let choices = self.split(key.0, form, depth);
        self.known.insert(key, choices.clone());
        choices
    }

    fn split(&mut self, rule: RuleId, form: Form, depth: usize) -> Option<Vec<Choice>> {
        let productions = self.written[rule].clone();
        if depth == 0 || productions.iter().any(|production| production.body.len() != 1) {
            return None;
        }
        let mut parts = Vec::new();
        for production in &productions {
            let whole = Choice { symbol: production.body[0], binding: None };
            let inner = self.choices(whole.symbol, form, depth - 1).unwrap_or(vec![whole]);
            parts.extend(inner.into_iter().map(|choice| (production, choice)));
        }
        let binding = Some(parts.iter().find_map(|(_, choice)| choice.binding)?);
        if parts.iter().all(|(_, choice)| choice.binding == binding) {
            return Some(vec![Choice { symbol: Symbol::Rule(rule), binding }]);
        }
        let mut levels: Vec<(Option<Binding>, RuleId)> = Vec::new();
        for (production, Choice { symbol, binding }) in parts {
            let known = levels.iter().find(|&&(known, _)| known == binding).map(|&(_, head)| head);
            let head = known.unwrap_or_else(|| self.bnf.add_helper(rule));
            levels.extend(known.is_none().then_some((binding, head)));
            self.bnf.productions.push(Production { head, body: vec![symbol], ..*production });
        }
        Some(
            levels
                .into_iter()
                .map(|(binding, head)| Choice { symbol: Symbol::Rule(head), binding })
                .collect(),
        )
    }

    /// A new rule with just this production.
    fn alone(&mut self, production: Production) -> Symbol {
        let head = self.bnf.add_helper(production.head);
        self.bnf.productions.push(Production { head, ..production });
        Symbol::Rule(head)
    }

    fn layer(&mut self, rule: RuleId, cases: &[Case]) {
        self.bnf.productions.retain(|production| production.head != rule);
        let outermost = Context::OUTERMOST.tightened(cases);
        let mut layers = HashMap::from([(outermost, rule)]);
        let mut pending = VecDeque::from([outermost]);
        while let Some(context) = pending.pop_front() {
            let head = layers[&context];
            let mut layer_of = |context: Context, bnf: &mut Bnf| {
                Symbol::Rule(*layers.entry(context.tightened(cases)).or_insert_with_key(|&new| {
                    pending.push_back(new);
                    bnf.add_helper(rule)
                }))
            };
            for case in cases.iter().filter(|case| context.holds(case)) {
                let mut production = case.production.clone();
                if let Some((form, binding)) = case.operator {
                    if form != Form::Prefix {
                        let level = binding.operand(Fixity::Left);
                        let left = Context { binary: level, prefix: level, ..context };
                        production.body[0] = layer_of(left, self.bnf);
                    }
                    if form != Form::Postfix {
                        let level = binding.operand(Fixity::Right);
                        let right = Context { binary: level, postfix: level, ..context };
                        let last = production.body.len() - 1;
                        production.body[last] = layer_of(right, self.bnf);
                    }
                }
                if let Some(via) = &case.via {
                    production = Production { body: vec![self.alone(production)], ..*via };
                }
                self.bnf.productions.push(Production { head, ..production });
            }
            if context != Context::INNERMOST {
                let inner = layer_of(context.inner(), self.bnf);
                self.bnf.add(head, vec![inner]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::lowered;

    #[test]
    fn each_level_is_a_layer() {
        let expected = r#"E -> E "+" E_1 | E_1;
E_1 -> E_1 "*" E_2 | E_2;
E_2 -> "n";"#;
        assert_eq!(lowered(r#"#[left("+")] #[left("*")] E -> E "+" E | E "*" E | "n";"#), expected);
    }
}
