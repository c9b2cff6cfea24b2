//! Finds the kinds of token in a definition, and the pattern of each.

use std::collections::HashMap;

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{Counts, Definition, Expr, ExprKind, Mode, RuleId, UnitRange, UnitSet};

use kasami_syntax::support::{Id, IdVec};

use super::Style;
use super::flatten::{Flattener, one_unit};
use super::lexer::{self, Pattern};
use super::lexicon::{Kind, KindId, KindRange, Lexicon, Rank, key, one_of, with_refinements};
use super::roles::{Role, Side, roles, walk_sides};
use crate::sets::Classes;

/// The lexicon of a definition, or `None` for a grammar over characters or bytes.
pub(super) fn collect(definition: &Definition) -> Result<Option<Lexicon>, Error> {
    let rules = &definition.rules;
    let tokens = token_rules(definition);
    match (definition.mode, tokens.first()) {
        (Mode::Chars | Mode::Bytes, None) => return Ok(None),
        (Mode::Bytes | Mode::Tokens, Some(&first)) => {
            let message = "a lexer reads text, so `#[token]` and `#[skip]` go with neither \
                           `#[bytes]` nor `#[tokens]`";
            return Err(Error::at(&rules[first].name.place, message));
        }
        _ => {}
    }
    let roles = roles(definition, &tokens);
    let mut collector = Collector::new(definition);
    collector.add_rules(&roles);
    tokens.into_iter().for_each(|rule| collector.add_token_rule(rule));
    if definition.mode != Mode::Chars {
        collector.add_words();
    }
    collector.finish(roles).map(Some)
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
        let has_filters = definition.mode == Mode::Chars;
        let mut uses = Uses::default();
        for (id, rule) in definition.rules.entries().filter(|&(id, _)| roles[id].is_syntax) {
            walk_sides(rule, &mut |expr, side| {
                let is_filter = has_filters && (side == Side::Right || roles[id].is_filter);
                if is_filter { uses.filters.push(expr) } else { uses.matched.push(expr) }
            });
        }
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
}

impl<'a> Collector<'a> {
    /// It begins with [`KindId::NONE`].
    fn new(definition: &'a Definition) -> Self {
        let mut collector = Collector {
            definition,
            flattener: Flattener::new(definition, None, Style::Plain),
            kinds: IdVec::new(),
            patterns: IdVec::new(),
            terminals: HashMap::new(),
            token_rules: HashMap::new(),
        };
        collector.add(None, Rank::Other, Pattern::Sets(Vec::new()));
        collector
    }

    fn finish(self, roles: IdVec<RuleId, Role>) -> Result<Lexicon, Error> {
        let Collector { definition, flattener, mut kinds, patterns, mut terminals, token_rules } =
            self;
        let (dfa, classes) = lexer::build(&flattener.finish()?, &patterns, &mut kinds)?;
        for set in terminals.values_mut() {
            *set = with_refinements(&kinds, set);
        }
        let seen = kinds.ids().filter(|&id| id != KindId::NONE && kinds[id].is_seen());
        terminals.insert(ExprKind::Any, UnitSet::from_units(seen.map(u32::from)));
        Ok(Lexicon { kinds, dfa, classes, roles, token_rules, terminals, mode: definition.mode })
    }

    fn add(&mut self, spelling: Option<Expr>, rank: Rank, pattern: Pattern) -> KindId {
        self.patterns.push(pattern);
        self.kinds.push(Kind {
            spelling,
            example: None,
            rank,
            is_skipped: false,
            refines: None,
            states: 0,
        })
    }

    fn add_body(&mut self, spelling: Expr, rank: Rank, body: &[Expr], parent: RuleId) -> KindId {
        let body = self.flattener.sequence(body, parent);
        let rule = self.flattener.helper(parent, vec![body]);
        self.add(Some(spelling), rank, Pattern::Rule(rule))
    }

    /// A kind whose pattern is the terminal that spells it.
    fn add_pattern(&mut self, terminal: &Expr, rank: Rank) -> KindId {
        self.add_body(terminal.clone(), rank, std::slice::from_ref(terminal), RuleId::new(0))
    }

    /// Flattens the rules that tokens are made of, and takes the terminals from those over tokens.
    fn add_rules(&mut self, roles: &IdVec<RuleId, Role>) {
        for (id, rule) in self.definition.rules.entries().filter(|&(id, _)| roles[id].is_lexical) {
            self.flattener.rule(id, rule);
        }
        let Uses { matched, filters } = Uses::with_roles(self.definition, roles);
        self.add_terminals(&matched);
        filters.into_iter().for_each(|expr| self.add_filter(expr));
    }

    /// Gives a kind to each terminal. Ranges that overlap share kinds, which come first.
    fn add_terminals(&mut self, exprs: &[&Expr]) {
        let chars_of = |expr: &Expr| Some(one_unit(&expr.kind)?.intersection(&UnitSet::chars()));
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

    /// Gives a filter to a terminal that is not a token already.
    fn add_filter(&mut self, expr: &Expr) {
        use ExprKind::{Literal, NoCase, Range, Regex};
        let is_terminal = matches!(expr.kind, Literal(_) | NoCase(_) | Range(..) | Regex(_));
        if is_terminal && !self.terminals.contains_key(&key(&expr.kind)) {
            let kind = self.add_pattern(expr, Rank::Filter);
            self.terminals.insert(key(&expr.kind), UnitSet::single(kind.into()));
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
        self.add(None, Rank::Other, Pattern::Rule(rule))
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
