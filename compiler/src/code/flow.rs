//! Lays states out so that most moves are plain jumps.
//!
//! Rust has no `goto`, but `break` leaves a labelled block, so it jumps forwards to the code after
//! that block. A state that only one move leads to is written in that move's place. The others get
//! a label, in an order in which few moves go backwards. Those that do go round a loop, and through
//! a `match` at its top if the loop has several ways in.

use kasami_runtime::layout::Class;
use kasami_syntax::support::digraph::{Components, Edges, postorder};
use kasami_syntax::support::{Arrange, Id, IdVec};

use super::states::{self, CodeState, Move, State};

/// Labels nest, and rustc recurses on that.
const MOST_LABELS: usize = 400;
const DEEPEST_INLINING: usize = 24;

/// An automaton as code.
pub struct Flow {
    /// The first is the start.
    pub states: IdVec<CodeState, State>,
    /// No move leads from one to an earlier one.
    pub regions: Vec<Region>,
    /// Whether each state is in some region's list.
    pub has_label: IdVec<CodeState, bool>,
}

/// Some states that have labels, and can all reach one another.
pub struct Region {
    /// In the order of their code.
    pub states: Vec<CodeState>,
    /// Those that can be entered at its top, from outside or by a move backwards.
    pub entrances: Vec<CodeState>,
}

impl Flow {
    /// The flow of an engine's table. A run can be taken up at any state with a label.
    pub fn of_engine(table: &[u8], is_utf8: bool) -> Option<Flow> {
        let mut flow = Flow::new(states::of_engine(table, is_utf8)?)?;
        flow.regions.iter_mut().for_each(|region| region.entrances.clone_from(&region.states));
        Some(flow)
    }

    /// The flow of one token of a lexer's table, unless only the table can end any.
    pub fn of_lexer(table: &[u8], is_utf8: bool) -> Option<Flow> {
        let states = states::of_lexer(table, is_utf8)?;
        let ends_token = |state: &State| state.token.is_some_and(|class| class != Class::SKIPPED);
        if states.iter().any(ends_token) { Flow::new(states) } else { None }
    }

    fn new(states: IdVec<CodeState, State>) -> Option<Flow> {
        let targets = |state: &State| {
            Vec::from_iter(state.arms.iter().rev().map(|arm| &arm.action).flat_map(Move::targets))
        };
        let edges: Edges<CodeState> = states.iter().map(targets).collect();
        let mut order = postorder(&edges, CodeState::new(0));
        order.reverse();
        let mut places = states.each(0);
        order.iter().enumerate().for_each(|(place, &state)| places[state] = place);
        let has_label = labels(&states, &edges, &order);
        if has_label.marked().count() > MOST_LABELS {
            return None;
        }

        // The state with a label in whose code each state stands.
        let mut hosts: IdVec<CodeState, CodeState> = states.ids().collect();
        for &state in &order {
            for &target in edges[state].iter().filter(|&&target| !has_label[target]) {
                hosts[target] = hosts[state];
            }
        }
        let components = Components::new(&edges);
        let mut is_entrance = states.each(false);
        is_entrance[CodeState::new(0)] = true;
        for (state, targets) in edges.entries() {
            for &target in targets.iter().filter(|&&target| target != hosts[state]) {
                is_entrance[target] |= components.of[hosts[state]] != components.of[target]
                    || places[target] < places[hosts[state]];
            }
        }
        let region = |mut states: Vec<CodeState>| {
            states.retain(|&state| has_label[state]);
            states.arrange_by_key(|&state| places[state]);
            let entrances = states.iter().copied().filter(|&state| is_entrance[state]).collect();
            (!states.is_empty()).then_some(Region { states, entrances })
        };
        let regions = components.members.into_iter().rev().filter_map(region).collect();
        Some(Flow { states, regions, has_label })
    }
}

fn labels(
    states: &IdVec<CodeState, State>,
    edges: &Edges<CodeState>,
    order: &[CodeState],
) -> IdVec<CodeState, bool> {
    let mut ways_in = states.each(0);
    edges.iter().flatten().for_each(|&target| ways_in[target] += 1);
    let mut has_label = states.each(false);
    let mut depths = states.each(0);
    for &id in order {
        let State { stays, stays_on_characters, arms, token, .. } = &states[id];
        let is_loop = stays.count() > 0 || *stays_on_characters;
        // The end of a token is as short as a jump to it.
        let is_end = arms.is_empty() && token.is_some();
        has_label[id] = id.index() == 0
            || is_loop
            || !is_end && (ways_in[id] > 1 || depths[id] > DEEPEST_INLINING);
        let depth = if has_label[id] { 0 } else { depths[id] };
        edges[id].iter().for_each(|&target| depths[target] = depth + 1);
    }
    has_label
}
