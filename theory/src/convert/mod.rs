//! The methods of a [`Cfg`] that involve a machine. Machines have methods that give grammars, so
//! these come after both.

mod compare;
mod machines;

pub use compare::Comparable;
pub(crate) use compare::{Sealed, Source, pair};
use kasami_compiler::lower::intersect;
use kasami_compiler::steps::{Log, Steps};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::UnitSet;

use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::properties::require_characters;
use crate::regular::Nfa;
use crate::show::with_steps;

/// Machines.
impl Cfg {
    /// The expand-and-match automaton: one state, which accepts by empty stack.
    ///
    /// An empty move replaces a rule on top of the stack by one of its alternatives, and a terminal
    /// on top is popped by reading it. The grammar must be over characters.
    pub fn to_pda(&self) -> Result<Pda, Error> {
        machines::expand_and_match(&self.grammar, &mut Log::off())
    }

    /// [`to_pda`](Self::to_pda), with the moves of each kind.
    pub fn to_pda_with_steps(&self) -> Result<(Pda, Steps), Error> {
        with_steps(|log| machines::expand_and_match(&self.grammar, log))
    }

    /// The automaton of its [Greibach normal form](Self::to_gnf): one state, which accepts by empty
    /// stack. Every move reads a character, except one for the empty word.
    pub fn to_greibach_pda(&self) -> Result<Pda, Error> {
        machines::greibach_pda(&self.grammar, &mut Log::off())
    }

    /// [`to_greibach_pda`](Self::to_greibach_pda), with the steps to the normal form and the moves.
    pub fn to_greibach_pda_with_steps(&self) -> Result<(Pda, Steps), Error> {
        with_steps(|log| machines::greibach_pda(&self.grammar, log))
    }

    /// A finite automaton of its language. A right- or left-linear grammar gets a state for each
    /// rule, and any other without self-embedding gets its minimal DFA.
    ///
    /// The error for the remaining grammars names the rules that embed themselves. Their language
    /// may be regular all the same, which no algorithm can decide.
    pub fn to_nfa(&self) -> Result<Nfa, Error> {
        machines::nfa(self)
    }

    /// Its words that a finite automaton accepts too. The grammar must be over characters.
    ///
    /// ```
    /// # use kasami_theory::{Cfg, Regex};
    /// let balanced: Cfg = r#"S -> "a" S "b" S | empty;"#.parse()?;
    /// let sorted = balanced.intersection(&"a*b*".parse::<Regex>()?.to_nfa())?.compile()?;
    /// assert!(sorted.accepts("aabb") && !sorted.accepts("abab"));
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn intersection(&self, regular: &Nfa) -> Result<Cfg, Error> {
        require_characters(&self.grammar, "an intersection with an automaton")?;
        let minimal = regular.minimize()?;
        let labelled = minimal.labelled(Nfa::classes(&[&minimal]), &mut Log::off())?;
        Ok(self.derived(&intersect(self.bnf(), &labelled.dfa, &labelled.classes)?))
    }

    /// Its words that a finite automaton rejects. The grammar must be over characters.
    pub fn difference(&self, regular: &Nfa) -> Result<Cfg, Error> {
        require_characters(&self.grammar, "a difference from an automaton")?;
        let others = regular.minimize()?.to_nfa().over(&UnitSet::chars()).complement()?;
        self.intersection(&others)
    }
}
