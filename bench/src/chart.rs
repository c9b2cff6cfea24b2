//! The ratios as a bar chart on a logarithmic scale.

use crate::measure::{Bar, rounded};

const ROW: usize = 22;
/// More than any character of the labels takes on average.
const CHARACTER: f64 = 7.5;
/// The width of a factor of two.
const OCTAVE: f64 = 70.0;
const GAP: f64 = 10.0;

fn text(x: f64, y: usize, anchor: &str, text: &str) -> String {
    let text = text.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.0}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
}

fn figure(bar: &Bar) -> String {
    format!("{}× {}", rounded(bar.ratio), bar.peer)
}

fn width(text: &str) -> f64 {
    CHARACTER * text.chars().count() as f64
}

/// How far a bar reaches to the right of 1×.
fn reach(bar: &Bar) -> f64 {
    OCTAVE * bar.ratio.log2()
}

pub fn svg(bars: &[Bar]) -> String {
    let most = |measure: fn(&Bar) -> f64| bars.iter().map(measure).fold(0.0, f64::max);
    let labels_end = GAP + most(|bar| width(&bar.work));
    let level = labels_end + GAP + most(|bar| -reach(bar));
    let whole = level + most(|bar| reach(bar).max(0.0) + width(&figure(bar))) + 2.0 * GAP;
    let height = ROW * (bars.len() + 2);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{whole:.0}" height="{height}" font-family="sans-serif" font-size="13">"#
        ),
        format!(r#"<rect width="{whole:.0}" height="{height}" fill="white"/>"#),
        text(level - GAP, 18, "end", "the best peer is ahead"),
        text(level + GAP, 18, "start", "Kasami is ahead"),
    ];
    for (row, bar) in bars.iter().enumerate() {
        let y = ROW * (row + 1) + 8;
        let left = level + reach(bar).min(0.0);
        let length = reach(bar).abs().max(1.0);
        let colour = if bar.ratio < 1.0 { "#c4552d" } else { "#2b6f9e" };
        lines.extend([
            text(labels_end, y + 12, "end", &bar.work),
            format!(
                r#"<rect x="{left:.0}" y="{y}" width="{length:.0}" height="15" fill="{colour}"/>"#
            ),
            text(left + length + GAP, y + 12, "start", &figure(bar)),
        ]);
    }
    lines.push(format!(r#"<path d="M{level:.0} 6V{}" stroke="gray"/>"#, height - 12));
    lines.join("\n") + "\n</svg>\n"
}
