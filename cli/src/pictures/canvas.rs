//! An SVG document that grows to hold what is drawn on it.

use kasami_compiler::steps::one_line;
use railroad::svg::encode_minimal;
use unicode_width::UnicodeWidthStr;

/// The room of one character, which is a little more than any usual font takes.
const COLUMN: f64 = 8.6;
pub const LINE: f64 = 18.0;
const MARGIN: f64 = 12.0;

pub const FILL: &str = "#eef4fa";

const ARROWHEAD: &str = r##"<marker id="head" markerWidth="9" markerHeight="8" refX="9" refY="4" orient="auto" markerUnits="userSpaceOnUse"><path d="M0 0L9 4L0 8z" fill="#222"/></marker>"##;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn moved(self, right: f64, down: f64) -> Point {
        Point { x: self.x + right, y: self.y + down }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

/// A text with escapes for what XML cannot hold, or a reader could not see.
pub fn visible(text: &str) -> String {
    one_line(text).replace('\u{FFFE}', "\\u{fffe}").replace('\u{FFFF}', "\\u{ffff}")
}

pub fn width(text: &str) -> f64 {
    COLUMN * visible(text).width() as f64
}

pub struct Canvas {
    elements: Vec<String>,
    least: Point,
    greatest: Point,
}

impl Canvas {
    pub fn new() -> Canvas {
        let corner = |at: f64| Point { x: at, y: at };
        Canvas { elements: Vec::new(), least: corner(f64::MAX), greatest: corner(f64::MIN) }
    }

    fn hold(&mut self, centre: Point, half_width: f64, half_height: f64) {
        self.least = Point {
            x: self.least.x.min(centre.x - half_width),
            y: self.least.y.min(centre.y - half_height),
        };
        self.greatest = Point {
            x: self.greatest.x.max(centre.x + half_width),
            y: self.greatest.y.max(centre.y + half_height),
        };
    }

    pub fn text(&mut self, centre: Point, text: &str) {
        self.hold(centre, width(text) / 2.0, LINE / 2.0);
        let Point { x, y } = centre.moved(0.0, 5.0);
        let text = visible(text);
        self.elements
            .push(format!(r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, encode_minimal(&text)));
    }

    /// A box whose ends are half circles, and so a circle if it is as wide as it is high.
    pub fn capsule(&mut self, centre: Point, half_width: f64, radius: f64) {
        self.hold(centre, half_width, radius);
        let Point { x, y } = centre.moved(-half_width, -radius);
        let size = format!(r#"width="{:.1}" height="{:.1}""#, 2.0 * half_width, 2.0 * radius);
        self.elements.push(format!(
            r##"<rect x="{x:.1}" y="{y:.1}" {size} rx="{radius:.1}" fill="{FILL}" stroke="#222"/>"##
        ));
    }

    pub fn line(&mut self, from: Point, to: Point) {
        self.elements.push(format!(r##"<path d="M{from}L{to}" stroke="#222"/>"##));
    }

    /// Bézier curves, each given by its two handles and its end.
    pub fn arrow(&mut self, from: Point, curves: &[[Point; 3]]) {
        let mut path = format!("M{from}");
        self.hold(from, 0.0, 0.0);
        for &[first, second, end] in curves {
            self.hold(end, 0.0, 0.0);
            path += &format!("C{first} {second} {end}");
        }
        self.elements.push(format!(
            r##"<path d="{path}" fill="none" stroke="#222" marker-end="url(#head)"/>"##
        ));
    }

    pub fn finish(self) -> String {
        let corner @ Point { x, y } = self.least.moved(-MARGIN, -MARGIN);
        let width = (self.greatest.x + MARGIN - x).ceil();
        let height = (self.greatest.y + MARGIN - y).ceil();
        let size = format!(r#"width="{width}" height="{height}""#);
        let font =
            r#"font-family="monospace" font-size="14" text-anchor="middle" xml:space="preserve""#;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"{corner} {width} {height}\" {font}>\n\
             <defs>{ARROWHEAD}</defs>\n<rect x=\"{x:.1}\" y=\"{y:.1}\" {size} fill=\"white\"/>\n{}\n</svg>\n",
            self.elements.join("\n")
        )
    }
}
