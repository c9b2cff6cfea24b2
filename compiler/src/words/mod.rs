//! All the words of a grammar, one length after another.
//!
//! The search for an ambiguous word uses them, and so do the course's listing, counting and
//! comparing of languages. `binary` is the grammar that `slices` works through, and each slice is a
//! `diagram`.

mod binary;
mod diagram;
mod slices;
mod word;

pub use binary::{Binary, Body, Part, PartId};
pub use diagram::{Aligned, Branch, Counting, Diagrams, Set};
pub use slices::{DIAGRAM_STEPS, Slices, gave_up};
pub use word::Word;
