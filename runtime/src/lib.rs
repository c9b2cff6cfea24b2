//! The `no_std` engines behind `kasami`.
#![no_std]
/// Table layouts.
pub mod tables {
    /// Skipped tokens.
    pub const SKIPPED: u32 = 0x3FFF_FFFF;
}
