//! What a yacc file says of how its conflicts are settled.
//!
//! Its precedence is not ours. Bison compares the level of a rule, which is that of its last token,
//! with the level of the next token. So `e '?' e ':' e` has one level on its left and another on its
//! right.

use super::grammar::{Expr, Level};

/// What the declarations say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Yacc {
    /// Loosest first. Their operators are literals.
    pub levels: Vec<Level>,
    /// `%no-default-prec`: only `%prec` gives a rule a level.
    pub needs_prec: bool,
}

/// What stands in one alternative, besides its symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct YaccMarks {
    /// The token after `%prec`.
    pub prec: Option<Expr>,
    /// For each action but the last, the number of items before it. To Bison it is an empty rule.
    pub actions: Vec<usize>,
    /// The number of alternatives before it in the file, if it stands apart from its rule's first.
    pub after: Option<usize>,
}
