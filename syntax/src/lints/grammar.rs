//! Undefined, unreachable and non-generating rules, and the empty language.

use std::collections::{HashMap, HashSet};

use super::MAX_SUGGESTIONS;
use super::levels::Levels;
use super::usage::{Skeleton, Undefined, Usage};
use crate::diagnostic::{Diagnostic, Error, Lint, Place};
use crate::model::{Definition, ExprKind, Mode, Name, Origin, RuleId};
use crate::spelling::print_name;
use crate::support::{IdVec, suggest};

/// Of a longer cycle, a message shows only the two ends.
const LONGEST_CYCLE: usize = 8;

/// Every lint of a grammar as written, and the prose that its start reaches.
pub fn check_grammar(definition: &Definition, levels: &Levels, whole: &Place) -> Vec<Diagnostic> {
    let usage = Usage::new(definition);
    let mut problems = usage.check_names();
    // One error is enough for a misspelt name, so what it causes is not reported.
    let has_undefined = !problems.is_empty() && !levels.allows(Lint::UndefinedRules);
    problems.extend(usage.check_prose());
    match usage.start {
        Some(start) => problems.extend(usage.check_rules(start, has_undefined)),
        None if has_undefined => {}
        None => {
            let message =
                "the language is empty, since the start has no rule; add one such as `S -> \"a\";`";
            problems.push(Diagnostic::warning(Lint::EmptyLanguage, whole, message).or_allow());
        }
    }
    problems
}

/// The undefined names, which is all that can be trusted after a syntax error.
pub fn check_names(definition: &Definition) -> Vec<Diagnostic> {
    Usage::new(definition).check_names()
}

/// Fails if the start reaches prose, which leaves the language unknown.
pub fn refuse_prose(definition: &Definition) -> Result<(), Error> {
    let prose = Usage::new(definition).check_prose();
    if prose.is_empty() { Ok(()) } else { Err(Error::all(prose)) }
}

/// The lint for a language that lowering shows to be empty, where the rules as written do not.
pub fn emptied(definition: &Definition) -> Option<Diagnostic> {
    let start = definition.rules.iter().find(|rule| rule.name.text == definition.start_name())?;
    let message = format!(
        "`{}` derives no word, so the language is empty: a `-`, an `&` or a set leaves nothing; \
         loosen it",
        print_name(&start.name.text)
    );
    Some(Diagnostic::warning(Lint::EmptyLanguage, &start.name.place, message).or_allow())
}

/// The lints that the definition would trip if it were written inline.
pub fn grammar_needs(definition: &Definition) -> Vec<Lint> {
    let usage = Usage::new(definition);
    let generating = usage.skeleton().generating();
    let is_empty = usage.start.is_none_or(|start| !generating[start]);
    let is_unused = |rule: RuleId| !usage.reached[rule] || !generating[rule] && !is_empty;
    let has_unused = usage.start.is_some() && definition.rules.ids().any(is_unused);
    let has_undefined = usage.start.is_none() || !usage.undefined.is_empty();
    let needs = [
        has_unused.then_some(Lint::UnusedRules),
        has_undefined.then_some(Lint::UndefinedRules),
        is_empty.then_some(Lint::EmptyLanguage),
    ];
    needs.into_iter().flatten().collect()
}

pub(crate) fn unknown_start(definition: &Definition) -> Option<Diagnostic> {
    let start = definition.start.as_ref()?;
    if definition.rules.iter().any(|rule| rule.name.text == start.text) {
        return None;
    }
    let remedy = match similar_rule(&start.text, definition) {
        Some(rule) => format!("did you mean `{}`?", print_name(rule)),
        None => "name a rule of this grammar".to_owned(),
    };
    let message = format!("no rule defines the start `{}`; {remedy}", print_name(&start.text));
    Some(Diagnostic::warning(Lint::UndefinedRules, &start.place, message))
}

/// An error for each name in `#[keep]` that no rule has.
pub fn unknown_kept(definition: &Definition) -> Vec<Diagnostic> {
    let ids = definition.rule_ids();
    let unknown = definition.keep.iter().filter(|name| !ids.contains_key(&name.text[..]));
    let error = |name: &Name| {
        let remedy = match similar_rule(&name.text, definition) {
            Some(rule) => format!("did you mean `{}`?", print_name(rule)),
            None => "keep only rules of this grammar".to_owned(),
        };
        Diagnostic::error(
            &name.place,
            format!("no rule defines `{}`; {remedy}", print_name(&name.text)),
        )
    };
    unknown.take(MAX_SUGGESTIONS).map(error).collect()
}

fn similar_rule<'a>(name: &str, definition: &'a Definition) -> Option<&'a str> {
    // A lone `a` is far more often a terminal without its quotes than the rule `A`.
    let names = definition.rules.iter().map(|rule| &rule.name.text[..]);
    (name.len() > 1).then(|| suggest::similar(name, names)).flatten()
}

impl Usage<'_> {
    fn is_inline(&self, rule: RuleId) -> bool {
        matches!(self.definition.rules[rule].origin, Origin::Inline)
    }

    fn name(&self, rule: RuleId) -> String {
        print_name(&self.definition.rules[rule].name.text)
    }

    fn check_names(&self) -> Vec<Diagnostic> {
        let mut problems = Vec::from_iter(unknown_start(self.definition));
        let mut meant: HashMap<&str, Option<&str>> = HashMap::new();
        for undefined in &self.undefined {
            let name = undefined.name;
            let in_file = undefined.user.filter(|&user| !self.is_inline(user));
            if in_file.is_some_and(|user| !self.reached[user] || meant.contains_key(name)) {
                continue;
            }
            let may_suggest = meant.len() < MAX_SUGGESTIONS;
            let search = || may_suggest.then(|| similar_rule(name, self.definition)).flatten();
            problems
                .push(self.undefined_name(undefined, *meant.entry(name).or_insert_with(search)));
        }
        problems
    }

    fn undefined_name(&self, undefined: &Undefined<'_>, meant: Option<&str>) -> Diagnostic {
        let Undefined { name, place, user } = *undefined;
        let with = |remedy: &str| {
            let message = format!("no rule defines `{}`; {remedy}", print_name(name));
            Diagnostic::warning(Lint::UndefinedRules, place, message)
        };
        if user.is_some_and(|user| !self.is_inline(user)) {
            let is_keyword = name.len() > 1 && name.chars().all(|c| c.is_ascii_uppercase());
            let guess = match meant {
                Some(rule) => format!("write `{}` if that is meant, or else ", print_name(rule)),
                None if is_keyword => "put it in quotes if it is a keyword, or else ".to_owned(),
                None => String::new(),
            };
            let remedy =
                format!("{guess}define it in this file, in another or in a macro's braces");
            let mut problem = with(&remedy).or_allow();
            problem.message += " so that it derives nothing";
            problem
        } else if let Some(rule) = meant {
            with(&format!("did you mean `{}`?", print_name(rule)))
        } else if matches!(name, "epsilon" | "eps" | "lambda" | "Empty" | "EMPTY") {
            with("the empty word is written `empty`")
        } else if self.definition.mode == Mode::Tokens {
            with("define it, or write a variant with its path, as in `Token::Plus`")
        } else if user.is_none() {
            with("define it")
        } else {
            with(&format!("define it, write `{name:?}` to match that text")).or_allow()
        }
    }

    fn check_prose(&self) -> Vec<Diagnostic> {
        let mut problems = Vec::new();
        for id in self.reached.marked() {
            self.definition.rules[id].walk(&mut |expr| {
                if let ExprKind::Prose(text) = &expr.kind {
                    let name = self.name(id);
                    let message = format!(
                        "`{name}` is defined in prose, as <{text}>; supply the rule in another \
                         file, or in a macro's braces: `{name} -> …;`"
                    );
                    problems.push(Diagnostic::error(&expr.place, message));
                }
            });
        }
        problems
    }

    fn check_rules(&self, start: RuleId, has_undefined: bool) -> Vec<Diagnostic> {
        let mut skeleton = self.skeleton();
        if has_undefined {
            skeleton.excuse_undefined();
        }
        let generating = skeleton.generating();
        let mut problems = Vec::new();
        let mut explained = 0;
        for (id, rule) in self.definition.rules.entries() {
            let about_rule = |lint, fault: String| {
                Diagnostic::warning(lint, &rule.name.place, format!("`{}` {fault}", self.name(id)))
            };
            if id == start && !generating[start] {
                let cause = self.dead_end(start, &skeleton, &generating);
                let fault = format!("derives no word, so the language is empty: {cause}");
                problems.push(about_rule(Lint::EmptyLanguage, fault).or_allow());
            } else if !self.is_inline(id) {
                continue;
            } else if !self.reached[id] && !has_undefined {
                let start = self.name(start);
                let fault =
                    format!("is never reached from the start `{start}`; use it or remove it");
                problems.push(about_rule(Lint::UnusedRules, fault));
            } else if !generating[id] && generating[start] {
                explained += 1;
                let cause = match explained <= MAX_SUGGESTIONS {
                    true => self.dead_end(id, &skeleton, &generating),
                    false => "no alternative ends; add one that does".to_owned(),
                };
                problems.push(about_rule(Lint::UnusedRules, format!("derives no word: {cause}")));
            }
        }
        problems
    }

    /// Why `rule` derives no word: a recursion with no way out, or an undefined rule.
    fn dead_end(
        &self,
        rule: RuleId,
        skeleton: &Skeleton,
        generating: &IdVec<RuleId, bool>,
    ) -> String {
        let mut path = vec![rule];
        let mut seen = HashSet::from([rule]);
        let mut last = rule;
        while let Some(&next) = skeleton.needs[last].iter().find(|&&needed| !generating[needed]) {
            path.push(next);
            last = next;
            if !seen.insert(next) {
                let cycle = path.into_iter().skip_while(|&step| step != next);
                let written = cycle.filter(|&step| self.definition.rules.get(step).is_some());
                let mut names = Vec::from_iter(written.map(|step| self.name(step)));
                if names.len() > LONGEST_CYCLE {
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::parse_grammar;

    fn lints(text: &str) -> Vec<Option<Lint>> {
        let definition = parse_grammar(text).unwrap();
        let problems = check_grammar(&definition, &Levels::default(), &Place::Nowhere);
        problems.iter().map(|problem| problem.lint).collect()
    }

    #[test]
    fn a_misspelt_name_draws_one_lint() {
        assert_eq!(lints(r#"S -> Trem; Term -> "t";"#), [Some(Lint::UndefinedRules)]);
    }

    #[test]
    fn only_a_part_that_must_be_there_empties_a_rule() {
        assert_eq!(lints(r#"S -> "a" S*;"#), []);
        assert_eq!(lints(r#"S -> "a" S+;"#), [Some(Lint::EmptyLanguage)]);
    }
}
