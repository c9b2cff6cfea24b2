//! Builds the automaton of each rule of a plan, with copies of those that are inlined.

use std::collections::HashMap;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use super::plan::{Effort, Part, Plan};
use crate::bnf::RuleId;
use crate::budget::Budget;
use crate::finite::{Dfa, Edge, Letters, Nfa, StateId, Tag};

/// A rule that makes calls is inlined up to this many states.
const INLINED_STATES: usize = 300;

/// With little effort, a rule without calls is inlined up to this many states and edges.
const SMALL: usize = 100;

pub(super) struct Inliner<'a> {
    plan: &'a Plan,
    pub(super) rules: IdVec<RuleId, Option<Dfa>>,
    is_inlined: IdVec<RuleId, bool>,
    letters: Letters,
    budget: Budget,
}

/// A rule that is still to be put between two states.
#[derive(Clone, Copy)]
struct Gap {
    rule: RuleId,
    from: StateId,
    to: StateId,
}

/// The state that all the uses of one copy of a rule have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Start(StateId),
    End(StateId),
}

/// An automaton under construction.
///
/// Putting a rule between `from` and `to` never adds a move into `from` or out of `to`. So all
/// uses that share one of the two can share one copy, which also closes linear recursion.
#[derive(Default)]
struct Expansion {
    nfa: Nfa,
    gaps: Vec<Gap>,
    /// The state at the other end of each copy.
    copies: HashMap<(RuleId, Shared), StateId>,
}

impl<'a> Inliner<'a> {
    pub(super) fn new(plan: &'a Plan, letters: Letters, budget: Budget) -> Self {
        let rules = plan.bodies.each(None);
        Inliner { plan, rules, is_inlined: plan.bodies.each(false), letters, budget }
    }

    /// Gives a rule its DFA, and decides whether later rules copy that or call it.
    pub(super) fn build(&mut self, rule: RuleId, effort: Effort) -> Result<(), Error> {
        let plan = self.plan;
        let itself = [vec![Part::Rule(rule)]];
        let bodies = if plan.is_called[rule] { &plan.bodies[rule][..] } else { &itself };
        let dfa = self.expand(Some(rule), bodies)?;
        let dfa = self.with_loops(rule, dfa)?;
        let callees = || self.letters.rules_in(dfa.edges());
        let is_within = |states| dfa.states.len() <= states && callees().all(|other| other != rule);
        self.is_inlined[rule] = match effort {
            Effort::Full if callees().next().is_none() => true,
            Effort::Full => is_within(INLINED_STATES),
            Effort::UpTo(states) => is_within(states),
            Effort::Little => callees().next().is_none() && dfa.size() <= SMALL,
            Effort::None => false,
        };
        self.rules[rule] = Some(dfa);
        Ok(())
    }

    /// The DFA of the whole language.
    pub(super) fn top(&mut self, root: RuleId) -> Result<Dfa, Error> {
        self.expand(None, &[vec![Part::Rule(root)]])
    }

    /// Leaves out the empty word, and makes loops of a rule's calls of itself at either end:
    /// `R = R β | α R | γ` is `α* γ β*`.
    fn with_loops(&mut self, rule: RuleId, dfa: Dfa) -> Result<Dfa, Error> {
        let own = self.letters.of_rule(rule);
        let is_tail_call = |edge: &Edge| {
            let after = &dfa.states[edge.target];
            edge.label == own && after.accepts() && after.edges.is_empty()
        };
        let after_own = dfa.next(StateId::FIRST, own);
        if !dfa.start().accepts() && after_own.is_none() && !dfa.edges().any(is_tail_call) {
            return Ok(dfa);
        }
        let mut nfa = Nfa::default();
        let start = nfa.add_state();
        let exit = nfa.add_accepting_state(Tag::ACCEPT);
        let old_start = nfa.add_copy(&dfa, exit);
        if let Some(state) = after_own {
            nfa.link(exit, Nfa::copy_of(state, old_start));
        }
        nfa.states[start].edges = nfa.states[old_start].edges.clone();
        nfa.states[start].edges.retain(|edge| edge.label != own);
        for (id, state) in dfa.states.entries() {
            if state.edges.iter().any(is_tail_call) {
                let copy = Nfa::copy_of(id, old_start);
                nfa.states[copy].edges.retain(|edge| edge.label != own);
                nfa.link(copy, start);
            }
        }
        nfa.minimal_dfa(&mut self.budget)
    }

    /// The minimal DFA of some bodies, which are those of `owner` if there is one.
    fn expand(&mut self, owner: Option<RuleId>, bodies: &[Vec<Part>]) -> Result<Dfa, Error> {
        let mut work = Expansion::default();
        let start = work.nfa.add_state();
        let exit = work.nfa.add_accepting_state(Tag::ACCEPT);
        self.add_bodies(&mut work, bodies, start, exit)?;
        while let Some(gap) = work.gaps.pop() {
            self.fill(&mut work, gap, owner)?;
        }
        work.nfa.minimal_dfa(&mut self.budget)
    }

    /// Puts in a gap a rule's bodies, a copy of its DFA, or a call.
    fn fill(&mut self, work: &mut Expansion, gap: Gap, owner: Option<RuleId>) -> Result<(), Error> {
        let Gap { rule, from, to } = gap;
        let plan = self.plan;
        let is_sibling = owner.is_some_and(|owner| plan.group[owner] == plan.group[rule]);
        let in_place = !plan.is_called[rule] && (is_sibling || self.rules[rule].is_none());
        if !in_place && plan.is_nullable[rule] {
            work.nfa.link(from, to);
        }
        if !in_place && !self.is_inlined[rule] {
            work.nfa.states[from]
                .edges
                .push(Edge { label: self.letters.of_rule(rule), target: to });
            return Ok(());
        }
        let shared = if in_place && plan.is_left_linear[rule] {
            Shared::Start(from)
        } else {
            Shared::End(to)
        };
        let inner = match (work.copies.get(&(rule, shared)), &self.rules[rule]) {
            (Some(&inner), _) => inner,
            (None, Some(dfa)) if !in_place => {
                self.budget.spend(dfa.size())?;
                work.nfa.add_copy(dfa, to)
            }
            (None, _) => {
                let inner = work.nfa.add_state();
                match shared {
                    Shared::Start(_) => self.add_bodies(work, &plan.bodies[rule], from, inner)?,
                    Shared::End(_) => self.add_bodies(work, &plan.bodies[rule], inner, to)?,
                }
                inner
            }
        };
        work.copies.insert((rule, shared), inner);
        match shared {
            Shared::Start(_) => work.nfa.link(inner, to),
            Shared::End(_) => work.nfa.link(from, inner),
        }
        Ok(())
    }

    fn add_bodies(
        &mut self,
        work: &mut Expansion,
        bodies: &[Vec<Part>],
        from: StateId,
        to: StateId,
    ) -> Result<(), Error> {
        for body in bodies {
            self.budget.spend(1 + 3 * body.len())?;
            if body.is_empty() {
                work.nfa.link(from, to);
            }
            let mut state = from;
            for (at, part) in body.iter().enumerate() {
                let next = if at + 1 == body.len() { to } else { work.nfa.add_state() };
                match *part {
                    Part::Rule(rule) => work.gaps.push(Gap { rule, from: state, to: next }),
                    Part::Set(set) => {
                        let classes = &self.plan.sets[set];
                        self.budget.spend(classes.len())?;
                        let edges = classes.iter().map(|&class| Edge::on(class, next));
                        work.nfa.states[state].edges.extend(edges);
                    }
                }
                state = next;
            }
        }
        Ok(())
    }
}
