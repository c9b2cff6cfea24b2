//! Recovery, on the Lua files with seeded slips.

mod peer;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/support/rng.rs"]
mod rng;
#[path = "../../../tests/support/slips.rs"]
mod slips;

use std::time::Instant;

use self::peer::Lrpar;
use self::rng::Rng;
use crate::lua::grammar::Lua;
use crate::measure::{Report, line, time};

struct Outcome {
    has_tree: bool,
    errors: usize,
}

/// What a parser made of all the broken files.
#[derive(Default)]
struct Tally {
    trees: usize,
    exact: usize,
    errors: usize,
    seconds: f64,
}

impl Tally {
    fn add(&mut self, slips: usize, recover: impl FnOnce() -> Outcome) {
        let start = Instant::now();
        let Outcome { has_tree, errors } = recover();
        self.seconds += start.elapsed().as_secs_f64();
        self.trees += usize::from(has_tree);
        self.exact += usize::from(has_tree && errors == slips);
        self.errors += errors;
    }
}

fn recover(text: &[u8]) -> Outcome {
    let (tree, errors) = Lua::parse_recovering(text);
    Outcome { has_tree: tree.is_some(), errors: errors.len() }
}

pub fn recovery(report: &mut Report) {
    let Some(texts) = crate::lua::texts() else { return };
    let lrpar = Lrpar::new();
    let mut rng = Rng::new(1);
    let mut ours = Tally::default();
    let mut theirs = Tally::default();
    let mut files = 0;
    let mut all_slips = 0;
    for text in &texts {
        let tree = Lua::parse(text).expect("the files are valid");
        let tokens = Vec::from_iter(
            tree.root().descendants().filter(|node| node.is_leaf()).map(|leaf| leaf.span()),
        );
        for count in 1..=3 {
            let (broken, slips) =
                slips::with_slips(text, &tokens, count, &mut rng, &|text| Lua::accepts(text));
            if slips > 0 && !Lua::accepts(&broken) {
                let lexemes = lrpar.lexemes(&broken);
                ours.add(slips, || recover(broken.as_bytes()));
                theirs.add(slips, || lrpar.recover(&broken, &lexemes));
                files += 1;
                all_slips += slips;
            }
        }
    }
    let share = |count: usize| format!("{:.1}%", 100.0 * count as f64 / f64::from(files));
    let beside =
        |work: &str, ours: String, theirs: String| line(work, &ours, &format!("lrpar: {theirs}"));
    beside(
        &format!("{files} Lua files with slips: those with a tree"),
        share(ours.trees),
        share(theirs.trees),
    );
    beside("those with one error for each slip", share(ours.exact), share(theirs.exact));
    beside(
        &format!("errors, for {all_slips} slips"),
        ours.errors.to_string(),
        theirs.errors.to_string(),
    );
    report.row("the time for all", ours.seconds, &[("lrpar", theirs.seconds)], time);

    let recovering = &mut || texts.iter().all(|text| Lua::parse_recovering(text).1.is_empty());
    report.race(
        "the valid files",
        &mut [
            ("kasami", recovering),
            ("`parse`", &mut || texts.iter().all(|text| Lua::parse(text).is_ok())),
        ],
    );
    rubbish("bytes", &Vec::from_iter((0..1 << 20).map(|_| rng.below(256) as u8)));
    let words = Vec::from_iter(
        texts
            .iter()
            .flat_map(|text| text.split_whitespace())
            .filter(|word| word.len() < 8 && !word.contains(['-', '[', '"', '\''])),
    );
    let mut soup = String::new();
    while soup.len() < 1 << 20 {
        soup.extend([*rng.pick(&words), " "]);
    }
    rubbish("words of Lua", soup.as_bytes());
}

fn rubbish(kind: &str, text: &[u8]) {
    let start = Instant::now();
    let (tree, errors) = Lua::parse_recovering(text);
    let ending = match errors.last() {
        Some(error) if error.is_limit() => "a limit",
        _ if tree.is_some() => "a tree",
        _ => "no tree",
    };
    let work = format!("a megabyte of random {kind}: {} errors and {ending}", errors.len());
    line(&work, &time(start.elapsed().as_secs_f64()), "");
}
