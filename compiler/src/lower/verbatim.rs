//! Reads a lexer's modes off the shape of the `#[verbatim]` rules.
//!
//! ```text
//! #[verbatim] Text -> '"' (Letters | "${" Expr "}")* '"';
//! ```
//!
//! gives the usual mode `enter('"')`, and declares `after('"'), leave('"'), Letters, embed("${", "}")`.
//! A rule that is used between the quotes, and not between `"${"` and `"}"`, is a part of that mode.

use std::collections::{HashMap, HashSet};

use kasami_syntax::diagnostic::{Diagnostic, Error};
use kasami_syntax::model::{
    Definition, Effect, Expr, ExprKind, LexerMode, Mode, ModeToken, Rule, RuleId,
};
use kasami_syntax::spelling::{print_expr, print_name};
use kasami_syntax::support::IdVec;

use super::brackets::{Bracket, text_of};
use super::roles::Role;

const USUAL: usize = 0;

/// A lexer's modes, the usual one first. There are none if that is the only one.
#[derive(Default)]
pub(super) struct Modes {
    pub(super) all: Vec<LexerMode>,
    /// The rules that are read only where nothing is skipped.
    pub(super) verbatim_rules: HashSet<RuleId>,
}

pub(super) fn modes(definition: &Definition, roles: &IdVec<RuleId, Role>) -> Result<Modes, Error> {
    let rules = &definition.rules;
    let declared = &definition.lexer_modes;
    let Some(first) = rules.iter().find(|rule| rule.is_verbatim) else {
        let (usual, others): (Vec<_>, Vec<_>) =
            declared.iter().cloned().partition(|mode| mode.opener.is_none());
        let usual = LexerMode {
            opener: None,
            tokens: usual.into_iter().flat_map(|mode| mode.tokens).collect(),
        };
        let all = if declared.is_empty() { Vec::new() } else { [vec![usual], others].concat() };
        return Ok(Modes { all, ..Modes::default() });
    };
    let refuse = |message: &str| Err(Error::at(&first.name.place, message));
    if definition.mode == Mode::Tokens {
        return refuse(
            "your own lexer makes these tokens, so `#[verbatim]` can do nothing; remove it",
        );
    } else if !declared.is_empty() {
        return refuse(
            "`#[lexer_mode]` lists all the modes; describe this one there too, and remove `#[verbatim]`",
        );
    }
    let errors = Vec::from_iter(rules.iter().filter(|rule| rule.is_verbatim).filter_map(misshapen));
    if !errors.is_empty() {
        return Err(Error::all(errors));
    }
    let mut reader = Reader {
        definition,
        roles,
        ids: definition.rule_ids(),
        modes: vec![LexerMode::default()],
        listed: HashSet::new(),
        visited: HashSet::new(),
        is_reached: rules.each(false),
        pending: Vec::new(),
        escapes: Vec::new(),
    };
    // A rule that the start never reaches still has its say in what the tokens are.
    let start = reader.ids.get(definition.start_name()).copied();
    for root in start
        .into_iter()
        .chain(rules.ids().filter(|&id| roles[id].is_syntax && !roles[id].is_filter))
    {
        if !reader.is_reached[root] && roles[root].is_syntax {
            reader.use_rule(root, USUAL);
        }
        while let Some(visit) = reader.pending.pop() {
            reader.read(visit);
        }
    }
    let errors = Vec::from_iter(
        reader.escapes.iter().filter_map(|(mode, item)| unescaped(item, &reader.modes[*mode])),
    );
    if !errors.is_empty() {
        return Err(Error::all(errors));
    }
    let is_usual =
        |rule| !rules[rule].is_verbatim && reader.visited.contains(&Visit { rule, mode: USUAL });
    let verbatim_rules = reader.is_reached.marked().filter(|&rule| !is_usual(rule)).collect();
    Ok(Modes { all: reader.modes, verbatim_rules })
}

fn misshapen(rule: &Rule) -> Option<Diagnostic> {
    let name = print_name(&rule.name.text);
    if rule.is_token {
        let message = format!(
            "`{name}` is one token, so it needs no mode; keep one of `#[token]` and `#[verbatim]`"
        );
        return Some(Diagnostic::error(&rule.name.place, message));
    }
    let is_delimited = |body: &[Expr]| matches!(body, [first, .., last] if text_of(first).and(text_of(last)).is_some());
    let odd = rule.alternatives.iter().find(|alternative| !is_delimited(&alternative.body))?;
    let message = format!(
        "`{name}` is verbatim, so each alternative must begin and end with a literal, which turn the \
         mode on and off; for text with no delimiters use `#[token]`"
    );
    Some(Diagnostic::error(&odd.place, message))
}

/// In `'\\' any`, a quote would end the mode whatever stood before it.
fn unescaped(item: &Expr, mode: &LexerMode) -> Option<Diagnostic> {
    let is_matched = |token: &&ModeToken| match (text_of(&token.terminal), &item.kind) {
        (Some([_]), ExprKind::Any) => true,
        (Some([unit]), ExprKind::Range(first, last)) => (first..=last).contains(&unit),
        _ => false,
    };
    let sign = mode.tokens.iter().filter(|token| token.effect != Effect::Stay).find(is_matched)?;
    let message = format!(
        "this matches `{}`, which changes the lexer's mode whatever stands before it; make the escape \
         one token, as in `#[token] Escape -> '\\\\' any;`",
        print_expr(&sign.terminal.kind, Mode::Chars)
    );
    Some(Diagnostic::error(&item.place, message))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    rule: RuleId,
    mode: usize,
}

struct Reader<'a> {
    definition: &'a Definition,
    roles: &'a IdVec<RuleId, Role>,
    ids: HashMap<&'a str, RuleId>,
    modes: Vec<LexerMode>,
    listed: HashSet<(usize, ModeToken)>,
    visited: HashSet<Visit>,
    is_reached: IdVec<RuleId, bool>,
    pending: Vec<Visit>,
    /// Each mode's items that follow a literal.
    escapes: Vec<(usize, Expr)>,
}

impl Reader<'_> {
    fn list(&mut self, mode: usize, terminal: &Expr, effect: Effect) {
        let token = ModeToken { terminal: terminal.clone(), effect };
        if self.listed.insert((mode, token.clone())) {
            self.modes[mode].tokens.push(token);
        }
    }

    /// Notes that a rule over tokens is used in a mode.
    fn use_rule(&mut self, rule: RuleId, mode: usize) {
        self.is_reached[rule] = true;
        let written = &self.definition.rules[rule];
        if !written.is_verbatim {
            self.pending
                .extend(Some(Visit { rule, mode }).filter(|&visit| self.visited.insert(visit)));
            return;
        }
        for alternative in &written.alternatives {
            let opener = &alternative.body[0];
            self.list(mode, opener, Effect::Enter);
            let own = self.modes.iter().position(|known| known.opener.as_ref() == Some(opener));
            let own = own.unwrap_or_else(|| {
                self.modes.push(LexerMode { opener: Some(opener.clone()), tokens: Vec::new() });
                self.modes.len() - 1
            });
            self.pending.extend(
                Some(Visit { rule, mode: own }).filter(|&visit| self.visited.insert(visit)),
            );
        }
    }

    fn read(&mut self, Visit { rule, mode }: Visit) {
        let written = &self.definition.rules[rule];
        for alternative in &written.alternatives {
            match &alternative.body[..] {
                body if !written.is_verbatim => self.sequence(body, mode, true),
                [opener, inside @ .., closer]
                    if self.modes[mode].opener.as_ref() == Some(opener) =>
                {
                    self.sequence(inside, mode, false);
                    self.list(mode, closer, Effect::Leave);
                }
                _ => {}
            }
        }
    }

    /// `is_whole` unless the items are those between a verbatim rule's delimiters.
    fn sequence(&mut self, mut items: &[Expr], mode: usize, mut is_whole: bool) {
        while let [first, rest @ ..] = items {
            items = match self.closer(first, rest, is_whole).filter(|_| mode != USUAL) {
                Some(at) => {
                    self.list(mode, first, Effect::Embed(rest[at].clone()));
                    self.sequence(&rest[..at], USUAL, false);
                    &rest[at + 1..]
                }
                None => {
                    self.item(first, mode);
                    let escaped =
                        rest.first().filter(|_| mode != USUAL && text_of(first).is_some());
                    self.escapes.extend(escaped.map(|item| (mode, item.clone())));
                    rest
                }
            };
            is_whole = false;
        }
    }

    /// If a literal begins a stretch in the usual mode, where among the items after it that ends.
    fn closer(&self, opener: &Expr, rest: &[Expr], is_whole: bool) -> Option<usize> {
        let opener = text_of(opener)?;
        let is_literal = |item: &Expr| text_of(item).is_some();
        let names = |items: &[Expr], is_wanted: &dyn Fn(RuleId) -> bool| {
            let mut is_named = false;
            for item in items {
                item.walk(&mut |expr| is_named |= self.rule_of(expr).is_some_and(is_wanted));
            }
            is_named
        };
        let last = rest.len().checked_sub(1).filter(|&last| is_whole && is_literal(&rest[last]));
        let bracketed = || Bracket::opened_by(opener)?.end_among(rest);
        let is_code = |rule| self.roles[rule].is_syntax;
        match last.or_else(bracketed) {
            Some(at) => names(&rest[..at], &|_| true).then_some(at),
            None => rest.iter().position(is_literal).filter(|&at| names(&rest[..at], &is_code)),
        }
    }

    fn rule_of(&self, expr: &Expr) -> Option<RuleId> {
        if let ExprKind::Rule(name) = &expr.kind { self.ids.get(&name[..]).copied() } else { None }
    }

    fn item(&mut self, expr: &Expr, mode: usize) {
        match &expr.kind {
            ExprKind::Rule(_) => match self.rule_of(expr) {
                Some(rule) if self.roles[rule].is_syntax => self.use_rule(rule, mode),
                Some(_) => self.list(mode, expr, Effect::Stay),
                None => {}
            },
            ExprKind::Group(bodies) => {
                bodies.iter().for_each(|body| self.sequence(body, mode, true))
            }
            ExprKind::Repeat(item, _) => self.item(item, mode),
            ExprKind::Separated(list) => {
                [&list.item, &list.separator].into_iter().for_each(|item| self.item(item, mode))
            }
            ExprKind::Difference(left, _) | ExprKind::Intersection(left, _) => {
                self.sequence(left, mode, true)
            }
            ExprKind::Any if mode == USUAL => {}
            ExprKind::NotBefore(_) | ExprKind::Prose(_) => {}
            _ => self.list(mode, expr, Effect::Stay),
        }
    }
}
