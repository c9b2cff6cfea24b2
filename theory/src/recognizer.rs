//! Grammars and machines compiled at run time, with the methods of a declared type.

use std::fmt;
use std::sync::Arc;

use kasami_runtime::tables::{Charter, Input, Parser, Tracer};
use kasami_runtime::{
    ByName, Chart, Engine, Error as InputError, Forest, Limits, Stream, Trace, Tree,
};

use crate::cfg::Cfg;
use crate::compile::{GrammarTables, Recognition, machines};
use crate::diagnostic::Error;
use crate::machine::Machine;
use crate::notation::lints::reached_prose;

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
pub struct Recognizer(Arc<GrammarTables>);

/// A compiled machine. It has the same engines and methods as a type that `pda!` declares.
///
/// Cloning is cheap.
#[derive(Clone)]
pub struct MachineRecognizer(Arc<(Recognition, Vec<u8>)>);

impl Cfg {
    /// Builds the tables of the cheapest exact engine.
    ///
    /// # Errors
    /// The start rule reaches ABNF prose, or the lexer passes its size limit.
    pub fn compile(&self) -> Result<Recognizer, Error> {
        Recognizer::new(self, None)
    }

    /// Builds the tables of one engine. [`Engine::General`] takes every grammar.
    ///
    /// # Errors
    /// As [`compile`](Self::compile), or the grammar is beyond that engine.
    pub fn compile_as(&self, engine: Engine) -> Result<Recognizer, Error> {
        Recognizer::new(self, Some(engine))
    }
}

/// The methods that every declared type has.
macro_rules! recognition_methods {
    ($type:ident) => {
        impl $type {
            /// The engine behind `accepts` and `check`.
            pub fn engine(&self) -> Engine {
                self.recognition().engine
            }

            /// Whether the input is a word of the language.
            ///
            /// # Panics
            /// Where [`check`](Self::check) would report a limit.
            #[track_caller]
            pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
                self.recognition().tables().accepts(Input::Bytes(input.as_ref()))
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
                let it = self.recognition();
                it.tables().check(&it.owner(), Input::Bytes(input.as_ref()), limits, None)
            }

            /// Checks the input with no memory but `scratch`. Too little of it is a limit.
            pub fn check_in(
                &self,
                input: impl AsRef<[u8]>,
                scratch: &mut [u32],
            ) -> Result<(), InputError> {
                let it = self.recognition();
                it.tables().check(
                    &it.owner(),
                    Input::Bytes(input.as_ref()),
                    Limits::new(),
                    Some(scratch),
                )
            }

            /// Starts to check input that arrives in chunks, under the default limits.
            pub fn stream(&self) -> Stream<'_> {
                self.stream_with(Limits::new())
            }

            /// Starts to check input that arrives in chunks.
            pub fn stream_with(&self, limits: Limits) -> Stream<'_> {
                Stream::__new(self.recognition().tables(), &self.recognition().owner(), limits)
            }

            /// Starts to check input that arrives in chunks, with no memory but `scratch`.
            pub fn stream_in<'s>(&self, scratch: &'s mut [u32]) -> Stream<'_, &'s mut [u32]> {
                Stream::__in(self.recognition().tables(), &self.recognition().owner(), scratch)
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
    fn new(cfg: &Cfg, engine: Option<Engine>) -> Result<Self, Error> {
        let prose = reached_prose(&cfg.definition);
        if !prose.is_empty() {
            return Err(Error::all(prose));
        }
        GrammarTables::new(cfg, engine).map(|tables| Recognizer(Arc::new(tables)))
    }

    #[doc(hidden)]
    pub fn tables(&self) -> &GrammarTables {
        &self.0
    }

    fn recognition(&self) -> &Recognition {
        &self.0.recognition
    }

    fn parser<'a>(&'a self, lr: &'a [u8]) -> Parser<'a> {
        Parser::new(self.recognition().tables(), &self.0.syntax, lr, &self.0.earley)
    }

    /// The Chomsky normal form that [`cyk`](Self::cyk) uses, as text.
    pub fn cnf(&self) -> String {
        self.0.cnf_text()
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
        let charter = Charter::new(self.recognition().tables(), self.0.cnf(), self.0.chart_names());
        charter.cyk(&self.recognition().owner(), Input::Bytes(input.as_ref()), limits)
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
        let (parser, owner, bytes) =
            (self.parser(self.0.lr()), self.recognition().owner(), input.as_ref());
        parser.parse(
            &owner,
            parser.text(&owner, bytes, limits)?,
            bytes,
            Input::Bytes(bytes),
            limits,
        )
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
        self.parser(self.0.lr()).parse(
            &self.recognition().owner(),
            input,
            input,
            Input::Bytes(input),
            limits,
        )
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
        let (parser, owner, bytes) = (self.parser(&[]), self.recognition().owner(), input.as_ref());
        parser.forest(
            &owner,
            parser.text(&owner, bytes, limits)?,
            bytes,
            Input::Bytes(bytes),
            limits,
        )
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
        self.parser(&[]).forest(
            &self.recognition().owner(),
            input,
            input,
            Input::Bytes(input),
            limits,
        )
    }
}

impl MachineRecognizer {
    /// Builds the tables of the cheapest exact engine, or else of the one named.
    #[doc(hidden)]
    pub fn new(machine: &Machine, engine: Option<Engine>) -> Result<Self, Error> {
        machines::compile(machine, engine).map(|tables| MachineRecognizer(Arc::new(tables)))
    }

    #[doc(hidden)]
    pub fn recognition(&self) -> &Recognition {
        &self.0.0
    }

    /// The table for `Tracer::new`.
    #[doc(hidden)]
    pub fn trace_table(&self) -> &[u8] {
        &self.0.1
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
        Tracer::new(self.recognition().tables(), self.trace_table()).trace(
            &self.recognition().owner(),
            input.as_ref(),
            limits,
        )
    }
}
