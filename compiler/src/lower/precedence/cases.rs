//! Finds the alternatives of a rule that are operators, and the level of each.

use std::collections::HashMap;

use kasami_syntax::model::{Definition, Fixity};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::Components;

use super::chain::{At, Chain};
use super::{Binding, Operator, Side, Sign, YaccLevels};
use crate::bnf::{Bnf, Production, RuleId, Symbol};

/// How deep rules such as `Op -> AddOp | MulOp` are searched for an operator, and groups for the
/// operand that ends an alternative.
const DEPTH: usize = 4;

/// An alternative has at most this many ways to end.
const MOST_ENDINGS: usize = 64;

/// On which sides an alternative has its own rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Binary,
    Prefix,
    Postfix,
}

/// One way for an operator rule to go.
pub(super) struct Case {
    pub(super) chain: Chain,
    /// The operands at its ends, if it has a level there.
    pub(super) left: Option<Side>,
    pub(super) right: Option<Side>,
}

impl Case {
    pub(super) fn is_operator(&self) -> bool {
        self.left.is_some() || self.right.is_some()
    }
}

/// A part of a symbol in which all operators bind alike.
#[derive(Clone, Copy)]
struct Choice {
    symbol: Symbol,
    binding: Option<Binding>,
}

/// Which symbol of a production gives its level to a rule of operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Search {
    /// The only one.
    Single(Form),
    /// The first that is declared, as in `"not" "in"`.
    Several(Form),
    /// The first, which is what Bison would shift.
    First,
}

pub(super) struct Finder<'a> {
    pub(super) bnf: &'a mut Bnf,
    definition: &'a Definition,
    /// The productions before any was rewritten.
    pub(super) written: IdVec<RuleId, Vec<Production>>,
    pub(super) nullable: IdVec<RuleId, bool>,
    recursion: Components<RuleId>,
    pub(super) operators: Vec<Operator<'a>>,
    yacc: YaccLevels<'a>,
    /// What [`Finder::choices`] has found, since many rules may lead to one.
    known: HashMap<(RuleId, Search, usize), Option<Vec<Choice>>>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(
        bnf: &'a mut Bnf,
        definition: &'a Definition,
        operators: Vec<Operator<'a>>,
    ) -> Self {
        let mut written = bnf.names.each(Vec::new());
        bnf.productions
            .iter()
            .for_each(|production| written[production.head].push(production.clone()));
        Finder {
            definition,
            written,
            nullable: bnf.nullable(),
            recursion: Components::new(&bnf.dependencies()),
            operators,
            yacc: YaccLevels::new(definition),
            known: HashMap::new(),
            bnf,
        }
    }

    pub(super) fn cases(&mut self, rule: RuleId) -> Vec<Case> {
        let mut cases = Vec::new();
        for production in self.written[rule].clone() {
            let whole = Chain(vec![production]);
            let mut endings = Vec::new();
            self.add_endings(rule, whole.clone(), &mut endings);
            let mut found = Vec::new();
            if endings.len() <= MOST_ENDINGS || whole.0[0].unit().is_some() {
                endings.into_iter().for_each(|chain| found.extend(self.classify(rule, chain)));
            }
            cases.extend(if found.iter().any(Case::is_operator) {
                found
            } else {
                self.classify(rule, whole)
            });
        }
        cases
    }

    /// Continues a chain into the rule that it ends in, where that may bring an operand to its end.
    fn add_endings(&self, rule: RuleId, chain: Chain, endings: &mut Vec<Chain>) {
        let last = chain.0[chain.0.len() - 1].body.last().and_then(|symbol| symbol.rule());
        let Some(last) =
            last.filter(|&last| last != rule && self.is_worth_entering(rule, &chain, last))
        else {
            return endings.push(chain);
        };
        for production in &self.written[last] {
            if endings.len() <= MOST_ENDINGS || chain.0.len() == 1 {
                self.add_endings(rule, chain.continued(production), endings);
            }
        }
    }

    fn is_worth_entering(&self, rule: RuleId, chain: &Chain, last: RuleId) -> bool {
        let own = Symbol::Rule(rule);
        let symbols = chain.symbols();
        let before = symbols[..symbols.len() - 1].last();
        if before.is_none() && chain.0.len() == 1 {
            return self.yacc.is_empty() || !self.yacc.has_action(&chain.0[0], 0);
        }
        let is_group = self.definition.rules.get(last).is_none();
        let is_tail = is_group
            || before.is_some()
                && (self.nullable[last] || symbols[..] == [own, Symbol::Rule(last)]);
        self.yacc.is_empty()
            && chain.0.len() < DEPTH
            && is_tail
            && !self.calls_itself(last)
            && (self.ends_in(last, own, DEPTH) || self.nullable[last] && before == Some(&own))
    }

    fn calls_itself(&self, rule: RuleId) -> bool {
        self.written[rule].iter().any(|production| production.body.contains(&Symbol::Rule(rule)))
    }

    /// Whether a production of a rule, or of a group at its end, ends in a symbol.
    fn ends_in(&self, rule: RuleId, wanted: Symbol, depth: usize) -> bool {
        let is_group = |rule: &RuleId| depth > 0 && self.definition.rules.get(*rule).is_none();
        self.written[rule].iter().filter_map(|production| production.body.last()).any(|&last| {
            last == wanted
                || last
                    .rule()
                    .filter(is_group)
                    .is_some_and(|inner| inner != rule && self.ends_in(inner, wanted, depth - 1))
        })
    }

    /// One case, or one for each choice of an operator rule in the body.
    fn classify(&mut self, rule: RuleId, chain: Chain) -> Vec<Case> {
        let own = Symbol::Rule(rule);
        let places = chain.places();
        let operand =
            |at: Option<&At>| at.copied().filter(|&at| chain[at] == own && places.len() > 1);
        let left = operand(places.first());
        let right = operand(places.last());
        let form = match (left, right) {
            (None, None) => return vec![Case { chain, left: None, right: None }],
            _ if !self.yacc.is_empty() => return self.classify_as_bison(chain, left, right),
            (Some(_), Some(_)) => Form::Binary,
            (Some(_), None) => Form::Postfix,
            (None, Some(_)) => Form::Prefix,
        };
        let case = |chain, binding: Option<Binding>| {
            let side = |at: Option<At>| Some(Side { at: at?, binding: binding? });
            Case { chain, left: side(left), right: side(right) }
        };
        let definition = self.definition;
        let labels = chain
            .0
            .iter()
            .rev()
            .filter_map(|link| definition[link.shape.alternative()?].label.as_ref());
        for label in labels {
            if let binding @ Some(_) = self.declared(Sign::Label(&label.text), form) {
                return vec![case(chain.clone(), binding)];
            }
        }
        for search in [Search::Single(form), Search::Several(form)] {
            for &at in places.iter().filter(|&&at| chain[at] != own) {
                if let Some(choices) = self.choices(chain[at], search, DEPTH) {
                    return choices
                        .iter()
                        .map(|choice| case(choice.put(&chain, at), choice.binding))
                        .collect();
                }
            }
        }
        vec![case(chain, None)]
    }

    /// On its left a rule has the level of the token after its operand, and on its right its own.
    fn classify_as_bison(
        &mut self,
        chain: Chain,
        left: Option<At>,
        right: Option<At>,
    ) -> Vec<Case> {
        let production = &chain.0[chain.0.len() - 1];
        let is_open = |before: usize| !self.yacc.has_action(production, before);
        let right = right.filter(|_| {
            is_open(production.body.len())
                && !chain.0[..chain.0.len() - 1].iter().any(|link| self.yacc.has_action(link, 1))
        });
        let right = right
            .zip(self.yacc.of_production(self.bnf, production))
            .map(|(at, binding)| Side { at, binding });
        let Some(at) = left.filter(|_| is_open(0) && is_open(1)) else {
            return vec![Case { chain, left: None, right }];
        };
        let next = At { offset: 1, ..at };
        let choices =
            self.choices(chain[next], Search::First, DEPTH).filter(|_| chain[next] != chain[at]);
        let case = |choice: &Choice| Case {
            chain: choice.put(&chain, next),
            left: choice.binding.map(|binding| Side { at, binding }),
            right,
        };
        choices
            .unwrap_or(vec![Choice { symbol: chain[next], binding: None }])
            .iter()
            .map(case)
            .collect()
    }

    /// How a symbol or a label is declared to bind. `#[prefix]` and `#[postfix]` serve only for their
    /// own forms, and there they win.
    fn declared(&mut self, sign: Sign<'_>, form: Form) -> Option<Binding> {
        let own_form = |operator: &Operator<'_>| match operator.binding.fixity {
            Fixity::Prefix => Some(Form::Prefix),
            Fixity::Postfix => Some(Form::Postfix),
            _ => None,
        };
        let fits = |operator: &&mut Operator<'_>| {
            operator.sign == Some(sign) && own_form(operator).is_none_or(|own| own == form)
        };
        let operator = self
            .operators
            .iter_mut()
            .filter(fits)
            .max_by_key(|operator| own_form(operator).is_some())?;
        operator.is_used = true;
        Some(operator.binding)
    }

    /// Splits a symbol into parts of one level each, if it holds a declared operator at all.
    fn choices(&mut self, symbol: Symbol, search: Search, depth: usize) -> Option<Vec<Choice>> {
        let binding = match (search, symbol) {
            (Search::Single(form) | Search::Several(form), _) => {
                self.declared(Sign::Symbol(symbol), form)
            }
            (Search::First, Symbol::Terminal(id)) => self.yacc.of_terminal(&self.bnf.terminals[id]),
            (Search::First, Symbol::Rule(_)) => None,
        };
        if binding.is_some() {
            return Some(vec![Choice { symbol, binding }]);
        }
        let key = (symbol.rule()?, search, depth);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let choices = self.split(key.0, search, depth);
        self.known.insert(key, choices.clone());
        choices
    }

    /// Whether a rule may be one of operators. One that holds more than terminals is so only between
    /// two operands, or it could be a pattern or a name that happens to hold such a sign.
    fn may_hold_operators(&self, rule: RuleId, search: Search) -> bool {
        let mut bodies = self.written[rule].iter().map(|production| &production.body);
        match search {
            Search::Single(_) => bodies.all(|body| body.len() == 1),
            Search::Several(Form::Binary) => !self.recursion.on_cycle[rule] && !self.nullable[rule],
            Search::Several(_) => bodies.all(|body| {
                body.len() == 1
                    || !body.is_empty() && body.iter().all(|symbol| symbol.rule().is_none())
            }),
            // Its parts would be copies without its own layers.
            Search::First => !self.calls_itself(rule),
        }
    }

    fn split(&mut self, rule: RuleId, search: Search, depth: usize) -> Option<Vec<Choice>> {
        if depth == 0 || !self.may_hold_operators(rule, search) {
            return None;
        }
        let mut parts: Vec<(Production, Option<Binding>)> = Vec::new();
        for production in self.written[rule].clone() {
            let searched = match search {
                Search::First => {
                    production.body.len().min(usize::from(!self.yacc.has_action(&production, 0)))
                }
                _ => production.body.len(),
            };
            let found = (0..searched)
                .find_map(|at| Some((at, self.choices(production.body[at], search, depth - 1)?)));
            let Some((at, choices)) = found else {
                parts.push((production, None));
                continue;
            };
            for Choice { symbol, binding } in choices {
                let mut part = production.clone();
                part.body[at] = symbol;
                parts.push((part, binding));
            }
        }
        let binding = Some(parts.iter().find_map(|&(_, binding)| binding)?);
        if parts.iter().all(|part| part.1 == binding) {
            return Some(vec![Choice { symbol: Symbol::Rule(rule), binding }]);
        }
        let mut choices: Vec<Choice> = Vec::new();
        for (production, binding) in parts {
            let known = choices
                .iter()
                .find(|choice| choice.binding == binding)
                .and_then(|choice| choice.symbol.rule());
            let head = known.unwrap_or_else(|| self.bnf.add_helper(rule));
            choices
                .extend(known.is_none().then_some(Choice { symbol: Symbol::Rule(head), binding }));
            self.bnf.productions.push(Production { head, ..production });
        }
        Some(choices)
    }
}

impl Choice {
    fn put(&self, chain: &Chain, at: At) -> Chain {
        let mut chain = chain.clone();
        chain[at] = self.symbol;
        chain
    }
}
