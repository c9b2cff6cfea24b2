//! The enums `GRule` and `GLabel`, and the impl that ties them to trees.

use std::collections::{HashMap, HashSet};

use kasami_syntax::diagnostic::Place;
use kasami_syntax::model::Name;
use kasami_syntax::spelling::is_keyword;
use kasami_syntax::support::Id;
use kasami_syntax::support::names::upper_camel_case;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Attribute;

use super::{Emitter, docs};
use crate::read::{Item, Loaded};
use crate::source::Source;

pub(super) struct Enums {
    pub(super) declarations: TokenStream,
    /// The impl of `Grammar`.
    pub(super) implementation: TokenStream,
}

/// One of the two.
struct Enum {
    name: Ident,
    declaration: TokenStream,
    /// The body of a function from an `index` to a variant.
    look_up: TokenStream,
}

impl Enums {
    pub(super) fn new(emitter: &Emitter<'_>, loaded: &Loaded) -> Self {
        let Emitter { root, item: Item { name, .. }, .. } = emitter;
        let rule_names = Vec::from_iter(loaded.definition.rules.iter().map(|rule| &rule.name));
        // After an error any rule may have been meant to be kept.
        let kept = match loaded.grammar {
            Some(_) => Vec::from_iter(loaded.definition.kept_rules().into_iter().map(Id::index)),
            None => Vec::from_iter(0..rule_names.len()),
        };
        let labels = loaded.definition.labels();
        let Enum { name: rule, declaration: rules, look_up: rule_at } =
            Enum::new(emitter, loaded, "Rule", &rule_names, &kept, &loaded.docs);
        let Enum { name: label, declaration: labels, look_up: label_at } = Enum::new(
            emitter,
            loaded,
            "Label",
            &labels,
            &Vec::from_iter(0..labels.len()),
            &HashMap::new(),
        );
        let option = quote!(::core::option::Option);
        let usize = quote!(::core::primitive::usize);
        let str = quote!(::core::primitive::str);
        let index = if kept.is_empty() {
            quote!(match rule {})
        } else if kept.len() < rule_names.len() {
            quote!(#option::Some([#(#kept),*][rule as #usize]))
        } else {
            quote!(#option::Some(rule as #usize))
        };
        let implementation = quote! {
            #[automatically_derived]
            impl #root::Grammar for #name {
                type Rule<'a> = #rule;
                type Label<'a> = #label;

                #[inline]
                fn __rule(index: #usize, _: &#str) -> #option<#rule> { #rule_at }

                #[inline]
                fn __label(index: #usize, _: &#str) -> #option<#label> { #label_at }

                #[inline]
                fn __index(
                    rule: Self::Rule<'_>,
                    _: &dyn ::core::ops::Fn(&#str) -> #option<#usize>,
                ) -> #option<#usize> {
                    #index
                }
            }
        };
        Enums { declarations: quote!(#rules #labels), implementation }
    }
}

impl Enum {
    /// `suffix` is `Rule` or `Label`, and `written` has the user's doc comments. Only the names
    /// at the `kept` indices get a variant, which is spelt as if all did.
    fn new(
        emitter: &Emitter<'_>,
        loaded: &Loaded,
        suffix: &str,
        names: &[&Name],
        kept: &[usize],
        written: &HashMap<String, Vec<Attribute>>,
    ) -> Self {
        let Item { visibility, name: owner, .. } = emitter.item;
        let conditions = emitter.attributes.named("cfg");
        let name =
            format_ident!("{owner}{suffix}", span = Span::call_site().located_at(owner.span()));
        let all = variants(names, &loaded.from_files, emitter.source);
        let variants = Vec::from_iter(kept.iter().map(|&index| &all[index]));
        let noun = suffix.to_lowercase();
        let docs =
            kept.iter().map(|&index| names[index]).map(|name| match written.get(&name.text) {
                Some(comments) => quote!(#(#comments)*),
                None => {
                    let text = format!("The {noun} {}.", docs::code(&name.text));
                    quote!(#[doc = #text])
                }
            });
        let summary = format!("The {noun}s of `{owner}`.");
        let declaration = quote! {
            #(#conditions)*
            #[doc = #summary]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            #visibility enum #name { #(#docs #variants,)* }
        };
        let count = Literal::usize_unsuffixed(variants.len());
        let look_up = if kept.len() < names.len() {
            quote! {
                match index {
                    #(#kept => ::core::option::Option::Some(#name::#variants),)*
                    _ => ::core::option::Option::None,
                }
            }
        } else {
            quote! {
                const __ALL: &[#name; #count] = &[#(#name::#variants),*];
                __ALL.get(index).copied()
            }
        };
        Enum { name, declaration, look_up }
    }
}

/// A distinct identifier for each of some distinct names.
///
/// An identifier written inline stays as it is, and has the first claim on its spelling. Any other
/// name becomes UpperCamelCase, with a number after it if that is taken.
fn variants(names: &[&Name], from_files: &HashSet<String>, source: &Source) -> Vec<Ident> {
    let keeps = |name: &Name| {
        let Place::Tokens { first, .. } = name.place else { return false };
        // An identifier may stand for a file's name, such as `date-time`, which is none.
        let is_as_written = |ident: &Ident| ident.to_string().trim_start_matches("r#") == name.text;
        let is_word = matches!(source.tree(first), TokenTree::Ident(ident) if is_as_written(ident))
            || name.text.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_word
            && !matches!(&name.text[..], "_" | "Self" | "self" | "super" | "crate")
            && !from_files.contains(&name.text.to_lowercase())
    };
    let mut taken: HashSet<String> =
        names.iter().filter(|name| keeps(name)).map(|name| name.text.clone()).collect();
    taken.insert("Self".to_owned());
    let mut counts: HashMap<String, usize> = HashMap::new();
    let variant = |name: &&Name| {
        // Resolved as the macro's own, so that lints on case and on dead code pass it by.
        let span = match name.place {
            Place::Tokens { first, .. } => Span::call_site().located_at(source.span(first)),
            _ => Span::call_site(),
        };
        if keeps(name) {
            let new = if is_keyword(&name.text) { Ident::new_raw } else { Ident::new };
            return new(&name.text, span);
        }
        let stem = upper_camel_case(&name.text);
        let mut text = stem.clone();
        let count = counts.entry(stem.clone()).or_insert(1);
        while !taken.insert(text.clone()) {
            *count += 1;
            let gap = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            text = format!("{stem}{gap}{count}");
        }
        Ident::new(&text, span)
    };
    names.iter().map(variant).collect()
}
