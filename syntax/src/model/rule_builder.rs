//! Gathers alternatives into rules.

use std::collections::{HashMap, HashSet};

use super::grammar::{Alternative, Expr, Name, Origin, Rule, RuleId};
use crate::support::IdVec;

/// Merges repeated heads and drops equal alternatives, in constant time for each.
#[derive(Debug, Default)]
pub(crate) struct RuleBuilder {
    rules: IdVec<RuleId, Rule>,
    ids: HashMap<String, RuleId>,
    bodies: HashSet<(RuleId, Vec<Expr>)>,
}

impl RuleBuilder {
    /// Adds an alternative, unless its rule has an equal one. Tells whether it was new.
    pub(crate) fn add_alternative(
        &mut self,
        head: Name,
        alternative: Alternative,
        origin: Origin,
    ) -> bool {
        let id = self.ids.get(&head.text).copied().unwrap_or_else(|| {
            self.ids.insert(head.text.clone(), self.rules.next_id());
            self.rules.push(Rule::new(head, Vec::new(), origin))
        });
        let is_new = self.bodies.insert((id, alternative.body.clone()));
        if is_new {
            self.rules[id].alternatives.push(alternative);
        }
        is_new
    }

    pub(crate) fn rule_mut(&mut self, name: &str) -> Option<&mut Rule> {
        self.ids.get(name).map(|&id| &mut self.rules[id])
    }

    pub(crate) fn finish(self) -> IdVec<RuleId, Rule> {
        self.rules
    }
}
