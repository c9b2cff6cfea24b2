//! Writes an automaton as a function, as a [`Flow`] lays it out.
//!
//! `regions` writes the labels and loops, `state` the code of one state, and `sets` the tests of a byte.

mod regions;
mod sets;
mod state;

use kasami_compiler::code::Flow;
use kasami_compiler::tables::Recognition;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use self::sets::Sets;
use self::state::{Job, Writer};

/// A constant `Code`, with the functions that a language's tables allow.
pub(super) fn code(root: &TokenTree, recognition: &Recognition) -> TokenStream {
    let mut sets = Sets::default();
    let mut function =
        |flow: Option<Flow>, job| flow.map(|flow| Writer::new(&flow, job, &mut sets).regions());
    let read = function(recognition.engine_flow(), Job::Engine).map(|body| {
        quote! {
            pub(super) fn read(bytes: &[u8], stack: &mut [u32], place: &mut Place) {
                let Place { mut state, mut depth, mut at } = *place;
                let state = 'stop: { #body };
                *place = Place { state, depth, at };
            }
        }
    });
    let cut = function(recognition.lexer_flow(), Job::Lexer).map(|body| {
        quote! {
            pub(super) fn cut(bytes: &[u8], next: &mut usize, tokens: &mut [Lexed]) -> usize {
                let mut at = *next;
                let mut start = at;
                let mut count = 0;
                'stop: while let Some(token) = tokens.get_mut(count) {
                    let mut state: usize;
                    let class = 'token: { #body };
                    *token = Lexed::new(class, start, at);
                    count += 1;
                    start = at;
                }
                *next = start;
                count
            }
        }
    });
    if read.is_none() && cut.is_none() {
        return quote!(#root::__private::Code::NONE);
    }
    let pointer = |function: &Option<_>, name| match function {
        Some(_) => quote!(::core::option::Option::Some(__code::#name)),
        None => quote!(::core::option::Option::None),
    };
    let read_pointer = pointer(&read, quote!(read));
    let cut_pointer = pointer(&cut, quote!(cut));
    let items = sets.items();
    // In a module of its own, no constant of the user's can turn a binding into a pattern.
    quote!({
        mod __code {
            use #root::__private::code::*;
            #items
            #read
            #cut
        }
        #root::__private::Code { read: #read_pointer, cut: #cut_pointer }
    })
}
