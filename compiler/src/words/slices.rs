//! The words of a grammar, one length after another.
//!
//! The round for length `n` gives each part its words of length `n` less its shortest context, since
//! no longer word of that part fits in a word of length `n`. In `S -> "(" A ")";` that is
//! `A`'s words of length 3 in the round for 5.

use std::cmp::Reverse;

use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::support::digraph::Components;
use kasami_syntax::support::{Arrange, IdVec};

use super::binary::{Binary, Body, Part, PartId, UNBOUNDED};
use super::diagram::{Branch, Diagrams, Set};
use crate::bnf::{Bnf, ProductionId};
use crate::budget::Budget;
use crate::sets::{Class, Classes};

/// The budget of a search through words that a program asks for.
pub const DIAGRAM_STEPS: usize = 60_000_000;

/// Parts that take words of their own length from each other, or else one part.
struct Group {
    members: Vec<PartId>,
    is_cycle: bool,
    context: u64,
}

/// The words of one length.
#[derive(Clone, Copy)]
struct Slice {
    length: u64,
    words: Set,
}

/// One way to share a length between the two parts of a pair.
#[derive(Clone, Copy)]
struct Split {
    /// The left one's.
    share: u64,
    heads: Set,
    tails: Set,
}

/// The words of each part that the rounds so far have needed.
pub struct Slices {
    grammar: Binary,
    /// Each after all that it needs from the same round.
    groups: Vec<Group>,
    /// For each part, its lengths that have words, ascending, and those words.
    rows: IdVec<PartId, Vec<Slice>>,
    next_length: u64,
}

impl Slices {
    /// Needs a trimmed grammar whose literals are split.
    pub fn new(bnf: &Bnf, classes: &Classes, diagrams: &Diagrams) -> Self {
        let grammar = Binary::new(bnf, classes);
        let mut same_length = grammar.dependencies();
        for (edges, part) in same_length.iter_mut().zip(&grammar.parts) {
            if let Part::Pair(left, right) = *part {
                let sides = [(left, right), (right, left)].into_iter();
                *edges = sides
                    .filter(|&(_, other)| grammar.shortest[other] == 0)
                    .map(|(side, _)| side)
                    .collect();
            }
        }
        let contexts = grammar.contexts();
        let Components { members, on_cycle, .. } = Components::new(&same_length);
        let group = |members: Vec<PartId>| Group {
            is_cycle: on_cycle[members[0]],
            context: contexts[members[0]],
            members,
        };
        let mut groups: Vec<Group> = members.into_iter().map(group).collect();
        groups.retain(|group| group.context != UNBOUNDED);
        groups.arrange_by_key(|group| Reverse(group.context));
        let row = |trees| match trees {
            0 => Vec::new(),
            1 => vec![Slice { length: 0, words: Set::ONCE }],
            _ => vec![Slice { length: 0, words: diagrams.twice }],
        };
        let rows = empty_trees(&grammar).into_iter().map(row).collect();
        Slices { next_length: grammar.shortest[grammar.start], grammar, groups, rows }
    }

    /// Whether a length lies between those of the shortest and the longest word.
    pub fn may_have(&self, length: u64) -> bool {
        self.grammar.may_have(length)
    }

    /// The length of the next round, unless no word is that long.
    pub fn next_length(&self) -> Option<u64> {
        Some(self.next_length).filter(|&length| self.may_have(length))
    }

    /// The length and the words of the latest round.
    pub(crate) fn last(&self) -> Option<(u64, Set)> {
        let length = self.next_length.checked_sub(1)?;
        Some((length, self.words(self.grammar.start, length)))
    }

    /// The words of the next length. After an error it can be called again, with a new budget.
    pub fn advance(&mut self, diagrams: &mut Diagrams, budget: &mut Budget) -> Result<Set, Error> {
        let total = self.next_length;
        // A word takes a node for each unit, so this refuses at once what could never be finished.
        budget.spend(
            1 + self.groups.len() / 4 + usize::try_from(total >> 10).unwrap_or(usize::MAX),
        )?;
        for group in &self.groups {
            let length = total.saturating_sub(group.context);
            let first = group.members[0];
            if length < self.grammar.shortest[first].max(1) || length > self.grammar.longest[first]
            {
                continue;
            }
            if self.words(first, length) != Set::NOTHING {
                continue;
            }
            let mut words = Set::NOTHING;
            for &member in &group.members {
                words = self.add_words(words, member, length, diagrams, budget)?;
            }
            if group.is_cycle {
                words = diagrams.sum(words, words, budget)?;
            }
            if words != Set::NOTHING {
                budget.spend(4 * group.members.len())?;
                group
                    .members
                    .iter()
                    .for_each(|&member| self.rows[member].push(Slice { length, words }));
            }
        }
        self.next_length += 1;
        Ok(self.words(self.grammar.start, total))
    }

    fn words(&self, part: PartId, length: u64) -> Set {
        let row = &self.rows[part];
        row.binary_search_by_key(&length, |slice| slice.length)
            .map_or(Set::NOTHING, |at| row[at].words)
    }

    /// Adds to `words` those that a part makes from what is known so far.
    fn add_words(
        &self,
        mut words: Set,
        part: PartId,
        length: u64,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        match &self.grammar.parts[part] {
            Part::Empty => {}
            Part::Unit(classes) => {
                words = diagrams.node(&Vec::from_iter(
                    classes.iter().map(|&class| Branch { class, rest: Set::ONCE }),
                ));
            }
            Part::Choice(bodies) => {
                budget.spend(bodies.len())?;
                for body in bodies {
                    words = diagrams.sum(words, self.words(body.part, length), budget)?;
                }
            }
            &Part::Pair(left, right) => {
                budget.spend(self.rows[left].len().min(self.rows[right].len()))?;
                for Split { heads, tails, .. } in self.splits(left, right, length) {
                    let joined = diagrams.product(heads, tails, budget)?;
                    words = diagrams.sum(words, joined, budget)?;
                }
            }
        }
        Ok(words)
    }

    fn splits(&self, left: PartId, right: PartId, length: u64) -> Vec<Split> {
        let by_left = self.rows[left].len() <= self.rows[right].len();
        let (few, many) = if by_left { (left, right) } else { (right, left) };
        let mut splits = Vec::new();
        for &Slice { length: share, words: ours } in
            self.rows[few].iter().take_while(|slice| slice.length <= length)
        {
            match self.words(many, length - share) {
                Set::NOTHING => {}
                theirs if by_left => splits.push(Split { share, heads: ours, tails: theirs }),
                theirs => splits.push(Split { share: length - share, heads: theirs, tails: ours }),
            }
        }
        splits
    }

    /// Where the trees of an ambiguous word part: two productions of one rule, or a single one
    /// whose symbols share some text in two ways.
    pub(crate) fn culprits(&self, mut word: &[Class], diagrams: &Diagrams) -> Vec<ProductionId> {
        let trees = |set: Set, word: &[Class]| {
            let mut path = word.iter().scan(set, |set, &class| {
                *set = diagrams.after(*set, class);
                Some(*set)
            });
            path.find(|rest| rest.is_leaf()).unwrap_or(set)
        };
        let mut part = self.grammar.start;
        let mut culprits = Vec::new();
        loop {
            let length = word.len() as u64;
            match &self.grammar.parts[part] {
                Part::Empty | Part::Unit(_) => return culprits,
                Part::Choice(bodies) => {
                    let fits =
                        |body: &&Body| trees(self.words(body.part, length), word) != Set::NOTHING;
                    let fitting = Vec::from_iter(bodies.iter().filter(fits).take(2));
                    culprits = fitting.iter().map(|body| body.production).collect();
                    let [only] = fitting[..] else { return culprits };
                    part = only.part;
                }
                &Part::Pair(left, right) => {
                    let mut splits = self.splits(left, right, length);
                    splits.retain(|&Split { share, heads, tails }| {
                        let (head, tail) = word.split_at(share as usize);
                        trees(heads, head) != Set::NOTHING && trees(tails, tail) != Set::NOTHING
                    });
                    let [Split { share, heads, .. }] = splits[..] else { return culprits };
                    let (head, tail) = word.split_at(share as usize);
                    (part, word) =
                        if trees(heads, head) == Set::TWICE { (left, head) } else { (right, tail) };
                }
            }
        }
    }
}

/// The error of a search that passed its budget in the round for `length`.
pub fn gave_up(task: &str, length: u64, known: &str) -> Error {
    Error::budget(
        &Place::Nowhere,
        format!("{task} passed its budget at length {length}, and {known}"),
    )
}

/// How many trees each part has for the empty word, up to two.
fn empty_trees(grammar: &Binary) -> IdVec<PartId, u8> {
    let users = grammar.users();
    let mut trees = grammar.parts.each(0);
    // The trees that a part's users have been told of.
    let mut announced = grammar.parts.each(0);
    // Each entry is one more tree for a part.
    let mut gains = vec![grammar.empty];
    trees[grammar.empty] = 1;
    while let Some(part) = gains.pop() {
        announced[part] += 1;
        for &user in &users[part] {
            let now: u8 = match grammar.parts[user] {
                Part::Pair(left, right) => announced[left] * announced[right],
                _ => trees[user] + 1,
            };
            while trees[user] < now.min(2) {
                trees[user] += 1;
                gains.push(user);
            }
        }
    }
    trees
}
