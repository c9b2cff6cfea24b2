//! The tables of one language, and the checks of a whole input against them.

use crate::alphabet::{Alphabet, Unit};
use crate::arena::{Arena, Heap, INLINE_WORDS};
use crate::automaton::{Automaton, AutomatonDriver};
use crate::engine::{Cursor, Driver, Engine, Run, Verdict};
use crate::error::{Error, Position};
use crate::expected::Owner;
use crate::general::GeneralDriver;
use crate::limits::{Limit, Limits};
use crate::search::SearchDriver;
use crate::units::Units;
use crate::words::Words;

/// A whole input, or a chunk of one.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// Text or bytes.
    Bytes(&'a [u8]),
    /// The number of tokens, and the class of the token at an index.
    Tokens(usize, &'a dyn Fn(usize) -> u32),
}

impl<'a> Input<'a> {
    #[inline]
    pub(crate) fn bytes(self) -> &'a [u8] {
        match self {
            Input::Bytes(bytes) => bytes,
            Input::Tokens(..) => &[],
        }
    }
}

/// An engine, with the code that runs it.
#[derive(Clone, Copy)]
pub struct Runner(Engine, &'static dyn Driver);

impl Runner {
    /// Runs [`Engine::Dfa`].
    pub const DFA: Self = Runner(Engine::Dfa, &AutomatonDriver);
    /// Runs [`Engine::Dpda`].
    pub const DPDA: Self = Runner(Engine::Dpda, &AutomatonDriver);
    /// Runs [`Engine::General`].
    pub const GENERAL: Self = Runner(Engine::General, &GeneralDriver);
    /// Runs [`Engine::TwoStacks`].
    pub const TWO_STACKS: Self = Runner(Engine::TwoStacks, &SearchDriver);
}

/// The tables that recognition needs.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    pub(crate) engine: Engine,
    pub(crate) driver: &'static dyn Driver,
    pub(crate) alphabet: Alphabet<'t>,
    pub(crate) lexer: Words<'t>,
    pub(crate) machine: Words<'t>,
    /// The normal form that `General` hands over to.
    pub(crate) cnf: Words<'t>,
}

impl<'t> Tables<'t> {
    /// Gathers the tables; an absent one is empty.
    pub const fn new(
        runner: Runner,
        alphabet: &'t [u8],
        lexer: &'t [u8],
        machine: &'t [u8],
        cnf: &'t [u8],
    ) -> Self {
        Tables {
            engine: runner.0,
            driver: runner.1,
            alphabet: Alphabet(Words::new(alphabet)),
            lexer: Words::new(lexer),
            machine: Words::new(machine),
            cnf: Words::new(cnf),
        }
    }

    /// Whether `input` is a word. Panics at a limit.
    #[inline]
    #[track_caller]
    pub fn accepts(&self, input: Input<'_>) -> bool {
        let verdict = match input {
            Input::Bytes(bytes) if self.reads_bytes() => self.accepts_bytes(bytes),
            _ => self
                .decide(None, &mut Units::new(self, input), Limits::new(), None)
                .map(|it| matches!(it, Verdict::Accepted)),
        };
        match verdict {
            Ok(accepted) => accepted,
            Err(limit) => {
                panic!("no verdict: {}; `check` reports this as an error", limit.message())
            }
        }
    }

    /// Whether `input` is a word, in a `const` context. Panics if the fixed stack fills.
    pub const fn const_accepts(&self, input: &[u8]) -> bool {
        let lexer = if self.lexer.is_empty() { None } else { Some(Automaton::new(self.lexer)) };
        Automaton::new(self.machine).const_accepts(lexer.as_ref(), input)
    }

    /// Checks `input`, in `scratch` alone if there is one.
    #[inline]
    pub fn check(
        &self,
        owner: &Owner,
        input: Input<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        if let (Input::Bytes(bytes), None) = (input, &scratch)
            && self.reads_bytes()
            && limits == Limits::new()
            && self.accepts_bytes(bytes) == Ok(true)
        {
            return Ok(());
        }
        self.explain(owner, input, limits, scratch)
    }

    fn explain(
        &self,
        owner: &Owner,
        input: Input<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        let mut units = Units::new(self, input);
        match self.decide(Some(owner), &mut units, limits, scratch) {
            Ok(Verdict::Accepted) => Ok(()),
            Ok(Verdict::Rejected(expected)) => {
                let expected = expected.unwrap_or_else(|| crate::Expected::nothing(owner));
                Err(Error::unexpected(Position::START, &units, expected))
            }
            Err(limit) => {
                Err(Error::limit(limit, Position::START.after(&units, units.start), owner))
            }
        }
    }

    /// Whether the engine is an automaton that reads the input's bytes itself.
    #[inline]
    fn reads_bytes(&self) -> bool {
        self.engine.is_linear() && matches!(self.alphabet.unit(), Unit::Char | Unit::Byte)
    }

    #[inline]
    fn accepts_bytes(&self, bytes: &[u8]) -> Result<bool, Limit> {
        let automaton = Automaton::new(self.machine);
        if self.engine == Engine::Dfa {
            Ok(automaton.finite_accepts(bytes))
        } else {
            automaton.pushdown_accepts(bytes)
        }
    }

    fn decide(
        &self,
        explain: Option<&Owner>,
        units: &mut Units<'_>,
        limits: Limits,
        scratch: Option<&mut [u32]>,
    ) -> Result<Verdict, Limit> {
        let linear = self.engine.is_linear();
        let mut decide_in = |arena: Arena<'_>| {
            let (mut cursor, mut arena) = (Cursor::default(), arena);
            let mut run =
                Run { cursor: &mut cursor, arena: arena.reborrow(), meter: limits.meter(linear) };
            self.driver.decide(self, &mut run, units, explain)
        };
        match scratch {
            Some(scratch) => decide_in(Arena::new(scratch, None, 0)),
            None => decide_in(Arena::new(
                &mut [0; INLINE_WORDS],
                Some(&mut Heap::default()),
                limits.bytes(linear),
            )),
        }
    }
}
