//! Random words of a given length.

use kasami_compiler::Grammar;
use kasami_compiler::bnf::Useful;
use kasami_compiler::budget::Budget;
use kasami_compiler::sets::Classes;
use kasami_compiler::transcribe::Transcriber;
use kasami_compiler::words::{Binary, Part, PartId, Word};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use super::dice::Dice;

const TASK: &str = "the search for a random word";
const STEPS: usize = 1_000_000_000;

/// The steps that one cell of memory, or one node of a tree, costs.
const CELL_STEPS: usize = 32;

/// How often to draw again when a lexer would not read the drawn tokens back.
const ATTEMPTS: usize = 100;

pub(crate) fn random(grammar: &Grammar, len: usize, seed: u64) -> Result<Option<Word>, Error> {
    let Useful { split, classes, .. } = &**grammar.useful();
    let binary = Binary::new(split, classes);
    if !binary.may_have(len as u64) {
        return Ok(None);
    }
    let mut budget = Budget::new(TASK, STEPS);
    let lengths = Lengths::new(&binary, len, &mut budget)?;
    if !lengths.has(binary.start, len) {
        return Ok(None);
    }
    let transcriber = Transcriber::new(grammar);
    let mut dice = Dice::new(seed);
    for _ in 0..ATTEMPTS {
        let units = lengths.draw(classes, len, &mut dice, &mut budget)?;
        if let Some(bytes) = transcriber.write(&units)? {
            return Ok(Some(Word::new(bytes)));
        }
    }
    Err(Error::new(
        "no text was found that the lexer reads as the tokens drawn; skip white space between tokens",
    ))
}

/// The lengths that each part's words have, as bits, up to a bound.
struct Lengths<'a> {
    grammar: &'a Binary,
    /// A row ends with its last member.
    rows: IdVec<PartId, Vec<u64>>,
}

impl<'a> Lengths<'a> {
    /// Each new length of a part is added to all those of its sibling at once, by a shift.
    fn new(grammar: &'a Binary, bound: usize, budget: &mut Budget) -> Result<Self, Error> {
        let users = grammar.users();
        let mut rows = grammar.parts.each(Vec::new());
        let mut news: Vec<(PartId, usize)> = Vec::new();
        for (id, part) in grammar.parts.entries() {
            if matches!(part, Part::Empty | Part::Unit(_)) {
                rows[id].push(1 << grammar.shortest[id]);
                news.push((id, grammar.shortest[id] as usize));
            }
        }
        let mut addends = Vec::new();
        while let Some((part, length)) = news.pop() {
            for &user in &users[part] {
                addends.clear();
                match grammar.parts[user] {
                    Part::Pair(left, right) => {
                        addends.extend(&rows[if left == part { right } else { left }])
                    }
                    _ => addends.push(1u64),
                }
                budget.spend(CELL_STEPS + 2 * addends.len())?;
                let row = &mut rows[user];
                let mut carry = 0;
                for (at, &cell) in (length / 64..=bound / 64).zip(addends.iter().chain(&[0])) {
                    let shifted = u128::from(cell) << (length % 64);
                    let mut new = (shifted as u64 | carry) & !row.get(at).unwrap_or(&0);
                    carry = (shifted >> 64) as u64;
                    if new != 0 && at >= row.len() {
                        budget.spend(CELL_STEPS * (at + 1 - row.len()))?;
                        row.resize(at + 1, 0);
                    }
                    while new != 0 {
                        budget.spend(CELL_STEPS)?;
                        row[at] |= 1 << new.trailing_zeros();
                        news.push((user, at * 64 + new.trailing_zeros() as usize));
                        new &= new - 1;
                    }
                }
            }
        }
        Ok(Lengths { grammar, rows })
    }

    fn has(&self, part: PartId, length: usize) -> bool {
        self.rows[part].get(length / 64).is_some_and(|cell| cell >> (length % 64) & 1 == 1)
    }

    /// Derives a word from the top, choosing only among what can still reach the length.
    fn draw(
        &self,
        classes: &Classes,
        len: usize,
        dice: &mut Dice,
        budget: &mut Budget,
    ) -> Result<Vec<u32>, Error> {
        let mut units = Vec::new();
        let mut pending = vec![(self.grammar.start, len)];
        while let Some((part, length)) = pending.pop() {
            budget.spend(CELL_STEPS)?;
            match &self.grammar.parts[part] {
                _ if length == 0 => {}
                Part::Empty => {}
                Part::Unit(own) => {
                    units.extend(
                        dice.unit(own.iter().flat_map(|&class| classes.members[class].ranges())),
                    );
                }
                Part::Choice(bodies) => {
                    budget.spend(bodies.len())?;
                    let fitting =
                        bodies.iter().map(|body| body.part).filter(|&body| self.has(body, length));
                    pending.extend(dice.pick(fitting).map(|body| (body, length)));
                }
                &Part::Pair(left, right) => {
                    let most =
                        |part: PartId| self.grammar.longest[part].min(length as u64) as usize;
                    let shares = length - most(right)..most(left) + 1;
                    budget.spend(2 * shares.len())?;
                    let fitting = shares
                        .filter(|&share| self.has(left, share) && self.has(right, length - share));
                    if let Some(share) = dice.pick(fitting) {
                        pending.extend([(right, length - share), (left, share)]);
                    }
                }
            }
        }
        Ok(units)
    }
}
