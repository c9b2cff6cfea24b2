//! All the trees of an input, shared in a graph of at most cubic size.
//!
//! `earley` builds the `graph`. `choices` takes one tree out of it, and `count` counts them all.

mod choices;
mod count;
mod earley;
mod graph;

use core::fmt;
use core::marker::PhantomData;

pub(super) use choices::Choices;
pub use count::Count;
pub(super) use earley::parse;
pub(super) use graph::Graph;

use super::tree::{Context, Tree};
use crate::limits::{Limit, Limits};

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
    grammar: PhantomData<fn() -> G>,
}

impl<'a, G, S: ?Sized> Forest<'a, G, S> {
    pub(super) fn new(context: Context<'a, S>, graph: Graph<'a>) -> Self {
        Forest { context, graph, grammar: PhantomData }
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
        core::iter::from_fn(move || {
            if !core::mem::take(&mut is_first) {
                choices.advance()?;
            }
            let nodes = self.graph.tree(&mut choices, limits).map_err(Limit::message);
            Some(nodes.map(|nodes| Tree::new(self.context.clone(), nodes)))
        })
    }
}

impl<G, S: ?Sized> Clone for Forest<'_, G, S> {
    fn clone(&self) -> Self {
        Forest::new(self.context.clone(), self.graph.clone())
    }
}

impl<G, S: ?Sized> fmt::Debug for Forest<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("nodes", &self.graph.node_count()).finish_non_exhaustive()
    }
}
