//! Kasami beside its peers. With no argument it runs every section, and writes the chart.

mod builds;
mod chart;
mod documents;
mod grade;
mod grammars;
mod lexers;
mod lua;
mod measure;
mod peers;
#[cfg(public)]
mod public;
mod recovery;
mod speed;
mod values;

use measure::Report;

struct Section {
    name: &'static str,
    run: fn(&mut Report),
}

/// The sections whose rows are in the chart.
const CHARTED: &[&str] = &["documents", "regular", "uri", "lexers", "values", "lua", "build"];

const SECTIONS: &[Section] = &[
    #[cfg(public)]
    Section { name: "documents", run: public::json::documents },
    Section { name: "json", run: speed::json },
    Section { name: "regular", run: speed::regular },
    #[cfg(public)]
    Section { name: "uri", run: public::uri },
    Section { name: "toml", run: speed::toml },
    Section { name: "lexers", run: lexers::lexers },
    Section { name: "values", run: values::values },
    Section { name: "lua", run: lua::lua },
    Section { name: "tree", run: speed::tree },
    #[cfg(public)]
    Section { name: "kept-json", run: public::kept_json },
    #[cfg(public)]
    Section { name: "readings", run: public::readings },
    Section { name: "recovery", run: recovery::recovery },
    Section { name: "general", run: speed::general },
    #[cfg(public)]
    Section { name: "dhall", run: public::dhall },
    Section { name: "cyk", run: speed::cyk },
    Section { name: "scaling", run: speed::scaling },
    Section { name: "grade", run: grade::grade },
    Section { name: "first-answer", run: builds::first_answer },
    Section { name: "build", run: builds::build },
    Section { name: "typed-rebuild", run: builds::typed_rebuild },
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = Vec::from_iter(SECTIONS.iter().map(|section| section.name));
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no section `{unknown}`; there are {}", names.join(", "));
        std::process::exit(2);
    }
    let mut bars = Vec::new();
    let is_wanted =
        |section: &&Section| wanted.is_empty() || wanted.iter().any(|name| name == section.name);
    for Section { name, run } in SECTIONS.iter().filter(is_wanted) {
        println!("\n### {name}\n\n| Work | Kasami | Ratios |\n| --- | --- | --- |");
        let mut report = Report::default();
        run(&mut report);
        if CHARTED.contains(name) {
            bars.append(&mut report.bars);
        }
    }
    if wanted.is_empty() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/target/benchmarks.svg");
        std::fs::write(path, chart::svg(&bars)).expect("the target folder is writable");
        println!("\nThe chart is in bench/target/benchmarks.svg.");
    }
}
