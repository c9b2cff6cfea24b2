//! A grammar as written, whatever notation it came from.

use crate::diagnostic::Place;

/// Readers refuse expressions nested deeper than this, so code may recurse over an [`Expr`].
pub const MAX_NESTING: usize = 100;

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
    /// An item, and its least and greatest count.
    Repeat(Box<Expr>, u32, Option<u32>),
    /// `X - R`, each side a sequence.
    Difference(Vec<Expr>, Vec<Expr>),
    /// `X & R`, each side a sequence.
    Intersection(Vec<Expr>, Vec<Expr>),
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

/// A nonterminal with all of its alternatives, of which there is at least one and no two are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The head, where it first stands.
    pub name: Name,
    /// In the order written.
    pub alternatives: Vec<Alternative>,
    /// Whether it has `#[token]`.
    pub is_token: bool,
    /// Where it came from.
    pub origin: Origin,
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
}

/// A level of precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// How it binds.
    pub fixity: Fixity,
    /// Literals, variants or names of rules.
    pub operators: Vec<Expr>,
}

/// A whole grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Definition {
    /// One for each head, in the order of first appearance.
    pub rules: Vec<Rule>,
    /// The start rule, which may be undefined. `None` stands for the first head.
    pub start: Option<Name>,
    /// What terminals match.
    pub mode: Mode,
    /// The type in `#[tokens(Type)]`, as text.
    pub token_type: Option<String>,
    /// The rules in `#[skip]`.
    pub skip: Vec<Name>,
    /// Loosest first.
    pub precedence: Vec<Level>,
}

impl Name {
    pub(crate) fn invented(text: impl Into<String>) -> Self {
        Name { text: text.into(), place: Place::Nowhere }
    }
}

impl ExprKind {
    pub(crate) fn at(self, place: &Place) -> Expr {
        Expr { kind: self, place: place.clone() }
    }
}

impl Mode {
    /// The units of a text.
    pub(crate) fn units(self, text: &str) -> Vec<u32> {
        match self {
            Mode::Bytes => text.bytes().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        }
    }
}

impl Expr {
    /// Calls `visit` on this expression and all inside it, in the order written.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(bodies) => bodies.iter().flatten().for_each(|it| it.walk(visit)),
            ExprKind::Repeat(item, ..) => item.walk(visit),
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right) => {
                left.iter().chain(right).for_each(|it| it.walk(visit));
            }
            _ => {}
        }
    }
}

impl Rule {
    /// Calls `visit` on every expression of every alternative.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.alternatives.iter().flat_map(|it| &it.body).for_each(|it| it.walk(visit));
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
}

/// The variant that a pattern such as `Tok::Num(_)` names.
pub fn variant_name(pattern: &str) -> &str {
    let path = pattern.split(['(', '{']).next().unwrap_or(pattern);
    path.rsplit("::").next().unwrap_or(path).trim()
}
