//! Trees as indented text and as DOT.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::{Node, Tree};
use crate::layout::alphabet::Unit;
use crate::layout::vocabulary::Spelling;
use crate::parse::escaped::Escaped;

/// Deeper lines give their depth as a number, so that the text stays linear in the tree.
const DEEPEST_INDENT: usize = 64;

impl<'a, G, S: ?Sized> Node<'_, 'a, G, S> {
    /// Whether it is a leaf with no text: a token of the user's type, or an invented one.
    fn is_named_leaf(self) -> bool {
        self.is_leaf()
            && (self.tree.context.alphabet().unit.get() == Unit::Token || self.is_invented())
    }

    /// A rule's name, a leaf's text, or the name of its token.
    pub(super) fn symbol(self) -> Escaped<'a> {
        let context = &self.tree.context;
        Escaped(match self.name() {
            Some(name) => name.as_bytes(),
            None if self.is_named_leaf() => {
                let class = context.tokens[self.stored.start as usize].class;
                context.vocabulary().token(class, Spelling::Plain).trim_matches('`').as_bytes()
            }
            None => &context.bytes[self.span()],
        })
    }
}

fn write_quoted(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    match core::str::from_utf8(bytes) {
        Ok(text) => write!(f, "{text:?}"),
        Err(_) => write!(f, "b\"{}\"", bytes.escape_ascii()),
    }
}

impl<G, S: ?Sized> fmt::Display for Node<'_, '_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (node, depth) in self.with_depths() {
            write!(f, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            let symbol @ Escaped(bytes) = node.symbol();
            let context = &self.tree.context;
            let has_text = context.alphabet().unit.get() != Unit::Token;
            if node.is_leaf() && !node.is_named_leaf() {
                write_quoted(f, bytes)?;
            } else {
                write!(f, "{symbol}")?;
            }
            if let Some(label) = node.label_name() {
                write!(f, " as {}", Escaped(label.as_bytes()))?;
            }
            // With no leaves, the text would not be seen at all.
            if has_text && context.origins().is_kept.get() && node.stored.first_child.is_none() {
                f.write_str(" ")?;
                write_quoted(f, &context.bytes[node.span()])?;
            }
            writeln!(f, "{}", if node.is_invented() { " (invented)" } else { "" })?;
        }
        Ok(())
    }
}

impl<G, S: ?Sized> fmt::Display for Tree<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

debug_as_display!(Node<'_, '_, G, S>, G, S);
debug_as_display!(Tree<'_, G, S>, G, S);

pub(super) fn dot<G, S: ?Sized>(root: Node<'_, '_, G, S>) -> String {
    let mut dot = String::from(
        "digraph {\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n",
    );
    let mut path = Vec::new();
    for (id, (node, depth)) in root.with_depths().enumerate() {
        // Graphviz reads `\n` and `&amp;` in a label, so both are escaped.
        let label = node
            .symbol()
            .to_string()
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;");
        let _ = writeln!(
            dot,
            "  n{id} [label=\"{label}\"{}];",
            if node.is_leaf() { ", shape=box" } else { "" }
        );
        path.truncate(depth);
        if let Some(parent) = path.last() {
            let _ = writeln!(dot, "  n{parent} -> n{id};");
        }
        path.push(id);
        if !node.is_leaf() && node.children().next().is_none() {
            let _ = writeln!(dot, "  e{id} [label=\"ε\"];\n  n{id} -> e{id};");
        }
    }
    dot + "}\n"
}
