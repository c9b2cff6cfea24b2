//! One recognizer for grammars and machines.

use kasami_runtime::{Engine, Error as InputError, Stream};
use kasami_theory::{Error, Formalism, MachineRecognizer, Recognizer};

pub enum Compiled {
    Grammar(Recognizer),
    Machine(MachineRecognizer),
}

impl Compiled {
    pub fn new(formalism: &Formalism) -> Result<Compiled, Error> {
        match formalism {
            Formalism::Pda(pda) => pda.compile().map(Compiled::Machine),
            Formalism::Nfa(nfa) => nfa.compile().map(Compiled::Machine),
            Formalism::Regex(regex) => regex.compile().map(Compiled::Machine),
            _ => formalism.to_cfg()?.compile().map(Compiled::Grammar),
        }
    }

    pub fn check(&self, input: &[u8]) -> Result<(), InputError> {
        match self {
            Compiled::Grammar(grammar) => grammar.check(input),
            Compiled::Machine(machine) => machine.check(input),
        }
    }

    pub fn stream(&self) -> Stream<'_> {
        match self {
            Compiled::Grammar(grammar) => grammar.stream(),
            Compiled::Machine(machine) => machine.stream(),
        }
    }

    /// The engine, and the bytes of its tables.
    pub fn engine(&self) -> (Engine, usize) {
        match self {
            Compiled::Grammar(grammar) => (grammar.engine(), grammar.table_size()),
            Compiled::Machine(machine) => (machine.engine(), machine.table_size()),
        }
    }
}
