//! The same ABNF through `grammar!`, in a crate that is built as a user's is: macros unoptimised.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::abnf::{GRAMMARS, Grammar, Start};
use crate::report::{Outcome, Report, timed};

/// Reads lines of a start's index and an input's length, each followed by that input.
const MAIN: &str = r#"
fn main() {
    use std::io::{BufRead, Read};
    let mut stdin = std::io::stdin().lock();
    let mut line = String::new();
    while stdin.read_line(&mut line).unwrap() > 0 {
        let (start, length) = line.trim().split_once(' ').unwrap();
        let mut input = vec![0; length.parse().unwrap()];
        stdin.read_exact(&mut input).unwrap();
        match check(start, &input) {
            (engine, Err(error)) if error.is_limit() => println!("{engine:?} {error}"),
            (engine, result) => println!("{engine:?} {}", result.is_ok()),
        }
        line.clear();
    }
}
"#;

struct Scratch(PathBuf);

impl Scratch {
    fn new() -> Outcome<Scratch> {
        // This program is `<target>/<profile>/examples/conformance`.
        let program = std::env::current_exe()?;
        let root = program.ancestors().nth(3).ok_or("no target folder")?.join("conformance");
        let kasami = Path::new(env!("CARGO_MANIFEST_DIR"));
        fs::create_dir_all(root.join("src"))?;
        let package = "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]";
        let manifest = format!("{package}\n[dependencies]\nkasami = {{ path = {kasami:?} }}\n");
        fs::write(root.join("Cargo.toml"), manifest)?;
        fs::copy(kasami.join("Cargo.lock"), root.join("Cargo.lock"))?;
        Ok(Scratch(root))
    }

    /// Builds a program, and gives the seconds that this took.
    fn build(&self, source: &str) -> Outcome<f64> {
        fs::write(self.0.join("src/main.rs"), source)?;
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.args(["build", "--quiet", "--target-dir", "target"]).current_dir(&self.0);
        let (output, seconds) = timed(|| cargo.output());
        let output = output?;
        // A warning is a failure too: a published grammar must draw none.
        let messages = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() || messages.contains("--> src/main.rs") {
            return Err(messages.into());
        }
        Ok(seconds)
    }

    fn run(&self, starts: &[Start]) -> Outcome<String> {
        let mut inputs = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            for case in &start.cases {
                inputs.extend(format!("{index} {}\n", case.input.len()).bytes());
                inputs.extend(&case.input);
            }
        }
        let path = self.0.join("inputs");
        fs::write(&path, inputs)?;
        let output =
            Command::new(self.0.join("target/debug/scratch")).stdin(File::open(path)?).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(String::from_utf8(output.stdout)?)
    }
}

fn source(path: &Path, starts: &[Start]) -> Outcome<String> {
    let mut items = String::new();
    let mut arms = String::new();
    for (index, Start { rule, .. }) in starts.iter().enumerate() {
        writeln!(
            items,
            "kasami::grammar! {{ #[file({path:?})] #[start({rule:?})] struct G{index}; }}"
        )?;
        writeln!(arms, "\"{index}\" => (G{index}::ENGINE, G{index}::check(input)),")?;
    }
    let signature =
        "fn check(start: &str, input: &[u8]) -> (kasami::Engine, Result<(), kasami::Error>)";
    Ok(format!("{items}{signature} {{ match start {{\n{arms}_ => unreachable!() }} }}{MAIN}"))
}

fn run_one(grammar: &Grammar, folder: &Path, scratch: &Scratch, report: &mut Report) -> Outcome {
    let starts = grammar.starts(folder)?;
    let seconds = scratch.build(&source(&grammar.path(folder), &starts)?)?;
    let output = scratch.run(&starts)?;
    let mut answers = output.lines().filter_map(|line| line.split_once(' '));
    for Start { rule, cases } in &starts {
        let mut engine = "";
        for case in cases {
            let answer;
            (engine, answer) = answers.next().ok_or("too few answers")?;
            report.check(&case.name, answer, &case.accept.to_string());
        }
        if let Some(wanted) = grammar.engine {
            report.check(format_args!("{rule}, the engine"), engine, &format!("{wanted:?}"));
        }
    }
    let count = starts.len();
    report.row(
        grammar.stem(),
        format_args!("{count} expanded, compiled and linked in {seconds:.2} s"),
    );
    Ok(())
}

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    let scratch = Scratch::new()?;
    // The dependencies come first, so that they count towards no grammar's time.
    scratch.build("fn main() {}")?;
    for grammar in &GRAMMARS {
        report.part(grammar.file, |report| run_one(grammar, folder, &scratch, report));
    }
    Ok(())
}
