//! Reads the attributes of a whole grammar or machine.

use std::ops::Range;

use super::header::{Deferred, Example, Header, Passed, Required, StackCount, State};
use super::literal::Literal;
use super::parser::{Parsed, Parser, Reported};
use super::token::{Bracket, TokenKind};
use super::vocabulary::{Arguments, Attribute, Requirement, Subject};
use crate::diagnostic::{Lint, Place};
use crate::lints::Level;
use crate::model::{Mode, Name};
use crate::support::suggest;

/// Rust's own attributes for a struct, which mean nothing in a text and do no harm there.
const BUILT_IN: [&str; 8] =
    ["cfg", "cfg_attr", "deprecated", "derive", "doc", "must_use", "non_exhaustive", "repr"];

impl<'a> Parser<'a> {
    /// Reads the attributes in `outer`, and those with which `body` starts.
    pub fn header(&mut self, outer: Range<usize>, body: Range<usize>) -> Header {
        let mut header = Header::default();
        let outer = self.within(outer, Self::attribute_brackets);
        self.view(body.clone());
        let inner = self.attribute_brackets();
        let extends =
            outer.iter().chain(&inner).any(|&open| self.attribute_name(open) == "extends");
        self.is_typed = self.subject == Subject::Grammar && self.has_types(body);
        header.may_have_values = self.is_typed || extends;
        for open in outer {
            self.attribute(open, &mut header);
        }
        for open in inner {
            let is_outer = self.tokens[open - 1].kind == TokenKind::Punct('#');
            if is_outer && (self.attribute_name(open) == "doc" || self.marks_a_rule(open)) {
                header.leading.push(open);
            } else {
                self.attribute(open, &mut header);
            }
        }
        header.body = self.at..self.end;
        header
    }

    /// Whether an attribute is `#[expected]`, or is `#[token]` or `#[verbatim]` with no arguments.
    pub(super) fn marks_a_rule(&self, open: usize) -> bool {
        match self.attribute_name(open) {
            "token" | "verbatim" => self.tokens.inside(open).len() == 1,
            name => name == "expected",
        }
    }

    /// The text of an `#[expected]`.
    pub(super) fn label(&mut self, open: usize) -> Parsed<String> {
        let inside = self.tokens.inside(open);
        let place = self.tokens.place(inside.clone());
        self.within(inside, |parser| {
            let arguments = parser.arguments("expected", Attribute::Expected.arguments(), &place)?;
            let label = parser.field(&arguments, |parser| parser.string("a text in quotes"))?;
            if label.trim().is_empty() || label.contains(char::is_control) {
                return Err(parser.report(&place, r#"a message needs a few words on one line, as in `#[expected("an expression")]`"#));
            }
            Ok(label)
        })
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
        let message = if Attribute::named(name).is_some() {
            format!("`#[{name}]` applies to the whole definition; move it before the first {what}")
        } else if self.subject != Subject::Grammar {
            "a move takes no attributes, only comments".to_owned()
        } else if let Some(meant) = suggest::similar(name, ["token", "verbatim", "expected"]) {
            format!("unknown attribute `{name}`; did you mean `{meant}`?")
        } else {
            "a rule takes only `#[token]`, `#[verbatim]`, `#[expected]` and doc comments".to_owned()
        };
        self.report(&self.tokens.place(self.tokens.inside(open)), message);
    }

    fn attribute(&mut self, open: usize, header: &mut Header) {
        let name = self.attribute_name(open);
        let inside = self.tokens.inside(open);
        let place = self.tokens.place(inside.clone());
        let result = self.within(inside, |parser| {
            if let Some(level) = Level::named(name) {
                return parser.lint_levels(level, header);
            }
            if parser.subject == Subject::Grammar && parser.marks_a_rule(open) {
                return Err(
                    parser.report(&place, format!("`#[{name}]` belongs on a rule; move it there"))
                );
            }
            // Other macros have attributes of these names, which the first release passed on.
            let is_foreign = |attribute: &Attribute| {
                attribute.is_for_macros()
                    && !(header.may_have_values && attribute.applies_to(parser.subject))
            };
            match Attribute::named(name).filter(|attribute| !is_foreign(attribute)) {
                Some(attribute) if attribute.applies_to(parser.subject) => {
                    let arguments = parser.arguments(name, attribute.arguments(), &place)?;
                    parser.apply(name, attribute, arguments, place, header)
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
        let ours = || Attribute::names_for(subject);
        let meant = match name {
            _ if name.is_empty() || BUILT_IN.contains(&name) => return Ok(()),
            "final" | "finals" | "accepting" if subject != Subject::Grammar => Some("accept"),
            "initial" => Some("start"),
            _ if matches!(self.here(), Place::Tokens { .. }) => {
                let claims =
                    |name: &&str| Attribute::named(name).is_some_and(Attribute::claims_near_misses);
                suggest::similar(name, ours().filter(claims))
            }
            _ => suggest::similar(name, ours()),
        };
        let remedy = match (meant, self.here()) {
            (Some(meant), _) => format!("did you mean `{meant}`?"),
            (None, Place::Tokens { .. }) => return Ok(()),
            (None, _) => format!("the attributes are {}", ours().collect::<Vec<_>>().join(", ")),
        };
        Err(self.report(&self.here(), format!("unknown attribute `{name}`; {remedy}")))
    }

    /// The tokens in an attribute's round brackets, if it has the shape that it should.
    fn arguments(&mut self, name: &str, shape: Arguments, place: &Place) -> Parsed<Range<usize>> {
        self.at += 1;
        let arguments = match shape {
            Arguments::None => Some(0..0),
            Arguments::Optional(_) => self.eat_bracket(Bracket::Round),
            Arguments::Needed(_) => {
                self.eat_bracket(Bracket::Round).filter(|inside| !inside.is_empty())
            }
        };
        if let Some(arguments) = arguments.filter(|_| self.is_done()) {
            return Ok(arguments);
        }
        let example = match shape {
            Arguments::None => name.to_owned(),
            Arguments::Needed(inside) | Arguments::Optional(inside) => format!("{name}({inside})"),
        };
        Err(self.report(place, format!("malformed attribute; write it as `#[{example}]`")))
    }

    fn apply(
        &mut self,
        name: &str,
        attribute: Attribute,
        arguments: Range<usize>,
        place: Place,
        header: &mut Header,
    ) -> Parsed<()> {
        let fields = self.fields(arguments.clone());
        match attribute {
            Attribute::Start | Attribute::Accept => {
                let is_start = attribute == Attribute::Start;
                let slot = if is_start { &mut header.start } else { &mut header.accept };
                if slot.is_some() {
                    return Err(self.report(&place, format!("a second `#[{name}]`; keep only one")));
                }
                *slot = Some(Deferred { place, fields });
            }
            Attribute::States => header.states.extend(fields),
            Attribute::Level(fixity) => {
                header.precedence.push((fixity, Deferred { place, fields }))
            }
            Attribute::Words => self.set_mode(Mode::Words, &place, header)?,
            Attribute::Bytes => self.set_mode(Mode::Bytes, &place, header)?,
            Attribute::Tokens => {
                self.set_mode(Mode::Tokens, &place, header)?;
                header.token_type = Some(arguments);
            }
            Attribute::Stacks => match self.field(&arguments, |parser| parser.literal("1 or 2"))? {
                Literal::Number(count @ 1..=2) => {
                    header.stacks = Some(StackCount { count: count as usize, place });
                }
                _ => return Err(self.report(&place, "a machine has 1 or 2 stacks")),
            },
            Attribute::NoCase => header.ignores_case = true,
            Attribute::Recover => header.recover = Some(place),
            Attribute::LexerMode => header.lexer_modes.push(Deferred { place, fields }),
            Attribute::Skip | Attribute::Keep | Attribute::Token => {
                let names = match attribute {
                    Attribute::Skip => &mut header.skip,
                    Attribute::Keep => &mut header.keep,
                    _ => &mut header.tokens,
                };
                self.list(&fields, names, |parser| parser.name_or_string("the name of a rule"))?
            }
            Attribute::Prefer => {
                self.field(&arguments, |parser| {
                    parser
                        .eat_word(&["shift"])
                        .then_some(())
                        .ok_or_else(|| parser.expected("`shift`"))
                })?;
                header.prefers_shift = true;
            }
            Attribute::State | Attribute::Error | Attribute::Extends => {
                self.rust_attribute(name, attribute, arguments, header)?
            }
            Attribute::Yacc => header.yacc.push(Deferred { place, fields }),
            Attribute::Require => self.list(&fields, &mut header.requirements, Self::required)?,
            Attribute::File => self.list(&fields, &mut header.files, Self::file)?,
            Attribute::Valid | Attribute::Invalid => {
                let is_valid = attribute == Attribute::Valid;
                self.list(&fields, &mut header.examples, |parser| parser.example(is_valid))?;
            }
            // The first is read with the other levels of lints, and the others with their rules.
            Attribute::Allow | Attribute::Verbatim | Attribute::Expected => {}
        }
        Ok(())
    }

    fn rust_attribute(
        &mut self,
        name: &str,
        attribute: Attribute,
        arguments: Range<usize>,
        header: &mut Header,
    ) -> Parsed<()> {
        let place = self.tokens.place(arguments.clone());
        if !matches!(place, Place::Tokens { .. }) {
            return Err(
                self.report(&place, format!("only `grammar!` reads `#[{name}]`; remove it"))
            );
        }
        let is_second = match attribute {
            Attribute::State => {
                let is_named = self.within(arguments.clone(), |parser| {
                    parser.word().is_some()
                        && parser.sees_at(1, ":")
                        && arguments.len() > 2
                        && (!parser.sees_at(1, "::") || parser.sees_at(1, ":::"))
                });
                if !is_named {
                    return Err(self.report(
                        &place,
                        "malformed attribute; write it as `#[state(name: Type)]`",
                    ));
                }
                header
                    .state
                    .replace(State {
                        name: arguments.start,
                        path: arguments.start + 2..arguments.end,
                    })
                    .is_some()
            }
            Attribute::Error => header.error.replace(arguments).is_some(),
            _ => header
                .extends
                .replace(self.field(&arguments, |parser| parser.name("the name of a struct"))?)
                .is_some(),
        };
        if is_second {
            Err(self.report(&place, format!("a second `#[{name}]`; keep only one")))
        } else {
            Ok(())
        }
    }

    /// Reads every field, whatever goes wrong in one.
    fn list<T>(
        &mut self,
        fields: &[Range<usize>],
        members: &mut Vec<T>,
        read: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<()> {
        let mut outcome = Ok(());
        for field in fields {
            let add = |parser: &mut Self| read(parser).map(|member| members.push(member));
            if self.field(field, add).is_err() {
                outcome = Err(Reported);
            }
        }
        outcome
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

    fn file(&mut self) -> Parsed<Name> {
        let place = self.here();
        if !matches!(place, Place::Tokens { .. }) {
            return Err(self.report(&place, "only a macro reads `#[file]`; use `load`"));
        }
        Ok(Name { text: self.string("a path in quotes")?, place })
    }

    fn example(&mut self, is_valid: bool) -> Parsed<Example> {
        let place = self.here();
        let input = match self.literal("an example in quotes")? {
            Literal::Text(text) => text.into_bytes(),
            Literal::Char(character) => character.to_string().into_bytes(),
            Literal::Bytes(bytes) => bytes,
            Literal::Byte(byte) => vec![byte],
            Literal::Number(_) => {
                return Err(self.report(&place, "an example is text; put it in quotes"));
            }
        };
        Ok(Example { input, is_valid, place })
    }

    fn required(&mut self) -> Parsed<Required> {
        let place = self.here();
        let known = Requirement::all_for(self.subject);
        if let Some(&requirement) = known.iter().find(|known| self.eat_word(&[known.name()])) {
            return Ok(Required { requirement, place });
        }
        let names = Vec::from_iter(known.iter().map(|known| format!("`{}`", known.name())));
        Err(self.expected(&format!("one of {}", names.join(", "))))
    }

    fn lint_levels(&mut self, level: Level, header: &mut Header) -> Parsed<()> {
        let word = self.at;
        let place = self.tokens.place(self.at..self.end);
        let arguments = self.arguments("allow", Attribute::Allow.arguments(), &place)?;
        for path in self.fields(arguments) {
            let name = self.tokens.text(path.clone());
            let nearest = suggest::nearest(&name, Lint::ALL.map(Lint::name), 2);
            match Lint::ALL.into_iter().find(|lint| Some(lint.name()) == nearest) {
                Some(lint) => {
                    if lint.name() != name {
                        let message = format!("unknown lint `{name}`; did you mean `{lint}`?");
                        self.report(&self.tokens.place(path), message);
                    }
                    header.levels.set(lint, level);
                }
                None if name.starts_with("reason=") => {}
                None => header.passed.push(Passed::Lint { level: word, path }),
            }
        }
        Ok(())
    }
}
