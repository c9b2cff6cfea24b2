//! The entry points of `parse` and `forest`.

use alloc::vec::Vec;

use super::forest::{self, Choices, Forest, Graph};
use super::lr;
use super::nodes::Nodes;
use super::scanner::{Scanner, Token};
use super::tree::{Context, Tree};
use crate::input::Input;
use crate::layout::alphabet::Unit;
use crate::layout::earley::Earley;
use crate::layout::lr::Lr;
use crate::layout::productions::Productions;
use crate::limits::{Cost, Limit, Limits, Meter};
use crate::recognize::Checker;
use crate::report::{Error, Stop};

/// All that `parse` and `forest` need. `parse` needs `lr` or else `earley`, and `forest` the latter.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    /// What explains a fault.
    pub checker: Checker<'t>,
    /// A table of [`Productions`].
    pub productions: &'t [u8],
    /// An [`Lr`] table, or nothing.
    pub lr: &'t [u8],
    /// An [`Earley`] table, or nothing.
    pub earley: &'t [u8],
}

impl<'t> Parser<'t> {
    /// The input as text, or the error that it has if it is none.
    pub fn text<'a>(&self, bytes: &'a [u8], limits: Limits) -> Result<&'a str, Error> {
        let has_characters = self.checker.tables.alphabet().unit.get() != Unit::Byte;
        match core::str::from_utf8(bytes) {
            Ok(text) if has_characters || text.is_ascii() => Ok(text),
            _ => Err(self.fault(Input::Bytes(bytes), limits, Stop::NotText)),
        }
    }

    /// The tree of `source`, which `input` reads. `bytes` is the same input, or empty for tokens.
    pub fn parse<G, S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Tree<'t, G, S>, Error> {
        let (nodes, tokens) = self.nodes(input, limits)?;
        Ok(Tree::new(self.context(source, bytes, tokens), nodes))
    }

    /// The forest of `source`, with the arguments of [`parse`](Self::parse).
    pub fn forest<G, S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Forest<'t, G, S>, Error> {
        let (graph, tokens) =
            self.scan(input, limits, |scanner, meter| self.graph(scanner, meter, limits))?;
        Ok(Forest::new(self.context(source, bytes, tokens), graph))
    }

    fn nodes(&self, input: Input<'_>, limits: Limits) -> Result<(Nodes, Vec<Token>), Error> {
        self.scan(input, limits, |scanner, meter| {
            if self.lr.is_empty() {
                let graph = self.graph(scanner, meter, limits)?;
                return graph.map(|graph| graph.tree(&mut Choices::default(), limits)).transpose();
            }
            let productions = Productions::new(self.productions);
            let max_bytes = limits.max_bytes(Cost::Unbounded);
            lr::parse(Lr::new(self.lr), &productions, scanner, meter, max_bytes)
        })
    }

    fn graph(
        &self,
        scanner: &mut Scanner<'_>,
        meter: &mut Meter,
        limits: Limits,
    ) -> Result<Option<Graph<'t>>, Limit> {
        let productions = Productions::new(self.productions);
        let max_bytes = limits.max_bytes(Cost::Unbounded);
        forest::parse(Earley::new(self.earley), productions, scanner, meter, max_bytes)
    }

    /// Runs a parser, which gives `None` if the input is no word, and gives the tokens too.
    fn scan<T>(
        &self,
        input: Input<'_>,
        limits: Limits,
        parse: impl FnOnce(&mut Scanner<'_>, &mut Meter) -> Result<Option<T>, Limit>,
    ) -> Result<(T, Vec<Token>), Error> {
        let mut meter = limits.meter(Cost::Unbounded);
        let run = || {
            let mut scanner = Scanner::new(&self.checker.tables, input, &mut meter)?;
            let parsed = parse(&mut scanner, &mut meter)?.ok_or(Stop::Disagreement)?;
            Ok((parsed, scanner.tokens))
        };
        run().map_err(|stop| self.fault(input, limits, stop))
    }

    /// The recognizer's error, so that every call reports a fault alike; `stop` for a word.
    fn fault(&self, input: Input<'_>, limits: Limits, stop: Stop) -> Error {
        self.checker.check(input, limits, None).err().unwrap_or_else(|| self.checker.stopped(stop))
    }

    fn context<S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        tokens: Vec<Token>,
    ) -> Context<'t, S> {
        let alphabet = self.checker.tables.alphabet();
        Context {
            productions: Productions::new(self.productions),
            unit: alphabet.unit.get(),
            token_names: alphabet.token_names,
            source,
            bytes,
            tokens,
        }
    }
}
