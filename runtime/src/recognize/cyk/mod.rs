//! Bit-parallel CYK.
//!
//! For each start and nonterminal the chart holds a row of bits: the ends of the spans that it
//! derives. Starts go from right to left. For `A -> B C`, each end `k` of `B` ORs the row of `C` at
//! `k` into the row of `A`. With `S -> S S | "a"` on `aaa`:
//!
//! ```text
//!            end 1 2 3
//! start 2        · · x     "a"
//! start 1        · x x     "a" ends at 2, which brings in the row of start 2
//! start 0        x x x     "a" ends at 1, which brings in the row of start 1
//! ```
//!
//! That handles 32 ends at a time, or 256 in a vector. The price is quadratic memory.

mod filling;
mod kernel;
mod prefix;
mod rows;

pub(crate) use filling::{Filling, setup_steps};
