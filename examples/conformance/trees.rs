//! `parse` against the forest, which finds the same tree in another way.

use std::fmt::Display;
use std::ops::Range;

use kasami::theory::{Cfg, Recognizer};
use kasami::{ByName, Node, Tree};

use crate::report::{Outcome, Report};

/// Every third rule is kept.
const KEPT: usize = 3;

#[derive(Debug, PartialEq)]
struct Line {
    depth: usize,
    origin: Option<(String, usize)>,
    span: Range<usize>,
}

/// The root and the wanted nodes, parents first.
fn lines(tree: &Tree<'_, ByName>, is_wanted: &dyn Fn(Node<'_, '_, ByName>) -> bool) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut pending = vec![(tree.root(), 0)];
    while let Some((node, mut depth)) = pending.pop() {
        if depth == 0 || is_wanted(node) {
            let origin = node.name().map(str::to_owned).zip(node.alternative());
            lines.push(Line { depth, origin, span: node.span() });
            depth += 1;
        }
        pending
            .extend(Vec::from_iter(node.children()).into_iter().rev().map(|child| (child, depth)));
    }
    lines
}

/// A grammar whole, and with some of its rules kept.
pub struct Parsers<'a> {
    whole: &'a Recognizer,
    partial: Recognizer,
    kept: Vec<String>,
}

impl<'a> Parsers<'a> {
    pub fn new(grammar: &Cfg, whole: &'a Recognizer) -> Outcome<Self> {
        let undefined = grammar.undefined();
        let defined = grammar.nonterminals().into_iter().filter(|name| !undefined.contains(name));
        let kept = Vec::from_iter(defined.step_by(KEPT).map(str::to_owned));
        let names = Vec::from_iter(kept.iter().map(|name| format!("{name:?}")));
        let partial = grammar.with_rules(&format!("#[keep({})]", names.join(", ")))?.compile()?;
        Ok(Parsers { whole, partial, kept })
    }

    /// Checks both trees of a word.
    pub fn check(&self, name: impl Display, word: &[u8], report: &mut Report) -> Outcome {
        let first = self.whole.forest(word)?.trees().next().ok_or("a forest has a tree")?;
        let is_kept =
            |node: Node<'_, '_, ByName>| self.kept.iter().any(|name| node.name() == Some(name));
        let is_same = lines(&self.whole.parse(word)?, &|_| true) == lines(&first, &|_| true);
        report.check(format_args!("the tree of {name}"), is_same, true);
        let is_projection = lines(&self.partial.parse(word)?, &|_| true) == lines(&first, &is_kept);
        report.check(format_args!("the kept tree of {name}"), is_projection, true);
        Ok(())
    }
}
