//! A large grammar of spoken commands, and the number of trees of each test sentence.

use std::path::Path;

use kasami::theory::Cfg;

use crate::report::{Outcome, Report, read, timed, tree_count};
use crate::trees::Parsers;

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    let folder = folder.join("commandtalk");
    let (grammar, loading) = timed(|| Cfg::load(folder.join("commandtalk.cfg")));
    let grammar = grammar?;
    let (recognizer, compiling) = timed(|| grammar.compile());
    let recognizer = recognizer?;
    let seconds = loading + compiling;
    let sentences = read(&folder.join("commandtalk_sentences.txt"))?;
    let sentences = String::from_utf8_lossy(&sentences);
    let lines = sentences
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(':'));
    let ((), counting) = timed(|| {
        for (count, words) in lines.clone() {
            let got = (recognizer.check(words).is_ok(), tree_count(&recognizer, words));
            report.check(words, got, (count.trim() != "0", count.trim().to_owned()));
        }
    });
    let note = format_args!("loaded and compiled in {seconds:.2} s, counted in {counting:.2} s");
    report.row("tree counts", note);
    let parsers = Parsers::new(&grammar, &recognizer)?;
    for (_, words) in lines.filter(|(count, _)| count.trim() != "0") {
        parsers.check(words, words.as_bytes(), report)?;
    }
    report.row("trees", "");
    Ok(())
}
