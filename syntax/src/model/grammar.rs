//! A grammar as written, whatever notation it came from.

use std::collections::{HashMap, HashSet};
use std::ops::{Index, Range};

use super::modes::LexerMode;
use super::typed::Typed;
use super::units::UnitSet;
use super::yacc::{Yacc, YaccMarks};
use crate::diagnostic::Place;
use crate::support::IdVec;
use crate::support::digraph::Edges;

/// Readers refuse expressions nested deeper than this, so code may recurse over an [`Expr`].
pub const MAX_NESTING: usize = 100;

/// The greatest count in `X{n}` or `X{n,m}`.
pub const MAX_REPETITION: u32 = 65_535;

crate::id! {
    /// A rule. Lowering keeps the ids of a definition's rules, and numbers its own after them.
    pub struct RuleId;
}

/// One alternative of one rule of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AlternativeId {
    /// The rule.
    pub rule: RuleId,
    /// Its place among that rule's alternatives, from 0.
    pub index: usize,
}

/// What the terminals of a grammar match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Characters, or a lexer's tokens if any rule is skipped or is a token.
    #[default]
    Chars,
    /// `#[bytes]`.
    Bytes,
    /// `#[words]`.
    Words,
    /// `#[tokens(Type)]`. At run time, the input is the variants' names as words.
    Tokens,
}

/// A name, where it was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// The name itself, with no `r#` or `<"…">` around it.
    pub text: String,
    /// Where it stands.
    pub place: Place,
}

/// One item of a rule's body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands.
    pub place: Place,
}

/// The forms of an [`Expr`]. Units are code points, or bytes in [`Mode::Bytes`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// A nonterminal.
    Rule(String),
    /// One or more units: one leaf. The empty word is an empty sequence, never a literal.
    Literal(Vec<u32>),
    /// `nocase("…")`: a literal whose ASCII letters match in either case.
    NoCase(Vec<u32>),
    /// One unit of an inclusive range. Surrogates in it are ignored.
    Range(u32, u32),
    /// Any one unit.
    Any,
    /// `regex("…")`.
    Regex(String),
    /// A variant as a pattern, such as `Tok::Num(_)`. Its last segment identifies it.
    Variant(String),
    /// ABNF prose, without its angle brackets. It derives nothing, and does not compile.
    Prose(String),
    /// Alternatives in brackets, each a sequence.
    Group(Vec<Vec<Expr>>),
    /// An item, some number of times.
    Repeat(Box<Expr>, Counts),
    /// `X* % S`, and its like.
    Separated(Box<Separated>),
    /// `X - R`, each side a sequence.
    Difference(Vec<Expr>, Vec<Expr>),
    /// `X & R`, each side a sequence.
    Intersection(Vec<Expr>, Vec<Expr>),
    /// `!R`, the last item of a token's alternative.
    NotBefore(Box<Expr>),
}

/// An item, some number of times, with a separator between.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Separated {
    /// What is repeated.
    pub item: Expr,
    /// How often.
    pub counts: Counts,
    /// What stands between.
    pub separator: Expr,
    /// Whether one may stand after the last item too: `%%`.
    pub may_trail: bool,
}

impl Separated {
    /// The counts of the items after the first, if there can be a first.
    pub fn later_counts(&self) -> Option<Counts> {
        let Counts { least, most } = self.counts;
        (most != Some(0))
            .then(|| Counts { least: least.saturating_sub(1), most: most.map(|most| most - 1) })
    }
}

/// How often an item is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Counts {
    /// The least count.
    pub least: u32,
    /// The greatest, if there is one.
    pub most: Option<u32>,
}

impl Counts {
    /// `X*`.
    pub const STAR: Counts = Counts { least: 0, most: None };
    /// `X+`.
    pub const PLUS: Counts = Counts { least: 1, most: None };
    /// `X?`.
    pub const OPTIONAL: Counts = Counts { least: 0, most: Some(1) };

    /// The greatest number that is written.
    pub fn greatest(self) -> u32 {
        self.least.max(self.most.unwrap_or(0))
    }
}

/// One alternative of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// Empty for the empty word.
    pub body: Vec<Expr>,
    /// The name after `as`.
    pub label: Option<Name>,
    /// The whole body.
    pub place: Place,
    /// What a yacc file says of it.
    pub yacc: YaccMarks,
    /// Its bindings and its action, in a grammar with types.
    pub typed: Option<Box<Typed>>,
}

impl Alternative {
    /// An alternative that is only a body.
    pub fn new(body: Vec<Expr>, place: Place) -> Self {
        Alternative { body, label: None, place, yacc: YaccMarks::default(), typed: None }
    }
}

/// Where a rule came from.
#[derive(Clone, Copy, Debug, Default)]
pub enum Origin {
    /// The macro's braces, a string, or a construction.
    #[default]
    Inline,
    /// A file, whose unreachable rules draw no warning.
    File,
    /// An ABNF file, whose names ignore case.
    Abnf,
    /// One of ABNF's core rules, which any other definition replaces.
    Core,
}

/// All origins compare equal, so that syntax compares by content.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl Origin {
    /// Whether the names in a rule of this origin ignore case.
    pub fn ignores_case(self) -> bool {
        matches!(self, Origin::Abnf | Origin::Core)
    }
}

/// A nonterminal with all of its alternatives, of which there is at least one and no two are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The head, where it first stands.
    pub name: Name,
    /// In the order written.
    pub alternatives: Vec<Alternative>,
    /// Whether it has `#[token]`.
    pub is_token: bool,
    /// Whether it has `#[verbatim]`.
    pub is_verbatim: bool,
    /// The text in its `#[expected]`.
    pub expected: Option<String>,
    /// Where it came from.
    pub origin: Origin,
    /// The tokens of its type.
    pub value_type: Option<Range<usize>>,
}

impl Rule {
    /// A rule that is only its alternatives.
    pub fn new(name: Name, alternatives: Vec<Alternative>, origin: Origin) -> Self {
        Rule {
            name,
            alternatives,
            is_token: false,
            is_verbatim: false,
            expected: None,
            origin,
            value_type: None,
        }
    }

    /// Calls `visit` on every expression of every alternative.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.alternatives.iter().flat_map(|one| &one.body).for_each(|item| item.walk(visit));
    }
}

/// How the operators of a precedence level bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `#[left]`.
    Left,
    /// `#[right]`.
    Right,
    /// `#[nonassoc]`.
    NonAssoc,
    /// `#[prefix]`.
    Prefix,
    /// `#[postfix]`.
    Postfix,
    /// Bison's `%precedence`, which settles nothing between operators of one level.
    Unspecified,
}

impl Fixity {
    /// The name of its attribute.
    pub const fn name(self) -> &'static str {
        match self {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::NonAssoc => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
            Fixity::Unspecified => "precedence",
        }
    }
}

/// A level of precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// How it binds.
    pub fixity: Fixity,
    /// Literals, variants, or names of rules or of labels.
    pub operators: Vec<Expr>,
}

/// A whole grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Definition {
    /// One for each head, in the order of first appearance.
    pub rules: IdVec<RuleId, Rule>,
    /// The start rule, which may be undefined. `None` stands for the first head.
    pub start: Option<Name>,
    /// What terminals match.
    pub mode: Mode,
    /// The type in `#[tokens(Type)]`, as text.
    pub token_type: Option<String>,
    /// The rules in `#[skip]`.
    pub skip: Vec<Name>,
    /// The names in `#[token(…)]` that no rule has yet. The others have marked their rules.
    pub unmarked_tokens: Vec<Name>,
    /// Whether it has `#[nocase]`.
    pub ignores_case: bool,
    /// Those in `#[lexer_mode(…)]`.
    pub lexer_modes: Vec<LexerMode>,
    /// Loosest first.
    pub precedence: Vec<Level>,
    /// A yacc file's precedence, which counts only where there is no other.
    pub yacc: Yacc,
    /// Whether it has `#[prefer(shift)]`.
    pub prefers_shift: bool,
    /// Whether it has `#[recover]`.
    pub recovers: bool,
    /// The rules in `#[keep]`. With none, a tree is whole.
    pub keep: Vec<Name>,
}

impl Name {
    /// A name that stands nowhere.
    pub fn invented(text: impl Into<String>) -> Self {
        Name { text: text.into(), place: Place::Nowhere }
    }
}

impl ExprKind {
    /// Whether it is a name or a terminal, and so has no parts.
    pub fn is_atom(&self) -> bool {
        use ExprKind::{Any, Literal, NoCase, Prose, Range, Regex, Rule, Variant};
        matches!(
            self,
            Rule(_) | Literal(_) | NoCase(_) | Range(..) | Any | Regex(_) | Variant(_) | Prose(_)
        )
    }

    /// The same, but a literal with ASCII letters in it ignores their case.
    pub fn without_case(&self) -> ExprKind {
        let is_letter =
            |&unit: &u32| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphabetic());
        match self {
            ExprKind::Literal(units) if units.iter().any(is_letter) => {
                ExprKind::NoCase(units.clone())
            }
            other => other.clone(),
        }
    }

    /// The expression of this kind at a place.
    pub fn at(self, place: &Place) -> Expr {
        Expr { kind: self, place: place.clone() }
    }
}

impl Mode {
    /// The units of a text.
    pub fn units(self, text: &str) -> Vec<u32> {
        match self {
            Mode::Bytes => text.bytes().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        }
    }

    /// What its text is made of, whether or not that is cut into words or tokens.
    pub fn of_text(self) -> Mode {
        if self == Mode::Bytes { Mode::Bytes } else { Mode::Chars }
    }

    /// Every character, or every byte.
    pub fn universe(self) -> UnitSet {
        if self == Mode::Bytes { UnitSet::range(0, 0xFF) } else { UnitSet::chars() }
    }
}

impl Expr {
    /// Calls `visit` on this expression and all inside it, in the order written.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(bodies) => bodies.iter().flatten().for_each(|item| item.walk(visit)),
            ExprKind::Repeat(item, _) | ExprKind::NotBefore(item) => item.walk(visit),
            ExprKind::Separated(list) => {
                list.item.walk(visit);
                list.separator.walk(visit);
            }
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right) => {
                left.iter().chain(right).for_each(|item| item.walk(visit));
            }
            _ => {}
        }
    }

    /// As [`walk`](Self::walk), to change them.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        visit(self);
        match &mut self.kind {
            ExprKind::Group(bodies) => {
                bodies.iter_mut().flatten().for_each(|item| item.walk_mut(visit))
            }
            ExprKind::Repeat(item, _) | ExprKind::NotBefore(item) => item.walk_mut(visit),
            ExprKind::Separated(list) => {
                list.item.walk_mut(visit);
                list.separator.walk_mut(visit);
            }
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right) => {
                left.iter_mut().chain(right).for_each(|item| item.walk_mut(visit));
            }
            _ => {}
        }
    }
}

impl Definition {
    /// The name of the start rule. A definition with no rules has one all the same.
    pub fn start_name(&self) -> &str {
        self.start
            .as_ref()
            .or(self.rules.first().map(|rule| &rule.name))
            .map_or("S", |name| &name.text)
    }

    /// The rule of each name.
    pub fn rule_ids(&self) -> HashMap<&str, RuleId> {
        self.rules.entries().map(|(id, rule)| (&rule.name.text[..], id)).collect()
    }

    /// The defined rules that each rule names.
    pub fn uses(&self) -> Edges<RuleId> {
        let ids = self.rule_ids();
        let mut uses = self.rules.each(Vec::new());
        for (id, rule) in self.rules.entries() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    uses[id].extend(ids.get(&name[..]));
                }
            });
        }
        uses
    }

    /// Makes tokens of the rules that `#[token(…)]` names.
    pub(crate) fn mark_tokens(&mut self) {
        let names = std::mem::take(&mut self.unmarked_tokens);
        let ids = if names.is_empty() { HashMap::new() } else { self.rule_ids() };
        let found = Vec::from_iter(names.iter().map(|name| ids.get(&name.text[..]).copied()));
        for (name, id) in names.into_iter().zip(found) {
            match id {
                Some(id) => self.rules[id].is_token = true,
                None => self.unmarked_tokens.push(name),
            }
        }
    }

    /// The rules that a tree can hold: all, or under `#[keep]` those and the start.
    pub fn kept_rules(&self) -> Vec<RuleId> {
        let listed = HashSet::<&str>::from_iter(self.keep.iter().map(|name| &name.text[..]));
        let is_kept =
            |name: &str| listed.is_empty() || listed.contains(name) || name == self.start_name();
        self.rules.ids().filter(|&id| is_kept(&self.rules[id].name.text)).collect()
    }

    /// The distinct labels, in the order of their first use.
    pub fn labels(&self) -> Vec<&Name> {
        let mut seen = HashSet::new();
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let labels = alternatives.filter_map(|alternative| alternative.label.as_ref());
        labels.filter(|label| seen.insert(&label.text)).collect()
    }
}

impl Index<AlternativeId> for Definition {
    type Output = Alternative;

    fn index(&self, id: AlternativeId) -> &Alternative {
        &self.rules[id.rule].alternatives[id.index]
    }
}

/// The variant that a pattern such as `Tok::Num(_)` names.
pub fn variant_name(pattern: &str) -> &str {
    let path = pattern.split(['(', '{']).next().unwrap_or(pattern);
    path.rsplit("::").next().unwrap_or(path).trim()
}
