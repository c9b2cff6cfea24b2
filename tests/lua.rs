//! The Lua example against Lua's own compiler, on the files of four Debian packages.

#[path = "../examples/lua/ast.rs"]
mod ast;
#[path = "../examples/lua/grammar.rs"]
mod grammar;
#[path = "../examples/lua/print.rs"]
mod print;
mod support;

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use grammar::{Lua, code_of};
use print::Print;
use support::{Rng, lua_files, slips};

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

/// The files, if they and `luac` are installed.
fn installed_files() -> Option<BTreeSet<PathBuf>> {
    let has_compiler = Command::new("luac5.4").arg("-v").output().is_ok();
    let paths = lua_files::files().filter(|_| has_compiler);
    if paths.is_none() {
        // Written past the harness, which would hide the output of a passing test.
        let notice = format!(
            "\nSKIPPED a test in tests/lua.rs: it needs lua5.4 and {:?}\n",
            lua_files::PACKAGES
        );
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    paths.inspect(|paths| assert!(paths.len() > 200, "{paths:?}"))
}

#[test]
fn every_file_gets_the_verdict_and_the_instructions_of_luac() {
    let Some(paths) = installed_files() else { return };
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

#[test]
fn files_with_slips_get_a_tree_and_an_error_for_each() {
    let Some(paths) = installed_files() else { return };
    let mut rng = Rng::new(2);
    let mut files = 0;
    let mut exact = 0;
    for (index, path) in paths.iter().enumerate() {
        let Ok(text) = String::from_utf8(code_of(&std::fs::read(path).unwrap()).to_vec()) else {
            continue;
        };
        let Ok(tree) = Lua::parse(&text) else { continue };
        let tokens = Vec::from_iter(
            tree.root().descendants().filter(|node| node.is_leaf()).map(|leaf| leaf.span()),
        );
        let (broken, slips) =
            slips::with_slips(&text, &tokens, 1 + index % 3, &mut rng, &|text| Lua::accepts(text));
        let (tree, errors) = Lua::parse_recovering(&broken);
        assert!(tree.is_some(), "{broken}");
        assert_eq!(
            errors.first().map(ToString::to_string),
            Lua::check(&broken).err().map(|error| error.to_string())
        );
        files += 1;
        exact += usize::from(errors.len() == slips);
    }
    assert!(files > 200 && 10 * exact >= 9 * files, "{exact} of {files}");
}

#[test]
fn rubbish_gets_a_tree_within_the_work_limit() {
    let mut rng = Rng::new(3);
    let bytes = Vec::from_iter((0..1 << 20).map(|_| *rng.pick(b"ab01 \n(){}]=,.;:+*#<~\xFF$")));
    let nested = "x = ".to_owned() + &"f({-".repeat(50_000);
    for text in [&bytes[..], nested.as_bytes()] {
        let (tree, errors) = Lua::parse_recovering(text);
        assert!(
            tree.is_some() && errors.iter().all(|error| error.repair().is_some()),
            "{:?}",
            errors.last()
        );
    }
}
