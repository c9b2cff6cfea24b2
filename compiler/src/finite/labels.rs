//! What edges and accepting states carry.

use kasami_syntax::model::{RuleId, StateId};
use kasami_syntax::support::Id;

use crate::sets::Class;

kasami_syntax::id! {
    /// What an edge reads. Mostly that is a class, but the algorithms only compare labels.
    pub struct Label;
}

impl Label {
    /// The class that it stands for.
    #[inline(always)]
    pub fn class(self) -> Class {
        Class::from(self.0)
    }
}

impl From<Class> for Label {
    #[inline(always)]
    fn from(class: Class) -> Label {
        Label(u32::from(class))
    }
}

kasami_syntax::id! {
    /// How a state accepts, such as the kind of token that it has matched.
    pub struct Tag;
}

impl Tag {
    /// The tag of an automaton that accepts in one way.
    pub const ACCEPT: Tag = Tag(1);
}

/// A move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    /// What it reads.
    pub label: Label,
    /// Where it leads.
    pub target: StateId,
}

impl Edge {
    /// A move that reads a class.
    #[inline(always)]
    pub fn on(class: Class, target: StateId) -> Edge {
        Edge { label: Label::from(class), target }
    }
}

/// What an automaton over a grammar's symbols reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Letter {
    Class(Class),
    Rule(RuleId),
}

/// Letters as labels: first the classes and the end of input, and then the rules.
#[derive(Clone, Copy)]
pub(crate) struct Letters {
    pub(crate) end: Class,
}

impl Letters {
    #[inline(always)]
    pub(crate) fn of_rule(self, rule: RuleId) -> Label {
        Label::new(self.end.index() + 1 + rule.index())
    }

    #[inline(always)]
    pub(crate) fn letter(self, label: Label) -> Letter {
        if label.index() <= self.end.index() {
            Letter::Class(label.class())
        } else {
            Letter::Rule(RuleId::new(label.index() - self.end.index() - 1))
        }
    }

    /// The rules that some edges read.
    pub(crate) fn rules_in<'a>(
        self,
        edges: impl IntoIterator<Item = &'a Edge>,
    ) -> impl Iterator<Item = RuleId> {
        edges.into_iter().filter_map(move |edge| match self.letter(edge.label) {
            Letter::Rule(rule) => Some(rule),
            Letter::Class(_) => None,
        })
    }
}
