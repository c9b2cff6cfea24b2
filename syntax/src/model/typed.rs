//! What only the macro's grammars have: bindings and actions. Numbers here are the indices of tokens.
//!
//! A definition drops brackets that hold no choice, and knows nothing of names for values. So an
//! alternative of a grammar with types has its items a second time, as they were written.

use std::ops::Range;

use super::grammar::{Counts, Expr, ExprKind};

/// An alternative, as its value sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed {
    /// Its items.
    pub items: Vec<Item>,
    /// What follows `=>`.
    pub action: Option<Action>,
    /// All of it.
    pub tokens: Range<usize>,
}

/// `=> { … }` or `=> |span| { … }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action {
    /// The name for the span.
    pub span: Option<usize>,
    /// The `{`.
    pub block: usize,
}

/// `name:` or `mut name:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The name.
    pub name: usize,
    /// Whether `mut` stands before it.
    pub is_mutable: bool,
}

/// One item of a sequence, with its repetition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// Its name.
    pub binding: Option<Binding>,
    /// What it is.
    pub form: Form,
    /// What stands for it in the definition.
    pub exprs: Vec<Expr>,
    /// Where it stands, without its name.
    pub tokens: Range<usize>,
}

/// The forms of an [`Item`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// A name of a rule.
    Rule,
    /// A terminal, or `empty`.
    Terminal {
        /// The fields of a variant that have names.
        fields: Vec<Binding>,
    },
    /// Brackets, round one or more alternatives.
    Group(Vec<Vec<Item>>),
    /// An item, some number of times.
    Repeat(Box<Item>, Counts),
    /// The same with separators.
    Separated {
        /// What is repeated.
        item: Box<Item>,
        /// What stands between.
        separator: Box<Item>,
        /// How many items there are.
        counts: Counts,
        /// Whether a separator may end them.
        may_trail: bool,
    },
    /// The left side of a `-` or an `&`.
    Filter(Vec<Item>),
}

impl Item {
    /// An expression as an item with no names, which stands nowhere.
    pub fn of(expr: &Expr) -> Item {
        let all = |items: &Vec<Expr>| items.iter().map(Item::of).collect();
        let form = match &expr.kind {
            ExprKind::Rule(_) => Form::Rule,
            ExprKind::Group(bodies) => Form::Group(bodies.iter().map(all).collect()),
            ExprKind::Repeat(item, counts) => Form::Repeat(Item::of(item).into(), *counts),
            ExprKind::Separated(list) => Form::Separated {
                item: Item::of(&list.item).into(),
                separator: Item::of(&list.separator).into(),
                counts: list.counts,
                may_trail: list.may_trail,
            },
            ExprKind::Difference(left, _) | ExprKind::Intersection(left, _) => {
                Form::Filter(all(left))
            }
            _ => Form::Terminal { fields: Vec::new() },
        };
        Item { binding: None, form, exprs: vec![expr.clone()], tokens: 0..0 }
    }

    /// The names of its fields.
    pub fn fields(&self) -> &[Binding] {
        if let Form::Terminal { fields } = &self.form { fields } else { &[] }
    }

    /// The items directly inside it.
    pub fn parts(&self) -> Vec<&Item> {
        match &self.form {
            Form::Rule | Form::Terminal { .. } => Vec::new(),
            Form::Group(bodies) => bodies.iter().flatten().collect(),
            Form::Repeat(item, _) => vec![item],
            Form::Separated { item, separator, .. } => vec![item, separator],
            Form::Filter(items) => items.iter().collect(),
        }
    }

    /// Its own name, and those of its fields.
    pub fn bindings(&self) -> Vec<Binding> {
        self.binding.iter().chain(self.fields()).copied().collect()
    }

    /// The first name that it or one of its parts binds.
    pub fn first_binding(&self) -> Option<Binding> {
        self.bindings()
            .first()
            .copied()
            .or_else(|| self.parts().into_iter().find_map(Item::first_binding))
    }

    /// Calls `visit` on every expression that it and its parts hold, to change them.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.exprs.iter_mut().for_each(|expr| expr.walk_mut(visit));
        match &mut self.form {
            Form::Rule | Form::Terminal { .. } => {}
            Form::Group(bodies) => {
                bodies.iter_mut().flatten().for_each(|item| item.walk_mut(visit))
            }
            Form::Repeat(item, _) => item.walk_mut(visit),
            Form::Separated { item, separator, .. } => {
                item.walk_mut(visit);
                separator.walk_mut(visit);
            }
            Form::Filter(items) => items.iter_mut().for_each(|item| item.walk_mut(visit)),
        }
    }
}
