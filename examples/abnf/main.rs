//! Checks crontab files against a grammar in an ABNF file.
//!
//! `cargo run --example abnf -- [FILE]...` checks a bundled sample if no file is named.

use std::process::ExitCode;

kasami::grammar! {
    /// A table of scheduled commands.
    #[file("examples/abnf/crontab.abnf")]
    #[require(dfa)]
    #[valid("0 12 * * SUN wind-clock")]
    #[invalid("0 24 * * * too-late")]
    struct Crontab;
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/abnf/sample.crontab");

fn check(path: &str) -> Result<(), Box<dyn std::error::Error>> {
    Ok(Crontab::check(std::fs::read(path)?)?)
}

fn main() -> ExitCode {
    let mut paths: Vec<String> = std::env::args().skip(1).collect();
    if paths.is_empty() {
        paths.push(SAMPLE.to_owned());
    }
    let mut exit = ExitCode::SUCCESS;
    for path in paths {
        match check(&path) {
            Ok(()) => println!("{path}: valid"),
            Err(error) => {
                println!("{path}: {error}");
                exit = ExitCode::FAILURE;
            }
        }
    }
    exit
}
