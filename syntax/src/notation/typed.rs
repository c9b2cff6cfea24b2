//! Types on rules, bindings and actions. The Rust in them is only found here, and not read.

use std::ops::Range;

use super::parser::{Parsed, Parser};
use super::token::{Bracket, TokenKind};
use crate::diagnostic::Place;
use crate::model::typed::{Action, Binding};

/// The words of a type after which more of it must come.
const PREFIXES: [&str; 7] = ["const", "dyn", "extern", "for", "impl", "mut", "unsafe"];
const FUNCTIONS: [&str; 4] = ["fn", "Fn", "FnMut", "FnOnce"];

impl Parser<'_> {
    /// Whether some rules have a type or an action. Only then is `name:` a binding, and not a head with
    /// a wrong arrow.
    pub(super) fn has_types(&mut self, body: Range<usize>) -> bool {
        self.within(body, |parser| {
            while !parser.is_done() {
                if parser.sees_action() || parser.sees_typed_head() {
                    return true;
                }
                parser.skip();
            }
            false
        })
    }

    fn sees_action(&self) -> bool {
        self.sees("=>")
            && matches!(self.peek(2), TokenKind::Open(Bracket::Curly) | TokenKind::Punct('|'))
    }

    /// Whether a name, a type and an arrow come next. `=>` is left out: that is a binding and an action.
    pub(super) fn sees_typed_head(&self) -> bool {
        self.head_type().is_some_and(|range| self.arrow_at(range.end - self.at) != Some("=>"))
    }

    /// The type in `Name: Type ->`, or with another arrow, if that comes next.
    pub(super) fn head_type(&self) -> Option<Range<usize>> {
        let colon = self.name_length().filter(|&length| self.arrow_at(length) == Some(":"))?;
        let mut ahead = colon + 1;
        // The arrow after a function's brackets is the rule's only if no other comes.
        let mut end = None;
        let mut is_whole = false;
        let mut is_function = false;
        let mut has_bounds = false;
        loop {
            let arrow = self.arrow_at(ahead).filter(|&arrow| arrow != ":" && is_whole);
            let next = self.tokens[(self.at + ahead).min(self.end)].after - self.at;
            (is_whole, ahead) = match self.peek(ahead) {
                _ if arrow.is_some() => {
                    end = Some(ahead);
                    if !std::mem::take(&mut is_function) || arrow != Some("->") {
                        break;
                    }
                    (false, ahead + 2)
                }
                TokenKind::Word(word) if !is_whole => {
                    is_function = FUNCTIONS.contains(&&word[..]);
                    has_bounds |= word == "dyn" || word == "impl";
                    (!PREFIXES.contains(&&word[..]), next)
                }
                TokenKind::Open(Bracket::Round | Bracket::Square) if !is_whole || is_function => {
                    (true, next)
                }
                TokenKind::Punct('<') if !matches!(self.peek(next), TokenKind::Literal(text) if text.ends_with('"')) =>
                {
                    let is_binder =
                        matches!(self.peek(ahead - 1), TokenKind::Word(word) if word == "for");
                    let Some(after) = self.after_angle_brackets(ahead) else { break };
                    (!is_binder, after)
                }
                TokenKind::Punct(':') if self.sees_at(ahead, "::") => (false, ahead + 2),
                TokenKind::Punct('\'') if !is_whole => (self.sees_at(ahead - 1, "+"), ahead + 2),
                TokenKind::Punct('&' | '*') if !is_whole => (false, next),
                TokenKind::Punct('+') if has_bounds => (false, next),
                TokenKind::Punct('!') => (!is_whole, next),
                _ => break,
            };
        }
        Some(self.at + colon + 1..self.at + end?)
    }

    /// How far ahead the `>` for a `<` lies, and one more.
    fn after_angle_brackets(&self, mut ahead: usize) -> Option<usize> {
        let mut depth = 0;
        loop {
            match self.peek(ahead) {
                TokenKind::End | TokenKind::Punct(';' | '|') => return None,
                TokenKind::Punct('<') => depth += 1,
                TokenKind::Punct('>') if !self.sees_at(ahead - 1, "-") => depth -= 1,
                _ => {}
            }
            ahead = self.tokens[self.at + ahead].after - self.at;
            if depth == 0 {
                return Some(ahead);
            }
        }
    }

    /// Whether `name:` or `mut name:` comes next.
    pub(super) fn sees_binding(&self) -> bool {
        let name =
            usize::from(self.word() == Some("mut") && matches!(self.peek(1), TokenKind::Word(_)));
        self.reads_bindings
            && matches!(self.peek(name), TokenKind::Word(_))
            && self.sees_at(name + 1, ":")
            && (self.arrow_at(name + 1) == Some(":") || self.sees_at(name + 1, ":::"))
            && !self.sees_typed_head()
    }

    pub(super) fn binding(&mut self) -> Option<Binding> {
        self.sees_binding().then(|| {
            let is_mutable = !self.sees_at(1, ":");
            let name = self.at + usize::from(is_mutable);
            self.at = name + 2;
            Binding { name, is_mutable }
        })
    }

    /// The names of a variant's fields, if its brackets hold nothing but `name: _`, `_` and `..`.
    pub(super) fn field_bindings(&self, inside: Range<usize>) -> Option<Vec<Binding>> {
        let mut bindings = Vec::new();
        for field in self.fields(inside) {
            let is_wildcard =
                |kind: &TokenKind| matches!(kind, TokenKind::Punct('.')) || kind.to_string() == "_";
            match &self.tokens[field.clone()] {
                [name, colon, rest]
                    if self.is_typed
                        && colon.kind == TokenKind::Punct(':')
                        && is_wildcard(&rest.kind) =>
                {
                    matches!(name.kind, TokenKind::Word(_)).then_some(())?;
                    bindings.push(Binding { name: field.start, is_mutable: false });
                }
                tokens => tokens.iter().all(|token| is_wildcard(&token.kind)).then_some(())?,
            }
        }
        Some(bindings)
    }

    pub(super) fn action(&mut self) -> Parsed<Option<Action>> {
        if !self.is_typed || !self.eat("=>") {
            return Ok(None);
        }
        let mut span = None;
        if self.sees("|") && self.word_at(1).is_some() && self.sees_at(2, "|") {
            span = Some(self.at + 1);
            self.at += 3;
        }
        let block = self.at;
        if self.eat_bracket(Bracket::Curly).is_none() {
            let message = format!(
                "expected `{{`, found {}; an action is written `=> {{ … }}` or `=> |span| {{ … }}`",
                self.found()
            );
            return Err(self.report(&self.here(), message));
        }
        if self.sees(",") {
            let message = "expected `|` or `;`, found `,`; alternatives are separated by `|`";
            return Err(self.report(&self.here(), message));
        }
        Ok(Some(Action { span, block }))
    }

    /// Refuses Rust in a text, where no compiler will read it.
    pub(super) fn refuse_in_text(&mut self, tokens: Range<usize>) {
        let place = self.tokens.place(tokens);
        if !matches!(place, Place::Tokens { .. }) && self.problems.is_empty() {
            self.report(
                &place,
                "only `grammar!` takes types and actions; a text holds the plain grammar",
            );
        }
    }
}
