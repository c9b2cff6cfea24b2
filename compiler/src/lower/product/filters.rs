//! The right sides of all the operations, as one automaton over sets of units.

use std::collections::BTreeMap;

use kasami_syntax::model::{RuleId, UnitSet};
use kasami_syntax::support::{Id, IdVec};

use crate::finite::Dfa;
use crate::sets::Classes;

/// Which words of its left side an operation keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lower) enum Keep {
    /// `&`.
    Matches,
    /// `-`.
    Others,
}

kasami_syntax::id! {
    /// A state of any of the DFAs.
    pub(super) struct FilterState;
}

impl FilterState {
    /// Where a word is once it can no longer match the right side of a `-`.
    pub(super) const ESCAPED: FilterState = FilterState(0);
}

pub(super) struct Move {
    pub(super) units: UnitSet,
    pub(super) target: FilterState,
}

pub(super) struct State {
    /// A word whose next unit has no move is not kept.
    pub(super) moves: Vec<Move>,
    /// Whether a word that ends here is kept.
    pub(super) passes: bool,
}

/// What an operation's rule stands for.
#[derive(Clone, Copy)]
pub(super) struct Filtered {
    pub(super) left: RuleId,
    pub(super) start: FilterState,
}

pub(super) struct Filters {
    pub(super) states: IdVec<FilterState, State>,
    pub(super) operations: BTreeMap<RuleId, Filtered>,
}

impl Filters {
    pub(super) fn new() -> Self {
        let escaped = State { moves: vec![escape(&[])], passes: true };
        Filters { states: vec![escaped].into(), operations: BTreeMap::new() }
    }

    pub(super) fn add(
        &mut self,
        rule: RuleId,
        left: RuleId,
        dfa: &Dfa,
        classes: &Classes,
        keep: Keep,
    ) {
        let start = self.states.next_id();
        self.operations.insert(rule, Filtered { left, start });
        for state in &dfa.states {
            let mut moves = Vec::new();
            for (units, target) in state.units_by_target(classes) {
                moves
                    .push(Move { units, target: FilterState::new(start.index() + target.index()) });
            }
            if keep == Keep::Others {
                moves.push(escape(&moves));
            }
            self.states.push(State { moves, passes: state.accepts() == (keep == Keep::Matches) });
        }
    }
}

/// The move on every unit that has no other.
fn escape(others: &[Move]) -> Move {
    let taken = UnitSet::union_of(others.iter().map(|other| &other.units));
    Move { units: UnitSet::range(0, u32::MAX - 1).difference(&taken), target: FilterState::ESCAPED }
}
