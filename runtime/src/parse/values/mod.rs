//! Runs a grammar's actions as its parser goes, with no tree in between.
//!
//! The parser reports each production that values need, after its parts. Most leave a record on a
//! trail: where they began, and which choice of a group or a repetition they are. An alternative
//! with a value calls generated code, which reads its items off the trail from right to left, and
//! keeps the values themselves on stacks of their own types. For `List -> "[" items:Item* "]"`:
//!
//! ```text
//! trail    no more   Item   one more   Item   one more        stack of Item    a   b
//! ```

mod deferred;
mod items;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use self::deferred::Deferred;
pub use self::items::{Items, Iterations, Part, Parts, act, mismatch, take, take_last};
use crate::ids::Link;
use crate::input::Input;
use crate::layout::alphabet::Unit;
use crate::layout::origins::{Mark, OriginId, Purpose};
use crate::layout::productions::{Production, Productions};
use crate::limits::{Cost, Limit, Limits, Meter};
use crate::parse::lr::{self, Phrase, Reduce};
use crate::parse::nodes::{Grow, fit_list};
use crate::parse::parser::Method;
use crate::parse::scanner::{Scanner, Token};
use crate::parse::{forest, readings, transducer};
use crate::recognize::Checker;
use crate::report::{Error, Stop};

/// Why a grammar with `#[error(E)]` gave no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure<E> {
    /// The input is not a word, or a limit was reached.
    Input(Error),
    /// An action failed.
    Action {
        /// What it returned.
        error: E,
        /// Where its alternative lies in the input.
        span: Range<usize>,
    },
}

impl<E> From<Error> for Failure<E> {
    fn from(error: Error) -> Self {
        Failure::Input(error)
    }
}

/// Prints as the error that it holds.
impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Input(error) => error.fmt(f),
            Failure::Action { error, .. } => error.fmt(f),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Failure<E> {}

/// Runs the action with a number, and tells whether to go on.
pub type Actions<'a> = dyn FnMut(usize, &mut Items<'_>) -> bool + 'a;

/// Reads a word to its end, and tells whether it is one.
type Evaluate =
    fn(&[u8], &mut Scanner<'_>, &mut Meter, usize, &mut Trail<'_>) -> Result<bool, Halt>;

/// The code of one method. A program links only those that it names.
#[derive(Clone, Copy)]
pub struct Evaluation {
    run: Evaluate,
    /// Whether it reports productions before it has seen all the input.
    is_eager: bool,
}

impl Evaluation {
    /// The code of a method.
    pub const fn of(method: Method) -> Evaluation {
        let run: Evaluate = match method {
            Method::Lr => on_lr_tables,
            Method::Transducer => |table, scanner, meter, max_bytes, trail| {
                transducer::grow(table, scanner, meter, max_bytes, trail)
            },
            Method::Readings => |table, scanner, meter, max_bytes, trail| {
                readings::grow(table, scanner, meter, max_bytes, trail)
            },
            Method::Forest => |table, scanner, meter, max_bytes, trail| match forest::tree(
                table, scanner, meter, max_bytes,
            )? {
                Some(nodes) => nodes.replay(trail, &scanner.tokens).map(|()| true),
                None => Ok(false),
            },
            Method::Refused => |_, _, _, _, _| Err(Limit::NoShiftTables.into()),
        };
        Evaluation { run, is_eager: matches!(method, Method::Lr | Method::Transducer) }
    }
}

fn on_lr_tables(
    table: &[u8],
    scanner: &mut Scanner<'_>,
    meter: &mut Meter,
    max_bytes: usize,
    trail: &mut Trail<'_>,
) -> Result<bool, Halt> {
    Ok(lr::run(table, scanner, meter, max_bytes, trail)?.is_some())
}

/// All that `value` needs, besides its actions.
#[derive(Clone, Copy)]
pub struct Evaluator<'t> {
    /// What rejects an input before any action has run.
    pub checker: Checker<'t>,
    /// The `Lr` table of `#[prefer(shift)]`, which is tried first, or nothing.
    pub preferred: &'t [u8],
    /// What reads `table`.
    pub evaluation: Evaluation,
    /// The method's own table.
    pub table: &'t [u8],
}

impl Evaluator<'_> {
    /// Runs the actions of a word, up to the first that says to stop.
    pub fn run(
        &self,
        input: Input<'_>,
        limits: Limits,
        actions: &mut Actions<'_>,
    ) -> Result<(), Error> {
        let stop = match self.evaluate(input, limits, actions) {
            Ok(true) | Err(Halt::Action) => return Ok(()),
            Ok(false) => Stop::Disagreement,
            Err(Halt::Limit(limit)) => Stop::Limit(limit),
        };
        Err(self.checker.fault(input, limits, stop))
    }

    /// Whether the input is a word.
    fn evaluate(
        &self,
        input: Input<'_>,
        limits: Limits,
        actions: &mut Actions<'_>,
    ) -> Result<bool, Halt> {
        let tables = &self.checker.judge.tables;
        let max_bytes = limits.max_bytes(Cost::Unbounded);
        let meter = &mut limits.meter(Cost::Unbounded);
        let scanner = &mut Scanner::new(tables, input);
        scanner.begin(meter)?;
        let text = if tables.alphabet().unit.get() == Unit::Char { input.bytes() } else { &[] };
        let mut trail = Trail {
            records: Vec::new(),
            open: Vec::new(),
            closed: Record::default(),
            text,
            actions,
        };
        if !self.preferred.is_empty() {
            let mut deferred = Deferred::default();
            if lr::run(self.preferred, scanner, meter, max_bytes, &mut deferred)?.is_some() {
                return deferred.replay(&mut trail, &scanner.tokens).map(|()| true);
            }
            scanner.rewind(meter)?;
        }
        if self.evaluation.is_eager && !self.is_word(input, scanner, meter, limits)? {
            return Ok(false);
        }
        (self.evaluation.run)(self.table, scanner, meter, max_bytes, &mut trail)
    }

    /// Tokens are cut once, for the checker and the parser.
    fn is_word(
        &self,
        input: Input<'_>,
        scanner: &mut Scanner<'_>,
        meter: &mut Meter,
        limits: Limits,
    ) -> Result<bool, Limit> {
        if !scanner.units.unit.is_token() {
            return self.checker.judge.verdict(input, limits);
        }
        scanner.cut_all(meter, limits.max_bytes(Cost::Unbounded))?;
        self.checker.judge.verdict_on_tokens(&scanner.tokens, limits)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Limit(Limit),
    Action,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Halt::Limit(limit)
    }
}

/// A production that has been read, or while it is open, its start.
#[derive(Clone, Copy, Default)]
struct Record {
    origin: OriginId,
    start: u32,
    /// The first record of its parts.
    first: u32,
}

pub(super) struct Trail<'a> {
    records: Vec<Record>,
    /// For a parser that tells where productions begin.
    open: Vec<Record>,
    closed: Record,
    /// The input, if its units are characters.
    text: &'a [u8],
    actions: &'a mut Actions<'a>,
}

impl Trail<'_> {
    #[inline(always)]
    fn add(&mut self, record: Record, end: u32, tokens: &[Token]) -> Result<(), Halt> {
        if let Purpose::Action(action) = record.origin.purpose() {
            let mut items = Items {
                records: &mut self.records,
                text: self.text,
                tokens,
                at: end,
                whole: record.start..end,
            };
            if !(self.actions)(action, &mut items) {
                return Err(Halt::Action);
            }
            self.records.truncate(record.first as usize);
        }
        self.records.push(record);
        Ok(())
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        fit_list(&self.records, size_of_val(&self.open[..]) + other_bytes, max_bytes)
    }
}

impl Grow for Trail<'_> {
    type Halt = Halt;

    #[inline(always)]
    fn open(&mut self, origin: Link<OriginId>, start: u32) {
        let origin = origin.get().unwrap_or_default();
        self.open.push(Record { origin, start, first: self.records.len() as u32 });
    }

    #[inline(always)]
    fn reopen(&mut self, origin: OriginId) {
        self.open.push(Record { origin, ..self.closed });
    }

    #[inline(always)]
    fn close(&mut self, end: u32, tokens: &[Token]) -> Result<(), Halt> {
        self.closed = self.open.pop().unwrap_or_default();
        self.add(self.closed, end, tokens)
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        Trail::fit(self, other_bytes, max_bytes)
    }
}

impl Reduce for Trail<'_> {
    /// The first record of a phrase.
    type Made = u32;
    type Halt = Halt;

    #[inline(always)]
    fn nothing(&self) -> u32 {
        self.records.len() as u32
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: &Productions<'_>,
        production: Production,
        body: &[Phrase<u32>],
        span: Range<u32>,
        tokens: &[Token],
    ) -> Result<u32, Halt> {
        let first = body.first().map_or(self.nothing(), |phrase| phrase.made);
        if let Mark::Node(origin) = production.mark {
            self.add(Record { origin, start: span.start, first }, span.end, tokens)?;
        }
        Ok(first)
    }

    #[inline(always)]
    fn fit(&self, other_bytes: usize, max_bytes: usize) -> Result<(), Limit> {
        Trail::fit(self, other_bytes, max_bytes)
    }
}
