//! The `no_std` engines behind `kasami`.
#![no_std]
