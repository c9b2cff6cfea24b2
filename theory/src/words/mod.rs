//! Listing, counting, drawing and comparing the words of a language.

mod comparison;
mod dice;
mod difference;
mod joint;
mod listing;
mod model;
mod pairing;
mod proof;
mod random;
mod recode;
mod samples;

pub use comparison::Comparison;
pub(crate) use comparison::compare;
pub use difference::Difference;
pub(crate) use difference::find as find_difference;
pub use listing::Words;
pub(crate) use listing::count;
pub(crate) use model::Model;
pub(crate) use pairing::Pairing;
pub use pairing::Side;
pub(crate) use random::random;
pub(crate) use recode::Recoding;
pub use samples::{Samples, Sampling};
