//! Questions about a grammar as written: is it LL(1), is it LR(1), and is it ambiguous?
//!
//! `#[require]` asks them at compile time, and `Cfg` at run time. A "no" comes with an input from
//! `examples`, put in the user's own terms by `wording`.

pub mod ambiguity;
mod conflict;
mod examples;
mod forks;
pub mod ll1;
pub mod lr1;
mod stacks;
mod wording;

pub use conflict::{Conflict, MAX_CONFLICTS};
