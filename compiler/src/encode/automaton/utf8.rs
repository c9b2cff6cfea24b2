//! The states that read the later bytes of a UTF-8 character. Equal ones are shared.
//!
//! A move on `'é'..='ÿ'`, which is `C3 A9` to `C3 BF`, becomes a move on `C3` to a new state, which
//! has the moves on `A9` to `BF`.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use kasami_syntax::model::UnitSet;
use kasami_syntax::support::IdVec;

use crate::automata::program::Program;
use crate::finite::{Edge, StateId};
use crate::sets::{Class, Classes, Interner};

/// The bits of a character that each byte after the first holds.
const BITS: u32 = 6;
const LAST_CHAR: u32 = char::MAX as u32;

/// The characters of one length.
struct Form {
    leads: RangeInclusive<u32>,
    /// The bits that all later bytes hold together.
    later_bits: u32,
    /// Any less has a shorter form.
    least: u32,
}

const FORMS: [Form; 3] = [
    Form { leads: 0xC2..=0xDF, later_bits: BITS, least: 0x80 },
    Form { leads: 0xE0..=0xEF, later_bits: 2 * BITS, least: 0x800 },
    Form { leads: 0xF0..=0xF4, later_bits: 3 * BITS, least: 0x1_0000 },
];

/// Characters in a row that have one target. It ends where the next begins.
#[derive(Clone, Copy)]
struct Run {
    first: u32,
    target: Option<StateId>,
}

kasami_syntax::id! {
    /// The targets that some state has for the wide classes.
    struct TreatmentId;
}

pub(super) struct Utf8States<'a> {
    classes: &'a Classes,
    /// The classes that have a character past ASCII.
    pub(super) wide_classes: Vec<Class>,
    treatments: Interner<TreatmentId>,
    lead_edges: IdVec<TreatmentId, Vec<Edge>>,
    nodes: HashMap<Vec<Edge>, StateId>,
    /// The node that reads so many more bits, whatever they are, and then goes to a target.
    uniform: HashMap<(u32, StateId), StateId>,
}

impl<'a> Utf8States<'a> {
    pub(super) fn new(classes: &'a Classes) -> Self {
        let past_ascii = UnitSet::range(0x80, LAST_CHAR);
        Utf8States {
            classes,
            wide_classes: classes
                .matched()
                .filter(|&class| classes.members[class].overlaps(&past_ascii))
                .collect(),
            treatments: Interner::default(),
            lead_edges: IdVec::new(),
            nodes: HashMap::new(),
            uniform: HashMap::new(),
        }
    }

    /// The edges on lead bytes of a state with these targets.
    pub(super) fn lead_bytes(
        &mut self,
        program: &mut Program,
        targets: &IdVec<Class, Option<StateId>>,
    ) -> &[Edge] {
        let key = self.wide_classes.iter().map(|&class| targets[class].map_or(u32::MAX, u32::from));
        let treatment = self.treatments.intern(&Vec::from_iter(key));
        if treatment.is_new {
            let mut edges = Vec::new();
            for Form { leads, later_bits, least } in FORMS {
                let runs = self.runs(targets, least);
                for lead in leads {
                    let first = (lead & 0x3F >> (later_bits / BITS)) << later_bits;
                    let node = self.node(program, &runs, first, later_bits);
                    edges.extend(node.map(|target| Edge { label: lead.into(), target }));
                }
            }
            self.lead_edges.push(edges);
        }
        &self.lead_edges[treatment.id]
    }

    /// The runs from 0 on, in which only the characters from `least` have a target.
    fn runs(&self, targets: &IdVec<Class, Option<StateId>>, least: u32) -> Vec<Run> {
        let mut runs = vec![Run { first: 0, target: None }];
        for run in self.classes.runs[self.classes.run_of(least)..]
            .iter()
            .filter(|run| run.first <= LAST_CHAR)
        {
            runs.push(Run { first: run.first.max(least), target: targets[run.class] });
        }
        runs.push(Run { first: LAST_CHAR + 1, target: None });
        runs.dedup_by_key(|run| run.target);
        runs
    }

    /// The node that reads the last `bits` of the characters from `first`. It recurses three deep.
    fn node(
        &mut self,
        program: &mut Program,
        runs: &[Run],
        first: u32,
        bits: u32,
    ) -> Option<StateId> {
        let at = runs.partition_point(|run| run.first <= first) - 1;
        let is_uniform = runs.get(at + 1).is_none_or(|next| next.first >= first + (1 << bits));
        let only_target = if is_uniform { Some(runs[at].target?) } else { None };
        if bits == 0 {
            return only_target;
        }
        if let Some(&node) = only_target.and_then(|target| self.uniform.get(&(bits, target))) {
            return Some(node);
        }
        let edge = |low: u32| {
            let target = self.node(program, runs, first + (low << (bits - BITS)), bits - BITS)?;
            Some(Edge { label: (0x80 + low).into(), target })
        };
        let edges = (0..1 << BITS).filter_map(edge).collect();
        let node = *self.nodes.entry(edges).or_insert_with_key(|edges| program.add(edges.clone()));
        self.uniform.extend(only_target.map(|target| ((bits, target), node)));
        Some(node)
    }
}
