//! How generated code passes an alternative's items, from right to left, and what value each gives.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::{Diagnostic, Lint};
use kasami_syntax::model::typed::{Binding, Form, Item};
use kasami_syntax::model::{Alternative, Counts, Expr, ExprKind, Mode, RuleId};
use kasami_syntax::spelling::print_name;

use super::{Reduction, items};
use crate::report::Report;
use crate::source::Source;

/// Passes a part of the input. The first two give `()`.
pub(crate) enum Step {
    /// A terminal of so many units.
    Units(usize),
    /// A rule, a group or a repetition, without a look inside.
    Whole,
    /// A typed rule, for its value.
    Take(RuleId),
    /// The input that a step passes.
    Text(Box<Step>),
    /// The one token that a step passes.
    Token(Box<Step>),
    /// A field of the token that comes next, which it does not pass.
    Field {
        pattern: Range<usize>,
        name: usize,
    },
    /// The values that are not dropped: none, one, or a tuple.
    Sequence(Vec<Entry>),
    Choice(Vec<Branch>),
    Optional(Box<Step>),
    /// With `is_kept`, a `Vec`.
    Repeat {
        item: Box<Step>,
        counts: Counts,
        is_kept: bool,
    },
    /// As `Repeat`.
    Separated {
        item: Box<Step>,
        separator: Box<Step>,
        counts: Counts,
        may_trail: bool,
        is_kept: bool,
    },
}

/// One step of a sequence.
pub(crate) struct Entry {
    pub(crate) step: Step,
    pub(crate) role: Role,
}

/// What becomes of an entry's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Dropped,
    Kept,
    Named(Binding),
}

/// An alternative of a group.
pub(crate) struct Branch {
    pub(crate) step: Step,
    /// Where rustc is to point if its value has another type than the first one's.
    pub(crate) tokens: Range<usize>,
}

/// Tells the units of an expression, if that is one terminal.
type Measure<'a> = dyn FnMut(&Expr) -> Option<usize> + 'a;

pub(super) struct Planner<'a, 'r> {
    source: &'a Source,
    grammar: &'a Grammar,
    report: &'a mut Report<'r>,
    typed_rules: HashMap<&'a str, RuleId>,
    terminal_length: Box<Measure<'a>>,
    entered: HashSet<ExprKind>,
}

impl<'a, 'r> Planner<'a, 'r> {
    pub(super) fn new(
        source: &'a Source,
        grammar: &'a Grammar,
        report: &'a mut Report<'r>,
    ) -> Self {
        let mut typed_rules = grammar.definition.rule_ids();
        typed_rules.retain(|_, &mut id| grammar.definition.rules[id].value_type.is_some());
        let terminal_length = Box::new(grammar.terminal_lengths());
        Planner { source, grammar, report, typed_rules, terminal_length, entered: HashSet::new() }
    }

    /// The groups and repetitions that some step looks into.
    pub(super) fn into_entered(self) -> HashSet<ExprKind> {
        self.entered
    }

    /// What an alternative does, if anything.
    pub(super) fn reduction(
        &mut self,
        rule: RuleId,
        alternative: &Alternative,
    ) -> Option<Reduction> {
        let items = self.unfiltered(&items(alternative));
        let typed = Vec::from_iter(items.iter().filter(|item| self.holds_typed_rule(item)));
        let head = &self.grammar.definition.rules[rule];
        if head.value_type.is_none() {
            return (!typed.is_empty()).then(|| Reduction::Discard(self.skip_all(&items)));
        }
        if let Some(action) = alternative.typed.as_ref()?.action {
            return Some(Reduction::Act { rule, entries: self.entries(&items, |_| false), action });
        }
        let name = print_name(&head.name.text);
        let message = match typed[..] {
            _ if items.iter().any(|item| !item.bindings().is_empty()) => {
                "this alternative names an item, but has no action; end it with `=> { … }`"
                    .to_owned()
            }
            [only] => {
                let entries = self.entries(&items, |item| std::ptr::eq(item, only));
                return Some(Reduction::Forward { rule, entries, item: only.tokens.clone() });
            }
            [] => format!(
                "`{name}` has a type, and no item of this alternative has one; \
                 add an action, as in `text:Item => {{ … }}`"
            ),
            _ => format!(
                "several items here have a type, so which is the value of `{name}`? \
                 Name them and add an action, as in `a:Item b:Item => {{ … }}`"
            ),
        };
        self.report.error(&alternative.place, message);
        None
    }

    /// A sequence's steps. Besides the items with names, it keeps those that `is_kept`.
    fn entries(&mut self, items: &[Item], is_kept: impl Fn(&Item) -> bool) -> Vec<Entry> {
        let mut entries = Vec::new();
        for item in items {
            let unnamed = if is_kept(item) { Role::Kept } else { Role::Dropped };
            let role = item.binding.map_or(unnamed, Role::Named);
            let step = if role == Role::Dropped { self.dropped(item) } else { self.value(item) };
            entries.push(Entry { step, role });
            for &field in item.fields() {
                let step = Step::Field { pattern: item.tokens.clone(), name: field.name };
                entries.push(Entry { step, role: Role::Named(field) });
            }
        }
        entries
    }

    /// Passes an item whose value nothing takes, so that no name inside it can be of use.
    fn dropped(&mut self, item: &Item) -> Step {
        if let Some(binding) = item.parts().into_iter().find_map(Item::first_binding) {
            self.unseen(binding);
        }
        self.skip(item)
    }

    fn unseen(&mut self, binding: Binding) {
        let message = format!(
            "no action sees `{}`: a name inside a group or a repetition only picks what its value \
             holds; name the whole, as in `all:( … )*`",
            self.source.tree(binding.name)
        );
        self.report.error(&self.source.tokens[binding.name].place, message);
    }

    /// Passes an item. It looks inside only to drop values, or where no one record stands for it.
    fn skip(&mut self, item: &Item) -> Step {
        let has_values = self.holds_typed_rule(item);
        match &item.form {
            Form::Rule => self.typed_rule(item).map_or(Step::Whole, Step::Take),
            Form::Terminal { .. } => self.units(item).map_or(Step::Whole, Step::Units),
            Form::Filter(left) => self.units(item).map_or_else(|| self.skip_all(left), Step::Units),
            Form::Group(bodies) if bodies.len() == 1 => self.skip_all(&bodies[0]),
            Form::Group(bodies) if has_values => {
                self.enter(item);
                let branch = |body: &Vec<Item>| Branch {
                    step: self.skip_all(body),
                    tokens: item.tokens.clone(),
                };
                Step::Choice(bodies.iter().map(branch).collect())
            }
            Form::Repeat(inner, counts) if has_values || !is_one_symbol(*counts) => {
                self.enter(item);
                Step::Repeat { item: self.skip(inner).into(), counts: *counts, is_kept: false }
            }
            Form::Group(_) | Form::Repeat(..) => Step::Whole,
            Form::Separated { item: inner, separator, counts, may_trail } => Step::Separated {
                item: self.skip(inner).into(),
                separator: self.skip(separator).into(),
                counts: *counts,
                may_trail: *may_trail,
                is_kept: false,
            },
        }
    }

    fn skip_all(&mut self, items: &[Item]) -> Step {
        let entry = |item| Entry { step: self.skip(item), role: Role::Dropped };
        Step::Sequence(items.iter().map(entry).collect())
    }

    /// Passes an item, and gives its value.
    fn value(&mut self, item: &Item) -> Step {
        let is_plain =
            !holds_rule(item) && item.parts().iter().all(|part| part.first_binding().is_none());
        match &item.form {
            Form::Rule if self.typed_rule(item).is_some() => self.skip(item),
            Form::Group(bodies) if bodies.len() == 1 => self.body(&bodies[0], true),
            Form::Repeat(inner, Counts::OPTIONAL) => {
                self.enter(item);
                Step::Optional(self.body(std::slice::from_ref(inner), true).into())
            }
            Form::Separated { item: inner, separator, counts, may_trail } => {
                if let Some(binding) = separator.first_binding() {
                    let message = "a separator has no value; remove this name, or write `Item (name:Separator Item)*`";
                    self.report.error(&self.source.tokens[binding.name].place, message);
                }
                Step::Separated {
                    item: self.body(std::slice::from_ref(inner), true).into(),
                    separator: self.skip(separator).into(),
                    counts: *counts,
                    may_trail: *may_trail,
                    is_kept: true,
                }
            }
            Form::Group(bodies) if !is_plain => {
                self.enter(item);
                self.choice(item, bodies)
            }
            Form::Repeat(inner, counts) if !is_plain => {
                self.enter(item);
                let inner = self.body(std::slice::from_ref(inner), true);
                Step::Repeat { item: inner.into(), counts: *counts, is_kept: true }
            }
            _ if self.grammar.definition.mode == Mode::Tokens && is_one_terminal(item) => {
                Step::Token(self.skip(item).into())
            }
            _ => Step::Text(self.skip(item).into()),
        }
    }

    fn choice(&mut self, group: &Item, bodies: &[Vec<Item>]) -> Step {
        let has_names = group.parts().iter().any(|part| part.first_binding().is_some());
        let mut kept = HashSet::new();
        let mut branches = Vec::new();
        for body in bodies {
            let tokens = body
                .first()
                .zip(body.last())
                .map_or(group.tokens.clone(), |(first, last)| first.tokens.start..last.tokens.end);
            let rules =
                Vec::from_iter(body.iter().filter(|item| holds_rule(item)).map(|item| &item.exprs));
            if !has_names && !rules.is_empty() && !kept.insert(rules) {
                self.warn(
                    &tokens,
                    "the group's value does not tell this alternative from an earlier one",
                );
            }
            // Beside a rule's slice of tokens, one token has to be a slice too.
            let is_text = !has_names && !body.iter().any(holds_rule);
            let step = if is_text {
                Step::Text(self.skip_all(body).into())
            } else {
                self.body(body, !has_names)
            };
            branches.push(Branch { step, tokens });
        }
        Step::Choice(branches)
    }

    /// The value of a group's alternative: its named items, or those with a rule, or its text.
    fn body(&mut self, items: &[Item], warns: bool) -> Step {
        let items = self.unfiltered(items);
        if items.iter().any(|item| !item.bindings().is_empty()) {
            return Step::Sequence(self.entries(&items, |_| false));
        }
        let is_kept = |item: &Item| holds_rule(item) || item.first_binding().is_some();
        match &items[..] {
            [only] => return self.value(only),
            _ if !items.iter().any(is_kept) => return Step::Text(self.skip_all(&items).into()),
            _ => {}
        }
        for item in items.iter().filter(|item| warns && !is_kept(item) && can_vary(item)) {
            self.warn(&item.tokens, "this can vary, but the group's value leaves it out");
        }
        Step::Sequence(self.entries(&items, is_kept))
    }

    fn warn(&mut self, tokens: &Range<usize>, problem: &str) {
        let message = format!(
            "{problem}; name the items that it is to hold, as in `(op:(\"+\" | \"-\") term:Term)`"
        );
        let place = self.source.tokens.place(tokens.clone());
        self.report.add([Diagnostic::warning(Lint::DroppedValues, &place, message)]);
    }

    /// A sequence in which a `-` or an `&` has given way to its left side, or has become a terminal.
    fn unfiltered(&mut self, items: &[Item]) -> Vec<Item> {
        let [filter @ Item { form: Form::Filter(left), .. }] = items else { return items.to_vec() };
        let left = self.unfiltered(left);
        match &left[..] {
            [only] if self.units(filter).is_some() => {
                if let Some(binding) = only.parts().into_iter().find_map(Item::first_binding) {
                    let message = "with its `-` or `&` this is one terminal; name all of it";
                    self.report.error(&self.source.tokens[binding.name].place, message);
                }
                // A token rule stays one, so that a group keeps its text.
                let form = if holds_rule(only) {
                    Form::Filter(vec![Item { binding: None, ..only.clone() }])
                } else {
                    Form::Terminal { fields: only.fields().to_vec() }
                };
                vec![Item { form, exprs: filter.exprs.clone(), ..only.clone() }]
            }
            _ => left,
        }
    }

    /// The length of an item that is one terminal, or `empty`.
    fn units(&mut self, item: &Item) -> Option<usize> {
        item.exprs.first().map_or(Some(0), &mut self.terminal_length)
    }

    fn enter(&mut self, item: &Item) {
        self.entered.extend(item.exprs.iter().map(|expr| expr.kind.clone()));
    }

    fn typed_rule(&self, item: &Item) -> Option<RuleId> {
        match (&item.form, &item.exprs[..]) {
            (Form::Rule, [Expr { kind: ExprKind::Rule(name), .. }]) => {
                self.typed_rules.get(&name[..]).copied()
            }
            _ => None,
        }
    }

    fn holds_typed_rule(&self, item: &Item) -> bool {
        self.typed_rule(item).is_some()
            || item.parts().into_iter().any(|part| self.holds_typed_rule(part))
    }
}

/// Whether a repetition is lowered to one rule, with no copies of its item before that.
fn is_one_symbol(counts: Counts) -> bool {
    counts.most.map_or(counts.least <= 1, |most| counts.least == 0 && most > 0)
}

fn holds_rule(item: &Item) -> bool {
    item.form == Form::Rule || item.parts().into_iter().any(holds_rule)
}

fn is_one_terminal(item: &Item) -> bool {
    let is_one = |items: &Vec<Item>| matches!(&items[..], [only] if is_one_terminal(only));
    match &item.form {
        Form::Terminal { .. } => !item.exprs.is_empty(),
        Form::Group(bodies) => bodies.iter().all(is_one),
        Form::Filter(left) => is_one(left),
        _ => false,
    }
}

/// Whether some terminals have more than one reading. The case of a keyword does not count.
fn can_vary(item: &Item) -> bool {
    let mut varies = false;
    for expr in &item.exprs {
        expr.walk(&mut |expr| {
            varies |= match &expr.kind {
                ExprKind::Literal(_) | ExprKind::NoCase(_) => false,
                ExprKind::Variant(pattern) => pattern.contains(['(', '{']),
                ExprKind::Group(bodies) => bodies.len() > 1,
                ExprKind::Repeat(_, counts) => counts.most != Some(counts.least),
                _ => true,
            };
        });
    }
    varies
}
