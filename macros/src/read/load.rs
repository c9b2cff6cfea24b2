//! Reads an item's rules or moves, with those of its files, and lints them.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::files::{File, merge_inline, read_grammar};
use kasami_syntax::lints::{self, Remarks};
use kasami_syntax::model::{Definition, Machine, MachineKind, Mode, Name, Origin};
use kasami_syntax::notation::{Header, Parser};
use syn::Attribute;

use super::{Item, TokenType, ValueTypes};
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
    pub(crate) types: ValueTypes,
    /// Absent after an error.
    pub(crate) grammar: Option<Arc<Grammar>>,
    /// Whether any stage found an error in it.
    pub(crate) has_failed: bool,
}

/// The grammars of an invocation so far, by name.
pub(crate) type Earlier = HashMap<String, Loaded>;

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
    item: &Item,
    earlier: &Earlier,
    report: &mut Report<'_>,
) -> Loaded {
    let whole = &item.place;
    let base = header.extends.as_ref().and_then(|name| extended(name, earlier, report));
    let mode = header.mode.or(base.map(|base| base.definition.mode));
    let files = grammar_files(header, mode.unwrap_or_default(), report);
    let has_lost_files = files.is_none() && !header.files.is_empty()
        || header.extends.is_some() && base.is_none_or(|base| base.has_failed);
    let mut from_files = base.map(|base| base.from_files.clone()).unwrap_or_default();
    from_files.extend(
        files.iter().flat_map(|files| &files.rules).map(|rule| rule.name.text.to_lowercase()),
    );
    let files = match base {
        Some(base) => {
            report.own_from = item.attributes.start;
            Some(files.into_iter().fold(inherited(&base.definition), merge_inline))
        }
        None => files,
    };
    let mut rules = parser.rules(header, files.as_ref().map_or(Mode::Chars, |files| files.mode));
    let problems = parser.into_problems();
    let is_broken = problems.iter().any(Diagnostic::is_error);
    report.add(problems);
    if let Some(files) = files {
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
    let token_type = TokenType::read(
        source,
        header,
        &rules,
        base.and_then(|base| base.token_type.as_ref()),
        report,
    );
    let types =
        ValueTypes::read(source, header, &rules.definition, base.map(|base| &base.types), report);
    let mut docs: HashMap<String, Vec<Attribute>> = HashMap::new();
    for doc in rules.docs {
        docs.entry(doc.rule).or_default().extend(report.take(source.attribute(doc.open), whole));
    }
    for (rule, inherited) in base.iter().flat_map(|base| &base.docs) {
        docs.entry(rule.clone()).or_insert_with(|| inherited.clone());
    }
    Loaded {
        definition: rules.definition,
        docs,
        from_files,
        token_type,
        types,
        grammar,
        has_failed: false,
    }
}

/// The grammar that `#[extends]` names.
fn extended<'a>(name: &Name, earlier: &'a Earlier, report: &mut Report<'_>) -> Option<&'a Loaded> {
    let base = earlier.get(&name.text);
    if base.is_none() {
        let message = format!(
            "no struct `{}` stands before this one in the same `grammar!`; move it there",
            name.text
        );
        report.error(&name.place, message);
    }
    base
}

/// A grammar as another takes it: like a file, and without `#[keep]`, which is about its own trees.
fn inherited(base: &Definition) -> Definition {
    let mut definition = Definition { keep: Vec::new(), ..base.clone() };
    for rule in definition.rules.iter_mut().filter(|rule| matches!(rule.origin, Origin::Inline)) {
        rule.origin = Origin::File;
    }
    definition
}

fn grammar_files(header: &Header, mode: Mode, report: &mut Report<'_>) -> Option<Definition> {
    let first = header.files.first()?;
    let files: Vec<File> = report.take(header.files.iter().map(open).collect(), &first.place)?;
    let mut remarks = Remarks::default();
    let result = read_grammar(&files, mode, &mut remarks);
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
