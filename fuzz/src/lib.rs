//! What must hold of whatever a reader accepts.

use kasami_theory::files::{grammar_from_bytes, machine_from_bytes};
use kasami_theory::notation::{MachineKind, parse_machine, print_machine};
use kasami_theory::{Cfg, Error};

/// A grammar prints as text that reads back equal.
pub fn check_grammar(grammar: Result<Cfg, Error>) {
    match grammar {
        Ok(grammar) => {
            let printed = grammar.to_string();
            let again: Cfg = printed.parse().unwrap_or_else(|error| panic!("{printed}\n{error}"));
            assert_eq!(again, grammar);
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// Reads bytes as the grammar in a file of this name.
pub fn check_grammar_file(name: &str, bytes: &[u8]) {
    let definition = grammar_from_bytes(name, bytes);
    if let Err(error) = &definition {
        assert!(error.to_string().contains(name), "{error}");
    }
    check_grammar(definition.and_then(|it| Cfg::from_definition(it, &mut Vec::new())));
}

/// Reads bytes as each kind of machine, which prints as text that reads back.
pub fn check_machine_file(name: &str, bytes: &[u8]) {
    for kind in [MachineKind::Pda, MachineKind::Automaton] {
        let Ok(machine) = machine_from_bytes(name, bytes, kind) else { continue };
        let printed = print_machine(&machine);
        let again = parse_machine(&printed, None, kind);
        let again = again.unwrap_or_else(|error| panic!("{printed}\n{error}"));
        assert_eq!(print_machine(&again), printed);
    }
}
