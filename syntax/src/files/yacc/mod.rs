//! The rules of a yacc or Bison file, over the names of its tokens.

mod declarations;
mod tokens;

use std::collections::{HashMap, HashSet};

use self::declarations::Declarations;
use self::tokens::{Token, is_head, next};
use super::assembler::{Assembler, Statement, define, empty, literal, nothing};
use super::cursor::{Cursor, is_space};
use super::escapes::unescape;
use crate::diagnostic::Error;
use crate::lints::Remarks;
use crate::model::{Alternative, Definition, Expr, ExprKind, Mode, Origin, YaccMarks};

pub(super) fn read(mut cursor: Cursor<'_>, remarks: &mut Remarks) -> Result<Definition, Error> {
    let mut declarations = Declarations::default();
    // A file of rules alone has no `%%` before them.
    while !is_head(&cursor) {
        match next(&mut cursor)? {
            (Token::Section | Token::End, _) => break,
            (Token::Directive(directive), _) => {
                declarations.read(directive, &mut cursor, remarks)?
            }
            (Token::Sign(';') | Token::Code, _) => {}
            (_, at) => return Err(at.expected("a declaration, `%%` or a rule such as `a : b ;`")),
        }
    }
    let mut statements = rules(&mut cursor, &mut declarations, remarks)?;
    mark_tokens(&mut statements, &declarations);
    drop_recovery(&mut statements);
    drop_end(&mut statements, &declarations, remarks);
    number_displaced(&mut statements);
    Ok(Definition {
        yacc: declarations.precedence(),
        prefers_shift: true,
        start: declarations.start,
        ..define(statements, Origin::File)
    })
}

/// The marks of an alternative that is being read.
#[derive(Default)]
struct Marking {
    marks: YaccMarks,
    items: usize,
    ends_in_action: bool,
}

impl Marking {
    /// Notes an item or an action. An action before it is then not the last.
    fn add(&mut self, token: Token<'_>) {
        let is_action = token == Token::Code;
        if std::mem::replace(&mut self.ends_in_action, is_action) {
            self.marks.actions.push(self.items);
        }
        self.items += usize::from(!is_action);
    }
}

fn rules<'t>(
    cursor: &mut Cursor<'t>,
    declarations: &mut Declarations<'t>,
    remarks: &mut Remarks,
) -> Result<Vec<Statement>, Error> {
    let mut assembler = Assembler::default();
    let mut markings: Vec<Marking> = Vec::new();
    let mut has_ended = true;
    loop {
        let is_head = is_head(cursor);
        let (token, at) = next(cursor)?;
        let place = at.place();
        if is_head || token == Token::Sign('|') {
            markings.push(Marking::default());
        } else if let (
            Token::Name(_) | Token::Char(_) | Token::Text(_) | Token::Code,
            Some(marking),
        ) = (token, markings.last_mut().filter(|_| !has_ended))
        {
            marking.add(token);
        }
        match token {
            Token::Section | Token::End => break,
            Token::Code => {}
            Token::Name(name) if is_head => {
                next(cursor)?;
                assembler.head(name, place)?;
                has_ended = false;
            }
            Token::Sign(';') => has_ended = true,
            Token::Sign('|') => {
                assembler.bar(&place)?;
                has_ended = false;
            }
            Token::Directive(directive) if has_ended => {
                declarations.read(directive, cursor, remarks)?
            }
            Token::Name(_) if cursor.rest().trim_start().starts_with("->") => {
                return Err(
                    at.error("this is a rule of grmtools, not of yacc; remove its `-> Type`")
                );
            }
            _ if has_ended => return Err(at.expected("a rule, such as `a : b ;`")),
            Token::Directive("prec") => {
                let (token, at) = next(cursor)?;
                let prec = declarations.terminal(token, &at.place());
                let prec = prec.ok_or_else(|| at.expected("a token after `%prec`"))?;
                if let Some(marking) = markings.last_mut() {
                    marking.marks.prec = Some(prec);
                }
            }
            Token::Directive("expect" | "expect-rr") => _ = next(cursor)?,
            Token::Directive("empty") => {}
            Token::Directive(choice @ ("dprec" | "merge")) => {
                remarks.doubt(&place, format!("`%{choice}` is skipped, so `parse` may choose another tree than Bison; put the preferred alternative first"));
                if choice == "dprec" {
                    next(cursor)?;
                }
            }
            Token::Directive("?") => {
                remarks.doubt(&place, "this predicate is read as always true; check it on the tree")
            }
            Token::Name(name) => assembler.item(ExprKind::Rule(name.to_owned()), &place)?,
            Token::Char(_) | Token::Text(_) => {
                let terminal = declarations.terminal(token, &place);
                assembler.item(terminal.map_or_else(empty, |terminal| terminal.kind), &place)?
            }
            _ => return Err(at.expected("a name, a literal, `|` or `;`")),
        }
    }
    let mut statements = assembler.finish()?;
    let alternatives = statements.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for (alternative, Marking { mut marks, .. }) in alternatives.zip(markings) {
        marks.actions.retain(|&before| before <= alternative.body.len());
        alternative.yacc = marks;
    }
    Ok(statements)
}

/// Of two rules in conflict the earlier wins. A head that comes again after another joins its first
/// statement, so its alternatives note where they stood.
fn number_displaced(statements: &mut [Statement]) {
    let mut heads = HashSet::new();
    let mut latest = String::new();
    let mut bodies = HashSet::new();
    for Statement { head, alternatives } in statements {
        if heads.insert(head.text.clone()) {
            latest.clone_from(&head.text);
        }
        for alternative in alternatives {
            alternative.yacc.after = (head.text != latest).then_some(bodies.len());
            bodies.insert((&head.text, &alternative.body));
        }
    }
}

/// The word that stands for a literal. No word holds white space, so that keeps C's spelling.
fn word(text: &str) -> String {
    let mut word = String::new();
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let (meant, after) =
            rest.strip_prefix('\\').and_then(unescape).unwrap_or((next, &rest[next.len_utf8()..]));
        match "\x07\x08\t\n\x0B\x0C\r".find(meant) {
            Some(at) => word.extend(['\\', char::from(b"abtnvfr"[at])]),
            None if is_space(meant) => word += r"\x20",
            None if meant.is_control() => word += &rest[..rest.len() - after.len()],
            None => word.push(meant),
        }
        rest = after;
    }
    word
}

/// Turns the names of tokens into literals.
fn mark_tokens(statements: &mut [Statement], declarations: &Declarations<'_>) {
    let heads: HashSet<String> = statements.iter().map(|rule| rule.head.text.clone()).collect();
    let alternatives = statements.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for expr in alternatives.flat_map(|alternative| &mut alternative.body) {
        match &expr.kind {
            ExprKind::Rule(name) if heads.contains(name) => {}
            // No input holds the token with which a parser recovers.
            ExprKind::Rule(name) if name == "error" || name == "YYerror" => {
                expr.kind = nothing(&expr.place)
            }
            ExprKind::Rule(name) if declarations.is_token(name) => {
                expr.kind = literal(name, Mode::Words)
            }
            _ => {}
        }
    }
}

fn drop_recovery(statements: &mut [Statement]) {
    let is_plain =
        |body: &[Expr]| !body.iter().any(|item| matches!(item.kind, ExprKind::Difference(..)));
    for Statement { alternatives, .. } in statements {
        if alternatives.iter().any(|alternative| is_plain(&alternative.body)) {
            alternatives.retain(|alternative| is_plain(&alternative.body));
        }
    }
}

/// Removes the token for the end of the input. That is exact where nothing can follow it anyway.
fn drop_end(statements: &mut [Statement], declarations: &Declarations<'_>, remarks: &mut Remarks) {
    let is_end = |expr: &Expr| match &expr.kind {
        ExprKind::Literal(units) => declarations
            .is_end(&units.iter().filter_map(|&unit| char::from_u32(unit)).collect::<String>()),
        _ => false,
    };
    let followed = followed_rules(statements);
    for Statement { head, alternatives } in statements {
        for Alternative { body, yacc, .. } in alternatives {
            let Some(at) = body.iter().position(is_end) else { continue };
            if at + 1 < body.len() || followed.contains(&head.text) {
                let message = "the end of the input is read as the empty word, so here more may follow it; use it only at the end of the start rule";
                remarks.doubt(&body[at].place, message);
            }
            body.retain(|expr| !is_end(expr));
            yacc.actions.iter_mut().for_each(|before| *before = body.len().min(*before));
        }
    }
}

/// The rules after which something may stand.
fn followed_rules(statements: &[Statement]) -> HashSet<String> {
    let mut last_in: HashMap<&str, Vec<&str>> = HashMap::new();
    let mut pending = Vec::new();
    for Statement { head, alternatives } in statements {
        for body in alternatives.iter().map(|alternative| &alternative.body) {
            for (at, expr) in body.iter().enumerate() {
                let ExprKind::Rule(name) = &expr.kind else { continue };
                let list = if at + 1 < body.len() {
                    &mut pending
                } else {
                    last_in.entry(&head.text).or_default()
                };
                list.push(&name[..]);
            }
        }
    }
    let mut followed = HashSet::new();
    while let Some(name) = pending.pop() {
        followed.insert(name.to_owned());
        pending.extend(last_in.remove(name).unwrap_or_default());
    }
    followed
}
