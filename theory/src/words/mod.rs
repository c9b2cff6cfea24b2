//! Listing, counting, drawing and comparing the words of a language.

mod difference;
mod joint;
mod listing;
mod random;
mod recode;

pub use difference::{Difference, Side};
pub(crate) use difference::{Model, difference_of_tokens, difference_of_units};
pub use listing::Words;
pub(crate) use listing::count;
pub(crate) use random::random;
pub(crate) use recode::Recoding;
