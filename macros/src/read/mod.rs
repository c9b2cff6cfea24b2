//! Reads what the user wrote. `syn` reads all that is Rust, and the notation's own parser the rest.

mod attributes;
mod item;
mod load;
mod token_type;
mod value_types;

pub(crate) use attributes::Attributes;
pub(crate) use item::{Item, items};
pub(crate) use load::{Earlier, Loaded, grammar, machine, resolve};
pub(crate) use token_type::{Pattern, TokenType};
pub(crate) use value_types::{State, ValueTypes};
