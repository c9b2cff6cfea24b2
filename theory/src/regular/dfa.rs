//! The deterministic automaton.

use std::fmt;
use std::ops::Deref;
use std::path::Path;
use std::str::FromStr;

use kasami_syntax::diagnostic::Error;

use super::{Nfa, Regex};
use crate::recognizer::MachineRecognizer;

/// A deterministic finite automaton. A missing move rejects the word.
///
/// Every DFA is an NFA, and a `Dfa` dereferences to an [`Nfa`]: it has all of that type's methods,
/// and goes wherever a `&Nfa` does.
///
/// ```
/// # use kasami_theory::{Dfa, Regex};
/// let even: Dfa = "#[start(e)] #[accept(e)] (e, 'a') -> o; (o, 'a') -> e;".parse()?;
/// assert_eq!(even.to_regex()?.to_string(), "(aa)*");
///
/// let thirds = "(aaa)*".parse::<Regex>()?.to_nfa();
/// assert_eq!(even.intersection(&thirds)?.minimize()?.state_count(), 6);
/// assert_eq!(even.distinguishing_word(&thirds)?.as_deref(), Some("aa"));
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Dfa(pub(super) Nfa);

impl Dfa {
    /// Reads a file as [`Nfa::load`] does, and refuses an automaton that is not deterministic.
    pub fn load(path: impl AsRef<Path>) -> Result<Dfa, Error> {
        Nfa::load(path)?.try_into()
    }

    /// See [`Nfa::compile`].
    pub fn compile(&self) -> Result<MachineRecognizer, Error> {
        self.0.compile()
    }

    /// The number of live states: those that some accepting run passes through.
    pub fn state_count(&self) -> usize {
        self.0.state_count()
    }

    /// See [`Nfa::minimize`].
    pub fn minimize(&self) -> Result<Dfa, Error> {
        self.0.minimize()
    }

    /// See [`Nfa::to_regex`].
    pub fn to_regex(&self) -> Result<Regex, Error> {
        self.0.to_regex()
    }

    /// The words that either accepts, by the product construction.
    pub fn union(&self, other: &Nfa) -> Result<Dfa, Error> {
        self.product(other, |left, right| left || right)?.to_dfa()
    }

    /// The same automaton, with these characters added to its alphabet.
    pub fn with_alphabet(&self, characters: impl IntoIterator<Item = char>) -> Dfa {
        Dfa(self.0.with_alphabet(characters))
    }

    /// The same automaton with its states named `q0`, `q1` and so on.
    pub fn renumbered(&self) -> Dfa {
        Dfa(self.0.renumbered())
    }

    /// The same automaton as an [`Nfa`].
    pub fn to_nfa(&self) -> Nfa {
        self.0.clone()
    }
}

impl Deref for Dfa {
    type Target = Nfa;

    fn deref(&self) -> &Nfa {
        &self.0
    }
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Nfa {
        dfa.0
    }
}

/// Refuses an automaton that is not deterministic as it stands.
impl TryFrom<Nfa> for Dfa {
    type Error = Error;

    fn try_from(nfa: Nfa) -> Result<Dfa, Error> {
        let Some(guilty) = nfa.nondeterminism() else { return Ok(Dfa(nfa)) };
        let message = format!(
            "this is no DFA, since {}; read it as an `Nfa` and call `determinize`",
            nfa.blame(guilty)
        );
        Err(Error::at(&guilty.place, message))
    }
}

impl FromStr for Dfa {
    type Err = Error;

    fn from_str(text: &str) -> Result<Dfa, Error> {
        text.parse::<Nfa>()?.try_into()
    }
}

impl fmt::Display for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dfa({self})")
    }
}
