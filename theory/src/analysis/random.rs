//! Random words of a given length.

use super::Plain;
use super::binary::{Binary, Part, PartId};
use super::word::Word;
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::unit_set::Classes;

const TASK: &str = "the search for a random word";
const STEPS: usize = 1_000_000_000;

/// The steps that one cell of memory, or one node of a tree, costs.
const CELL_STEPS: usize = 32;

/// How often to draw again when a lexer would not read the drawn tokens back.
const ATTEMPTS: usize = 100;

impl Cfg {
    /// A word of `len` characters (or bytes, or tokens), or `None` if there is none that long.
    ///
    /// The same seed gives the same word. Each word of that length can come up, but not all
    /// equally often.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let brackets: Cfg = r#"S -> "(" S ")" S | empty;"#.parse()?;
    /// let word = brackets.random_word(1000, 7)?.expect("1000 is even");
    /// assert!(brackets.compile()?.accepts(&word));
    /// assert!(brackets.random_word(999, 7)?.is_none());
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work, which grows with the square of `len`, passes its budget.
    pub fn random_word(&self, len: usize, seed: u64) -> Result<Option<Word>, Error> {
        let (plain, mut budget) = (Plain::new(&self.bnf), Budget::new(TASK, STEPS));
        let grammar = Binary::new(&plain.bnf, &plain.classes);
        if !grammar.may_have(len as u64) {
            return Ok(None);
        }
        let lengths = Lengths::new(&grammar, len, &mut budget)?;
        if !lengths.has(grammar.start, len) {
            return Ok(None);
        }
        let mut dice = Dice(seed);
        for _ in 0..ATTEMPTS {
            let units = lengths.draw(&plain.classes, len, &mut dice, &mut budget)?;
            if let Some(bytes) = self.render(&units) {
                return Ok(Some(Word::new(bytes)));
            }
        }
        Err(Error::new(
            "no text was found that the lexer reads as the tokens drawn; skip white space between tokens",
        ))
    }
}

/// The lengths that each part's words have, as bits, up to a bound.
struct Lengths<'a> {
    grammar: &'a Binary,
    /// A row ends with its last member.
    rows: Vec<Vec<u64>>,
}

impl<'a> Lengths<'a> {
    fn new(grammar: &'a Binary, bound: usize, budget: &mut Budget) -> Result<Self, Error> {
        let (users, mut rows) = (grammar.users(), vec![Vec::new(); grammar.parts.len()]);
        let mut news: Vec<(PartId, usize)> = Vec::new();
        for (id, part) in grammar.parts.iter().enumerate() {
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
                let (row, mut carry) = (&mut rows[user], 0);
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
        let (mut units, mut pending) = (Vec::new(), vec![(self.grammar.start, len)]);
        while let Some((part, length)) = pending.pop() {
            budget.spend(CELL_STEPS)?;
            match &self.grammar.parts[part] {
                _ if length == 0 => {}
                Part::Empty => {}
                Part::Unit(own) => {
                    let ranges =
                        own.iter().flat_map(|&class| classes.members[class as usize].ranges());
                    let mut index = dice
                        .below(ranges.clone().map(|it| (it.1 - it.0) as usize + 1).sum())
                        as u32;
                    for &(first, last) in ranges {
                        if index <= last - first {
                            units.push(first + index);
                            break;
                        }
                        index -= last - first + 1;
                    }
                }
                Part::Choice(bodies) => {
                    budget.spend(bodies.len())?;
                    let fitting = bodies.iter().map(|it| it.1).filter(|&it| self.has(it, length));
                    pending.extend(dice.pick(fitting).map(|body| (body, length)));
                }
                &Part::Pair(left, right) => {
                    let most =
                        |part: PartId| self.grammar.longest[part].min(length as u64) as usize;
                    let shares = length - most(right)..most(left) + 1;
                    budget.spend(2 * shares.len())?;
                    let fitting =
                        shares.filter(|&it| self.has(left, it) && self.has(right, length - it));
                    if let Some(share) = dice.pick(fitting) {
                        pending.extend([(right, length - share), (left, share)]);
                    }
                }
            }
        }
        Ok(units)
    }
}

/// SplitMix64 (Steele, Lea and Flood, 2014).
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ mixed >> 31) * bound as u128) >> 64) as usize
    }

    fn pick<T>(&mut self, mut choices: impl Iterator<Item = T> + Clone) -> Option<T> {
        choices.nth(self.below(choices.clone().count()))
    }
}
