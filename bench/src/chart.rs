//! The ratios as a bar chart on a logarithmic scale.

use std::fmt::Write;

const ROW: usize = 22;
/// Where a ratio of 1 lies, and the width of a factor of ten.
const LEVEL: f64 = 520.0;
const DECADE: f64 = 80.0;

pub fn svg(bars: &[(String, f64)]) -> String {
    let height = ROW * (bars.len() + 2);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"900\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"900\" height=\"{height}\" fill=\"white\"/>\n\
         <text x=\"{LEVEL}\" y=\"18\" text-anchor=\"middle\">peer ahead ← 1× → Kasami ahead (logarithmic)</text>\n"
    );
    for (row, (label, ratio)) in bars.iter().enumerate() {
        let y = ROW * (row + 1) + 8;
        let end = LEVEL + DECADE * ratio.log10().clamp(-1.0, 4.0);
        let left = end.min(LEVEL);
        let width = (end - LEVEL).abs().max(1.0);
        let colour = if *ratio < 1.0 { "#c4552d" } else { "#2b6f9e" };
        let label =
            label.replace('`', "").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let _ =
            writeln!(svg, "<text x=\"430\" y=\"{}\" text-anchor=\"end\">{label}</text>", y + 12);
        let _ = writeln!(
            svg,
            "<rect x=\"{left:.0}\" y=\"{y}\" width=\"{width:.0}\" height=\"15\" fill=\"{colour}\"/>"
        );
        let _ = writeln!(
            svg,
            "<text x=\"{:.0}\" y=\"{}\">{ratio:.1}×</text>",
            end.max(LEVEL) + 6.0,
            y + 12
        );
    }
    svg + &format!("<path d=\"M{LEVEL} 26V{}\" stroke=\"#444\"/>\n</svg>\n", height - 12)
}
