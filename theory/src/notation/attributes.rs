//! The attributes of a whole grammar or machine.

use std::ops::Range;

use super::lints::{self, Level, Levels};
use super::literal::Literal;
use super::parser::{Parsed, Parser, Reported};
use super::token::{Bracket, TokenKind};
use super::{MachineKind, suggest};
use crate::diagnostic::Place;
use crate::syntax::{Fixity, Mode, Name};

/// Each attribute, an example of it, and the initials of the macros that take it.
const ATTRIBUTES: [(&str, &str, &str); 18] = [
    ("start", "start(Name)", "gpa"),
    ("valid", "valid(\"text\")", "gpa"),
    ("invalid", "invalid(\"text\")", "gpa"),
    ("allow", "allow(unused_rules)", "gpa"),
    ("require", "require(dpda)", "gpa"),
    ("file", "file(\"path\")", "gpa"),
    ("left", "left(\"+\", \"-\")", "g"),
    ("right", "right(\"^\")", "g"),
    ("nonassoc", "nonassoc(\"==\")", "g"),
    ("prefix", "prefix(\"-\")", "g"),
    ("skip", "skip(Space)", "g"),
    ("token", "token", "g"),
    ("tokens", "tokens(Type)", "g"),
    ("words", "words", "g"),
    ("bytes", "bytes", "g"),
    ("accept", "accept(state)", "pa"),
    ("states", "states(state)", "pa"),
    ("stacks", "stacks(2)", "p"),
];

/// Rust's own attributes for a struct, which mean nothing in a text and do no harm there.
const BUILT_IN: [&str; 8] =
    ["cfg", "cfg_attr", "deprecated", "derive", "doc", "must_use", "non_exhaustive", "repr"];

const REQUIREMENTS: [(&str, Requirement, &str); 6] = [
    ("dfa", Requirement::Dfa, "gpa"),
    ("dpda", Requirement::Dpda, "gpa"),
    ("ll1", Requirement::Ll1, "g"),
    ("lr1", Requirement::Lr1, "g"),
    ("unambiguous", Requirement::Unambiguous, "g"),
    ("deterministic", Requirement::Deterministic, "pa"),
];

/// What is being defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Rules.
    Grammar,
    /// Moves.
    Machine(MachineKind),
}

/// An argument of `#[require]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    /// The engine is a DFA.
    Dfa,
    /// The engine is a deterministic PDA, or a DFA.
    Dpda,
    /// The grammar is LL(1).
    Ll1,
    /// The grammar is LR(1).
    Lr1,
    /// The grammar is proved unambiguous.
    Unambiguous,
    /// No two moves clash.
    Deterministic,
}

/// An argument of `#[valid]` or `#[invalid]`.
#[derive(Clone, Debug)]
pub struct Example {
    /// The input.
    pub input: Vec<u8>,
    /// Whether it must be accepted.
    pub is_valid: bool,
    /// The literal.
    pub place: Place,
}

/// What is for rustc to read, by the indices of its tokens.
#[derive(Clone, Debug)]
pub enum Passed {
    /// A whole attribute, by its `[`.
    Attribute(usize),
    /// One lint that is not ours.
    Lint {
        /// The word `allow`, `deny` or the like.
        level: usize,
        /// The lint's path.
        path: Range<usize>,
    },
}

/// An attribute whose arguments are read along with the rules or moves.
#[derive(Clone, Debug)]
pub(super) struct Deferred {
    pub(super) place: Place,
    pub(super) fields: Vec<Range<usize>>,
}

/// What the attributes of a definition say.
#[derive(Debug, Default)]
pub struct Header {
    /// The mode, if an attribute names one.
    pub mode: Option<Mode>,
    /// The type in `#[tokens(Type)]`.
    pub token_type: Option<Range<usize>>,
    /// The paths in `#[file]`.
    pub files: Vec<Name>,
    /// In the order written.
    pub examples: Vec<Example>,
    /// In the order written.
    pub requirements: Vec<(Requirement, Place)>,
    /// The levels of our lints.
    pub levels: Levels,
    /// All that is not ours.
    pub passed: Vec<Passed>,
    pub(super) start: Option<Deferred>,
    pub(super) accept: Option<Deferred>,
    pub(super) states: Vec<Range<usize>>,
    pub(super) stacks: Option<(usize, Place)>,
    pub(super) skip: Vec<Name>,
    pub(super) precedence: Vec<(Fixity, Deferred)>,
    /// Whether an attribute of ours was lost to an error, so that its absence is no news.
    pub is_incomplete: bool,
    /// The `[` of each attribute that belongs to the first rule or move.
    pub(super) leading: Vec<usize>,
    /// The rules or moves.
    pub(super) body: Range<usize>,
}

impl Subject {
    /// The macro that declares it.
    pub fn macro_name(self) -> &'static str {
        match self {
            Subject::Grammar => "grammar",
            Subject::Machine(MachineKind::Pda) => "pda",
            Subject::Machine(MachineKind::Automaton) => "automaton",
        }
    }

    fn is_among(self, initials: &str) -> bool {
        initials.contains(&self.macro_name()[..1])
    }
}

impl<'a> Parser<'a> {
    /// Reads the attributes in `outer`, and those with which `body` starts.
    pub fn header(&mut self, outer: Range<usize>, body: Range<usize>) -> Header {
        let mut header = Header::default();
        for open in self.within(outer, Self::attribute_brackets) {
            self.attribute(open, &mut header);
        }
        (self.at, self.end) = (body.start, body.end);
        for open in self.attribute_brackets() {
            let is_outer = self.tokens[open - 1].kind == TokenKind::Punct('#');
            if is_outer && matches!(self.attribute_name(open), "token" | "doc") {
                header.leading.push(open);
            } else {
                self.attribute(open, &mut header);
            }
        }
        header.body = self.at..self.end;
        header
    }

    /// Moves past any attributes, and gives the `[` of each.
    pub(super) fn attribute_brackets(&mut self) -> Vec<usize> {
        let mut brackets = Vec::new();
        while self.eat("#") {
            self.eat("!");
            match self.eat_bracket(Bracket::Square) {
                Some(inside) => brackets.push(inside.start - 1),
                None => drop(self.expected("`[` after `#` (a comment starts with `//`)")),
            }
        }
        brackets
    }

    /// The name of an attribute, or nothing for a path such as `rustfmt::skip`.
    pub(super) fn attribute_name(&self, open: usize) -> &'a str {
        match &self.tokens[open + 1].kind {
            TokenKind::Word(name) if self.tokens[open + 2].kind != TokenKind::Punct(':') => name,
            _ => "",
        }
    }

    /// Reports an attribute that stands on a rule or a move, and does not belong there.
    pub(super) fn misplaced_attribute(&mut self, open: usize, what: &str) {
        let name = self.attribute_name(open);
        let message = if ATTRIBUTES.iter().any(|it| it.0 == name) {
            format!("`#[{name}]` applies to the whole definition; move it before the first {what}")
        } else if self.subject != Subject::Grammar {
            "a move takes no attributes, only comments".to_owned()
        } else if suggest::similar(name, ["token"]).is_some() {
            format!("unknown attribute `{name}`; did you mean `token`?")
        } else {
            "a rule takes only `#[token]` and doc comments".to_owned()
        };
        self.report(&self.tokens.place(self.tokens.inside(open)), message);
    }

    fn attribute(&mut self, open: usize, header: &mut Header) {
        let (name, inside) = (self.attribute_name(open), self.tokens.inside(open));
        let place = self.tokens.place(inside.clone());
        let result = self.within(inside, |parser| {
            if let Some(level) = Level::named(name) {
                return parser.lint_levels(level, header);
            }
            match ATTRIBUTES.iter().find(|it| it.0 == name) {
                Some(known) if parser.subject.is_among(known.2) => {
                    let arguments = parser.arguments(known.1, &place)?;
                    parser.apply(name, arguments, place, header)
                }
                Some(_) => {
                    let subject = parser.subject.macro_name();
                    let message = format!("`{subject}!` has no attribute `{name}`; remove it");
                    Err(parser.report(&parser.here(), message))
                }
                None => parser.foreign(name).map(|()| header.passed.push(Passed::Attribute(open))),
            }
        });
        header.is_incomplete |= result.is_err();
    }

    /// Refuses a near miss of one of our attributes, and in a text whatever no compiler will read.
    fn foreign(&mut self, name: &str) -> Parsed<()> {
        let subject = self.subject;
        let ours = || ATTRIBUTES.iter().filter(|it| subject.is_among(it.2)).map(|it| it.0);
        let meant = match name {
            _ if name.is_empty() || BUILT_IN.contains(&name) => return Ok(()),
            "final" | "finals" | "accepting" if subject != Subject::Grammar => Some("accept"),
            "initial" => Some("start"),
            _ => suggest::similar(name, ours()),
        };
        let remedy = match (meant, self.here()) {
            (Some(meant), _) => format!("did you mean `{meant}`?"),
            (None, Place::Tokens(..)) => return Ok(()),
            (None, _) => format!("the attributes are {}", ours().collect::<Vec<_>>().join(", ")),
        };
        Err(self.report(&self.here(), format!("unknown attribute `{name}`; {remedy}")))
    }

    /// The tokens in an attribute's round brackets, if it has the shape of `example`.
    fn arguments(&mut self, example: &str, place: &Place) -> Parsed<Range<usize>> {
        self.at += 1;
        let arguments = match example.contains('(') {
            true => self.eat_bracket(Bracket::Round),
            false => Some(0..0),
        };
        let may_be_empty = ["accept", "valid", "invalid", "allow"];
        let is_optional =
            !example.contains('(') || may_be_empty.iter().any(|it| example.starts_with(it));
        match arguments {
            Some(range) if self.is_done() && (is_optional || !range.is_empty()) => Ok(range),
            _ => {
                Err(self.report(place, format!("malformed attribute; write it as `#[{example}]`")))
            }
        }
    }

    fn apply(
        &mut self,
        name: &str,
        arguments: Range<usize>,
        place: Place,
        header: &mut Header,
    ) -> Parsed<()> {
        let deferred = Deferred { fields: self.fields(arguments.clone()), place: place.clone() };
        match name {
            "start" | "accept" => {
                let slot = if name == "start" { &mut header.start } else { &mut header.accept };
                if slot.is_some() {
                    return Err(self.report(&place, format!("a second `#[{name}]`; keep only one")));
                }
                *slot = Some(deferred);
            }
            "states" => header.states.extend(deferred.fields),
            "left" => header.precedence.push((Fixity::Left, deferred)),
            "right" => header.precedence.push((Fixity::Right, deferred)),
            "nonassoc" => header.precedence.push((Fixity::NonAssoc, deferred)),
            "prefix" => header.precedence.push((Fixity::Prefix, deferred)),
            "words" => self.set_mode(Mode::Words, &place, header)?,
            "bytes" => self.set_mode(Mode::Bytes, &place, header)?,
            "tokens" => {
                self.set_mode(Mode::Tokens, &place, header)?;
                header.token_type = Some(arguments);
            }
            "stacks" => match self.field(&arguments, |it| it.literal("1 or 2"))? {
                Literal::Number(count @ 1..=2) => header.stacks = Some((count as usize, place)),
                _ => return Err(self.report(&place, "a machine has 1 or 2 stacks")),
            },
            "token" => {
                return Err(self.report(&place, "`#[token]` belongs on a rule; move it there"));
            }
            _ => {
                let read = |it| self.field(it, |parser| parser.list_member(name, header));
                if deferred.fields.iter().map(read).filter(Result::is_err).count() > 0 {
                    return Err(Reported);
                }
            }
        }
        Ok(())
    }

    fn set_mode(&mut self, mode: Mode, place: &Place, header: &mut Header) -> Parsed<()> {
        if header.mode.is_some() {
            let message = "a grammar has one kind of input; keep one of `#[bytes]`, `#[words]` \
                           and `#[tokens]`";
            return Err(self.report(place, message));
        }
        header.mode = Some(mode);
        Ok(())
    }

    fn list_member(&mut self, attribute: &str, header: &mut Header) -> Parsed<()> {
        let place = self.here();
        match attribute {
            "skip" => header.skip.push(self.name_or_string("the name of a rule")?),
            "require" => header.requirements.push((self.requirement()?, place)),
            "file" if !matches!(place, Place::Tokens(..)) => {
                return Err(self.report(&place, "only a macro reads `#[file]`; use `load`"));
            }
            "file" => header.files.push(Name { text: self.string("a path in quotes")?, place }),
            _ => {
                let input = match self.literal("an example in quotes")? {
                    Literal::Text(text) => text.into_bytes(),
                    Literal::Char(character) => character.to_string().into_bytes(),
                    Literal::Bytes(bytes) => bytes,
                    Literal::Byte(byte) => vec![byte],
                    Literal::Number(_) => {
                        return Err(self.report(&place, "an example is text; put it in quotes"));
                    }
                };
                header.examples.push(Example { input, is_valid: attribute == "valid", place });
            }
        }
        Ok(())
    }

    fn requirement(&mut self) -> Parsed<Requirement> {
        let (subject, word) = (self.subject, self.word().unwrap_or(""));
        let known = || REQUIREMENTS.iter().filter(|it| subject.is_among(it.2));
        if let Some(found) = known().find(|it| it.0 == word) {
            self.at += 1;
            return Ok(found.1);
        }
        let names: Vec<_> = known().map(|it| format!("`{}`", it.0)).collect();
        Err(self.expected(&format!("one of {}", names.join(", "))))
    }

    fn lint_levels(&mut self, level: Level, header: &mut Header) -> Parsed<()> {
        let (word, place) = (self.at, self.tokens.place(self.at..self.end));
        let arguments = self.arguments("allow(unused_rules)", &place)?;
        for path in self.fields(arguments) {
            let name = self.tokens.text(path.clone());
            match suggest::nearest(&name, lints::ALL, 2) {
                Some(lint) if lint == name => header.levels.set(lint, level),
                Some(lint) => {
                    let message = format!("unknown lint `{name}`; did you mean `{lint}`?");
                    self.report(&self.tokens.place(path), message);
                    header.levels.set(lint, level);
                }
                None if name.starts_with("reason=") => {}
                None => header.passed.push(Passed::Lint { level: word, path }),
            }
        }
        Ok(())
    }
}
