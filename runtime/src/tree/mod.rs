//! Parse trees, in the rules as the user wrote them. Nothing here recurses.

pub(crate) mod build;
pub(crate) mod derivation;
pub(crate) mod lr;
pub(crate) mod parser;
pub(crate) mod print;

use alloc::string::String;
use alloc::vec::{self, Vec};
use core::marker::PhantomData;
use core::ops::{Index, Range};

use crate::alphabet::{Alphabet, Unit, utf8_len};
use crate::traits::Grammar;
use build::{NONE, Nodes, Stored, Syntax, Tokens};
use derivation::SententialForm;

/// What gives nodes their meaning: the grammar's tables and the input.
pub(crate) struct Context<'a, S: ?Sized> {
    syntax: Syntax<'a>,
    alphabet: Alphabet<'a>,
    source: &'a S,
    bytes: &'a [u8],
    tokens: Tokens,
}

impl<S: ?Sized> Clone for Context<'_, S> {
    fn clone(&self) -> Self {
        Context { tokens: self.tokens.clone(), ..*self }
    }
}

/// A parse tree, which borrows its input: a `str`, a `[u8]` or a slice of tokens.
///
/// It prints as indented text. Where a word has several trees, `parse` takes at each node the first
/// alternative that fits, and then gives the last symbol as little input as it can, then the symbol
/// before that, and so on. So operators associate to the left and repetitions are greedy. It never
/// goes round a cycle of rules.
pub struct Tree<'a, G, S: ?Sized = str> {
    context: Context<'a, S>,
    nodes: Nodes,
    grammar: PhantomData<fn() -> G>,
}

/// A node of a [`Tree`]: one use of a rule, or a leaf, which is one terminal.
///
/// `'t` borrows the tree, and `'a` the input.
pub struct Node<'t, 'a, G, S: ?Sized = str> {
    tree: &'t Tree<'a, G, S>,
    stored: Stored,
    /// The span in the input. An empty node between two tokens stays inside its parent.
    span: (u32, u32),
}

impl<'a, G, S: ?Sized> Tree<'a, G, S> {
    pub(crate) fn new(context: Context<'a, S>, nodes: Nodes) -> Self {
        Tree { context, nodes, grammar: PhantomData }
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'a, G, S> {
        self.node(self.nodes.0[self.nodes.0.len() - 1], (0, u32::MAX))
    }

    fn node(&self, stored: Stored, within: (u32, u32)) -> Node<'_, 'a, G, S> {
        let (tokens, start, end) =
            (&self.context.tokens, stored.start as usize, stored.end as usize);
        let span = match self.context.alphabet.unit() {
            Unit::Char | Unit::Byte => (stored.start, stored.end),
            _ if start < end => (tokens[start][0], tokens[end - 1][1]),
            _ => {
                let at =
                    tokens[..start].last().map_or(0, |token| token[1]).clamp(within.0, within.1);
                (at, at)
            }
        };
        Node { tree: self, stored, span }
    }

    /// Computes a value from the bottom up. See [`Node::fold`].
    pub fn fold<'t, T>(
        &'t self,
        combine: impl FnMut(Node<'t, 'a, G, S>, vec::Drain<'_, T>) -> T,
    ) -> T {
        self.root().fold(combine)
    }

    /// The leftmost derivation, from the start rule to the input.
    pub fn leftmost(&self) -> impl Iterator<Item = SententialForm<'_, 'a, G, S>> {
        derivation::derive(self.root(), false)
    }

    /// The rightmost derivation, from the start rule to the input.
    pub fn rightmost(&self) -> impl Iterator<Item = SententialForm<'_, 'a, G, S>> {
        derivation::derive(self.root(), true)
    }

    /// The tree in Graphviz's DOT language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        print::dot(self.root())
    }
}

impl<'t, 'a, G, S: ?Sized> Node<'t, 'a, G, S> {
    fn origin(self) -> Option<[u32; 3]> {
        (!self.is_leaf()).then(|| self.tree.context.syntax.origin(self.stored.production))
    }

    /// Whether this is a terminal. A rule that derives the empty word is no leaf.
    #[must_use]
    pub fn is_leaf(self) -> bool {
        self.stored.production == NONE
    }

    /// The rule, or `None` for a leaf.
    #[must_use]
    pub fn rule(self) -> Option<G::Rule<'a>>
    where
        G: Grammar,
    {
        G::__rule(self.origin()?[0] as usize, self.name()?)
    }

    /// The rule's name as the grammar spells it, or `None` for a leaf.
    #[must_use]
    pub fn name(self) -> Option<&'a str> {
        Some(self.tree.context.syntax.rule_name(self.origin()?[0]))
    }

    /// The label after `as`, if the alternative has one.
    #[must_use]
    pub fn label(self) -> Option<G::Label<'a>>
    where
        G: Grammar,
    {
        G::__label(self.origin()?[2].checked_sub(1)? as usize, self.label_name()?)
    }

    fn label_name(self) -> Option<&'a str> {
        Some(self.tree.context.syntax.label_name(self.origin()?[2].checked_sub(1)?))
    }

    /// Which of the rule's alternatives this is, from 0, or `None` for a leaf.
    #[must_use]
    pub fn alternative(self) -> Option<usize> {
        Some(self.origin()?[1] as usize)
    }

    /// Where it lies in the input, in bytes (in tokens under `#[tokens]`).
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.span.0 as usize..self.span.1 as usize
    }

    /// Its part of the input.
    #[must_use]
    pub fn text(self) -> &'a S
    where
        S: Index<Range<usize>, Output = S>,
    {
        &self.tree.context.source[self.span()]
    }

    /// Its children from left to right, leaves included.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let Context { alphabet, bytes, .. } = self.tree.context;
        let (mut at, mut next) = (
            if self.is_leaf() { self.stored.end } else { self.stored.start },
            self.stored.first_child,
        );
        core::iter::from_fn(move || {
            let stored = match self.tree.nodes.0.get(next as usize) {
                Some(&child) if child.start == at => {
                    next = child.next_sibling;
                    child
                }
                _ if at == self.stored.end => return None,
                _ => {
                    let len = if alphabet.unit() == Unit::Char {
                        utf8_len(bytes[at as usize])
                    } else {
                        1
                    };
                    Stored {
                        production: NONE,
                        start: at,
                        end: at + len as u32,
                        first_child: NONE,
                        next_sibling: NONE,
                    }
                }
            };
            at = stored.end;
            Some(self.tree.node(stored, self.span))
        })
    }

    /// Its children that are rules, from left to right.
    pub fn subrules(self) -> impl Iterator<Item = Self> + Clone {
        let nodes = &self.tree.nodes.0;
        let children = core::iter::successors(nodes.get(self.stored.first_child as usize), |it| {
            nodes.get(it.next_sibling as usize)
        });
        children.filter(|it| it.production != NONE).map(move |&it| self.tree.node(it, self.span))
    }

    /// This node and all below it, leaves included, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.with_depths().map(|(node, _)| node)
    }

    fn with_depths(self) -> impl Iterator<Item = (Self, usize)> {
        let (mut path, mut next) = (Vec::new(), Some(self));
        core::iter::from_fn(move || {
            let (node, depth) = (next.take()?, path.len());
            path.push(node.children());
            while let (None, Some(siblings)) = (next, path.last_mut()) {
                next = siblings.next();
                if next.is_none() {
                    path.pop();
                }
            }
            Some((node, depth))
        })
    }

    /// Computes a value from the bottom up, at any depth.
    ///
    /// `combine` gets this node and each rule below it, with the values of its
    /// [`subrules`](Self::subrules) in order. Take them with `next`, or see them with `as_slice`.
    pub fn fold<T>(self, mut combine: impl FnMut(Self, vec::Drain<'_, T>) -> T) -> T {
        let (mut path, mut values) = (Vec::new(), Vec::new());
        let (mut node, mut children, mut first_value) = (self, self.subrules(), 0);
        loop {
            if let Some(child) = children.next() {
                path.push((node, children, first_value));
                (node, children, first_value) = (child, child.subrules(), values.len());
                continue;
            }
            let value = combine(node, values.drain(first_value..));
            let Some(parent) = path.pop() else { return value };
            values.push(value);
            (node, children, first_value) = parent;
        }
    }
}

impl<G, S: ?Sized> Clone for Tree<'_, G, S> {
    fn clone(&self) -> Self {
        Tree::new(self.context.clone(), self.nodes.clone())
    }
}

impl<G, S: ?Sized> Clone for Node<'_, '_, G, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, S: ?Sized> Copy for Node<'_, '_, G, S> {}
