//! Where input went wrong, and what was expected there.

mod bits;
mod error;
mod expected;

pub use bits::INLINE_BITS;
pub use error::Error;
#[cfg(feature = "alloc")]
pub(crate) use error::Stop;
pub use expected::{Expected, Owner};
