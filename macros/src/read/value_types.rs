//! The Rust types of a grammar's values, its state and its error.

use std::ops::Range;

use kasami_syntax::diagnostic::Place;
use kasami_syntax::model::{Definition, RuleId};
use kasami_syntax::notation::Header;
use kasami_syntax::support::IdVec;
use proc_macro2::TokenTree;
use syn::{Type, parse_quote};

use crate::report::Report;
use crate::source::Source;

/// A type that does not read as one is `()` here.
pub(crate) struct ValueTypes {
    pub(crate) of_rules: IdVec<RuleId, Option<Type>>,
    pub(crate) state: Option<State>,
    pub(crate) error: Option<Type>,
}

/// `#[state(name: Type)]`.
#[derive(Clone)]
pub(crate) struct State {
    pub(crate) name: TokenTree,
    pub(crate) path: Type,
}

impl ValueTypes {
    /// `base` has those of the grammar in `#[extends]`.
    pub(crate) fn read(
        source: &Source,
        header: &Header,
        definition: &Definition,
        base: Option<&ValueTypes>,
        report: &mut Report<'_>,
    ) -> Self {
        let mut read = |tokens: &Range<usize>| {
            report.take(source.parse(tokens.clone()), &Place::Nowhere).unwrap_or(parse_quote!(()))
        };
        let of_rules = definition.rules.iter().map(|rule| rule.value_type.as_ref().map(&mut read));
        let of_rules = of_rules.collect();
        let state = header
            .state
            .as_ref()
            .map(|state| State { name: source.tree(state.name).clone(), path: read(&state.path) });
        ValueTypes {
            of_rules,
            state: state.or_else(|| base?.state.clone()),
            error: header.error.as_ref().map(read).or_else(|| base?.error.clone()),
        }
    }
}
