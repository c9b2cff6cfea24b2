//! What must hold of whatever a reader accepts.

use kasami_compiler::Grammar;
use kasami_syntax::files::{File, read_grammar};
use kasami_syntax::lints::Remarks;
use kasami_syntax::model::{MachineKind, Mode};
use kasami_syntax::notation::{parse_grammar, parse_machine};
use kasami_syntax::print::print_machine;

/// Reads bytes as the grammar in a file of this name, which prints as text that reads back equal.
pub fn check_grammar_file(name: &str, bytes: &[u8]) {
    let read = |file| read_grammar(&[file], Mode::Chars, &mut Remarks::default());
    let definition = File::new(name, bytes).and_then(read);
    if let Err(error) = &definition {
        assert!(error.to_string().contains(name), "{error}");
    }
    match definition.and_then(Grammar::new) {
        Ok(grammar) => {
            let printed = grammar.to_string();
            let again = parse_grammar(&printed).and_then(Grammar::new);
            let again = again.unwrap_or_else(|error| panic!("{printed}\n{error}"));
            assert!(again.definition.has_content_of(&grammar.definition), "{printed}");
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Reads bytes as each kind of machine, which prints as text that reads back.
pub fn check_machine_file(name: &str, bytes: &[u8]) {
    for kind in [MachineKind::Pda, MachineKind::Automaton] {
        let Ok(machine) = File::new(name, bytes).and_then(|file| file.machine(kind)) else {
            continue;
        };
        let printed = print_machine(&machine);
        let again = parse_machine(&printed, None, kind);
        let again = again.unwrap_or_else(|error| panic!("{printed}\n{error}"));
        assert_eq!(print_machine(&again), printed);
    }
}
