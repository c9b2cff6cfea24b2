//! Limits on one call, and the meter that enforces the limit on work.

/// How much memory and work one call may use.
///
/// The defaults leave the [`Dfa`](crate::Engine::Dfa) and [`Dpda`](crate::Engine::Dpda) engines
/// unlimited. Everything else gets 1 GiB and 1,500 million steps, which an optimised build takes
/// in about ten seconds or less. A limit that you set binds every engine.
///
/// ```
/// use kasami::Limits;
///
/// kasami::grammar! { struct Palindrome { P -> "a" P "a" | "b" P "b" | empty; } }
///
/// let input = "ab".repeat(500) + &"ba".repeat(500);
/// assert!(Palindrome::check_with(&input, Limits::new().memory(1 << 24)).is_ok());
/// assert!(Palindrome::check_with(&input, Limits::new().work(100)).unwrap_err().is_limit());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    memory: Option<usize>,
    work: Option<u64>,
}

const DEFAULT_MEMORY: usize = 1 << 30;
const DEFAULT_WORK: u64 = 1_500_000_000;

impl Limits {
    /// The default limits.
    #[must_use]
    pub const fn new() -> Self {
        Limits { memory: None, work: None }
    }

    /// No limits at all.
    #[must_use]
    pub const fn unlimited() -> Self {
        Limits { memory: Some(usize::MAX), work: Some(u64::MAX) }
    }

    /// Limits the memory that a call allocates, in bytes.
    #[must_use]
    pub const fn memory(self, bytes: usize) -> Self {
        Limits { memory: Some(bytes), ..self }
    }

    /// Limits the work of a call, in steps of a few nanoseconds. A linear engine takes one a byte.
    #[must_use]
    pub const fn work(self, steps: u64) -> Self {
        Limits { work: Some(steps), ..self }
    }

    #[inline]
    pub(crate) fn max_bytes(self, cost: Cost) -> usize {
        self.memory.unwrap_or(match cost {
            Cost::Linear => usize::MAX,
            Cost::Unbounded => DEFAULT_MEMORY,
        })
    }

    #[inline]
    pub(crate) fn meter(self, cost: Cost) -> Meter {
        let default = match cost {
            Cost::Linear => u64::MAX,
            Cost::Unbounded => DEFAULT_WORK,
        };
        Meter { left: self.work.unwrap_or(default) }
    }
}

/// How a call's cost grows with its input, which decides whether the default limits bind it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    Linear,
    Unbounded,
}

/// What a call has run out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A whole word, so that a `Result` is moved in aligned pieces.
#[repr(usize)]
pub(crate) enum Limit {
    Memory,
    Scratch,
    Work,
    LexerDepth,
    #[cfg(feature = "alloc")]
    Length,
    #[cfg(feature = "alloc")]
    NoNormalForm,
    #[cfg(feature = "alloc")]
    NoShiftTables,
}

impl Limit {
    #[inline]
    pub(crate) const fn message(self) -> &'static str {
        match self {
            Limit::Memory => "the memory limit is too low for this input",
            Limit::Scratch => "the scratch space is too small for this input",
            Limit::Work => "the work limit was reached",
            Limit::LexerDepth => "the lexer's modes or nested tokens go too deep for its memory",
            #[cfg(feature = "alloc")]
            Limit::Length => "this call takes at most 4 GiB of input",
            #[cfg(feature = "alloc")]
            Limit::NoNormalForm => "the grammar's Chomsky normal form passes the size limit",
            #[cfg(feature = "alloc")]
            Limit::NoShiftTables => "the LR tables for `#[prefer(shift)]` pass the size limit",
        }
    }
}

/// The steps that a call has left.
#[derive(Clone)]
pub(crate) struct Meter {
    left: u64,
}

impl Meter {
    /// A meter of its own, with no more than `steps`.
    pub(crate) fn at_most(&self, steps: u64) -> Meter {
        Meter { left: self.left.min(steps) }
    }

    /// The steps that are left.
    #[cfg(feature = "alloc")]
    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.left = self.left.checked_sub(steps as u64).ok_or(Limit::Work)?;
        Ok(())
    }
}
