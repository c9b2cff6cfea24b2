//! The Lua example against Lua's own compiler, on the files of four Debian packages.

#[path = "../examples/lua/ast.rs"]
mod ast;
#[path = "../examples/lua/grammar.rs"]
mod grammar;
#[path = "../examples/lua/print.rs"]
mod print;
mod support;

use std::io::Write;
use std::process::{Command, Stdio};

use grammar::{Lua, code_of};
use print::Print;
use support::lua_files;

/// The instructions and constants that a source compiles to, without lines and addresses.
fn instructions(source: &[u8]) -> Option<Vec<String>> {
    let mut luac = Command::new("luac5.4");
    luac.args(["-p", "-l", "-l", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut luac = luac.spawn().unwrap();
    // It stops reading at an error.
    _ = luac.stdin.take().unwrap().write_all(source);
    let output = luac.wait_with_output().unwrap();
    let is_place = |word: &&str| word.starts_with(['[', '<']) || word.starts_with("0x");
    let listing = String::from_utf8_lossy(&output.stdout);
    let words = listing.split_whitespace().filter(|word| !is_place(word));
    output.status.success().then(|| words.map(str::to_owned).collect())
}

fn printed(file: &[u8]) -> Option<Vec<u8>> {
    let mut source = Vec::new();
    Lua::value(code_of(file)).ok()?.print(&mut source);
    Some(source)
}

const CORNERS: [&[u8]; 16] = [
    b"a = b\n(f)(x)",
    b"f()\n(g)()",
    b"return -a ^ -b ^ c .. d .. e, not a == b, a < b | c ~ d & e << f + g // h",
    b"goto a; ::a:: local x <const>, y <close> = 0x.8p-1, nil",
    b"x = 'caf\xE9\\z\n \\u{20}\\\r\n' --[==[ ]] ]==] y = [=[]]]=] --[= no",
    b"for i = 1, 2, 3 do break end function a.b:c(d, ...) return end t = {1; [2] = 3, e = 4,}",
    b"#!/bin/lua\nrepeat local a until a",
    b"x = 1..2",
    b"x = 3y = 4",
    b"x = 'a\nb'",
    b"x = '\\q'",
    b"--[[ never closed",
    b"x = [[a]] ]]",
    b"f() = 1",
    b"return 1 x = 2",
    b"for i = 1 do end",
];

#[test]
fn every_file_gets_the_verdict_and_the_instructions_of_luac() {
    let has_compiler = Command::new("luac5.4").arg("-v").output().is_ok();
    let Some(paths) = lua_files::files().filter(|_| has_compiler) else {
        // Written past the harness, which would hide the output of a passing test.
        let notice =
            format!("\nSKIPPED tests/lua.rs: it needs lua5.4 and {:?}\n", lua_files::PACKAGES);
        return std::io::stderr().write_all(notice.as_bytes()).unwrap();
    };
    assert!(paths.len() > 200, "{paths:?}");
    let files = paths.iter().map(|path| (path.display().to_string(), std::fs::read(path).unwrap()));
    for (name, file) in
        files.chain(CORNERS.map(|code| (code.escape_ascii().to_string(), code.to_vec())))
    {
        let expected = instructions(&file);
        assert_eq!(Lua::check(code_of(&file)).is_ok(), expected.is_some(), "{name}");
        assert!(printed(&file).and_then(|source| instructions(&source)) == expected, "{name}");
    }
}

#[test]
fn operators_bind_as_in_lua() {
    let source = printed(b"return -a ^ b .. c .. d or e").unwrap();
    assert_eq!(source.trim_ascii(), b"return (((- (a ^ b)) .. (c .. d)) or e)");
}
