//! The entry points of `parse` and `forest`.

use alloc::vec::Vec;

use super::build::Syntax;
use super::{Context, Tree, lr};
use crate::alphabet::Unit;
use crate::error::{Error, Position};
use crate::expected::Owner;
use crate::forest::{Forest, Packed};
use crate::language::{Input, Tables};
use crate::limits::{Limit, Limits};
use crate::units::Units;
use crate::words::Words;

/// The tables behind `parse` and `forest`.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    tables: Tables<'t>,
    syntax: Words<'t>,
    lr: Words<'t>,
    earley: Words<'t>,
}

impl<'t> Parser<'t> {
    /// Gathers the tables. `parse` needs `lr` or else `earley`; `forest` needs `earley`.
    pub const fn new(tables: Tables<'t>, syntax: &'t [u8], lr: &'t [u8], earley: &'t [u8]) -> Self {
        Parser {
            tables,
            syntax: Words::new(syntax),
            lr: Words::new(lr),
            earley: Words::new(earley),
        }
    }

    /// The input as text, or the error that it has if it is none.
    pub fn text<'a>(
        &self,
        owner: &Owner,
        bytes: &'a [u8],
        limits: Limits,
    ) -> Result<&'a str, Error> {
        let text = core::str::from_utf8(bytes)
            .ok()
            .filter(|it| self.tables.alphabet.unit() != Unit::Byte || it.is_ascii());
        text.ok_or_else(|| self.fault(owner, Input::Bytes(bytes), limits, Limit::NotText))
    }

    /// The recognizer's error, so that every call reports a fault alike; `limit` for a word.
    fn fault(&self, owner: &Owner, input: Input<'_>, limits: Limits, limit: Limit) -> Error {
        self.tables
            .check(owner, input, limits, None)
            .err()
            .unwrap_or_else(|| Error::limit(limit, Position::START, owner))
    }

    fn judge<T>(
        &self,
        owner: &Owner,
        input: Input<'_>,
        limits: Limits,
        parsed: Result<Option<T>, Limit>,
    ) -> Result<T, Error> {
        parsed
            .and_then(|it| it.ok_or(Limit::Work))
            .map_err(|limit| self.fault(owner, input, limits, limit))
    }

    fn packed(&self, input: Input<'_>, limits: Limits) -> Result<Option<Packed<'t>>, Limit> {
        Packed::parse(
            Syntax::new(self.syntax),
            self.earley,
            Units::new(&self.tables, input),
            self.tables.alphabet.end(),
            limits,
        )
    }

    fn context<S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        tokens: Vec<[u32; 3]>,
    ) -> Context<'t, S> {
        Context {
            syntax: Syntax::new(self.syntax),
            alphabet: self.tables.alphabet,
            source,
            bytes,
            tokens,
        }
    }

    /// The tree of `source`, which `input` reads. `bytes` is the same input, or empty for tokens.
    pub fn parse<G, S: ?Sized>(
        &self,
        owner: &Owner,
        source: &'t S,
        bytes: &'t [u8],
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Tree<'t, G, S>, Error> {
        let parsed = if self.lr.is_empty() {
            let tree =
                |packed: Packed<'_>| Ok((packed.tree(&mut Vec::new(), limits)?, packed.tokens));
            self.packed(input, limits).and_then(|packed| packed.map(tree).transpose())
        } else {
            lr::parse(
                Syntax::new(self.syntax),
                self.lr,
                Units::new(&self.tables, input),
                self.tables.alphabet.end(),
                limits,
            )
        };
        let (nodes, tokens) = self.judge(owner, input, limits, parsed)?;
        Ok(Tree::new(self.context(source, bytes, tokens), nodes))
    }

    /// The forest of `source`, with the arguments of [`parse`](Self::parse).
    pub fn forest<G, S: ?Sized>(
        &self,
        owner: &Owner,
        source: &'t S,
        bytes: &'t [u8],
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Forest<'t, G, S>, Error> {
        let mut packed = self.judge(owner, input, limits, self.packed(input, limits))?;
        Ok(Forest::new(self.context(source, bytes, core::mem::take(&mut packed.tokens)), packed))
    }
}
