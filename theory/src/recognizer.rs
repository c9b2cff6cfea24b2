//! Grammars and machines compiled at run time, with the methods of a declared type.

use std::fmt;
use std::sync::Arc;

use kasami_compiler::Grammar;
use kasami_compiler::tables::{GrammarTables, MachineTables};
use kasami_runtime::entry::{Checker, Input};
use kasami_runtime::{
    ByName, Chart, Engine, Error as InputError, Forest, Limits, Stream, Trace, Tree,
};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::Machine;

/// A compiled grammar. It has the same engines and methods as a type that `grammar!` declares.
///
/// Rules and labels go by their names. Cloning is cheap.
///
/// ```
/// # use kasami_theory::Cfg;
/// let sums = r#"Sum -> Sum "+" Sum | '0'..='9';"#.parse::<Cfg>()?.compile()?;
/// assert_eq!(sums.check("1+").unwrap_err().offset(), 2);
/// assert_eq!(sums.parse("1+2")?.root().rule(), Some("Sum"));
/// assert_eq!(sums.forest("1+2+3")?.count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Recognizer {
    tables: Arc<GrammarTables>,
}

/// A compiled machine. It has the same engines and methods as a type that `pda!` declares.
///
/// Cloning is cheap.
#[derive(Clone)]
pub struct MachineRecognizer {
    tables: Arc<MachineTables>,
}

/// The methods that every declared type has.
macro_rules! recognition_methods {
    ($type:ident) => {
        impl $type {
            /// The engine behind `accepts` and `check`.
            pub fn engine(&self) -> Engine {
                self.tables.recognition.engine
            }

            /// The bytes of the tables behind `accepts`. A later release may need more or fewer.
            pub fn table_size(&self) -> usize {
                self.tables.recognition.size()
            }

            /// Whether the input is a word of the language.
            ///
            /// # Panics
            /// Where [`check`](Self::check) would report a limit.
            #[track_caller]
            pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
                self.checker().judge.accepts(Input::Bytes(input.as_ref()))
            }

            /// Checks the input under the default limits.
            pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), InputError> {
                self.check_with(input, Limits::new())
            }

            /// Checks the input.
            pub fn check_with(
                &self,
                input: impl AsRef<[u8]>,
                limits: Limits,
            ) -> Result<(), InputError> {
                self.checker().check(Input::Bytes(input.as_ref()), limits, None)
            }

            /// Checks the input with no memory but `scratch`, and that of an error. Too little is a limit.
            pub fn check_in(
                &self,
                input: impl AsRef<[u8]>,
                scratch: &mut [u32],
            ) -> Result<(), InputError> {
                self.checker().check(Input::Bytes(input.as_ref()), Limits::new(), Some(scratch))
            }

            /// Starts to check input that arrives in chunks, under the default limits.
            pub fn stream(&self) -> Stream<'_> {
                self.stream_with(Limits::new())
            }

            /// Starts to check input that arrives in chunks.
            pub fn stream_with(&self, limits: Limits) -> Stream<'_> {
                self.checker().stream(limits)
            }

            /// Starts to check input that arrives in chunks, with no memory but `scratch`.
            pub fn stream_in<'s>(&self, scratch: &'s mut [u32]) -> Stream<'_, &'s mut [u32]> {
                self.checker().stream_in(scratch)
            }

            fn checker(&self) -> Checker<'_> {
                self.tables.recognition.checker()
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($type))
                    .field("engine", &self.engine())
                    .finish_non_exhaustive()
            }
        }
    };
}

recognition_methods!(Recognizer);
recognition_methods!(MachineRecognizer);

impl Recognizer {
    pub(crate) fn new(grammar: &Arc<Grammar>, engine: Option<Engine>) -> Result<Self, Error> {
        let tables = GrammarTables::new(grammar, engine)?;
        tables.check_recovery()?;
        Ok(Recognizer { tables: tables.into() })
    }

    /// The Chomsky normal form that [`cyk`](Self::cyk) uses, as text.
    pub fn cnf(&self) -> String {
        self.tables.cnf_text()
    }

    /// The CYK chart of any input, under the default limits. Only a limit is an error.
    pub fn cyk(&self, input: impl AsRef<[u8]>) -> Result<Chart<'_, ByName>, InputError> {
        self.cyk_with(input, Limits::new())
    }

    /// The CYK chart of any input. Only a limit is an error.
    pub fn cyk_with(
        &self,
        input: impl AsRef<[u8]>,
        limits: Limits,
    ) -> Result<Chart<'_, ByName>, InputError> {
        self.tables.charter().cyk(Input::Bytes(input.as_ref()), limits)
    }

    /// The tree of a word, under the default limits.
    pub fn parse<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Tree<'a, ByName>, InputError> {
        self.parse_with(input, Limits::new())
    }

    /// The tree of a word.
    pub fn parse_with<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        limits: Limits,
    ) -> Result<Tree<'a, ByName>, InputError> {
        let parser = self.tables.parser(self.tables.parsing());
        let bytes = input.as_ref();
        parser.parse(parser.checker.text(bytes, limits)?, bytes, Input::Bytes(bytes), limits)
    }

    /// The tree of a word, with bytes for text. A `#[bytes]` grammar needs this past ASCII.
    pub fn parse_bytes<'a>(
        &'a self,
        input: &'a [u8],
    ) -> Result<Tree<'a, ByName, [u8]>, InputError> {
        self.parse_bytes_with(input, Limits::new())
    }

    /// As [`parse_bytes`](Self::parse_bytes), under these limits.
    pub fn parse_bytes_with<'a>(
        &'a self,
        input: &'a [u8],
        limits: Limits,
    ) -> Result<Tree<'a, ByName, [u8]>, InputError> {
        self.tables.parser(self.tables.parsing()).parse(input, input, Input::Bytes(input), limits)
    }

    /// Every error with its repair, and the tree of the repaired input, under the default limits.
    ///
    /// Unless the grammar has `#[recover]`, it stops at the first error.
    pub fn parse_recovering<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> (Option<Tree<'a, ByName>>, Vec<InputError>) {
        self.parse_recovering_with(input, Limits::new())
    }

    /// As [`parse_recovering`](Self::parse_recovering), under these limits.
    pub fn parse_recovering_with<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        limits: Limits,
    ) -> (Option<Tree<'a, ByName>>, Vec<InputError>) {
        let parser = self.tables.parser(self.tables.parsing());
        let bytes = input.as_ref();
        match parser.checker.text(bytes, limits) {
            Ok(text) if self.tables.recovers() => {
                parser.parse_recovering(text, bytes, Input::Bytes(bytes), limits)
            }
            _ => match self.parse_with(input, limits) {
                Ok(tree) => (Some(tree), Vec::new()),
                Err(error) => (None, vec![error]),
            },
        }
    }

    /// All the trees of a word, under the default limits.
    pub fn forest<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Forest<'a, ByName>, InputError> {
        self.forest_with(input, Limits::new())
    }

    /// All the trees of a word.
    pub fn forest_with<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        limits: Limits,
    ) -> Result<Forest<'a, ByName>, InputError> {
        let parser = self.tables.forest_parser();
        let bytes = input.as_ref();
        parser.forest(parser.checker.text(bytes, limits)?, bytes, Input::Bytes(bytes), limits)
    }

    /// All the trees of a word, with bytes for text. A `#[bytes]` grammar needs this past ASCII.
    pub fn forest_bytes<'a>(
        &'a self,
        input: &'a [u8],
    ) -> Result<Forest<'a, ByName, [u8]>, InputError> {
        self.forest_bytes_with(input, Limits::new())
    }

    /// As [`forest_bytes`](Self::forest_bytes), under these limits.
    pub fn forest_bytes_with<'a>(
        &'a self,
        input: &'a [u8],
        limits: Limits,
    ) -> Result<Forest<'a, ByName, [u8]>, InputError> {
        self.tables.forest_parser().forest(input, input, Input::Bytes(input), limits)
    }
}

impl MachineRecognizer {
    pub(crate) fn new(machine: &Machine, engine: Option<Engine>) -> Result<Self, Error> {
        Ok(MachineRecognizer { tables: MachineTables::new(machine, engine)?.into() })
    }

    /// An accepting run, or where the branches died, under the default limits.
    pub fn trace(&self, input: impl AsRef<[u8]>) -> Result<Trace<'_>, InputError> {
        self.trace_with(input, Limits::new())
    }

    /// An accepting run, or where the branches died. Only a limit is an error.
    pub fn trace_with(
        &self,
        input: impl AsRef<[u8]>,
        limits: Limits,
    ) -> Result<Trace<'_>, InputError> {
        self.tables.tracer().trace(input.as_ref(), limits)
    }
}
