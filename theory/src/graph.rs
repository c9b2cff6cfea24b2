//! Finite automata over numbered labels: the subset construction and minimisation.
//!
//! The engines' tables and the course's automata both come from here.

use crate::budget::Budget;
use crate::diagnostic::Error;
use crate::digraph::reach;
use crate::interner::Interner;
use crate::ordering::Arrange;

/// An automaton with silent moves. Its start is state 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct LooseGraph {
    /// The label and target of each state's moves.
    pub(crate) edges: Vec<Vec<(u32, u32)>>,
    pub(crate) silent: Vec<Vec<u32>>,
    /// Zero for a state that does not accept.
    pub(crate) tags: Vec<u32>,
}

/// A deterministic automaton, whose moves may be missing. Its start is state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Graph {
    /// The label and target of each state's moves, ascending by label.
    pub(crate) edges: Vec<Vec<(u32, u32)>>,
    /// Zero for a state that does not accept. States with different tags are never merged.
    pub(crate) tags: Vec<u32>,
}

impl LooseGraph {
    pub(crate) fn add_state(&mut self) -> u32 {
        self.edges.push(Vec::new());
        self.silent.push(Vec::new());
        self.tags.push(0);
        self.tags.len() as u32 - 1
    }

    /// Adds a copy of `graph` whose accepting states move silently to `exit`, and gives its start.
    pub(crate) fn add_copy(&mut self, graph: &Graph, exit: u32) -> u32 {
        let base = self.tags.len() as u32;
        for (edges, &tag) in graph.edges.iter().zip(&graph.tags) {
            self.edges.push(edges.iter().map(|&(label, target)| (label, base + target)).collect());
            self.silent.push(if tag == 0 { Vec::new() } else { vec![exit] });
            self.tags.push(0);
        }
        base
    }

    /// What `states` reach silently, ascending. `seen` is all `false` before and after.
    pub(crate) fn closure(&self, states: &[u32], seen: &mut [bool]) -> Vec<u32> {
        let (mut closure, mut pending) = (Vec::new(), states.to_vec());
        while let Some(state) = pending.pop() {
            if !seen[state as usize] {
                seen[state as usize] = true;
                closure.push(state);
                pending.extend_from_slice(&self.silent[state as usize]);
            }
        }
        closure.iter().for_each(|&state| seen[state as usize] = false);
        closure.sort_unstable();
        closure
    }

    /// The subset construction, breadth first and without the empty set, and each state's subset.
    pub(crate) fn determinize(&self, budget: &mut Budget) -> Result<(Graph, Interner), Error> {
        let (mut graph, mut subsets, mut kernels) =
            (Graph::default(), Interner::default(), Interner::default());
        let (mut seen, mut subset_of_kernel) = (vec![false; self.tags.len()], Vec::new());
        subsets.intern(&self.closure(&[0], &mut seen));
        let mut buckets = Buckets::default();
        while graph.tags.len() < subsets.len() {
            let mut tag = 0;
            for &member in subsets.get(graph.tags.len() as u32) {
                tag = tag.max(self.tags[member as usize]);
                budget.spend(1 + self.edges[member as usize].len())?;
                buckets.add_all(&self.edges[member as usize]);
            }
            let mut edges = Vec::new();
            for label in buckets.labels() {
                let kernel = buckets.get(label);
                let (id, is_new) = kernels.intern(kernel);
                if is_new {
                    let closure = self.closure(kernel, &mut seen);
                    budget.spend(4 + closure.len())?;
                    subset_of_kernel.push(subsets.intern(&closure).0);
                }
                edges.push((label, subset_of_kernel[id as usize]));
            }
            buckets.clear();
            graph.edges.push(edges);
            graph.tags.push(tag);
        }
        Ok((graph, subsets))
    }
}

/// A shortest way from the start to each state.
pub(crate) struct ShortestPaths {
    /// The states that the start reaches, nearest first.
    pub(crate) order: Vec<u32>,
    last_move: Vec<Option<(u32, u32)>>,
}

impl ShortestPaths {
    pub(crate) fn labels(&self, state: u32) -> Vec<u32> {
        let moves = std::iter::successors(self.last_move[state as usize], |it| {
            self.last_move[it.0 as usize]
        });
        let mut labels: Vec<u32> = moves.map(|it| it.1).collect();
        labels.reverse();
        labels
    }
}

/// Values grouped by a small label, without hashing or allocating again.
#[derive(Default)]
pub(crate) struct Buckets {
    values: Vec<Vec<u32>>,
    used: Vec<u32>,
}

impl Buckets {
    pub(crate) fn add(&mut self, label: u32, value: u32) {
        if label as usize >= self.values.len() {
            self.values.resize(label as usize + 1, Vec::new());
        }
        let bucket = &mut self.values[label as usize];
        if bucket.is_empty() {
            self.used.push(label);
        }
        bucket.push(value);
    }

    pub(crate) fn add_all(&mut self, pairs: &[(u32, u32)]) {
        for &(label, value) in pairs {
            self.add(label, value);
        }
    }

    /// The labels in use, ascending.
    pub(crate) fn labels(&mut self) -> Vec<u32> {
        self.used.sort_unstable();
        self.used.clone()
    }

    pub(crate) fn get(&self, label: u32) -> &[u32] {
        self.values.get(label as usize).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn clear(&mut self) {
        while let Some(label) = self.used.pop() {
            self.values[label as usize].clear();
        }
    }
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.tags.len()
    }

    /// States and moves together.
    pub(crate) fn size(&self) -> usize {
        self.len() + self.edges.iter().map(Vec::len).sum::<usize>()
    }

    pub(crate) fn add_state(&mut self, tag: u32, edges: Vec<(u32, u32)>) -> u32 {
        self.tags.push(tag);
        self.edges.push(edges);
        self.tags.len() as u32 - 1
    }

    pub(crate) fn next(&self, state: u32, label: u32) -> Option<u32> {
        let edges = &self.edges[state as usize];
        edges.binary_search_by_key(&label, |edge| edge.0).ok().map(|at| edges[at].1)
    }

    fn sources(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.len()];
        for (state, edges) in self.edges.iter().enumerate() {
            let mut last = u32::MAX;
            for &(_, target) in edges {
                if target != last {
                    sources[target as usize].push(state);
                    last = target;
                }
            }
        }
        sources
    }

    pub(crate) fn shortest_paths(&self) -> ShortestPaths {
        let mut paths = ShortestPaths { order: vec![0], last_move: vec![None; self.len()] };
        let mut next = 0;
        while let Some(&state) = paths.order.get(next) {
            for &(label, target) in &self.edges[state as usize] {
                if target != 0 && paths.last_move[target as usize].is_none() {
                    paths.last_move[target as usize] = Some((state, label));
                    paths.order.push(target);
                }
            }
            next += 1;
        }
        paths
    }

    /// The states from which an accepting one can be reached.
    #[cfg(feature = "course")]
    pub(crate) fn live(&self) -> Vec<bool> {
        reach(&self.sources(), (0..self.len()).filter(|&state| self.tags[state] != 0))
    }

    /// The smallest equivalent automaton. It has no dead state, unless that is its start.
    pub(crate) fn minimize(&self, budget: &mut Budget) -> Result<Graph, Error> {
        Ok(self.quotient(&self.partition(budget, |_| {})?).0)
    }

    /// Moore's refinement: the block of each state, where block 0 holds the dead states.
    ///
    /// `on_round` sees the first partition and each finer one. A round looks only at the states
    /// whose successors changed block, so that a long chain takes linear time.
    pub(crate) fn partition(
        &self,
        budget: &mut Budget,
        mut on_round: impl FnMut(&[u32]),
    ) -> Result<Vec<u32>, Error> {
        let sources = self.sources();
        let live = reach(&sources, (0..self.len()).filter(|&state| self.tags[state] != 0));
        let mut tags = Interner::default();
        let first_block =
            |state: usize| if live[state] { 1 + tags.intern(&[self.tags[state]]).0 } else { 0 };
        let mut blocks: Vec<u32> = (0..self.len()).map(first_block).collect();
        let mut sizes = vec![0usize; tags.len() + 1];
        blocks.iter().for_each(|&block| sizes[block as usize] += 1);
        let mut dirty: Vec<usize> = (0..self.len()).filter(|&state| live[state]).collect();
        let (mut key, mut is_dirty) = (Vec::new(), vec![false; self.len()]);
        loop {
            on_round(&blocks);
            let (mut signatures, mut groups) = (Interner::default(), Vec::<Vec<usize>>::new());
            for &state in &dirty {
                is_dirty[state] = false;
                if sizes[blocks[state] as usize] == 1 {
                    continue;
                }
                budget.spend(1 + self.edges[state].len() / 4)?;
                key.clear();
                key.push(blocks[state]);
                for &(label, target) in &self.edges[state] {
                    if live[target as usize] {
                        key.push(label);
                        key.push(blocks[target as usize]);
                    }
                }
                match signatures.intern(&key) {
                    (_, true) => groups.push(vec![state]),
                    (group, false) => groups[group as usize].push(state),
                }
            }
            dirty.clear();
            let blocks_before = sizes.len();
            // Smallest first, so that a block's largest part is the one left with its number.
            groups.arrange_by_key(Vec::len);
            for group in groups {
                let old = blocks[group[0]] as usize;
                if sizes[old] == group.len() {
                    continue;
                }
                sizes[old] -= group.len();
                for &state in &group {
                    blocks[state] = sizes.len() as u32;
                    dirty.extend(
                        sources[state]
                            .iter()
                            .filter(|&&it| !std::mem::replace(&mut is_dirty[it], true)),
                    );
                }
                sizes.push(group.len());
            }
            if sizes.len() == blocks_before {
                return Ok(blocks);
            }
        }
    }

    /// The automaton of the blocks that the start reaches, breadth first, and a member of each.
    pub(crate) fn quotient(&self, blocks: &[u32]) -> (Graph, Vec<usize>) {
        let (mut graph, mut members) = (Graph::default(), vec![0]);
        let mut numbers = vec![u32::MAX; self.len() + 2];
        numbers[blocks[0] as usize] = 0;
        while let Some(&state) = members.get(graph.len()) {
            let mut edges = Vec::with_capacity(self.edges[state].len());
            for &(label, target) in &self.edges[state] {
                let block = blocks[target as usize] as usize;
                if block != 0 {
                    if numbers[block] == u32::MAX {
                        numbers[block] = members.len() as u32;
                        members.push(target as usize);
                    }
                    edges.push((label, numbers[block]));
                }
            }
            graph.add_state(self.tags[state], edges);
        }
        (graph, members)
    }
}
