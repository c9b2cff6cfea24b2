//! What the tests share: folders to work in, and transcripts of a shell.
#![allow(dead_code, reason = "each test binary uses its own part")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// `KASAMI` names an installed program, to test in place of the one just built.
pub fn program() -> PathBuf {
    std::env::var_os("KASAMI").map_or(env!("CARGO_BIN_EXE_kasami").into(), PathBuf::from)
}

pub fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

pub fn kasami(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(program()).args(arguments).current_dir(folder).output().unwrap()
}

/// Runs a line in a shell that has the program on its path.
pub fn shell(folder: &Path, line: &str) -> Output {
    let path =
        format!("{}:{}", program().parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).current_dir(folder).env("PATH", path).env("COLUMNS", "100");
    shell.output().unwrap()
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Compares a text with a file, which `SNAPSHOTS=overwrite` writes first.
pub fn snapshot(path: &Path, text: &str) {
    if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        fs::write(path, text).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == text, "{} is now:\n{text}", path.display());
}
