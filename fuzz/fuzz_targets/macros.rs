//! The macros expand any input to Rust items, also where inline rules are merged with a file's.

#![no_main]

// A procedural macro's crate exports only its macros, so its modules are compiled in here.
#[path = "../../macros/src/emit/mod.rs"]
mod emit;
#[path = "../../macros/src/expand.rs"]
mod expand;
#[path = "../../macros/src/read/mod.rs"]
mod read;
#[path = "../../macros/src/report.rs"]
mod report;
#[path = "../../macros/src/source.rs"]
mod source;
#[path = "../../macros/src/values/mod.rs"]
mod values;
#[path = "../../macros/src/verify.rs"]
mod verify;

use kasami_syntax::model::MachineKind;
use kasami_syntax::notation::Subject;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures");
const FILES: [&str; 4] = ["list.abnf", "log.abnf", "list.ebnf", "orders.y"];

/// Text in our notation, whose leading attributes then stand before a struct, or a whole invocation.
fn invocation(text: &str, file: Option<&str>) -> String {
    let file = file.map_or(String::new(), |name| format!("#[file(\"{FIXTURES}/{name}\")]"));
    if text.contains("struct") {
        return format!("kasami code {file} {text}");
    }
    let (attributes, body) =
        text.split_once('\n').filter(|_| text.starts_with('#')).unwrap_or(("", text));
    format!("kasami code {file} {attributes}\nstruct G {{ {body}\n}}")
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Only the files above are opened.
    if text.contains("file") {
        return;
    }
    let machine =
        if text.len().is_multiple_of(2) { MachineKind::Pda } else { MachineKind::Automaton };
    for (subject, file) in [
        (Subject::Grammar, None),
        (Subject::Grammar, Some(FILES[text.len() % FILES.len()])),
        (Subject::Machine(machine), None),
    ] {
        let Ok(input) = invocation(text, file).parse() else { return };
        let output = expand::expand(input, subject);
        // An action is the user's own Rust, and a name may be a keyword, which is for rustc to report.
        if let Err(error) = syn::parse2::<syn::File>(output.clone())
            && !text.contains("=>")
        {
            panic!("{error}\n{output}");
        }
    }
});
