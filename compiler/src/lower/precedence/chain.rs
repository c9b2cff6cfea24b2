//! An alternative, with a choice made in the rule or group that it ends in.
//!
//! `E "like" E ("escape" E)?` may end in either of two operands. So it is two chains:
//! `E "like" E` with `"escape" E`, and `E "like" E` with the empty body.

use std::ops::{Index, IndexMut};

use crate::bnf::{Bnf, Production, Symbol};

/// Productions, each but the last of which has lost its last symbol: the head of the next.
#[derive(Clone)]
pub(super) struct Chain(pub(super) Vec<Production>);

/// A symbol of a chain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct At {
    pub(super) link: usize,
    pub(super) offset: usize,
}

impl Chain {
    /// Its symbols, from left to right.
    pub(super) fn places(&self) -> Vec<At> {
        let places = |(link, production): (usize, &Production)| {
            (0..production.body.len()).map(move |offset| At { link, offset })
        };
        self.0.iter().enumerate().flat_map(places).collect()
    }

    pub(super) fn symbols(&self) -> Vec<Symbol> {
        self.0.iter().flat_map(|production| production.body.iter().copied()).collect()
    }

    /// The chain in which the last symbol is this production of it.
    pub(super) fn continued(&self, production: &Production) -> Chain {
        let mut links = self.0.clone();
        links.last_mut().and_then(|last| last.body.pop());
        links.push(production.clone());
        Chain(links)
    }

    /// The first production, with a new rule for each of the others.
    pub(super) fn join(self, bnf: &mut Bnf) -> Production {
        let join = |inner: Production, mut outer: Production| {
            let head = bnf.add_helper(inner.head);
            bnf.productions.push(Production { head, ..inner });
            outer.body.push(Symbol::Rule(head));
            outer
        };
        self.0.into_iter().rev().reduce(join).expect("a chain has a production")
    }
}

impl Index<At> for Chain {
    type Output = Symbol;

    fn index(&self, at: At) -> &Symbol {
        &self.0[at.link].body[at.offset]
    }
}

impl IndexMut<At> for Chain {
    fn index_mut(&mut self, at: At) -> &mut Symbol {
        &mut self.0[at.link].body[at.offset]
    }
}
