//! The macro's input as the notation's flat tokens, and the way back to spans and token trees.

use std::ops::Range;

use kasami_theory::diagnostic::Place;
use kasami_theory::notation::{Bracket, TokenKind, Tokens};
use proc_macro2::{Delimiter, Punct, Spacing, Span, TokenStream, TokenTree, token_stream};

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
                    open.push((group.stream().into_iter(), bracket.map(|it| (it, tree.clone()))));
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
        self.tokens.push(kind, Place::Tokens(self.trees.len(), self.trees.len()));
        self.trees.push(tree);
    }

    pub(crate) fn tree(&self, index: usize) -> &TokenTree {
        &self.trees[index]
    }

    /// The user's own tokens, so that rustc's errors land on them.
    pub(crate) fn stream(&self, range: Range<usize>) -> TokenStream {
        let starts =
            std::iter::successors(Some(range.start), |&it| Some(self.tokens.get(it)?.after));
        starts.take_while(|&it| it < range.end).map(|it| self.trees[it].clone()).collect()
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
