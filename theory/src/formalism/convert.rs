//! The chains of constructions from any formalism to any form.

use kasami_compiler::steps::Steps;
use kasami_syntax::diagnostic::Error;

use super::Formalism;
use crate::cfg::Cfg;
use crate::pda::Pda;
use crate::regular::{Dfa, Nfa};
use crate::show::with_steps;

/// What [`Formalism::convert`] can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Any grammar.
    Cfg,
    /// A grammar with no empty rule, unit rule or useless symbol.
    Simplified,
    /// Chomsky normal form.
    Cnf,
    /// Greibach normal form.
    Gnf,
    /// A pushdown automaton.
    Pda,
    /// Any finite automaton.
    Nfa,
    /// A deterministic one.
    Dfa,
    /// The deterministic one with the fewest states.
    MinimalDfa,
    /// A regular expression.
    Regex,
}

impl Formalism {
    /// The same language in another form, by the usual constructions one after another.
    ///
    /// # Errors
    /// If one of them passes its budget, or does not apply: a grammar that embeds itself has no
    /// finite automaton here, and one over tokens or bytes has no machine at all.
    pub fn convert(&self, form: Form) -> Result<Formalism, Error> {
        Chain { steps: None }.convert(self, form)
    }

    /// [`convert`](Self::convert), with the steps of each construction.
    pub fn convert_with_steps(&self, form: Form) -> Result<(Formalism, Steps), Error> {
        let mut steps = Steps::default();
        let result = Chain { steps: Some(&mut steps) }.convert(self, form)?;
        Ok((result, steps))
    }

    /// A grammar of its language, as [`convert`](Self::convert) makes it.
    pub fn to_cfg(&self) -> Result<Cfg, Error> {
        Chain { steps: None }.cfg(self)
    }
}

type Construction<A, B> = fn(&A) -> Result<B, Error>;

struct Chain<'a> {
    steps: Option<&'a mut Steps>,
}

impl Chain<'_> {
    fn convert(&mut self, from: &Formalism, form: Form) -> Result<Formalism, Error> {
        let mut transformed =
            |plain: Construction<Cfg, Cfg>, shown: Construction<Cfg, (Cfg, Steps)>| {
                let cfg = self.cfg(from)?;
                self.run(&cfg, plain, shown).map(Formalism::Cfg)
            };
        Ok(match (form, from) {
            (Form::Simplified, _) => transformed(Cfg::simplified, Cfg::simplified_with_steps)?,
            (Form::Cnf, _) => transformed(Cfg::to_cnf, Cfg::to_cnf_with_steps)?,
            (Form::Gnf, _) => transformed(Cfg::to_gnf, Cfg::to_gnf_with_steps)?,
            (Form::Cfg, _) => Formalism::Cfg(self.cfg(from)?),
            (Form::Pda, _) => Formalism::Pda(self.pda(from)?),
            (Form::Nfa, _) => Formalism::Nfa(self.nfa(from)?),
            (Form::Dfa, _) => {
                let dfa = self.dfa(from)?;
                self.named(dfa, from)?
            }
            (Form::MinimalDfa, _) => {
                let dfa = self.dfa(from)?;
                let minimal = self.run(&dfa, Nfa::minimize, Nfa::minimize_with_steps)?;
                self.named(minimal.into(), from)?
            }
            (Form::Regex, Formalism::Regex(_)) => from.clone(),
            (Form::Regex, _) => {
                let nfa = self.nfa(from)?;
                Formalism::Regex(self.run(&nfa, Nfa::to_regex, Nfa::to_regex_with_steps)?)
            }
        })
    }

    /// Runs a construction, or else its twin that shows the work.
    fn run<A, B>(
        &mut self,
        from: &A,
        plain: Construction<A, B>,
        shown: Construction<A, (B, Steps)>,
    ) -> Result<B, Error> {
        let Some(steps) = &mut self.steps else { return plain(from) };
        let (result, more) = shown(from)?;
        steps.append(more);
        Ok(result)
    }

    /// Shows the result of a construction that is one step.
    fn one_step<T: ToString>(&mut self, title: &str, result: T) -> Result<T, Error> {
        if let Some(steps) = &mut self.steps {
            let ((), step) = with_steps(|log| {
                log.listing(format_args!("{title}"), || result.to_string());
                Ok(())
            })?;
            steps.append(step);
        }
        Ok(result)
    }

    fn cfg(&mut self, from: &Formalism) -> Result<Cfg, Error> {
        match from {
            Formalism::Cfg(cfg) => Ok(cfg.clone()),
            Formalism::Pda(pda) => self.run(pda, Pda::to_cfg, Pda::to_cfg_with_steps),
            Formalism::Nfa(_) | Formalism::Regex(_) => {
                let cfg = self.nfa(from)?.to_cfg();
                self.one_step(
                    "Write a rule for each live state, with an alternative for each move",
                    cfg,
                )
            }
        }
    }

    fn pda(&mut self, from: &Formalism) -> Result<Pda, Error> {
        match from {
            Formalism::Pda(pda) => Ok(pda.clone()),
            Formalism::Cfg(cfg) => self.run(cfg, Cfg::to_pda, Cfg::to_pda_with_steps),
            Formalism::Nfa(_) | Formalism::Regex(_) => {
                let pda = self.nfa(from)?.to_pda();
                self.one_step("Add a stack that no move touches", pda)
            }
        }
    }

    fn nfa(&mut self, from: &Formalism) -> Result<Nfa, Error> {
        match from {
            Formalism::Nfa(nfa) => Ok(nfa.clone()),
            Formalism::Regex(regex) => {
                self.one_step("Lay each part of the expression between two states", regex.to_nfa())
            }
            Formalism::Cfg(_) | Formalism::Pda(_) => {
                let nfa = self.cfg(from)?.to_nfa()?;
                self.one_step("Build an automaton of the rules, none of which embeds itself", nfa)
            }
        }
    }

    /// A state's name says which states it stands for, which helps only if the user has named those.
    fn named(&mut self, dfa: Nfa, from: &Formalism) -> Result<Formalism, Error> {
        let has_subsets = dfa.states().iter().any(|name| name.starts_with('{'));
        if matches!(from, Formalism::Nfa(_)) || !has_subsets {
            return Ok(Formalism::Nfa(dfa));
        }
        self.one_step("Number the states", dfa.renumbered()).map(Formalism::Nfa)
    }

    fn dfa(&mut self, from: &Formalism) -> Result<Nfa, Error> {
        let nfa = self.nfa(from)?;
        if nfa.is_deterministic() {
            return Ok(nfa);
        }
        self.run(&nfa, Nfa::determinize, Nfa::determinize_with_steps).map(Dfa::into)
    }
}
