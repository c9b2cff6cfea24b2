//! What a user of `kasami` wrote. Use it through that crate: nothing here is stable.
//!
//! This crate knows nothing of tables or of spans. Each module uses only those above it.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`support`] | typed ids, graphs and names, for this crate and those after it |
//! | [`diagnostic`] | problems as data |
//! | [`model`] | a grammar, machine or regular expression as written, in whatever notation |
//! | [`spelling`] | a name or an expression as text |
//! | [`lints`] | what is well formed but most likely a mistake |
//! | [`print`](mod@print) | a whole definition as text that reads back |
//! | [`notation`] | our own notation, from text or from a macro's tokens |
//! | [`files`] | ABNF, BNF, EBNF, yacc, NLTK, JFLAP and textbook files |

pub mod diagnostic;
pub mod files;
pub mod lints;
pub mod model;
pub mod notation;
pub mod print;
pub mod spelling;
pub mod support;
