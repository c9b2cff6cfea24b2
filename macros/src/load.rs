//! Reads an item's rules or moves, with those of its files, and lints them.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use kasami_theory::diagnostic::Place;
use kasami_theory::machine::Machine;
use kasami_theory::notation::{Header, MachineKind, Parser, Rules, lints};
use kasami_theory::syntax::{Definition, Mode, Name};
use kasami_theory::{Cfg, files};

use crate::report::Report;

/// A grammar, as far as it could be read.
pub(crate) struct Grammar {
    /// The inline rules and the files' together.
    pub(crate) rules: Rules,
    /// The names that files define, in lower case.
    pub(crate) from_files: HashSet<String>,
    /// Absent after an error.
    pub(crate) cfg: Option<Cfg>,
}

/// Where a path in `#[file]` leads.
pub(crate) fn resolve(file: &Name) -> PathBuf {
    let base = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = base.join(&file.text);
    std::path::absolute(&path).unwrap_or(path)
}

pub(crate) fn grammar(
    mut parser: Parser<'_>,
    header: &Header,
    whole: &Place,
    report: &mut Report<'_>,
) -> Grammar {
    let files = grammar_files(header, report);
    let has_lost_files = files.is_none() && !header.files.is_empty();
    let mut rules = parser.rules(header, files.as_ref().map_or(Mode::Chars, |it| it.mode));
    let problems = parser.into_problems();
    let is_broken = problems.iter().any(|it| it.lint.is_none());
    report.add(problems);
    let mut from_files = HashSet::new();
    if let Some(files) = files {
        from_files.extend(files.rules.iter().map(|it| it.name.text.to_lowercase()));
        rules.definition = files::merge_inline(files, rules.definition);
    }
    let mut cfg = None;
    if has_lost_files || header.is_incomplete && rules.definition.rules.is_empty() {
        // Any name may be defined in what is lost.
    } else if is_broken {
        report.add(lints::check_names(&rules.definition));
    } else {
        cfg = lower(&rules.definition, header, whole, report);
    }
    Grammar { rules, from_files, cfg }
}

fn grammar_files(header: &Header, report: &mut Report<'_>) -> Option<Definition> {
    let first = header.files.first()?;
    let paths: Vec<_> =
        header.files.iter().map(|it| (resolve(it), Arc::from(&it.text[..]))).collect();
    let mut warnings = Vec::new();
    let result = files::read_grammar(&paths, header.mode.unwrap_or_default(), &mut warnings);
    report.add(warnings);
    result.map_err(|error| report.add_error(error, &first.place)).ok()
}

fn lower(
    definition: &Definition,
    header: &Header,
    whole: &Place,
    report: &mut Report<'_>,
) -> Option<Cfg> {
    let problems = lints::check_grammar(definition, &header.levels, whole);
    let is_sound = !problems.iter().any(|it| lints::empties_rules(it, &header.levels));
    report.add(problems);
    let mut warnings = Vec::new();
    let result = Cfg::from_definition(definition.clone(), &mut warnings);
    report.add(warnings);
    let cfg = result.map_err(|error| report.add_error(error, whole)).ok().filter(|_| is_sound)?;
    report.add(lints::emptied(&cfg));
    Some(cfg)
}

/// The machine, unless an error leaves its language in doubt.
pub(crate) fn machine(
    mut parser: Parser<'_>,
    header: &Header,
    kind: MachineKind,
    whole: &Place,
    report: &mut Report<'_>,
) -> Option<Machine> {
    if let Some(second) = header.files.get(1) {
        report.error(&second.place, "a machine comes from one file; remove this one");
    }
    let file = header.files.first().and_then(|file| {
        let result = files::read_machine(&resolve(file), Arc::from(&file.text[..]), kind);
        result.map_err(|error| report.add_error(error, &file.place)).ok()
    });
    let machine = parser.machine(header, file, whole);
    let problems = parser.into_problems();
    let is_broken = report.has_errors() || problems.iter().any(|it| it.lint.is_none());
    report.add(problems);
    if is_broken {
        return None;
    }
    report.add(lints::check_machine(&machine));
    (!report.has_errors()).then_some(machine)
}
