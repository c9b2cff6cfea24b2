//! Kasami beside its peers. With no argument it runs every section, and writes the chart.

mod builds;
mod chart;
mod documents;
mod grammars;
mod lua;
mod measure;
mod peers;
#[cfg(public)]
mod public;
mod speed;
mod values;

use measure::Report;

type Section = fn(&mut Report);

const SECTIONS: &[(&str, Section)] = &[
    ("json", speed::json),
    ("regular", speed::regular),
    ("toml", speed::toml),
    ("general", speed::general),
    ("tree", speed::tree),
    ("values", values::values),
    #[cfg(public)]
    ("uri", public::uri),
    #[cfg(public)]
    ("kept-json", public::kept_json),
    #[cfg(public)]
    ("readings", public::readings),
    ("lua", lua::lua),
    ("cyk", speed::cyk),
    ("scaling", speed::scaling),
    ("first-answer", builds::first_answer),
    ("build", builds::build),
    ("typed-rebuild", builds::typed_rebuild),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|name| !SECTIONS.iter().any(|it| it.0 == *name)) {
        eprintln!(
            "no section `{unknown}`; there are {}",
            Vec::from_iter(SECTIONS.iter().map(|it| it.0)).join(", ")
        );
        std::process::exit(2);
    }
    let mut report = Report::default();
    for (name, section) in
        SECTIONS.iter().filter(|it| wanted.is_empty() || wanted.iter().any(|name| name == it.0))
    {
        println!(
            "\n### {name}\n\n| Work | Kasami | Peer | Peer's figure | Ratio |\n| --- | --- | --- | --- | --- |"
        );
        section(&mut report);
    }
    if wanted.is_empty() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/target/benchmarks.svg");
        std::fs::write(path, chart::svg(&report.charted)).expect("the target folder is writable");
        println!("\nThe chart is in bench/target/benchmarks.svg.");
    }
}
