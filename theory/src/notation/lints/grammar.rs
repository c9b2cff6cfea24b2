//! Undefined, unreachable and non-generating rules, and the empty language.

use std::collections::{HashMap, HashSet};

use super::{EMPTY_LANGUAGE, Levels, UNDEFINED_RULES, UNUSED_RULES};
use crate::bnf::{Bnf, Symbol};
use crate::cfg::Cfg;
use crate::diagnostic::{Diagnostic, Place};
use crate::digraph::reach;
use crate::notation::{print_name, suggest};
use crate::syntax::{Definition, Expr, ExprKind, Mode, Origin};

/// Each suggestion looks at every rule, so only this many are made.
const MAX_SUGGESTIONS: usize = 50;

/// A name that no rule defines.
struct Undefined<'a> {
    name: &'a str,
    place: &'a Place,
    /// The rule that uses it, unless an attribute does.
    user: Option<usize>,
}

/// Which rules use which, as written: lowering rewrites too much to point at the user's text.
struct Usage<'a> {
    definition: &'a Definition,
    indices: HashMap<&'a str, usize>,
    start: Option<usize>,
    undefined: Vec<Undefined<'a>>,
    reached: Vec<bool>,
}

impl<'a> Usage<'a> {
    fn new(definition: &'a Definition) -> Self {
        let rules = &definition.rules;
        let indices: HashMap<_, _> = rules.iter().map(|it| &it.name.text[..]).zip(0..).collect();
        let (mut undefined, mut edges) = (Vec::new(), vec![Vec::new(); rules.len()]);
        let mut look_up = |name: &'a str, place, user| {
            let index = indices.get(name).copied();
            undefined.extend(index.is_none().then_some(Undefined { name, place, user }));
            index
        };
        let mut roots: Vec<_> = (0..rules.len()).filter(|&it| rules[it].is_token).collect();
        roots.extend(definition.skip.iter().filter_map(|it| look_up(&it.text, &it.place, None)));
        for operator in definition.precedence.iter().flat_map(|it| &it.operators) {
            if let ExprKind::Rule(name) = &operator.kind {
                look_up(name, &operator.place, None);
            }
        }
        for (index, rule) in rules.iter().enumerate() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    edges[index].extend(look_up(name, &expr.place, Some(index)));
                }
            });
        }
        let start = indices.get(definition.start_name()).copied();
        let reached = reach(&edges, roots.into_iter().chain(start));
        Usage { definition, indices, start, undefined, reached }
    }

    fn is_inline(&self, rule: usize) -> bool {
        matches!(self.definition.rules[rule].origin, Origin::Inline)
    }

    fn name(&self, rule: usize) -> String {
        print_name(&self.definition.rules[rule].name.text)
    }

    /// The grammar without its terminals, and without whatever may be left out. The rule after the
    /// user's stands for every undefined one.
    fn skeleton(&self) -> Bnf {
        let mut bnf = Bnf::default();
        bnf.names = vec![String::new(); self.definition.rules.len() + 1];
        for (head, rule) in self.definition.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                self.add_production(head, &alternative.body, &mut bnf);
            }
        }
        bnf
    }

    fn add_production(&self, head: usize, items: &[Expr], bnf: &mut Bnf) {
        let (mut body, mut pending) = (Vec::new(), Vec::from_iter(items.iter().rev()));
        while let Some(item) = pending.pop() {
            match &item.kind {
                ExprKind::Rule(name) => {
                    let rule = self.indices.get(&name[..]).map_or(self.indices.len(), |it| *it);
                    body.push(Symbol::Rule(rule));
                }
                ExprKind::Group(bodies) => {
                    let helper = bnf.names.len();
                    bnf.names.push(String::new());
                    bodies.iter().for_each(|it| self.add_production(helper, it, bnf));
                    body.push(Symbol::Rule(helper));
                }
                ExprKind::Repeat(inner, 1.., _) => pending.push(inner),
                ExprKind::Difference(left, _) | ExprKind::Intersection(left, _) => {
                    pending.extend(left.iter().rev());
                }
                _ => {}
            }
        }
        bnf.add(head, body);
    }

    /// Why `rule` derives no word: a recursion with no way out, or an undefined rule.
    fn dead_end(&self, rule: usize, needs: &[Vec<usize>], generating: &[bool]) -> String {
        let (mut path, mut seen) = (vec![rule], HashSet::from([rule]));
        while let Some(&next) = needs[path[path.len() - 1]].iter().find(|&&it| !generating[it]) {
            path.push(next);
            if !seen.insert(next) {
                let cycle = path.iter().skip_while(|&&it| it != next);
                let mut names: Vec<_> =
                    cycle.filter(|&&it| it < self.indices.len()).map(|&it| self.name(it)).collect();
                if names.len() > 8 {
                    names.splice(4..names.len() - 2, ["…".to_owned()]);
                }
                let cycle = names.join(" -> ");
                return format!(
                    "the recursion `{cycle}` never ends; add an alternative that ends it"
                );
            }
        }
        "it needs an undefined rule; define that".to_owned()
    }

    fn check_names(&self) -> Vec<Diagnostic> {
        let mut problems = Vec::from_iter(unknown_start(self.definition));
        let mut meant: HashMap<&str, Option<&str>> = HashMap::new();
        for &Undefined { name, place, user } in &self.undefined {
            let in_file = user.filter(|&it| !self.is_inline(it));
            if in_file.is_some_and(|it| !self.reached[it] || meant.contains_key(name)) {
                continue;
            }
            let may_suggest = meant.len() < MAX_SUGGESTIONS;
            let search = || may_suggest.then(|| similar_rule(name, self.definition)).flatten();
            let remedy = match (*meant.entry(name).or_insert_with(search), in_file) {
                (_, Some(_)) => "define it in braces after the struct's name or in another file, \
                                 or add `#[allow(undefined_rules)]` so that it derives nothing"
                    .to_owned(),
                (Some(rule), _) => format!("did you mean `{}`?", print_name(rule)),
                _ if matches!(name, "epsilon" | "eps" | "lambda" | "Empty" | "EMPTY") => {
                    "the empty word is written `empty`".to_owned()
                }
                _ if self.definition.mode == Mode::Tokens => {
                    "define it, or write a variant with its path, as in `Token::Plus`".to_owned()
                }
                _ if user.is_none() => "define it".to_owned(),
                _ => format!(
                    "define it, write `{name:?}` to match that text, \
                     or add `#[allow(undefined_rules)]`"
                ),
            };
            let message = format!("no rule defines `{}`; {remedy}", print_name(name));
            problems.push(Diagnostic::warning(UNDEFINED_RULES, place, message));
        }
        problems
    }

    fn check_prose(&self, problems: &mut Vec<Diagnostic>) {
        for (rule, _) in self.definition.rules.iter().zip(&self.reached).filter(|it| *it.1) {
            rule.walk(&mut |expr| {
                if let ExprKind::Prose(text) = &expr.kind {
                    let name = print_name(&rule.name.text);
                    let message = format!(
                        "`{name}` is defined in prose, as <{text}>; supply the rule in another \
                         file, or in braces after the struct's name: `{name} -> …;`"
                    );
                    problems.push(Diagnostic::error(&expr.place, message));
                }
            });
        }
    }
}

fn similar_rule<'a>(name: &str, definition: &'a Definition) -> Option<&'a str> {
    // A lone `a` is far more often a terminal without its quotes than the rule `A`.
    let names = definition.rules.iter().map(|it| &it.name.text[..]);
    (name.len() > 1).then(|| suggest::similar(name, names)).flatten()
}

pub(in crate::notation) fn unknown_start(definition: &Definition) -> Option<Diagnostic> {
    let start = definition.start.as_ref()?;
    if definition.rules.iter().any(|it| it.name.text == start.text) {
        return None;
    }
    let remedy = match similar_rule(&start.text, definition) {
        Some(rule) => format!("did you mean `{}`?", print_name(rule)),
        None => "name a rule of this grammar".to_owned(),
    };
    let message = format!("no rule defines the start `{}`; {remedy}", print_name(&start.text));
    Some(Diagnostic::warning(UNDEFINED_RULES, &start.place, message))
}

/// The undefined names, which is all that can be trusted after a syntax error.
pub fn check_names(definition: &Definition) -> Vec<Diagnostic> {
    Usage::new(definition).check_names()
}

/// The prose that the start reaches, which no table can stand for.
pub(crate) fn reached_prose(definition: &Definition) -> Vec<Diagnostic> {
    let mut problems = Vec::new();
    Usage::new(definition).check_prose(&mut problems);
    problems
}

/// Every lint of a grammar as written, and the prose that its start reaches.
pub fn check_grammar(definition: &Definition, levels: &Levels, whole: &Place) -> Vec<Diagnostic> {
    let usage = Usage::new(definition);
    let mut problems = usage.check_names();
    let has_undefined = !problems.is_empty() && !levels.allows(UNDEFINED_RULES);
    usage.check_prose(&mut problems);
    let Some(start) = usage.start else {
        if !has_undefined {
            let message = "the language is empty, since the start has no rule; \
                           add one such as `S -> \"a\";`, or add `#[allow(empty_language)]`";
            problems.push(Diagnostic::warning(EMPTY_LANGUAGE, whole, message));
        }
        return problems;
    };
    let mut skeleton = usage.skeleton();
    if has_undefined {
        // One error is enough for a misspelt name.
        skeleton.add(definition.rules.len(), Vec::new());
    }
    let (needs, generating) = (skeleton.dependencies(), skeleton.generating());
    let mut explained = 0;
    for (index, rule) in definition.rules.iter().enumerate() {
        let name = || usage.name(index);
        let (lint, message) = if index == start && !generating[start] {
            let cause = usage.dead_end(start, &needs, &generating);
            let message = format!(
                "`{}` derives no word, so the language is empty: {cause}, \
                 or add `#[allow(empty_language)]`",
                name()
            );
            (EMPTY_LANGUAGE, message)
        } else if !usage.is_inline(index) {
            continue;
        } else if !usage.reached[index] && !has_undefined {
            let start = usage.name(start);
            let message = format!(
                "`{}` is never reached from the start `{start}`; use it or remove it",
                name()
            );
            (UNUSED_RULES, message)
        } else if !generating[index] && generating[start] {
            explained += 1;
            let cause = match explained <= MAX_SUGGESTIONS {
                true => usage.dead_end(index, &needs, &generating),
                false => "no alternative ends; add one that does".to_owned(),
            };
            (UNUSED_RULES, format!("`{}` derives no word: {cause}", name()))
        } else {
            continue;
        };
        problems.push(Diagnostic::warning(lint, &rule.name.place, message));
    }
    problems
}

/// The empty language, which lowering can show where the rules as written do not.
pub fn emptied(cfg: &Cfg) -> Option<Diagnostic> {
    let start = cfg.definition.start_name();
    let rule = cfg.definition.rules.iter().find(|it| it.name.text == start)?;
    let message = format!(
        "`{}` derives no word, so the language is empty: a `-`, an `&` or a set leaves nothing; \
         loosen it, or add `#[allow(empty_language)]`",
        print_name(start)
    );
    let is_empty = !cfg.bnf.generating()[cfg.bnf.start];
    is_empty.then(|| Diagnostic::warning(EMPTY_LANGUAGE, &rule.name.place, message))
}

/// The lints that the definition would trip if it were written inline.
pub(in crate::notation) fn grammar_needs(definition: &Definition) -> Vec<&'static str> {
    let usage = Usage::new(definition);
    let generating = usage.skeleton().generating();
    let is_empty = usage.start.is_none_or(|start| !generating[start]);
    let is_unused = |rule: usize| !usage.reached[rule] || !generating[rule] && !is_empty;
    let needs = [
        (UNUSED_RULES, usage.start.is_some() && (0..definition.rules.len()).any(is_unused)),
        (UNDEFINED_RULES, usage.start.is_none() || !usage.undefined.is_empty()),
        (EMPTY_LANGUAGE, is_empty),
    ];
    needs.into_iter().filter(|it| it.1).map(|it| it.0).collect()
}
