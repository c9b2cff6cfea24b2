//! Pictures as SVG. All their text has a fixed pitch, so that its room is known with no font at hand.

mod canvas;
mod machine;
mod placement;
mod railroad;
mod tree;

pub use machine::draw as machine;
pub use railroad::draw as railroad;
pub use tree::draw as tree;
