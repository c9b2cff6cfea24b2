//! Reads an item's rules or moves, with those of its files, and lints them.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::files::{File, merge_inline, read_grammar};
use kasami_syntax::lints::{self, Remarks};
use kasami_syntax::model::{Definition, Machine, MachineKind, Mode, Name};
use kasami_syntax::notation::{Header, Parser};
use syn::Attribute;

use super::token_type::TokenType;
use crate::report::Report;
use crate::source::Source;

/// A grammar, as far as it could be read.
pub(crate) struct Loaded {
    /// The inline rules and the files' together.
    pub(crate) definition: Definition,
    /// The doc comments of each rule that has any, by its name.
    pub(crate) docs: HashMap<String, Vec<Attribute>>,
    /// The names that files define, in lower case.
    pub(crate) from_files: HashSet<String>,
    pub(crate) token_type: Option<TokenType>,
    /// Absent after an error.
    pub(crate) grammar: Option<Arc<Grammar>>,
}

/// Where a path in `#[file]` leads.
pub(crate) fn resolve(file: &Name) -> PathBuf {
    let base = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = base.join(&file.text);
    std::path::absolute(&path).unwrap_or(path)
}

fn open(file: &Name) -> Result<File, Error> {
    File::open(&resolve(file), &file.text)
}

pub(crate) fn grammar(
    source: &Source,
    mut parser: Parser<'_>,
    header: &Header,
    whole: &Place,
    report: &mut Report<'_>,
) -> Loaded {
    let files = grammar_files(header, report);
    let has_lost_files = files.is_none() && !header.files.is_empty();
    let mut rules = parser.rules(header, files.as_ref().map_or(Mode::Chars, |files| files.mode));
    let problems = parser.into_problems();
    let is_broken = problems.iter().any(Diagnostic::is_error);
    report.add(problems);
    let mut from_files = HashSet::new();
    if let Some(files) = files {
        from_files.extend(files.rules.iter().map(|rule| rule.name.text.to_lowercase()));
        rules.definition = merge_inline(files, rules.definition);
    }
    let mut grammar = None;
    if has_lost_files || header.is_incomplete && rules.definition.rules.is_empty() {
        // Any name may be defined in what is lost.
    } else if is_broken {
        report.add(lints::check_names(&rules.definition));
    } else {
        grammar = lower(&rules.definition, header, whole, report);
    }
    let token_type = TokenType::read(source, header, &rules, report);
    let mut docs: HashMap<String, Vec<Attribute>> = HashMap::new();
    for doc in rules.docs {
        docs.entry(doc.rule).or_default().extend(report.take(source.attribute(doc.open), whole));
    }
    Loaded { definition: rules.definition, docs, from_files, token_type, grammar }
}

fn grammar_files(header: &Header, report: &mut Report<'_>) -> Option<Definition> {
    let first = header.files.first()?;
    let files: Vec<File> = report.take(header.files.iter().map(open).collect(), &first.place)?;
    let mut remarks = Remarks::default();
    let result = read_grammar(&files, header.mode.unwrap_or_default(), &mut remarks);
    report.add(remarks.warnings);
    report.take(result, &first.place)
}

fn lower(
    definition: &Definition,
    header: &Header,
    whole: &Place,
    report: &mut Report<'_>,
) -> Option<Arc<Grammar>> {
    let problems = lints::check_grammar(definition, &header.levels, whole);
    let is_sound = !problems.iter().any(|problem| header.levels.spoils_examples(problem));
    report.add(problems);
    let grammar = report.take(Grammar::new(definition.clone()), whole)?;
    report.add(grammar.warnings.iter().cloned());
    is_sound.then(|| {
        report.add(grammar.emptied());
        Arc::new(grammar)
    })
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
    let read =
        |file: &Name| report.take(open(file).and_then(|file| file.machine(kind)), &file.place);
    let machine = parser.machine(header, header.files.first().and_then(read), whole);
    let problems = parser.into_problems();
    let is_broken = report.has_errors() || problems.iter().any(Diagnostic::is_error);
    report.add(problems);
    if is_broken {
        return None;
    }
    report.add(lints::check_machine(&machine));
    (!report.has_errors()).then_some(machine)
}
