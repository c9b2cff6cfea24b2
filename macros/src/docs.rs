//! The generated part of a type's documentation.

/// Of a longer definition, the page shows only the start.
const MAX_LINES: usize = 400;

/// A section with the definition and its engine. The definition is the user's text, so its fence is
/// longer than any run of backticks in it, and says that it is no doctest.
pub(crate) fn section(heading: &str, definition: &str, engine: &str) -> String {
    let mut lines: Vec<&str> =
        definition.lines().filter(|it| !it.starts_with("#[allow(")).collect();
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines.push("// The rest is in `DEFINITION`.");
    }
    let backticks = definition.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let (fence, shown) = ("`".repeat(backticks.max(2) + 1), lines.join("\n"));
    format!("# {heading}\n\n{fence}text\n{shown}\n{fence}\n\nIts engine is `{engine}`.")
}

/// A name as inline code.
pub(crate) fn code(name: &str) -> String {
    let name = kasami_theory::notation::print_name(name);
    let fence = "`".repeat(name.matches('`').count() + 1);
    format!("{fence}{name}{fence}")
}
