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

pub(super) fn derive<'t, 'a, G, S: ?Sized>(
    root: Node<'t, 'a, G, S>,
    from_right: bool,
) -> impl Iterator<Item = SententialForm<'t, 'a, G, S>> {
    core::iter::successors(Some(SententialForm(vec![root])), move |SententialForm(symbols)| {
        let is_rule = |node: &Node<'_, '_, G, S>| !node.is_leaf();
        let at = if from_right {
            symbols.iter().rposition(is_rule)
        } else {
            symbols.iter().position(is_rule)
        }?;
        let (before, after) = (symbols[..at].iter().copied(), symbols[at + 1..].iter().copied());
        Some(SententialForm(before.chain(symbols[at].children()).chain(after).collect()))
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
