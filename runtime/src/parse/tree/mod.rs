//! Parse trees, in the rules as the user wrote them. Nothing here recurses.

mod derivation;
mod kept;
mod print;

use alloc::string::String;
use alloc::vec::{self, Vec};
use core::marker::PhantomData;
use core::ops::{Index, Range};

pub use derivation::SententialForm;

use super::nodes::{Nodes, Stored};
use super::scanner::Token;
use crate::ids::Link;
use crate::input::utf8::sequence_len;
use crate::layout::alphabet::{Alphabet, Unit};
use crate::layout::origins::{Origin, OriginId, Origins};
use crate::layout::productions::RuleId;
use crate::layout::vocabulary::Vocabulary;
use crate::names::Grammar;
use crate::report::Owner;

/// What gives nodes their meaning: the grammar's tables and the input.
pub(super) struct Context<'a, S: ?Sized> {
    pub(super) origins: &'a [u8],
    pub(super) owner: &'a Owner,
    pub(super) source: &'a S,
    pub(super) bytes: &'a [u8],
    /// With any, the positions of nodes count these.
    pub(super) tokens: Vec<Token>,
    /// Where the tokens have been dropped, the nodes that were invented, in order.
    pub(super) invented: Vec<(Range<u32>, Link<OriginId>)>,
}

impl<'a, S: ?Sized> Context<'a, S> {
    #[inline(always)]
    fn origins(&self) -> Origins<'a> {
        Origins::new(self.origins)
    }

    #[inline(always)]
    fn alphabet(&self) -> Alphabet<'a> {
        self.vocabulary().alphabet()
    }

    #[inline(always)]
    fn vocabulary(&self) -> Vocabulary<'a> {
        Vocabulary::new(self.owner.bytes())
    }
}

impl<S: ?Sized> Clone for Context<'_, S> {
    fn clone(&self) -> Self {
        Context { tokens: self.tokens.clone(), invented: self.invented.clone(), ..*self }
    }
}

/// A parse tree, which borrows its input: a `str`, a `[u8]` or a slice of tokens.
///
/// It prints as indented text. Where a word has several trees, `parse` takes at each node the first
/// alternative that fits, and then gives the last symbol as little input as it can, then the symbol
/// before that, and so on. So operators associate to the left. In a repetition the first iteration
/// takes as much as it can, then the second, and so on. It never goes round a cycle of rules.
///
/// Under `#[keep(…)]` it has only the root and the rules listed there, and no leaves.
///
/// ```
/// kasami::grammar! {
///     struct Sum { Sum -> Sum "+" Number | Number; Number -> ('0'..='9')+; }
/// }
///
/// let tree = Sum::parse("1+20")?;
/// let value = tree.fold(|node, values| match node.rule() {
///     Some(SumRule::Number) => node.text().parse().unwrap(),
///     _ => values.sum::<u32>(),
/// });
/// assert_eq!(value, 21);
/// assert_eq!(tree.leftmost().nth(1).unwrap().to_string(), "Sum + Number");
/// # Ok::<(), kasami::Error>(())
/// ```
pub struct Tree<'a, G, S: ?Sized = str> {
    context: Context<'a, S>,
    nodes: Nodes,
    grammar: PhantomData<fn() -> G>,
}

/// A node of a [`Tree`]: one use of a rule, or a leaf, which is one terminal.
///
/// `'t` borrows the tree, and `'a` the input.
///
/// ```
/// kasami::grammar! {
///     struct Setting { Pair -> Word "=" Word as Assign; Word -> ('a'..='z')+; }
/// }
///
/// let tree = Setting::parse("mode=fast")?;
/// let pair = tree.root();
/// assert_eq!(pair.label(), Some(SettingLabel::Assign));
/// assert!(pair.children().map(|child| child.text()).eq(["mode", "=", "fast"]));
/// assert!(pair.subrules().map(|word| word.span()).eq([0..4, 5..9]));
/// # Ok::<(), kasami::Error>(())
/// ```
pub struct Node<'t, 'a, G, S: ?Sized = str> {
    tree: &'t Tree<'a, G, S>,
    stored: Stored,
    /// The span in the input. An empty node between two tokens stays inside its parent.
    span: Span,
}

#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
}

impl<'a, G, S: ?Sized> Tree<'a, G, S> {
    #[inline]
    pub(super) fn new(context: Context<'a, S>, nodes: Nodes) -> Self {
        let mut tree = Tree { context, nodes, grammar: PhantomData };
        if tree.context.origins().has_surplus.get() {
            tree.drop_surplus();
        }
        tree
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'a, G, S> {
        self.node(self.nodes.root(), Span { start: 0, end: u32::MAX })
    }

    #[inline]
    fn node(&self, stored: Stored, parent: Span) -> Node<'_, 'a, G, S> {
        let Stored { start, end, .. } = stored;
        let tokens = &self.context.tokens;
        let span = if tokens.is_empty() {
            Span { start, end }
        } else if start < end {
            Span { start: tokens[start as usize].start, end: tokens[end as usize - 1].end }
        } else {
            let after_previous = tokens[..start as usize].last().map_or(0, |token| token.end);
            let at = after_previous.clamp(parent.start, parent.end);
            Span { start: at, end: at }
        };
        Node { tree: self, stored, span }
    }

    /// The first node of a rule. See [`Node::find`].
    #[must_use]
    pub fn find(&self, rule: G::Rule<'_>) -> Option<Node<'_, 'a, G, S>>
    where
        G: Grammar,
    {
        self.root().find(rule)
    }

    /// Each node of a rule, parents first. See [`Node::find_all`].
    pub fn find_all<'t>(
        &'t self,
        rule: G::Rule<'_>,
    ) -> impl Iterator<Item = Node<'t, 'a, G, S>> + use<'t, 'a, G, S>
    where
        G: Grammar,
    {
        self.root().find_all(rule)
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
        derivation::leftmost(self.root())
    }

    /// The rightmost derivation, from the start rule to the input.
    pub fn rightmost(&self) -> impl Iterator<Item = SententialForm<'_, 'a, G, S>> {
        derivation::rightmost(self.root())
    }

    /// The tree in Graphviz's DOT language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        print::dot(self.root())
    }
}

impl<'t, 'a, G, S: ?Sized> Node<'t, 'a, G, S> {
    fn origin(self) -> Option<Origin> {
        Some(self.tree.context.origins().all.at(self.stored.origin.get()?))
    }

    /// Whether this is a terminal. A rule that derives the empty word is no leaf.
    #[must_use]
    pub fn is_leaf(self) -> bool {
        self.stored.origin.is_none()
    }

    /// Whether all of its tokens were put in by a repair of `parse_recovering`. An invented leaf has
    /// no text.
    #[must_use]
    pub fn is_invented(self) -> bool {
        let Context { tokens, invented, .. } = &self.tree.context;
        let Stored { origin, start, end, .. } = self.stored;
        match tokens.get(start as usize..end as usize) {
            Some(own @ [_, ..]) => own.iter().all(|token| token.is_invented()),
            _ => {
                let later = &invented[invented.partition_point(|(span, _)| span.start < start)..];
                later
                    .iter()
                    .take_while(|(span, _)| span.start == start)
                    .any(|node| *node == (start..end, origin))
            }
        }
    }

    /// The rule, or `None` for a leaf.
    #[must_use]
    pub fn rule(self) -> Option<G::Rule<'a>>
    where
        G: Grammar,
    {
        G::__rule(self.origin()?.rule.index(), self.name()?)
    }

    /// The rule's name as the grammar spells it, or `None` for a leaf.
    #[must_use]
    pub fn name(self) -> Option<&'a str> {
        Some(self.tree.context.origins().rule_names.at(self.origin()?.rule))
    }

    /// The label after `as`, if the alternative has one.
    #[must_use]
    pub fn label(self) -> Option<G::Label<'a>>
    where
        G: Grammar,
    {
        G::__label(self.origin()?.label.get()?.index(), self.label_name()?)
    }

    fn label_name(self) -> Option<&'a str> {
        Some(self.tree.context.origins().label_names.at(self.origin()?.label.get()?))
    }

    /// Which of the rule's alternatives this is, from 0, or `None` for a leaf.
    #[must_use]
    pub fn alternative(self) -> Option<usize> {
        Some(self.origin()?.alternative as usize)
    }

    /// Where it lies in the input, in bytes (in tokens under `#[tokens]`).
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.span.start as usize..self.span.end as usize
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
        let context = &self.tree.context;
        let bytes = context.bytes;
        let unit = context.alphabet().unit.get();
        let is_kept = context.origins().is_kept.get();
        let mut at = if self.is_leaf() { self.stored.end } else { self.stored.start };
        let mut next = self.stored.first_child;
        core::iter::from_fn(move || {
            let stored = match self.tree.nodes.follow(next) {
                Some(child) if is_kept || child.start == at => {
                    next = child.next_sibling;
                    child
                }
                _ if is_kept || at == self.stored.end => return None,
                _ if unit == Unit::Char => {
                    Stored::leaf(at, at + sequence_len(bytes[at as usize]) as u32)
                }
                _ => Stored::leaf(at, at + 1),
            };
            at = stored.end;
            Some(self.tree.node(stored, self.span))
        })
    }

    /// Its children that are rules, from left to right.
    pub fn subrules(self) -> impl Iterator<Item = Self> + Clone {
        let nodes = &self.tree.nodes;
        let first = nodes.follow(self.stored.first_child);
        core::iter::successors(first, |child| nodes.follow(child.next_sibling))
            .filter(|child| !child.origin.is_none())
            .map(move |child| self.tree.node(child, self.span))
    }

    /// This node and all below it, leaves included, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.with_depths().map(|(node, _)| node)
    }

    /// The first node of a rule, among this one and all below it.
    ///
    /// ```
    /// kasami::grammar! {
    ///     #[keep(Key, Value)]
    ///     struct Query { Query -> Pair ("&" Pair)*; Pair -> Key "=" Value; Key -> 'a'..='z'+; Value -> '0'..='9'*; }
    /// }
    ///
    /// let tree = Query::parse("page=2&size=50")?;
    /// assert_eq!(tree.find(QueryRule::Value).map(|node| node.text()), Some("2"));
    /// assert!(tree.find_all(QueryRule::Key).map(|node| node.text()).eq(["page", "size"]));
    /// # Ok::<(), kasami::Error>(())
    /// ```
    #[must_use]
    pub fn find(self, rule: G::Rule<'_>) -> Option<Self>
    where
        G: Grammar,
    {
        self.find_all(rule).next()
    }

    /// Each node of a rule, among this one and all below it, parents first.
    pub fn find_all(self, rule: G::Rule<'_>) -> impl Iterator<Item = Self> + use<'t, 'a, G, S>
    where
        G: Grammar,
    {
        let Origins { all, rule_names, .. } = self.tree.context.origins();
        let by_name =
            |name: &str| (0..rule_names.len()).find(|&at| rule_names.at(RuleId::new(at)) == name);
        let wanted = G::__index(rule, &by_name);
        let is_wanted = move |node: &Self| {
            node.stored
                .origin
                .get()
                .is_some_and(|origin| Some(all.at(origin).rule.index()) == wanted)
        };
        self.stored_below().filter(is_wanted)
    }

    /// This node and the stored ones below it, parents first. It allocates only for a node that has
    /// both children and siblings to come.
    fn stored_below(self) -> impl Iterator<Item = Self> {
        let tree = self.tree;
        // Each node comes with the span of its parent.
        let mut later: Vec<(Stored, Span)> = Vec::new();
        let mut next = Some((Stored { next_sibling: Link::NONE, ..self.stored }, self.span));
        core::iter::from_fn(move || {
            let (stored, parent) = next.take().or_else(|| later.pop())?;
            let node = tree.node(stored, parent);
            next = tree.nodes.follow(stored.next_sibling).map(|sibling| (sibling, parent));
            if let Some(child) = tree.nodes.follow(stored.first_child) {
                later.extend(next.replace((child, node.span)));
            }
            Some(node)
        })
    }

    fn with_depths(self) -> impl Iterator<Item = (Self, usize)> {
        let mut path = Vec::new();
        let mut next = Some(self);
        core::iter::from_fn(move || {
            let node = next.take()?;
            let depth = path.len();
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
        let mut path = Vec::new();
        let mut values = Vec::new();
        let mut node = self;
        let mut children = self.subrules();
        let mut first_value = 0;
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
        Tree { context: self.context.clone(), nodes: self.nodes.clone(), grammar: PhantomData }
    }
}

impl<G, S: ?Sized> Clone for Node<'_, '_, G, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, S: ?Sized> Copy for Node<'_, '_, G, S> {}
