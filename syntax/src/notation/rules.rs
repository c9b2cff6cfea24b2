//! A grammar's rules, and recovery from a broken one.

use std::ops::Range;

use super::expr::Sequence;
use super::header::Header;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, TokenKind};
use crate::model::typed::Typed;
use crate::model::{
    Alternative, Definition, Expr, ExprKind, Level, Mode, Name, Origin, Rule, RuleBuilder,
};
use crate::spelling::print_name;

/// A grammar as the parser read it.
#[derive(Debug)]
pub struct Rules {
    /// After a syntax error it still has every head, but a body may be a stand-in.
    pub definition: Definition,
    /// The doc comments of its rules.
    pub docs: Vec<Doc>,
    /// Every variant pattern, as written.
    pub patterns: Vec<Name>,
}

/// A doc comment on a rule.
#[derive(Debug)]
pub struct Doc {
    /// The name of the rule.
    pub rule: String,
    /// The index of its `[`.
    pub open: usize,
}

impl Parser<'_> {
    /// Reads the rules that follow `header`, in `mode` unless the header names another.
    pub fn rules(&mut self, header: &Header, mode: Mode) -> Rules {
        self.mode = header.mode.unwrap_or(mode);
        self.view(header.body.clone());
        let mut builder = RuleBuilder::default();
        let mut docs = Vec::new();
        let mut attributes = header.leading.clone();
        while !self.is_done() {
            let head = self.rule(&mut builder);
            for open in attributes {
                match (
                    self.attribute_name(open),
                    head.as_ref().and_then(|name| builder.rule_mut(name)),
                ) {
                    ("token", Some(rule)) if self.marks_a_rule(open) => rule.is_token = true,
                    ("verbatim", Some(rule)) if self.marks_a_rule(open) => rule.is_verbatim = true,
                    ("expected", Some(rule)) => {
                        if let Ok(label) = self.label(open)
                            && rule.expected.replace(label).is_some()
                        {
                            self.report(
                                &self.tokens.place(self.tokens.inside(open)),
                                "a second `#[expected]` for this rule; keep only one",
                            );
                        }
                    }
                    (name @ ("token" | "verbatim"), Some(_)) => {
                        let place = self.tokens.place(self.tokens.inside(open));
                        self.report(
                            &place,
                            format!("malformed attribute; write it as `#[{name}]`"),
                        );
                    }
                    ("doc", Some(rule)) => docs.push(Doc { rule: rule.name.text.clone(), open }),
                    ("doc" | "token" | "verbatim" | "expected", None) => {}
                    _ => self.misplaced_attribute(open, "rule"),
                }
            }
            attributes = self.attribute_brackets();
        }
        for open in attributes {
            if self.attribute_name(open) != "doc" {
                let place = self.tokens.place(self.tokens.inside(open));
                self.report(&place, "no rule follows this attribute; move it before the rules");
            }
        }
        let mut definition = Definition {
            rules: builder.finish(),
            start: self.start_rule(header),
            mode: self.mode,
            token_type: header.token_type.clone().map(|range| self.tokens.text(range)),
            skip: header.skip.clone(),
            unmarked_tokens: header.tokens.clone(),
            ignores_case: header.ignores_case,
            lexer_modes: self.lexer_modes(header),
            precedence: self.precedence(header),
            yacc: self.yacc(header),
            prefers_shift: header.prefers_shift || !header.yacc.is_empty(),
            recovers: header.recover.is_some(),
            keep: header.keep.clone(),
        };
        definition.mark_tokens();
        Rules { definition, docs, patterns: std::mem::take(&mut self.patterns) }
    }

    fn start_rule(&mut self, header: &Header) -> Option<Name> {
        let start = header.start.as_ref()?;
        let [field] = &start.fields[..] else {
            self.report(&start.place, "a grammar has one start rule; write `#[start(Rule)]`");
            return None;
        };
        self.field(field, |parser| parser.name_or_string("the name of a rule")).ok()
    }

    fn precedence(&mut self, header: &Header) -> Vec<Level> {
        let mut levels = Vec::new();
        for (fixity, level) in &header.precedence {
            let operators =
                level.fields.iter().filter_map(|field| self.field(field, Self::operator).ok());
            levels.push(Level { fixity: *fixity, operators: operators.collect() });
        }
        levels
    }

    fn operator(&mut self) -> Parsed<Expr> {
        let first = self.at;
        match <[_; 1]>::try_from(self.primary(0)?.items) {
            Ok([only]) if is_operator(&only.kind) => Ok(only),
            _ => {
                Err(self.report_from(first, "an operator is a literal, a variant or a rule's name"))
            }
        }
    }

    /// Reads one rule or moves past it, and gives its head.
    fn rule(&mut self, builder: &mut RuleBuilder) -> Option<String> {
        if self.eat(";") {
            self.report_from(self.at - 1, "expected a rule, found `;`; remove it");
            return None;
        }
        let first = self.at;
        let mut heads = Vec::new();
        let value_type = self.head_type().filter(|_| self.is_typed);
        let result = match &value_type {
            Some(range) => self.typed_head(range.clone(), &mut heads),
            None => self.head(&mut heads),
        };
        self.reads_bindings =
            self.is_typed && self.tokens[self.at.max(1) - 1].kind != TokenKind::Punct(':');
        let result = result.and_then(|()| self.alternatives(&heads[0], builder));
        if result.is_err() {
            self.recover(first);
        }
        // A broken rule still defines its name, or each use of it would be an error too.
        for head in &heads {
            if builder.rule_mut(&head.text).is_none() {
                let place = head.place.clone();
                let body = vec![ExprKind::Prose(String::new()).at(&place)];
                let stand_in = Alternative::new(body, place);
                builder.add_alternative(head.clone(), stand_in, Origin::Inline);
            }
        }
        let head = heads.into_iter().next()?.text;
        if let (Some(range), Some(rule)) = (value_type, builder.rule_mut(&head)) {
            let known = rule.value_type.get_or_insert(range.clone()).clone();
            if self.tokens.text(known.clone()) != self.tokens.text(range.clone()) {
                let message = format!(
                    "`{}` has the type `{}` already; a rule has one",
                    print_name(&head),
                    self.tokens.text(known)
                );
                self.report(&self.tokens.place(range), message);
            }
        }
        Some(head)
    }

    /// Reads a head, its type and its arrow.
    fn typed_head(&mut self, value_type: Range<usize>, heads: &mut Vec<Name>) -> Parsed<()> {
        self.refuse_in_text(value_type.clone());
        let name = self.name("the name of a rule");
        self.at = value_type.end;
        self.eat_arrow();
        heads.push(name?);
        Ok(())
    }

    /// Moves past the next `;`, or up to the next rule.
    fn recover(&mut self, first: usize) {
        while !self.is_done() && !self.eat(";") {
            if self.at > first && (self.sees_head() || self.sees("#")) {
                return;
            }
            self.skip();
        }
    }

    /// Reads a head and its arrow. `heads` gets the name, or each name of a broken head.
    fn head(&mut self, heads: &mut Vec<Name>) -> Parsed<()> {
        let first = self.at;
        while !matches!(self.peek(0), TokenKind::End | TokenKind::Punct(';' | '|' | '#'))
            && self.arrow_at(0).is_none()
        {
            self.skip();
        }
        let arrow = self.at;
        let has_arrow = self.arrow_at(0).is_some();
        self.at = first;
        if !has_arrow || arrow == first {
            if self.sees("|") {
                let message = "expected a rule, found `|`; remove the `;` before it";
                return Err(self.report(&self.here(), message));
            }
            heads.push(self.name("the name of a rule")?);
            let reported = self.expected(&format!("`->` after `{}`", print_name(&heads[0].text)));
            return if self.sees_item() { Ok(()) } else { Err(reported) };
        }
        if self.name_length() == Some(arrow - first) {
            let name = self.name("the name of a rule");
            self.at = arrow;
            self.eat_arrow();
            heads.push(name?);
            return Ok(());
        }
        let tokens = &self.tokens[first..arrow];
        heads.extend(tokens.iter().filter_map(|token| match &token.kind {
            TokenKind::Word(word) => Some(Name { text: word.clone(), place: token.place.clone() }),
            _ => None,
        }));
        let is_joined =
            tokens.iter().any(|token| matches!(token.kind, TokenKind::Punct('-' | '\'')));
        let message = match &tokens[0].kind {
            TokenKind::Literal(_) if tokens.len() == 1 => {
                "a terminal cannot be the head of a rule; give the rule a name".to_owned()
            }
            TokenKind::Word(_) if is_joined => {
                let name = self.tokens.text(first..arrow);
                format!("`{name}` is not an identifier; write `{}`", print_name(&name))
            }
            _ => {
                "the head of a rule is a single name; a context-free rule has no context".to_owned()
            }
        };
        self.at = arrow;
        let reported = self.report_from(first, message);
        self.eat_arrow();
        Err(reported)
    }

    /// Whether an alternative with the body of an earlier one is another in its bindings or its action.
    fn acts_otherwise(&self, later: &Alternative, rule: &Rule) -> bool {
        let code = |alternative: &Alternative| {
            let typed = alternative.typed.as_ref().filter(|typed| typed.action.is_some())?;
            Some(self.tokens.text(typed.tokens.clone()))
        };
        rule.alternatives
            .iter()
            .any(|earlier| earlier.body == later.body && code(earlier) != code(later))
    }

    /// Where the doc comments at the cursor end. Between alternatives they are only comments.
    fn after_doc_comments(&self) -> usize {
        let mut at = self.at;
        while self.sees_at(at - self.at, "#")
            && self.tokens[at + 1].kind == TokenKind::Open(Bracket::Square)
            && self.attribute_name(at + 1) == "doc"
        {
            at = self.tokens[at + 1].after;
        }
        at
    }

    fn alternatives(&mut self, head: &Name, builder: &mut RuleBuilder) -> Parsed<()> {
        loop {
            self.at = self.after_doc_comments();
            let first = self.at;
            let Sequence { items: mut body, written, .. } = self.operation(0)?;
            body.extend(self.look_ahead()?);
            let place = self.since(first);
            let label = if self.eat_word(&["as"]) { Some(self.name("a label")?) } else { None };
            let yacc = self.yacc_marks(body.len())?;
            let action = self.action()?;
            action.iter().for_each(|action| self.refuse_in_text(action.block..action.block + 1));
            let typed = self
                .is_typed
                .then(|| Box::new(Typed { items: written, action, tokens: first..self.at }));
            let alternative = Alternative { body, label, place, yacc, typed };
            let copy = self.is_typed.then(|| alternative.clone());
            if !builder.add_alternative(head.clone(), alternative, Origin::Inline) {
                match copy.zip(builder.rule_mut(&head.text)) {
                    Some((later, rule)) if self.acts_otherwise(&later, rule) => {
                        let message = "this alternative matches what an earlier one does, with another action; \
                                       only the first could run, so remove one";
                        self.report(&later.place, message);
                    }
                    _ => self.repeated_alternative(first),
                }
            }
            let next = self.after_doc_comments();
            if matches!(self.tokens[next].kind, TokenKind::Punct('|' | ';')) && next < self.end {
                self.at = next;
            }
            if self.eat(";") {
                return Ok(());
            } else if self.is_done() || self.sees_head() || self.sees("#") {
                self.missing_semicolon("rule");
                return Ok(());
            } else if !self.eat("|") {
                return Err(self.unexpected("`|` or `;`"));
            }
        }
    }
}

fn is_operator(kind: &ExprKind) -> bool {
    use ExprKind::{Literal, NoCase, Rule, Variant};
    matches!(kind, Literal(_) | NoCase(_) | Variant(_) | Rule(_))
}
