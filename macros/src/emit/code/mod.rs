//! Writes an automaton as a function, as a [`Flow`] lays it out.
//!
//! `regions` writes the labels and loops, `state` the code of one state, and `sets` the tests of a byte.

mod regions;
mod sets;
mod state;

use kasami_compiler::tables::Recognition;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use self::sets::Sets;
use self::state::{Job, Writer};

/// A constant `Code`, with the function that a language's tables allow. One with a lexer has no
/// engine over bytes.
pub(super) fn code(root: &TokenTree, recognition: &Recognition) -> TokenStream {
    let none = quote!(#root::__private::Code::NONE);
    let (flow, job) = match (recognition.engine_flow(), recognition.lexer_flow()) {
        (Some(flow), _) => (flow, Job::Engine),
        (_, Some(flow)) => (flow, Job::Lexer),
        (None, None) => return none,
    };
    let mut sets = Sets::default();
    let body = Writer::new(&flow, job, &mut sets).regions();
    let windows = sets.windows();
    let items = sets.items();
    let name = if job == Job::Engine { quote!(read) } else { quote!(cut) };
    let function = match job {
        Job::Engine => quote! {
            pub(super) fn read(bytes: &[u8], stack: &mut [u32], place: &mut Place) {
                let Place { mut state, mut depth, mut at } = *place;
                #windows
                let state = 'stop: { #body };
                *place = Place { state, depth, at };
            }
        },
        Job::Lexer => quote! {
            pub(super) fn cut(bytes: &[u8], next: &mut usize, tokens: &mut [Lexed]) -> usize {
                let mut at = *next;
                let mut start = at;
                let mut count = 0;
                #windows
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
        },
    };
    // In a module of its own, no constant of the user's can turn a binding into a pattern.
    quote!({
        mod __code {
            use #root::__private::code::*;
            #items
            #function
        }
        #root::__private::Code { #name: ::core::option::Option::Some(__code::#name), ..#none }
    })
}
