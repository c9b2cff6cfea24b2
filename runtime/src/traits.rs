//! The traits of declared types, for generic code. Each type has the same items inherently.

use core::fmt::Debug;

use crate::{Engine, Error, Limits};
#[cfg(feature = "alloc")]
use crate::{Forest, Tree};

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

/// The types that name a grammar's rules and labels in trees and charts.
pub trait Grammar {
    /// The enum of rules, or `&str` for a grammar compiled at run time.
    type Rule<'a>: Copy + Eq + Debug;
    /// The enum of labels, or `&str` for a grammar compiled at run time.
    type Label<'a>: Copy + Eq + Debug;

    /// The rule with this index in the definition, and this name.
    #[doc(hidden)]
    fn __rule(index: usize, name: &str) -> Option<Self::Rule<'_>>;

    /// The label with this index among the distinct labels, and this name.
    #[doc(hidden)]
    fn __label(index: usize, name: &str) -> Option<Self::Label<'_>>;

    /// The index of a rule. `by_name` finds it from its name.
    #[doc(hidden)]
    fn __index(rule: Self::Rule<'_>, by_name: &dyn Fn(&str) -> Option<usize>) -> Option<usize>;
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

/// Stands for a grammar compiled at run time, whose rules and labels go by their names.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ByName;

impl Grammar for ByName {
    type Rule<'a> = &'a str;
    type Label<'a> = &'a str;

    fn __rule(_: usize, name: &str) -> Option<&str> {
        Some(name)
    }

    fn __label(_: usize, name: &str) -> Option<&str> {
        Some(name)
    }

    fn __index(rule: &str, by_name: &dyn Fn(&str) -> Option<usize>) -> Option<usize> {
        by_name(rule)
    }
}
