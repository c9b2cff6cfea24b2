//! A parse tree. Each subtree has a strip of its own, as wide as its label or its children.

use kasami_runtime::{ByName, Node};

use super::canvas::{Canvas, LINE, Point, width};
use crate::outcome::Failure;

const MAX_NODES: usize = 20_000;
/// The characters of a leaf that are shown.
const LONGEST_TEXT: usize = 40;
const GAP: f64 = 12.0;
const PADDING: f64 = 8.0;
const LEVEL: f64 = 52.0;

#[derive(Default)]
struct Label {
    text: String,
    is_leaf: bool,
    depth: usize,
    /// They come later in the list.
    children: Vec<usize>,
    strip: f64,
    left: f64,
    x: f64,
}

impl Label {
    fn half_width(&self) -> f64 {
        width(&self.text) / 2.0 + if self.is_leaf { PADDING } else { 0.0 }
    }

    fn centre(&self) -> Point {
        Point { x: self.x, y: LEVEL * self.depth as f64 }
    }
}

/// Text as it is, unless only quotes would show where it begins and ends.
fn leaf_text(bytes: &[u8]) -> String {
    let whole = String::from_utf8_lossy(bytes);
    let mut text = String::from_iter(whole.chars().take(LONGEST_TEXT));
    text.extend((text.len() < whole.len()).then_some('…'));
    if text.trim() == text && text != "ε" { text } else { format!("{text:?}") }
}

/// The nodes, parents first. A rule with no child gets one: its text if it was kept alone, or else `ε`.
fn labels(root: Node<'_, '_, ByName, [u8]>) -> Result<Vec<Label>, Failure> {
    let mut labels: Vec<Label> = Vec::new();
    let mut pending = vec![(root, None)];
    let mut add = |text: String, is_leaf: bool, parent: Option<usize>| {
        let index = labels.len();
        let depth = parent.map_or(0, |parent| labels[parent].depth + 1);
        parent.inspect(|&parent| labels[parent].children.push(index));
        labels.push(Label { text, is_leaf, depth, ..Label::default() });
        index
    };
    while let Some((node, parent)) = pending.pop() {
        let index = add(
            node.name().map_or_else(|| leaf_text(node.text()), str::to_owned),
            node.is_leaf(),
            parent,
        );
        if index > MAX_NODES {
            return Err(Failure::new(format!(
                "a picture holds at most {MAX_NODES} nodes; choose some with `--keep`"
            )));
        }
        let older = pending.len();
        pending.extend(node.children().map(|child| (child, Some(index))));
        pending[older..].reverse();
        if pending.len() == older && !node.is_leaf() {
            let has_text = !node.text().is_empty();
            add(
                if has_text { leaf_text(node.text()) } else { "ε".to_owned() },
                has_text,
                Some(index),
            );
        }
    }
    Ok(labels)
}

fn place(labels: &mut [Label]) {
    let below = |labels: &[Label], at: usize| {
        labels[at].children.iter().map(|&child| labels[child].strip).sum::<f64>()
    };
    for at in (0..labels.len()).rev() {
        labels[at].strip = below(labels, at).max(2.0 * labels[at].half_width() + GAP);
    }
    for at in 0..labels.len() {
        let mut left = labels[at].left + (labels[at].strip - below(labels, at)) / 2.0;
        for child in labels[at].children.clone() {
            labels[child].left = left;
            left += labels[child].strip;
        }
    }
    for at in (0..labels.len()).rev() {
        let label @ Label { left, strip, children, .. } = &labels[at];
        let ends = children.first().zip(children.last());
        let middle = ends
            .map_or(left + strip / 2.0, |(&first, &last)| (labels[first].x + labels[last].x) / 2.0);
        let room = label.half_width() + GAP / 2.0;
        labels[at].x = middle.max(left + room).min(left + strip - room);
    }
}

pub fn draw(root: Node<'_, '_, ByName, [u8]>) -> Result<String, Failure> {
    let mut labels = labels(root)?;
    place(&mut labels);
    let radius = LINE / 2.0 + 3.0;
    let mut canvas = Canvas::new();
    for label in &labels {
        for &child in &label.children {
            canvas.line(
                label.centre().moved(0.0, radius),
                labels[child].centre().moved(0.0, -radius),
            );
        }
        if label.is_leaf {
            canvas.capsule(label.centre(), label.half_width(), radius);
        }
        canvas.text(label.centre(), &label.text);
    }
    Ok(canvas.finish())
}
