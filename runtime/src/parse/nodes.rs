//! A tree's nodes, and how a parser builds them from the bottom up.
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

use crate::ids::Link;
use crate::layout::lr::LrState;
use crate::layout::productions::{Literal, ProductionId, Productions, Shape};
use crate::limits::Limit;

id! {
    /// A stored node.
    pub(super) struct NodeId;
}

#[derive(Clone, Copy)]
pub(super) struct Stored {
    /// None for a leaf.
    pub(super) production: Link<ProductionId>,
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) first_child: Link<NodeId>,
    pub(super) next_sibling: Link<NodeId>,
}

impl Stored {
    #[inline(always)]
    pub(super) fn leaf(start: u32, end: u32) -> Self {
        Stored {
            production: Link::NONE,
            start,
            end,
            first_child: Link::NONE,
            next_sibling: Link::NONE,
        }
    }
}

/// A symbol that has been read: where it starts, and the list of nodes that it passes upwards.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    /// For the LR parser's use.
    pub(super) state: LrState,
    start: u32,
    first: Link<NodeId>,
    last: Link<NodeId>,
}

impl Phrase {
    /// A phrase with no nodes, such as one unit.
    #[inline(always)]
    pub(super) fn at(start: u32) -> Self {
        Phrase { state: LrState::START, start, first: Link::NONE, last: Link::NONE }
    }

    #[inline(always)]
    pub(super) fn in_state(self, state: LrState) -> Self {
        Phrase { state, ..self }
    }
}

/// The nodes of one tree. The root is the last.
#[derive(Clone, Default)]
pub(super) struct Nodes(Vec<Stored>);

impl Nodes {
    pub(super) fn root(&self) -> Stored {
        self.0[self.0.len() - 1]
    }

    #[inline(always)]
    pub(super) fn follow(&self, link: Link<NodeId>) -> Option<Stored> {
        link.follow(&self.0).copied()
    }

    /// The phrase that is just this node.
    #[inline(always)]
    fn add(&mut self, node: Stored) -> Phrase {
        let link = Link::to(NodeId::new(self.0.len()));
        self.0.push(node);
        Phrase { first: link, last: link, ..Phrase::at(node.start) }
    }

    #[inline(always)]
    fn append(&mut self, whole: &mut Phrase, parts: &[Phrase]) {
        for part in parts.iter().filter(|part| !part.first.is_none()) {
            match whole.last.get() {
                Some(last) => self.0[last.index()].next_sibling = part.first,
                None => whole.first = part.first,
            }
            whole.last = part.last;
        }
    }

    /// Joins the phrases of a production's body, which ends at `end`.
    #[inline(always)]
    pub(super) fn reduce(
        &mut self,
        productions: &Productions<'_>,
        id: ProductionId,
        body: &[Phrase],
        end: u32,
    ) -> Phrase {
        let production = productions.all.at(id);
        let start_of = |symbol: usize| body.get(symbol).map_or(end, |phrase| phrase.start);
        let start = start_of(0);
        let mut whole = Phrase::at(start);
        let mut done = 0;
        if production.has_literals {
            for Literal { start: first, end: after } in productions.literals.at(id).iter() {
                self.append(&mut whole, &body[done..first as usize]);
                done = after as usize;
                let leaf = self.add(Stored::leaf(start_of(first as usize), start_of(done)));
                self.append(&mut whole, &[leaf]);
            }
        }
        self.append(&mut whole, &body[done..]);
        let leaf = Stored::leaf(start, end);
        match production.shape {
            Shape::Node => {
                self.add(Stored { production: Link::to(id), first_child: whole.first, ..leaf })
            }
            Shape::Leaf if start < end => self.add(leaf),
            Shape::Leaf | Shape::Hidden => whole,
        }
    }

    /// Fails if the nodes and this many phrases pass a limit in bytes.
    #[inline(always)]
    pub(super) fn fit(&self, phrases: usize, max_bytes: usize) -> Result<(), Limit> {
        let fits = self.0.len() * size_of::<Stored>() + phrases * size_of::<Phrase>() <= max_bytes;
        if fits && self.0.len() < i32::MAX as usize { Ok(()) } else { Err(Limit::Memory) }
    }

    /// The production of each node that is not a leaf, parents first.
    pub(super) fn preorder(&self) -> impl Iterator<Item = ProductionId> + '_ {
        let mut pending = alloc::vec![self.root()];
        let all = core::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.follow(node.next_sibling));
            pending.extend(self.follow(node.first_child));
            Some(node)
        });
        all.filter_map(|node| node.production.get())
    }
}
