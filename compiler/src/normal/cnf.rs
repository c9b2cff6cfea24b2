//! Chomsky normal form, of at most quadratic size.
//!
//! ```text
//! S -> "a" S "b" | "c";      S   -> T_a S_1 | "c";
//!                            S_1 -> S T_b;   T_a -> "a";   T_b -> "b";
//! ```
//!
//! Long bodies are split before empty rules go, since the other order is exponential in the
//! optional symbols of one body.

use std::collections::HashMap;

use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{ExprKind, variant_name};

use super::simplify::{
    EmptyWord, Wanted, isolate_start, remove_empty, remove_units, remove_useless,
};
use crate::bnf::{Bnf, Production, RuleId, Symbol, Terminal};
use crate::steps::Log;

/// A grammar of the same language whose bodies are two rules or one terminal of one unit, apart
/// from an empty body of a start that is in no body.
///
/// The useful rules that are `wanted` keep their non-empty words, even if the start no longer reaches
/// them. Nothing else in the result is useless.
pub fn to_cnf(bnf: &Bnf, wanted: Wanted, log: &mut Log) -> Result<Bnf, Error> {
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
    remove_units(&mut bnf, wanted, log)?;
    remove_useless(&mut bnf, wanted, log);
    name_terminals(&mut bnf, |body| if body.len() == 1 { 1 } else { 0 }, log);
    log.grammar(format_args!("The grammar is in Chomsky normal form"), &bnf);
    Ok(bnf)
}

/// Writes each literal as terminals of one unit.
pub fn split_literals(bnf: &mut Bnf, log: &mut Log) {
    if bnf.used_terminals().iter().any(|&terminal| bnf.terminals[terminal].units.len() > 1) {
        bnf.split_literals();
        bnf.dedup();
        log.grammar(format_args!("Split the literals into single terminals"), bnf);
    }
}

/// Writes the chosen bodies, which are longer than two, as chains of pairs. Equal tails share rules.
pub fn split_bodies(bnf: &mut Bnf, is_chosen: impl Fn(&[Symbol]) -> bool, log: &mut Log) {
    let mut helpers: HashMap<(Symbol, Symbol), RuleId> = HashMap::new();
    let mut added = Vec::new();
    for id in bnf.productions.ids() {
        if !is_chosen(&bnf.productions[id].body) {
            continue;
        }
        let head = bnf.productions[id].head;
        let mut body = std::mem::take(&mut bnf.productions[id].body);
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
        bnf.productions[id] = Production::new(head, vec![body[0], tails[0]]);
    }
    if !added.is_empty() {
        bnf.productions.extend(added);
        log.grammar(format_args!("Split the long bodies into pairs"), bnf);
    }
}

/// Puts a new rule for each terminal, except among the first `spared(body)` symbols of a body.
pub fn name_terminals(bnf: &mut Bnf, spared: impl Fn(&[Symbol]) -> usize, log: &mut Log) {
    let mut rules = bnf.terminals.each(None);
    let count = bnf.productions.len();
    for id in bnf.productions.ids() {
        let body = &bnf.productions[id].body;
        for at in spared(body)..body.len() {
            let Symbol::Terminal(terminal) = bnf.productions[id].body[at] else { continue };
            let rule = *rules[terminal].get_or_insert_with(|| {
                let rule = bnf.add_rule(&format!("T_{}", nickname(&bnf.terminals[terminal])));
                bnf.add(rule, vec![Symbol::Terminal(terminal)]);
                rule
            });
            bnf.productions[id].body[at] = Symbol::Rule(rule);
        }
    }
    if bnf.productions.len() > count {
        log.grammar(format_args!("Give a rule to each terminal that stands beside others"), bnf);
    }
}

/// Something like a terminal that can be part of an identifier.
fn nickname(terminal: &Terminal) -> String {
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
    let sign = SIGNS.iter().find(|(sign, _)| *sign == text);
    sign.map_or("sign", |(_, name)| name).to_owned()
}

#[rustfmt::skip]
const SIGNS: [(&str, &str); 27] = [
    (" ", "space"), ("+", "plus"), ("-", "minus"), ("*", "star"), ("/", "slash"), ("(", "open"),
    (")", "close"), ("[", "lbracket"), ("]", "rbracket"), ("{", "lbrace"), ("}", "rbrace"),
    ("<", "less"), (">", "greater"), ("=", "equals"), (",", "comma"), (".", "dot"),
    (";", "semicolon"), (":", "colon"), ("!", "bang"), ("?", "question"), ("#", "hash"),
    ("$", "dollar"), ("&", "and"), ("|", "bar"), ("^", "caret"), ("\"", "quote"),
    ("'", "apostrophe"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bodies_become_pairs_and_terminals_get_rules() {
        let grammar = crate::grammar(r#"S -> "a" S "b" | "c";"#);
        let cnf = to_cnf(&grammar.bnf, Wanted::Start, &mut Log::off()).unwrap();
        let expected = r#"S -> T_a S_1 | "c";
S_1 -> S T_b;
T_a -> "a";
T_b -> "b";"#;
        assert_eq!(grammar.rules_text(&cnf), expected);
    }
}
