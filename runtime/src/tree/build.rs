//! A tree's nodes, and how a parser builds them from the bottom up.
//!
//! Leaves of one unit are not stored: they are the gaps between a node's stored children. So a
//! string of a thousand characters is one node. Positions count bytes, or tokens where there are any.

use alloc::vec::Vec;

use crate::alphabet::Unit;
use crate::limits::{Limit, Meter};
use crate::units::Units;
use crate::words::Words;

pub(crate) const NONE: u32 = u32::MAX;
/// The shape of a production that leaves no node.
pub const HIDDEN: u32 = 0;
/// The shape of a production that is one leaf.
pub const LEAF: u32 = 1;
/// The shape of a production that is a node.
pub const NODE: u32 = 2;

/// What trees need to know of the productions.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'t> {
    /// Head, length, shape, and whether the body has a literal of several units.
    productions: Words<'t>,
    table: Words<'t>,
}

impl<'t> Syntax<'t> {
    pub(crate) fn new(table: Words<'t>) -> Self {
        Syntax { productions: table.row(0), table }
    }

    #[inline(always)]
    pub(crate) fn head(&self, production: u32) -> u32 {
        self.productions.at(4 * production as usize)
    }

    #[inline(always)]
    pub(crate) fn len(&self, production: u32) -> usize {
        self.productions.index(4 * production as usize + 1)
    }

    /// The user's rule, the alternative, and the label plus one or zero.
    #[inline]
    pub(crate) fn origin(&self, production: u32) -> [u32; 3] {
        core::array::from_fn(|field| self.table.row(2).at(3 * production as usize + field))
    }

    pub(crate) fn rule_name(&self, rule: u32) -> &'t str {
        self.table.row(3).row(rule as usize).text()
    }

    pub(crate) fn label_name(&self, label: u32) -> &'t str {
        self.table.row(4).row(label as usize).text()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Stored {
    /// `NONE` for a leaf.
    pub(crate) production: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) first_child: u32,
    pub(crate) next_sibling: u32,
}

/// A symbol that has been read: where it starts, and the list of nodes that it passes upwards.
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    /// For the LR parser's use.
    pub(crate) state: u32,
    pub(crate) start: u32,
    first: u32,
    last: u32,
}

impl Phrase {
    #[inline(always)]
    pub(crate) fn unit(state: u32, start: u32) -> Self {
        Phrase { state, start, first: NONE, last: NONE }
    }
}

/// The nodes of one tree. The root is the last.
#[derive(Clone, Default)]
pub(crate) struct Nodes(pub(crate) Vec<Stored>);

impl Nodes {
    #[inline(always)]
    fn append(&mut self, list: &mut Phrase, first: u32, last: u32) {
        if first != NONE {
            *self
                .0
                .get_mut(list.last as usize)
                .map_or(&mut list.first, |it| &mut it.next_sibling) = first;
            list.last = last;
        }
    }

    #[inline(always)]
    fn add(&mut self, production: u32, start: u32, end: u32, first_child: u32) -> u32 {
        self.0.push(Stored { production, start, end, first_child, next_sibling: NONE });
        self.0.len() as u32 - 1
    }

    /// Joins the phrases of a production's body, which ends at `end`.
    #[inline(always)]
    pub(crate) fn reduce(
        &mut self,
        syntax: &Syntax<'_>,
        production: u32,
        body: &[Phrase],
        end: u32,
    ) -> Phrase {
        let mut whole = Phrase::unit(0, body.first().map_or(end, |it| it.start));
        let mut done = 0;
        if syntax.productions.at(4 * production as usize + 3) == 1 {
            for (from, to) in syntax.table.row(1).row(production as usize).pairs() {
                body[done..from as usize]
                    .iter()
                    .for_each(|it| self.append(&mut whole, it.first, it.last));
                done = to as usize;
                let leaf = self.add(
                    NONE,
                    body[from as usize].start,
                    body.get(done).map_or(end, |it| it.start),
                    NONE,
                );
                self.append(&mut whole, leaf, leaf);
            }
        }
        body[done..].iter().for_each(|it| self.append(&mut whole, it.first, it.last));
        let node = match syntax.productions.at(4 * production as usize + 2) {
            NODE => self.add(production, whole.start, end, whole.first),
            LEAF if whole.start < end => self.add(NONE, whole.start, end, NONE),
            _ => return whole,
        };
        Phrase { first: node, last: node, ..whole }
    }

    /// Fails if the nodes and this many phrases pass a limit in bytes.
    #[inline(always)]
    pub(crate) fn fit(&self, phrases: usize, max_bytes: usize) -> Result<(), Limit> {
        let fits = self.0.len() * size_of::<Stored>() + phrases * size_of::<Phrase>() <= max_bytes;
        if fits && self.0.len() < i32::MAX as usize { Ok(()) } else { Err(Limit::Memory) }
    }

    /// The production of each node that is not a leaf, parents first.
    pub(crate) fn preorder(&self) -> impl Iterator<Item = u32> + '_ {
        let mut pending = alloc::vec![self.0.len() as u32 - 1];
        core::iter::from_fn(move || {
            let node = &self.0[pending.pop()? as usize];
            pending
                .extend([node.next_sibling, node.first_child].into_iter().filter(|&it| it != NONE));
            Some(node.production)
        })
        .filter(|&production| production != NONE)
    }
}

/// The start, end and class of each token.
pub(crate) type Tokens = Vec<[u32; 3]>;

/// A parser's input: one unit of look-ahead, at a position of the tree's kind.
pub(crate) struct Reader<'a> {
    pub(crate) units: Units<'a>,
    pub(crate) class: u32,
    pub(crate) position: u32,
    pub(crate) tokens: Tokens,
    end: u32,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(units: Units<'a>, end: u32, meter: &mut Meter) -> Result<Self, Limit> {
        units.check_length()?;
        let mut reader = Reader { units, class: end, position: 0, tokens: Vec::new(), end };
        reader.advance(meter)?;
        Ok(reader)
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        self.class = self.units.next(meter)?.unwrap_or(self.end);
        self.position = self.units.start as u32;
        if matches!(self.units.unit, Unit::Lexed | Unit::Token) {
            self.position = self.tokens.len() as u32;
            if self.class != self.end {
                self.tokens.push([self.units.start as u32, self.units.end as u32, self.class]);
            }
        }
        Ok(())
    }
}
