//! The generated part of a type's documentation.

use kasami_compiler::steps::fence_for;
use kasami_compiler::tables::GrammarTables;
use kasami_runtime::entry::Method;
use kasami_syntax::spelling::print_name;

/// Of a longer definition, the page shows only the start.
const MAX_LINES: usize = 400;

/// A section with the definition and its engine. The definition is the user's text, so its fence
/// says that it is no doctest.
pub(super) fn section(heading: &str, definition: &str, engine: &str, parsing: &str) -> String {
    let mut lines = Vec::from_iter(definition.lines());
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines.push("// The rest is in `DEFINITION`.");
    }
    let fence = fence_for(definition);
    format!(
        "# {heading}\n\n{fence}text\n{}\n{fence}\n\nIts engine is `{engine}`.{parsing}",
        lines.join("\n")
    )
}

/// A sentence on how `parse` runs, with a space before it.
pub(super) fn parsing(tables: &GrammarTables) -> String {
    let how = match tables.parsing().method {
        Method::Lr => "runs on LR(1) tables, in linear time",
        Method::Transducer => "runs on the tables of a deterministic automaton, in linear time",
        Method::Readings => "follows the readings that are still alive, and builds no forest",
        Method::Forest => "builds a forest first, since the rules have a cycle",
        Method::Refused => "reports a limit, since the tables of `#[prefer(shift)]` are too large",
    };
    match tables.forest_parser().preferred {
        [] => format!(" `parse` {how}."),
        _ => format!(
            " `parse` runs on LALR(1) tables that prefer to shift. For a word that they reject, it {how}."
        ),
    }
}

/// A name as inline code.
pub(super) fn code(name: &str) -> String {
    let name = print_name(name);
    let fence = "`".repeat(name.matches('`').count() + 1);
    format!("{fence}{name}{fence}")
}
