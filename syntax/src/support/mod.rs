//! Tools that know nothing of grammars.

pub mod digraph;
mod ids;
mod implications;
pub mod names;
mod ordering;
pub mod suggest;

pub use ids::{Id, IdVec, ids};
pub use implications::Implications;
pub use ordering::Arrange;
