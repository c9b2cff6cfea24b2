//! The public grammar type: a definition as written, together with its plain productions.

use std::collections::HashSet;
use std::sync::Arc;

use crate::bnf::{Bnf, Symbol};
use crate::diagnostic::{Diagnostic, Error, Place};
use crate::digraph::reach;
use crate::lower::{self, Lexicon};
use crate::notation::spell;
use crate::syntax::{Alternative, Definition, Expr, ExprKind, Mode, Name, Origin, Rule};
use crate::unit_set::{Classes, UnitSet};

/// A context-free grammar.
///
/// It reads from the notation of `grammar!`, and prints text that reads back equal.
///
/// ```
/// # use kasami_theory::Cfg;
/// let grammar: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
/// assert!(grammar.compile()?.accepts("aabb"));
/// # Ok::<(), kasami_theory::Error>(())
/// ```
#[derive(Clone)]
pub struct Cfg {
    pub(crate) definition: Definition,
    /// Repetitions, groups, precedence, `-` and `&` are all productions here.
    pub(crate) bnf: Bnf,
    /// The kinds of token, in a grammar whose units are tokens.
    pub(crate) lexicon: Option<Arc<Lexicon>>,
}

impl Cfg {
    /// Lowers a definition, and adds the warnings that this gives to `warnings`.
    #[doc(hidden)]
    pub fn from_definition(
        definition: Definition,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Cfg, Error> {
        let (bnf, lexicon) = lower::lower(&definition, warnings)?;
        Ok(Cfg { definition, bnf, lexicon: lexicon.map(Arc::new) })
    }

    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The name of the start rule.
    pub fn start(&self) -> &str {
        self.definition.start_name()
    }

    /// The same rules with another start. The name of an ABNF rule ignores case.
    ///
    /// # Errors
    /// No rule has that name.
    pub fn with_start(&self, name: &str) -> Result<Cfg, Error> {
        let rules = || self.definition.rules.iter();
        let ignores_case = |rule: &&Rule| matches!(rule.origin, Origin::Abnf | Origin::Core);
        let rule = rules().find(|rule| rule.name.text == name);
        let rule = rule.or_else(|| {
            rules().filter(ignores_case).find(|rule| rule.name.text.eq_ignore_ascii_case(name))
        });
        let rule = rule.ok_or_else(|| {
            Error::new(format!("no rule defines `{name}`, so it cannot be the start"))
        })?;
        Cfg::from_definition(
            Definition { start: Some(rule.name.clone()), ..self.definition.clone() },
            &mut Vec::new(),
        )
    }

    /// The same grammar in plain rules: a rule for each layer of precedence, group and repetition.
    ///
    /// Each word has as many trees as before.
    pub fn layered(&self) -> Cfg {
        self.derived(self.bnf.clone())
    }

    /// The grammar of some productions over characters.
    #[cfg(feature = "course")]
    pub(crate) fn from_bnf(bnf: Bnf) -> Cfg {
        Cfg::plain(write(&bnf, Definition::default()))
    }

    /// The grammar of some productions that were made from this one's, with its mode and tokens.
    pub(crate) fn derived(&self, bnf: Bnf) -> Cfg {
        Cfg::plain(self.definition_of(&bnf))
    }

    fn plain(definition: Definition) -> Cfg {
        Cfg::from_definition(definition, &mut Vec::new())
            .expect("plain rules over known tokens always lower")
    }

    pub(crate) fn definition_of(&self, bnf: &Bnf) -> Definition {
        let Definition { mode, token_type, skip, rules, .. } = &self.definition;
        let mut settings = Definition {
            mode: *mode,
            token_type: token_type.clone(),
            skip: skip.clone(),
            ..Definition::default()
        };
        let Some(lexicon) = &self.lexicon else { return write(bnf, settings) };
        // A rule that is both syntax and part of a token keeps its name for the token's sake.
        let mut bnf = bnf.clone();
        for (id, rule) in rules.iter().enumerate().filter(|it| lexicon.is_lexical[it.0]) {
            settings.rules.push(rule.clone());
            if lexicon.is_syntax[id] {
                let helper = bnf.add_helper(id);
                bnf.names.swap(id, helper);
            } else {
                bnf.productions.retain(|production| production.head != id);
            }
        }
        // Terminals now spell their filters out. Left alone, such a rule would make keywords.
        let is_filter = |rule| *mode == Mode::Chars && lexicon.is_filter.get(rule) == Some(&true);
        let is_kept = reach(
            &bnf.dependencies(),
            (0..rules.len()).filter(|&it| !is_filter(it)).chain([bnf.start]),
        );
        bnf.productions.retain(|it| is_kept[it.head]);
        let mut definition = write(&bnf, settings);
        // A keyword that no rule uses any longer must still not become an identifier.
        let syntax = definition.rules.len() - lexicon.is_lexical.iter().filter(|&&it| it).count();
        let mut kept = HashSet::new();
        definition.rules[..syntax]
            .iter()
            .for_each(|rule| rule.walk(&mut |expr| _ = kept.insert(&expr.kind)));
        let lost = lexicon.keywords().filter(|it| !kept.contains(&it.kind));
        let alternatives: Vec<_> = lost.map(|expr| alternative(vec![expr.clone()])).collect();
        if !alternatives.is_empty() {
            let reserved = bnf.add_rule("Reserved");
            definition.rules.push(rule(&bnf.names[reserved], alternatives));
        }
        definition
    }

    /// The classes of the engines' tables. Every kind of token is a class of its own.
    pub(crate) fn classes(&self, trimmed: &Bnf) -> Classes {
        match &self.lexicon {
            Some(lexicon) => Classes::new(
                &(1..lexicon.kinds.len() as u32).map(UnitSet::single).collect::<Vec<_>>(),
            ),
            None => trimmed.classes(),
        }
    }

    /// An input that reads as these units, if one is known.
    pub(crate) fn render(&self, units: &[u32]) -> Option<Vec<u8>> {
        match (&self.lexicon, self.definition.mode) {
            (Some(lexicon), _) => lexicon.render(units).map(String::into_bytes),
            (None, Mode::Bytes) => units.iter().map(|&unit| u8::try_from(unit).ok()).collect(),
            (None, _) => units
                .iter()
                .map(|&unit| char::from_u32(unit))
                .collect::<Option<String>>()
                .map(String::into_bytes),
        }
    }
}

fn alternative(body: Vec<Expr>) -> Alternative {
    Alternative { body, label: None, place: Place::Nowhere }
}

fn rule(name: &str, alternatives: Vec<Alternative>) -> Rule {
    Rule { name: Name::invented(name), alternatives, is_token: false, origin: Origin::Inline }
}

/// Puts productions, the start's first, before the rules that `definition` already has.
fn write(bnf: &Bnf, mut definition: Definition) -> Definition {
    let mut terminals: Vec<Option<ExprKind>> = vec![None; bnf.terminals.len()];
    let by_head = bnf.by_head();
    let heads =
        [bnf.start].into_iter().chain((0..bnf.names.len()).filter(|&head| head != bnf.start));
    let mut rules = Vec::new();
    for head in heads.filter(|&head| !by_head[head].is_empty()) {
        let mut seen = HashSet::new();
        let bodies = by_head[head]
            .iter()
            .map(|&index| &bnf.productions[index].body)
            .filter(|&body| seen.insert(body));
        let mut expr = |&symbol: &Symbol| match symbol {
            Symbol::Rule(id) => ExprKind::Rule(bnf.names[id].clone()),
            Symbol::Terminal(id) => terminals[id]
                .get_or_insert_with(|| spell(&bnf.terminals[id], definition.mode))
                .clone(),
        };
        let alternatives = bodies
            .map(|body| alternative(body.iter().map(|it| expr(it).at(&Place::Nowhere)).collect()));
        rules.push(rule(&bnf.names[head], alternatives.collect()));
    }
    definition.start = by_head[bnf.start].is_empty().then(|| Name::invented(&bnf.names[bnf.start]));
    definition.rules.splice(..0, rules);
    definition
}
