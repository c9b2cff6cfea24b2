//! The operations under which context-free languages are closed.

use crate::bnf::{Bnf, Production, RuleId, Symbol, Terminal};
use crate::cfg::Cfg;
use crate::course::Nfa;
use crate::diagnostic::Error;
use crate::lower::product::intersect;
use crate::steps::Log;
use crate::syntax::Mode;
use crate::unit_set::UnitSet;

impl Cfg {
    /// The words of either grammar. A rule of the other gets a new name if this one has its name.
    ///
    /// Both must be over the same units (characters, bytes, words or one type of token), with no lexer.
    pub fn union(&self, other: &Cfg) -> Result<Cfg, Error> {
        self.require_same_units(other, "a union")?;
        let mut bnf = self.bnf.clone();
        let right = import(&mut bnf, &other.bnf);
        Ok(self.with_new_start(bnf, |_, left| vec![vec![left], vec![right]]))
    }

    /// A word of this grammar followed by a word of the other. See [`union`](Self::union).
    pub fn concatenation(&self, other: &Cfg) -> Result<Cfg, Error> {
        self.require_same_units(other, "a concatenation")?;
        let mut bnf = self.bnf.clone();
        let right = import(&mut bnf, &other.bnf);
        Ok(self.with_new_start(bnf, |_, left| vec![vec![left, right]]))
    }

    /// Any number of its words in a row.
    pub fn star(&self) -> Cfg {
        self.with_new_start(self.bnf.clone(), |new, old| vec![vec![old, new], Vec::new()])
    }

    /// Its words, backwards. Over tokens, the order of the tokens is reversed and not their text.
    pub fn reversal(&self) -> Cfg {
        let mut bnf = self.bnf.clone();
        let backwards = |terminal: &Terminal| Terminal {
            units: terminal.units.iter().rev().cloned().collect(),
            token: terminal.token.clone(),
        };
        let terminals: Vec<Symbol> =
            self.bnf.terminals.iter().map(|it| bnf.add_terminal(backwards(it))).collect();
        for Production { head, body, .. } in std::mem::take(&mut bnf.productions) {
            bnf.add(head, body.into_iter().rev().map(|it| translate(it, 0, &terminals)).collect());
        }
        self.derived(bnf)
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
        self.require_characters("an intersection with an automaton")?;
        let dfa = regular.minimize()?;
        let dfa = dfa.labelled(Nfa::classes(&[&dfa]), &mut Log::off())?;
        intersect(&self.bnf, &dfa.graph, &dfa.classes).map(|bnf| self.derived(bnf))
    }

    /// Its words that a finite automaton rejects. The grammar must be over characters.
    pub fn difference(&self, regular: &Nfa) -> Result<Cfg, Error> {
        self.require_characters("a difference from an automaton")?;
        self.intersection(
            &regular.minimize()?.to_nfa().over(&UnitSet::chars()).complement()?.to_nfa(),
        )
    }

    /// Its words, with any word of `language` in the place of each `character`.
    ///
    /// With a language of one word, this is a homomorphism. Both grammars must be over characters.
    pub fn substitute_character(&self, character: char, language: &Cfg) -> Result<Cfg, Error> {
        self.require_characters("the substitution of a character")?;
        language.require_characters("the substitution of a character")?;
        let mut bnf = self.bnf.clone();
        bnf.split_literals();
        let (count, used) = (bnf.productions.len(), bnf.used_terminals());
        let mut replacements: Vec<Symbol> =
            (0..bnf.terminals.len()).map(Symbol::Terminal).collect();
        let words = import(&mut bnf, &language.bnf);
        let replaced = UnitSet::single(character.into());
        for terminal in used {
            let set = &bnf.terminals[terminal].units[0];
            let others = set.difference(&replaced);
            if others.is_empty() {
                replacements[terminal] = words;
            } else if others != *set {
                let (either, others) = (bnf.add_helper(bnf.start), bnf.add_set(others));
                bnf.add(either, vec![words]);
                bnf.add(either, vec![others]);
                replacements[terminal] = Symbol::Rule(either);
            }
        }
        for symbol in bnf.productions[..count].iter_mut().flat_map(|it| &mut it.body) {
            *symbol = translate(*symbol, 0, &replacements);
        }
        Ok(self.derived(bnf))
    }

    /// What the terminals match.
    fn unit_name(&self) -> String {
        match (self.definition.mode, &self.definition.token_type) {
            (Mode::Words, _) => "words".to_owned(),
            (Mode::Bytes, _) => "bytes".to_owned(),
            (Mode::Tokens, Some(name)) => format!("tokens of `{name}`"),
            _ if self.lexicon.is_some() => "tokens".to_owned(),
            _ => "characters".to_owned(),
        }
    }

    pub(super) fn require_characters(&self, task: &str) -> Result<(), Error> {
        if self.definition.mode == Mode::Chars && self.lexicon.is_none() {
            return Ok(());
        }
        Err(Error::new(format!(
            "{task} needs a grammar over characters, but this one is over {}",
            self.unit_name()
        )))
    }

    /// Two lexers cannot be joined, since each would take text from the other's tokens.
    fn require_same_units(&self, other: &Cfg, task: &str) -> Result<(), Error> {
        if [self, other].iter().any(|cfg| cfg.lexicon.as_ref().is_some_and(|it| it.has_patterns()))
        {
            return Err(Error::new(format!(
                "{task} cannot join a grammar with a lexer to another; put the rules of both in one grammar"
            )));
        }
        let (ours, theirs) = (&self.definition, &other.definition);
        if (ours.mode, &ours.token_type) == (theirs.mode, &theirs.token_type) {
            return Ok(());
        }
        let (ours, theirs) = (self.unit_name(), other.unit_name());
        Err(Error::new(format!(
            "{task} needs two grammars over the same units, but these are over {ours} and {theirs}"
        )))
    }

    /// `bodies` is given the new start and the old one.
    fn with_new_start(
        &self,
        mut bnf: Bnf,
        bodies: impl Fn(Symbol, Symbol) -> Vec<Vec<Symbol>>,
    ) -> Cfg {
        let (old, new) = (bnf.start, bnf.add_rule(&format!("{}0", bnf.names[bnf.start])));
        let productions = bodies(Symbol::Rule(new), Symbol::Rule(old))
            .into_iter()
            .map(|body| Production::new(new, body));
        bnf.productions.splice(..0, productions);
        bnf.start = new;
        self.derived(bnf)
    }
}

/// Adds the rules of `other`, under names that are free, and gives its start.
fn import(bnf: &mut Bnf, other: &Bnf) -> Symbol {
    let base = bnf.names.len();
    for name in &other.names {
        bnf.add_rule(name);
    }
    let terminals: Vec<Symbol> =
        other.terminals.iter().map(|it| bnf.add_terminal(it.clone())).collect();
    for Production { head, body, .. } in &other.productions {
        bnf.add(base + head, body.iter().map(|&it| translate(it, base, &terminals)).collect());
    }
    Symbol::Rule(base + other.start)
}

/// A symbol of one grammar in another, where its rules are numbered from `base`.
fn translate(symbol: Symbol, base: RuleId, terminals: &[Symbol]) -> Symbol {
    match symbol {
        Symbol::Rule(rule) => Symbol::Rule(base + rule),
        Symbol::Terminal(terminal) => terminals[terminal],
    }
}
