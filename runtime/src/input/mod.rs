//! From input to units, which are characters, bytes or tokens, each with its class.

#[cfg(feature = "alloc")]
mod dead_ends;
mod lexer;
mod position;
mod units;
pub(crate) mod utf8;

pub(crate) use lexer::{Lexing, Text};
pub(crate) use position::Position;
pub(crate) use units::Units;
pub use units::{Input, Token, tokens};
