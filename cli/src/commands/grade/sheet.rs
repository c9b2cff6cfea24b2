//! The marks as text, CSV or JSON.

use std::io::{self, Write};

use kasami_compiler::steps::one_line;
use kasami_theory::Word;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::mark::{Grade, Mark};
use crate::commands::counted;

/// A longer name does not widen its column.
const WIDEST_NAME: usize = 60;

/// A spreadsheet takes a cell that begins with one of these for a formula.
const FORMULA_SIGNS: [char; 5] = ['=', '+', '-', '@', ' '];

impl Grade {
    fn name(self) -> &'static str {
        match self {
            Grade::Equal => "equal",
            Grade::EqualUpTo(_) => "equal-up-to",
            Grade::Wrong => "wrong",
            Grade::Unreadable => "unreadable",
            Grade::Undecided => "undecided",
        }
    }

    fn length(self) -> Option<usize> {
        if let Grade::EqualUpTo(length) = self { Some(length) } else { None }
    }
}

fn sentence(mark: &Mark) -> String {
    let missing = mark.missing.iter().map(|word| format!("missing {word:?}"));
    let words =
        Vec::from_iter(missing.chain(mark.extra.iter().map(|word| format!("extra {word:?}"))));
    let words = (!words.is_empty()).then(|| words.join(", "));
    match mark.grade {
        Grade::Equal => "proved equal".to_owned(),
        Grade::EqualUpTo(length) => format!("equal up to length {length}"),
        grade => {
            let details = Vec::from_iter(words.into_iter().chain(mark.notes.iter().cloned()));
            format!("{}: {}", grade.name(), details.join("; "))
        }
    }
}

pub fn text(marks: &[Mark], out: &mut dyn Write) -> io::Result<()> {
    let names = Vec::from_iter(marks.iter().map(|mark| one_line(&mark.file)));
    let widest = names.iter().map(|name| name.width()).filter(|&width| width <= WIDEST_NAME).max();
    for (name, mark) in names.iter().zip(marks) {
        let padding = widest.unwrap_or(0).saturating_sub(name.width());
        writeln!(out, "{name}{:padding$}  {}", "", one_line(&sentence(mark)))?;
    }
    if marks.len() > 1 {
        let right =
            marks.iter().filter(|mark| matches!(mark.grade, Grade::Equal | Grade::EqualUpTo(_)));
        writeln!(out, "\n{} of {} passed", right.count(), counted(marks.len(), "answer"))?;
    }
    Ok(())
}

/// A word has quotes of its own, so that `0011` is no number and the empty word is no empty cell.
pub fn csv(marks: &[Mark], out: &mut dyn Write) -> io::Result<()> {
    let guarded = |guard: &str, text: &str| {
        let text = one_line(text);
        if text.starts_with(FORMULA_SIGNS) { format!("{guard}{text}") } else { text }
    };
    let quoted =
        |word: &Option<Word>| word.as_ref().map_or(String::new(), |word| format!("{word:?}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["file", "verdict", "length", "missing", "extra", "note"])?;
    for mark in marks {
        writer.write_record([
            guarded("./", &mark.file),
            mark.grade.name().to_owned(),
            mark.grade.length().map_or(String::new(), |length| length.to_string()),
            quoted(&mark.missing),
            quoted(&mark.extra),
            guarded("'", &mark.notes.join("; ")),
        ])?;
    }
    writer.flush()?;
    out.write_all(writer.get_ref())
}

pub fn json(marks: &[Mark], out: &mut dyn Write) -> io::Result<()> {
    let object = |mark: &Mark| {
        json!({
            "file": mark.file,
            "verdict": mark.grade.name(),
            "length": mark.grade.length(),
            "missing": mark.missing.as_ref().map(Word::as_str),
            "extra": mark.extra.as_ref().map(Word::as_str),
            "note": (!mark.notes.is_empty()).then(|| mark.notes.join("; ")),
        })
        .to_string()
    };
    writeln!(out, "[\n  {}\n]", Vec::from_iter(marks.iter().map(object)).join(",\n  "))
}
