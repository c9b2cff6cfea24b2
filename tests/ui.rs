//! One tiny program for each compile error and warning, beside the message that it gives.
//!
//! After changing a message, run `TRYBUILD=overwrite cargo test --test ui` and read the diff.

use std::io::Write;
use std::process::Command;

/// rustc's own wording and layout change between releases.
const RECORDED_WITH: &str = "rustc 1.95.";

#[test]
fn messages_are_as_recorded() {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().unwrap().stdout;
    let version = String::from_utf8_lossy(&version);
    if version.starts_with(RECORDED_WITH) {
        trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
    } else {
        // Written past the harness, which would hide the output of a passing test.
        let notice = format!("SKIPPED tests/ui: it needs {RECORDED_WITH}x, and this is {version}");
        writeln!(std::io::stderr(), "\n{notice}").unwrap();
    }
}
