//! The macro's input as the notation's flat tokens, and the way back to spans and to `syn`.

use std::ops::Range;

use kasami_syntax::diagnostic::{Error, Place};
use kasami_syntax::model::MAX_NESTING;
use kasami_syntax::notation::{Bracket, TokenKind, Tokens};
use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree, token_stream};
use quote::quote;
use syn::Attribute;
use syn::parse::{Parse, Parser};

/// `syn` recurses, on `<` and `&` too, so a type or a path may have at most this many tokens.
const MAX_RUST_TOKENS: usize = 500;

pub(crate) struct Source {
    pub(crate) tokens: Tokens,
    /// The tree of each token. Both brackets of a pair have their whole group.
    trees: Vec<TokenTree>,
}

impl Source {
    /// Flattens without recursing, since groups may nest to any depth.
    pub(crate) fn new(input: token_stream::IntoIter) -> Self {
        let mut source = Source { tokens: Tokens::default(), trees: Vec::new() };
        let mut open = vec![(input, None)];
        while let Some((rest, closer)) = open.last_mut() {
            let Some(tree) = rest.next() else {
                if let Some((bracket, group)) = closer.take() {
                    source.push(TokenKind::Close(bracket), group);
                }
                open.pop();
                continue;
            };
            let kind = match &tree {
                TokenTree::Ident(ident) => {
                    TokenKind::Word(ident.to_string().replace("$crate", "crate"))
                }
                TokenTree::Punct(punct) => TokenKind::Punct(punct.as_char()),
                TokenTree::Literal(literal) => TokenKind::Literal(literal.to_string()),
                TokenTree::Group(group) => {
                    let bracket = bracket(group.delimiter());
                    open.push((
                        group.stream().into_iter(),
                        bracket.map(|kind| (kind, tree.clone())),
                    ));
                    let Some(bracket) = bracket else { continue };
                    TokenKind::Open(bracket)
                }
            };
            source.push(kind, tree);
        }
        source.push(TokenKind::End, Punct::new(';', Spacing::Alone).into());
        source
    }

    fn push(&mut self, kind: TokenKind, tree: TokenTree) {
        let index = self.trees.len();
        self.tokens.push(kind, Place::Tokens { first: index, last: index });
        self.trees.push(tree);
    }

    pub(crate) fn tree(&self, index: usize) -> &TokenTree {
        &self.trees[index]
    }

    /// The outermost trees, for `syn`. Only brackets that can be a visibility's keep their contents.
    pub(crate) fn outline(&self) -> TokenStream {
        let shallow = |index: usize| match &self.trees[index] {
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Parenthesis || self.is_deep(index) =>
            {
                Group::new(group.delimiter(), TokenStream::new()).into()
            }
            tree => tree.clone(),
        };
        self.starts(0..self.tokens.len() - 1).map(shallow).collect()
    }

    /// Reads some tokens as Rust. They keep their spans, so that rustc's errors land on them.
    pub(crate) fn parse<T: Parse>(&self, range: Range<usize>) -> Result<T, Error> {
        let place = self.tokens.place(range.clone());
        if range.len() > MAX_RUST_TOKENS {
            return Err(Error::at(
                &place,
                format!("this has more than {MAX_RUST_TOKENS} tokens; use an alias"),
            ));
        }
        syn::parse2(self.stream(range))
            .map_err(|error| Error::at(&place, format!("this does not read as Rust: {error}")))
    }

    /// As [`parse`](Self::parse), for the whole source.
    pub(crate) fn parse_all<T: Parse>(&self) -> Result<T, Error> {
        self.parse(0..self.tokens.len() - 1)
    }

    /// The attribute whose `[` is at `open`, as an outer one.
    pub(crate) fn attribute(&self, open: usize) -> Result<Attribute, Error> {
        let inside = self.tokens.inside(open);
        let fail = |message: String| Error::at(&self.tokens.place(inside.clone()), message);
        if self.is_deep(open) {
            return Err(fail(format!("this attribute is nested more than {MAX_NESTING} deep")));
        }
        let brackets = &self.trees[open];
        let parsed = Attribute::parse_outer.parse2(quote!(# #brackets));
        Ok(parsed.map_err(|error| fail(error.to_string()))?.remove(0))
    }

    /// The index of each outermost tree in a range.
    fn starts(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let all =
            std::iter::successors(Some(range.start), |&index| Some(self.tokens.get(index)?.after));
        all.take_while(move |&index| index < range.end)
    }

    fn stream(&self, range: Range<usize>) -> TokenStream {
        self.starts(range).map(|index| self.trees[index].clone()).collect()
    }

    /// Whether the brackets within the tree at `open` nest too deeply for `syn`.
    fn is_deep(&self, open: usize) -> bool {
        let mut depth = 0;
        self.tokens[open..self.tokens[open].after].iter().any(|token| {
            match token.kind {
                TokenKind::Open(_) => depth += 1,
                TokenKind::Close(_) => depth -= 1,
                _ => {}
            }
            depth > MAX_NESTING
        })
    }

    pub(crate) fn span(&self, index: usize) -> Span {
        match (&self.tokens[index].kind, &self.trees[index]) {
            (TokenKind::Open(_), TokenTree::Group(group)) => group.span_open(),
            (TokenKind::Close(_), TokenTree::Group(group)) => group.span_close(),
            (TokenKind::End, _) if index > 0 => self.span(index - 1),
            (_, tree) => tree.span(),
        }
    }
}

/// Another macro's `$fragment` arrives in a group with no brackets, which means nothing here.
fn bracket(delimiter: Delimiter) -> Option<Bracket> {
    match delimiter {
        Delimiter::Parenthesis => Some(Bracket::Round),
        Delimiter::Bracket => Some(Bracket::Square),
        Delimiter::Brace => Some(Bracket::Curly),
        Delimiter::None => None,
    }
}
