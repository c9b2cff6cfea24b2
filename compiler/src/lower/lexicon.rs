//! The kinds of token of a grammar over tokens.
//!
//! ```text
//! #[skip(Space)]  S -> "if" Name;  #[token] Name -> 'a'..='z'+;  Space -> " ";
//! ```
//!
//! has the kinds `"if"`, `Name` and `Space`. The units of its productions are the ids of kinds, and
//! so are the classes of its tables. `#[words]` is a lexer too: it skips white space, and has a last
//! kind for any other word.

use std::collections::{BTreeSet, HashMap, HashSet};

use kasami_syntax::diagnostic::{Diagnostic, Error, Lint, Place};
use kasami_syntax::model::{
    AlternativeId, Definition, Expr, ExprKind, LexerMode, Mode, UnitSet, variant_name,
};
use kasami_syntax::spelling::print_expr;
use kasami_syntax::support::{Id, IdVec, ids};

use super::lexer::Lexer;
use super::roles::Role;
use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol, Terminal};
use crate::sets::Class;

kasami_syntax::id! {
    /// A kind of token.
    pub struct KindId;
}

impl KindId {
    /// Text that is no token.
    pub const NONE: KindId = KindId(0);
}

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

/// The tokens of one kind that some filters match, which are a kind of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Refinement {
    pub(super) base: KindId,
    /// There is at least one.
    pub(super) filters: Vec<KindId>,
}

#[derive(Clone, Debug)]
pub(super) struct Kind {
    /// How the grammar names it. Any other word has no name.
    pub(super) spelling: Option<Expr>,
    /// A shortest text of this kind.
    pub(super) example: Option<String>,
    pub(super) rank: Rank,
    pub(super) is_skipped: bool,
    pub(super) refines: Option<Refinement>,
    /// For a literal, the token rule that would match its text.
    pub(super) taken_from: Option<KindId>,
    /// The states that its pattern takes on its own.
    pub(super) states: usize,
}

/// The kinds of a token rule, which has one for each alternative.
#[derive(Clone, Copy, Debug)]
pub(super) struct KindRange {
    pub(super) first: KindId,
    pub(super) last: KindId,
}

/// The tokens of a grammar, and the lexer that cuts them from text.
pub struct Lexicon {
    pub(super) kinds: IdVec<KindId, Kind>,
    /// What cuts the tokens.
    pub lexer: Lexer,
    /// The modes that the definition has or implies. There are none if the usual one is all.
    pub modes: Vec<LexerMode>,
    pub(super) roles: IdVec<RuleId, Role>,
    /// The token rules that are not skipped.
    pub(super) token_rules: HashMap<RuleId, KindRange>,
    /// The kinds that each terminal of the grammar matches, by its [`key`].
    pub(super) terminals: HashMap<ExprKind, UnitSet>,
    /// What the input is.
    pub mode: Mode,
    /// The rules that are read only where nothing is skipped.
    pub(super) verbatim_rules: HashSet<RuleId>,
    /// The kinds of one character, which is what `any` means in those.
    pub(super) characters: UnitSet,
    /// Whether literals ignore case.
    pub(super) ignores_case: bool,
}

/// The key under which equal terminals meet.
pub(super) fn key(terminal: &ExprKind) -> ExprKind {
    match terminal {
        ExprKind::Variant(pattern) => ExprKind::Variant(variant_name(pattern).to_owned()),
        ExprKind::NoCase(units) => ExprKind::NoCase(
            units.iter().flat_map(|&unit| UnitSet::either_case(unit).first()).collect(),
        ),
        other => other.clone(),
    }
}

impl Kind {
    /// Whether rules can meet a token of this kind.
    pub(super) fn is_seen(&self) -> bool {
        !self.is_skipped && self.rank != Rank::Filter
    }

    /// What the lexer gives for it, if it has this id.
    pub(super) fn class(&self, id: KindId) -> Class {
        if self.is_skipped { Class::SKIPPED } else { id.cast() }
    }

    fn filters(&self) -> &[KindId] {
        self.refines.as_ref().map_or(&[], |refinement| &refinement.filters)
    }
}

/// Some kinds, and all that refine them or that they filter.
pub(super) fn with_refinements(kinds: &IdVec<KindId, Kind>, set: &UnitSet) -> UnitSet {
    let touches_set = |refinement: &Refinement| {
        refinement.filters.iter().chain([&refinement.base]).any(|&kind| set.contains(kind.into()))
    };
    // The refinements come after all other kinds.
    let refinements = kinds.ids().rev().map_while(|id| Some((id, kinds[id].refines.as_ref()?)));
    let refined = refinements.filter(|(_, refinement)| touches_set(refinement)).map(|(id, _)| id);
    set.union(&UnitSet::from_units(refined.map(u32::from)))
}

/// Lays a lexer's size at the door of the token that has the most states.
pub(super) fn blame_largest(kinds: &IdVec<KindId, Kind>, error: &Error) -> Error {
    let named = kinds.iter().filter_map(|kind| Some((kind.states, kind.spelling.as_ref()?)));
    let Some((_, Expr { kind, place })) = named.max_by_key(|&(states, _)| states) else {
        return error.clone();
    };
    let token = print_expr(kind, Mode::Chars);
    Error::budget(
        place,
        format!(
            "{error}, and the largest token is `{token}`; in place of a count, use `+` and check the length in code"
        ),
    )
}

impl Lexicon {
    /// The error of a table that is too large for this lexer, with the token at fault.
    pub(crate) fn too_large(&self, error: &Error) -> Error {
        blame_largest(&self.kinds, error)
    }

    /// Every kind but [`KindId::NONE`].
    pub fn kind_ids(&self) -> impl Iterator<Item = KindId> + use<> {
        ids(1..self.kinds.len())
    }

    /// The unit of each kind. As sets to tell apart, they give each a class with its number.
    pub(crate) fn kind_units(&self) -> Vec<UnitSet> {
        self.kind_ids().map(|kind| UnitSet::single(kind.into())).collect()
    }

    /// Whether a rule is one of the definition's, and is over tokens.
    pub fn is_syntax(&self, rule: RuleId) -> bool {
        self.roles.get(rule).is_some_and(|role| role.is_syntax)
    }

    /// Whether a rule of the definition is a token or a part of one.
    pub fn is_lexical(&self, rule: RuleId) -> bool {
        self.roles[rule].is_lexical
    }

    /// How each kind that has a name is written.
    pub fn spellings(&self) -> impl Iterator<Item = String> {
        self.kinds
            .iter()
            .filter_map(|kind| Some(print_expr(&key(&kind.spelling.as_ref()?.kind), self.mode)))
    }

    /// Whether a rule is a token that is not skipped.
    pub fn is_token(&self, rule: RuleId) -> bool {
        self.token_rules.contains_key(&rule)
    }

    /// The alternative of a token rule that a kind stands for.
    fn alternative_of(&self, rule: RuleId, kind: KindId) -> AlternativeId {
        AlternativeId {
            rule,
            index: self.unrefined(kind).index() - self.token_rules[&rule].first.index(),
        }
    }

    /// The kind that one refines, or else itself.
    pub(crate) fn unrefined(&self, kind: KindId) -> KindId {
        self.kinds[kind].refines.as_ref().map_or(kind, |refinement| refinement.base)
    }

    /// What the lexer gives for a kind.
    pub(crate) fn class_of(&self, kind: KindId) -> Class {
        self.kinds[kind].class(kind)
    }

    /// Whether rules can meet a token of a kind.
    pub fn is_seen(&self, kind: KindId) -> bool {
        self.kinds[kind].is_seen()
    }

    /// Under `#[tokens]`, the kind of a variant's pattern, or of all other variants for `None`.
    pub fn kind_of_variant(&self, pattern: Option<&str>) -> KindId {
        let is_wanted = |&id: &KindId| match (&self.kinds[id].spelling, pattern) {
            (Some(Expr { kind: ExprKind::Variant(known), .. }), Some(pattern)) => {
                variant_name(known) == variant_name(pattern)
            }
            (spelling, pattern) => spelling.is_none() && pattern.is_none(),
        };
        self.kind_ids().find(is_wanted).unwrap_or(KindId::NONE)
    }

    /// A shortest text of a kind, unless other kinds win wherever it matches.
    pub fn example(&self, kind: KindId) -> Option<&str> {
        self.kinds[kind].example.as_deref()
    }

    /// The input that some examples stand for. Under `#[bytes]` each of their characters is a byte.
    pub fn encoded(&self, text: &str) -> Vec<u8> {
        if self.mode == Mode::Bytes {
            text.chars().map(|unit| unit as u8).collect()
        } else {
            text.into()
        }
    }

    /// A shortest text of each kind that is skipped.
    pub(crate) fn skipped_examples(&self) -> impl Iterator<Item = &str> {
        self.kinds.iter().filter(|kind| kind.is_skipped).filter_map(|kind| kind.example.as_deref())
    }

    /// Whether some kinds are what `any` has left of the characters, in a verbatim rule.
    pub(crate) fn are_other_characters(&self, kinds: &UnitSet) -> bool {
        self.unnamed_among(kinds).is_some() && kinds.difference(&self.characters).is_empty()
    }

    fn unnamed_among(&self, kinds: &UnitSet) -> Option<u32> {
        kinds.units().find(|&kind| self.kinds[KindId::from(kind)].spelling.is_none())
    }

    /// The kinds that a terminal can meet. In a verbatim rule, `any` has the characters of all
    /// modes, and the lexer gives only those of its own.
    pub(crate) fn met_by(&self, kinds: &UnitSet) -> UnitSet {
        let Some(other) = self.unnamed_among(kinds).filter(|_| self.are_other_characters(kinds))
        else {
            return kinds.clone();
        };
        let modes =
            self.lexer.modes.iter().map(|mode| &mode.kinds).filter(|known| known.contains(other));
        kinds.intersection(&with_refinements(&self.kinds, &UnitSet::union_of(modes)))
    }

    /// The kind that one takes its name from: its last filter, or else itself.
    fn named(&self, kind: KindId) -> KindId {
        self.kinds[kind].filters().last().copied().unwrap_or(kind)
    }

    /// How the grammar writes a kind.
    pub(crate) fn spelling(&self, kind: KindId) -> Option<&ExprKind> {
        Some(&self.kinds[self.named(kind)].spelling.as_ref()?.kind)
    }

    /// For a keyword, the kind that its text would have if it were none.
    pub(crate) fn taken_from(&self, kind: KindId) -> Option<KindId> {
        let Kind { refines, taken_from, .. } = &self.kinds[kind];
        taken_from.or(refines.as_ref().map(|refinement| refinement.base))
    }

    /// What an exact list calls a kind.
    pub fn name(&self, kind: KindId) -> String {
        let named = self.named(kind);
        match &self.kinds[named].spelling {
            Some(Expr { kind: ExprKind::Variant(pattern), .. }) => {
                format!("`{}`", variant_name(pattern))
            }
            Some(Expr { kind: ExprKind::NoCase(units), .. }) if self.ignores_case => {
                self.quoted(units)
            }
            Some(Expr { kind: ExprKind::Literal(units), .. }) => self.quoted(units),
            Some(spelling) => print_expr(&spelling.kind, self.mode),
            None if self.mode == Mode::Words => "any other word".to_owned(),
            None if self.mode != Mode::Tokens && named != KindId::NONE => {
                "any other character".to_owned()
            }
            None => "some other token".to_owned(),
        }
    }

    /// A literal, without the `b` that ASCII can do without.
    fn quoted(&self, units: &[u32]) -> String {
        let mode = if units.iter().all(|&unit| unit < 0x80) { Mode::Chars } else { self.mode };
        print_expr(&ExprKind::Literal(units.to_vec()), mode)
    }

    /// The kinds that a terminal matches.
    pub(super) fn kinds_of(&self, terminal: &ExprKind) -> Option<UnitSet> {
        self.terminals.get(&key(&self.folded(terminal))).cloned()
    }

    fn folded(&self, terminal: &ExprKind) -> ExprKind {
        if self.ignores_case { terminal.without_case() } else { terminal.clone() }
    }

    /// Whether some kind matches more than one spelling, and so could take over another's text.
    pub fn has_patterns(&self) -> bool {
        self.lexer.has_modes()
            || self.kinds.iter().any(|kind| matches!(kind.rank, Rank::NoCase | Rank::Rule))
    }

    /// The terminals that take their text away from some other token.
    pub(super) fn keywords(&self) -> impl Iterator<Item = &Expr> {
        let has_patterns = self.has_patterns();
        let is_own = move |kind: &&Kind| has_patterns && kind.is_seen() && kind.refines.is_none();
        let spellings = self.kinds.iter().filter(is_own).filter_map(|kind| kind.spelling.as_ref());
        spellings.filter(|spelling| !matches!(spelling.kind, ExprKind::Rule(_)))
    }

    /// One spelling for all the ways to write one token.
    pub(super) fn canonical(&self, terminal: &ExprKind) -> ExprKind {
        let only = self.kinds_of(terminal).and_then(|kinds| kinds.only());
        let spelling = only.and_then(|kind| self.kinds[KindId::from(kind)].spelling.as_ref());
        match spelling {
            Some(spelling) if *terminal != ExprKind::Any => spelling.kind.clone(),
            _ => self.folded(terminal),
        }
    }

    /// A terminal for some kinds.
    pub(super) fn spell(&self, kinds: &UnitSet) -> ExprKind {
        let is_in_set = |id: KindId| kinds.contains(id.into());
        let any = vec![ExprKind::Any.at(&Place::Nowhere)];
        if self.kinds.ids().any(|id| is_in_set(id) && self.kinds[id].spelling.is_none()) {
            return ExprKind::Difference(any, self.spell_any_of(&|id| !is_in_set(id)));
        }
        let mut named = self.spell_any_of(&is_in_set);
        match named[0].kind {
            ExprKind::Group(_) => ExprKind::Intersection(any, named),
            _ => named.remove(0).kind,
        }
    }

    fn spell_any_of(&self, is_wanted: &dyn Fn(KindId) -> bool) -> Vec<Expr> {
        let mut seen = HashSet::new();
        let wanted = self.kinds.ids().filter(|&id| self.kinds[id].is_seen() && is_wanted(id));
        let spellings = wanted.filter_map(|id| self.spell_exactly(&self.kinds[id]));
        one_of(spellings.filter(|expr| seen.insert(expr.clone())).map(|expr| vec![expr]).collect())
    }

    /// A terminal for one kind, without the kinds that refine it.
    fn spell_exactly(&self, kind: &Kind) -> Option<Expr> {
        let siblings = self.kinds.iter().filter(|other| other.spelling == kind.spelling);
        let mut terminal = kind.spelling.clone()?;
        let mut excluded = Vec::new();
        for filter in BTreeSet::from_iter(siblings.flat_map(Kind::filters)) {
            let body = Vec::from_iter(self.kinds[*filter].spelling.clone());
            if kind.filters().contains(filter) {
                terminal = ExprKind::Intersection(vec![terminal], body).at(&Place::Nowhere);
            } else {
                excluded.push(body);
            }
        }
        if let Some(spelling) = kind.spelling.as_ref().filter(|_| kind.rank == Rank::NoCase) {
            // `nocase("if")` takes the token "if" too.
            let taken = self.kinds_of(&spelling.kind).unwrap_or_default();
            let literals = taken
                .units()
                .map(|id| &self.kinds[KindId::from(id)])
                .filter(|other| other.rank == Rank::Literal && other.refines.is_none());
            excluded.extend(literals.map(|literal| Vec::from_iter(literal.spelling.clone())));
        }
        if !excluded.is_empty() {
            terminal = ExprKind::Difference(vec![terminal], one_of(excluded)).at(&Place::Nowhere);
        }
        Some(terminal)
    }

    /// Gives a token rule a production for each of its kinds, so that a tree has the right alternative.
    pub fn with_token_alternatives(&self, mut bnf: Bnf) -> Bnf {
        for production in std::mem::take(&mut bnf.productions) {
            match (production.shape, &production.body[..]) {
                (Shape::Node(origin), &[Symbol::Terminal(id)]) if self.is_token(origin.rule) => {
                    let Terminal { units, token } = bnf.terminals[id].clone();
                    for kind in units[0].units() {
                        let terminal =
                            Terminal { units: vec![UnitSet::single(kind)], token: token.clone() };
                        let body = vec![bnf.add_terminal(terminal)];
                        let shape = Shape::Node(self.alternative_of(origin.rule, kind.into()));
                        bnf.productions.push(Production { head: production.head, body, shape });
                    }
                }
                _ => _ = bnf.productions.push(production),
            }
        }
        bnf
    }

    fn has_nodes(&self, rule: RuleId) -> bool {
        self.is_syntax(rule) || self.is_token(rule)
    }

    /// Warns of each `#[expected]` that no message can say.
    pub(super) fn never_expected(&self, definition: &Definition) -> Vec<Diagnostic> {
        let message = "this rule is skipped, or is a part of a token, so it is never expected; move `#[expected]` to a whole token";
        let rules = definition.rules.entries().filter(|&(id, rule)| {
            rule.expected.is_some() && self.is_lexical(id) && !self.has_nodes(id)
        });
        rules
            .map(|(_, rule)| Diagnostic::warning(Lint::UnusedRules, &rule.name.place, message))
            .collect()
    }

    /// Warns of each rule in `#[keep]` that leaves no node.
    pub(super) fn never_kept(&self, definition: &Definition) -> Vec<Diagnostic> {
        let ids = definition.rule_ids();
        let message = "this rule is skipped, or is a part of a token, so no tree holds it; keep a whole token";
        let names = definition.keep.iter().filter(|name| !self.has_nodes(ids[&name.text[..]]));
        names.map(|name| Diagnostic::warning(Lint::UnusedRules, &name.place, message)).collect()
    }

    /// Makes a token rule derive its token, so that it is a node with one leaf.
    pub(super) fn add_token_rule(&self, bnf: &mut Bnf, rule: RuleId) {
        let Some(&KindRange { first, last }) = self.token_rules.get(&rule) else { return };
        let kinds = with_refinements(&self.kinds, &UnitSet::range(first.into(), last.into()));
        let token = Some(ExprKind::Rule(bnf.names[rule].clone()));
        let body = vec![bnf.add_terminal(Terminal { units: vec![kinds], token })];
        let shape = Shape::Node(AlternativeId { rule, index: 0 });
        bnf.productions.push(Production { head: rule, body, shape });
    }
}

pub(super) fn one_of(mut bodies: Vec<Vec<Expr>>) -> Vec<Expr> {
    if bodies.len() == 1 {
        bodies.remove(0)
    } else {
        vec![ExprKind::Group(bodies).at(&Place::Nowhere)]
    }
}
