//! Finds the kinds of token in a definition, and the pattern of each.

use std::collections::{HashMap, HashSet};

use kasami_syntax::diagnostic::{Diagnostic, Error, Lint, Place};
use kasami_syntax::model::{
    Counts, Definition, Expr, ExprKind, LexerMode, Mode, RuleId, UnitRange, UnitSet,
};
use kasami_syntax::support::{Id, IdVec};

use super::Style;
use super::flatten::{Flattener, one_unit};
use super::lexer::{self, Pattern, RunMode};
use super::lexicon::{Kind, KindId, KindRange, Lexicon, Rank, key, one_of, with_refinements};
use super::roles::{Role, Side, roles, walk_sides};
use super::split_tokens::split_tokens;
use super::verbatim::{self, Modes};
use crate::sets::Classes;

/// The lexicon of a definition, or `None` for a grammar over characters or bytes.
pub(super) fn collect(
    definition: &Definition,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Lexicon>, Error> {
    let rules = &definition.rules;
    let tokens = token_rules(definition);
    match (definition.mode, tokens.first()) {
        (Mode::Chars | Mode::Bytes, None) => return Ok(None),
        (Mode::Tokens, Some(&first)) => {
            let message =
                "a lexer reads text, so `#[token]` and `#[skip]` do not go with `#[tokens]`";
            return Err(Error::at(&rules[first].name.place, message));
        }
        _ => {}
    }
    let roles = roles(definition, &tokens);
    let Modes { all: mut modes, verbatim_rules } = verbatim::modes(definition, &roles)?;
    if definition.ignores_case {
        modes.iter_mut().for_each(LexerMode::ignore_case);
    }
    let mut collector = Collector::new(definition, modes);
    collector.add_rules(&roles);
    tokens.into_iter().for_each(|rule| collector.add_token_rule(rule));
    if matches!(definition.mode, Mode::Words | Mode::Tokens) {
        collector.add_words();
    }
    let lexicon = collector.finish(roles, verbatim_rules, warnings)?;
    let split = split_tokens(definition, &lexicon);
    // That is the cause of most of what its characters shadow.
    warnings.retain(|warning| split.is_empty() || warning.lint != Some(Lint::ShadowedTokens));
    warnings.extend(split);
    Ok(Some(lexicon))
}

fn token_rules(definition: &Definition) -> Vec<RuleId> {
    let rules = &definition.rules;
    let is_token =
        |&id: &RuleId| rules[id].is_token || is_skipped(definition, &rules[id].name.text);
    rules.ids().filter(is_token).collect()
}

/// The expressions in a definition's rules over tokens.
#[derive(Default)]
pub(super) struct Uses<'a> {
    /// Each terminal among these is a token.
    pub(super) matched: Vec<&'a Expr>,
    /// These only tell tokens apart.
    filters: Vec<&'a Expr>,
}

impl<'a> Uses<'a> {
    pub(super) fn of(definition: &'a Definition) -> Self {
        Uses::with_roles(definition, &roles(definition, &token_rules(definition)))
    }

    fn with_roles(definition: &'a Definition, roles: &IdVec<RuleId, Role>) -> Self {
        let has_filters = matches!(definition.mode, Mode::Chars | Mode::Bytes);
        let mut uses = Uses::default();
        for (id, rule) in definition.rules.entries().filter(|&(id, _)| roles[id].is_syntax) {
            walk_sides(rule, &mut |expr, side| {
                let is_filter = has_filters && (side == Side::Right || roles[id].is_filter);
                if is_filter { uses.filters.push(expr) } else { uses.matched.push(expr) }
            });
        }
        uses.matched.extend(definition.lexer_modes.iter().flat_map(LexerMode::exprs));
        uses
    }
}

fn is_skipped(definition: &Definition, name: &str) -> bool {
    definition.skip.iter().any(|skipped| skipped.text == name)
}

struct Collector<'a> {
    definition: &'a Definition,
    /// The patterns' rules, over characters.
    flattener: Flattener<'a>,
    kinds: IdVec<KindId, Kind>,
    patterns: IdVec<KindId, Pattern>,
    terminals: HashMap<ExprKind, UnitSet>,
    token_rules: HashMap<RuleId, KindRange>,
    modes: Vec<LexerMode>,
    /// The kind of `any` in a mode where nothing is skipped.
    any_character: Option<KindId>,
}

impl<'a> Collector<'a> {
    /// It begins with [`KindId::NONE`].
    fn new(definition: &'a Definition, modes: Vec<LexerMode>) -> Self {
        let mut flattener = Flattener::new(definition, None, Style::Plain);
        flattener.ignores_case = false;
        flattener.is_lexing = true;
        let mut collector = Collector {
            definition,
            flattener,
            kinds: IdVec::new(),
            patterns: IdVec::new(),
            terminals: HashMap::new(),
            token_rules: HashMap::new(),
            modes,
            any_character: None,
        };
        collector.add(None, Rank::Other, Pattern::Sets(Vec::new()));
        collector
    }

    /// The kinds of a terminal that a mode lists.
    fn listed_kinds(&self, ids: &HashMap<&str, RuleId>, terminal: &Expr) -> UnitSet {
        let kinds = match &terminal.kind {
            ExprKind::Any => self.any_character.map(|kind| UnitSet::single(kind.into())),
            ExprKind::Rule(name) => {
                let range = ids.get(&name[..]).and_then(|rule| self.token_rules.get(rule));
                range.map(|range| UnitSet::range(range.first.into(), range.last.into()))
            }
            other => self.terminals.get(&key(other)).cloned(),
        };
        kinds.unwrap_or_default()
    }

    /// The usual mode has its own kinds, and those that no mode lists.
    fn run_modes(&self) -> Result<Vec<RunMode>, Error> {
        let all = UnitSet::from_units(self.kinds.ids().map(u32::from));
        let Some((usual, others)) = self.modes.split_first() else {
            return Ok(vec![RunMode { kinds: all, switches: Default::default() }]);
        };
        let ids = self.definition.rule_ids();
        let kinds_of = |terminal: &Expr| self.listed_kinds(&ids, terminal);
        let elsewhere = Vec::from_iter(others.iter().flat_map(LexerMode::exprs).map(kinds_of));
        let mut own = Vec::from_iter(usual.exprs().map(kinds_of));
        own.push(all.difference(&UnitSet::union_of(&elsewhere)));
        lexer::run_modes(&self.modes, &UnitSet::union_of(&own), &kinds_of, self.definition.mode)
    }

    fn finish(
        self,
        roles: IdVec<RuleId, Role>,
        verbatim_rules: HashSet<RuleId>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Lexicon, Error> {
        let run_modes = self.run_modes()?;
        let Collector {
            definition,
            flattener,
            mut kinds,
            patterns,
            mut terminals,
            token_rules,
            modes,
            ..
        } = self;
        let Definition { mode, ignores_case, .. } = *definition;
        let lexer =
            lexer::build(&flattener.finish()?, &patterns, run_modes, mode, &mut kinds, warnings)?;
        for set in terminals.values_mut() {
            *set = with_refinements(&kinds, set);
        }
        let seen = kinds.ids().filter(|&id| id != KindId::NONE && kinds[id].is_seen());
        terminals.insert(ExprKind::Any, UnitSet::from_units(seen.map(u32::from)));
        let is_character =
            |&id: &KindId| matches!(&patterns[id], Pattern::Sets(sets) if sets.len() == 1);
        let characters = with_refinements(
            &kinds,
            &UnitSet::from_units(patterns.ids().filter(is_character).map(u32::from)),
        );
        Ok(Lexicon {
            kinds,
            lexer,
            verbatim_rules,
            characters,
            modes,
            roles,
            token_rules,
            terminals,
            mode,
            ignores_case,
        })
    }

    fn add(&mut self, spelling: Option<Expr>, rank: Rank, pattern: Pattern) -> KindId {
        self.patterns.push(pattern);
        self.kinds.push(Kind {
            spelling,
            example: None,
            rank,
            is_skipped: false,
            refines: None,
            taken_from: None,
            states: 0,
        })
    }

    fn add_body(&mut self, spelling: Expr, rank: Rank, body: &[Expr], parent: RuleId) -> KindId {
        let mut rule_of = |items: &[Expr], is_lexing: bool| {
            self.flattener.is_lexing = is_lexing;
            let body = self.flattener.sequence(items, parent);
            self.flattener.helper(parent, vec![body])
        };
        let (body, not_before) = match body {
            [body @ .., Expr { kind: ExprKind::NotBefore(item), .. }] => {
                (body, Some(rule_of(std::slice::from_ref(item), false)))
            }
            _ => (body, None),
        };
        let rule = rule_of(body, rank != Rank::Filter);
        self.add(Some(spelling), rank, Pattern::Rule { rule, not_before })
    }

    /// A kind whose pattern is the terminal that spells it.
    fn add_pattern(&mut self, terminal: &Expr, rank: Rank) -> KindId {
        self.add_body(terminal.clone(), rank, std::slice::from_ref(terminal), RuleId::new(0))
    }

    /// Flattens the rules that tokens are made of, and takes the terminals from those over tokens.
    fn add_rules(&mut self, roles: &IdVec<RuleId, Role>) {
        let lexical = || self.definition.rules.entries().filter(|&(id, _)| roles[id].is_lexical);
        let mut parts = HashSet::new();
        for (_, rule) in lexical() {
            rule.walk(&mut |expr| {
                parts.extend(if let ExprKind::Rule(name) = &expr.kind { Some(name) } else { None })
            });
        }
        for (id, rule) in lexical().filter(|(_, rule)| parts.contains(&rule.name.text)) {
            self.flattener.rule(id, rule);
        }
        let Uses { matched, filters } = Uses::with_roles(self.definition, roles);
        let fold = |exprs: Vec<&Expr>| {
            let atoms = exprs.into_iter().filter(|expr| expr.kind.is_atom());
            let fold = |expr: &Expr| {
                if self.definition.ignores_case {
                    expr.kind.without_case().at(&expr.place)
                } else {
                    expr.clone()
                }
            };
            Vec::from_iter(atoms.map(fold))
        };
        let matched = fold(matched);
        let filters = fold(filters);
        self.add_terminals(&Vec::from_iter(&matched));
        filters.iter().for_each(|expr| self.add_filter(expr));
        if self.modes.iter().flat_map(LexerMode::exprs).any(|expr| expr.kind == ExprKind::Any) {
            let pattern = Pattern::Sets(vec![self.definition.mode.universe()]);
            self.any_character = Some(self.add(None, Rank::Other, pattern));
        }
    }

    /// Gives a kind to each terminal. Ranges that overlap share kinds, which come first.
    fn add_terminals(&mut self, exprs: &[&Expr]) {
        let universe = self.definition.mode.universe();
        let chars_of = |expr: &Expr| Some(one_unit(&expr.kind)?.intersection(&universe));
        let sets = Vec::from_iter(exprs.iter().filter_map(|&expr| Some((chars_of(expr)?, expr))));
        let parts = Classes::new(sets.iter().map(|(set, _)| set));
        let written: HashMap<&UnitSet, &Expr> =
            sets.iter().map(|(set, expr)| (set, *expr)).collect();
        for set in parts.matched().map(|part| &parts.members[part]) {
            let spelling = written.get(set).map_or_else(|| as_ranges(set), |&expr| expr.clone());
            self.add(Some(spelling), Rank::Literal, Pattern::Sets(vec![set.clone()]));
        }
        for &expr in exprs {
            let key = key(&expr.kind);
            if self.terminals.contains_key(&key) {
                continue;
            }
            if let Some(message) = self.objection(&key) {
                self.flattener.errors.push(Diagnostic::error(&expr.place, message));
            } else if let Some(set) = chars_of(expr) {
                let kinds = parts.of_set(&set).into_iter().map(u32::from);
                self.terminals.insert(key, UnitSet::from_units(kinds));
            } else if let Some(kind) = self.add_long_terminal(expr, &key) {
                self.terminals.insert(key, UnitSet::single(kind.into()));
            }
        }
        // `nocase("if")` takes the token "if" too, although that is a kind of its own.
        for (id, kind) in self.kinds.entries() {
            if let Some(Expr { kind: ExprKind::Literal(units), .. }) = &kind.spelling
                && let Some(kinds) = self.terminals.get_mut(&key(&ExprKind::NoCase(units.clone())))
            {
                *kinds = kinds.union(&UnitSet::single(id.into()));
            }
        }
    }

    /// Why an expression cannot stand in a rule over tokens.
    fn objection(&self, expr: &ExprKind) -> Option<String> {
        match expr {
            ExprKind::Rule(name) if is_skipped(self.definition, name) => Some(format!(
                "`{name}` is skipped, so no rule ever sees it; remove it here, or from `#[skip]`"
            )),
            ExprKind::Literal(units) | ExprKind::NoCase(units)
                if self.definition.mode == Mode::Words && units.iter().copied().any(is_space) =>
            {
                Some(
                    "a word cannot hold white space; write each word as a literal of its own"
                        .into(),
                )
            }
            _ => None,
        }
    }

    /// The kind of an expression, if it is a terminal.
    fn add_long_terminal(&mut self, expr: &Expr, key: &ExprKind) -> Option<KindId> {
        let mut add_literal = |rank, units: &[u32], set: fn(u32) -> UnitSet| {
            self.add(
                Some(expr.clone()),
                rank,
                Pattern::Sets(units.iter().copied().map(set).collect()),
            )
        };
        Some(match key {
            ExprKind::Literal(units) => add_literal(Rank::Literal, units, UnitSet::single),
            ExprKind::NoCase(units) => add_literal(Rank::NoCase, units, UnitSet::either_case),
            ExprKind::Variant(name) => {
                add_literal(Rank::Literal, &Mode::Chars.units(name), UnitSet::single)
            }
            ExprKind::Regex(_) => self.add_pattern(expr, Rank::Rule),
            _ => return None,
        })
    }

    /// Gives a filter to a terminal that is not a token already, in every mode.
    fn add_filter(&mut self, expr: &Expr) {
        use ExprKind::{Literal, NoCase, Range, Regex};
        let is_terminal = matches!(expr.kind, Literal(_) | NoCase(_) | Range(..) | Regex(_));
        let key = key(&expr.kind);
        let is_listed = |mode: &LexerMode| mode.tokens.iter().any(|token| token.terminal == *expr);
        let is_filter = |kind: u32| self.kinds[KindId::from(kind)].rank == Rank::Filter;
        let is_known =
            |kinds: &UnitSet| kinds.units().any(is_filter) || self.modes.iter().all(is_listed);
        if is_terminal && !self.terminals.get(&key).is_some_and(is_known) {
            let kind = UnitSet::single(self.add_pattern(expr, Rank::Filter).into());
            let kinds = self.terminals.entry(key).or_default();
            *kinds = kinds.union(&kind);
        }
    }

    fn add_token_rule(&mut self, id: RuleId) {
        let rule = &self.definition.rules[id];
        let is_skipped = is_skipped(self.definition, &rule.name.text);
        let first = self.kinds.next_id();
        let mut last = first;
        for alternative in &rule.alternatives {
            let spelling = ExprKind::Rule(rule.name.text.clone()).at(&rule.name.place);
            last = self.add_body(spelling, Rank::Rule, &alternative.body, id);
            self.kinds[last].is_skipped = is_skipped;
        }
        if !is_skipped {
            self.token_rules.insert(id, KindRange { first, last });
        }
    }

    /// Adds the kinds that `#[words]` implies: any other word, and white space.
    fn add_words(&mut self) {
        const LAST_SPACE: char = '\u{3000}';
        let spaces = UnitSet::from_units((0..=LAST_SPACE.into()).filter(|&unit| is_space(unit)));
        self.add_run(UnitSet::chars().difference(&spaces));
        let white_space = self.add_run(spaces);
        self.kinds[white_space].is_skipped = true;
    }

    /// A kind with no name, for one or more characters of a set.
    fn add_run(&mut self, set: UnitSet) -> KindId {
        let parent = RuleId::new(0);
        let unit = self.flattener.bnf.add_set(set);
        let run = self.flattener.repeat(vec![unit], Counts::PLUS, parent, &Place::Nowhere);
        let rule = self.flattener.helper(parent, vec![run]);
        self.add(None, Rank::Other, Pattern::Rule { rule, not_before: None })
    }
}

/// A set as a choice of ranges. The shorter spellings with `any` would mean any token.
fn as_ranges(set: &UnitSet) -> Expr {
    let spell = |range: &UnitRange| vec![spell_range(range).at(&Place::Nowhere)];
    one_of(set.ranges().iter().map(spell).collect()).remove(0)
}

fn spell_range(&UnitRange { first, last }: &UnitRange) -> ExprKind {
    if first == last { ExprKind::Literal(vec![first]) } else { ExprKind::Range(first, last) }
}

fn is_space(unit: u32) -> bool {
    char::from_u32(unit).is_some_and(char::is_whitespace)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_keyword_takes_its_text_from_a_token_rule() {
        let text = r#"#[skip(Space)] S -> "a" Name; #[token] Name -> 'a'..='z'+; Space -> " ";"#;
        let grammar = crate::grammar(text);
        let lexicon = grammar.lexicon.as_ref().unwrap();
        let describe =
            |kind| format!("{} like {:?}", lexicon.name(kind), lexicon.example(kind).unwrap());
        let expected = [r#""a" like "a""#, r#"Name like "b""#, r#"Space like " ""#];
        assert_eq!(Vec::from_iter(lexicon.kind_ids().map(describe)), expected);
    }
}
