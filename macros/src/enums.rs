//! The enums `GRule` and `GLabel`, and the impl that ties them to trees.

use std::collections::{HashMap, HashSet};

use kasami_theory::compile;
use kasami_theory::diagnostic::Place;
use kasami_theory::files::upper_camel_case;
use kasami_theory::notation::is_keyword;
use kasami_theory::syntax::Name;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::docs;
use crate::emit::Emitter;
use crate::load::Grammar;
use crate::source::Source;

/// The two enums, and the impl of `Grammar`.
pub(crate) fn emit(emitter: &Emitter<'_>, grammar: &Grammar) -> (TokenStream, TokenStream) {
    let (Emitter { root, source, name, .. }, definition) = (emitter, &grammar.rules.definition);
    let (visibility, conditions) = (emitter.visibility(), emitter.attributes(&["cfg"]));
    let mut written: HashMap<&str, TokenStream> = HashMap::new();
    for (rule, open) in &grammar.rules.docs {
        let attribute = source.tree(*open);
        written.entry(rule).or_default().extend(quote!(# #attribute));
    }
    let declare = |kind: &str, names: Vec<&Name>, written: &HashMap<&str, TokenStream>| {
        let type_name =
            format_ident!("{name}{kind}", span = Span::call_site().located_at(name.span()));
        let variants = variants(&names, &grammar.from_files, source);
        let docs = names.iter().map(|it| {
            let text = format!("The {} {}.", kind.to_lowercase(), docs::code(&it.text));
            written.get(&it.text[..]).cloned().unwrap_or_else(|| quote!(#[doc = #text]))
        });
        let summary = format!("The {}s of `{name}`.", kind.to_lowercase());
        let declaration = quote! {
            #conditions
            #[doc = #summary]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            #visibility enum #type_name { #(#docs #variants,)* }
        };
        let count = Literal::usize_unsuffixed(variants.len());
        let look_up = quote! {
            const __ALL: &[#type_name; #count] = &[#(#type_name::#variants),*];
            __ALL.get(index).copied()
        };
        (type_name, declaration, look_up)
    };
    let rule_names = Vec::from_iter(definition.rules.iter().map(|it| &it.name));
    let index = match rule_names.is_empty() {
        true => quote!(match rule {}),
        false => quote!(::core::option::Option::Some(rule as ::core::primitive::usize)),
    };
    let (rule, rules, rule_at) = declare("Rule", rule_names, &written);
    let (label, labels, label_at) = declare("Label", compile::labels(definition), &HashMap::new());
    let (option, usize, str) = (
        quote!(::core::option::Option),
        quote!(::core::primitive::usize),
        quote!(::core::primitive::str),
    );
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
    (quote!(#rules #labels), implementation)
}

/// A distinct identifier for each of some distinct names.
///
/// An identifier written inline stays as it is, and has the first claim on its spelling. Any other
/// name becomes UpperCamelCase, with a number after it if that is taken.
fn variants(names: &[&Name], from_files: &HashSet<String>, source: &Source) -> Vec<Ident> {
    let keeps = |name: &Name| {
        let Place::Tokens(first, _) = name.place else { return false };
        let is_word = matches!(source.tree(first), TokenTree::Ident(_))
            || name.text.starts_with(|it: char| it.is_ascii_alphabetic())
                && name.text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        is_word
            && !matches!(&name.text[..], "_" | "Self" | "self" | "super" | "crate")
            && !from_files.contains(&name.text.to_lowercase())
    };
    let mut taken: HashSet<String> =
        names.iter().filter(|it| keeps(it)).map(|it| it.text.clone()).collect();
    taken.insert("Self".to_owned());
    let mut counts: HashMap<String, usize> = HashMap::new();
    let variant = |name: &&Name| {
        // Resolved as the macro's own, so that lints on case and on dead code pass it by.
        let span = match name.place {
            Place::Tokens(first, _) => Span::call_site().located_at(source.span(first)),
            _ => Span::call_site(),
        };
        if keeps(name) {
            let new = if is_keyword(&name.text) { Ident::new_raw } else { Ident::new };
            return new(&name.text, span);
        }
        let stem = upper_camel_case(&name.text);
        let (mut text, count) = (stem.clone(), counts.entry(stem.clone()).or_insert(1));
        while !taken.insert(text.clone()) {
            *count += 1;
            let gap = if stem.ends_with(|it: char| it.is_ascii_digit()) { "_" } else { "" };
            text = format!("{stem}{gap}{count}");
        }
        Ident::new(&text, span)
    };
    names.iter().map(variant).collect()
}
