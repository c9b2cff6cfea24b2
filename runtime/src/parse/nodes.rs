//! A tree's nodes, and how a parser builds them: from the bottom up, or as a [`Growth`] from the top.
//!
//! Leaves of one unit are not stored: they are the gaps between a node's stored children. With
//! `List -> "[" Name "]"; Name -> 'a'..='z'+;` the input `[abc]` stores two nodes:
//!
//! ```text
//! List 0..5, whose only stored child is Name     the gaps 0..1 and 4..5 are the brackets
//! Name 1..4, with no stored child                the gap 1..4 is three letters
//! ```
//!
//! Positions count bytes, or tokens where there are any.

use alloc::vec::Vec;
use core::ops::Range;

use super::lr::{Phrase, Reduce};
use super::scanner::Token;
use crate::ids::Link;
use crate::layout::origins::{Mark, OriginId};
use crate::layout::productions::{Literal, Production, Productions};
use crate::limits::Limit;

id! {
    /// A stored node.
    pub(super) struct NodeId;
}

#[derive(Clone, Copy)]
pub(super) struct Stored {
    /// None for a leaf.
    pub(super) origin: Link<OriginId>,
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) first_child: Link<NodeId>,
    pub(super) next_sibling: Link<NodeId>,
}

impl Stored {
    #[inline(always)]
    pub(super) fn leaf(start: u32, end: u32) -> Self {
        Stored { origin: Link::NONE, start, end, first_child: Link::NONE, next_sibling: Link::NONE }
    }
}

/// The nodes that a phrase passes upwards.
#[derive(Clone, Copy)]
pub(super) struct Siblings {
    first: Link<NodeId>,
    last: Link<NodeId>,
}

/// What hears of nodes from left to right, of each before its children and again after them.
pub(super) trait Grow {
    /// What can stop it.
    type Halt: From<Limit>;

    /// Begins a node, or with no origin a leaf.
    fn open(&mut self, origin: Link<OriginId>, start: u32);

    /// Begins a node round the one that has just ended.
    fn reopen(&mut self, origin: OriginId);

    /// Ends the innermost node.
    fn close(&mut self, end: u32, tokens: &[Token]) -> Result<(), Self::Halt>;

    /// Fails if what it holds and some other bytes pass a limit.
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit>;
}

/// Fails if a list and some other bytes pass a limit, or if its indices outgrow a link.
#[inline(always)]
pub(super) fn fit_list<T>(list: &[T], other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
    let fits = size_of_val(list) + other_bytes <= max_bytes;
    if fits && list.len() < i32::MAX as usize { Ok(()) } else { Err(Limit::Memory) }
}

/// The nodes of one tree.
#[derive(Clone, Default)]
pub(super) struct Nodes {
    all: Vec<Stored>,
    root: NodeId,
}

/// Nodes that are added from left to right, each before its children.
pub(super) struct Growth {
    nodes: Nodes,
    /// The innermost node that has not ended. Until it does, its `next_sibling` is its parent.
    open: Link<NodeId>,
    /// Its last child so far.
    previous: Link<NodeId>,
}

impl Growth {
    #[inline(always)]
    pub(super) fn with_capacity(nodes: usize) -> Self {
        let nodes = Nodes { all: Vec::with_capacity(nodes), root: NodeId(0) };
        Growth { nodes, open: Link::NONE, previous: Link::NONE }
    }

    #[inline(always)]
    pub(super) fn finish(self) -> Nodes {
        self.nodes
    }
}

impl Grow for Growth {
    type Halt = Limit;

    #[inline(always)]
    fn open(&mut self, origin: Link<OriginId>, start: u32) {
        let all = &mut self.nodes.all;
        let new = Link::to(NodeId::new(all.len()));
        match (self.previous.get(), self.open.get()) {
            (Some(previous), _) => all[previous.index()].next_sibling = new,
            (None, Some(parent)) => all[parent.index()].first_child = new,
            (None, None) => {}
        }
        all.push(Stored { origin, next_sibling: self.open, ..Stored::leaf(start, start) });
        self.open = new;
        self.previous = Link::NONE;
    }

    /// Only an iteration does so, and that is no node of a tree.
    #[inline(always)]
    fn reopen(&mut self, _: OriginId) {}

    #[inline(always)]
    fn close(&mut self, end: u32, _: &[Token]) -> Result<(), Limit> {
        if let Some(id) = self.open.get() {
            let node = &mut self.nodes.all[id.index()];
            node.end = end;
            self.previous = self.open;
            self.open = core::mem::replace(&mut node.next_sibling, Link::NONE);
        }
        Ok(())
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        self.nodes.fit(other_bytes, max_bytes)
    }
}

impl Reduce for Nodes {
    type Made = Siblings;
    type Halt = Limit;

    #[inline(always)]
    fn nothing(&self) -> Siblings {
        Siblings { first: Link::NONE, last: Link::NONE }
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        productions: &Productions<'_>,
        production: Production,
        body: &[Phrase<Siblings>],
        Range { start, end }: Range<u32>,
        _: &[Token],
    ) -> Result<Siblings, Limit> {
        let start_of = |symbol: usize| body.get(symbol).map_or(end, |phrase| phrase.start);
        let mut whole = self.nothing();
        let mut done = 0;
        if let Some(literals) = production.literals.get() {
            for Literal { start: first, end: after } in productions.literals.at(literals).iter() {
                body[done..first as usize]
                    .iter()
                    .for_each(|part| self.append(&mut whole, part.made));
                done = after as usize;
                let leaf = self.add(Stored::leaf(start_of(first as usize), start_of(done)));
                self.append(&mut whole, leaf);
            }
        }
        body[done..].iter().for_each(|part| self.append(&mut whole, part.made));
        let leaf = Stored::leaf(start, end);
        Ok(match production.mark {
            Mark::Node(origin) => {
                self.add(Stored { origin: Link::to(origin), first_child: whole.first, ..leaf })
            }
            Mark::Leaf if start < end => self.add(leaf),
            Mark::Leaf | Mark::Hidden => whole,
        })
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        fit_list(&self.all, other_bytes, max_bytes)
    }
}

impl Nodes {
    #[inline(always)]
    pub(super) fn root(&self) -> Stored {
        self.all[self.root.index()]
    }

    /// The tree whose root is the only one of some siblings.
    pub(super) fn rooted(self, root: Siblings) -> Self {
        Nodes { root: root.first.get().unwrap_or_default(), ..self }
    }

    #[inline(always)]
    pub(super) fn follow(&self, link: Link<NodeId>) -> Option<Stored> {
        link.follow(&self.all).copied()
    }

    #[inline(always)]
    fn add(&mut self, node: Stored) -> Siblings {
        let link = Link::to(NodeId::new(self.all.len()));
        self.all.push(node);
        Siblings { first: link, last: link }
    }

    #[inline(always)]
    fn append(&mut self, whole: &mut Siblings, part: Siblings) {
        if !part.first.is_none() {
            match whole.last.get() {
                Some(last) => self.all[last.index()].next_sibling = part.first,
                None => whole.first = part.first,
            }
            whole.last = part.last;
        }
    }

    /// Tells of every node as a parser would.
    pub(super) fn replay<G: Grow>(&self, grow: &mut G, tokens: &[Token]) -> Result<(), G::Halt> {
        let mut path = Vec::new();
        let mut next = Some(self.root());
        loop {
            while let Some(node) = next {
                grow.open(node.origin, node.start);
                path.push(node);
                next = self.follow(node.first_child);
            }
            let Some(node) = path.pop() else { return Ok(()) };
            grow.close(node.end, tokens)?;
            next = self.follow(node.next_sibling);
        }
    }

    /// Every stored node, parents first.
    pub(super) fn preorder(&self) -> impl Iterator<Item = Stored> + '_ {
        let mut pending = alloc::vec![self.root()];
        core::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.follow(node.next_sibling));
            pending.extend(self.follow(node.first_child));
            Some(node)
        })
    }

    /// Whether two trees cannot be told apart.
    pub(super) fn look_like(&self, other: &Nodes) -> bool {
        let shown = |node: Stored| {
            (
                node.origin,
                node.start..node.end,
                node.first_child.is_none(),
                node.next_sibling.is_none(),
            )
        };
        self.preorder().map(shown).eq(other.preorder().map(shown))
    }
}
