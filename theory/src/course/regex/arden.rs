//! From an automaton to an expression, by Arden's rule: `X = rX + s` has the least solution `r*s`.
//!
//! Each live state is an unknown, for the words that lead from it to acceptance. Unknowns are
//! solved and substituted one at a time, the one that lengthens the equations least first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::terms::{EMPTY, NOTHING, Terms};
use super::{Binding, Regex};
use crate::course::{Nfa, with_steps};
use crate::diagnostic::Error;
use crate::expression::NodeId;
use crate::machine::{Machine, StateId};
use crate::steps::{Log, Steps};

/// Stands in an equation for the term without an unknown.
const CONSTANT: StateId = StateId::MAX;

struct System<'a> {
    machine: &'a Machine,
    terms: Terms,
    /// The coefficient of each unknown on the right side of each equation.
    equations: Vec<BTreeMap<StateId, NodeId>>,
    /// The other equations in which each unknown stands.
    users: Vec<BTreeSet<StateId>>,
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
    let (machine, live) = (&nfa.machine, nfa.live());
    let mut system = System::new(machine, &live)?;
    let unknowns: Vec<StateId> = (0..live.len()).filter(|&it| live[it] || it == 0).collect();
    log.listing(
        format_args!("Write an equation for the words accepted from each live state"),
        || system.text(&unknowns),
    );
    let (mut costs, mut queue) = (vec![None; live.len()], BinaryHeap::new());
    let mut changed = unknowns;
    loop {
        for &state in changed.iter().filter(|&&state| state != 0) {
            costs[state] = Some(system.cost(state)?);
            queue.push(Reverse((costs[state], Reverse(state))));
        }
        let mut entries =
            std::iter::from_fn(|| queue.pop()).map(|Reverse((cost, state))| (cost, state.0));
        let Some((_, state)) = entries.find(|&(cost, state)| costs[state] == cost) else { break };
        costs[state] = None;
        system.apply_rule(state, log)?;
        changed = system.substitute(state, log)?;
    }
    system.apply_rule(0, log)?;
    let solution = system.equations[0].get(&CONSTANT).copied().unwrap_or(NOTHING);
    let regex = system.terms.into_regex(solution);
    log.listing(format_args!("The language is that of the start, {}", machine.name(0)), || {
        regex.to_string()
    });
    Ok(regex)
}

impl<'a> System<'a> {
    fn new(machine: &'a Machine, live: &[bool]) -> Result<Self, Error> {
        let (equations, users) =
            (vec![BTreeMap::new(); live.len()], vec![BTreeSet::new(); live.len()]);
        let mut system = System { machine, terms: Terms::new("Arden's method"), equations, users };
        let mut reads: BTreeMap<(StateId, StateId), Vec<NodeId>> = BTreeMap::new();
        for it in machine.moves.iter().filter(|it| live[it.from] && live[it.to]) {
            let read = it.read.first().map_or(Ok(EMPTY), |set| system.terms.set(set))?;
            reads.entry((it.from, it.to)).or_default().push(read);
        }
        for ((from, to), reads) in reads {
            let coefficient = system.terms.union(&reads)?;
            system.add(from, to, coefficient)?;
        }
        for &state in machine.finals().iter().filter(|&&state| live[state]) {
            system.add(state, CONSTANT, EMPTY)?;
        }
        Ok(system)
    }

    fn add(&mut self, state: StateId, unknown: StateId, term: NodeId) -> Result<(), Error> {
        let coefficient = self.equations[state].entry(unknown).or_insert(NOTHING);
        *coefficient = self.terms.union(&[*coefficient, term])?;
        if unknown != CONSTANT && unknown != state {
            self.users[unknown].insert(state);
        }
        Ok(())
    }

    /// How much the equations grow if this unknown goes next, and then the size of its terms.
    fn cost(&mut self, state: StateId) -> Result<(usize, usize), Error> {
        let (equation, users) = (&self.equations[state], &self.users[state]);
        self.terms.budget.spend(equation.len() + users.len())?;
        let size = |term: &NodeId| self.terms.size(*term);
        let looping = equation.get(&state).map_or(0, size);
        let leaving = equation.values().map(size).sum::<usize>() - looping;
        let entering: usize = users.iter().map(|&user| size(&self.equations[user][&state])).sum();
        let (ins, outs) = (users.len(), equation.len() - usize::from(looping > 0));
        let copies = [(entering, outs), (leaving, ins), (looping, ins.saturating_mul(outs))];
        let growth = copies.map(|(size, count)| size.saturating_mul(count.saturating_sub(1)));
        Ok((growth.into_iter().fold(0, usize::saturating_add), entering + leaving))
    }

    /// Takes an unknown out of the right side of its own equation.
    fn apply_rule(&mut self, state: StateId, log: &mut Log) -> Result<(), Error> {
        let Some(looping) = self.equations[state].remove(&state) else { return Ok(()) };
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
            let factor = self.equations[user].remove(&state).unwrap_or(NOTHING);
            for (&unknown, &coefficient) in &solution {
                let term = self.terms.sequence(&[factor, coefficient])?;
                self.add(user, unknown, term)?;
            }
        }
        log.listing(format_args!("Substitute for {}", self.machine.name(state)), || {
            self.text(&neighbours)
        });
        for unknown in solution.into_keys().filter(|&unknown| unknown != CONSTANT) {
            self.users[unknown].remove(&state);
            neighbours.push(unknown);
        }
        Ok(neighbours)
    }

    fn text(&self, states: &[StateId]) -> String {
        let term = |(&unknown, &coefficient): (&StateId, &NodeId)| match (unknown, coefficient) {
            (CONSTANT, _) => self.terms.text(coefficient, Binding::Union),
            (_, EMPTY) => self.machine.name(unknown).to_owned(),
            _ => format!(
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
