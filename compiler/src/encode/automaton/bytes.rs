//! Rewrites the classes that a program's states read as bytes. The stack moves on the last byte of
//! a character.

use std::collections::HashMap;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::support::Id;

use super::utf8::Utf8States;
use crate::automata::program::{Program, Step};
use crate::budget::Budget;
use crate::finite::{Edge, Label, StateId};
use crate::sets::{Class, Classes};
use crate::vocabulary::cues::FIRST_CUE;

/// The cues have the labels after the bytes.
pub(super) const FIRST_CUE_LABEL: usize = 256;

pub(super) fn cue_classes(classes: &Classes) -> impl Iterator<Item = Class> {
    classes.matched().filter(|&class| classes.members[class].first() >= Some(FIRST_CUE))
}

pub(super) fn rewrite(
    program: &mut Program,
    classes: &Classes,
    is_utf8: bool,
    budget: &mut Budget,
) -> Result<(), Error> {
    let single_bytes = if is_utf8 { 0..0x80 } else { 0..0x100 };
    let single_bytes =
        Vec::from_iter(single_bytes.map(|byte| (Label::from(byte), classes.of_unit(byte))));
    let cues = Vec::from_iter((FIRST_CUE_LABEL..).map(Label::new).zip(cue_classes(classes)));
    let has_again = program.nodes.states.ids().any(|node| program.again(node).is_some());
    let mut utf8 = Utf8States::new(classes);
    let mut copies = Copies::default();
    let mut targets = classes.members.each(None);
    // Kept aside, since the copies look up the states' classes.
    let mut rewritten = Vec::new();
    for state in program.nodes.states.ids() {
        if program.is_operation(state) || program.edges(state).is_empty() {
            continue;
        }
        let nodes_before = program.nodes.states.len();
        let mut others = Vec::new();
        targets.fill(None);
        for edge in program.edges(state) {
            match Step::of(edge) {
                Step::Read(label) => targets[label.class()] = Some(edge.target),
                _ => others.push(*edge),
            }
        }
        let mut edges = Vec::new();
        for &(label, class) in &single_bytes {
            if let Some(target) = targets[class] {
                edges.push(Edge { label, target });
            }
        }
        if is_utf8 {
            for &class in utf8.wide_classes.iter().filter(|_| has_again) {
                targets[class] =
                    targets[class].and_then(|node| copies.specialise(program, node, class));
            }
            edges.extend_from_slice(utf8.lead_bytes(program, &targets));
        }
        edges.extend(
            cues.iter().filter_map(|&(label, class)| Some(Edge { label, target: targets[class]? })),
        );
        edges.extend(others);
        budget.spend(edges.len().min(32) + 32 * (program.nodes.states.len() - nodes_before))?;
        rewritten.push((state, edges));
    }
    rewritten.into_iter().for_each(|(state, edges)| *program.edges_mut(state) = edges);
    Ok(())
}

/// Copies of operations, each for one class.
///
/// [`Step::Again`] looks at the last byte only, which does not tell the class of a longer character.
#[derive(Default)]
struct Copies {
    known: HashMap<(StateId, Class), StateId>,
    /// Those whose edges still lead to originals.
    pending: Vec<StateId>,
}

impl Copies {
    /// Copies the operations from `root` on, with no `Again` left in them.
    fn specialise(
        &mut self,
        program: &mut Program,
        root: StateId,
        class: Class,
    ) -> Option<StateId> {
        let root = self.copy(program, root, class);
        while let Some(node) = self.pending.pop() {
            let old = std::mem::take(program.edges_mut(node));
            let copy = |edge: &Edge| {
                Some(Edge { target: self.copy(program, edge.target, class)?, ..*edge })
            };
            let mut edges = Vec::from_iter(old.iter().filter_map(copy));
            // An operation that leads nowhere stays one, so that it fails where it stands.
            if edges.is_empty() {
                edges.push(Edge { target: program.add_dead_end(), ..old[0] });
            }
            *program.edges_mut(node) = edges;
        }
        root
    }

    fn copy(&mut self, program: &mut Program, mut node: StateId, class: Class) -> Option<StateId> {
        while let Some(state) = program.again(node) {
            node = program.nodes.next(state, class.into())?;
        }
        if !program.is_operation(node) {
            return Some(node);
        }
        Some(*self.known.entry((node, class)).or_insert_with(|| {
            let copy = program.add(program.edges(node).to_vec());
            self.pending.push(copy);
            copy
        }))
    }
}
