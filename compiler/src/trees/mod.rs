//! What `parse` runs on where LR(1) tables do not serve.
//!
//! | Module | Job |
//! | --- | --- |
//! | `marks` | what each production leaves in a tree, and how it ranks |
//! | `outline` | the grammar as slots, with DFAs where there are no nodes |
//! | `transducer` | the outline made deterministic, where it can be |
//! | `shift` | the LALR(1) automaton of `#[prefer(shift)]` |

mod marks;
pub(crate) mod outline;
pub(crate) mod shift;
pub(crate) mod transducer;

pub(crate) use marks::{Marks, cyclic, ranks};
