//! What `#[tokens(Type)]` needs: the type, and the patterns of its variants.

use std::fmt::Display;

use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::ExprKind;
use kasami_syntax::notation::{Header, Rules};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{self, VisitMut};
use syn::{
    ExprPath, Lifetime, ParenthesizedGenericArguments, Type, TypeFnPtr, TypeReference, parse_quote,
};

use crate::report::Report;
use crate::source::Source;

/// The user's token type.
pub(crate) struct TokenType {
    /// With `lifetime` for each lifetime but `'static`. After an error it is `()`.
    pub(crate) path: Type,
    /// `'__token`, if the type has it.
    pub(crate) lifetime: Option<Lifetime>,
    /// Every pattern that the user wrote, with its text.
    pub(crate) patterns: Vec<(Pattern, String)>,
}

/// `Tok::Plus`, `Tok::Num(_)` or `Tok::Name { .. }`.
#[derive(Clone)]
pub(crate) struct Pattern {
    variant: ExprPath,
    /// The notation's parser has seen that it holds only `_`, `..` and `name: _`.
    fields: Option<Group>,
}

impl TokenType {
    /// The type that the attribute names, or else the one that `base` or a file does.
    pub(crate) fn read(
        source: &Source,
        header: &Header,
        rules: &Rules,
        base: Option<&TokenType>,
        report: &mut Report<'_>,
    ) -> Option<Self> {
        let written = match (&header.token_type, base) {
            (Some(range), _) => source.parse(range.clone()),
            (None, Some(base)) => Ok(base.path.clone()),
            (None, None) => from_file(rules.definition.token_type.as_ref()?, &Place::Nowhere),
        };
        let Some(mut path) = report.take(written, &Place::Nowhere) else {
            return Some(TokenType {
                path: parse_quote!(()),
                lifetime: None,
                patterns: Vec::new(),
            });
        };
        let mut lifetimes = OneLifetime { used: None };
        lifetimes.visit_type_mut(&mut path);

        let mut patterns = base.map(|base| base.patterns.clone()).unwrap_or_default();
        let mut add = |pattern: Result<Pattern, Error>, text: &str| {
            patterns.extend(
                report.take(pattern, &Place::Nowhere).map(|pattern| (pattern, text.to_owned())),
            );
        };
        for pattern in &rules.patterns {
            if let Place::Tokens { first, last } = pattern.place {
                add(source.parse(first..last + 1), &pattern.text);
            }
        }
        for rule in &rules.definition.rules {
            rule.walk(&mut |expr| {
                if let (ExprKind::Variant(text), Place::Text { .. }) = (&expr.kind, &expr.place) {
                    add(from_file(text, &expr.place), text);
                }
            });
        }
        Some(TokenType { path, lifetime: lifetimes.used, patterns })
    }
}

fn from_file<T: Parse>(text: &str, place: &Place) -> Result<T, Error> {
    let fail = |error: &dyn Display| Error::at(place, format!("in `{text}`: {error}"));
    let tokens: TokenStream = text.parse().map_err(|error| fail(&error))?;
    Source::new(tokens.into_iter()).parse_all().map_err(|error| fail(&error))
}

/// Gives one name to the lifetimes of a type, whether they are named, `'_` or left out.
struct OneLifetime {
    used: Option<Lifetime>,
}

impl VisitMut for OneLifetime {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = self.used.insert(Lifetime::new("'__token", Span::call_site())).clone();
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'_", Span::call_site()));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    // A function's lifetimes are its own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut TypeFnPtr) {}

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut ParenthesizedGenericArguments) {
    }

    fn visit_bound_lifetimes_mut(&mut self, _: &mut syn::BoundLifetimes) {}
}

impl Parse for Pattern {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let variant = input.parse()?;
        Ok(Pattern { variant, fields: if input.is_empty() { None } else { Some(input.parse()?) } })
    }
}

impl Pattern {
    /// The pattern that binds the field called `name` to `local`.
    pub(crate) fn binding(&self, name: &TokenTree, local: &Ident) -> TokenStream {
        let name = name.to_string();
        self.with_fields(|field| (field.to_string() == name).then_some(local))
    }

    /// The pattern as Rust, where a tuple's fields have no names. `local` may bind each named field.
    fn with_fields<'a>(&self, local: impl Fn(&TokenTree) -> Option<&'a Ident>) -> TokenStream {
        let variant = &self.variant;
        let Some(group) = &self.fields else { return quote!(#variant) };
        let mut rest = &Vec::from_iter(group.stream())[..];
        let mut fields = TokenStream::new();
        loop {
            rest = match rest {
                [name, TokenTree::Punct(colon), wildcard, rest @ ..] if colon.as_char() == ':' => {
                    fields.extend(
                        (group.delimiter() == Delimiter::Brace).then(|| quote!(#name #colon)),
                    );
                    fields.extend(local(name).map_or(quote!(#wildcard), |local| quote!(#local)));
                    rest
                }
                [other, rest @ ..] => {
                    other.to_tokens(&mut fields);
                    rest
                }
                [] => break,
            };
        }
        let mut fields = Group::new(group.delimiter(), fields);
        fields.set_span(group.span());
        quote!(#variant #fields)
    }
}

impl ToTokens for Pattern {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.with_fields(|_| None));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_free_lifetime_gets_one_name() {
        let mut path: Type = parse_quote!(Tok<(&'a str, &[&'static u8]), fn(&u8), Inner<'_>>);
        OneLifetime { used: None }.visit_type_mut(&mut path);
        let expected: Type =
            parse_quote!(Tok<(&'__token str, &'__token [&'static u8]), fn(&u8), Inner<'__token>>);
        assert_eq!(quote!(#path).to_string(), quote!(#expected).to_string());
    }
}
