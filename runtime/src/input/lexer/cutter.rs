//! A lexer's state, with the memory that it grows into.

#[cfg(feature = "alloc")]
use super::dead_ends::DeadEnds;
use super::quick::Quick;
use super::{Full, Lexeme, Lexing};
use crate::arena::{Arena, Heap};
use crate::input::text::Text;
use crate::layout::lexer::Lexer;
use crate::limits::Limit;

/// The levels of modes and of nested tokens that need no allocator.
const INLINE_DEPTH: usize = 64;

/// It is made when first needed, since most inputs are too short to pay for it.
#[derive(Clone, Default)]
pub(crate) struct Cutter(Option<Started>);

#[derive(Clone)]
struct Started {
    lexing: Lexing,
    inline: [u32; INLINE_DEPTH],
    heap: Heap,
    #[cfg(feature = "alloc")]
    dead_ends: DeadEnds,
}

impl Cutter {
    /// Whether the next token is cut as a first one would be.
    #[inline(always)]
    pub(crate) fn is_at_rest(&self) -> bool {
        self.0.as_ref().is_none_or(|Started { lexing, .. }| {
            lexing.longest.is_fresh() && lexing.mode == super::USUAL
        })
    }

    /// The quick way, unless the next token depends on the text before it.
    #[inline(always)]
    pub(crate) fn quick<'a>(&self, lexer: &'a Lexer<'a>) -> Option<Quick<'a>> {
        match &self.0 {
            None => Quick::new(lexer, super::USUAL),
            Some(Started { lexing, .. }) if lexing.longest.is_fresh() => {
                Quick::new(lexer, lexing.mode)
            }
            Some(_) => None,
        }
    }

    /// The token at `start`, or `None` at the end or until more text comes.
    #[inline]
    pub(crate) fn next(
        &mut self,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
    ) -> Result<Option<Lexeme>, Limit> {
        let rest = start.checked_sub(text.kept_len).map(|start| &text.chunk[start..]);
        if let Some(lexeme) = rest.and_then(|rest| self.quick(lexer)?.token(rest)) {
            return Ok(Some(lexeme));
        }
        if rest.is_some_and(<[u8]>::is_empty) {
            return Ok(None);
        }
        self.next_slowly(lexer, text, start)
    }

    #[inline(never)]
    fn next_slowly(
        &mut self,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
    ) -> Result<Option<Lexeme>, Limit> {
        let started = self.0.get_or_insert_with(|| Started {
            lexing: Lexing::START,
            inline: [0; INLINE_DEPTH],
            heap: Heap::default(),
            #[cfg(feature = "alloc")]
            dead_ends: DeadEnds::default(),
        });
        let mut stack = Arena::new(&mut started.inline, Some(&mut started.heap), usize::MAX);
        #[cfg(feature = "alloc")]
        started.dead_ends.prepare(&mut started.lexing, lexer, text, start, &mut stack)?;
        loop {
            match started.lexing.next(lexer, text, start, stack.words()) {
                Ok(lexeme) => return Ok(lexeme),
                Err(Full) => grow(&mut stack)?,
            }
        }
    }

    /// The same, without what it knows by offsets into the last chunk.
    pub(crate) fn for_next_chunk(self) -> Self {
        Cutter(self.0.map(|started| Started {
            #[cfg(feature = "alloc")]
            dead_ends: DeadEnds::default(),
            ..started
        }))
    }
}

pub(super) fn grow(stack: &mut Arena<'_>) -> Result<(), Limit> {
    let len = stack.words().len();
    stack.reserve(len + 1).map_err(|_| Limit::LexerDepth)
}
