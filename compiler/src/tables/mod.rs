//! All the tables of one grammar or machine. The macros write them into a program as statics, and
//! `compile()` keeps them in memory.

mod grammar;
mod machine;
mod trees;

use std::sync::Arc;

pub use grammar::GrammarTables;

use kasami_runtime::Engine;
use kasami_runtime::entry::{Checker, Code, Judge, Owner, Runner, Tables};
use kasami_runtime::layout::alphabet::Unit;
use kasami_syntax::diagnostic::Error;
pub use machine::MachineTables;
pub use trees::{Evaluating, Parsing};

use crate::choose::{Choice, Language};
use crate::code::Flow;
use crate::encode;
use crate::sets::{Class, Classes};

/// The tables of `accepts`, `check` and `stream`, as the runtime's [`Tables`] names them.
pub struct Recognition {
    /// The engine that reads `table`.
    pub engine: Engine,
    unit: Unit,
    /// The classes.
    pub alphabet: Vec<u8>,
    /// The words for errors. An error shares it.
    pub vocabulary: Owner,
    /// The class of the end of input.
    pub end: Class,
    /// Empty if there is none.
    pub lexer: Vec<u8>,
    /// The engine's own table.
    pub table: Vec<u8>,
    /// For `General`, a normal form to hand over to. Otherwise empty.
    pub fallback: Vec<u8>,
}

impl Recognition {
    fn new(
        Choice { engine, table }: Choice,
        unit: Unit,
        vocabulary: Vec<u8>,
        classes: &Classes,
    ) -> Self {
        Recognition {
            engine,
            unit,
            alphabet: encode::alphabet::table(unit, classes),
            vocabulary: Owner::Shared(Arc::new(vocabulary)),
            end: classes.end(),
            lexer: Vec::new(),
            table,
            fallback: Vec::new(),
        }
    }

    fn of_language(
        language: &Language,
        wanted: Option<Engine>,
        unit: Unit,
        vocabulary: Vec<u8>,
    ) -> Result<Self, Error> {
        let mut recognition =
            Recognition::new(language.choose(wanted)?, unit, vocabulary, &language.useful.classes);
        if recognition.engine == Engine::General
            && let Some(normal_form) = language.normal_form()
        {
            recognition.fallback = normal_form.table.clone();
        }
        Ok(recognition)
    }

    /// The bytes of the tables that a verdict needs.
    pub fn size(&self) -> usize {
        self.alphabet.len() + self.lexer.len() + self.table.len() + self.fallback.len()
    }

    /// The engine as code, if it reads bytes and is not too large.
    pub fn engine_flow(&self) -> Option<Flow> {
        matches!(self.engine, Engine::Dfa | Engine::Dpda)
            .then(|| Flow::of_engine(&self.table, self.unit == Unit::Char))?
    }

    /// The same for the lexer.
    pub fn lexer_flow(&self) -> Option<Flow> {
        (!self.lexer.is_empty()).then(|| Flow::of_lexer(&self.lexer, self.unit == Unit::Lexed))?
    }

    /// What runs them.
    pub fn checker(&self) -> Checker<'_> {
        let tables = Tables {
            alphabet: &self.alphabet,
            lexer: &self.lexer,
            engine: &self.table,
            fallback: &self.fallback,
            code: Code::NONE,
        };
        Checker {
            judge: Judge { runner: Runner::of(self.engine), tables },
            owner: &self.vocabulary,
        }
    }
}
