//! Chomsky normal form, of at most quadratic size.
//!
//! Long bodies are split before empty rules go, since the other order is exponential in the
//! optional symbols of one body.

use std::collections::HashMap;

use crate::bnf::{Bnf, Production, RuleId, Symbol, Terminal};
use crate::diagnostic::Error;
use crate::simplify::{EmptyWord, isolate_start, remove_empty, remove_units, remove_useless};
use crate::steps::Log;
use crate::syntax::{ExprKind, variant_name};

/// A grammar of the same language whose bodies are two rules or one terminal of one unit, apart
/// from an empty body of a start that is in no body.
///
/// The useful rules below `keep` keep their non-empty words, even if the start no longer reaches
/// them. Nothing else in the result is useless.
pub(crate) fn to_cnf(bnf: &Bnf, keep: usize, log: &mut Log) -> Result<Bnf, Error> {
    let mut bnf = bnf.clone();
    let count = bnf.productions.len();
    bnf.trim();
    if bnf.productions.len() < count {
        log.grammar(format_args!("Remove the symbols that are useless from the outset"), &bnf);
    }
    split_literals(&mut bnf, log);
    isolate_start(&mut bnf, log);
    split_bodies(&mut bnf, |body| body.len() > 2, log);
    remove_empty(&mut bnf, EmptyWord::Keep, log)?;
    remove_units(&mut bnf, keep, log)?;
    remove_useless(&mut bnf, keep, log);
    name_terminals(&mut bnf, |body| if body.len() == 1 { 1 } else { 0 }, log);
    log.grammar(format_args!("The grammar is in Chomsky normal form"), &bnf);
    Ok(bnf)
}

/// Writes each literal as terminals of one unit.
pub(crate) fn split_literals(bnf: &mut Bnf, log: &mut Log) {
    if bnf.used_terminals().iter().any(|&terminal| bnf.terminals[terminal].units.len() > 1) {
        bnf.split_literals();
        bnf.dedup();
        log.grammar(format_args!("Split the literals into single terminals"), bnf);
    }
}

/// Writes the chosen bodies, which are longer than two, as chains of pairs. Equal tails share rules.
pub(crate) fn split_bodies(bnf: &mut Bnf, is_chosen: impl Fn(&[Symbol]) -> bool, log: &mut Log) {
    let mut helpers: HashMap<(Symbol, Symbol), RuleId> = HashMap::new();
    let mut added = Vec::new();
    for index in 0..bnf.productions.len() {
        if !is_chosen(&bnf.productions[index].body) {
            continue;
        }
        let head = bnf.productions[index].head;
        let mut body = std::mem::take(&mut bnf.productions[index].body);
        while let [_, .., left, right] = body[..] {
            let Some(&helper) = helpers.get(&(left, right)) else { break };
            body.truncate(body.len() - 2);
            body.push(Symbol::Rule(helper));
        }
        // The rest of the chain is new, and is numbered from left to right.
        let mut tails: Vec<Symbol> =
            (2..body.len()).map(|_| Symbol::Rule(bnf.add_helper(head))).collect();
        tails.extend(body.last());
        for (&left, pair) in body[1..].iter().zip(tails.windows(2)) {
            if let [Symbol::Rule(helper), right] = *pair {
                helpers.insert((left, right), helper);
                added.push(Production::new(helper, vec![left, right]));
            }
        }
        bnf.productions[index] = Production::new(head, vec![body[0], tails[0]]);
    }
    if !added.is_empty() {
        bnf.productions.extend(added);
        log.grammar(format_args!("Split the long bodies into pairs"), bnf);
    }
}

/// Puts a new rule for each terminal, except among the first `spared(body)` symbols of a body.
pub(crate) fn name_terminals(bnf: &mut Bnf, spared: impl Fn(&[Symbol]) -> usize, log: &mut Log) {
    let mut rules: Vec<Option<RuleId>> = vec![None; bnf.terminals.len()];
    let count = bnf.productions.len();
    for index in 0..count {
        let body = &bnf.productions[index].body;
        for at in spared(body)..body.len() {
            let Symbol::Terminal(terminal) = bnf.productions[index].body[at] else { continue };
            let rule = *rules[terminal].get_or_insert_with(|| {
                let rule = bnf.add_rule(&format!("T_{}", nickname(&bnf.terminals[terminal])));
                bnf.add(rule, vec![Symbol::Terminal(terminal)]);
                rule
            });
            bnf.productions[index].body[at] = Symbol::Rule(rule);
        }
    }
    if bnf.productions.len() > count {
        log.grammar(format_args!("Give a rule to each terminal that stands beside others"), bnf);
    }
}

/// Something like a terminal that can be part of an identifier.
fn nickname(terminal: &Terminal) -> String {
    const SIGNS: &str = " +-*/()[]{}<>=,.;:!?#$&|^\"'";
    const NAMES: &str = "space plus minus star slash open close lbracket rbracket lbrace rbrace \
        less greater equals comma dot semicolon colon bang question hash dollar and bar caret \
        quote apostrophe";
    let text: String = match (&terminal.token, terminal.units[0].only()) {
        (Some(ExprKind::Literal(units) | ExprKind::NoCase(units)), _) => {
            units.iter().filter_map(|&unit| char::from_u32(unit)).collect()
        }
        (Some(ExprKind::Rule(name) | ExprKind::Variant(name)), _) => variant_name(name).to_owned(),
        (None, Some(unit)) => char::from_u32(unit).into_iter().collect(),
        _ => return "set".to_owned(),
    };
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return text;
    }
    let sign = SIGNS.find(&text).filter(|_| text.len() == 1);
    sign.and_then(|at| NAMES.split(' ').nth(at)).unwrap_or("sign").to_owned()
}
