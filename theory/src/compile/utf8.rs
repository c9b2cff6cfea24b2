//! The states that read the later bytes of a UTF-8 character. Equal ones are shared.

use std::collections::HashMap;

use crate::graph::Graph;
use crate::interner::Interner;
use crate::unit_set::Classes;

/// For each length: the lead bytes, the bits that later bytes hold, and the least character.
const FORMS: [(std::ops::RangeInclusive<u32>, u32, u32); 3] =
    [(0xC2..=0xDF, 6, 0x80), (0xE0..=0xEF, 12, 0x800), (0xF0..=0xF4, 18, 0x1_0000)];

pub(super) struct Encoder<'a> {
    classes: &'a Classes,
    /// The classes that have a character past ASCII.
    pub(super) wide_classes: Vec<u32>,
    /// The lead bytes' edges for each way to treat those classes.
    treatments: Interner,
    leads: Vec<Vec<(u32, u32)>>,
    nodes: HashMap<Vec<(u32, u32)>, u32>,
    /// The node that reads so many more bits, whatever they are, and then goes to a target.
    uniform: HashMap<(u32, u32), u32>,
}

/// The first character of each run that has one target, ascending from 0.
type Runs = [(u32, Option<u32>)];

impl<'a> Encoder<'a> {
    pub(super) fn new(classes: &'a Classes) -> Self {
        let is_wide = |&class: &u32| {
            classes.members[class as usize]
                .ranges()
                .iter()
                .any(|it| it.1 >= 0x80 && it.0 <= char::MAX as u32)
        };
        let wide_classes = (1..classes.count()).filter(is_wide).collect();
        Encoder {
            classes,
            wide_classes,
            treatments: Interner::default(),
            leads: Vec::new(),
            nodes: HashMap::new(),
            uniform: HashMap::new(),
        }
    }

    /// The edges on lead bytes of a state with these targets for its classes.
    pub(super) fn lead_bytes(
        &mut self,
        program: &mut Graph,
        targets: &[Option<u32>],
    ) -> &[(u32, u32)] {
        let key: Vec<u32> = self
            .wide_classes
            .iter()
            .map(|&class| targets[class as usize].unwrap_or(u32::MAX))
            .collect();
        let (id, is_new) = self.treatments.intern(&key);
        if is_new {
            let mut edges = Vec::new();
            for (leads, bits, least) in FORMS {
                let from = self.classes.runs.partition_point(|run| run.0 <= least) - 1;
                let valid =
                    self.classes.runs[from..].iter().filter(|run| run.0 <= char::MAX as u32);
                let valid =
                    valid.map(|&(first, class)| (first.max(least), targets[class as usize]));
                let mut runs: Vec<_> = [(0, None)]
                    .into_iter()
                    .chain(valid)
                    .chain([(char::MAX as u32 + 1, None)])
                    .collect();
                runs.dedup_by_key(|run| run.1);
                for lead in leads {
                    let first = (lead & 0x3F >> (bits / 6)) << bits;
                    edges.extend(self.node(program, &runs, first, bits).map(|node| (lead, node)));
                }
            }
            self.leads.push(edges);
        }
        &self.leads[id as usize]
    }

    /// The node that reads the last `bits` of the characters from `first`. It recurses three deep.
    fn node(&mut self, program: &mut Graph, runs: &Runs, first: u32, bits: u32) -> Option<u32> {
        let run = runs.partition_point(|run| run.0 <= first) - 1;
        let is_uniform = runs.get(run + 1).is_none_or(|next| next.0 >= first + (1 << bits));
        if is_uniform {
            let target = runs[run].1?;
            if let Some(node) =
                if bits == 0 { Some(target) } else { self.uniform.get(&(bits, target)).copied() }
            {
                return Some(node);
            }
        }
        let edge = |low: u32| {
            Some((0x80 + low, self.node(program, runs, first + (low << (bits - 6)), bits - 6)?))
        };
        let edges: Vec<_> = (0..64).filter_map(edge).collect();
        let node = *self
            .nodes
            .entry(edges)
            .or_insert_with_key(|edges| program.add_state(0, edges.clone()));
        self.uniform
            .extend(runs[run].1.filter(|_| is_uniform).map(|target| ((bits, target), node)));
        Some(node)
    }
}
