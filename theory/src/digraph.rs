//! Directed graphs as adjacency lists, and sets that flow along their edges. Nothing recurses.

/// Which nodes the `roots` reach.
pub(crate) fn reach(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !seen[node] {
            seen[node] = true;
            pending.extend_from_slice(&edges[node]);
        }
    }
    seen
}

/// Strongly connected components, each after all that it reaches (Tarjan, 1972).
pub(crate) struct Components {
    pub(crate) members: Vec<Vec<usize>>,
    /// The component of each node.
    pub(crate) of: Vec<usize>,
    /// Whether each node reaches itself.
    pub(crate) on_cycle: Vec<bool>,
}

impl Components {
    pub(crate) fn new(edges: &[Vec<usize>]) -> Self {
        const UNSET: usize = usize::MAX;
        let (mut members, mut of) = (Vec::new(), vec![UNSET; edges.len()]);
        let (mut low, mut open) = (vec![UNSET; edges.len()], Vec::new());
        // A node, its next edge, and its place among the open nodes.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        for root in 0..edges.len() {
            if low[root] == UNSET {
                path.push((root, 0, open.len()));
            }
            while let Some(&mut (node, ref mut next, place)) = path.last_mut() {
                if low[node] == UNSET {
                    low[node] = place;
                    open.push(node);
                }
                match edges[node].get(*next) {
                    Some(&target) if low[target] == UNSET => path.push((target, 0, open.len())),
                    Some(&target) => {
                        *next += 1;
                        if of[target] == UNSET {
                            low[node] = low[node].min(low[target]);
                        }
                    }
                    None => {
                        path.pop();
                        if low[node] == place {
                            let component = open.split_off(place);
                            component.iter().for_each(|&member| of[member] = members.len());
                            members.push(component);
                        }
                    }
                }
            }
        }
        let on_cycle =
            (0..edges.len()).map(|node| edges[node].iter().any(|&it| of[it] == of[node])).collect();
        Components { members, of, on_cycle }
    }
}

/// A set of small integers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bits(pub(crate) Vec<u32>);

impl Bits {
    /// An empty set with room for `0..len`.
    pub(crate) fn new(len: usize) -> Self {
        Bits(vec![0; len.div_ceil(32)])
    }

    pub(crate) fn insert(&mut self, bit: u32) {
        self.0[bit as usize / 32] |= 1 << (bit % 32);
    }

    pub(crate) fn contains(&self, bit: u32) -> bool {
        self.0[bit as usize / 32] >> (bit % 32) & 1 == 1
    }

    /// Adds every member of `other`, and tells whether any was new.
    pub(crate) fn add(&mut self, other: &Bits) -> bool {
        let (ours, theirs, mut new, mut at) = (&mut self.0[..], &other.0[..], 0, 0);
        while at < ours.len() {
            new |= theirs[at] & !ours[at];
            ours[at] |= theirs[at];
            at += 1;
        }
        new != 0
    }

    pub(crate) fn overlaps(&self, other: &Bits) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub(crate) fn members(&self) -> Vec<u32> {
        let mut members = Vec::new();
        for (index, &word) in self.0.iter().enumerate() {
            let mut word = word;
            while word != 0 {
                members.push(index as u32 * 32 + word.trailing_zeros());
                word &= word - 1;
            }
        }
        members
    }
}

/// Adds to each node's set the sets of all the nodes that it reaches.
pub(crate) fn gather(sets: &mut [Bits], edges: &[Vec<usize>]) {
    for component in Components::new(edges).members {
        let mut all = sets[component[0]].clone();
        for &target in component.iter().flat_map(|&member| &edges[member]) {
            all.add(&sets[target]);
        }
        component.iter().for_each(|&member| sets[member].clone_from(&all));
    }
}
