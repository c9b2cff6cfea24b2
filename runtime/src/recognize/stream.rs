//! Checking input that arrives in chunks.

use core::cell::RefCell;
use core::fmt;

use super::automaton::Coded;
use super::causes::{self, TokenSearch};
use super::checker::Checker;
use super::driver::{Progress, Verdict};
use super::judge::Judge;
use super::run::{Cursor, Run};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::input::utf8::{is_continuation, is_cut_character};
use crate::input::{Cutter, Input, Position, Text, Units};
use crate::layout::Class;
use crate::layout::automaton::Automaton;
use crate::limits::{Limit, Limits};
use crate::report::{Error, Expected};

/// The memory of a stream that was given no scratch: a little inline, and then the heap if there
/// is one.
#[derive(Clone, Debug)]
pub struct OwnMemory([u32; INLINE_WORDS]);

impl AsMut<[u32]> for OwnMemory {
    fn as_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

/// Checks text or bytes that arrive in chunks, split anywhere.
///
/// A stream fails at the first character that no word can continue with, and every later call
/// gives the same error. Limits on work apply to each call. With `std` it is an `io::Write`.
///
/// It keeps only the pending token, so its errors name no cause that lies before that.
///
/// ```
/// kasami::grammar! { struct List { List -> "[" ('0'..='9' | List)* "]"; } }
///
/// let mut stream = List::stream();
/// stream.feed("[1[2")?;
/// assert!(stream.expected().contains(']') && !stream.expected().can_end());
/// stream.feed("3]]")?;
/// stream.finish()?;
///
/// assert_eq!(List::stream().feed("[1]]").unwrap_err().offset(), 3);
/// # Ok::<(), kasami::Error>(())
/// ```
#[derive(Clone)]
pub struct Stream<'t, M = OwnMemory> {
    // `expected` takes `&self`, yet tries moves in the spare memory.
    state: RefCell<State<'t, M>>,
}

#[derive(Clone)]
struct State<'t, M> {
    checker: Checker<'t>,
    limits: Limits,
    cursor: Cursor,
    memory: M,
    /// `None` on the caller's scratch.
    heaps: Option<Heaps>,
    cutter: Cutter,
    /// The length of the pending token so far.
    kept_len: usize,
    cut: CutCharacter,
    position: Position,
    failure: Option<Error>,
}

#[derive(Clone, Default)]
struct Heaps {
    engine: Heap,
    token: Heap,
}

/// The first bytes of a character that a chunk's end has cut.
#[derive(Clone, Copy, Default)]
struct CutCharacter {
    bytes: [u8; 4],
    len: usize,
}

impl CutCharacter {
    fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    fn extend(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }
}

impl<'t> Checker<'t> {
    /// A stream with memory of its own.
    #[inline]
    pub fn stream(self, limits: Limits) -> Stream<'t> {
        self.stream_over(limits, OwnMemory([0; INLINE_WORDS]), Some(Heaps::default()))
    }

    /// A stream with no memory but `scratch`.
    pub fn stream_in<'s>(self, scratch: &'s mut [u32]) -> Stream<'t, &'s mut [u32]> {
        self.stream_over(Limits::new(), scratch, None)
    }

    #[inline]
    fn stream_over<M>(self, limits: Limits, memory: M, heaps: Option<Heaps>) -> Stream<'t, M> {
        let state = State {
            checker: self,
            limits,
            cursor: Cursor::default(),
            memory,
            heaps,
            cutter: Cutter::default(),
            kept_len: 0,
            cut: CutCharacter::default(),
            position: Position::START,
            failure: None,
        };
        Stream { state: RefCell::new(state) }
    }
}

impl<M: AsMut<[u32]>> Stream<'_, M> {
    /// Reads the next chunk.
    ///
    /// # Errors
    /// No word begins with the input so far, or a limit was reached.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        let state = self.state.get_mut();
        let chunk = chunk.as_ref();
        match &chunk[state.read_plainly(chunk)..] {
            [] if state.failure.is_none() => Ok(()),
            rest => state.feed_bytes(rest),
        }
    }

    /// Ends the input.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    #[inline]
    pub fn finish(mut self) -> Result<(), Error> {
        let state = self.state.get_mut();
        if let Some(coded) = state.coded()
            && coded.read_end(&mut state.run_and_token().0) == Ok(true)
        {
            return Ok(());
        }
        let cut = state.cut;
        state.read(Input::Bytes(cut.bytes()), true)
    }

    /// What may follow the last whole character or token. It is empty if a limit was reached.
    #[must_use]
    pub fn expected(&self) -> Expected {
        let state = &mut *self.state.borrow_mut();
        if let Some(failure) = &state.failure {
            return failure.expected().clone();
        }
        let Checker { judge: Judge { runner, tables }, owner } = state.checker;
        let (mut run, _) = state.run_and_token();
        runner
            .driver
            .expected(&tables, &mut run, owner)
            .unwrap_or_else(|_| Expected::nothing(owner))
    }
}

impl<'t, M: AsMut<[u32]>> State<'t, M> {
    /// The engine's run, and the arena of the pending token: a quarter of the fixed memory.
    #[inline(always)]
    fn run_and_token(&mut self) -> (Run<'_>, Arena<'_>) {
        let cost = self.checker.judge.runner.cost();
        let fixed = self.memory.as_mut();
        let for_token =
            if self.checker.judge.tables.lexer.is_empty() { 0 } else { fixed.len() / 4 };
        let (token, fixed) = fixed.split_at_mut(for_token);
        let (heap, token_heap) =
            self.heaps.as_mut().map(|heaps| (&mut heaps.engine, &mut heaps.token)).unzip();
        let max_bytes = self.limits.max_bytes(cost);
        let arena = Arena::new(fixed, heap, max_bytes);
        let run = Run { cursor: &mut self.cursor, arena, meter: self.limits.meter(cost) };
        (run, Arena::new(token, token_heap, max_bytes))
    }

    /// The automaton's function, if there is one and nothing is in its way.
    #[inline(always)]
    fn coded(&self) -> Option<Coded<'t>> {
        let tables = &self.checker.judge.tables;
        let is_clear = self.failure.is_none() && self.cut.len == 0 && self.limits == Limits::new();
        Some(Coded {
            function: tables.code.read.filter(|_| is_clear)?,
            table: Automaton::new(tables.engine),
        })
    }

    /// Reads as much of a chunk as needs none of the care for faults and cut characters.
    #[inline(always)]
    fn read_plainly(&mut self, chunk: &[u8]) -> usize {
        let Some(coded) = self.coded() else { return 0 };
        let unit = self.checker.judge.tables.alphabet().unit.get();
        let read = coded.read_chunk(chunk, unit, &mut self.run_and_token().0);
        match read {
            Ok(read) => self.position.pass(&chunk[..read], unit),
            Err(limit) => {
                self.failure = Some(Error::limit(limit, self.position, self.checker.owner))
            }
        }
        read.unwrap_or(0)
    }

    /// Passes whole characters on, and holds back one that the chunk's end cuts.
    fn feed_bytes(&mut self, mut chunk: &[u8]) -> Result<(), Error> {
        if self.checker.judge.tables.alphabet().unit.get().is_of_bytes() {
            return self.read(Input::Bytes(chunk), false);
        }
        while self.cut.len > 0
            && let Some((&byte, rest)) = chunk.split_first()
        {
            chunk = rest;
            self.cut.extend(&[byte]);
            if !is_cut_character(self.cut.bytes()) {
                let whole = core::mem::take(&mut self.cut);
                self.read(Input::Bytes(whole.bytes()), false)?;
            }
        }
        let lead = chunk.iter().rev().take(3).position(|&byte| !is_continuation(byte));
        let (front, tail) = chunk.split_at(chunk.len() - lead.map_or(0, |back| back + 1));
        if is_cut_character(tail) {
            self.cut.extend(tail);
            chunk = front;
        }
        self.read(Input::Bytes(chunk), false)
    }

    fn read(&mut self, input: Input<'_>, is_last: bool) -> Result<(), Error> {
        if self.failure.is_none() {
            self.failure = match self.advance(input, is_last) {
                Ok(fault) => fault,
                Err(limit) => Some(Error::limit(limit, self.position, self.checker.owner)),
            };
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Reads a chunk, and gives the fault in it if there is one.
    fn advance(&mut self, input: Input<'_>, is_last: bool) -> Result<Option<Error>, Limit> {
        let State { checker, limits, kept_len, position, .. } = *self;
        let cutter = core::mem::take(&mut self.cutter);
        let Checker { judge: Judge { runner, tables }, owner } = checker;
        let (mut run, mut token) = self.run_and_token();
        let chunk = input.bytes();
        let mut units = Units::new(&tables, input);
        units.text = Text { kept: token.words(), kept_len, chunk, is_last };
        units.cutter = cutter.for_next_chunk();
        // An unclosed comment is cut into other tokens only once the input has ended.
        let last_tokens = (is_last && !tables.lexer.is_empty()).then(|| units.clone());
        let progress = runner.driver.feed(&tables, &mut run, &mut units)?;
        if (is_last || progress == Progress::Refused)
            && let Verdict::Rejected(Some(expected)) =
                runner.driver.conclude(&tables, &mut run, progress, Some(owner))?
        {
            let found = units.current();
            let error = Error::unexpected(position.of_unit(&units), &units.text, &found, expected);
            let search = TokenSearch {
                vocabulary: &checker.vocabulary(),
                text: units.text,
                found: found.span.start..found.span.start + error.span().len(),
                expected: error.expected(),
            };
            let cause = match last_tokens {
                Some(last) => {
                    search.among_last(last.rest(causes::allowance(limits, kept_len + chunk.len())))
                }
                None if tables.lexer.is_empty() => None,
                None => search.among_last([found].into_iter()),
            };
            return Ok(Some(error.because(cause, position, &units.text)));
        }
        let position = position.of_unit(&units);
        let Units { cutter, start: read, .. } = units;
        if !tables.lexer.is_empty() {
            self.kept_len = keep(&mut token, kept_len, chunk, read)?;
        }
        self.cutter = cutter;
        self.position = position;
        Ok(None)
    }
}

/// Keeps what follows the first `read` of the kept bytes and the chunk, and gives its length.
fn keep(token: &mut Arena<'_>, kept_len: usize, chunk: &[u8], read: usize) -> Result<usize, Limit> {
    let len = kept_len + chunk.len() - read;
    token.reserve(len.div_ceil(4))?;
    let kept = token.words();
    let first_moved = if read == 0 { kept_len } else { 0 };
    for at in first_moved..len {
        let byte = Text { kept, kept_len, chunk, is_last: false }.get(read + at).unwrap_or(0);
        Text::keep(kept, at, byte);
    }
    Ok(len)
}

impl<M> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = self.state.borrow();
        let mut out = f.debug_struct("Stream");
        out.field("position", &state.position)
            .field("failure", &state.failure)
            .finish_non_exhaustive()
    }
}

/// A write that no word can continue with fails with `InvalidData`, and wraps the [`Error`].
#[cfg(feature = "std")]
impl<M: AsMut<[u32]>> std::io::Write for Stream<'_, M> {
    fn write(&mut self, chunk: &[u8]) -> std::io::Result<usize> {
        use std::io::ErrorKind::{InvalidData, Other};
        match self.feed(chunk) {
            Ok(()) => Ok(chunk.len()),
            Err(error) => {
                Err(std::io::Error::new(if error.is_limit() { Other } else { InvalidData }, error))
            }
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A [`Stream`] of the tokens of a `#[tokens]` grammar.
pub struct TokenStream<T, M = OwnMemory> {
    stream: Stream<'static, M>,
    class_of: fn(&T) -> Class,
}

impl<T, M: AsMut<[u32]>> TokenStream<T, M> {
    #[doc(hidden)]
    pub fn __new(stream: Stream<'static, M>, class_of: fn(&T) -> Class) -> Self {
        TokenStream { stream, class_of }
    }

    /// Reads the next tokens.
    ///
    /// # Errors
    /// No word begins with the tokens so far, or a limit was reached.
    pub fn feed(&mut self, tokens: impl AsRef<[T]>) -> Result<(), Error> {
        let tokens = tokens.as_ref();
        let class_at = &|at| (self.class_of)(&tokens[at]);
        self.stream.state.get_mut().read(Input::Tokens { len: tokens.len(), class_at }, false)
    }

    /// Ends the input.
    ///
    /// # Errors
    /// The tokens are not a word, or a limit was reached.
    pub fn finish(self) -> Result<(), Error> {
        let no_more = Input::Tokens { len: 0, class_at: &|_| Class::NONE };
        self.stream.state.into_inner().read(no_more, true)
    }

    /// The tokens that may follow. It is empty if a limit was reached.
    #[must_use]
    pub fn expected(&self) -> Expected {
        self.stream.expected()
    }
}

impl<T, M: Clone> Clone for TokenStream<T, M> {
    fn clone(&self) -> Self {
        TokenStream { stream: self.stream.clone(), class_of: self.class_of }
    }
}

impl<T, M> fmt::Debug for TokenStream<T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stream.fmt(f)
    }
}
