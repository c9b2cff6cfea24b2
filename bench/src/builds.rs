//! The sections that start other processes: the first answer, and what a user's build costs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::measure::{Report, line, size, time};

const BENCH: &str = env!("CARGO_MANIFEST_DIR");

/// Runs cargo in a folder, and gives the seconds that it took.
pub fn cargo(folder: &Path, arguments: &[&str]) -> f64 {
    let start = Instant::now();
    let status = Command::new("cargo")
        .args(arguments)
        .arg("--quiet")
        .current_dir(folder)
        .env_remove("CARGO_TARGET_DIR")
        .status();
    assert!(status.unwrap().success(), "cargo {arguments:?} failed in {}", folder.display());
    start.elapsed().as_secs_f64()
}

fn least(times: usize, mut run: impl FnMut() -> f64) -> f64 {
    (0..times).map(|_| run()).fold(f64::MAX, f64::min)
}

fn least_of_each(pairs: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    pairs.fold((f64::MAX, f64::MAX), |least, pair| (least.0.min(pair.0), least.1.min(pair.1)))
}

pub fn first_answer(report: &mut Report) {
    cargo(Path::new(BENCH), &["build", "--release", "--bin", "first_answer"]);
    let seconds = |name: &str| {
        let output = || {
            Command::new(format!("{BENCH}/target/release/first_answer"))
                .arg(name)
                .output()
                .unwrap()
                .stdout
        };
        least(30, || String::from_utf8(output()).unwrap().trim().parse().unwrap())
    };
    report.row(
        "the first timestamp of a process",
        seconds("kasami-timestamp"),
        &[("regex", seconds("regex"))],
        time,
    );
    report.row(
        "the first JSON of a process",
        seconds("kasami-json"),
        &[("lalrpop", seconds("lalrpop"))],
        time,
    );
}

/// A crate that checks its standard input.
struct User {
    folder: PathBuf,
    grammar: (PathBuf, String),
    edits: usize,
}

impl User {
    fn new(
        name: &str,
        dependencies: &str,
        (file, grammar): (&str, &str),
        items: &str,
        verdict: &str,
    ) -> Self {
        let folder = PathBuf::from(format!("{BENCH}/target/users/{name}"));
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"
        );
        let main = format!(
            "{items}\nfn main() {{\nlet text = std::io::read_to_string(std::io::stdin()).unwrap();\nprintln!(\"{{}}\", {verdict});\n}}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/main.rs"), main).unwrap();
        fs::write(folder.join(file), grammar).unwrap();
        cargo(&folder, &["fetch"]);
        User { grammar: (folder.join(file), grammar.to_owned()), folder, edits: 0 }
    }

    /// Cargo compiles a dependency incrementally, which is slower, only if it is a local path.
    fn clean_build(&self, as_published: bool) -> f64 {
        cargo(&self.folder, &["clean"]);
        let incremental = format!("build.incremental={}", !as_published);
        cargo(&self.folder, &["build", "--config", &incremental])
    }

    fn rebuild(&mut self) -> f64 {
        self.edits += 1;
        fs::write(
            &self.grammar.0,
            self.grammar.1.replace("\"null\"", &format!("\"null{}\"", self.edits)),
        )
        .unwrap();
        cargo(&self.folder, &["build"])
    }

    fn stripped_size(&self) -> f64 {
        fs::write(&self.grammar.0, &self.grammar.1).unwrap();
        cargo(&self.folder, &["build", "--release"]);
        fs::metadata(self.folder.join("target/release/user")).unwrap().len() as f64
    }
}

pub fn build(report: &mut Report) {
    let dependency = format!("kasami = {{ path = '{BENCH}/..' }}");
    let grammar = include_str!("../../examples/json/grammar.rs");
    let mut ours = User::new(
        "kasami",
        &dependency,
        ("src/grammar.rs", grammar),
        "mod grammar;",
        "grammar::Json::accepts(&text)",
    );
    let mut pest = User::new(
        "pest",
        "pest = '2'\npest_derive = '2'",
        ("src/json.pest", include_str!("peers/json.pest")),
        "#[derive(pest_derive::Parser)]\n#[grammar = \"json.pest\"]\nstruct Json;",
        "<Json as pest::Parser<_>>::parse(Rule::text, &text).is_ok()",
    );
    let bare = User::new("bare", "", ("src/none", ""), "", "text.is_empty()").stripped_size();
    for (work, as_published) in
        [("a clean debug build", true), ("a clean build, as a path dependency", false)]
    {
        let times =
            (0..2).map(|_| (ours.clean_build(as_published), pest.clean_build(as_published)));
        let clean = least_of_each(times);
        report.row(work, clean.0, &[("pest", clean.1)], time);
    }
    let turns = (0..10).map(|_| (ours.rebuild(), pest.rebuild()));
    let rebuild = least_of_each(turns);
    report.row("a rebuild after a grammar edit", rebuild.0, &[("pest", rebuild.1)], time);
    report.row(
        "bytes added to a stripped binary",
        ours.stripped_size() - bare,
        &[("pest", pest.stripped_size() - bare)],
        size,
    );
}

/// The SQL example's grammar, with more statements to make up 100 alternatives that have actions.
pub fn typed_rebuild(_: &mut Report) {
    let grammar = include_str!("../../examples/sql/grammar.rs");
    let more = (grammar.matches("=> ").count()..100).map(|index| {
        format!(
            r#"Operand: Kind<'input> -> "form{index}" function:Name "[" mut arguments:Expr* % "," "]"
                last:("with" Expr)? "end{index}" => {{ arguments.extend(last); Kind::Call {{ function, arguments }} }};"#
        )
    });
    let grammar = grammar.replace("Integer: u64", &(String::from_iter(more) + "Integer: u64"));
    let mut user = User::new(
        "typed",
        &format!("kasami = {{ path = '{BENCH}/..' }}"),
        ("src/grammar.rs", &grammar),
        &format!("#[path = {:?}] mod ast; mod grammar;", format!("{BENCH}/../examples/sql/ast.rs")),
        "grammar::Sql::value(&text).is_ok()",
    );
    user.rebuild();
    let seconds = least(5, || user.rebuild());
    line("a rebuild after an edit to 100 alternatives with actions", &time(seconds), "");
}
