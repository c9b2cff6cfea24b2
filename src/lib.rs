//! Context-free languages.
#![no_std]
#[cfg(feature = "theory")]
pub use kasami_theory as theory;
