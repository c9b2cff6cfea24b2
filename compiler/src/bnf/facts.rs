//! What each rule derives: anything, the empty word, some text, and its shortest word.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_syntax::support::digraph::{Components, reach, reversed};
use kasami_syntax::support::{IdVec, Implications};

use super::{Bnf, Production, ProductionId, RuleId, Symbol};

/// A question about a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Derives {
    /// Is it generating?
    AnyWord,
    /// Is it nullable?
    EmptyWord,
}

/// A rule's shortest word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shortest {
    /// Its units.
    pub length: u64,
    /// The production that its derivation begins with.
    pub production: ProductionId,
}

impl Bnf {
    /// The rules that the start reaches.
    pub(crate) fn reachable(&self) -> IdVec<RuleId, bool> {
        reach(&self.dependencies(), [self.start])
    }

    /// The rules that derive a word.
    pub fn generating(&self) -> IdVec<RuleId, bool> {
        self.derivable(Derives::AnyWord, &mut |_| {})
    }

    /// The rules that derive the empty word.
    pub fn nullable(&self) -> IdVec<RuleId, bool> {
        self.derivable(Derives::EmptyWord, &mut |_| {})
    }

    /// `on_round` sees the rules that each round of the textbook's method adds.
    pub(crate) fn derivable(
        &self,
        question: Derives,
        on_round: &mut dyn FnMut(&[RuleId]),
    ) -> IdVec<RuleId, bool> {
        let mut statements = Implications::new(self.names.len());
        for production in &self.productions {
            if question == Derives::AnyWord || !production.has_terminal() {
                statements.add(production.head, production.rules());
            }
        }
        statements.conclude(on_round)
    }

    /// The productions that some word of `root` needs.
    pub(crate) fn useful_for(&self, root: RuleId) -> Vec<&Production> {
        let generating = self.generating();
        let mut useful = Vec::from_iter(&self.productions);
        useful.retain(|production| production.rules().all(|rule| generating[rule]));
        let is_reached = reach(&self.edges_of(&useful), [root]);
        useful.retain(|production| is_reached[production.head]);
        useful
    }

    /// The rules that derive a word that is not empty, by some productions that are all useful.
    pub fn has_text(&self, useful: &[&Production]) -> IdVec<RuleId, bool> {
        let with_terminal = useful.iter().filter(|production| production.has_terminal());
        reach(&reversed(&self.edges_of(useful)), with_terminal.map(|production| production.head))
    }

    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        !self.generating()[self.start]
    }

    /// The shortest word of each generating rule (Knuth, 1977).
    pub fn shortest(&self) -> IdVec<RuleId, Option<Shortest>> {
        let mut users = self.names.each(Vec::new());
        let mut missing = self.productions.each(0usize);
        for (id, production) in self.productions.entries() {
            for rule in production.rules() {
                users[rule].push(id);
                missing[id] += 1;
            }
        }
        let mut best = self.names.each(None);
        let candidate = |production, best: &_| {
            let length = self.shortest_length(&self.productions[production].body, best);
            Reverse(Shortest { length, production })
        };
        let ready = missing.ids().filter(|&id| missing[id] == 0);
        let mut queue: BinaryHeap<_> = ready.map(|id| candidate(id, &best)).collect();
        while let Some(Reverse(found)) = queue.pop() {
            let head = self.productions[found.production].head;
            if best[head].is_none() {
                best[head] = Some(found);
                for &user in &users[head] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        queue.push(candidate(user, &best));
                    }
                }
            }
        }
        best
    }

    /// The production of each rule's shortest word, each after those of the rules in its body.
    pub(crate) fn shortest_productions(&self) -> Vec<&Production> {
        let shortest = self.shortest();
        let production = |rule: RuleId| Some(&self.productions[shortest[rule]?.production]);
        let edges = self.edges_of(&Vec::from_iter(self.names.ids().filter_map(production)));
        Components::new(&edges).members.into_iter().flatten().filter_map(production).collect()
    }

    /// The units in the shortest word of some symbols, or `u64::MAX` if they have none.
    pub(crate) fn shortest_length(
        &self,
        symbols: &[Symbol],
        shortest: &IdVec<RuleId, Option<Shortest>>,
    ) -> u64 {
        let lengths = symbols.iter().map(|&symbol| match symbol {
            Symbol::Rule(rule) => shortest[rule].map_or(u64::MAX, |word| word.length),
            Symbol::Terminal(_) => self.split_len(symbol) as u64,
        });
        lengths.fold(0, u64::saturating_add)
    }

    /// Drops the productions that no derivation of a word uses. Shapes and trees stay as they are.
    pub fn trim(&mut self) {
        self.productions = self.useful_for(self.start).into_iter().cloned().collect();
    }

    pub(crate) fn keep_generating(&mut self, generating: &IdVec<RuleId, bool>) {
        self.productions.retain(|production| production.rules().all(|rule| generating[rule]));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_shortest_word_need_not_come_from_the_shortest_body() {
        let bnf = &crate::grammar(r#"S -> "abc" | A A; A -> "a" | S; U -> U;"#).bnf;
        let lengths = Vec::from_iter(bnf.shortest().iter().map(|word| Some(word.as_ref()?.length)));
        assert_eq!(lengths, [Some(2), Some(1), None]);
    }
}
