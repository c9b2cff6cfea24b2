//! A proof of unambiguity from regular supersets (after Brabrand, Giegerich and Møller, 2007).
//!
//! A grammar is unambiguous if no two alternatives of a rule share a word, and no body can divide a
//! word in two ways. Both questions can be decided for regular languages, and a "no" for a superset
//! holds for the language itself. This proves palindromes, which no look-ahead can parse: in
//!
//! ```text
//! P -> "a" P "a" | "b" P "b" | empty;
//! ```
//!
//! the alternatives lie within `a(a|b)*a`, `b(a|b)*b` and the empty word, which share nothing.

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::{Components, reach};

use crate::budget::Budget;
use crate::finite::{Dfa, Edge, Nfa, Pair, Product, StateId, Tag};
use crate::words::{Binary, Part, PartId};

/// Whether the test proves the grammar unambiguous.
pub(super) fn proves(grammar: &Binary, budget: &mut Budget) -> Result<bool, Error> {
    let dependencies = grammar.dependencies();
    let is_used = reach(&dependencies, [grammar.start]);
    let mut supersets = grammar.parts.each(Dfa::default());
    for members in
        Components::new(&dependencies).members.iter().filter(|members| is_used[members[0]])
    {
        let Cluster { mut nfa, ends } = Cluster::new(grammar, members, &supersets, budget)?;
        for Ends { part, entry, exit } in ends {
            nfa.states[StateId::FIRST].silent = vec![entry];
            nfa.states[exit].tag = Some(Tag::ACCEPT);
            budget.spend(nfa.states.len() / 8)?;
            supersets[part] = nfa.minimal_dfa(budget)?;
            nfa.states[exit].tag = None;
        }
        for &member in members {
            if may_be_ambiguous(&grammar.parts[member], &supersets, budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The states where the words of a part begin and end.
#[derive(Clone, Copy)]
struct Ends {
    part: PartId,
    entry: StateId,
    exit: StateId,
}

/// One automaton for parts that use each other, in which a part may return to any of its callers.
struct Cluster {
    nfa: Nfa,
    ends: Vec<Ends>,
}

impl Cluster {
    fn new(
        grammar: &Binary,
        members: &[PartId],
        supersets: &IdVec<PartId, Dfa>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut nfa = Nfa::default();
        nfa.add_state();
        let ends = Vec::from_iter(members.iter().map(|&part| Ends {
            part,
            entry: nfa.add_state(),
            exit: nfa.add_state(),
        }));
        let mut put = |nfa: &mut Nfa, from: StateId, part: PartId, to: StateId| {
            let entry = match ends.iter().find(|member| member.part == part) {
                Some(member) => {
                    nfa.link(member.exit, to);
                    member.entry
                }
                None => nfa.add_copy(&supersets[part], to),
            };
            nfa.link(from, entry);
            budget.spend(1 + supersets[part].size() + members.len() / 8)
        };
        for &Ends { part, entry, exit } in &ends {
            match &grammar.parts[part] {
                Part::Empty => nfa.link(entry, exit),
                Part::Unit(classes) => nfa.states[entry]
                    .edges
                    .extend(classes.iter().map(|&class| Edge::on(class, exit))),
                &Part::Pair(left, right) => {
                    let middle = nfa.add_state();
                    put(&mut nfa, entry, left, middle)?;
                    put(&mut nfa, middle, right, exit)?;
                }
                Part::Choice(bodies) => {
                    bodies.iter().try_for_each(|body| put(&mut nfa, entry, body.part, exit))?
                }
            }
        }
        Ok(Cluster { nfa, ends })
    }
}

fn may_be_ambiguous(
    part: &Part,
    supersets: &IdVec<PartId, Dfa>,
    budget: &mut Budget,
) -> Result<bool, Error> {
    match part {
        Part::Empty | Part::Unit(_) => Ok(false),
        Part::Choice(bodies) => {
            for (at, later) in bodies.iter().enumerate() {
                for earlier in &bodies[..at] {
                    if share_a_word(
                        &supersets[later.part],
                        &supersets[earlier.part],
                        &[Pair::START],
                        budget,
                    )? {
                        return Ok(true);
                    }
                }
            }
            Ok(false)
        }
        &Part::Pair(left, right) => may_divide_twice(&supersets[left], &supersets[right], budget),
    }
}

/// Whether some text that is not empty can both end a left word and start a right one.
fn may_divide_twice(left: &Dfa, right: &Dfa, budget: &mut Budget) -> Result<bool, Error> {
    let first_borders =
        Vec::from_iter(left.accepting().map(|state| Pair { left: Some(state), ..Pair::START }));
    let between = Product::new(left, right, &first_borders, both, budget)?;
    let mut has_read = between.pairs.each(false);
    between.dfa.edges().for_each(|edge| has_read[edge.target] = true);
    let ends_left = |pair: &Pair| pair.left.is_some_and(|state| left.states[state].accepts());
    let second_borders = has_read.marked().map(|state| between.pairs[state]).filter(ends_left);
    let rests =
        Vec::from_iter(second_borders.map(|pair| Pair { right: pair.right, ..Pair::START }));
    share_a_word(right, right, &rests, budget)
}

fn share_a_word(a: &Dfa, b: &Dfa, starts: &[Pair], budget: &mut Budget) -> Result<bool, Error> {
    Ok(Product::new(a, b, starts, both, budget)?.dfa.accepting().next().is_some())
}

fn both(left: bool, right: bool) -> bool {
    left && right
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_proved(text: &str) -> bool {
        let useful = crate::grammar(text).useful().clone();
        proves(&Binary::new(&useful.split, &useful.classes), &mut Budget::new("a test", 100_000))
            .unwrap()
    }

    #[test]
    fn a_border_that_can_move_spoils_the_proof() {
        assert!(is_proved(r#"P -> "a" P "a" | "b" P "b" | empty;"#));
        assert!(!is_proved(r#"S -> A A; A -> "a" | "a" "a";"#));
    }
}
