//! The words of a grammar, one length after another.
//!
//! The round for length `n` gives each part its words of length `n` less its shortest context, since
//! no longer word of that part fits in a word of length `n`.

use std::cmp::Reverse;

use super::binary::{Binary, Part, PartId, UNBOUNDED};
use super::diagram::{Diagrams, NOTHING, ONCE, Set, TWICE};
use crate::bnf::Bnf;
use crate::budget::Budget;
use crate::diagnostic::{Error, Place};
use crate::digraph::Components;
use crate::ordering::Arrange;
use crate::unit_set::Classes;

/// The budget of a search through words that a program asks for.
pub(super) const DIAGRAM_STEPS: usize = 60_000_000;

/// Parts that take words of their own length from each other, or else one part.
struct Group {
    members: Vec<PartId>,
    is_cycle: bool,
    context: u64,
}

pub(super) struct Slices {
    grammar: Binary,
    /// Each after all that it needs from the same round.
    groups: Vec<Group>,
    /// For each part, its lengths that have words, ascending, and those words.
    rows: Vec<Vec<(u64, Set)>>,
    next_length: u64,
}

impl Slices {
    /// Needs a trimmed grammar whose literals are split.
    pub(super) fn new(bnf: &Bnf, classes: &Classes, diagrams: &Diagrams) -> Self {
        let grammar = Binary::new(bnf, classes);
        let mut same_length = grammar.dependencies();
        for (edges, part) in same_length.iter_mut().zip(&grammar.parts) {
            if let Part::Pair(left, right) = *part {
                let sides = [(left, right), (right, left)].into_iter();
                *edges = sides.filter(|it| grammar.shortest[it.1] == 0).map(|it| it.0).collect();
            }
        }
        let (contexts, Components { members, on_cycle, .. }) =
            (grammar.contexts(), Components::new(&same_length));
        let group = |members: Vec<PartId>| Group {
            is_cycle: on_cycle[members[0]],
            context: contexts[members[0]],
            members,
        };
        let mut groups: Vec<Group> = members.into_iter().map(group).collect();
        groups.retain(|group| group.context != UNBOUNDED);
        groups.arrange_by_key(|group| Reverse(group.context));
        let row = |trees: Set| match trees {
            NOTHING => Vec::new(),
            _ => vec![(0, trees.min(diagrams.twice))],
        };
        let rows = empty_trees(&grammar).into_iter().map(row).collect();
        Slices { next_length: grammar.shortest[grammar.start], grammar, groups, rows }
    }

    /// Whether a length lies between those of the shortest and the longest word.
    pub(super) fn may_have(&self, length: u64) -> bool {
        self.grammar.may_have(length)
    }

    /// The length of the next round, unless no word is that long.
    pub(super) fn next_length(&self) -> Option<u64> {
        Some(self.next_length).filter(|&it| self.may_have(it))
    }

    /// The length and the words of the latest round.
    pub(super) fn last(&self) -> Option<(u64, Set)> {
        let length = self.next_length.checked_sub(1)?;
        Some((length, self.words(self.grammar.start, length)))
    }

    /// The words of the next length. After an error it can be called again, with a new budget.
    pub(super) fn advance(
        &mut self,
        diagrams: &mut Diagrams,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let total = self.next_length;
        // A word takes a node for each unit, so this refuses at once what could never be finished.
        budget.spend(
            1 + self.groups.len() / 4 + usize::try_from(total >> 10).unwrap_or(usize::MAX),
        )?;
        for group in &self.groups {
            let (length, first) = (total.saturating_sub(group.context), group.members[0]);
            if length < self.grammar.shortest[first].max(1) || length > self.grammar.longest[first]
            {
                continue;
            }
            if self.words(first, length) != NOTHING {
                continue;
            }
            let mut words = NOTHING;
            for &member in &group.members {
                words = self.add_words(words, member, length, diagrams, budget)?;
            }
            if group.is_cycle {
                words = diagrams.sum(words, words, budget)?;
            }
            if words != NOTHING {
                budget.spend(4 * group.members.len())?;
                group.members.iter().for_each(|&member| self.rows[member].push((length, words)));
            }
        }
        self.next_length += 1;
        Ok(self.words(self.grammar.start, total))
    }

    fn words(&self, part: PartId, length: u64) -> Set {
        let row = &self.rows[part];
        row.binary_search_by_key(&length, |it| it.0).map_or(NOTHING, |at| row[at].1)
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
                words = diagrams.node(&classes.iter().map(|&it| [it, ONCE]).collect::<Vec<_>>());
            }
            Part::Choice(bodies) => {
                budget.spend(bodies.len())?;
                for &(_, body) in bodies {
                    words = diagrams.sum(words, self.words(body, length), budget)?;
                }
            }
            &Part::Pair(left, right) => {
                budget.spend(self.rows[left].len().min(self.rows[right].len()))?;
                for (_, heads, tails) in self.splits(left, right, length) {
                    let joined = diagrams.product(heads, tails, budget)?;
                    words = diagrams.sum(words, joined, budget)?;
                }
            }
        }
        Ok(words)
    }

    /// Each way to share a length between two parts: the left one's share, and the words of both.
    fn splits(&self, left: PartId, right: PartId, length: u64) -> Vec<(u64, Set, Set)> {
        let by_left = self.rows[left].len() <= self.rows[right].len();
        let (few, many) = if by_left { (left, right) } else { (right, left) };
        let mut splits = Vec::new();
        for &(share, ours) in self.rows[few].iter().take_while(|it| it.0 <= length) {
            match self.words(many, length - share) {
                NOTHING => {}
                theirs if by_left => splits.push((share, ours, theirs)),
                theirs => splits.push((length - share, theirs, ours)),
            }
        }
        splits
    }

    /// Where the trees of an ambiguous word part: two productions of one rule, or a single one
    /// whose symbols share some text in two ways.
    pub(super) fn culprits(&self, mut word: &[u32], diagrams: &Diagrams) -> Vec<usize> {
        let trees = |set: Set, word: &[u32]| {
            let mut path = word.iter().scan(set, |set, &class| {
                *set = diagrams.after(*set, class);
                Some(*set)
            });
            path.find(|&it| it <= TWICE).unwrap_or(set)
        };
        let (mut part, mut culprits) = (self.grammar.start, Vec::new());
        loop {
            let length = word.len() as u64;
            match &self.grammar.parts[part] {
                Part::Empty | Part::Unit(_) => return culprits,
                Part::Choice(bodies) => {
                    let fits =
                        bodies.iter().filter(|it| trees(self.words(it.1, length), word) != NOTHING);
                    let fits: Vec<_> = fits.take(2).collect();
                    culprits = fits.iter().map(|it| it.0).collect();
                    let [only] = fits[..] else { return culprits };
                    part = only.1;
                }
                &Part::Pair(left, right) => {
                    let mut splits = self.splits(left, right, length);
                    splits.retain(|&(share, heads, tails)| {
                        let (head, tail) = word.split_at(share as usize);
                        trees(heads, head) != NOTHING && trees(tails, tail) != NOTHING
                    });
                    let [(share, heads, _)] = splits[..] else { return culprits };
                    let (head, tail) = word.split_at(share as usize);
                    (part, word) =
                        if trees(heads, head) == TWICE { (left, head) } else { (right, tail) };
                }
            }
        }
    }
}

/// The error of a search that passed its budget in the round for `length`.
pub(super) fn gave_up(task: &str, length: u64, known: &str) -> Error {
    Error::budget(
        &Place::Nowhere,
        format!("{task} passed its budget at length {length}, and {known}"),
    )
}

/// How many trees each part has for the empty word. The three leaves are the numbers 0, 1 and 2.
fn empty_trees(grammar: &Binary) -> Vec<Set> {
    let (users, mut trees) = (grammar.users(), vec![NOTHING; grammar.parts.len()]);
    let empty = grammar.parts.iter().position(|part| matches!(part, Part::Empty));
    // Each entry is one more tree for a part.
    let mut gains = Vec::from_iter(empty);
    let mut announced = trees.clone();
    empty.into_iter().for_each(|part| trees[part] = ONCE);
    while let Some(part) = gains.pop() {
        announced[part] += 1;
        for &user in &users[part] {
            let now = match grammar.parts[user] {
                Part::Pair(left, right) => announced[left] * announced[right],
                _ => trees[user] + 1,
            };
            while trees[user] < now.min(TWICE) {
                trees[user] += 1;
                gains.push(user);
            }
        }
    }
    trees
}
