//! What follows from statements of the form "`A` holds if `B` and `C` do", in linear time.
//!
//! Which rules derive a word, and which derive the empty word, are both such questions.

use super::ids::{Id, IdVec};

crate::id! {
    struct ClauseId;
}

struct Clause<I> {
    head: I,
    /// How many of its conditions are not known to hold.
    missing: usize,
}

/// Some statements about facts of type `I`.
pub struct Implications<I> {
    clauses: IdVec<ClauseId, Clause<I>>,
    /// The clauses that wait for each fact, once for each mention.
    waiting: IdVec<I, Vec<ClauseId>>,
}

impl<I: Id> Implications<I> {
    /// No statements yet, about `count` facts.
    pub fn new(count: usize) -> Self {
        Implications { clauses: IdVec::new(), waiting: IdVec::filled(Vec::new(), count) }
    }

    /// States that `head` holds if all its `conditions` do.
    pub fn add(&mut self, head: I, conditions: impl IntoIterator<Item = I>) {
        let clause = self.clauses.push(Clause { head, missing: 0 });
        for condition in conditions {
            self.waiting[condition].push(clause);
            self.clauses[clause].missing += 1;
        }
    }

    /// The facts that hold. `on_round` sees those that each round adds.
    pub fn conclude(mut self, on_round: &mut dyn FnMut(&[I])) -> IdVec<I, bool> {
        let mut holds = self.waiting.each(false);
        let plain = self.clauses.iter().filter(|clause| clause.missing == 0);
        let mut ready = Vec::from_iter(plain.map(|clause| clause.head));
        loop {
            ready.retain(|&fact| holds.mark(fact));
            if ready.is_empty() {
                return holds;
            }
            on_round(&ready);
            for fact in std::mem::take(&mut ready) {
                for &id in &self.waiting[fact] {
                    let clause = &mut self.clauses[id];
                    clause.missing -= 1;
                    if clause.missing == 0 {
                        ready.push(clause.head);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_proves_nothing() {
        let mut statements = Implications::<u32>::new(4);
        statements.add(0, [1, 1]);
        statements.add(1, []);
        statements.add(2, [3]);
        statements.add(3, [0, 2]);
        let mut rounds = Vec::new();
        let holds = statements.conclude(&mut |round| rounds.push(round.to_vec()));
        assert!(holds.marked().eq([0, 1]));
        assert_eq!(rounds, [[1], [0]]);
    }
}
