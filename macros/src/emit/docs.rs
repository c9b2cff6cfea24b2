//! The generated part of a type's documentation.

use kasami_compiler::steps::fence_for;
use kasami_syntax::spelling::print_name;

/// Of a longer definition, the page shows only the start.
const MAX_LINES: usize = 400;

/// A section with the definition and its engine. The definition is the user's text, so its fence
/// says that it is no doctest.
pub(super) fn section(heading: &str, definition: &str, engine: &str) -> String {
    let mut lines = Vec::from_iter(definition.lines());
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines.push("// The rest is in `DEFINITION`.");
    }
    let fence = fence_for(definition);
    format!(
        "# {heading}\n\n{fence}text\n{}\n{fence}\n\nIts engine is `{engine}`.",
        lines.join("\n")
    )
}

/// A name as inline code.
pub(super) fn code(name: &str) -> String {
    let name = print_name(name);
    let fence = "`".repeat(name.matches('`').count() + 1);
    format!("{fence}{name}{fence}")
}
