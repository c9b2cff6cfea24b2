//! The tally of checks, and the lists of cases that every set has.

use std::fmt::{Debug, Display};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use serde_json::Value;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Default)]
pub struct Report {
    passed: usize,
    failed: usize,
    /// The two counts when the last row was printed.
    printed: (usize, usize),
}

impl Report {
    pub fn check<T: PartialEq + Debug>(&mut self, case: impl Display, got: T, wanted: T) {
        if got == wanted {
            self.passed += 1;
        } else {
            self.fail(case, format_args!("got {got:?}, wanted {wanted:?}"));
        }
    }

    fn fail(&mut self, case: impl Display, why: impl Display) {
        self.failed += 1;
        println!("  FAILED {case}: {why}");
    }

    /// Runs some checks. If they stop with an error, that is one failure.
    pub fn part(&mut self, name: &str, run: impl FnOnce(&mut Report) -> Outcome) {
        if let Err(error) = run(self) {
            self.fail(name, error);
        }
    }

    /// Prints the checks since the last row.
    pub fn row(&mut self, name: &str, note: impl Display) {
        let passed = self.passed - self.printed.0;
        let failed = self.failed - self.printed.1;
        let row = format!("  {name:<44}{passed:>5} of {:<5} {note}", passed + failed);
        println!("{}", row.trim_end());
        self.printed = (self.passed, self.failed);
    }

    pub fn finish(self) -> ExitCode {
        println!("{} passed, {} failed", self.passed, self.failed);
        if self.failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

/// A result, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The verdict of a check. A limit is no verdict.
pub fn verdict(result: Result<(), kasami::Error>) -> Result<bool, String> {
    match result {
        Err(error) if error.is_limit() => Err(error.to_string()),
        result => Ok(result.is_ok()),
    }
}

/// The number of trees that a forest holds, as it prints.
pub fn tree_count(recognizer: &kasami::theory::Recognizer, input: &str) -> String {
    match recognizer.forest(input) {
        Ok(forest) => forest.count().to_string(),
        Err(error) if error.is_limit() => error.to_string(),
        Err(_) => "0".to_owned(),
    }
}

pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// One line of a `.jsonl` file.
pub struct Record(Value);

pub fn records(path: &Path) -> Outcome<Vec<Record>> {
    let text = String::from_utf8(read(path)?)?;
    text.lines().map(|line| Ok(Record(serde_json::from_str(line)?))).collect()
}

impl Record {
    pub fn has(&self, key: &str) -> bool {
        self.0.get(key).is_some()
    }

    /// A string, or a number in decimal.
    pub fn text(&self, key: &str) -> Outcome<String> {
        match &self.0[key] {
            Value::String(text) => Ok(text.clone()),
            Value::Number(number) => Ok(number.to_string()),
            _ => Err(format!("no text `{key}` in {}", self.0).into()),
        }
    }

    pub fn flag(&self, key: &str) -> Outcome<bool> {
        Ok(self.0[key].as_bool().ok_or_else(|| format!("no flag `{key}` in {}", self.0))?)
    }
}
