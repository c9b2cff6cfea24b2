//! Directed graphs as adjacency lists. Nothing recurses.

use super::ids::{Id, IdVec};

/// The nodes that each node has an edge to.
pub type Edges<I> = IdVec<I, Vec<I>>;

/// Which nodes the `roots` reach.
pub fn reach<I: Id>(edges: &Edges<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = edges.each(false);
    let mut pending = Vec::from_iter(roots);
    while let Some(node) = pending.pop() {
        if seen.mark(node) {
            pending.extend_from_slice(&edges[node]);
        }
    }
    seen
}

/// The nodes that a root reaches, each after its targets but for the edges that close a cycle.
pub fn postorder<I: Id>(edges: &Edges<I>, root: I) -> Vec<I> {
    let mut is_seen = edges.each(false);
    is_seen[root] = true;
    let mut path = vec![(root, edges[root].iter())];
    let mut order = Vec::new();
    while let Some((node, targets)) = path.last_mut() {
        match targets.find(|&&target| is_seen.mark(target)) {
            Some(&target) => path.push((target, edges[target].iter())),
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

/// The same graph with every edge turned round.
pub fn reversed<I: Id>(edges: &Edges<I>) -> Edges<I> {
    let mut sources = edges.each(Vec::new());
    for (source, targets) in edges.entries() {
        for &target in targets {
            sources[target].push(source);
        }
    }
    sources
}

crate::id! {
    /// A strongly connected component. It comes after all that it reaches.
    pub struct ComponentId;
}

/// Strongly connected components (Tarjan, 1972).
pub struct Components<I> {
    /// The nodes of each component.
    pub members: IdVec<ComponentId, Vec<I>>,
    /// The component of each node.
    pub of: IdVec<I, ComponentId>,
    /// Whether each node reaches itself.
    pub on_cycle: IdVec<I, bool>,
}

/// A node on the path of the search.
struct Visit<I> {
    node: I,
    next_edge: usize,
    /// Its place among the nodes that have no component yet.
    place: usize,
}

impl<I: Id> Components<I> {
    /// Finds the components.
    pub fn new(edges: &Edges<I>) -> Self {
        let mut members = IdVec::new();
        let mut of: IdVec<I, Option<ComponentId>> = edges.each(None);
        // The earliest place that each visited node is known to reach.
        let mut low: IdVec<I, Option<usize>> = edges.each(None);
        let mut open = Vec::new();
        let mut path = Vec::new();
        for root in edges.ids() {
            if low[root].is_none() {
                path.push(Visit { node: root, next_edge: 0, place: open.len() });
            }
            while let Some(&mut Visit { node, ref mut next_edge, place }) = path.last_mut() {
                if low[node].is_none() {
                    low[node] = Some(place);
                    open.push(node);
                }
                match edges[node].get(*next_edge) {
                    Some(&target) if low[target].is_none() => {
                        path.push(Visit { node: target, next_edge: 0, place: open.len() });
                    }
                    Some(&target) => {
                        *next_edge += 1;
                        if of[target].is_none() {
                            low[node] = low[node].min(low[target]);
                        }
                    }
                    None => {
                        path.pop();
                        if low[node] == Some(place) {
                            let component = open.split_off(place);
                            component.iter().for_each(|&node| of[node] = Some(members.next_id()));
                            members.push(component);
                        }
                    }
                }
            }
        }
        let of: IdVec<I, ComponentId> = of.into_iter().flatten().collect();
        let returns = |node: I| edges[node].iter().any(|&target| of[target] == of[node]);
        let on_cycle = edges.ids().map(returns).collect();
        Components { members, of, on_cycle }
    }

    /// Whether two nodes reach each other.
    pub fn are_together(&self, a: I, b: I) -> bool {
        self.of[a] == self.of[b]
    }

    /// Every node, each component after all that it reaches.
    pub fn bottom_up(&self) -> impl DoubleEndedIterator<Item = I> {
        self.members.iter().flatten().copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_component_comes_after_all_that_it_reaches() {
        let edges: Edges<u32> = vec![vec![1], vec![2], vec![1, 3], vec![], vec![4]].into();
        let components = Components::new(&edges);
        assert_eq!(*components.members, [vec![3], vec![1, 2], vec![0], vec![4]]);
        assert!(components.on_cycle.marked().eq([1, 2, 4]));
        assert!(reach(&edges, [2]).marked().eq([1, 2, 3]));
        assert!(reach(&reversed(&edges), [2]).marked().eq([0, 1, 2]));
    }
}
