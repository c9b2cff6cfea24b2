//! The kinds of token of a grammar over tokens.
//!
//! `#[words]` is a lexer too: it skips white space, and has a last kind for any other word.

use std::collections::{BTreeSet, HashMap, HashSet};

use kasami_runtime::tables::SKIPPED;

use super::flatten::{Flattener, either_case, one_unit};
use super::lexer::{self, Pattern};
use super::roles::{Roles, walk_sides};
use crate::bnf::{Bnf, Production, RuleId, Shape, Terminal};
use crate::diagnostic::{Diagnostic, Error, Place};
use crate::graph::Graph;
use crate::notation::{print_expr, spell_set};
use crate::syntax::{Definition, Expr, ExprKind, Mode, variant_name};
use crate::unit_set::{Classes, UnitSet};

/// Which token wins where two match the same text: the first of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Literal,
    NoCase,
    Rule,
    Other,
    /// A terminal that stands only on the right of `-` or `&`. It is no token of its own, and so
    /// reserves nothing: it tells apart the tokens that have its text.
    Filter,
}

#[derive(Clone, Debug)]
pub(crate) struct Kind {
    /// How the grammar names it. Any other word has no name.
    pub(crate) spelling: Option<Expr>,
    /// A shortest text of this kind.
    pub(crate) example: Option<String>,
    pub(super) rank: Rank,
    pub(super) is_skipped: bool,
    /// For the tokens of another kind that some filters match: that kind, and then the filters.
    pub(super) refines: Vec<u32>,
}

#[derive(Debug)]
pub(crate) struct Lexicon {
    /// Indexed by unit. Kind 0 is text that is no token.
    pub(crate) kinds: Vec<Kind>,
    /// The lexer, over `classes`. A state's tag is its kind, or `SKIPPED`.
    pub(crate) dfa: Graph,
    pub(crate) classes: Classes,
    /// Whether each rule of the definition is over tokens.
    pub(crate) is_syntax: Vec<bool>,
    /// Whether it is a token or a part of one. A rule can be both.
    pub(crate) is_lexical: Vec<bool>,
    /// Whether it serves only on the right of `-` or `&`.
    pub(crate) is_filter: Vec<bool>,
    /// The kind of each alternative of each token rule.
    pub(crate) alternatives: HashMap<RuleId, std::ops::Range<u32>>,
    /// The kinds that each terminal of the grammar matches.
    terminals: HashMap<ExprKind, UnitSet>,
    mode: Mode,
}

/// The key under which equal terminals meet.
fn key(kind: &ExprKind) -> ExprKind {
    match kind {
        ExprKind::Variant(pattern) => ExprKind::Variant(variant_name(pattern).to_owned()),
        ExprKind::NoCase(units) => {
            ExprKind::NoCase(units.iter().flat_map(|&it| either_case(it).first()).collect())
        }
        other => other.clone(),
    }
}

impl Kind {
    /// Whether rules can meet a token of this kind.
    fn is_seen(&self) -> bool {
        !self.is_skipped && self.rank != Rank::Filter
    }
}

/// Some kinds, and all that refine them or that they filter.
fn with_refinements(kinds: &[Kind], set: &UnitSet) -> UnitSet {
    let refined =
        kinds.iter().zip(0..).filter(|it| it.0.refines.iter().any(|&it| set.contains(it)));
    set.union(&UnitSet::from_ranges(refined.map(|it| (it.1, it.1))))
}

impl Lexicon {
    /// `None` for a grammar over characters or bytes.
    pub(super) fn new(definition: &Definition) -> Result<Option<Lexicon>, Error> {
        let is_skipped =
            |id: RuleId| definition.skip.iter().any(|it| it.text == definition.rules[id].name.text);
        let tokens: Vec<RuleId> = (0..definition.rules.len())
            .filter(|&id| definition.rules[id].is_token || is_skipped(id))
            .collect();
        match (definition.mode, tokens.first()) {
            (Mode::Chars | Mode::Bytes, None) => return Ok(None),
            (Mode::Bytes | Mode::Tokens, Some(&first)) => {
                let message = "a lexer reads text, so `#[token]` and `#[skip]` go with neither `#[bytes]` nor `#[tokens]`";
                return Err(Error::at(&definition.rules[first].name.place, message));
            }
            _ => {}
        }
        let Roles { is_syntax, is_lexical, is_filter } = Roles::new(definition, &tokens);
        let mut builder = Builder {
            flattener: Flattener::new(definition, None),
            kinds: Vec::new(),
            patterns: Vec::new(),
            terminals: HashMap::new(),
        };
        builder.add(None, Rank::Other, Pattern::Sets(Vec::new()));
        let (mut terminals, mut filters) = (Vec::new(), Vec::new());
        for (id, rule) in definition.rules.iter().enumerate() {
            if is_lexical[id] {
                builder.flattener.rule(id, rule);
            }
            if is_syntax[id] {
                let has_filters = definition.mode == Mode::Chars;
                walk_sides(rule, &mut |expr, is_right| {
                    if has_filters && (is_right || is_filter[id]) {
                        &mut filters
                    } else {
                        &mut terminals
                    }
                    .push(expr);
                });
            }
        }
        builder.add_terminals(&terminals, definition);
        builder.add_filters(&filters);
        let mut alternatives = HashMap::new();
        for id in tokens {
            let (rule, first) = (&definition.rules[id], builder.kinds.len() as u32);
            for alternative in &rule.alternatives {
                let spelling = ExprKind::Rule(rule.name.text.clone()).at(&rule.name.place);
                let kind = builder.add_body(spelling, &alternative.body, id);
                builder.kinds[kind as usize].is_skipped = is_skipped(id);
            }
            alternatives
                .extend((!is_skipped(id)).then_some((id, first..builder.kinds.len() as u32)));
        }
        if definition.mode != Mode::Chars {
            builder.add_words();
        }
        let Builder { flattener, mut kinds, patterns, mut terminals } = builder;
        let (dfa, classes) = lexer::build(&flattener.finish()?, &patterns, &mut kinds)?;
        for set in terminals.values_mut() {
            *set = with_refinements(&kinds, set);
        }
        let all = (1..kinds.len() as u32).filter(|&kind| kinds[kind as usize].is_seen());
        terminals.insert(ExprKind::Any, UnitSet::from_ranges(all.map(|kind| (kind, kind))));
        Ok(Some(Lexicon {
            kinds,
            dfa,
            classes,
            is_syntax,
            is_lexical,
            is_filter,
            alternatives,
            terminals,
            mode: definition.mode,
        }))
    }

    /// The kinds that a terminal matches.
    pub(crate) fn kinds_of(&self, terminal: &ExprKind) -> Option<UnitSet> {
        self.terminals.get(&key(terminal)).cloned()
    }

    /// Whether some kind matches more than one spelling, and so could take over another's text.
    pub(crate) fn has_patterns(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind.rank, Rank::NoCase | Rank::Rule))
    }

    /// The terminals that take their text away from some other token.
    pub(crate) fn keywords(&self) -> impl Iterator<Item = &Expr> {
        let has_patterns = self.has_patterns();
        let own = self
            .kinds
            .iter()
            .filter(move |kind| has_patterns && kind.is_seen() && kind.refines.is_empty());
        own.filter_map(|kind| kind.spelling.as_ref())
            .filter(|it| !matches!(it.kind, ExprKind::Rule(_)))
    }

    /// The kind that a kind refines, or else itself.
    pub(crate) fn base(&self, kind: u32) -> u32 {
        self.kinds[kind as usize].refines.first().copied().unwrap_or(kind)
    }

    /// A terminal for one kind, without the kinds that refine it.
    fn spell_exactly(&self, kind: &Kind) -> Option<Expr> {
        let siblings = self.kinds.iter().filter(|it| it.spelling == kind.spelling);
        let filters: BTreeSet<u32> =
            siblings.flat_map(|it| it.refines.iter().skip(1)).copied().collect();
        let bodies = |wanted: bool| -> Vec<Vec<Expr>> {
            let chosen = filters.iter().filter(|it| kind.refines.contains(it) == wanted);
            chosen.map(|&it| Vec::from_iter(self.kinds[it as usize].spelling.clone())).collect()
        };
        let narrow =
            |left: Expr, right| ExprKind::Intersection(vec![left], right).at(&Place::Nowhere);
        let matched = bodies(true).into_iter().fold(kind.spelling.clone()?, narrow);
        let others = bodies(false);
        Some(if others.is_empty() {
            matched
        } else {
            ExprKind::Difference(vec![matched], one_of(others)).at(&Place::Nowhere)
        })
    }

    /// One spelling for all the ways to write one token.
    pub(super) fn canonical(&self, terminal: &ExprKind) -> ExprKind {
        let kind = self
            .kinds_of(terminal)
            .and_then(|kinds| kinds.only())
            .filter(|_| *terminal != ExprKind::Any);
        kind.and_then(|kind| self.kinds[kind as usize].spelling.as_ref())
            .map_or(terminal, |it| &it.kind)
            .clone()
    }

    /// A terminal for some kinds.
    pub(super) fn spell(&self, kinds: &UnitSet) -> ExprKind {
        let group = |wanted: bool| {
            let kinds = self
                .kinds
                .iter()
                .zip(0..)
                .filter(|it| it.0.is_seen() && kinds.contains(it.1) == wanted);
            let mut seen = HashSet::new();
            one_of(
                kinds
                    .filter_map(|it| self.spell_exactly(it.0))
                    .filter(|it| seen.insert(it.clone()))
                    .map(|it| vec![it])
                    .collect(),
            )
        };
        let any = vec![ExprKind::Any.at(&Place::Nowhere)];
        let has_other = self
            .kinds
            .iter()
            .enumerate()
            .any(|it| it.1.spelling.is_none() && kinds.contains(it.0 as u32));
        match group(true) {
            _ if has_other => ExprKind::Difference(any, group(false)),
            mut named if !matches!(named[0].kind, ExprKind::Group(_)) => named.remove(0).kind,
            named => ExprKind::Intersection(any, named),
        }
    }

    /// What messages call a kind.
    pub(crate) fn name(&self, kind: u32) -> String {
        let named = self.kinds[kind as usize].refines.last().copied().unwrap_or(kind);
        match &self.kinds[named as usize].spelling {
            Some(Expr { kind: ExprKind::Variant(pattern), .. }) => {
                format!("`{}`", variant_name(pattern))
            }
            Some(spelling) => print_expr(&spelling.kind, self.mode),
            None if self.mode == Mode::Words => "any other word".to_owned(),
            None => "some other token".to_owned(),
        }
    }

    /// Makes a token rule derive its token, so that it is a node with one leaf.
    pub(super) fn add_token_rule(&self, bnf: &mut Bnf, rule: RuleId) {
        if let Some(kinds) = self.alternatives.get(&rule) {
            let token = Some(ExprKind::Rule(bnf.names[rule].clone()));
            let terminal = bnf.add_terminal(Terminal {
                units: vec![with_refinements(
                    &self.kinds,
                    &UnitSet::range(kinds.start, kinds.end - 1),
                )],
                token,
            });
            bnf.productions.push(Production {
                head: rule,
                body: vec![terminal],
                shape: Shape::Node { rule, alternative: 0 },
            });
        }
    }

    /// A text that reads as these kinds, if the shortest examples give one.
    pub(crate) fn render(&self, kinds: &[u32]) -> Option<String> {
        let words: Vec<&str> = kinds
            .iter()
            .map(|&kind| self.kinds[kind as usize].example.as_deref())
            .collect::<Option<_>>()?;
        let skipped = self
            .kinds
            .iter()
            .filter(|kind| kind.is_skipped)
            .filter_map(|kind| kind.example.as_deref());
        let mut texts =
            [" "].into_iter().chain(skipped).chain([""]).map(|separator| words.join(separator));
        texts.find(|text| self.tokens(text).iter().map(|token| &token.0).eq(kinds))
    }

    /// The kind and the bytes of each token that is not skipped.
    pub(crate) fn tokens(&self, text: &str) -> Vec<(u32, std::ops::Range<usize>)> {
        let (mut tokens, mut start) = (Vec::new(), 0);
        while let Some(first) = text[start..].chars().next() {
            let states = text[start..].char_indices().scan(0, |state, (at, it)| {
                *state = self.dfa.next(*state, self.classes.of_unit(it as u32))?;
                Some((self.dfa.tags[*state as usize], at + it.len_utf8()))
            });
            let (kind, len) = states.filter(|it| it.0 != 0).last().unwrap_or((0, first.len_utf8()));
            tokens.extend((kind != SKIPPED).then_some((kind, start..start + len)));
            start += len;
        }
        tokens
    }
}

fn one_of(mut bodies: Vec<Vec<Expr>>) -> Vec<Expr> {
    if bodies.len() == 1 {
        bodies.remove(0)
    } else {
        vec![ExprKind::Group(bodies).at(&Place::Nowhere)]
    }
}

struct Builder<'a> {
    flattener: Flattener<'a>,
    kinds: Vec<Kind>,
    patterns: Vec<Pattern>,
    terminals: HashMap<ExprKind, UnitSet>,
}

impl Builder<'_> {
    fn add(&mut self, spelling: Option<Expr>, rank: Rank, pattern: Pattern) -> u32 {
        self.kinds.push(Kind {
            spelling,
            example: None,
            rank,
            is_skipped: false,
            refines: Vec::new(),
        });
        self.patterns.push(pattern);
        self.kinds.len() as u32 - 1
    }

    fn add_body(&mut self, spelling: Expr, body: &[Expr], parent: RuleId) -> u32 {
        let body = self.flattener.sequence(body, parent);
        let rule = self.flattener.helper(parent, vec![body]);
        self.add(Some(spelling), Rank::Rule, Pattern::Rule(rule))
    }

    /// Gives a kind to each terminal in the rules over tokens. Ranges that overlap share kinds.
    fn add_terminals(&mut self, exprs: &[&Expr], definition: &Definition) {
        let possible =
            |expr: &Expr| one_unit(&expr.kind).map(|set| set.intersection(&UnitSet::chars()));
        let parts =
            Classes::new(&exprs.iter().filter_map(|expr| possible(expr)).collect::<Vec<_>>());
        for set in &parts.members[1..] {
            let spelling = spell_set(set, Mode::Chars).at(&Place::Nowhere);
            self.add(Some(spelling), Rank::Literal, Pattern::Sets(vec![set.clone()]));
        }
        let is_space = |&unit: &u32| char::from_u32(unit).is_some_and(char::is_whitespace);
        for &expr in exprs {
            let (key, spelling) = (key(&expr.kind), Some(expr.clone()));
            let sets = |units: &[u32], set: fn(u32) -> UnitSet| {
                Pattern::Sets(units.iter().copied().map(set).collect())
            };
            let mut refuse = |message: String| {
                self.flattener.errors.push(Diagnostic::error(&expr.place, message))
            };
            let kinds = match (&key, possible(expr)) {
                _ if self.terminals.contains_key(&key) => continue,
                (ExprKind::Rule(name), _) if definition.skip.iter().any(|it| it.text == *name) => {
                    refuse(format!(
                        "`{name}` is skipped, so no rule ever sees it; remove it here, or from `#[skip]`"
                    ));
                    continue;
                }
                (ExprKind::Literal(units) | ExprKind::NoCase(units), _)
                    if definition.mode == Mode::Words && units.iter().any(is_space) =>
                {
                    refuse(
                        "a word cannot hold white space; write each word as a literal of its own"
                            .to_owned(),
                    );
                    continue;
                }
                (_, Some(set)) => parts.of_set(&set),
                (ExprKind::Literal(units), _) => {
                    vec![self.add(spelling, Rank::Literal, sets(units, UnitSet::single))]
                }
                (ExprKind::NoCase(units), _) => {
                    vec![self.add(spelling, Rank::NoCase, sets(units, either_case))]
                }
                (ExprKind::Variant(name), _) => vec![self.add(
                    spelling,
                    Rank::Literal,
                    sets(&Mode::Chars.units(name), UnitSet::single),
                )],
                (ExprKind::Regex(_), _) => {
                    vec![self.add_body(expr.clone(), std::slice::from_ref(expr), 0)]
                }
                _ => continue,
            };
            self.terminals
                .insert(key, UnitSet::from_ranges(kinds.into_iter().map(|kind| (kind, kind))));
        }
        // `nocase("if")` takes the token "if" too, although that is a kind of its own.
        for (id, kind) in self.kinds.iter().enumerate() {
            if let Some(Expr { kind: ExprKind::Literal(units), .. }) = &kind.spelling
                && let Some(kinds) = self.terminals.get_mut(&key(&ExprKind::NoCase(units.clone())))
            {
                *kinds = kinds.union(&UnitSet::single(id as u32));
            }
        }
    }

    /// Gives a filter to each of these terminals that is not a token already.
    fn add_filters(&mut self, exprs: &[&Expr]) {
        for &expr in exprs {
            use ExprKind::{Literal, NoCase, Range, Regex};
            if matches!(expr.kind, Literal(_) | NoCase(_) | Range(..) | Regex(_))
                && !self.terminals.contains_key(&key(&expr.kind))
            {
                let kind = self.add_body(expr.clone(), std::slice::from_ref(expr), 0);
                self.kinds[kind as usize].rank = Rank::Filter;
                self.terminals.insert(key(&expr.kind), UnitSet::single(kind));
            }
        }
    }

    /// Adds the kinds that `#[words]` implies: any other word, and white space.
    fn add_words(&mut self) {
        let spaces = (0..=0x3000).filter(|&it| char::from_u32(it).is_some_and(char::is_whitespace));
        let spaces = UnitSet::from_ranges(spaces.map(|it| (it, it)));
        for (set, is_skipped) in [(UnitSet::chars().difference(&spaces), false), (spaces, true)] {
            let unit = self.flattener.bnf.add_set(set);
            let run = self.flattener.repeat(vec![unit], 1, None, 0, &Place::Nowhere);
            let rule = self.flattener.helper(0, vec![run]);
            let kind = self.add(None, Rank::Other, Pattern::Rule(rule));
            self.kinds[kind as usize].is_skipped = is_skipped;
        }
    }
}
