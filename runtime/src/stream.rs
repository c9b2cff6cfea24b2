//! Checking input that arrives in chunks.

use core::cell::RefCell;
use core::fmt;

use crate::alphabet::{Unit, is_continuation, utf8_len};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::engine::{self, Cursor, Run, Verdict};
use crate::error::{Error, Position};
use crate::expected::{Expected, Owner};
use crate::language::{Input, Tables};
use crate::lexer::{Lexing, Text};
use crate::limits::{Limit, Limits};
use crate::units::Units;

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
#[derive(Clone)]
pub struct Stream<'t, M = OwnMemory> {
    // `expected` takes `&self`, yet tries moves in the spare memory.
    state: RefCell<State<'t, M>>,
}

#[derive(Clone)]
struct State<'t, M> {
    tables: Tables<'t>,
    owner: Owner,
    limits: Limits,
    cursor: Cursor,
    memory: M,
    /// The engine's heap and the pending token's. `None` on the caller's scratch.
    heaps: Option<[Heap; 2]>,
    lexing: Lexing,
    /// The length of the pending token so far.
    kept_len: usize,
    /// The first bytes of a character that a chunk's end has cut.
    cut: ([u8; 4], usize),
    position: Position,
    failure: Option<Error>,
}

impl<'t> Stream<'t> {
    #[doc(hidden)]
    pub fn __new(tables: Tables<'t>, owner: &Owner, limits: Limits) -> Self {
        Stream::over(tables, owner, limits, OwnMemory([0; INLINE_WORDS]), Some(Default::default()))
    }
}

impl<'t, 's> Stream<'t, &'s mut [u32]> {
    #[doc(hidden)]
    pub fn __in(tables: Tables<'t>, owner: &Owner, scratch: &'s mut [u32]) -> Self {
        Stream::over(tables, owner, Limits::new(), scratch, None)
    }
}

impl<'t, M: AsMut<[u32]>> Stream<'t, M> {
    fn over(
        tables: Tables<'t>,
        owner: &Owner,
        limits: Limits,
        memory: M,
        heaps: Option<[Heap; 2]>,
    ) -> Self {
        let state = State {
            tables,
            owner: owner.clone(),
            limits,
            cursor: Cursor::default(),
            memory,
            heaps,
            lexing: Lexing::default(),
            kept_len: 0,
            cut: ([0; 4], 0),
            position: Position::START,
            failure: None,
        };
        Stream { state: RefCell::new(state) }
    }

    /// Reads the next chunk.
    ///
    /// # Errors
    /// No word begins with the input so far, or a limit was reached.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.state.get_mut().feed_bytes(chunk.as_ref())
    }

    /// Ends the input.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    pub fn finish(self) -> Result<(), Error> {
        let mut state = self.state.into_inner();
        let (bytes, len) = state.cut;
        state.read(Input::Bytes(&bytes[..len]), true)
    }

    /// What may follow the last whole character or token. It is empty if a limit was reached.
    #[must_use]
    pub fn expected(&self) -> Expected {
        let state = &mut *self.state.borrow_mut();
        if let Some(failure) = &state.failure {
            return failure.expected().clone();
        }
        let (tables, owner) = (state.tables, state.owner.clone());
        let expected = engine::expected(&tables, &mut state.parts().0, &owner);
        expected.unwrap_or_else(|_| Expected::nothing(&owner))
    }
}

impl<M: AsMut<[u32]>> State<'_, M> {
    /// The engine's run, and the arena of the pending token: a quarter of the fixed memory.
    fn parts(&mut self) -> (Run<'_>, Arena<'_>) {
        let linear = self.tables.engine.is_linear();
        let fixed = self.memory.as_mut();
        let for_token = if self.tables.lexer.is_empty() { 0 } else { fixed.len() / 4 };
        let (token, fixed) = fixed.split_at_mut(for_token);
        let (heap, token_heap) = self.heaps.as_mut().map(|[a, b]| (a, b)).unzip();
        let max = self.limits.bytes(linear);
        let arena = Arena::new(fixed, heap, max);
        let run = Run { cursor: &mut self.cursor, arena, meter: self.limits.meter(linear) };
        (run, Arena::new(token, token_heap, max))
    }

    /// Passes whole characters on, and holds back one that the chunk's end cuts.
    fn feed_bytes(&mut self, mut chunk: &[u8]) -> Result<(), Error> {
        if self.tables.alphabet.unit() == Unit::Byte {
            return self.read(Input::Bytes(chunk), false);
        }
        while let (mut bytes, len @ 1..) = self.cut
            && let Some((&byte, rest)) = chunk.split_first()
        {
            (bytes[len], chunk) = (byte, rest);
            self.cut = (bytes, len + 1);
            if !is_cut_character(&bytes[..=len]) {
                self.cut.1 = 0;
                self.read(Input::Bytes(&bytes[..=len]), false)?;
            }
        }
        let lead = chunk.iter().rev().take(3).position(|&byte| !is_continuation(byte));
        let tail = &chunk[chunk.len() - lead.map_or(0, |it| it + 1)..];
        if is_cut_character(tail) {
            self.cut.0[..tail.len()].copy_from_slice(tail);
            self.cut.1 = tail.len();
            chunk = &chunk[..chunk.len() - tail.len()];
        }
        self.read(Input::Bytes(chunk), false)
    }

    fn read(&mut self, input: Input<'_>, is_last: bool) -> Result<(), Error> {
        if self.failure.is_none() {
            let outcome = self.advance(input, is_last);
            self.failure = outcome
                .unwrap_or_else(|limit| Some(Error::limit(limit, self.position, &self.owner)));
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn advance(&mut self, input: Input<'_>, is_last: bool) -> Result<Option<Error>, Limit> {
        let (tables, owner) = (self.tables, self.owner.clone());
        let (lexing, kept_len, position) = (self.lexing, self.kept_len, self.position);
        let (mut run, mut token) = self.parts();
        let mut units = Units::new(&tables, input);
        let chunk = input.bytes();
        (units.text, units.lexing) =
            (Text { kept: token.words(), kept_len, chunk, is_last }, lexing);
        let all_read = tables.driver.feed(&tables, &mut run, &mut units)?;
        if (is_last || !all_read)
            && let Verdict::Rejected(Some(expected)) =
                engine::conclude(&tables, &mut run, all_read, Some(&owner))?
        {
            return Ok(Some(Error::unexpected(position, &units, expected)));
        }
        let (lexing, read, position) =
            (units.lexing, units.start, position.after(&units, units.start));
        let kept_len =
            if tables.lexer.is_empty() { 0 } else { keep(&mut token, kept_len, chunk, read)? };
        (self.lexing, self.kept_len, self.position) = (lexing, kept_len, position);
        Ok(None)
    }
}

/// Whether more bytes could make these one character.
fn is_cut_character(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|&lead| bytes.len() < utf8_len(lead))
        && core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none())
}

/// Keeps what follows the first `read` of the kept bytes and the chunk, and gives its length.
fn keep(token: &mut Arena<'_>, kept_len: usize, chunk: &[u8], read: usize) -> Result<usize, Limit> {
    let len = kept_len + chunk.len() - read;
    token.reserve(len.div_ceil(4))?;
    let kept = token.words();
    for at in if read == 0 { kept_len } else { 0 }..len {
        let byte = Text { kept, kept_len, chunk, is_last: false }.get(read + at).unwrap_or(0);
        let shift = at % 4 * 8;
        kept[at / 4] = kept[at / 4] & !(0xFF << shift) | u32::from(byte) << shift;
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
    class_of: fn(&T) -> u32,
}

impl<T, M: AsMut<[u32]>> TokenStream<T, M> {
    #[doc(hidden)]
    pub fn __new(stream: Stream<'static, M>, class_of: fn(&T) -> u32) -> Self {
        TokenStream { stream, class_of }
    }

    /// Reads the next tokens.
    ///
    /// # Errors
    /// No word begins with the tokens so far, or a limit was reached.
    pub fn feed(&mut self, tokens: impl AsRef<[T]>) -> Result<(), Error> {
        let (tokens, class_of) = (tokens.as_ref(), self.class_of);
        self.stream
            .state
            .get_mut()
            .read(Input::Tokens(tokens.len(), &|at| class_of(&tokens[at])), false)
    }

    /// Ends the input.
    ///
    /// # Errors
    /// The tokens are not a word, or a limit was reached.
    pub fn finish(self) -> Result<(), Error> {
        self.stream.state.into_inner().read(Input::Tokens(0, &|_| 0), true)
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
