//! Every picture is XML in which each label lies inside the frame and clear of the others.

mod support;

#[path = "../../tests/support/rng.rs"]
#[allow(dead_code)]
mod rng;

use rng::Rng;
use support::{ROOT, empty_folder, kasami, text};
use unicode_width::UnicodeWidthStr;

/// A character's width in the usual fonts of fixed pitch, as a share of its height.
const PITCH: f64 = 0.61;

#[derive(Debug)]
struct Area {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

/// The labels of the picture that a command prints.
fn labels(arguments: &[&str]) -> Vec<String> {
    let output = kasami(&empty_folder(std::thread::current().name().unwrap()), arguments);
    assert!(output.status.success(), "{arguments:?}: {}", text(&output.stderr));
    let svg = text(&output.stdout);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let root = document.root_element();
    let frame = Vec::from_iter(
        root.attribute("viewBox").unwrap().split(' ').map(|it| it.parse::<f64>().unwrap()),
    );
    let mut areas: Vec<Area> = Vec::new();
    let mut labels = Vec::new();
    for node in document.descendants().filter(|node| node.has_tag_name("text")) {
        let label = node.text().unwrap().trim_matches('\n');
        let size = match (root.attribute("class"), node.attribute("class")) {
            (None, _) => 14.0,
            (_, None) => 13.0,
            _ => 11.5,
        };
        let [x, y] = ["x", "y"].map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap());
        let half = PITCH * size * label.width() as f64 / 2.0;
        let area =
            Area { left: x - half, right: x + half, top: y - 0.8 * size, bottom: y + 0.25 * size };
        let is_inside = area.left >= frame[0]
            && area.top >= frame[1]
            && area.right <= frame[0] + frame[2]
            && area.bottom <= frame[1] + frame[3];
        let meets = |other: &Area| {
            area.left < other.right
                && other.left < area.right
                && area.top < other.bottom
                && other.top < area.bottom
        };
        assert!(is_inside && !areas.iter().any(meets), "{label} at {area:?}, for {arguments:?}");
        areas.push(area);
        labels.push(label.to_owned());
    }
    labels
}

const NAMES: [&str; 6] =
    ["q", "{q0,q1,q2}", "a state with a long name", "語語語", "<&\\\">", "]]>\\u{1}"];

#[test]
fn random_machines_have_room_for_every_label() {
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let states = Vec::from_iter(
            (0..1 + rng.below(9)).map(|at| format!("<\"{}{at}\">", rng.pick(&NAMES))),
        );
        let mut machine = format!("#[start({})] #[accept({})]", states[0], rng.pick(&states));
        for _ in 0..1 + rng.below(3 * states.len()) {
            let [from, to] = [(); 2].map(|()| rng.pick(&states));
            let read = rng.pick(&["'a'", "'<'", "'0'..='9'", "empty", "'\\n'"]);
            machine += &match seed % 2 {
                0 => format!("({from}, {read}) -> {to};"),
                _ => format!(
                    "({from}, {read}, A) -> ({to}, {});",
                    rng.pick(&["empty", "Bottom A A"])
                ),
            };
        }
        assert!(labels(&["draw", "-e", &machine]).len() > 1);
    }
}

#[test]
fn a_tree_has_room_for_long_names_and_odd_leaves() {
    let grammar = r#"S -> AVeryLongNameForARule S | empty; AVeryLongNameForARule -> "(" S ")" | any - ("(" | ")");"#;
    let labels =
        labels(&["parse", "-e", grammar, "-w", "(<(語 )\n&)(\u{FFFF})", "--format", "svg"]);
    for wanted in ["<", "語", "\" \"", "\"\\n\"", "&", "\\u{ffff}", "ε"] {
        assert!(labels.iter().any(|label| label == wanted), "{wanted} in {labels:?}");
    }
}

#[test]
fn a_grammar_has_a_diagram_for_each_rule() {
    let crontab = labels(&["draw", &format!("{ROOT}/examples/abnf/crontab.abnf")]);
    assert!(
        ["crontab", "weekday", "\"@hourly\""]
            .iter()
            .all(|wanted| crontab.iter().any(|label| label == wanted))
    );

    let long = "\"a rather long terminal\" ".repeat(12);
    let every_form = format!(
        r#"#[skip(Gap)] S -> {long} | (T - "<if>"){{2,5}} %% "," | (T & "x")? empty | Undefined{{3,}};
           #[token] T -> 'a'..='z'+ !"(" | regex("[0-9]+"); Gap -> " ";"#
    );
    let labels = labels(&["draw", "-e", &every_form]);
    for wanted in
        ["but not \"<if>\"", "2 to 5 times", "at least 3 times", "not before", "T (token)"]
    {
        assert!(labels.iter().any(|label| label == wanted), "{wanted} in {labels:?}");
    }
}

#[test]
fn deep_nesting_is_drawn() {
    let deep = format!("S -> {}\"c\"{};", "(\"a\" | \"b\" ".repeat(45), ")*".repeat(45));
    assert_eq!(labels(&["draw", "-e", &deep]).len(), 92);
}
