//! The part that each terminal plays, as the shapes of the productions show it.
//!
//! In `E -> E "+" T | T; T -> "if" E "then" T | T "(" ")" | "x";` the terminal `"+"` is infix, `"("`
//! is a suffix, and `"then"` begins no rule and comes after an operand.

use std::collections::HashMap;

use kasami_runtime::layout::vocabulary::{Operator, Role, Standing, TerminalId as TermId};
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::{ComponentId, Components, Edges, reach, reversed};

use super::terms::{Speller, Term, Terms};
use super::{is_keyword, is_quote};
use crate::bnf::{Bnf, Firsts, Production, RuleId, Symbol, Terminal, TerminalId};
use crate::budget::Budget;
use crate::sets::IdSet;

/// A grammar whose FIRST sets cost more has its terminals listed by their spelling alone.
const BUDGET: usize = 2_000_000;

const SEPARATORS: [&str; 2] = [",", ";"];

/// These stand between two operands in many a grammar, and few would call them operators.
const NO_OPERATORS: [&str; 5] = [",", ";", ":", "=>", "->"];

/// Where terminals stand.
#[derive(Default)]
struct Uses {
    /// Anywhere but at the start of one of the user's rules.
    only_inside: IdSet<TerminalId>,
    /// Alone after a rule.
    after_rule: IdSet<TerminalId>,
    /// Between two operands.
    infix: IdSet<TerminalId>,
    /// After the left recursion of an operand.
    suffix: IdSet<TerminalId>,
    /// At the start of an operand.
    prefix: IdSet<TerminalId>,
    /// After an operand, and as no operator.
    after_operand: IdSet<TerminalId>,
}

struct Shapes<'a> {
    bnf: &'a Bnf,
    firsts: Firsts<TerminalId>,
    lengths: IdVec<RuleId, u64>,
    unit_edges: Edges<RuleId>,
    components: Components<RuleId>,
    corners: Components<RuleId>,
    /// The rules that are a loop's whole item.
    is_item: IdVec<RuleId, bool>,
    /// The rules that have, or rename one that has, some of their own alternatives as written.
    has_nodes: IdVec<RuleId, bool>,
    /// The rules whose every word is one terminal.
    is_sign: IdVec<RuleId, bool>,
}

/// The role of each term, of which `closers` close something.
pub(crate) fn of_terms(
    bnf: &Bnf,
    terms: &Terms,
    speller: Speller<'_>,
    closers: &dyn Fn(&Term) -> bool,
) -> Vec<Role> {
    let uses = Shapes::new(bnf).map(|shapes| shapes.uses()).unwrap_or_default();
    let mut own: IdVec<TermId, Vec<TerminalId>> = terms.0.each(Vec::new());
    let sets = terms.0.entries().filter(|(_, term)| term.terminal.units[0].only().is_none());
    let token_rules = HashMap::<_, _>::from_iter(
        sets.filter_map(|(id, term)| Some((term.terminal.token.as_ref()?, id))),
    );
    for id in bnf.used_terminals() {
        let Terminal { units, token } = &bnf.terminals[id];
        // A token rule has a terminal for each of its alternatives, and a term for all together.
        let whole = token.as_ref().and_then(|token| token_rules.get(token).copied());
        terms.find(units).into_iter().chain(whole).for_each(|term| own[term].push(id));
    }
    let role = |(id, term): (TermId, &Term)| {
        let sources =
            Vec::from_iter(term.wholes.iter().chain([&id]).flat_map(|&term| &own[term]).copied());
        let is_in = |set: &IdSet<TerminalId>| sources.iter().any(|&source| set.contains(source));
        let text = speller.text(&term.terminal);
        let is_one_of = |texts: &[&str]| text.as_deref().is_some_and(|text| texts.contains(&text));
        let is_keyword = text.as_deref().is_some_and(is_keyword);
        let is_fixed = text.is_some() || speller.lexicon.is_some();
        let is_inside = sources.iter().all(|&source| uses.only_inside.contains(source));
        let standing = match () {
            () if closers(term)
                && text.as_deref().is_some_and(|text| text.chars().all(is_quote)) =>
            {
                Standing::Resumes
            }
            () if closers(term) => Standing::Closes,
            () if is_one_of(&SEPARATORS) => Standing::Separates,
            () if !is_fixed && speller.is_most(&term.terminal.units[0]) => Standing::Remains,
            // It is the middle of a literal.
            () if sources.is_empty()
                && speller.lexicon.is_none()
                && !bnf.productions.is_empty() =>
            {
                Standing::Resumes
            }
            () if !is_fixed || sources.is_empty() || is_in(&uses.infix) => Standing::Begins,
            () if is_in(&uses.after_operand) => Standing::Resumes,
            () if is_inside => Standing::Continues,
            () if is_in(&uses.after_rule) => Standing::Follows,
            () => Standing::Begins,
        };
        let operator = match () {
            () if standing <= Standing::Separates || is_in(&uses.after_operand) => Operator::No,
            () if is_in(&uses.infix) && !is_one_of(&NO_OPERATORS) && !is_in(&uses.prefix) => {
                Operator::Infix
            }
            () if is_in(&uses.infix) && !is_one_of(&NO_OPERATORS) => Operator::Also,
            () if is_in(&uses.suffix) && !is_keyword => Operator::Also,
            () => Operator::No,
        };
        Role {
            standing,
            operator,
            is_keyword,
            is_blank: speller.is_blank(&term.terminal),
            has_pieces: term.has_pieces,
        }
    };
    terms.0.entries().map(role).collect()
}

impl<'a> Shapes<'a> {
    fn new(bnf: &'a Bnf) -> Option<Self> {
        let firsts = Firsts::of_terminals(bnf, &mut Budget::new("FIRST", BUDGET)).ok()?;
        let mut corners = bnf.names.each(Vec::new());
        let mut is_item = bnf.names.each(false);
        let mut longer = Vec::new();
        let mut with_nodes = Vec::new();
        for Production { head, body, shape } in &bnf.productions {
            corners[*head].extend(body.first().and_then(|first| first.rule()));
            if let (true, &[_, Symbol::Rule(item)]) = (shape.is_iteration(), &body[..]) {
                is_item[item] = true;
            }
            longer.extend((body.len() != 1).then_some(*head));
            with_nodes.extend(shape.alternative().map(|_| *head));
        }
        let unit_edges = bnf.unit_edges();
        let is_longer = reach(&reversed(&unit_edges), longer);
        let mut within_rules = reversed(&unit_edges);
        for rule in bnf.names.ids() {
            within_rules[rule].retain(|&other| bnf.written_rule(other) == bnf.written_rule(rule));
        }
        Some(Shapes {
            bnf,
            firsts,
            lengths: bnf.shortest().iter().map(|word| word.map_or(0, |word| word.length)).collect(),
            unit_edges,
            components: Components::new(&bnf.dependencies()),
            corners: Components::new(&corners),
            is_item,
            has_nodes: reach(&within_rules, with_nodes),
            is_sign: is_longer.iter().map(|is_longer| !is_longer).collect(),
        })
    }

    fn first(&self, symbol: Symbol) -> IdSet<TerminalId> {
        let mut set = IdSet::default();
        self.firsts.add_first(&[symbol], &mut set);
        set
    }

    /// A body without the rules that can be empty, such as white space. A loop keeps its own.
    fn solid(&self, Production { head, body, .. }: &Production) -> Vec<Symbol> {
        body.iter()
            .copied()
            .filter(|&symbol| symbol == Symbol::Rule(*head) || !self.firsts.is_nullable(symbol))
            .collect()
    }

    /// Whether a rule is a production's head, or a layer that precedence has made of the same rule.
    fn is_layer(&self, rule: RuleId, production: &Production) -> bool {
        let written = self.bnf.written_rule(rule);
        rule == production.head
            || written == self.bnf.written_rule(production.head) && self.has_nodes[rule]
    }

    /// The operator and the right operand of a production that is a binary operation, or its tail.
    fn operation(&self, production: &Production) -> Option<(Symbol, RuleId)> {
        let head = production.head;
        let is_akin = |left| {
            self.is_layer(left, production)
                || self.unit_edges[head].contains(&left)
                || self.unit_edges[left].contains(&head)
        };
        let (sign, operand) = match self.solid(production)[..] {
            [Symbol::Rule(left), sign, Symbol::Rule(right)] if is_akin(left) => (sign, right),
            [sign, Symbol::Rule(right)] if self.is_item[head] => (sign, right),
            _ => return None,
        };
        let is_sign = sign.rule().is_none_or(|rule| self.is_sign[rule]);
        (is_sign && self.lengths[operand] == 1 && !self.is_sign[operand]).then_some((sign, operand))
    }

    /// What comes after the left recursion of a production that is no list.
    fn suffix(&self, production: &Production) -> Option<Symbol> {
        let [Symbol::Rule(left), next, ..] = self.solid(production)[..] else { return None };
        let is_list = next.rule().is_some()
            && self.firsts.of_rule[production.head].includes(&self.first(next));
        ((self.corners.of[left] == self.corners.of[production.head]
            || self.is_layer(left, production))
            && !is_list)
            .then_some(next)
    }

    fn uses(&self) -> Uses {
        let mut uses = Uses::default();
        let mut has_operands: IdVec<ComponentId, bool> = self.components.members.each(false);
        let mut begins = IdSet::default();
        for production in &self.bnf.productions {
            if let Some((sign, operand)) = self.operation(production) {
                uses.infix.add(&self.first(sign));
                uses.prefix.add(&self.firsts.of_rule[operand]);
                has_operands[self.components.of[operand]] = true;
            }
            if production.shape.alternative().is_some() {
                self.firsts.add_first(&production.body, &mut begins);
            }
        }
        uses.only_inside =
            self.bnf.terminals.ids().filter(|&terminal| !begins.contains(terminal)).collect();
        for production in
            self.bnf.productions.iter().filter(|production| self.operation(production).is_none())
        {
            let suffix = self.suffix(production);
            if let Some(suffix) =
                suffix.filter(|_| has_operands[self.components.of[production.head]])
            {
                uses.suffix.add(&self.first(suffix));
            }
            let mut previous = None;
            let skipped = if production.shape.is_iteration() || suffix.is_some() { 1 } else { 0 };
            for &symbol in &production.body[skipped..] {
                if let Some(Symbol::Rule(rule)) = previous
                    && let first = self.first(symbol)
                    && first.count() == 1
                {
                    uses.after_rule.add(&first);
                    if has_operands[self.components.of[rule]] && self.lengths[rule] == 1 {
                        uses.after_operand.add(&first);
                    }
                }
                if !self.firsts.is_nullable(symbol) {
                    previous = Some(symbol);
                }
            }
        }
        uses
    }
}
