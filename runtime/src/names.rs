//! How trees and charts name a grammar's rules and labels.

use core::fmt::Debug;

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
