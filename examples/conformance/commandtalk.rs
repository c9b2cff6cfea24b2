//! A large grammar of spoken commands, and the number of trees of each test sentence.

use std::path::Path;

use kasami::theory::Cfg;

use crate::report::{Outcome, Report, read, timed, tree_count};

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    let folder = folder.join("commandtalk");
    let (recognizer, seconds) = timed(|| Cfg::load(folder.join("commandtalk.cfg"))?.compile());
    let recognizer = recognizer?;
    let sentences = read(&folder.join("commandtalk_sentences.txt"))?;
    let sentences = String::from_utf8_lossy(&sentences);
    let lines = sentences.lines().filter(|line| !line.starts_with('#'));
    let ((), counting) = timed(|| {
        for (count, words) in lines.filter_map(|line| line.split_once(':')) {
            let got = (recognizer.check(words).is_ok(), tree_count(&recognizer, words));
            report.check(words, got, (count.trim() != "0", count.trim().to_owned()));
        }
    });
    let note = format_args!("loaded and compiled in {seconds:.2} s, counted in {counting:.2} s");
    report.row("tree counts", note);
    Ok(())
}
