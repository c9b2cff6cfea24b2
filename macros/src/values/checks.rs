//! Mistakes in where types, names and actions stand. rustc finds those in the Rust itself.

use std::collections::HashSet;

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::{Diagnostic, Lint};
use kasami_syntax::model::Rule;
use kasami_syntax::model::typed::{Binding, Form, Item, Typed};
use kasami_syntax::spelling::print_name;

use super::is_syntax;
use crate::read::ValueTypes;
use crate::report::Report;
use crate::source::Source;

pub(super) fn rules(
    source: &Source,
    grammar: &Grammar,
    types: &ValueTypes,
    report: &mut Report<'_>,
) {
    let definition = &grammar.definition;
    let state = types.state.as_ref().map(|state| state.name.to_string());
    let mut checks = Checks { source, state, report };
    for (id, rule) in definition.rules.entries() {
        let name = print_name(&rule.name.text);
        let mut written = rule.alternatives.iter().filter_map(|one| one.typed.as_deref());
        match &rule.value_type {
            Some(tokens) if !is_syntax(grammar, id) => {
                let message = format!(
                    "`{name}` is a token or a part of one, so its value is its text; \
                     remove the type, and convert the text in a rule that uses the token"
                );
                checks.report.error(&source.tokens.place(tokens.clone()), message);
            }
            Some(_) => written.for_each(|typed| checks.alternative(typed)),
            None if written.any(has_rust) => {
                let message = format!(
                    "`{name}` has names or actions, but no type; write `{name}: Type -> …`"
                );
                checks.report.error(&rule.name.place, message);
            }
            None => {}
        }
    }
    let start = definition.rules.iter().find(|rule| rule.name.text == definition.start_name());
    let typed = definition.rules.iter().find(|rule| rule.value_type.is_some());
    if let (Some(start @ Rule { value_type: None, .. }), Some(typed)) = (start, typed)
        && !report.has_errors()
    {
        let message = format!(
            "the start rule `{}` has no type, so there is no `value` and no action runs; give it one",
            print_name(&start.name.text)
        );
        report.add([Diagnostic::warning(Lint::DroppedValues, &typed.name.place, message)]);
    }
}

fn has_rust(typed: &Typed) -> bool {
    typed.action.is_some() || typed.items.iter().any(|item| item.first_binding().is_some())
}

struct Checks<'a, 'r> {
    source: &'a Source,
    /// The name in `#[state]`.
    state: Option<String>,
    report: &'a mut Report<'r>,
}

impl Checks<'_, '_> {
    fn alternative(&mut self, typed: &Typed) {
        let Some(action) = typed.action else { return };
        let mut names = Vec::from_iter(direct_bindings(&typed.items).iter().map(|one| one.name));
        names.extend(action.span);
        let mut seen = HashSet::new();
        for token in names {
            let name = self.source.tree(token).to_string();
            let message = if Some(&name) == self.state.as_ref() {
                format!("`{name}` is the state's name already; choose another")
            } else if name != "_" && !seen.insert(name.trim_start_matches("r#").to_owned()) {
                format!("`{name}` is bound twice in this alternative; choose another name")
            } else {
                continue;
            };
            self.report.error(&self.source.tokens[token].place, message);
        }
    }
}

/// The names that an action sees.
fn direct_bindings(items: &[Item]) -> Vec<Binding> {
    let of_item = |item: &Item| match &item.form {
        Form::Filter(left) => direct_bindings(left),
        _ => item.bindings(),
    };
    items.iter().flat_map(of_item).collect()
}
