//! The Lua example, on the files of some Debian packages.

#[allow(dead_code, reason = "only the example prints a tree")]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../tests/support/lua_files.rs"]
mod lua_files;

use grammar::{Lua, code_of};

use crate::measure::{Report, size};

pub fn lua(report: &mut Report) {
    let Some(paths) = lua_files::files() else {
        return println!("| skipped: it needs {} | | | | |", lua_files::PACKAGES.join(", "));
    };
    let ours = |text: &String| Lua::value(code_of(text.as_bytes())).is_ok();
    let theirs = |text: &String| full_moon::parse(text).is_ok();
    let texts = paths.iter().filter_map(|path| std::fs::read_to_string(path).ok());
    let texts = Vec::from_iter(texts.filter(|text| ours(text) && theirs(text)));
    let bytes = size(texts.iter().map(String::len).sum::<usize>() as f64);
    report.race(
        &format!("the syntax trees of {} Lua files, {bytes}", texts.len()),
        &mut [
            ("kasami", &mut || texts.iter().all(ours)),
            ("full_moon", &mut || texts.iter().all(theirs)),
        ],
    );
}
