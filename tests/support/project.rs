//! Small crates that depend on this one, for tests that need a whole build.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A workspace of its own. All of them share one target directory, and so build `kasami` once.
pub struct Project(PathBuf);

impl Project {
    pub fn new(name: &str, members: &[&str]) -> Self {
        let project = Project(Path::new(env!("CARGO_TARGET_TMPDIR")).join("builds").join(name));
        if project.0.exists() {
            fs::remove_dir_all(&project.0).unwrap();
        }
        project.write("Cargo.toml", &format!("[workspace]\nresolver = '3'\nmembers = {members:?}"));
        if let Ok(lock) = fs::read_to_string(Path::new(ROOT).join("Cargo.lock")) {
            project.write("Cargo.lock", &lock);
        }
        project
    }

    /// A project whose one crate has its name, and `kasami` with these options.
    pub fn single(name: &str, options: &str, file: &str, source: &str) -> Self {
        let project = Project::new(name, &[name]);
        project.package(name, &format!("kasami = {{ path = {ROOT:?}{options} }}"));
        project.write(&format!("{name}/src/{file}"), source);
        project
    }

    pub fn package(&self, name: &str, dependency: &str) {
        let package = format!("[package]\nname = '{name}'\nversion = '0.0.0'\nedition = '2024'");
        self.write(
            &format!("{name}/Cargo.toml"),
            &format!("{package}\n[dependencies]\n{dependency}"),
        );
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn target(&self) -> PathBuf {
        self.0.with_file_name("target")
    }

    pub fn cargo(&self, command: &str) -> Output {
        let (subcommand, rest) = command.split_once(' ').unwrap_or((command, ""));
        Command::new(env!("CARGO"))
            .args([subcommand, "--offline", "--quiet", "--color=never"])
            .args(rest.split_whitespace())
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.target())
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0")
            .output()
            .unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn succeeds(&self, command: &str) -> String {
        let output = self.cargo(command);
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "cargo {command}:\n{messages}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Checks the outcome of a build and some parts of its messages, and gives them all.
    #[track_caller]
    pub fn builds(&self, success: bool, parts: &[&str]) -> String {
        let output = self.cargo("build");
        let text = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.success(), success, "{text:.4000}");
        assert!(parts.iter().all(|part| text.contains(part)), "{text:.4000}");
        text
    }
}
