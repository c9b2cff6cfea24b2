use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The declared types for specifications, whose grammars are other people's and so not kept here.
const PUBLIC: &str = r#"
kasami::grammar! {
    #[file("FOLDER/abnf/uri/rfc3986.abnf")]
    #[keep(Scheme, Host, Port, PathAbempty, PathAbsolute, PathRootless, PathEmpty, Query)]
    pub struct Uri;

    #[file("FOLDER/json/rfc8259.abnf")]
    #[keep(Object, Member, Array, String, Number)]
    pub struct JsonParts;

    #[file("FOLDER/json/rfc8259.abnf")]
    pub struct Rfc8259;
}
"#;

/// The Lua example's own lexer, under a start rule that takes any tokens.
fn lua_tokens() -> String {
    let example = fs::read_to_string("../examples/lua/grammar.rs").expect("the example is there");
    let (rules, lexer) = example.split_at(example.find("#[token]").expect("it has tokens"));
    let rules = &rules[rules.find("pub struct Lua").expect("it has rules")..];
    let lines = rules.lines().filter(|line| !line.contains("#[expected"));
    let literals = BTreeSet::from_iter(lines.flat_map(|line| line.split('"').skip(1).step_by(2)));
    let literals = String::from_iter(literals.iter().map(|literal| format!("{literal:?} | ")));
    format!(
        "kasami::grammar! {{ #[bytes] #[skip(Space, Comment)] struct LuaTokens {{ All -> ({literals}Name | Numeral | String)*; {lexer}"
    )
}

fn main() {
    let out = PathBuf::from(env::var("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("lua_tokens.rs"), lua_tokens()).expect("the target folder is writable");
    println!("cargo::rerun-if-changed=../examples/lua/grammar.rs");
    lalrpop::process_src().expect("the peers' grammars are valid");
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-env-changed=KASAMI_PUBLIC");
    println!("cargo::rustc-check-cfg=cfg(public)");
    if let Ok(folder) = env::var("KASAMI_PUBLIC") {
        assert!(Path::new(&folder).is_absolute(), "KASAMI_PUBLIC must be an absolute path");
        let source = PUBLIC.replace("FOLDER", &folder.escape_default().to_string());
        fs::write(out.join("public.rs"), source).expect("the target folder is writable");
        println!("cargo::rustc-cfg=public");
    }
}
