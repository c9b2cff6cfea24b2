//! The productions that samples are derived from.
//!
//! With a lexer, those of the tokens are among them. A token's kind is then followed by the rule
//! that spells it, so that `S -> Name;` with `#[token] Name -> 'a'..='z'+;` is
//!
//! ```text
//! S -> Name;   Name -> ‹kind of Name› Name_1;   Name_1 -> 'a'..='z'+;
//! ```

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Bnf, Production, ProductionId, RuleId, Shape, Symbol, Terminal};
use kasami_compiler::lower::{KindId, Lexicon};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{AlternativeId, Definition, ExprKind, Name, Rule, UnitSet};
use kasami_syntax::support::names::Namer;
use kasami_syntax::support::{Id, IdVec};

pub(super) const LINE_BREAKS: [u8; 2] = *b"\n\r";

pub(super) struct Source {
    /// Trimmed. With a lexer, a terminal that is no token is a part of the last token's text.
    pub(super) bnf: Bnf,
    /// One production for each alternative, of which precedence, `-` and `&` make many copies.
    pub(super) goals: Vec<ProductionId>,
    /// With a lexer, the rules from this one on are over characters.
    pub(super) first_spelling: RuleId,
    /// The user's rules that have lost an alternative, since it needs a line break.
    pub(super) cut: BTreeSet<RuleId>,
}

impl Source {
    pub(super) fn new(grammar: &Grammar, on_one_line: bool) -> Result<Source, Error> {
        let mut bnf = grammar.useful().written.clone();
        let mut first_spelling = bnf.names.next_id();
        if let Some(lexicon) = &grammar.lexicon {
            bnf = lexicon.with_token_alternatives(bnf);
            narrow(&mut bnf, |kinds, _| kinds_where(kinds, lexicon, |_| true));
            first_spelling = add_spellings(&mut bnf, &grammar.definition, lexicon)?;
            bnf.trim();
        }
        let mut cut = BTreeSet::new();
        if on_one_line {
            let owner = |(goal, id): (Goal, ProductionId)| {
                (goal, bnf.written_rule(bnf.productions[id].head))
            };
            let owners = Vec::from_iter(goals(&bnf).into_iter().map(owner));
            let breaks = UnitSet::from_units(LINE_BREAKS.map(u32::from));
            narrow(&mut bnf, |set, is_token| match &grammar.lexicon {
                Some(lexicon) if is_token => {
                    kinds_where(set, lexicon, |text| !has_line_break(text.as_bytes()))
                }
                _ => set.difference(&breaks),
            });
            let left = goals(&bnf);
            cut.extend(
                owners
                    .into_iter()
                    .filter(|(goal, _)| !left.contains_key(goal))
                    .map(|(_, rule)| rule),
            );
        }
        Ok(Source { goals: goals(&bnf).into_values().collect(), bnf, first_spelling, cut })
    }
}

/// A rule, group or repetition, and which of its alternatives, or `None` for one more iteration.
type Goal = (RuleId, Option<usize>);

fn goals(bnf: &Bnf) -> BTreeMap<Goal, ProductionId> {
    let goal = |(id, production): (ProductionId, &Production)| match production.shape {
        Shape::Node(origin) | Shape::Choice(origin) => {
            Some(((origin.rule, Some(origin.index)), id))
        }
        Shape::Iteration(rule) => Some(((rule, None), id)),
        Shape::Hidden | Shape::Prefix | Shape::Leaf => None,
    };
    // Of the copies, the first stays.
    let mut goals = BTreeMap::new();
    goals.extend(bnf.productions.entries().rev().filter_map(goal));
    goals
}

pub(super) fn has_line_break(text: &[u8]) -> bool {
    text.iter().any(|byte| LINE_BREAKS.contains(byte))
}

/// The kinds that have an example of some sort. Skipped text has no kind, and always stays.
fn kinds_where(kinds: &UnitSet, lexicon: &Lexicon, fits: fn(&str) -> bool) -> UnitSet {
    let stays = |kind: KindId| kind == KindId::NONE || lexicon.example(kind).is_some_and(fits);
    UnitSet::from_units(kinds.units().filter(|&kind| stays(kind.into())))
}

/// Makes each set smaller, and drops what then has no word.
fn narrow(bnf: &mut Bnf, smaller: impl Fn(&UnitSet, bool) -> UnitSet) {
    for Terminal { units, token } in bnf.terminals.iter_mut() {
        units.iter_mut().for_each(|set| *set = smaller(set, token.is_some()));
    }
    let Bnf { productions, terminals, .. } = bnf;
    productions.retain(|production| {
        let used = production.body.iter().filter_map(|symbol| symbol.terminal());
        used.flat_map(|terminal| &terminals[terminal].units).all(|set| !set.is_empty())
    });
    bnf.trim();
}

/// Lets each token be followed by its text, and a word by skipped text. Gives the first rule of the texts.
fn add_spellings(
    bnf: &mut Bnf,
    definition: &Definition,
    lexicon: &Lexicon,
) -> Result<RuleId, Error> {
    let whole = bnf.add_helper(bnf.start);
    let first_spelling = bnf.names.next_id();
    let spellings = copy_spellings(bnf, definition, lexicon)?;
    // A kind that a filter refines comes later, and keeps its example.
    let mut seen = HashSet::new();
    for Production { head, body, shape } in bnf.productions.iter_mut() {
        let spelled = shape.alternative().filter(|&origin| lexicon.is_token(origin.rule));
        if let Some(origin) = spelled.filter(|&origin| seen.insert((*head, origin))) {
            body.push(spellings[&origin]);
        }
    }
    let start = Symbol::Rule(std::mem::replace(&mut bnf.start, whole));
    bnf.add(whole, vec![start]);
    let units = vec![UnitSet::single(KindId::NONE.into())];
    let skipped = bnf.add_terminal(Terminal { units, token: Some(ExprKind::Any) });
    let ids = definition.rule_ids();
    for &rule in definition.skip.iter().filter_map(|name| ids.get(&name.text[..])) {
        let text = bnf.add_helper(rule);
        for index in 0..definition.rules[rule].alternatives.len() {
            bnf.add(text, vec![spellings[&AlternativeId { rule, index }]]);
        }
        bnf.add(whole, vec![start, skipped, Symbol::Rule(text)]);
    }
    Ok(first_spelling)
}

/// Adds the lexer's rules as rules over characters, and gives one for each of their alternatives.
fn copy_spellings(
    bnf: &mut Bnf,
    definition: &Definition,
    lexicon: &Lexicon,
) -> Result<HashMap<AlternativeId, Symbol>, Error> {
    let mut lexical = Definition { mode: lexicon.mode.of_text(), ..Definition::default() };
    let mut namer = Namer::new(definition.rules.iter().map(|rule| &rule.name.text[..]));
    let mut owners = Vec::new();
    let mut alone = Vec::new();
    for (id, rule) in definition.rules.entries().filter(|&(id, _)| lexicon.is_lexical(id)) {
        let mut alternatives = rule.alternatives.clone();
        for (index, alternative) in alternatives.iter_mut().enumerate() {
            alternative.body.retain(|item| !matches!(item.kind, ExprKind::NotBefore(_)));
            let name = Name::invented(namer.numbered(&rule.name.text));
            let copy = lexical.rules.push(Rule::new(name, vec![alternative.clone()], rule.origin));
            alone.push((AlternativeId { rule: id, index }, copy));
        }
        lexical.rules.push(Rule::new(rule.name.clone(), alternatives, rule.origin));
        owners.resize(lexical.rules.len(), id);
    }
    let inner = Grammar::new(lexical)?.bnf;
    let owner = |rule| owners.get(inner.written_rule(rule).index()).copied();
    let copies: IdVec<RuleId, RuleId> =
        inner.names.ids().map(|rule| bnf.add_helper(owner(rule).unwrap_or(bnf.start))).collect();
    for production in &inner.productions {
        let copy = |&symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => Symbol::Rule(copies[rule]),
            Symbol::Terminal(terminal) => bnf.add_terminal(inner.terminals[terminal].clone()),
        };
        let body = production.body.iter().map(copy).collect();
        let shape = match production.shape {
            Shape::Node(origin) | Shape::Choice(origin) => {
                Shape::Choice(AlternativeId { rule: copies[origin.rule], ..origin })
            }
            Shape::Iteration(rule) => Shape::Iteration(copies[rule]),
            other => other,
        };
        bnf.productions.push(Production { head: copies[production.head], body, shape });
    }
    Ok(alone.into_iter().map(|(origin, rule)| (origin, Symbol::Rule(copies[rule]))).collect())
}
