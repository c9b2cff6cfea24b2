//! The procedural macros behind `kasami`.
