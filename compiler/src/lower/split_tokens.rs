//! The lint for a rule of characters, such as `Number -> '0'..='9'+`, that is not a token.

use std::collections::HashMap;

use kasami_syntax::diagnostic::{Diagnostic, Lint};
use kasami_syntax::model::{Definition, Expr, ExprKind, RuleId};
use kasami_syntax::spelling::print_name;

use super::brackets::text_of;
use super::lexicon::Lexicon;

/// So many letters or digits in a choice make it a class of characters.
const MANY: usize = 8;

/// A class of characters is followed through at most this many names.
const MAX_NAMES: usize = 4;

pub(super) fn split_tokens(definition: &Definition, lexicon: &Lexicon) -> Vec<Diagnostic> {
    let Some(gap) = lexicon.skipped_examples().next().filter(|_| !definition.skip.is_empty())
    else {
        return Vec::new();
    };
    let mut finder =
        Finder { definition, lexicon, ids: definition.rule_ids(), known: HashMap::new() };
    let mut warnings = Vec::new();
    for (id, rule) in definition.rules.entries() {
        let role = lexicon.roles[id];
        if !role.is_syntax || role.is_filter || lexicon.verbatim_rules.contains(&id) {
            continue;
        }
        let mut pair =
            rule.alternatives.iter().find_map(|alternative| finder.adjacent(&alternative.body));
        rule.walk(&mut |expr| pair = pair.or_else(|| finder.within(expr)));
        if let Some([first, second]) = pair {
            let name = print_name(&rule.name.text);
            let message = format!(
                "`{name}` is made of characters, but skipped text may stand between them, as in {:?}; \
                 mark it `#[token]`, or `#[verbatim]` if it has delimiters",
                format!("{first}{gap}{second}")
            );
            warnings.push(Diagnostic::warning(Lint::SplitTokens, &rule.name.place, message));
        }
    }
    warnings
}

struct Finder<'a> {
    definition: &'a Definition,
    lexicon: &'a Lexicon,
    ids: HashMap<&'a str, RuleId>,
    /// A member of each rule that is a class of characters.
    known: HashMap<RuleId, Option<char>>,
}

impl Finder<'_> {
    /// Two characters that an expression itself puts side by side.
    fn within(&mut self, expr: &Expr) -> Option<[char; 2]> {
        match &expr.kind {
            ExprKind::Repeat(item, counts) if counts.most.is_none_or(|most| most > 1) => {
                self.member(item, MAX_NAMES).map(|it| [it; 2])
            }
            ExprKind::Group(bodies) => bodies.iter().find_map(|body| self.adjacent(body)),
            _ => None,
        }
    }

    fn adjacent(&mut self, items: &[Expr]) -> Option<[char; 2]> {
        items.windows(2).find_map(|pair| {
            let quote =
                text_of(&pair[0]).and_then(only).filter(|&sign| sign == '"' || sign == '\'');
            let mut has_any = false;
            pair[1].walk(&mut |expr| has_any |= expr.kind == ExprKind::Any);
            match quote {
                Some(quote) if has_any => Some([quote; 2]),
                _ => Some([self.member(&pair[0], MAX_NAMES)?, self.member(&pair[1], MAX_NAMES)?]),
            }
        })
    }

    /// A member of an expression that is a class of characters.
    fn member(&mut self, expr: &Expr, names: usize) -> Option<char> {
        match &expr.kind {
            ExprKind::Range(first, _) => char::from_u32(*first),
            ExprKind::Group(bodies) => self.member_of_choice(bodies.iter().collect(), names),
            ExprKind::Difference(left, _) if left.len() == 1 => self.member(&left[0], names),
            ExprKind::Rule(name) if names > 0 => {
                let rule =
                    *self.ids.get(&name[..]).filter(|&&rule| self.lexicon.is_syntax(rule))?;
                if !self.known.contains_key(&rule) {
                    let bodies = self.definition.rules[rule]
                        .alternatives
                        .iter()
                        .map(|alternative| &alternative.body);
                    let member = self.member_of_choice(bodies.collect(), names - 1);
                    self.known.insert(rule, member);
                }
                self.known[&rule]
            }
            _ => None,
        }
    }

    fn member_of_choice(&mut self, bodies: Vec<&Vec<Expr>>, names: usize) -> Option<char> {
        let mut member = None;
        let mut letters = Vec::new();
        for body in bodies {
            let [item] = &body[..] else { return None };
            match text_of(item).and_then(only) {
                Some(sign) => letters.extend(sign.is_alphanumeric().then_some(sign)),
                None => member = Some(self.member(item, names)?),
            }
        }
        member.or_else(|| (letters.len() >= MANY).then(|| letters[0]))
    }
}

fn only(text: &[u32]) -> Option<char> {
    if let [unit] = text { char::from_u32(*unit) } else { None }
}
