//! All the trees of an input, shared in a graph of at most cubic size.
//!
//! `earley` builds the `graph`. `choices` takes one tree out of it, by `preference`, and `count` counts them all.

mod choices;
mod count;
mod earley;
mod graph;
mod preference;

use core::fmt;
use core::marker::PhantomData;

use choices::Choices;
pub use count::Count;
pub(super) use earley::parse;
pub(super) use graph::Graph;

use super::nodes::Nodes;
use super::scanner::Scanner;
use super::tree::{Context, Tree};
use crate::limits::{Cost, Limit, Limits, Meter};

/// The tree of a word by way of its forest, or `None` for any other input.
pub(super) fn tree(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Nodes>, Limit> {
    let graph = parse(table, scanner, meter, max_bytes)?;
    graph.map(|graph| graph.tree(&mut Choices::default(), meter, max_bytes)).transpose()
}

/// Every tree of an input, however many there are, in at most cubic space.
///
/// Groups and repetitions count as rules would, although they leave no node. So two trees can look
/// alike: `"a"* "a"*` has two for `a`.
///
/// ```
/// kasami::grammar! { struct Minus { E -> E "-" E | '0'..='9'; } }
///
/// let forest = Minus::forest("9-5-1")?;
/// assert_eq!(forest.count(), 2);
/// let left_sides = forest.trees().map(|tree| tree.root().children().next().unwrap().text());
/// assert!(left_sides.eq(["9-5", "9"]));
/// # Ok::<(), kasami::Error>(())
/// ```
pub struct Forest<'a, G, S: ?Sized = str> {
    context: Context<'a, S>,
    graph: Graph<'a>,
    /// The tree that `#[prefer(shift)]` picks, which comes before the others.
    preferred: Option<Nodes>,
    grammar: PhantomData<fn() -> G>,
}

impl<'a, G, S: ?Sized> Forest<'a, G, S> {
    pub(super) fn new(context: Context<'a, S>, graph: Graph<'a>, preferred: Option<Nodes>) -> Self {
        Forest { context, graph, preferred, grammar: PhantomData }
    }

    /// The number of trees.
    #[must_use]
    pub fn count(&self) -> Count {
        count::trees(&self.graph)
    }

    /// Whether there is more than one tree. It is quicker than counting them.
    #[must_use]
    pub fn is_ambiguous(&self) -> bool {
        let nodes = self.graph.bottom_up();
        nodes.is_none_or(|nodes| nodes.iter().any(|&node| self.graph.has_choice(node)))
    }

    /// The trees, each built when it is asked for. The first is the one that `parse` gives.
    ///
    /// If there are infinitely many, the iterator never ends.
    ///
    /// # Panics
    /// If one tree takes more than 1 GiB, as the tree of an empty word can be exponential.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'a, G, S>> + '_ {
        self.trees_within(Limits::new()).map(|tree| tree.unwrap_or_else(|limit| panic!("{limit}")))
    }

    /// As [`trees`](Self::trees), with a message in place of a tree that is too large.
    #[doc(hidden)]
    pub fn trees_within(
        &self,
        limits: Limits,
    ) -> impl Iterator<Item = Result<Tree<'a, G, S>, &'static str>> + '_ {
        let mut choices = Choices::default();
        let mut is_first = true;
        let all = core::iter::from_fn(move || {
            if !core::mem::take(&mut is_first) {
                choices.advance()?;
            }
            let meter = &mut limits.meter(Cost::Unbounded);
            Some(self.graph.tree(&mut choices, meter, limits.max_bytes(Cost::Unbounded)))
        });
        let mut given = self.preferred.as_ref();
        let others = all.filter(move |nodes| {
            given
                .take_if(|given| nodes.as_ref().is_ok_and(|nodes| nodes.look_like(given)))
                .is_none()
        });
        let tree = |nodes| Tree::new(self.context.clone(), nodes);
        self.preferred
            .clone()
            .map(Ok)
            .into_iter()
            .chain(others)
            .map(move |nodes| nodes.map(tree).map_err(Limit::message))
    }
}

impl<G, S: ?Sized> Clone for Forest<'_, G, S> {
    fn clone(&self) -> Self {
        Forest::new(self.context.clone(), self.graph.clone(), self.preferred.clone())
    }
}

impl<G, S: ?Sized> fmt::Debug for Forest<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("nodes", &self.graph.node_count()).finish_non_exhaustive()
    }
}
