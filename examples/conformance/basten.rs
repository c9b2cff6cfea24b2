//! Grammars of SQL, Pascal, C and Java, each with five variants that were made ambiguous.

use std::path::Path;

use kasami::theory::{Ambiguity, Cfg};

use crate::report::{Outcome, Record, Report, records, timed, tree_count, verdict};
use crate::trees::Parsers;

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    let folder = folder.join("basten");
    let sentences = records(&folder.join("cases.jsonl"))?;
    for record in records(&folder.join("verdicts.jsonl"))? {
        let name = record.text("grammar")?;
        report.part(&name, |report| {
            let from_yacc = Cfg::load(folder.join(format!("yacc/{name}.y")))?;
            let from_nltk = Cfg::load(folder.join(format!("cfg/{name}.cfg")))?;
            for grammar in [&from_yacc, &from_nltk] {
                check_sentences(grammar, &record, &sentences, report)?;
            }
            check_ambiguity(&from_yacc, &record, report)
        });
    }
    Ok(())
}

fn check_sentences(
    grammar: &Cfg,
    record: &Record,
    sentences: &[Record],
    report: &mut Report,
) -> Outcome {
    let name = record.text("grammar")?;
    let recognizer = grammar.compile()?;
    let parsers = Parsers::new(grammar, &recognizer)?;
    for case in sentences.iter().filter(|case| case.text("grammar").is_ok_and(|it| it == name)) {
        let input = case.text("input")?;
        let got = (verdict(recognizer.check(&input)), tree_count(&recognizer, &input));
        if case.flag("accept")? {
            parsers.check(&input, input.as_bytes(), report)?;
        }
        report.check(input, got, (Ok(case.flag("accept")?), case.text("trees")?));
    }
    if record.has("witness") {
        parsers.check("the given witness", record.text("witness")?.as_bytes(), report)?;
        let trees = tree_count(&recognizer, &record.text("witness")?);
        report.check("the given witness", trees, record.text("witness_trees")?);
    }
    Ok(())
}

fn check_ambiguity(grammar: &Cfg, record: &Record, report: &mut Report) -> Outcome {
    let (ambiguity, seconds) = timed(|| grammar.ambiguity());
    let found = match ambiguity {
        Ambiguity::Unambiguous => "unambiguous",
        // A witness counts only if the forest agrees with it.
        Ambiguity::Ambiguous(witness) => match &tree_count(&grammar.compile()?, witness.word())[..]
        {
            "0" | "1" => "a false witness",
            _ => "ambiguous",
        },
        _ => "unknown",
    };
    let wanted = if record.flag("ambiguous")? { "ambiguous" } else { "unambiguous" };
    report.check("the ambiguity analysis", found, wanted);
    report.row(&record.text("grammar")?, format_args!("{found} in {seconds:.2} s"));
    Ok(())
}
