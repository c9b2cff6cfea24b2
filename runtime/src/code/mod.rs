//! What the macros write besides tables: the same automata as Rust functions.
//!
//! In a table each step waits for the look-up before it. In code the state is the place in the
//! program, and the processor runs ahead. Such a function is only a short cut: it reads while that
//! is easy, and leaves a fault, a full stack or a rare move to the table, which has the same states.

mod block;
mod count;
mod skip;

pub(crate) use count::count;
pub use skip::{Window, skip, skip_characters};

use crate::layout::Class;

/// The functions of one language. Those that `compile()` gives have none.
#[derive(Clone, Copy)]
pub struct Code {
    /// That of an engine that reads bytes.
    pub read: Option<Read>,
    /// That of a lexer, in its usual mode.
    pub cut: Option<Cut>,
}

impl Code {
    /// Only tables.
    pub const NONE: Code = Code { read: None, cut: None };
}

/// Reads bytes from a place, on a stack that cannot grow. It stops between two characters.
pub type Read = fn(bytes: &[u8], stack: &mut [u32], place: &mut Place);

/// Cuts tokens from `*start` on until it has filled `tokens`, and counts them. It moves `*start` past
/// them and what it has skipped. No offset in `bytes` may pass a `u32`.
pub type Cut = fn(bytes: &[u8], start: &mut usize, tokens: &mut [Lexed]) -> usize;

/// Where a run of an automaton stands.
#[derive(Clone, Copy)]
pub struct Place {
    /// The state's row in the table.
    pub state: usize,
    /// The symbols on the stack.
    pub depth: usize,
    /// The next byte.
    pub at: usize,
}

/// A token, with its span in bytes (in tokens under `#[tokens]`).
#[derive(Clone, Copy, Default)]
pub struct Lexed {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) class: Class,
}

impl Lexed {
    /// The token of the class with a number.
    #[inline(always)]
    pub fn new(class: usize, start: usize, end: usize) -> Self {
        Lexed { start: start as u32, end: end as u32, class: Class::new(class) }
    }
}
