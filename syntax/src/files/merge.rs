//! Makes one grammar of several files and of inline rules, and gives each rule one spelling.

use std::collections::{HashMap, HashSet};

use super::abnf;
use super::assembler::{Contents, drop_repeats, is_prose_only};
use crate::diagnostic::{Diagnostic, Lint};
use crate::model::{Alternative, Definition, Expr, ExprKind, Mode, Name, Origin, Rule, RuleId};
use crate::support::digraph::reach;
use crate::support::names::upper_camel_case;

fn for_each_reference(rule: &mut Rule, mut visit: impl FnMut(&mut String)) {
    let visit = &mut |expr: &mut Expr| {
        if let ExprKind::Rule(name) = &mut expr.kind {
            visit(name);
        }
    };
    for Alternative { body, typed, .. } in &mut rule.alternatives {
        body.iter_mut().for_each(|expr| expr.walk_mut(visit));
        typed.iter_mut().flat_map(|typed| &mut typed.items).for_each(|item| item.walk_mut(visit));
    }
}

/// Visits the names in `#[start]`, `#[skip]`, `#[token]`, `#[keep]` and the precedence levels.
fn for_each_attribute_name(definition: &mut Definition, mut visit: impl FnMut(&mut String)) {
    let names = definition.start.iter_mut().chain(&mut definition.skip).chain(&mut definition.keep);
    names.chain(&mut definition.unmarked_tokens).for_each(|name| visit(&mut name.text));
    for operator in definition.precedence.iter_mut().flat_map(|level| &mut level.operators) {
        if let ExprKind::Rule(name) = &mut operator.kind {
            visit(name);
        }
    }
}

fn ignores_case(rule: &Rule) -> bool {
    rule.origin.ignores_case()
}

fn drop_repeated_alternatives(rule: &mut Rule) {
    drop_repeats(&mut rule.alternatives, |alternative| &alternative.body);
}

/// The spellings of names that ABNF's indifference to case makes one.
#[derive(Default)]
struct Spellings {
    exact: HashSet<String>,
    /// By its lower case.
    folded: HashMap<String, FirstSpelling>,
}

struct FirstSpelling {
    name: String,
    ignores_case: bool,
}

impl Spellings {
    /// Changes a name to the spelling under which it is known, or else makes it known.
    fn settle(&mut self, name: &mut String, ignores_case: bool) {
        if self.exact.contains(name) {
            return;
        }
        let first = self.folded.entry(name.to_ascii_lowercase());
        let first = first.or_insert_with(|| FirstSpelling { name: name.clone(), ignores_case });
        if ignores_case || first.ignores_case {
            name.clone_from(&first.name);
        }
        self.exact.insert(name.clone());
    }
}

pub(super) fn merge_files(mut files: Vec<Contents>, warnings: &mut Vec<Diagnostic>) -> Definition {
    let has_abnf = files.iter().any(|file| {
        !file.increments.is_empty() || file.definition.rules.first().is_some_and(ignores_case)
    });
    let core = if has_abnf { abnf::core_rules() } else { Vec::new() };
    let core = if has_abnf { settle_names(&mut files, core) } else { core };
    let mut merged = Definition::default();
    let mut increments = Vec::new();
    let mut ids: HashMap<String, RuleId> = HashMap::new();
    for Contents { definition, increments: more } in files {
        increments.extend(more);
        let Definition {
            rules,
            start,
            mode: _,
            token_type,
            skip,
            unmarked_tokens,
            ignores_case,
            lexer_modes,
            precedence,
            yacc,
            prefers_shift,
            recovers,
            keep,
        } = definition;
        for rule in rules {
            match ids.get(&rule.name.text) {
                Some(&earlier) => replace(&mut merged.rules[earlier], rule, warnings),
                None => _ = ids.insert(rule.name.text.clone(), merged.rules.push(rule)),
            }
        }
        merged.start = merged.start.or(start);
        merged.token_type = merged.token_type.or(token_type);
        merged.skip.extend(skip);
        merged.unmarked_tokens.extend(unmarked_tokens);
        merged.ignores_case |= ignores_case;
        merged.lexer_modes.extend(lexer_modes);
        merged.precedence.extend(precedence);
        merged.yacc.levels.extend(yacc.levels);
        merged.yacc.needs_prec |= yacc.needs_prec;
        merged.prefers_shift |= prefers_shift;
        merged.recovers |= recovers;
        merged.keep.extend(keep);
    }
    for increment in increments {
        let id = *ids.entry(increment.name.text.clone()).or_insert_with(|| {
            let base = core.iter().find(|rule| rule.name == increment.name);
            let alternatives = base.map(|rule| rule.alternatives.clone()).unwrap_or_default();
            merged.rules.push(Rule { alternatives, ..increment })
        });
        merged.rules[id].alternatives.extend(increment.alternatives);
    }
    if has_abnf {
        add_core_rules(&mut merged, core);
        merged.rules.iter_mut().for_each(drop_repeated_alternatives);
    }
    merged.mark_tokens();
    merged
}

/// Spells every name as its first definition does, and gives back the core rules so spelt.
fn settle_names(files: &mut [Contents], mut core: Vec<Rule>) -> Vec<Rule> {
    let mut spellings = Spellings::default();
    let mut rules = Vec::new();
    let mut increments = Vec::new();
    for file in files.iter_mut() {
        rules.extend(&mut file.definition.rules);
        increments.extend(&mut file.increments);
    }
    rules.extend(core.iter_mut().chain(increments));
    for rule in &mut rules {
        let ignores_case = ignores_case(rule);
        spellings.settle(&mut rule.name.text, ignores_case);
    }
    for rule in rules {
        let ignores_case = ignores_case(rule);
        for_each_reference(rule, |name| spellings.settle(name, ignores_case));
    }
    for file in files {
        for_each_attribute_name(&mut file.definition, |name| spellings.settle(name, false));
    }
    core
}

fn replace(earlier: &mut Rule, later: Rule, warnings: &mut Vec<Diagnostic>) {
    if is_prose_only(&later.alternatives) {
        return;
    }
    if !is_prose_only(&earlier.alternatives) && earlier.alternatives != later.alternatives {
        let name = &later.name.text;
        let case = if ignores_case(earlier) || ignores_case(&later) {
            " (ABNF's names ignore case)"
        } else {
            ""
        };
        let message = format!(
            "this replaces an earlier file's different rule for `{name}`{case}, in that file too; \
             rename one of them, or write `#[allow(replaced_rules)]`"
        );
        let warning = Diagnostic::warning(Lint::ReplacedRules, &later.name.place, message);
        warnings.push(Diagnostic { offers_allow: true, ..warning });
    }
    *earlier = later;
}

/// Adds the core rules that are used and not defined, or defined only in prose.
fn add_core_rules(definition: &mut Definition, mut core: Vec<Rule>) {
    for rule in &mut definition.rules {
        if let Some(at) = core.iter().position(|known| known.name == rule.name) {
            let core_rule = core.remove(at);
            if is_prose_only(&rule.alternatives) {
                rule.alternatives = core_rule.alternatives;
            }
        }
    }
    let mut used = Vec::new();
    let mut claim = |name: &String, used: &mut Vec<Rule>| {
        used.extend(core.iter().position(|rule| rule.name.text == *name).map(|at| core.remove(at)));
    };
    for_each_attribute_name(definition, |name| claim(name, &mut used));
    let mut next = 0;
    while let Some(rule) = definition.rules.get_mut(next) {
        for_each_reference(rule, |name| claim(name, &mut used));
        definition.rules.append(&mut used);
        next += 1;
    }
}

/// How Rust source may spell the names of files, which are seldom Rust identifiers.
struct Aliases {
    exact: HashSet<String>,
    /// ABNF names by their lower case, and names by their spellings as identifiers. `None` stands
    /// for a spelling that two names share.
    folded: HashMap<String, String>,
    identifiers: HashMap<String, Option<String>>,
}

impl Aliases {
    fn new(files: &Definition, core: &[Rule]) -> Self {
        let mut aliases =
            Aliases { exact: HashSet::new(), folded: HashMap::new(), identifiers: HashMap::new() };
        let rules = || files.rules.iter().chain(core);
        rules().for_each(|rule| aliases.add(&rule.name.text, rule));
        for rule in rules() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    aliases.add(name, rule);
                }
            });
        }
        aliases
    }

    fn add(&mut self, name: &str, owner: &Rule) {
        if self.exact.contains(name) {
            return;
        }
        self.exact.insert(name.to_owned());
        if ignores_case(owner) {
            self.folded.entry(name.to_ascii_lowercase()).or_insert_with(|| name.to_owned());
        }
        if matches!(owner.origin, Origin::Inline) {
            return;
        }
        let underscored = name.replace(|c: char| !c.is_alphanumeric(), "_");
        for spelling in [upper_camel_case(name), underscored] {
            let known = self.identifiers.entry(spelling).or_insert_with(|| Some(name.to_owned()));
            known.take_if(|known| known != name);
        }
    }

    fn get<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        let folded = name.to_ascii_lowercase();
        let found = self.exact.get(name).or_else(|| self.folded.get(&folded));
        let found = found.or_else(|| self.identifiers.get(name)?.as_ref());
        found.or_else(|| self.folded.get(&folded.replace('_', "-"))).map(String::as_str)
    }
}

/// The core rules, spelt as a grammar that holds ABNF spells them. Any other grammar has none.
fn core_rules_for(definition: &Definition) -> Vec<Rule> {
    if !definition.rules.iter().any(ignores_case) {
        return Vec::new();
    }
    let mut spellings = Spellings::default();
    for rule in &definition.rules {
        spellings.settle(&mut rule.name.text.clone(), false);
    }
    let mut core = abnf::core_rules();
    for rule in &mut core {
        spellings.settle(&mut rule.name.text, true);
        for_each_reference(rule, |name| spellings.settle(name, true));
    }
    core
}

/// Drops the rules of files that served only a `#[skip]` that has been replaced. They would count
/// as syntax, and their white space as tokens.
fn drop_unskipped(definition: &mut Definition, unskipped: &[Name]) {
    if unskipped.is_empty() {
        return;
    }
    let uses = definition.uses();
    let ids = definition.rule_ids();
    let id_of = |name: &Name| ids.get(&name.text[..]).copied();
    let served = reach(&uses, unskipped.iter().filter_map(id_of));
    let rules = &definition.rules;
    let is_root = |&id: &RuleId| {
        !served[id] || rules[id].is_token || matches!(rules[id].origin, Origin::Inline)
    };
    let named =
        definition.skip.iter().filter_map(id_of).chain(ids.get(definition.start_name()).copied());
    let mut is_needed = reach(&uses, rules.ids().filter(is_root).chain(named)).into_iter();
    definition.rules.retain(|_| is_needed.next() == Some(true));
}

/// Adds inline rules to those of files, or puts them in their place.
///
/// An inline name means a file's name if it is the same, differs from an ABNF name only in case,
/// or is that name in UpperCamelCase or with underscores. The inline attributes win.
pub fn merge_inline(mut files: Definition, mut inline: Definition) -> Definition {
    let core = core_rules_for(&files);
    let aliases = Aliases::new(&files, &core);
    // Two inline heads stay two rules, even if both could mean one name.
    let mut taken: HashSet<String> =
        inline.rules.iter().map(|rule| rule.name.text.clone()).collect();
    let mut heads = HashMap::new();
    for rule in &mut inline.rules {
        let written = rule.name.text.clone();
        if let Some(name) = aliases.get(&written).filter(|&name| taken.insert(name.to_owned())) {
            rule.name.text = name.to_owned();
        }
        heads.insert(written, rule.name.text.clone());
    }
    let resolve = |name: &mut String| {
        if let Some(known) = heads.get(name).map(String::as_str).or_else(|| aliases.get(name)) {
            *name = known.to_owned();
        }
    };
    for_each_attribute_name(&mut inline, resolve);
    let ids: HashMap<String, RuleId> =
        files.rules.entries().map(|(id, rule)| (rule.name.text.clone(), id)).collect();
    let Definition {
        rules,
        start,
        mode,
        token_type,
        skip,
        unmarked_tokens,
        ignores_case,
        lexer_modes,
        precedence,
        yacc,
        prefers_shift,
        recovers,
        keep,
    } = inline;
    for mut rule in rules {
        for_each_reference(&mut rule, resolve);
        drop_repeated_alternatives(&mut rule);
        match ids.get(&rule.name.text).map(|&id| &mut files.rules[id]) {
            Some(replaced) => *replaced = Rule { origin: replaced.origin, ..rule },
            None => _ = files.rules.push(rule),
        }
    }
    files.start = start.or(files.start);
    files.token_type = token_type.or(files.token_type);
    if mode != Mode::Chars {
        files.mode = mode;
    }
    let unskipped =
        if skip.is_empty() { Vec::new() } else { std::mem::replace(&mut files.skip, skip) };
    if !precedence.is_empty() || !yacc.levels.is_empty() {
        files.precedence = precedence;
        files.yacc = yacc;
    }
    if !keep.is_empty() {
        files.keep = keep;
    }
    if !lexer_modes.is_empty() {
        files.lexer_modes = lexer_modes;
    }
    files.prefers_shift |= prefers_shift;
    files.recovers |= recovers;
    files.ignores_case |= ignores_case;
    files.unmarked_tokens.extend(unmarked_tokens);
    add_core_rules(&mut files, core);
    files.mark_tokens();
    drop_unskipped(&mut files, &unskipped);
    files
}
