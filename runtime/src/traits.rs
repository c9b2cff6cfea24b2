//! The traits of declared types, for generic code. Each type has the same items inherently.

use crate::limits::Limits;
use crate::recognize::Engine;
use crate::report::Error;
#[cfg(feature = "alloc")]
use crate::{
    names::Grammar,
    parse::{Forest, Tree},
};

/// A language that `grammar!`, `pda!` or `automaton!` declared.
///
/// `Unit` is `u8` for text and bytes, and the token type under `#[tokens]`.
pub trait Language<Unit = u8> {
    /// The engine behind `accepts` and `check`.
    const ENGINE: Engine;

    /// Whether the input is a word of the language.
    ///
    /// # Panics
    /// Where [`check`](Self::check) would report a limit.
    fn accepts(input: impl AsRef<[Unit]>) -> bool;

    /// Checks the input under the default limits.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    fn check(input: impl AsRef<[Unit]>) -> Result<(), Error> {
        Self::check_with(input, Limits::new())
    }

    /// Checks the input.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    fn check_with(input: impl AsRef<[Unit]>, limits: Limits) -> Result<(), Error>;

    /// Checks the input with no memory but `scratch`, whose content does not matter.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached, such as the end of the scratch.
    fn check_in(input: impl AsRef<[Unit]>, scratch: &mut [u32]) -> Result<(), Error>;
}

/// A declared grammar, whose input is a `str`, a `[u8]` or a slice of tokens.
#[cfg(feature = "alloc")]
pub trait Parse<Source: ?Sized = str>: Grammar + Sized {
    /// The tree of the input.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    fn parse(input: &Source) -> Result<Tree<'_, Self, Source>, Error>;

    /// All the trees of the input.
    ///
    /// # Errors
    /// The input is not a word, or a limit was reached.
    fn forest(input: &Source) -> Result<Forest<'_, Self, Source>, Error>;
}
