//! Drops the nodes that a parser had to build although `#[keep]` does not list them.
//!
//! Those are the start rule's below the root, and with a lexer the parents that decide on which side
//! of skipped text an empty node lies.

use alloc::vec;

use super::{Node, Tree};
use crate::parse::nodes::{Grow, Growth};

impl<G, S: ?Sized> Tree<'_, G, S> {
    /// The same tree with only the listed rules. Its positions are spans, so it needs no tokens.
    #[inline(never)]
    pub(super) fn drop_surplus(&mut self) {
        let listed = self.context.origins().listed;
        let mut growth = Growth::with_capacity(8);
        let root = self.root();
        let mut invented = vec![];
        let mut open = |growth: &mut Growth, node: Node<'_, '_, G, S>| {
            growth.open(node.stored.origin, node.span.start);
            invented.extend(
                node.is_invented().then_some((node.span.start..node.span.end, node.stored.origin)),
            );
        };
        open(&mut growth, root);
        let mut path = vec![(Some(root.span.end), root.subrules())];
        while let Some((end, children)) = path.last_mut() {
            if let Some(child @ Node { span, .. }) = children.next() {
                let is_listed = child.origin().is_some_and(|origin| listed.contains(origin.rule));
                if is_listed {
                    open(&mut growth, child);
                }
                path.push((is_listed.then_some(span.end), child.subrules()));
            } else {
                // A tree's growth never fails.
                _ = end.map(|end| growth.close(end, &[]));
                path.pop();
            }
        }
        drop(path);
        self.nodes = growth.finish();
        self.context.tokens = vec![];
        self.context.invented = invented;
    }
}
