//! From plain productions back to a definition, so that a construction's result is a grammar like
//! any other, and prints as one.

use std::collections::HashSet;
use std::fmt;

use kasami_syntax::diagnostic::Place;
use kasami_syntax::lints::grammar_needs;
use kasami_syntax::model::{Alternative, Definition, Expr, ExprKind, Mode, Name, Origin, Rule};
use kasami_syntax::print::print_definition;
use kasami_syntax::support::IdVec;
use kasami_syntax::support::digraph::reach;

use super::Grammar;
use super::kinds::Uses;
use super::lexicon::Lexicon;
use crate::bnf::{Bnf, Symbol, TerminalId};

impl Grammar {
    /// The grammar of some productions over characters.
    pub fn from_bnf(bnf: &Bnf) -> Grammar {
        Grammar::plain(with_productions(Definition::default(), bnf))
    }

    /// The text of [`from_bnf`](Self::from_bnf), without what a macro would have to allow.
    pub fn text_of_bnf(bnf: &Bnf) -> String {
        print_definition(&with_productions(Definition::default(), bnf), &[])
    }

    /// The grammar of some productions that were made from this one's, with its mode and tokens.
    pub fn derived(&self, bnf: &Bnf) -> Grammar {
        Grammar::plain(self.definition_of(bnf))
    }

    /// The text of [`derived`](Self::derived), without what a macro would have to allow.
    pub fn rules_text(&self, bnf: &Bnf) -> String {
        print_definition(&self.definition_of(bnf), &[])
    }

    /// The same with those allowances, as a declared type shows its normal form.
    pub(crate) fn macro_text(&self, bnf: &Bnf) -> String {
        let definition = self.definition_of(bnf);
        print_definition(&definition, &grammar_needs(&definition))
    }

    fn plain(definition: Definition) -> Grammar {
        Grammar::lower(definition).expect("plain rules over known tokens always lower")
    }

    fn definition_of(&self, bnf: &Bnf) -> Definition {
        // The productions stand for the rules, the start and the precedence, and their trees are others.
        // Their terminals spell out where case is ignored, and the lexicon has the modes.
        let Definition {
            rules: _,
            start: _,
            precedence: _,
            yacc: _,
            prefers_shift: _,
            recovers: _,
            keep: _,
            unmarked_tokens: _,
            ignores_case: _,
            lexer_modes: _,
            mode,
            token_type,
            skip,
        } = &self.definition;
        let settings = Definition {
            mode: *mode,
            token_type: token_type.clone(),
            skip: skip.clone(),
            ..Definition::default()
        };
        match &self.lexicon {
            Some(lexicon) => self.over_tokens(settings, bnf.clone(), lexicon),
            None => with_productions(settings, bnf),
        }
    }

    /// The productions, and after them the rules that give the same lexer.
    fn over_tokens(&self, mut settings: Definition, mut bnf: Bnf, lexicon: &Lexicon) -> Definition {
        settings.lexer_modes.clone_from(&lexicon.modes);
        let roles = &lexicon.roles;
        for id in roles.ids().filter(|&id| roles[id].is_lexical) {
            settings.rules.push(Rule {
                is_verbatim: false,
                expected: None,
                ..self.definition.rules[id].clone()
            });
            if roles[id].is_syntax {
                // The rule keeps its name for the token's sake, and its productions take another.
                let helper = bnf.add_helper(id);
                let other_name = bnf.names[helper].clone();
                bnf.names[helper] = std::mem::replace(&mut bnf.names[id], other_name);
            } else {
                bnf.productions.retain(|production| production.head != id);
            }
        }
        // Terminals now spell their filters out. Left alone, such a rule would make keywords.
        let roots = roles.ids().filter(|&id| {
            matches!(settings.mode, Mode::Words | Mode::Tokens) || !roles[id].is_filter
        });
        let is_kept = reach(&bnf.dependencies(), roots.chain([bnf.start]));
        bnf.productions.retain(|production| is_kept[production.head]);

        let mut definition = with_productions(settings, &bnf);

        // A keyword that no rule uses any longer must still not become an identifier.
        let used: HashSet<&ExprKind> =
            Uses::of(&definition).matched.iter().map(|expr| &expr.kind).collect();
        let lost = lexicon.keywords().filter(|keyword| !used.contains(&keyword.kind));
        let lost = Vec::from_iter(lost.map(|keyword| vec![keyword.clone()]));
        if !lost.is_empty() {
            let reserved = bnf.add_rule("Reserved");
            definition.rules.push(invented_rule(&bnf.names[reserved], lost));
        }
        definition
    }
}

/// Writes what reads back, with any `#[allow(…)]` that `grammar!` needs.
impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut allowed = grammar_needs(&self.definition);
        allowed
            .extend(self.warnings.iter().chain(&self.emptied()).filter_map(|warning| warning.lint));
        allowed.sort_unstable();
        allowed.dedup();
        f.write_str(&print_definition(&self.definition, &allowed))
    }
}

fn invented_rule(name: &str, bodies: Vec<Vec<Expr>>) -> Rule {
    let alternative = |body| Alternative::new(body, Place::Nowhere);
    let alternatives = bodies.into_iter().map(alternative).collect();
    Rule::new(Name::invented(name), alternatives, Origin::Inline)
}

/// Puts productions, the start's first, before the rules that `definition` already has.
fn with_productions(mut definition: Definition, bnf: &Bnf) -> Definition {
    let mut spellings: IdVec<TerminalId, Option<ExprKind>> = bnf.terminals.each(None);
    let mut expr = |&symbol: &Symbol| {
        let kind = match symbol {
            Symbol::Rule(id) => ExprKind::Rule(bnf.names[id].clone()),
            Symbol::Terminal(id) => spellings[id]
                .get_or_insert_with(|| bnf.terminals[id].spelling(definition.mode))
                .clone(),
        };
        kind.at(&Place::Nowhere)
    };
    let by_head = bnf.by_head();
    let heads = [bnf.start].into_iter().chain(bnf.names.ids().filter(|&head| head != bnf.start));
    let mut rules = Vec::new();
    for head in heads.filter(|&head| !by_head[head].is_empty()) {
        let mut seen = HashSet::new();
        let bodies = by_head[head].iter().map(|&id| &bnf.productions[id].body);
        let bodies = bodies
            .filter(|&body| seen.insert(body))
            .map(|body| body.iter().map(&mut expr).collect());
        rules.push(invented_rule(&bnf.names[head], bodies.collect()));
    }
    definition.start = by_head[bnf.start].is_empty().then(|| Name::invented(&bnf.names[bnf.start]));
    definition.rules.splice(..0, rules);
    definition
}
