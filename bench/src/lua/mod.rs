//! The Lua example, on the files of some Debian packages.

#[allow(dead_code, reason = "only the example prints a tree")]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/grammar.rs"]
pub mod grammar;
#[path = "../../../tests/support/lua_files.rs"]
mod lua_files;

pub mod tokens;

use grammar::{Lua, code_of};

use crate::measure::{Report, line, size};

/// The code of each valid file that is UTF-8. If the packages are missing, it says so.
pub fn texts() -> Option<Vec<String>> {
    let Some(paths) = lua_files::files() else {
        line(&format!("skipped: it needs {}", lua_files::PACKAGES.join(", ")), "", "");
        return None;
    };
    let codes = paths
        .iter()
        .filter_map(|path| String::from_utf8(code_of(&std::fs::read(path).ok()?).to_vec()).ok());
    Some(codes.filter(|code| Lua::accepts(code)).collect())
}

pub fn lua(report: &mut Report) {
    let Some(mut texts) = texts() else { return };
    let ours = |text: &String| Lua::value(text).is_ok();
    let theirs = |text: &String| full_moon::parse(text).is_ok();
    texts.retain(theirs);
    let bytes = size(texts.iter().map(String::len).sum::<usize>() as f64);
    report.race(
        &format!("the syntax trees of {} Lua files, {bytes}", texts.len()),
        &mut [
            ("kasami", &mut || texts.iter().all(ours)),
            ("full_moon", &mut || texts.iter().all(theirs)),
        ],
    );
}
