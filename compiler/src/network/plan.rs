//! Decides which rules of a network are called, which get a DFA to copy, and in what order.

use kasami_syntax::support::digraph::{ComponentId, Components, Edges, postorder};
use kasami_syntax::support::{Arrange, IdVec};

use crate::bnf::{Bnf, RuleId, Symbol};
use crate::sets::{Class, Classes};

/// After this many rounds of breaking cycles one rule at a time, every rule on a cycle is called.
const ROUNDS: usize = 32;

/// How hard to try. Less effort gives a slower network, with less risk of a blow-up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Inline all that can be.
    Full,
    /// Inline each rule of at most so many states, with its calls.
    UpTo(usize),
    /// Inline only small regular rules.
    Little,
    /// A rule for every two symbols, which is linear in the size of any grammar.
    None,
}

kasami_syntax::id! {
    /// The classes that one unit of a terminal may have.
    pub(super) struct SetId;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Rule(RuleId),
    Set(SetId),
}

#[derive(Default)]
pub(super) struct Plan {
    /// The useful productions of each rule, without the rules that derive only the empty word.
    /// The plan's own rules come after the grammar's.
    pub(super) bodies: IdVec<RuleId, Vec<Vec<Part>>>,
    pub(super) sets: IdVec<SetId, Vec<Class>>,
    pub(super) is_nullable: IdVec<RuleId, bool>,
    /// Without the uses of these rules, all recursion is left-linear or right-linear.
    pub(super) is_called: IdVec<RuleId, bool>,
    /// The component of each rule, without those uses.
    pub(super) group: IdVec<RuleId, ComponentId>,
    pub(super) is_left_linear: IdVec<RuleId, bool>,
    /// The rules that get a DFA of their own, each after those that it may inline.
    pub(super) order: Vec<RuleId>,
    pub(super) embedding: Vec<RuleId>,
}

fn rules_in(body: &[Part]) -> impl Iterator<Item = RuleId> + '_ {
    body.iter().filter_map(|part| if let Part::Rule(rule) = *part { Some(rule) } else { None })
}

impl Plan {
    pub(super) fn new(bnf: &Bnf, root: RuleId, classes: &Classes, effort: Effort) -> Self {
        let mut plan = Plan::read(bnf, root, classes);
        let cycles = Components::new(&plan.uses());
        let has_bracket = |&rule: &RuleId| {
            plan.bodies[rule].iter().any(|body| plan.is_bracket(rule, body, &cycles))
        };
        plan.embedding = bnf.names.ids().filter(has_bracket).collect();
        match effort {
            Effort::Full => plan.split_brackets(&cycles),
            Effort::UpTo(_) | Effort::Little => plan.is_called.fill(true),
            Effort::None => plan.split_everything(),
        }
        plan.group = plan.break_cycles().of;
        if plan.embedding.is_empty() {
            let recurses = |&rule: &RuleId| plan.is_called[rule] && cycles.on_cycle[rule];
            plan.embedding = bnf.names.ids().filter(recurses).collect();
        }
        plan.order = plan.rules_with_a_dfa(bnf.names.next_id());
        if let Effort::UpTo(_) = effort {
            // Within a cycle too, most rules then come after those that they use.
            plan.order = postorder(&plan.uses(), root);
        }
        plan
    }

    fn read(bnf: &Bnf, root: RuleId, classes: &Classes) -> Self {
        let useful = bnf.useful_for(root);
        let has_text = bnf.has_text(&useful);
        let mut plan = Plan {
            bodies: bnf.names.each(Vec::new()),
            is_nullable: bnf.nullable(),
            is_called: bnf.names.each(false),
            ..Plan::default()
        };
        let mut parts = bnf.terminals.each(Vec::new());
        for production in useful {
            let mut body = Vec::new();
            for &symbol in &production.body {
                match symbol {
                    Symbol::Rule(rule) => body.extend(has_text[rule].then_some(Part::Rule(rule))),
                    Symbol::Terminal(terminal) => {
                        if parts[terminal].is_empty() {
                            let units = bnf.terminals[terminal].units.iter();
                            let part = |set| Part::Set(plan.sets.push(classes.of_set(set)));
                            parts[terminal] = units.map(part).collect();
                        }
                        body.extend_from_slice(&parts[terminal]);
                    }
                }
            }
            plan.bodies[production.head].push(body);
        }
        if plan.sets.iter().all(|set| set.len() == 1 && plan.sets.first() == Some(set)) {
            plan.put_recursion_last();
        }
        plan
    }

    /// Over one letter the order of a body is free.
    fn put_recursion_last(&mut self) {
        let cycles = Components::new(&self.uses());
        for rule in self.bodies.ids() {
            let recurses =
                |part: &Part| matches!(*part, Part::Rule(used) if cycles.are_together(used, rule));
            self.bodies[rule].iter_mut().for_each(|body| body.arrange_by_key(recurses));
        }
    }

    /// For each rule, the rules in its bodies.
    fn uses(&self) -> Edges<RuleId> {
        let uses =
            |bodies: &Vec<Vec<Part>>| bodies.iter().flat_map(|body| rules_in(body)).collect();
        self.bodies.iter().map(uses).collect()
    }

    fn is_solid(&self, part: &Part) -> bool {
        !matches!(*part, Part::Rule(rule) if self.is_nullable[rule])
    }

    /// Whether a body recurses between two parts that cannot be empty, as `"(" E ")"` does.
    fn is_bracket(&self, rule: RuleId, body: &[Part], cycles: &Components<RuleId>) -> bool {
        let first = body.iter().position(|part| self.is_solid(part));
        let last = body.iter().rposition(|part| self.is_solid(part));
        first.zip(last).is_some_and(|(first, last)| {
            first < last
                && rules_in(&body[first + 1..last]).any(|used| cycles.are_together(used, rule))
        })
    }

    fn add_called(&mut self, bodies: Vec<Vec<Part>>) -> Part {
        let can_be_empty = |body: &Vec<Part>| !body.iter().any(|part| self.is_solid(part));
        let is_nullable = bodies.iter().any(can_be_empty);
        self.is_nullable.push(is_nullable);
        self.is_called.push(true);
        Part::Rule(self.bodies.push(bodies))
    }

    /// Makes brackets the rules that are called, so that the stack moves only where input nests.
    fn split_brackets(&mut self, cycles: &Components<RuleId>) {
        for rule in self.embedding.clone() {
            let (brackets, rest) = std::mem::take(&mut self.bodies[rule])
                .into_iter()
                .partition(|body| self.is_bracket(rule, body, cycles));
            self.bodies[rule] = rest;
            let brackets = self.add_called(brackets);
            self.bodies[rule].push(vec![brackets]);
        }
    }

    fn split_everything(&mut self) {
        self.is_called.fill(true);
        for rule in self.bodies.ids() {
            for body in std::mem::take(&mut self.bodies[rule]) {
                let chain = body.iter().rev().fold(Vec::new(), |rest, &part| {
                    vec![self.add_called(vec![[&[part], &rest[..]].concat()])]
                });
                self.bodies[rule].push(chain);
            }
        }
    }

    /// Marks rules as called until each cycle that is left is linear, and gives the components.
    fn break_cycles(&mut self) -> Components<RuleId> {
        let mut round = 0;
        loop {
            let mut uses = self.uses();
            uses.iter_mut().for_each(|used| used.retain(|&rule| !self.is_called[rule]));
            let groups = Components::new(&uses);
            let mut uses_from_inside = uses.each(0);
            for (rule, used) in uses.entries() {
                let inside = used.iter().filter(|&&other| groups.are_together(other, rule));
                inside.for_each(|&other| uses_from_inside[other] += 1);
            }
            self.is_left_linear = uses.each(false);
            let mut is_done = true;
            for members in groups.members.iter().filter(|members| groups.on_cycle[members[0]]) {
                let recurses = |parts: &[Part]| {
                    rules_in(parts).any(|used| groups.are_together(used, members[0]))
                };
                let all = members.iter().flat_map(|&rule| &self.bodies[rule]);
                let bodies = all.filter(|body| !body.is_empty());
                let is_right_linear = !bodies.clone().any(|body| recurses(&body[..body.len() - 1]));
                if is_right_linear {
                    continue;
                }
                if !bodies.clone().any(|body| recurses(&body[1..])) {
                    members.iter().for_each(|&rule| self.is_left_linear[rule] = true);
                    continue;
                }
                is_done = false;
                let traffic =
                    |&&rule: &&RuleId| (uses[rule].contains(&rule), uses_from_inside[rule]);
                let busiest = members.iter().max_by_key(traffic);
                for &rule in members.iter().filter(|&rule| round >= ROUNDS || Some(rule) == busiest)
                {
                    self.is_called[rule] = true;
                }
            }
            if is_done {
                return groups;
            }
            round += 1;
        }
    }

    /// The rules that are called or used more than once. The plan's own begin at `first_added`.
    fn rules_with_a_dfa(&self, first_added: RuleId) -> Vec<RuleId> {
        let uses = self.uses();
        let mut uses_from_outside = uses.each(0);
        for (rule, used) in uses.entries() {
            let outside = used.iter().filter(|&&other| self.group[other] != self.group[rule]);
            outside.for_each(|&other| uses_from_outside[other] += 1);
        }
        let has_dfa = |&rule: &RuleId| {
            !self.bodies[rule].is_empty() && (self.is_called[rule] || uses_from_outside[rule] > 1)
        };
        let cycles = Components::new(&uses);
        let mut order = Vec::from_iter(self.bodies.ids().filter(has_dfa));
        order.arrange_by_key(|&rule| (cycles.of[rule], rule >= first_added, self.group[rule]));
        order
    }
}
