//! A tree's leftmost and rightmost derivations.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Node;

/// One line of a derivation. It prints its symbols with spaces between, and `ε` if it has none.
pub struct SententialForm<'t, 'a, G, S: ?Sized = str>(Vec<Node<'t, 'a, G, S>>);

impl<'t, 'a, G, S: ?Sized> SententialForm<'t, 'a, G, S> {
    /// Its symbols: leaves, and the nodes that are still to be expanded.
    #[must_use]
    pub fn symbols(&self) -> &[Node<'t, 'a, G, S>] {
        &self.0
    }
}

pub(super) fn leftmost<'t, 'a, G, S: ?Sized>(
    root: Node<'t, 'a, G, S>,
) -> impl Iterator<Item = SententialForm<'t, 'a, G, S>> {
    derive(root, |symbols| symbols.iter().position(|node| !node.is_leaf()))
}

pub(super) fn rightmost<'t, 'a, G, S: ?Sized>(
    root: Node<'t, 'a, G, S>,
) -> impl Iterator<Item = SententialForm<'t, 'a, G, S>> {
    derive(root, |symbols| symbols.iter().rposition(|node| !node.is_leaf()))
}

/// `choose` gives the place of the symbol to expand next.
fn derive<'t, 'a, G, S: ?Sized>(
    root: Node<'t, 'a, G, S>,
    choose: fn(&[Node<'t, 'a, G, S>]) -> Option<usize>,
) -> impl Iterator<Item = SententialForm<'t, 'a, G, S>> {
    core::iter::successors(Some(SententialForm(vec![root])), move |SententialForm(symbols)| {
        let at = choose(symbols)?;
        let mut next = symbols.clone();
        next.splice(at..=at, symbols[at].children());
        Some(SententialForm(next))
    })
}

impl<G, S: ?Sized> Clone for SententialForm<'_, '_, G, S> {
    fn clone(&self) -> Self {
        SententialForm(self.0.clone())
    }
}

impl<G, S: ?Sized> fmt::Display for SententialForm<'_, '_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("ε");
        }
        self.0.iter().enumerate().try_for_each(|(at, node)| {
            write!(f, "{}{}", if at == 0 { "" } else { " " }, node.symbol())
        })
    }
}

debug_as_display!(SententialForm<'_, '_, G, S>, G, S);
