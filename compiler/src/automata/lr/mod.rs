//! The LR(1) automaton of a grammar, over classes of units.
//!
//! A state is a kernel of items, each with the classes that may follow it. After the first `a` of
//!
//! ```text
//! S -> A A;    A -> "a" A | "b";
//! ```
//!
//! that is `A -> "a" • A` before `a` or `b`. Within the second `A` it is the same item before the end
//! of input, which the canonical automaton keeps as another state. States with one kernel are merged
//! when they are weakly compatible (Pager, 1977), as these two are. That never adds a conflict to an
//! LR(1) grammar, and keeps the automaton near the size of LALR's. The price is that a merged state
//! may reduce on a look-ahead that it then fails to shift.
//!
//! `cores` has the kernels, `states` gives them look-aheads, and `program` makes a recognizer.

mod cores;
mod program;
mod states;

pub(crate) use kasami_runtime::layout::lr::LrState;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::IdVec;

use crate::bnf::{Bnf, ProductionId, RuleId};
use crate::budget::Budget;
use crate::sets::{Class, Classes, IdSet};

/// A place in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    /// `None` stands for `start' -> start`.
    pub(crate) production: Option<ProductionId>,
    pub(crate) dot: usize,
}

/// A move on a class or a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition<On, To = LrState> {
    pub(crate) on: On,
    pub(crate) to: To,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub(crate) production: ProductionId,
    /// It may hold the end of input.
    pub(crate) look_ahead: IdSet<Class>,
}

/// What the parser can do in a state. Each list ascends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Actions {
    pub(crate) kernel: Vec<Item>,
    pub(crate) shifts: Vec<Transition<Class>>,
    pub(crate) gotos: Vec<Transition<RuleId>>,
    pub(crate) reductions: Vec<Reduction>,
    /// The classes that `%nonassoc` forbids.
    pub(crate) errors: Vec<Class>,
    /// Whether it accepts at the end of input.
    pub(crate) accepts: bool,
    /// Whether some look-ahead allows two actions.
    pub(crate) has_conflict: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Lr {
    /// Breadth first from the start, which reaches them all.
    pub(crate) states: IdVec<LrState, Actions>,
    /// Whether conflicts have been settled, so that it may reject words.
    pub(crate) is_settled: bool,
}

/// Which automaton to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Merged,
    /// Every look-ahead is exact.
    Canonical,
    /// All states with one kernel are merged, as Bison has them.
    Lalr,
}

/// How much of it to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    /// The states that are not yet explored then have no actions.
    UpToConflict,
}

impl Actions {
    pub(crate) fn shift(&self, class: Class) -> Option<LrState> {
        follow(&self.shifts, class)
    }

    pub(crate) fn goto(&self, rule: RuleId) -> Option<LrState> {
        follow(&self.gotos, rule)
    }
}

fn follow<On: Ord + Copy>(transitions: &[Transition<On>], on: On) -> Option<LrState> {
    let at = transitions.binary_search_by_key(&on, |transition| transition.on).ok()?;
    Some(transitions[at].to)
}

impl Lr {
    /// Needs a trimmed grammar whose literals are split. A step is about one item or one small set.
    pub(crate) fn new(
        bnf: &Bnf,
        classes: &Classes,
        method: Method,
        extent: Extent,
        budget: &mut Budget,
    ) -> Result<Lr, Error> {
        if bnf.productions.is_empty() {
            return Ok(Lr { states: vec![Actions::default()].into(), is_settled: false });
        }
        states::build(bnf, classes, method, extent, budget)
    }

    /// The automaton of an LR(1) grammar, and `None` on a conflict or past the budget.
    pub(crate) fn deterministic(bnf: &Bnf, classes: &Classes, budget: &mut Budget) -> Option<Lr> {
        let lr = Lr::new(bnf, classes, Method::Merged, Extent::UpToConflict, budget).ok()?;
        lr.first_conflict().is_none().then_some(lr)
    }

    pub(crate) fn first_conflict(&self) -> Option<&Actions> {
        self.states.iter().find(|state| state.has_conflict)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn automaton(text: &str, method: Method) -> Lr {
        let useful = crate::grammar(text).useful().clone();
        let mut budget = Budget::new("a test", 10_000);
        Lr::new(&useful.split, &useful.classes, method, Extent::Whole, &mut budget).unwrap()
    }

    #[test]
    fn compatible_states_merge() {
        let text = r#"S -> A A; A -> "a" A | "b";"#;
        assert_eq!(automaton(text, Method::Canonical).states.len(), 10);
        assert_eq!(automaton(text, Method::Merged).states.len(), 7);
    }

    #[test]
    fn states_that_lalr_would_confuse_stay_apart() {
        let text = r#"S -> "a" E "c" | "a" F "d" | "b" F "c" | "b" E "d"; E -> "e"; F -> "e";"#;
        assert!(automaton(text, Method::Merged).first_conflict().is_none());
    }
}
