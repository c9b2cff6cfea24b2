use std::path::Path;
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
}
"#;

fn main() {
    lalrpop::process_src().expect("the peers' grammars are valid");
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-env-changed=KASAMI_PUBLIC");
    println!("cargo::rustc-check-cfg=cfg(public)");
    if let Ok(folder) = env::var("KASAMI_PUBLIC") {
        assert!(Path::new(&folder).is_absolute(), "KASAMI_PUBLIC must be an absolute path");
        let out = Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("public.rs");
        let source = PUBLIC.replace("FOLDER", &folder.escape_default().to_string());
        fs::write(out, source).expect("the target folder is writable");
        println!("cargo::rustc-cfg=public");
    }
}
