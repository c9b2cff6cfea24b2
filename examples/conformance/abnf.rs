//! The ABNF of specifications, loaded at run time, and the cases that every run of it shares.

use std::path::{Path, PathBuf};

use kasami::Engine;
use kasami::theory::Cfg;

use crate::json::Json;
use crate::report::{Outcome, Report, read, records, timed, verdict};
use crate::trees::Parsers;

pub struct Grammar {
    pub file: &'static str,
    /// The field of a case that holds its verdict.
    verdict: &'static str,
    /// The engine that each start rule must get.
    pub engine: Option<Engine>,
}

const fn grammar(file: &'static str, engine: Option<Engine>) -> Grammar {
    Grammar { file, verdict: "accept", engine }
}

const JSON: Grammar = grammar("json/rfc8259.abnf", Some(Engine::Dpda));

pub const GRAMMARS: [Grammar; 10] = [
    JSON,
    grammar("abnf/uri/rfc3986.abnf", Some(Engine::Dfa)),
    grammar("abnf/datetime/rfc3339.abnf", Some(Engine::Dfa)),
    grammar("abnf/duration/rfc3339-duration.abnf", Some(Engine::Dfa)),
    grammar("abnf/email/rfc5322.abnf", Some(Engine::Dpda)),
    grammar("abnf/abnf/rfc5234-7405.abnf", Some(Engine::Dpda)),
    Grammar { verdict: "accept_rfc5234", ..grammar("abnf/abnf/rfc5234.abnf", Some(Engine::Dpda)) },
    grammar("abnf/toml/toml-1.0.0.abnf", Some(Engine::Dpda)),
    grammar("abnf/jsonpath/jsonpath.abnf", None),
    grammar("abnf/dhall/dhall.abnf", None),
];

pub struct Case {
    pub name: String,
    pub input: Vec<u8>,
    pub accept: bool,
}

/// A start rule and its cases.
pub struct Start {
    pub rule: String,
    pub cases: Vec<Case>,
}

impl Grammar {
    pub fn path(&self, folder: &Path) -> PathBuf {
        folder.join(self.file)
    }

    pub fn stem(&self) -> &'static str {
        self.file.rsplit('/').next().unwrap_or_default().trim_end_matches(".abnf")
    }

    pub fn starts(&self, folder: &Path) -> Outcome<Vec<Start>> {
        let beside = |name: &str| self.path(folder).with_file_name(name);
        let mut all = records(&beside("cases.jsonl"))?;
        if beside("beyond-grammar.jsonl").exists() {
            all.extend(records(&beside("beyond-grammar.jsonl"))?);
        }
        let mut starts: Vec<Start> = Vec::new();
        for record in all {
            let (name, input) = match record.text("file") {
                Ok(file) => (file.clone(), read(&beside(&file))?),
                Err(_) => (format!("{:?}", record.text("input")?), record.text("input")?.into()),
            };
            let case = Case { name, input, accept: record.flag(self.verdict)? };
            let rule = record.text("rule")?;
            match starts.iter_mut().find(|start| start.rule == rule) {
                Some(start) => start.cases.push(case),
                None => starts.push(Start { rule, cases: vec![case] }),
            }
        }
        Ok(starts)
    }

    fn run(&self, folder: &Path, report: &mut Report) -> Outcome {
        let loaded = Cfg::load(self.path(folder))?;
        for Start { rule, cases } in self.starts(folder)? {
            let (recognizer, seconds) = timed(|| loaded.with_start(&rule)?.compile());
            let recognizer = recognizer?;
            let name = format!("{} {rule}", self.stem());
            if let Some(engine) = self.engine {
                report.check(format_args!("{name}, the engine"), recognizer.engine(), engine);
            }
            let parsers = Parsers::new(&loaded.with_start(&rule)?, &recognizer)?;
            for case in cases {
                if case.accept {
                    parsers.check(&case.name, &case.input, report)?;
                }
                report.check(case.name, verdict(recognizer.check(&case.input)), Ok(case.accept));
            }
            report
                .row(&name, format_args!("{:?}, compiled in {seconds:.2} s", recognizer.engine()));
        }
        Ok(())
    }
}

pub fn run(folder: &Path, report: &mut Report) -> Outcome {
    for grammar in &GRAMMARS {
        report.part(grammar.file, |report| grammar.run(folder, report));
    }
    Ok(())
}

/// The JSON cases again, on the grammar of the `json` example.
pub fn run_inline_json(folder: &Path, report: &mut Report) -> Outcome {
    for case in JSON.starts(folder)?.into_iter().flat_map(|start| start.cases) {
        report.check(case.name, verdict(Json::check(&case.input)), Ok(case.accept));
    }
    report.row("examples/json", format_args!("{:?}", Json::ENGINE));
    Ok(())
}
