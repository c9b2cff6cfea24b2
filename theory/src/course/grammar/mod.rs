//! What a course does with a grammar. All of it works on the plain productions of a [`Cfg`].

mod closure;
mod machines;
mod properties;
mod recursion;
mod rewriting;

pub(super) use properties::is_finite;

use crate::bnf::{Bnf, Symbol};
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::cnf::{name_terminals, split_bodies, split_literals, to_cnf};
use crate::diagnostic::Error;
use crate::simplify::{EmptyWord, isolate_start, remove_empty, remove_units, remove_useless, size};
use crate::steps::{Log, Steps};

/// A body with more nullable symbols is split before its variants are written out.
const MOST_OPTIONAL: usize = 8;

/// The symbols of a [`Cfg`] that a construction makes. Each takes some 200 bytes there.
const RESULT_SIZE: usize = 2_500_000;

type Construction = fn(&Bnf, &mut Log) -> Result<Bnf, Error>;

impl Cfg {
    /// Drops the rules that generate no word, and then those that the start does not reach.
    pub fn without_useless(&self) -> Cfg {
        let mut bnf = self.bnf.clone();
        remove_useless(&mut bnf, 0, &mut Log::off());
        self.derived(bnf)
    }

    /// [`without_useless`](Self::without_useless), with the generating and reachable sets by round.
    pub fn without_useless_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(|bnf, log| {
            let mut bnf = bnf.clone();
            remove_useless(&mut bnf, 0, log);
            Ok(bnf)
        })
    }

    /// Writes each alternative in every non-empty way of leaving out nullable rules.
    ///
    /// This is the textbook's step and no more. It alone loses the empty word, it may leave a rule
    /// undefined, and an alternative with some twenty nullable rules passes its budget.
    /// [`simplified`](Self::simplified) does none of these.
    pub fn without_empty(&self) -> Result<Cfg, Error> {
        self.apply(without_empty)
    }

    /// [`without_empty`](Self::without_empty), with the nullable set by round.
    pub fn without_empty_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(without_empty)
    }

    /// Replaces the unit rules `A -> B` by the other alternatives of all that they lead to.
    pub fn without_units(&self) -> Result<Cfg, Error> {
        self.apply(without_units)
    }

    /// [`without_units`](Self::without_units), with the unit pairs.
    pub fn without_units_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(without_units)
    }

    /// Removes empty rules, unit rules and useless symbols, in that order.
    ///
    /// The empty word stays, as an empty alternative of a start that is in no body.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let grammar: Cfg = r#"S -> "a" S "b" | T; T -> empty; U -> "u";"#.parse()?;
    /// let expected: Cfg = r#"S0 -> empty | "a" S "b" | "a" "b"; S -> "a" S "b" | "a" "b";"#.parse()?;
    /// assert_eq!(grammar.simplified()?, expected);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn simplified(&self) -> Result<Cfg, Error> {
        self.apply(simplify)
    }

    /// [`simplified`](Self::simplified), with each set by round and each grammar on the way.
    pub fn simplified_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(simplify)
    }

    /// Chomsky normal form, of at most quadratic size. See [`is_cnf`](Self::is_cnf).
    ///
    /// A grammar that has the form only loses its useless symbols.
    pub fn to_cnf(&self) -> Result<Cfg, Error> {
        self.apply(|bnf, log| to_cnf(bnf, 0, log))
    }

    /// [`to_cnf`](Self::to_cnf), with each set by round and each grammar on the way.
    pub fn to_cnf_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(|bnf, log| to_cnf(bnf, 0, log))
    }

    /// Greibach normal form. See [`is_gnf`](Self::is_gnf).
    ///
    /// It comes from the textbook's substitutions while they stay small, and otherwise from the
    /// left-corner transform, which is polynomial.
    pub fn to_gnf(&self) -> Result<Cfg, Error> {
        self.apply(to_gnf)
    }

    /// [`to_gnf`](Self::to_gnf), with each grammar on the way.
    pub fn to_gnf_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(to_gnf)
    }

    /// Removes left recursion: direct, indirect, and hidden behind nullable rules.
    ///
    /// `A -> A x | y` becomes `A -> y A_1; A_1 -> x A_1 | empty`, after substitution for indirect
    /// recursion. Where that would blow up, the left-corner transform is used. The grammar is
    /// [simplified](Self::simplified) first only if its empty or unit rules are in the way.
    pub fn without_left_recursion(&self) -> Result<Cfg, Error> {
        self.apply(recursion::remove_left_recursion)
    }

    /// [`without_left_recursion`](Self::without_left_recursion), with each grammar on the way.
    pub fn without_left_recursion_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(recursion::remove_left_recursion)
    }

    fn apply(&self, construction: Construction) -> Result<Cfg, Error> {
        construction(&self.bnf, &mut Log::off()).and_then(printable).map(|bnf| self.derived(bnf))
    }

    fn apply_with_steps(&self, construction: Construction) -> Result<(Cfg, Steps), Error> {
        let print = |bnf: &Bnf| self.derived(bnf.clone()).to_string();
        Log::record(&print, |log| {
            construction(&self.bnf, log).and_then(printable).map(|bnf| self.derived(bnf))
        })
    }
}

/// Refuses productions that are too many to be made a [`Cfg`].
pub(super) fn printable(bnf: Bnf) -> Result<Bnf, Error> {
    Budget::new("writing out the grammar", RESULT_SIZE).spend(size(&bnf)).map(|()| bnf)
}

fn without_empty(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    remove_empty(&mut bnf, EmptyWord::Drop, log).map(|()| bnf)
}

fn without_units(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    remove_units(&mut bnf, usize::MAX, log).map(|()| bnf)
}

pub(super) fn simplify(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    isolate_start(&mut bnf, log);
    let nullable = bnf.nullable();
    let optional =
        |body: &[Symbol]| body.iter().filter(|it| it.rule().is_some_and(|it| nullable[it])).count();
    split_bodies(&mut bnf, |body| optional(body) > MOST_OPTIONAL, log);
    remove_empty(&mut bnf, EmptyWord::Keep, log)?;
    remove_units(&mut bnf, 0, log)?;
    remove_useless(&mut bnf, 0, log);
    Ok(bnf)
}

fn to_gnf(bnf: &Bnf, log: &mut Log) -> Result<Bnf, Error> {
    let mut simple = simplify(bnf, log)?;
    split_literals(&mut simple, log);
    let mut bnf = recursion::lead_with_terminals(&simple, log)?;
    name_terminals(&mut bnf, |_| 1, log);
    log.grammar(format_args!("The grammar is in Greibach normal form"), &bnf);
    Ok(bnf)
}
