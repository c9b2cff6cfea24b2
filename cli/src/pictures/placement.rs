//! Boxes in columns from left to right, placed by `layout-rs`.

use layout::adt::dag::NodeHandle;
use layout::core::base::Orientation;
use layout::core::geometry::{Point as Spot, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;

use super::canvas::Point;

/// The least room between two columns, and between two boxes of one.
const GAP: Spot = Spot { x: 36.0, y: 8.0 };

/// With more links than this, the search for fewer crossings would take seconds.
const MOST_UNTANGLED: usize = 200;

#[derive(Clone, Copy)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

pub struct Placement {
    /// The centre of each box. Those of a column have the same `x`.
    pub centres: Vec<Point>,
    /// For each link, where it passes the columns between its two boxes.
    pub passes: Vec<Vec<Point>>,
}

/// Each link puts its second box to the right of its first, so they must have no cycle. No two are equal.
pub fn place(boxes: &[Size], links: &[(usize, usize)]) -> Placement {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let add = |&Size { width, height }: &Size| {
        let size = Spot::new(width.max(1.0), height.max(1.0));
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            size,
        );
        element.pos = Position::new(Spot::zero(), size, Spot::zero(), GAP);
        graph.add_node(element)
    };
    let handles = Vec::from_iter(boxes.iter().map(add));
    for &(left, right) in links {
        graph.add_edge(Arrow::simple(""), handles[left], handles[right]);
    }
    graph.to_valid_dag();
    graph.split_long_edges(links.len() > MOST_UNTANGLED);
    Placer::new(&mut graph).layout(false);
    let centre = |&handle: &NodeHandle| {
        let Spot { x, y } = graph.pos(handle).center();
        Point { x, y }
    };
    let passes = |&(left, right): &(usize, usize)| {
        way(&graph, handles[left], handles[right]).iter().map(centre).collect()
    };
    Placement {
        centres: handles.iter().map(centre).collect(),
        passes: links.iter().map(passes).collect(),
    }
}

/// The connectors that the crate has put between two boxes.
fn way(graph: &VisualGraph, left: NodeHandle, right: NodeHandle) -> Vec<NodeHandle> {
    let onward = |&node: &NodeHandle| graph.is_connector(node).then(|| graph.succ(node)[0]);
    let mut chains = graph
        .succ(left)
        .iter()
        .map(|&first| Vec::from_iter(std::iter::successors(Some(first), onward)));
    let mut chain = chains.find(|chain| chain.last() == Some(&right)).expect("the two are linked");
    chain.pop();
    chain
}
