//! Longest match, over text that may arrive in pieces. All lexing comes through here, in constants
//! and in the compiler too.
//!
//! [`Lexing`] finds a token with `longest`, which runs the DFA, and with `nested`, which runs the
//! tokens that embed themselves. Then it changes the mode. `doomed` and `dead_ends` keep that
//! linear. A [`Cutter`] adds the memory, and tries the `quick` way first.

mod cutter;
#[cfg(feature = "alloc")]
mod dead_ends;
mod doomed;
mod longest;
mod nested;
mod quick;

pub(crate) use self::cutter::Cutter;
use self::longest::Longest;
use self::nested::Nesting;
use super::text::Text;
use crate::layout::Class;
use crate::layout::lexer::{Lexer, ModeId};

const USUAL: ModeId = ModeId::new(0);

/// A token, or text that is none.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) class: Class,
    pub(crate) len: usize,
    /// The bytes that were looked at to find it.
    pub(crate) scanned: usize,
}

/// Some text that a token's pattern matches. With no length it is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Match {
    class: Class,
    len: usize,
}

impl Match {
    const NONE: Match = Match { class: Class::NONE, len: 0 };
}

/// The stack has no room. Nothing is lost, and the call can be repeated with a larger one.
pub(crate) struct Full;

/// What the lexer carries from token to token, and from chunk to chunk.
///
/// Its stack holds the modes to go back to, and above them that of a nested token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexing {
    longest: Longest,
    nesting: Nesting,
    mode: ModeId,
    /// The modes on the stack.
    depth: usize,
}

impl Lexing {
    pub(crate) const START: Self =
        Lexing { longest: Longest::START, nesting: Nesting::START, mode: USUAL, depth: 0 };

    /// The token at `start`, or `None` at the end or until more text comes.
    #[inline]
    pub(crate) const fn next(
        &mut self,
        lexer: &Lexer<'_>,
        text: &Text<'_>,
        start: usize,
        stack: &mut [u32],
    ) -> Result<Option<Lexeme>, Full> {
        let Some(mut lexeme) = self.longest.find(lexer, self.mode, text, start) else {
            return Ok(None);
        };
        if !lexer.is_flat() {
            match self.nesting.run(lexer, self.mode, text, start, stack.split_at_mut(self.depth).1)
            {
                Ok(true) => lexeme = self.nesting.against(lexeme),
                Ok(false) => return Ok(None),
                Err(Full) => return Err(Full),
            }
            match lexer.switch(self.mode, lexeme.class) {
                None => {}
                Some(USUAL) => {
                    self.depth -= 1;
                    self.mode = ModeId::new(stack[self.depth] as usize);
                }
                Some(_) if self.depth == stack.len() => return Err(Full),
                Some(target) => {
                    stack[self.depth] = self.mode.index() as u32;
                    self.depth += 1;
                    self.mode = target;
                }
            }
            self.nesting.restart();
        }
        self.longest.pass(lexer, text, start, lexeme.len);
        Ok(Some(lexeme))
    }
}
