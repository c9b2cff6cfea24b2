//! Gathers alternatives into rules.

use std::collections::{HashMap, HashSet};

use crate::syntax::{Alternative, Expr, Name, Origin, Rule};

/// Merges repeated heads and drops equal alternatives, in constant time for each.
#[derive(Debug, Default)]
pub(crate) struct RuleBuilder {
    rules: Vec<Rule>,
    indices: HashMap<String, usize>,
    bodies: HashSet<(usize, Vec<Expr>)>,
}

impl RuleBuilder {
    /// Adds an alternative, unless its rule has an equal one. Tells whether it was new.
    pub(crate) fn add_alternative(
        &mut self,
        head: Name,
        alternative: Alternative,
        origin: Origin,
    ) -> bool {
        let index = self.indices.get(&head.text).copied().unwrap_or_else(|| {
            self.indices.insert(head.text.clone(), self.rules.len());
            self.rules.push(Rule { name: head, alternatives: Vec::new(), is_token: false, origin });
            self.rules.len() - 1
        });
        let is_new = self.bodies.insert((index, alternative.body.clone()));
        if is_new {
            self.rules[index].alternatives.push(alternative);
        }
        is_new
    }

    pub(crate) fn rule_mut(&mut self, name: &str) -> Option<&mut Rule> {
        self.indices.get(name).map(|&index| &mut self.rules[index])
    }

    pub(crate) fn finish(self) -> Vec<Rule> {
        self.rules
    }
}
