//! Where input went wrong, what was expected there, and why.
//!
//! An `error` is a place, what was `found` there, what was `expected`, and perhaps a `cause`. Its
//! message has a `summary` of what was expected. Recovery adds a `repair`.

mod bits;
mod cause;
mod error;
mod expected;
mod found;
mod list;
mod message;
#[cfg(feature = "alloc")]
mod repair;
mod store;
mod summary;

pub use bits::INLINE_BITS;
pub(crate) use cause::{Cause, Reason};
pub use error::{Error, ErrorKind};
pub use expected::Expected;
#[cfg(feature = "alloc")]
pub(crate) use found::Stop;
#[cfg(feature = "alloc")]
pub use repair::{Edit, Repair};
pub use store::Owner;
