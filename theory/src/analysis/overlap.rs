//! A proof of unambiguity from regular supersets (after Brabrand, Giegerich and Møller, 2007).
//!
//! A grammar is unambiguous if no two alternatives of a rule share a word, and no body can divide a
//! word in two ways. Both questions can be decided for regular languages, and a "no" for a superset
//! holds for the language itself. This proves palindromes, which no look-ahead can parse.

use std::collections::HashSet;

use super::binary::{Binary, Part, PartId};
use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::{Components, reach};
use crate::graph::{Graph, LooseGraph};

/// Whether the test proves the grammar unambiguous.
pub(super) fn proves(grammar: &Binary, budget: &mut Budget) -> Result<bool, Error> {
    let dependencies = grammar.dependencies();
    let (components, is_used) =
        (Components::new(&dependencies), reach(&dependencies, [grammar.start]));
    let mut supersets = vec![Graph::default(); grammar.parts.len()];
    for members in components.members.iter().filter(|it| is_used[it[0]]) {
        let mut network = network(grammar, members, &supersets, budget)?;
        for (index, &member) in members.iter().enumerate() {
            let (entry, exit) = ends(index);
            network.silent[0] = vec![entry];
            network.tags[exit as usize] = 1;
            budget.spend(network.tags.len() / 8)?;
            supersets[member] = network.determinize(budget)?.0.minimize(budget)?;
            network.tags[exit as usize] = 0;
        }
        for &member in members {
            if may_be_ambiguous(&grammar.parts[member], &supersets, budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The states where the words of the member at an index begin and end.
fn ends(index: usize) -> (u32, u32) {
    (2 * index as u32 + 1, 2 * index as u32 + 2)
}

/// One automaton for parts that use each other, in which a part may return to any of its callers.
fn network(
    grammar: &Binary,
    members: &[PartId],
    supersets: &[Graph],
    budget: &mut Budget,
) -> Result<LooseGraph, Error> {
    let mut network = LooseGraph::default();
    for _ in 0..=2 * members.len() {
        network.add_state();
    }
    let mut link = |network: &mut LooseGraph, from: u32, part: PartId, to: u32| {
        budget.spend(1 + supersets[part].size() + members.len() / 8)?;
        let entry = match members.iter().position(|&it| it == part).map(ends) {
            Some((entry, exit)) => {
                network.silent[exit as usize].push(to);
                entry
            }
            None => network.add_copy(&supersets[part], to),
        };
        network.silent[from as usize].push(entry);
        Ok::<(), Error>(())
    };
    for (index, &member) in members.iter().enumerate() {
        let (entry, exit) = ends(index);
        match &grammar.parts[member] {
            Part::Empty => network.silent[entry as usize].push(exit),
            Part::Unit(classes) => {
                network.edges[entry as usize].extend(classes.iter().map(|&class| (class, exit)));
            }
            &Part::Pair(left, right) => {
                let middle = network.add_state();
                link(&mut network, entry, left, middle)?;
                link(&mut network, middle, right, exit)?;
            }
            Part::Choice(bodies) => {
                bodies.iter().try_for_each(|it| link(&mut network, entry, it.1, exit))?;
            }
        }
    }
    Ok(network)
}

fn may_be_ambiguous(part: &Part, supersets: &[Graph], budget: &mut Budget) -> Result<bool, Error> {
    match part {
        Part::Empty | Part::Unit(_) => Ok(false),
        Part::Choice(bodies) => {
            for (index, a) in bodies.iter().enumerate() {
                for b in &bodies[..index] {
                    if share_a_word(&supersets[a.1], &supersets[b.1], vec![(0, 0)], budget)? {
                        return Ok(true);
                    }
                }
            }
            Ok(false)
        }
        // Some text that is not empty must be able to end the left word and to start the right one.
        &Part::Pair(left, right) => {
            let (left, right) = (&supersets[left], &supersets[right]);
            let finals = (0..left.len() as u32).filter(|&state| left.tags[state as usize] != 0);
            let stepped = finals.flat_map(|state| steps(left, right, (state, 0))).collect();
            let mut rests = together(left, right, stepped, budget)?;
            rests.retain(|pair| left.tags[pair.0 as usize] != 0);
            share_a_word(right, right, rests.iter().map(|pair| (0, pair.1)).collect(), budget)
        }
    }
}

type States = (u32, u32);

fn steps(a: &Graph, b: &Graph, from: States) -> impl Iterator<Item = States> {
    let edges = a.edges[from.0 as usize].iter();
    edges.filter_map(move |&(class, target)| Some((target, b.next(from.1, class)?)))
}

/// The pairs of states that two automata reach on the same text.
fn together(
    a: &Graph,
    b: &Graph,
    mut pending: Vec<States>,
    budget: &mut Budget,
) -> Result<Vec<States>, Error> {
    let (mut seen, mut reached) = (HashSet::new(), Vec::new());
    while let Some(pair) = pending.pop() {
        if seen.insert(pair) {
            budget.spend(4 + a.edges[pair.0 as usize].len())?;
            reached.push(pair);
            pending.extend(steps(a, b, pair));
        }
    }
    Ok(reached)
}

fn share_a_word(
    a: &Graph,
    b: &Graph,
    from: Vec<States>,
    budget: &mut Budget,
) -> Result<bool, Error> {
    let accepts = |pair: &States| a.tags[pair.0 as usize] != 0 && b.tags[pair.1 as usize] != 0;
    Ok(together(a, b, from, budget)?.iter().any(accepts))
}
