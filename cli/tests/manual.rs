//! The output and the pictures in the manual are the command's own.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};

use support::{ROOT, empty_folder, shell, snapshot, text};

fn checkout(name: &str) -> PathBuf {
    let folder = empty_folder(name);
    std::os::unix::fs::symlink(format!("{ROOT}/examples"), folder.join("examples")).unwrap();
    folder
}

fn replay(page: &str) {
    let docs = Path::new(ROOT).join("docs");
    let folder = checkout(page);
    let mut replayed = String::new();
    let mut is_in_console = false;
    for line in fs::read_to_string(docs.join(page)).unwrap().lines() {
        let command = line.strip_prefix("$ ").filter(|_| is_in_console);
        if !is_in_console || line == "```" || command.is_some() {
            replayed += &format!("{line}\n");
        }
        replayed.extend(
            command.map(|command| text(&shell(&folder, &format!("exec 2>&1; {command}")).stdout)),
        );
        is_in_console = line == "```console" || is_in_console && line != "```";
    }
    snapshot(&docs.join(page), &replayed);
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "svg") {
            snapshot(
                &docs.join("img").join(path.file_name().unwrap()),
                &fs::read_to_string(path).unwrap(),
            );
        }
    }
}

#[test]
fn the_pages_show_real_output() {
    ["command.md", "engineers.md", "teachers.md"].into_iter().for_each(replay);
}

#[test]
fn the_first_command_of_the_readme_runs() {
    let readme = fs::read_to_string(format!("{ROOT}/README.md")).unwrap();
    let arguments =
        readme.lines().find_map(|line| line.strip_prefix("cargo run -p kasami-cli -- ")).unwrap();
    let output = shell(&checkout("readme"), &format!("kasami {arguments}"));
    assert_eq!(text(&output.stdout), "timestamp\n  date \"2026-03-14\"\n  time \"15:09:26\"\n");
}
