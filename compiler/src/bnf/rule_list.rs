//! Names rules in a message, without the helpers that the user never wrote.

use std::fmt;

use super::{Bnf, RuleId};

/// A message names at most this many rules.
const MOST_NAMED: usize = 8;

/// The names of one or more rules. It prints as `` `A`, `B` and `C` ``.
#[derive(Clone, Debug)]
pub struct RuleList(Vec<String>);

impl RuleList {
    /// The user's rules that some rules are or were made for, or else the start.
    pub(crate) fn new(bnf: &Bnf, rules: impl IntoIterator<Item = RuleId>) -> Self {
        let mut names: Vec<String> = Vec::new();
        for rule in rules {
            let name = &bnf.names[bnf.written_rule(rule)];
            if !names.contains(name) && names.len() < MOST_NAMED {
                names.push(name.clone());
            }
        }
        if names.is_empty() {
            names.push(bnf.names[bnf.start].clone());
        }
        RuleList(names)
    }

    pub(crate) fn is_plural(&self) -> bool {
        self.0.len() > 1
    }
}

impl fmt::Display for RuleList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == self.0.len() => " and ",
                _ => ", ",
            };
            write!(f, "{separator}`{name}`")?;
        }
        Ok(())
    }
}
