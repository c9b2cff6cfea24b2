//! Each command's output, errors, exit codes and help.
//!
//! In a transcript, `$` begins a line for the shell, `!` a line of standard error, and `[1]` is an
//! exit code other than 0.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::Path;

use support::{empty_folder, shell, snapshot, text};

fn replay(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/transcripts/{name}.txt"));
    let folder = empty_folder(name);
    let mut transcript = Vec::new();
    for line in
        fs::read_to_string(&path).unwrap().lines().filter_map(|line| line.strip_prefix("$ "))
    {
        let output = shell(&folder, line);
        let errors = String::from_iter(
            text(&output.stderr)
                .lines()
                .map(|line| format!("! {line}").trim_end().to_owned() + "\n"),
        );
        let code = output
            .status
            .code()
            .filter(|&code| code != 0)
            .map_or(String::new(), |code| format!("[{code}]\n"));
        transcript.push(format!("$ {line}\n{}{errors}{code}", text(&output.stdout)));
    }
    snapshot(&path, &transcript.join("\n"));
}

macro_rules! transcripts {
    ($($name:ident),*) => {
        $(#[test] fn $name() { replay(stringify!($name)) })*
    };
}

transcripts!(sources, check, parse, explain, convert, draw, grade, generate);
