//! A grammar as a network: a minimal DFA for each rule that has to stay, with calls as edges.
//!
//! Only the language matters here, so rules are inlined and recursion becomes loops wherever that
//! is exact. Of
//!
//! ```text
//! List -> List "," Item | Item;    Item -> "x" | "[" List "]";
//! ```
//!
//! one rule stays, for the brackets: `B` is `"[" ("x" | B) ("," ("x" | B))* "]"`. A grammar without
//! self-embedding ends up with no call at all, and so as a DFA. The price is that inlining can blow
//! up, which is why there are lesser efforts.
//!
//! `plan` decides which rules are called, and `inline` builds their automata.

mod inline;
mod plan;

use std::fmt;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;
pub(crate) use plan::Effort;

use self::inline::Inliner;
use self::plan::Plan;
use crate::bnf::{Bnf, RuleId, RuleList, Symbol};
use crate::budget::Budget;
use crate::finite::{Dfa, Letters};
use crate::sets::Classes;

pub(crate) const BUDGET: usize = 3_000_000;

/// Its automata read classes and rules.
pub(crate) struct Network {
    /// The whole language.
    pub(crate) top: Dfa,
    /// The non-empty words of each rule that has a DFA of its own.
    pub(crate) rules: IdVec<RuleId, Option<Dfa>>,
    pub(crate) letters: Letters,
    /// The rules that embed themselves.
    embedding: Vec<RuleId>,
}

/// Why no DFA was found. It prints as a clause.
#[derive(Clone, Debug)]
pub enum NotRegular {
    /// Building one passed its budget.
    TooLarge,
    /// These rules recurse with more to match on both sides.
    SelfEmbedding(RuleList),
}

impl fmt::Display for NotRegular {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotRegular::TooLarge => f.write_str("its automaton passes the size limit"),
            NotRegular::SelfEmbedding(rules) => {
                let verb = if rules.is_plural() { "embed themselves" } else { "embeds itself" };
                write!(f, "{rules} {verb}, with more to match on both sides")
            }
        }
    }
}

/// The minimal DFA of a rule.
pub fn dfa(bnf: &Bnf, root: RuleId, classes: &Classes) -> Result<Dfa, NotRegular> {
    let network =
        Network::new(bnf, root, classes, Effort::Full, BUDGET).map_err(|_| NotRegular::TooLarge)?;
    if network.is_regular() { Ok(network.top) } else { Err(network.blame(bnf)) }
}

/// Lends a function from a rule to its minimal DFA, for the rules that some `roots` lead to. That
/// gives `None` for one that is not regular, and for all once the steps are spent.
pub(crate) fn with_dfas(
    bnf: &Bnf,
    roots: &[RuleId],
    classes: &Classes,
    steps: usize,
    user: impl FnOnce(&mut dyn FnMut(RuleId) -> Option<Dfa>),
) {
    let mut bnf = bnf.clone();
    let all = bnf.add_helper(bnf.start);
    roots.iter().for_each(|&root| bnf.add(all, vec![Symbol::Rule(root)]));
    let plan = Plan::new(&bnf, all, classes, Effort::Full);
    let letters = Letters { end: classes.end() };
    let mut inliner = Inliner::new(&plan, letters, Budget::new("building the automaton", steps));
    let is_built = plan.order.iter().all(|&rule| inliner.build(rule, Effort::Full).is_ok());
    user(&mut |rule| {
        let dfa = is_built.then(|| inliner.top(rule).ok())??;
        let is_regular = letters.rules_in(dfa.edges()).next().is_none();
        is_regular.then_some(dfa)
    })
}

impl Network {
    pub(crate) fn new(
        bnf: &Bnf,
        root: RuleId,
        classes: &Classes,
        effort: Effort,
        steps: usize,
    ) -> Result<Self, Error> {
        let plan = Plan::new(bnf, root, classes, effort);
        let letters = Letters { end: classes.end() };
        let mut inliner =
            Inliner::new(&plan, letters, Budget::new("building the automaton", steps));
        for &rule in &plan.order {
            inliner.build(rule, effort)?;
        }
        let top = inliner.top(root)?;
        Ok(Network { top, rules: inliner.rules, letters, embedding: plan.embedding })
    }

    pub(crate) fn is_regular(&self) -> bool {
        self.letters.rules_in(self.top.edges()).next().is_none()
    }

    /// Names the rules that keep the language from being shown regular.
    pub(crate) fn blame(&self, bnf: &Bnf) -> NotRegular {
        NotRegular::SelfEmbedding(RuleList::new(bnf, self.embedding.iter().copied()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn states(text: &str) -> Result<usize, String> {
        let bnf = &crate::grammar(text).bnf;
        let dfa = dfa(bnf, bnf.start, &bnf.classes()).map_err(|cause| cause.to_string())?;
        Ok(dfa.states.len())
    }

    #[test]
    fn recursion_at_either_end_becomes_a_loop() {
        assert_eq!(states(r#"S -> S "b" | "a" S | "c";"#), Ok(2));
        assert_eq!(states(r#"S -> S S | "a";"#), Ok(2));
    }

    #[test]
    fn a_chain_of_small_rules_leaves_one_call() {
        let bnf = &crate::grammar(r#"Sum -> Product ("+" Product)*; Product -> Atom ("*" Atom)*; Atom -> "x" | "(" Sum ")";"#).bnf;
        let network =
            Network::new(bnf, bnf.start, &bnf.classes(), Effort::UpTo(48), BUDGET).unwrap();
        let sum = network.rules[bnf.start].as_ref().unwrap();
        assert!(network.letters.rules_in(sum.edges()).eq([bnf.start]));
    }

    #[test]
    fn brackets_are_blamed() {
        let cause = states(r#"L -> L "," I | I; I -> "x" | "[" L "]";"#).unwrap_err();
        assert_eq!(cause, "`I` embeds itself, with more to match on both sides");
    }
}
