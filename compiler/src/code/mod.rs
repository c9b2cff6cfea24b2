//! Plans an automaton as code, which the macros then write. It works from the finished table, so
//! that a function can hand over to that at any state.
//!
//! | Module | Job |
//! | --- | --- |
//! | `bytes` | sets of bytes, and their ranges |
//! | `states` | what each state does with each byte |
//! | `flow` | which states get a label, in what order, and in which loops |

mod bytes;
mod flow;
mod states;

pub use bytes::ByteSet;
pub use flow::{Flow, Region};
pub use states::{Arm, CodeState, Move, Outcome, Run, State};
