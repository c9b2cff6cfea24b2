//! Decides which rules of a network are called, which get a DFA to copy, and in what order.

use crate::bnf::{Bnf, RuleId, Symbol};
use crate::digraph::{Components, reach};
use crate::ordering::Arrange;
use crate::unit_set::Classes;

/// After this many rounds of breaking cycles one rule at a time, every rule on a cycle is called.
const ROUNDS: usize = 32;

/// How hard to try. Less effort gives a slower network, with less risk of a blow-up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Inline all that can be.
    Full,
    /// Inline only small regular rules.
    Little,
    /// A rule for every two symbols, which is linear in the size of any grammar.
    None,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Rule(RuleId),
    /// One unit, by its index in [`Plan::sets`].
    Set(usize),
}

pub(super) struct Plan {
    /// The useful productions of each rule, without the rules that derive only the empty word.
    pub(super) bodies: Vec<Vec<Vec<Part>>>,
    pub(super) sets: Vec<Vec<u32>>,
    pub(super) is_nullable: Vec<bool>,
    /// Without the uses of these rules, all recursion is left-linear or right-linear.
    pub(super) is_called: Vec<bool>,
    /// The component of each rule, without those uses.
    pub(super) group: Vec<usize>,
    pub(super) is_left_linear: Vec<bool>,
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
        let whole = Components::new(&plan.uses());
        let written = plan.bodies.len();
        plan.embedding = (0..written)
            .filter(|&rule| plan.bodies[rule].iter().any(|it| plan.is_bracket(rule, it, &whole)))
            .collect();
        match effort {
            Effort::Full => plan.split_brackets(&whole),
            Effort::Little => plan.is_called.fill(true),
            Effort::None => plan.split_everything(),
        }
        let groups = plan.break_cycles();
        if plan.embedding.is_empty() {
            plan.embedding =
                (0..written).filter(|&rule| plan.is_called[rule] && whole.on_cycle[rule]).collect();
        }
        let mut uses_from_outside = vec![0; plan.bodies.len()];
        for (rule, bodies) in plan.bodies.iter().enumerate() {
            let used = bodies.iter().flat_map(|body| rules_in(body));
            used.filter(|&it| groups.of[it] != groups.of[rule])
                .for_each(|it| uses_from_outside[it] += 1);
        }
        let is_called =
            std::mem::replace(&mut plan.is_called, vec![false; uses_from_outside.len()]);
        let whole = Components::new(&plan.uses());
        plan.is_called = is_called;
        let has_dfa = |&rule: &RuleId| {
            !plan.bodies[rule].is_empty() && (plan.is_called[rule] || uses_from_outside[rule] > 1)
        };
        plan.order = (0..plan.bodies.len()).filter(has_dfa).collect();
        plan.order.arrange_by_key(|&rule| (whole.of[rule], rule >= written, groups.of[rule]));
        plan.group = groups.of;
        plan
    }

    fn read(bnf: &Bnf, root: RuleId, classes: &Classes) -> Self {
        let count = bnf.names.len();
        let generating = bnf.generating();
        let usable: Vec<_> =
            bnf.productions.iter().filter(|it| it.rules().all(|rule| generating[rule])).collect();
        let (mut uses, mut users) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for production in &usable {
            for rule in production.rules() {
                uses[production.head].push(rule);
                users[rule].push(production.head);
            }
        }
        let is_reached = reach(&uses, [root]);
        let has_text = reach(
            &users,
            usable.iter().filter(|it| it.rules().count() < it.body.len()).map(|it| it.head),
        );
        let (mut bodies, mut sets) = (vec![Vec::new(); count], Vec::new());
        let mut parts: Vec<Vec<Part>> = vec![Vec::new(); bnf.terminals.len()];
        for production in usable.into_iter().filter(|it| is_reached[it.head]) {
            let mut body = Vec::new();
            for &symbol in &production.body {
                match symbol {
                    Symbol::Rule(rule) => body.extend(has_text[rule].then_some(Part::Rule(rule))),
                    Symbol::Terminal(id) => {
                        if parts[id].is_empty() {
                            let first = sets.len();
                            sets.extend(
                                bnf.terminals[id].units.iter().map(|set| classes.of_set(set)),
                            );
                            parts[id] = (first..sets.len()).map(Part::Set).collect();
                        }
                        body.extend_from_slice(&parts[id]);
                    }
                }
            }
            bodies[production.head].push(body);
        }
        let is_unary = sets.iter().all(|set| set.len() == 1 && *set == sets[0]);
        let mut plan = Plan {
            bodies,
            sets,
            is_nullable: bnf.nullable(),
            is_called: vec![false; count],
            group: Vec::new(),
            is_left_linear: Vec::new(),
            order: Vec::new(),
            embedding: Vec::new(),
        };
        if is_unary {
            // Over one letter the order of a body is free, so recursion can go last.
            let groups = Components::new(&plan.uses());
            for (rule, bodies) in plan.bodies.iter_mut().enumerate() {
                let rank = |part: &Part| matches!(*part, Part::Rule(it) if groups.of[it] == groups.of[rule]);
                bodies.iter_mut().for_each(|body| body.arrange_by_key(rank));
            }
        }
        plan
    }

    /// For each rule, the rules in its bodies that are not called.
    fn uses(&self) -> Vec<Vec<RuleId>> {
        let uses = |bodies: &Vec<Vec<Part>>| {
            bodies.iter().flat_map(|it| rules_in(it)).filter(|&it| !self.is_called[it]).collect()
        };
        self.bodies.iter().map(uses).collect()
    }

    fn is_solid(&self, part: &Part) -> bool {
        !matches!(*part, Part::Rule(rule) if self.is_nullable[rule])
    }

    /// Whether a body recurses between two parts that cannot be empty, as `"(" E ")"` does.
    fn is_bracket(&self, rule: RuleId, body: &[Part], whole: &Components) -> bool {
        let (first, last) = (
            body.iter().position(|it| self.is_solid(it)),
            body.iter().rposition(|it| self.is_solid(it)),
        );
        first.zip(last).is_some_and(|(first, last)| {
            first < last
                && rules_in(&body[first + 1..last]).any(|it| whole.of[it] == whole.of[rule])
        })
    }

    fn add_called(&mut self, bodies: Vec<Vec<Part>>) -> Part {
        self.is_nullable.push(bodies.iter().any(|body| !body.iter().any(|it| self.is_solid(it))));
        self.is_called.push(true);
        self.bodies.push(bodies);
        Part::Rule(self.bodies.len() - 1)
    }

    /// Makes brackets the rules that are called, so that the stack moves only where input nests.
    fn split_brackets(&mut self, whole: &Components) {
        for rule in self.embedding.clone() {
            let (brackets, rest) = std::mem::take(&mut self.bodies[rule])
                .into_iter()
                .partition(|it| self.is_bracket(rule, it, whole));
            self.bodies[rule] = rest;
            let brackets = self.add_called(brackets);
            self.bodies[rule].push(vec![brackets]);
        }
    }

    fn split_everything(&mut self) {
        self.is_called.fill(true);
        for rule in 0..self.bodies.len() {
            for body in std::mem::take(&mut self.bodies[rule]) {
                let chain = body.iter().rev().fold(Vec::new(), |rest, &part| {
                    vec![self.add_called(vec![[&[part], &rest[..]].concat()])]
                });
                self.bodies[rule].push(chain);
            }
        }
    }

    /// Marks rules as called until each cycle that is left is linear, and gives the components.
    fn break_cycles(&mut self) -> Components {
        let mut round = 0;
        loop {
            let uses = self.uses();
            let groups = Components::new(&uses);
            let mut times_used = vec![0; uses.len()];
            (0..uses.len()).for_each(|rule| {
                uses[rule]
                    .iter()
                    .for_each(|&it| times_used[it] += usize::from(groups.of[it] == groups.of[rule]))
            });
            self.is_left_linear = vec![false; uses.len()];
            let mut is_done = true;
            for members in groups.members.iter().filter(|members| groups.on_cycle[members[0]]) {
                let recurses = |parts: &[Part]| {
                    rules_in(parts).any(|it| groups.of[it] == groups.of[members[0]])
                };
                let bodies = || {
                    members
                        .iter()
                        .flat_map(|&rule| &self.bodies[rule])
                        .filter(|body| !body.is_empty())
                };
                if !bodies().any(|body| recurses(&body[..body.len() - 1])) {
                    continue;
                }
                if !bodies().any(|body| recurses(&body[1..])) {
                    members.iter().for_each(|&rule| self.is_left_linear[rule] = true);
                    continue;
                }
                is_done = false;
                let busiest = members
                    .iter()
                    .max_by_key(|&&rule| (uses[rule].contains(&rule), times_used[rule]));
                members
                    .iter()
                    .filter(|&it| round >= ROUNDS || Some(it) == busiest)
                    .for_each(|&rule| self.is_called[rule] = true);
            }
            if is_done {
                return groups;
            }
            round += 1;
        }
    }
}
