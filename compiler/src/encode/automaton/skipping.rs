//! Picks the states whose loops the runtime passes over with vector instructions.
//!
//! A skip costs about as much as three single steps, so it is used only where runs tend to be long.

use std::collections::HashMap;

use kasami_runtime::layout::automaton::LoopSet;
use kasami_syntax::support::{Id, IdVec};

use crate::automata::program::Program;
use crate::finite::{Edge, Label, StateId};

/// A loop on this many ASCII characters is text: a string, a comment or a name.
const WIDE: u32 = 20;

#[derive(Clone, Copy, Default)]
pub(super) struct Loop {
    pub(super) set: LoopSet,
    /// Whether a single run skips in it. Lanes skip in every state, since they cannot branch.
    pub(super) is_long: bool,
}

impl Loop {
    fn of(program: &Program, state: StateId) -> Loop {
        let mut set = LoopSet::default();
        for edge in program.edges(state) {
            if edge.target == state && edge.label.index() < 0x80 {
                set.insert(edge.label.index() as u8);
            }
        }
        Loop { set, is_long: set.count() >= WIDE }
    }
}

/// The loop of each node of a program over bytes.
///
/// Blanks come in long runs only after a line break. So a state that loops on them gets a twin,
/// which skips, and which only a line break leads to.
pub(super) fn loops(program: &mut Program) -> IdVec<StateId, Loop> {
    let [line_break, blank] = [b'\n', b' '].map(|byte| Label::new(byte.into()));
    let mut loops: IdVec<StateId, Loop> =
        program.nodes.states.ids().map(|state| Loop::of(program, state)).collect();
    let mut twins = HashMap::new();
    for state in (0..).map(StateId::new) {
        if state == loops.next_id() {
            break;
        }
        if let Ok(at) = program.edges(state).binary_search_by_key(&line_break, |edge| edge.label)
            && let target = program.edges(state)[at].target
            && !loops[target].is_long
            && program.nodes.next(target, blank) == Some(target)
        {
            let twin = *twins.entry(target).or_insert_with(|| {
                let twin = loops.push(Loop { is_long: true, ..loops[target] });
                let own = |&edge: &Edge| {
                    if edge.target == target { Edge { target: twin, ..edge } } else { edge }
                };
                program.add(program.edges(target).iter().map(own).collect())
            });
            program.edges_mut(state)[at].target = twin;
        }
    }
    loops
}
