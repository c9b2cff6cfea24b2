//! A state diagram.
//!
//! Each state with its loop, and each label, is a box in a column. An arrow crosses a column level,
//! and bends only between two, where there is no text. So no label meets another, or an arrow.

use std::collections::BTreeMap;

use kasami_theory::Diagram;

use super::canvas::{Canvas, LINE, Point, width};
use super::placement::{Placement, Size, place};
use crate::outcome::Failure;

const MAX_STATES: usize = 100;
const MAX_ARROWS: usize = 300;

const RADIUS: f64 = 22.0;
/// How far a loop rises above its state.
const LOOP: f64 = 30.0;
/// The length of the arrow into the start.
const ENTRY: f64 = 24.0;

/// An arrow between two states, as it runs from left to right.
struct Link<'a> {
    left: usize,
    right: usize,
    points_left: bool,
    lines: &'a [String],
}

fn label_size(lines: &[String]) -> Size {
    let widest = lines.iter().map(|line| width(line)).fold(0.0, f64::max);
    Size { width: widest, height: LINE * lines.len() as f64 }
}

fn half_width(name: &str) -> f64 {
    RADIUS.max(width(name) / 2.0 + 12.0)
}

fn entry_length(diagram: &Diagram) -> f64 {
    ENTRY + label_size(diagram.start_label.as_slice()).width
}

/// The place of each state in a breadth-first search, which is the order from left to right.
fn ranks(diagram: &Diagram) -> Vec<usize> {
    let mut order = Vec::new();
    let mut next = 0;
    for root in [diagram.start].into_iter().chain(0..diagram.names.len()) {
        order.extend((!order.contains(&root)).then_some(root));
        while let Some(&state) = order.get(next) {
            for (&(_, to), _) in diagram.arrows.range((state, 0)..(state + 1, 0)) {
                order.extend((!order.contains(&to)).then_some(to));
            }
            next += 1;
        }
    }
    let mut ranks = vec![0; order.len()];
    order.into_iter().enumerate().for_each(|(rank, state)| ranks[state] = rank);
    ranks
}

fn links(diagram: &Diagram) -> Vec<Link<'_>> {
    let ranks = ranks(diagram);
    let between = diagram.arrows.iter().filter(|((from, to), _)| from != to);
    let links = between.map(|(&(from, to), lines)| match ranks[from] < ranks[to] {
        true => Link { left: from, right: to, points_left: false, lines },
        false => Link { left: to, right: from, points_left: true, lines },
    });
    links.collect()
}

/// The boxes are the states, and then the labels of the links.
struct Layout<'a> {
    diagram: &'a Diagram,
    links: Vec<Link<'a>>,
    sizes: Vec<Size>,
    placement: Placement,
}

/// An end of a link, on one side of a state.
struct End {
    link: usize,
    /// The height that it heads for.
    toward: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Left,
    Right,
}

impl<'a> Layout<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let links = links(diagram);
        // What stands above a line gets as much room below, so that the line is the box's middle.
        let state = |(state, name): (usize, &String)| {
            let label = diagram.arrows.get(&(state, state)).map(|lines| label_size(lines));
            let Size { width, height } = label.unwrap_or(Size { width: 0.0, height: -LOOP });
            let entry = if state == diagram.start { entry_length(diagram) } else { 0.0 };
            Size {
                width: width.max(2.0 * (half_width(name) + entry)),
                height: 2.0 * (RADIUS + LOOP + height),
            }
        };
        let above = |lines: &[String]| {
            let Size { width, height } = label_size(lines);
            Size { width, height: 2.0 * height }
        };
        let mut sizes = Vec::from_iter(diagram.names.iter().enumerate().map(state));
        sizes.extend(links.iter().map(|link| above(link.lines)));

        let labels = diagram.names.len()..;
        let joints = links
            .iter()
            .zip(labels)
            .flat_map(|(link, label)| [(link.left, label), (label, link.right)]);

        Layout { placement: place(&sizes, &Vec::from_iter(joints)), diagram, links, sizes }
    }

    /// Half the width of the column at `x`.
    fn reach(&self, x: f64) -> f64 {
        let boxes = self.placement.centres.iter().zip(&self.sizes);
        let column = boxes.filter(|(centre, _)| (centre.x - x).abs() < 1.0);
        column.map(|(_, size)| size.width / 2.0).fold(0.0, f64::max)
    }

    fn label_centre(&self, link: usize) -> Point {
        self.placement.centres[self.diagram.names.len() + link]
    }

    /// Where a link passes each column between its states, its label's among them.
    fn stations(&self, link: usize) -> Vec<Point> {
        let passes = &self.placement.passes;
        [&passes[2 * link][..], &[self.label_centre(link)], &passes[2 * link + 1]].concat()
    }

    /// For each link and each side of a state, where the two meet. Links keep their order from the top.
    fn ports(&self) -> BTreeMap<(usize, Side), Point> {
        let mut sides = BTreeMap::<_, Vec<End>>::new();
        for (link, &Link { left, right, .. }) in self.links.iter().enumerate() {
            let stations = self.stations(link);
            sides.entry((left, Side::Right)).or_default().push(End { link, toward: stations[0].y });
            sides
                .entry((right, Side::Left))
                .or_default()
                .push(End { link, toward: stations[stations.len() - 1].y });
        }
        let mut ports = BTreeMap::new();
        for ((state, side), mut ends) in sides {
            ends.sort_by(|one, other| one.toward.total_cmp(&other.toward));
            let pitch = (1.6 * RADIUS / ends.len() as f64).min(14.0);
            for (index, End { link, .. }) in ends.iter().enumerate() {
                let down = pitch * (index as f64 - (ends.len() - 1) as f64 / 2.0);
                let out = half_width(&self.diagram.names[state]) - RADIUS
                    + (RADIUS.powi(2) - down.powi(2)).sqrt();
                let port = self.placement.centres[state]
                    .moved(if side == Side::Left { -out } else { out }, down);
                ports.insert((*link, side), port);
            }
        }
        ports
    }

    fn draw_links(&self, canvas: &mut Canvas) {
        let ports = self.ports();
        for (index, link) in self.links.iter().enumerate() {
            let edge = |x: f64, y: f64, sign: f64| Point { x: x + sign * self.reach(x), y };
            let first = ports[&(index, Side::Right)];
            let last = ports[&(index, Side::Left)];
            let mut points = vec![
                first,
                edge(self.placement.centres[link.left].x, first.y, 1.0).moved(6.0, 0.0),
            ];
            for Point { x, y } in self.stations(index) {
                points.extend([edge(x, y, -1.0), edge(x, y, 1.0)]);
            }
            points.extend([
                edge(self.placement.centres[link.right].x, last.y, -1.0).moved(-6.0, 0.0),
                last,
            ]);
            if link.points_left {
                points.reverse();
            }
            canvas.arrow(
                points[0],
                &Vec::from_iter(points.windows(2).map(|pair| level_curve(pair[0], pair[1]))),
            );
            write_above(canvas, self.label_centre(index), link.lines);
        }
    }

    fn draw_states(&self, canvas: &mut Canvas) {
        let Diagram { names, finals, start, start_label, arrows } = self.diagram;
        for (state, (name, &centre)) in names.iter().zip(&self.placement.centres).enumerate() {
            canvas.capsule(centre, half_width(name), RADIUS);
            if finals[state] {
                canvas.capsule(centre, half_width(name) - 4.0, RADIUS - 4.0);
            }
            canvas.text(centre, name);
            if let Some(lines) = arrows.get(&(state, state)) {
                let foot = |side: f64| centre.moved(9.0 * side, 1.5 - RADIUS);
                let handle = |side: f64| centre.moved(26.0 * side, -RADIUS - 1.25 * LOOP);
                canvas.arrow(foot(-1.0), &[[handle(-1.0), handle(1.0), foot(1.0)]]);
                write_above(canvas, centre.moved(0.0, -RADIUS - LOOP), lines);
            }
        }
        let tip = self.placement.centres[*start].moved(-half_width(&names[*start]), 0.0);
        let tail = tip.moved(-entry_length(self.diagram), 0.0);
        canvas.arrow(tail, &[level_curve(tail, tip)]);
        write_above(
            canvas,
            tail.moved((tip.x - tail.x - ENTRY) / 2.0, 0.0),
            start_label.as_slice(),
        );
    }
}

/// A curve that leaves one point level, and reaches the other so.
fn level_curve(from: Point, to: Point) -> [Point; 3] {
    let half = (to.x - from.x) / 2.0;
    [from.moved(half, 0.0), to.moved(-half, 0.0), to]
}

fn write_above(canvas: &mut Canvas, base: Point, lines: &[String]) {
    for (above, line) in lines.iter().rev().enumerate() {
        canvas.text(base.moved(0.0, -LINE * (above as f64 + 0.6)), line);
    }
}

pub fn draw(diagram: &Diagram) -> Result<String, Failure> {
    if diagram.names.len() > MAX_STATES || diagram.arrows.len() > MAX_ARROWS {
        return Err(Failure::new(format!(
            "a picture holds at most {MAX_STATES} states and {MAX_ARROWS} arrows; name the file `.dot` for Graphviz"
        )));
    }
    let layout = Layout::new(diagram);
    let mut canvas = Canvas::new();
    layout.draw_links(&mut canvas);
    layout.draw_states(&mut canvas);
    Ok(canvas.finish())
}
