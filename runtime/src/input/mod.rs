//! From input to units, which are characters, bytes or tokens, each with its class.

mod lexer;
mod position;
mod text;
mod units;
pub(crate) mod utf8;

pub(crate) use lexer::{Cutter, Full, Lexing};
pub(crate) use position::Position;
pub(crate) use text::Text;
pub(crate) use units::Units;
pub use units::{Input, Token, tokens};
