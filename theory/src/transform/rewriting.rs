//! Substitution and left factoring.

use std::collections::{HashMap, VecDeque};

use kasami_compiler::bnf::{Bnf, Production, RuleId, Symbol};
use kasami_compiler::budget::Budget;
use kasami_compiler::normal::GRAMMAR_SIZE;
use kasami_syntax::diagnostic::Error;

/// Puts the bodies of `rule` in the place of each of its uses in the chosen rules.
pub(crate) fn substitute(
    old: &Bnf,
    rule: RuleId,
    is_chosen: &dyn Fn(RuleId) -> bool,
) -> Result<Bnf, Error> {
    let replacements =
        Vec::from_iter(old.productions.iter().filter(|production| production.head == rule));
    let mut bnf = old.clone();
    let mut budget = Budget::new("the substitution", GRAMMAR_SIZE);
    for Production { head, body, .. } in std::mem::take(&mut bnf.productions) {
        let mut variants = vec![Vec::new()];
        for symbol in body {
            if symbol != Symbol::Rule(rule) || !is_chosen(head) {
                budget.spend(variants.len())?;
                variants.iter_mut().for_each(|variant| variant.push(symbol));
                continue;
            }
            for prefix in std::mem::take(&mut variants) {
                for replacement in &replacements {
                    budget.spend(2 + prefix.len() + replacement.body.len())?;
                    variants.push([&prefix[..], &replacement.body].concat());
                }
            }
        }
        variants.into_iter().for_each(|variant| bnf.add(head, variant));
    }
    Ok(bnf)
}

pub(crate) fn left_factor(bnf: &Bnf) -> Bnf {
    let mut bnf = bnf.clone();
    bnf.dedup();
    let heads = bnf.heads();
    let by_head = bnf.by_head();
    let old = std::mem::take(&mut bnf.productions);
    for head in heads {
        let bodies = Vec::from_iter(by_head[head].iter().map(|&id| &old[id].body[..]));
        let mut pending = VecDeque::from([(head, bodies)]);
        while let Some((head, bodies)) = pending.pop_front() {
            for group in by_first_symbol(bodies) {
                if let [only] = group[..] {
                    bnf.add(head, only.to_vec());
                    continue;
                }
                let is_shared =
                    |&at: &usize| group.iter().all(|body| body.get(at) == group[0].get(at));
                let shared = (0..group[0].len()).take_while(is_shared).count();
                let rest = bnf.add_helper(head);
                bnf.add(head, [&group[0][..shared], &[Symbol::Rule(rest)]].concat());
                pending.push_back((rest, group.iter().map(|body| &body[shared..]).collect()));
            }
        }
    }
    bnf
}

/// The bodies that begin alike, in the order of the first of each group.
fn by_first_symbol(bodies: Vec<&[Symbol]>) -> Vec<Vec<&[Symbol]>> {
    let mut groups: Vec<Vec<_>> = Vec::new();
    let mut places = HashMap::new();
    for body in bodies {
        let place = *places.entry(body.first()).or_insert(groups.len());
        groups.resize_with(places.len(), Vec::new);
        groups[place].push(body);
    }
    groups
}
