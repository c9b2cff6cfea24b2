//! `parse_recovering`: mends the list of tokens until it is a word, and then parses that as usual.
//!
//! A `reader` takes the tokens. At a fault, `search` looks for the fewest edits after which it goes
//! on (Diekmann and Tratt, 2020), and `contest` picks the one that reads furthest. Edits may begin a
//! few tokens before the fault (Burke and Fisher, 1987): in `if local x = 1` the slip is the `if`,
//! and any repair at `local` would leave an `end` missing. Where the search gives up, `skip` drops
//! tokens and closes constructs.
//!
//! The tables of `#[prefer(shift)]` may refuse a word, so the engine of `check` follows behind as a
//! `witness`. It says what was expected, and if the two disagree, all is done again with it alone.

mod contest;
mod places;
mod reader;
mod search;
mod skip;
mod stacks;
mod trie;
mod witness;

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use self::reader::Reader;
use self::search::{Change, Fix, Hint, Scene};
use self::trie::Point;
use self::witness::Witness;
use super::nodes::fit_list;
use super::parser::Parser;
use super::scanner::Token;
use super::tree::Tree;
use crate::input::utf8::is_continuation;
use crate::input::{self, Input, Position, Text, Units};
use crate::layout::Class;
use crate::layout::lr::Lr;
use crate::layout::vocabulary::{Enclosing, Vocabulary};
use crate::limits::{Cost, Limit, Limits};
use crate::recognize::Checker;
use crate::recognize::causes::TokenSearch;
use crate::report::{Cause, Edit, Error, Reason, Repair};

/// How many tokens before a fault a repair may begin.
const WINDOW: usize = 24;

/// The steps that one search may take. All together may take a few such, and some for each token.
const SEARCH_STEPS: u64 = 4_000_000;
const FIRST_SEARCHES: u64 = 8;
const STEPS_PER_TOKEN: u64 = 400;

/// Only so many errors get a cause, since looking for one reads all the tokens.
const EXPLAINED: usize = 100;

/// Why mending stopped.
enum Halt {
    Limit(Limit),
    /// The LR tables and the engine disagree.
    Misled,
    /// No way was found to end the input.
    Stuck,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Halt::Limit(limit)
    }
}

impl<'t> Parser<'t> {
    /// All the errors of `source`, and its tree once they are repaired. The arguments are those of
    /// [`parse`](Self::parse).
    pub fn parse_recovering<G, S: ?Sized>(
        &self,
        source: &'t S,
        bytes: &'t [u8],
        input: Input<'_>,
        limits: Limits,
    ) -> (Option<Tree<'t, G, S>>, Vec<Error>) {
        let mut errors = Vec::new();
        let parsed = self.nodes_by_tables(input, limits).ok().flatten().or_else(|| {
            if !self.preferred.is_empty() && self.checker.judge.verdict(input, limits) == Ok(true) {
                return self.nodes(input, limits).map_err(|stop| errors.push(stop)).ok();
            }
            let tokens = self.mend(input, limits, &mut errors)?;
            let mended = Input::Tokens { len: tokens.len(), class_at: &|at| tokens[at].class };
            let (nodes, _) = self.nodes(mended, limits).map_err(|stop| errors.push(stop)).ok()?;
            Some((nodes, tokens))
        });
        (
            parsed.map(|(nodes, tokens)| Tree::new(self.context(source, bytes, tokens), nodes)),
            errors,
        )
    }

    /// The tokens of a word that is near the input.
    fn mend(
        &self,
        input: Input<'_>,
        limits: Limits,
        errors: &mut Vec<Error>,
    ) -> Option<Vec<Token>> {
        let tables = Lr::new(self.lr_table());
        let mut outcome = Err(Halt::Misled);
        for tables in [Some(tables), None] {
            if let Err(Halt::Misled) = outcome {
                errors.clear();
                outcome = self.checker.judge.with_run(limits, None, |run| {
                    run.meter = limits.meter(Cost::Unbounded);
                    let reader = Reader::new(tables, Witness::new(&self.checker, run));
                    Mending::new(&self.checker, reader, input, limits, errors)?.run()
                });
            }
        }
        if let Err(Halt::Limit(limit)) = outcome {
            // The first error is that of `check`, which may get further.
            let first =
                errors.is_empty().then(|| self.checker.check(input, limits, None).err()).flatten();
            errors.extend(first.filter(|error| !error.is_limit()));
            errors.push(self.checker.stopped(limit));
        }
        outcome.ok()
    }
}

struct Mending<'a, 'r> {
    checker: &'a Checker<'a>,
    vocabulary: Vocabulary<'a>,
    reader: Reader<'a, 'r>,
    text: &'a [u8],
    /// The input, of which those from `next` on are unread.
    tokens: Vec<Token>,
    next: usize,
    mended: Vec<Token>,
    point: Point,
    /// The point before each of the last tokens that were read, back to the last repair at most.
    window: VecDeque<Point>,
    errors: &'a mut Vec<Error>,
    /// That of the last error.
    position: Position,
    /// What searches may yet spend.
    allowance: u64,
    max_bytes: usize,
}

impl<'a, 'r> Mending<'a, 'r> {
    fn new(
        checker: &'a Checker<'a>,
        mut reader: Reader<'a, 'r>,
        input: Input<'a>,
        limits: Limits,
        errors: &'a mut Vec<Error>,
    ) -> Result<Self, Limit> {
        let max_bytes = limits.max_bytes(Cost::Unbounded);
        let mut units = Units::new(&checker.judge.tables, input);
        units.check_length()?;
        let text = input.bytes();
        let is_text = !units.unit.is_of_bytes();
        let mut tokens = Vec::<Token>::new();
        units.in_batches(reader.meter(), |batch, origin, _| {
            for &Token { start, end, class } in batch {
                let token = Token { start: origin as u32 + start, end: origin as u32 + end, class };
                let is_inside =
                    is_text && text.get(token.start as usize).copied().is_some_and(is_continuation);
                match tokens.last_mut() {
                    // The lexer gives up on a character byte by byte.
                    Some(last) if is_inside => last.end = token.end,
                    _ => tokens.push(token),
                }
            }
            fit_list(&tokens, 0, max_bytes / 2).map(|()| batch.len())
        })?;
        Ok(Mending {
            checker,
            vocabulary: checker.vocabulary(),
            point: Point::ROOT,
            reader,
            text,
            mended: Vec::with_capacity(tokens.len()),
            tokens,
            next: 0,
            window: VecDeque::new(),
            errors,
            position: Position::START,
            allowance: FIRST_SEARCHES * SEARCH_STEPS,
            max_bytes,
        })
    }

    fn run(mut self) -> Result<Vec<Token>, Halt> {
        loop {
            let found = self.found();
            match self.reader.step(self.point, found.class)? {
                Some(_) if self.next == self.tokens.len() => break,
                Some(point) => self.shift(point)?,
                None if self.get_past(found)? => {}
                None => break,
            }
            let held = 2 * size_of_val(&self.tokens[..]) + 2 * size_of_val(&self.errors[..]);
            self.reader.fit(held, self.max_bytes)?;
        }
        let witness = &mut self.reader.witness;
        witness.read_up_to(&self.mended)?;
        let is_word = witness.allows([], self.vocabulary.alphabet().end.get())?;
        if is_word { Ok(self.mended) } else { Err(Halt::Misled) }
    }

    /// The next token, or an empty one at the end.
    fn found(&self) -> input::Token {
        let len = if self.text.is_empty() { self.tokens.len() } else { self.text.len() };
        let end = input::Token { class: self.vocabulary.alphabet().end.get(), span: len..len };
        self.tokens.get(self.next).map_or(end, |token| token.widened())
    }

    fn shift(&mut self, point: Point) -> Result<(), Halt> {
        self.mended.push(self.tokens[self.next]);
        self.next += 1;
        self.allowance += STEPS_PER_TOKEN;
        self.window.push_back(core::mem::replace(&mut self.point, point));
        if self.window.len() > WINDOW {
            self.window.pop_front();
            if !self.reader.has_tables() {
                self.settle()?;
            }
        }
        Ok(())
    }

    /// Lets the witness read all that no repair can change any more.
    fn settle(&mut self) -> Result<(), Halt> {
        self.reader.witness.read_up_to(&self.mended[..self.mended.len() - self.window.len()])
    }

    /// Reports a fault and repairs it. Tells whether there is more to read.
    fn get_past(&mut self, found: input::Token) -> Result<bool, Halt> {
        self.settle()?;
        let (error, cause) = self.error(&found)?;
        let hint = cause.and_then(|cause| self.heed(&cause));
        let scene = Scene {
            text: self.text,
            tokens: &self.tokens,
            fault: self.next,
            point: self.point,
            window: self.window.make_contiguous(),
            vocabulary: &self.vocabulary,
            end: self.vocabulary.alphabet().end.get(),
        };
        let before = self.reader.meter().left();
        let fix =
            search::cheapest(&scene, &mut self.reader, hint, self.allowance.min(SEARCH_STEPS));
        self.allowance = self.allowance.saturating_sub(before - self.reader.meter().left());
        let fix = match fix {
            Ok(None) => skip::past(&scene, &mut self.reader),
            found => found,
        };
        let Ok(Some(fix)) = fix else {
            self.errors.push(error);
            return Err(fix.err().map_or(Halt::Stuck, Halt::Limit));
        };
        let repair = self.apply(&fix);
        self.errors.push(error.repaired(repair));
        self.point = fix.point.unwrap_or(self.point);
        Ok(fix.point.is_some())
    }

    fn error(&mut self, found: &input::Token) -> Result<(Error, Option<Cause>), Halt> {
        let pending = &self.tokens[self.next - self.window.len()..self.next];
        let witness = &mut self.reader.witness;
        let expected = witness.expected_after(pending)?;
        if expected.has(found.class) || expected.is_nothing() && !self.mended.is_empty() {
            return Err(Halt::Misled);
        }
        let unit = self.vocabulary.alphabet().unit.get();
        let since = Text::whole(self.text.get(self.position.offset..).unwrap_or_default());
        self.position = self.position.after(&since, found.span.start - self.position.offset, unit);
        let text = Text::whole(self.text);
        let error = Error::unexpected(self.position, &text, found, expected);
        if self.errors.len() >= EXPLAINED {
            return Ok((error, None));
        }
        let search = TokenSearch {
            vocabulary: &self.vocabulary,
            text,
            found: error.span(),
            expected: error.expected(),
        };
        let tokens =
            self.mended.iter().chain(&self.tokens[self.next..]).map(|token| token.widened());
        let cause = search.among_all(tokens, true, &mut |_, keyword, next| {
            let (_, earlier) = pending.split_last()?;
            witness.allows(earlier.iter().map(|token| token.class).chain(keyword.iter()), next).ok()
        });
        Ok((error.because(cause.clone(), Position::START, &text), cause))
    }

    /// What a cause says of the repair. The rest of an unclosed comment becomes one bad token.
    fn heed(&mut self, Cause { reason, span }: &Cause) -> Option<Hint> {
        match *reason {
            Reason::Misspelt(keyword) => {
                let at = self.tokens.partition_point(|token| (token.start as usize) < span.start);
                let class = self.vocabulary.terminal_classes.at(keyword).at(0);
                Some(Hint::Respelling { at, class })
            }
            Reason::Unclosed(id) if self.vocabulary.enclosures.at(id).kind == Enclosing::Token => {
                if let Some(first) =
                    self.tokens.get_mut(self.next).filter(|token| token.class != Class::NONE)
                {
                    *first = Token { end: self.text.len() as u32, class: Class::NONE, ..*first };
                    self.tokens.truncate(self.next + 1);
                }
                Some(Hint::BrokenToken)
            }
            Reason::Malformed(_) => Some(Hint::BrokenToken),
            _ => None,
        }
    }

    /// Goes back to the first change, and on to the end of the last.
    fn apply(&mut self, Fix { changes, .. }: &Fix) -> Repair {
        let first = changes.first().map_or(self.next, |change| change.at());
        self.mended.truncate(self.mended.len() - self.next.saturating_sub(first));
        self.next = self.next.min(first);
        self.window.clear();
        let mut edits = vec![];
        for &change in changes {
            self.mended.extend_from_slice(&self.tokens[self.next..change.at()]);
            self.next = change.at();
            let token = match change {
                Change::Delete { at } => {
                    self.next += 1;
                    self.tokens[at]
                }
                Change::Insert { at, class } => {
                    let first_start = self.tokens.first().map_or(0, |first| first.start);
                    let place =
                        self.tokens[..at].last().map_or(first_start, |previous| previous.end);
                    let token = Token { start: place, end: place, class };
                    self.mended.push(token);
                    token
                }
            };
            edits.push(Edit {
                owner: self.checker.owner.clone(),
                class: token.class,
                span: token.widened().span,
            });
        }
        Repair { edits }
    }
}
