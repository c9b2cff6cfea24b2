//! The methods that give another [`Cfg`].

use kasami_compiler::bnf::Bnf;
use kasami_compiler::steps::{Log, Steps};
use kasami_syntax::diagnostic::Error;

use super::Cfg;
use crate::properties::{Written, require_characters, require_same_units};
use crate::transform::{self, closure, printable, rewriting};

type Construction = fn(&Bnf, &mut Log) -> Result<Bnf, Error>;

/// Simplification and normal forms.
impl Cfg {
    /// The same grammar in plain rules: a rule for each layer of precedence, group and repetition.
    ///
    /// Each word has as many trees as before.
    pub fn layered(&self) -> Cfg {
        self.derived(self.bnf())
    }

    /// Drops the rules that generate no word, and then those that the start does not reach.
    pub fn without_useless(&self) -> Cfg {
        self.derived(&transform::without_useless(self.bnf(), &mut Log::off()))
    }

    /// [`without_useless`](Self::without_useless), with the generating and reachable sets by round.
    pub fn without_useless_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(|bnf, log| Ok(transform::without_useless(bnf, log)))
    }

    /// Writes each alternative in every non-empty way of leaving out nullable rules.
    ///
    /// This is the textbook's step and no more. It alone loses the empty word, it may leave a rule
    /// undefined, and an alternative with some twenty nullable rules passes its budget.
    /// [`simplified`](Self::simplified) does none of these.
    pub fn without_empty(&self) -> Result<Cfg, Error> {
        self.apply(transform::without_empty)
    }

    /// [`without_empty`](Self::without_empty), with the nullable set by round.
    pub fn without_empty_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::without_empty)
    }

    /// Replaces the unit rules `A -> B` by the other alternatives of all that they lead to.
    pub fn without_units(&self) -> Result<Cfg, Error> {
        self.apply(transform::without_units)
    }

    /// [`without_units`](Self::without_units), with the unit pairs.
    pub fn without_units_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::without_units)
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
        self.apply(transform::simplify)
    }

    /// [`simplified`](Self::simplified), with each set by round and each grammar on the way.
    pub fn simplified_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::simplify)
    }

    /// Chomsky normal form, of at most quadratic size. See [`is_cnf`](Self::is_cnf).
    ///
    /// A grammar that has the form only loses its useless symbols.
    pub fn to_cnf(&self) -> Result<Cfg, Error> {
        self.apply(transform::to_cnf)
    }

    /// [`to_cnf`](Self::to_cnf), with each set by round and each grammar on the way.
    pub fn to_cnf_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::to_cnf)
    }

    /// Greibach normal form. See [`is_gnf`](Self::is_gnf).
    ///
    /// It comes from the textbook's substitutions while they stay small, and otherwise from the
    /// left-corner transform, which is polynomial.
    pub fn to_gnf(&self) -> Result<Cfg, Error> {
        self.apply(transform::to_gnf)
    }

    /// [`to_gnf`](Self::to_gnf), with each grammar on the way.
    pub fn to_gnf_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::to_gnf)
    }

    /// Removes left recursion: direct, indirect, and hidden behind nullable rules.
    ///
    /// `A -> A x | y` becomes `A -> y A_1; A_1 -> x A_1 | empty`, after substitution for indirect
    /// recursion. Where that would blow up, the left-corner transform is used. The grammar is
    /// [simplified](Self::simplified) first only if its empty or unit rules are in the way.
    pub fn without_left_recursion(&self) -> Result<Cfg, Error> {
        self.apply(transform::without_left_recursion)
    }

    /// [`without_left_recursion`](Self::without_left_recursion), with each grammar on the way.
    pub fn without_left_recursion_with_steps(&self) -> Result<(Cfg, Steps), Error> {
        self.apply_with_steps(transform::without_left_recursion)
    }

    /// Puts the alternatives of the rule `name` in the place of each of its uses in other rules.
    ///
    /// The rule itself stays; [`without_useless`](Self::without_useless) drops it if it can go.
    pub fn substitute(&self, name: &str) -> Result<Cfg, Error> {
        let rule = Written::new(&self.grammar).rule_named(name)?;
        self.checked(rewriting::substitute(self.bnf(), rule, &|head| head != rule)?)
    }

    /// Puts the alternatives of the rule `name` in the place of each of its uses in the rule `head`.
    pub fn substitute_in(&self, name: &str, head: &str) -> Result<Cfg, Error> {
        let written = Written::new(&self.grammar);
        let rule = written.rule_named(name)?;
        let chosen = written.rule_named(head)?;
        self.checked(rewriting::substitute(self.bnf(), rule, &|head| head == chosen)?)
    }

    /// Moves what follows a common prefix of alternatives into a new rule, until no two alternatives
    /// of a rule begin with the same symbol. A literal is one symbol.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let grammar: Cfg = r#"S -> "i" S | "i" S "e" S | "x";"#.parse()?;
    /// let factored: Cfg = r#"S -> "i" S S_1 | "x"; S_1 -> empty | "e" S;"#.parse()?;
    /// assert_eq!(grammar.left_factored(), factored);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    pub fn left_factored(&self) -> Cfg {
        self.derived(&rewriting::left_factor(self.bnf()))
    }

    fn apply(&self, construction: Construction) -> Result<Cfg, Error> {
        self.checked(construction(self.bnf(), &mut Log::off())?)
    }

    fn apply_with_steps(&self, construction: Construction) -> Result<(Cfg, Steps), Error> {
        Log::record(&|bnf| self.grammar.rules_text(bnf), |log| {
            self.checked(construction(self.bnf(), log)?)
        })
    }

    /// The grammar of some productions, unless they are too many.
    fn checked(&self, bnf: Bnf) -> Result<Cfg, Error> {
        Ok(self.derived(printable(&bnf)?))
    }
}

/// The operations under which context-free languages are closed.
impl Cfg {
    /// The words of either grammar. A rule of the other gets a new name if this one has its name.
    ///
    /// Both must be over the same units (characters, bytes, words or one type of token), with no lexer.
    pub fn union(&self, other: &Cfg) -> Result<Cfg, Error> {
        require_same_units(&self.grammar, &other.grammar, "a union")?;
        Ok(self.derived(&closure::union(self.bnf(), other.bnf())))
    }

    /// A word of this grammar followed by a word of the other. See [`union`](Self::union).
    pub fn concatenation(&self, other: &Cfg) -> Result<Cfg, Error> {
        require_same_units(&self.grammar, &other.grammar, "a concatenation")?;
        Ok(self.derived(&closure::concatenation(self.bnf(), other.bnf())))
    }

    /// Any number of its words in a row.
    pub fn star(&self) -> Cfg {
        self.derived(&closure::star(self.bnf()))
    }

    /// Its words, backwards. Over tokens, the order of the tokens is reversed and not their text.
    /// The lexer stays as it is, so one with modes may be unable to cut them in that order.
    pub fn reversal(&self) -> Cfg {
        self.derived(&closure::reversal(self.bnf()))
    }

    /// Its words, with any word of `language` in the place of each `character`.
    ///
    /// With a language of one word, this is a homomorphism. Both grammars must be over characters.
    pub fn substitute_character(&self, character: char, language: &Cfg) -> Result<Cfg, Error> {
        require_characters(&self.grammar, "the substitution of a character")?;
        require_characters(&language.grammar, "the substitution of a character")?;
        Ok(self.derived(&closure::substitute_character(self.bnf(), character, language.bnf())))
    }
}
