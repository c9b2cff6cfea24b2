//! The entry points of `parse` and `forest`.

use alloc::vec::Vec;

use super::forest::{self, Forest};
use super::nodes::{Growth, Nodes};
use super::scanner::{Scanner, Token};
use super::tree::{Context, Tree};
use super::{lr, readings, transducer};
use crate::input::Input;
use crate::limits::{Cost, Limit, Limits, Meter};
use crate::recognize::Checker;
use crate::report::{Error, Stop};

/// How `parse` runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// On an `Lr` table.
    Lr,
    /// On a `Transducer`.
    Transducer,
    /// On a `Readings` table.
    Readings,
    /// On an `Earley` table, by way of a forest.
    Forest,
    /// Not at all, since the tables of `#[prefer(shift)]` are too large.
    Refused,
}

/// Gives the tree of a word, or `None` for any other input. It takes a table, and a limit in bytes.
type Build = fn(&[u8], &mut Scanner<'_>, &mut Meter, usize) -> Result<Option<Nodes>, Limit>;

/// The code of one method. A program links only those that it names.
#[derive(Clone, Copy)]
pub struct Builder(Build);

impl Builder {
    /// The code of a method.
    pub const fn of(method: Method) -> Builder {
        Builder(match method {
            Method::Lr => on_lr_tables,
            Method::Transducer => |table, scanner, meter, max_bytes| {
                let mut growth = Growth::with_capacity(8);
                Ok(transducer::grow(table, scanner, meter, max_bytes, &mut growth)?
                    .then(|| growth.finish()))
            },
            Method::Readings => |table, scanner, meter, max_bytes| {
                let mut growth = Growth::with_capacity(48);
                Ok(readings::grow(table, scanner, meter, max_bytes, &mut growth)?
                    .then(|| growth.finish()))
            },
            Method::Forest => forest::tree,
            Method::Refused => |_, _, _, _| Err(Limit::NoShiftTables),
        })
    }
}

fn on_lr_tables(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
) -> Result<Option<Nodes>, Limit> {
    let mut nodes = Nodes::default();
    Ok(lr::run(table, scanner, meter, max_bytes, &mut nodes)?.map(|root| nodes.rooted(root)))
}

/// All that `parse` needs, or with the table of [`Method::Forest`] all that `forest` does.
#[derive(Clone, Copy)]
pub struct Parser<'t> {
    /// What explains a fault.
    pub checker: Checker<'t>,
    /// A table of `Origins`.
    pub origins: &'t [u8],
    /// The `Lr` table of `#[prefer(shift)]`, which is tried first, or nothing.
    pub preferred: &'t [u8],
    /// What reads `table`.
    pub builder: Builder,
    /// The method's own table.
    pub table: &'t [u8],
}

impl Checker<'_> {
    /// The input as text, or the error that it has if it is none.
    #[inline]
    pub fn text<'a>(&self, bytes: &'a [u8], limits: Limits) -> Result<&'a str, Error> {
        let has_characters = !self.judge.tables.alphabet().unit.get().is_of_bytes();
        match core::str::from_utf8(bytes) {
            Ok(text) if has_characters || text.is_ascii() => Ok(text),
            _ => Err(self.fault(Input::Bytes(bytes), limits, Stop::NotText)),
        }
    }

    /// The recognizer's error, so that every call reports a fault alike; `stop` for a word.
    #[cold]
    pub(super) fn fault(&self, input: Input<'_>, limits: Limits, stop: Stop) -> Error {
        self.check(input, limits, None).err().unwrap_or_else(|| self.stopped(stop))
    }
}

impl<'t> Parser<'t> {
    /// The tree of `source`, which `input` reads. `bytes` is the same input, or empty for tokens.
    #[inline(always)]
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
        let preferred = self.preferred(input, limits)?.map(|(nodes, _)| nodes);
        let parse = |scanner: &mut Scanner<'_>, meter: &mut Meter, max_bytes| {
            forest::parse(self.table, scanner, meter, max_bytes)
        };
        let (graph, tokens) = self.word(input, limits, self.scan(input, limits, parse))?;
        Ok(Forest::new(self.context(source, bytes, tokens), graph, preferred))
    }

    #[inline(always)]
    pub(super) fn nodes(
        &self,
        input: Input<'_>,
        limits: Limits,
    ) -> Result<(Nodes, Vec<Token>), Error> {
        if !self.preferred.is_empty()
            && let Some(preferred) = self.preferred(input, limits)?
        {
            return Ok(preferred);
        }
        let Builder(build) = self.builder;
        let parsed = self.scan(input, limits, |scanner, meter, max_bytes| {
            build(self.table, scanner, meter, max_bytes)
        });
        self.word(input, limits, parsed)
    }

    /// The same with no thought of errors, as far as the LR tables go.
    pub(super) fn nodes_by_tables(
        &self,
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Option<(Nodes, Vec<Token>)>, Limit> {
        self.scan(input, limits, |scanner, meter, max_bytes| {
            on_lr_tables(self.lr_table(), scanner, meter, max_bytes)
        })
    }

    /// The table that reads the input first, where that is an LR table.
    pub(super) fn lr_table(&self) -> &'t [u8] {
        if self.preferred.is_empty() { self.table } else { self.preferred }
    }

    /// The tree of `#[prefer(shift)]`, or `None` for a word that has none.
    #[inline(never)]
    fn preferred(
        &self,
        input: Input<'_>,
        limits: Limits,
    ) -> Result<Option<(Nodes, Vec<Token>)>, Error> {
        if self.preferred.is_empty() {
            return Ok(None);
        }
        match self.nodes_by_tables(input, limits) {
            Ok(None) => self.checker.check(input, limits, None).map(|()| None),
            parsed => self.word(input, limits, parsed).map(Some),
        }
    }

    /// Runs a parser, and gives the tokens too.
    #[inline(always)]
    fn scan<T>(
        &self,
        input: Input<'_>,
        limits: Limits,
        parse: impl FnOnce(&mut Scanner<'_>, &mut Meter, usize) -> Result<Option<T>, Limit>,
    ) -> Result<Option<(T, Vec<Token>)>, Limit> {
        let mut meter = limits.meter(Cost::Unbounded);
        let mut scanner = Scanner::new(&self.checker.judge.tables, input);
        scanner.begin(&mut meter)?;
        let parsed = parse(&mut scanner, &mut meter, limits.max_bytes(Cost::Unbounded))?;
        Ok(parsed.map(|parsed| (parsed, scanner.tokens)))
    }

    /// What a parser has found, where `None` says that the input is no word.
    #[inline(always)]
    fn word<T>(
        &self,
        input: Input<'_>,
        limits: Limits,
        parsed: Result<Option<T>, Limit>,
    ) -> Result<T, Error> {
        let parsed =
            parsed.map_err(Stop::Limit).and_then(|parsed| parsed.ok_or(Stop::Disagreement));
        parsed.map_err(|stop| self.checker.fault(input, limits, stop))
    }

    pub(super) fn context<S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        tokens: Vec<Token>,
    ) -> Context<'t, S> {
        Context {
            origins: self.origins,
            owner: self.checker.owner,
            source,
            bytes,
            tokens,
            invented: Vec::new(),
        }
    }
}
