//! From an automaton to an expression, by Arden's rule: `X = rX + s` has the least solution `r*s`.
//!
//! Each live state is an unknown, for the words that lead from step to acceptance. Unknowns are
//! solved and substituted one at a time, the one that lengthens the equations least first. For the
//! automaton of an even number of `a`:
//!
//! ```text
//! e = a o + ε        e = aa e + ε        e = (aa)*
//! o = a e
//! ```

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use kasami_compiler::steps::{Log, Steps};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::regex::NodeId;
use kasami_syntax::model::{Machine, StateId};
use kasami_syntax::support::IdVec;

use super::Regex;
use super::print::Binding;
use super::terms::{EMPTY, NOTHING, Terms};
use crate::regular::Nfa;
use crate::show::with_steps;

/// What a coefficient stands before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tail {
    Unknown(StateId),
    /// Nothing, in the constant term.
    End,
}

/// What it would cost to remove an unknown next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// How much the equations would grow.
    growth: usize,
    /// The size of its terms.
    size: usize,
}

struct System<'a> {
    machine: &'a Machine,
    terms: Terms,
    /// The coefficients on the right side of each equation.
    equations: IdVec<StateId, BTreeMap<Tail, NodeId>>,
    /// The other equations in which each unknown stands.
    users: IdVec<StateId, BTreeSet<StateId>>,
}

impl Nfa {
    /// A regular expression of its language, by Arden's rule, tidied by the usual identities.
    pub fn to_regex(&self) -> Result<Regex, Error> {
        solve(self, &mut Log::off())
    }

    /// [`to_regex`](Self::to_regex), with the equations and each substitution.
    pub fn to_regex_with_steps(&self) -> Result<(Regex, Steps), Error> {
        with_steps(|log| solve(self, log))
    }
}

fn solve(nfa: &Nfa, log: &mut Log) -> Result<Regex, Error> {
    let machine = &nfa.machine;
    let live = nfa.live();
    let mut system = System::new(machine, &live)?;
    let unknowns: Vec<StateId> =
        live.ids().filter(|&state| live[state] || state == machine.start).collect();
    log.listing(
        format_args!("Write an equation for the words accepted from each live state"),
        || system.text(&unknowns),
    );
    let mut costs = live.each(None);
    let mut queue = BinaryHeap::new();
    let mut changed = unknowns;
    loop {
        for &state in changed.iter().filter(|&&state| state != machine.start) {
            costs[state] = Some(system.cost(state)?);
            queue.push(Reverse((costs[state], Reverse(state))));
        }
        let mut entries =
            std::iter::from_fn(|| queue.pop()).map(|Reverse((cost, Reverse(state)))| (cost, state));
        let Some((_, state)) = entries.find(|&(cost, state)| costs[state] == cost) else { break };
        costs[state] = None;
        system.apply_rule(state, log)?;
        changed = system.substitute(state, log)?;
    }
    system.apply_rule(machine.start, log)?;
    let solution = system.equations[machine.start].get(&Tail::End).copied().unwrap_or(NOTHING);
    let regex = system.terms.into_regex(solution);
    log.listing(
        format_args!("The language is that of the start, {}", machine.name(machine.start)),
        || regex.to_string(),
    );
    Ok(regex)
}

impl<'a> System<'a> {
    fn new(machine: &'a Machine, live: &IdVec<StateId, bool>) -> Result<Self, Error> {
        let equations = live.each(BTreeMap::new());
        let users = live.each(BTreeSet::new());
        let mut system = System { machine, terms: Terms::new("Arden's method"), equations, users };
        let mut reads: BTreeMap<(StateId, StateId), Vec<NodeId>> = BTreeMap::new();
        for step in machine.moves.iter().filter(|step| live[step.from] && live[step.to]) {
            let read = step.read.first().map_or(Ok(EMPTY), |set| system.terms.set(set))?;
            reads.entry((step.from, step.to)).or_default().push(read);
        }
        for ((from, to), reads) in reads {
            let coefficient = system.terms.union(&reads)?;
            system.add(from, Tail::Unknown(to), coefficient)?;
        }
        for &state in machine.finals().iter().filter(|&&state| live[state]) {
            system.add(state, Tail::End, EMPTY)?;
        }
        Ok(system)
    }

    fn add(&mut self, state: StateId, tail: Tail, term: NodeId) -> Result<(), Error> {
        let coefficient = self.equations[state].entry(tail).or_insert(NOTHING);
        *coefficient = self.terms.union(&[*coefficient, term])?;
        if let Tail::Unknown(unknown) = tail
            && unknown != state
        {
            self.users[unknown].insert(state);
        }
        Ok(())
    }

    fn cost(&mut self, state: StateId) -> Result<Cost, Error> {
        let own = Tail::Unknown(state);
        let equation = &self.equations[state];
        let users = &self.users[state];
        self.terms.budget.spend(equation.len() + users.len())?;
        let size = |term: &NodeId| self.terms.size(*term);
        let looping = equation.get(&own).map_or(0, size);
        let leaving = equation.values().map(size).sum::<usize>() - looping;
        let entering: usize = users.iter().map(|&user| size(&self.equations[user][&own])).sum();
        let ins = users.len();
        let outs = equation.len() - usize::from(looping > 0);
        let copies = [(entering, outs), (leaving, ins), (looping, ins.saturating_mul(outs))];
        let growth = copies.map(|(size, count)| size.saturating_mul(count.saturating_sub(1)));
        Ok(Cost {
            growth: growth.into_iter().fold(0, usize::saturating_add),
            size: entering + leaving,
        })
    }

    /// Takes an unknown out of the right side of its own equation.
    fn apply_rule(&mut self, state: StateId, log: &mut Log) -> Result<(), Error> {
        let Some(looping) = self.equations[state].remove(&Tail::Unknown(state)) else {
            return Ok(());
        };
        let star = self.terms.star(looping)?;
        for coefficient in self.equations[state].values_mut() {
            *coefficient = self.terms.sequence(&[star, *coefficient])?;
        }
        log.listing(format_args!("Apply Arden's rule to {}", self.machine.name(state)), || {
            self.text(&[state])
        });
        Ok(())
    }

    /// Puts an unknown's right side in its place everywhere, and gives the states next to it.
    fn substitute(&mut self, state: StateId, log: &mut Log) -> Result<Vec<StateId>, Error> {
        let solution = std::mem::take(&mut self.equations[state]);
        let mut neighbours = Vec::from_iter(std::mem::take(&mut self.users[state]));
        for &user in &neighbours {
            let factor = self.equations[user].remove(&Tail::Unknown(state)).unwrap_or(NOTHING);
            for (&tail, &coefficient) in &solution {
                let term = self.terms.sequence(&[factor, coefficient])?;
                self.add(user, tail, term)?;
            }
        }
        log.listing(format_args!("Substitute for {}", self.machine.name(state)), || {
            self.text(&neighbours)
        });
        for tail in solution.into_keys() {
            let Tail::Unknown(unknown) = tail else { continue };
            self.users[unknown].remove(&state);
            neighbours.push(unknown);
        }
        Ok(neighbours)
    }

    fn text(&self, states: &[StateId]) -> String {
        let term = |(&tail, &coefficient): (&Tail, &NodeId)| match (tail, coefficient) {
            (Tail::End, _) => self.terms.text(coefficient, Binding::Union),
            (Tail::Unknown(unknown), EMPTY) => self.machine.name(unknown).to_owned(),
            (Tail::Unknown(unknown), _) => format!(
                "{} {}",
                self.terms.text(coefficient, Binding::Sequence),
                self.machine.name(unknown)
            ),
        };
        let line = |&state: &StateId| {
            let terms: Vec<String> = self.equations[state].iter().map(term).collect();
            let right = if terms.is_empty() { "∅".to_owned() } else { terms.join(" + ") };
            format!("{} = {right}\n", self.machine.name(state))
        };
        states.iter().map(line).collect()
    }
}
