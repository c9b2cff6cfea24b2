//! The rules of a yacc or Bison file, over the names of its tokens.

use std::collections::{HashMap, HashSet};

use super::assembler::{Assembler, Statement, define, literal, nothing};
use super::cursor::{Cursor, is_space};

use crate::diagnostic::Error;
use crate::model::{Definition, Expr, ExprKind, Mode, Name, Origin};

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Name(&'t str),
    /// In single quotes.
    Char(&'t str),
    /// In double quotes.
    Text(&'t str),
    /// Without its `%`.
    Directive(&'t str),
    /// `%%`.
    Section,
    Sign(char),
    End,
}

#[derive(Default)]
struct Declarations<'t> {
    tokens: HashSet<&'t str>,
    aliases: HashMap<&'t str, &'t str>,
    start: Option<Name>,
}

pub(super) fn read(mut cursor: Cursor<'_>) -> Result<Definition, Error> {
    let mut declarations = Declarations::default();
    // A file of rules alone has no `%%` before them.
    while !is_head(&cursor) {
        match next(&mut cursor)? {
            (Token::Section | Token::End, _) => break,
            (Token::Directive(directive), _) => declarations.read(directive, &mut cursor)?,
            (Token::Sign(';'), _) => {}
            (_, at) => return Err(at.expected("a declaration, `%%` or a rule such as `a : b ;`")),
        }
    }
    let mut statements = rules(&mut cursor, &mut declarations)?;
    declarations.mark_tokens(&mut statements);
    Ok(Definition { start: declarations.start, ..define(statements, Origin::File) })
}

fn rules<'t>(
    cursor: &mut Cursor<'t>,
    declarations: &mut Declarations<'t>,
) -> Result<Vec<Statement>, Error> {
    let mut assembler = Assembler::default();
    let mut has_ended = true;
    loop {
        let is_head = is_head(cursor);
        let (token, at) = next(cursor)?;
        let place = at.place();
        match token {
            Token::Section | Token::End => return assembler.finish(),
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
            Token::Directive(directive) if has_ended => declarations.read(directive, cursor)?,
            _ if has_ended => return Err(at.expected("a rule, such as `a : b ;`")),
            Token::Directive("prec" | "dprec" | "expect" | "expect-rr") => _ = next(cursor)?,
            Token::Directive("empty" | "merge" | "?") => {}
            Token::Name(name) => assembler.item(ExprKind::Rule(name.to_owned()), &place)?,
            Token::Text(text) if declarations.aliases.contains_key(text) => {
                assembler.item(literal(declarations.aliases[text], Mode::Words), &place)?;
            }
            Token::Char(text) | Token::Text(text) => {
                assembler.item(literal(&word(text), Mode::Words), &place)?;
            }
            _ => return Err(at.expected("a name, a literal, `|` or `;`")),
        }
    }
}

/// The word that stands for a literal. No word holds white space, so `'\n'` stays a `\` and an `n`.
fn word(text: &str) -> String {
    match text {
        r"\\" | r"\'" | r#"\""# => text[1..].to_owned(),
        _ => text.replace(is_space, r"\x20"),
    }
}

impl<'t> Declarations<'t> {
    fn read(&mut self, directive: &str, cursor: &mut Cursor<'t>) -> Result<(), Error> {
        let names_aliases = matches!(directive, "token" | "term");
        let declares_tokens =
            names_aliases || matches!(directive, "left" | "right" | "nonassoc" | "precedence");
        let mut last = None;
        loop {
            let mut ahead = cursor.clone();
            match next(&mut ahead)? {
                (Token::Directive(_) | Token::Section | Token::End | Token::Sign(';'), _) => break,
                (Token::Name(_), _) if is_head(cursor) => break,
                (Token::Name(name), at) if directive == "start" && self.start.is_none() => {
                    self.start = Some(Name { text: name.to_owned(), place: at.place() });
                }
                (Token::Name(number), _) if number.starts_with(|c: char| c.is_ascii_digit()) => {}
                // Bison marks an alias for translation as `_("text")`.
                (Token::Name(name), _) if declares_tokens && name != "_" => {
                    self.tokens.insert(name);
                    last = Some(name);
                }
                (Token::Text(alias), _) if names_aliases => {
                    self.aliases.extend(last.take().map(|name| (alias, name)));
                }
                _ => {}
            }
            *cursor = ahead;
        }
        Ok(())
    }

    /// Turns the names of tokens into literals. Where the declarations were left behind, a name in
    /// capitals that has no rule is a token too.
    fn mark_tokens(&self, statements: &mut [Statement]) {
        let heads: HashSet<String> = statements.iter().map(|rule| rule.head.text.clone()).collect();
        let alternatives = statements.iter_mut().flat_map(|rule| &mut rule.alternatives);
        for expr in alternatives.flat_map(|alternative| &mut alternative.body) {
            match &expr.kind {
                ExprKind::Rule(name) if heads.contains(name) => {}
                // No input holds the token with which a parser recovers.
                ExprKind::Rule(name) if name == "error" => expr.kind = nothing(&expr.place),
                ExprKind::Rule(name)
                    if self.tokens.contains(&name[..]) || !name.contains(char::is_lowercase) =>
                {
                    expr.kind = literal(name, Mode::Words);
                }
                _ => {}
            }
        }
        let is_recovery = |kind: &ExprKind| matches!(kind, ExprKind::Difference(..));
        for Statement { alternatives, .. } in statements {
            let is_plain = |body: &[Expr]| !body.iter().any(|item| is_recovery(&item.kind));
            if alternatives.iter().any(|alternative| is_plain(&alternative.body)) {
                alternatives.retain(|alternative| is_plain(&alternative.body));
            }
        }
    }
}

fn is_head(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    matches!(next(&mut ahead), Ok((Token::Name(_), _)))
        && matches!(next(&mut ahead), Ok((Token::Sign(':'), _)))
}

/// The next token and where it starts, past comments, code, type tags and named references.
fn next<'t>(cursor: &mut Cursor<'t>) -> Result<(Token<'t>, Cursor<'t>), Error> {
    let is_name_char = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
    loop {
        cursor.take_while(is_space);
        if eat_comment(cursor)? || cursor.eat_block("%{", "%}")? {
            continue;
        }
        let at = cursor.clone();
        let token = match cursor.peek() {
            None => Token::End,
            Some('{') => {
                skip_code(cursor)?;
                continue;
            }
            Some('<') => {
                skip_tag(cursor)?;
                continue;
            }
            Some('[') => {
                cursor.enclosed(']')?;
                continue;
            }
            Some(quote @ ('\'' | '"')) => match quoted(cursor, quote) {
                Some(text) if quote == '"' => Token::Text(text),
                Some(text) => Token::Char(text),
                None => return Err(at.error(format!("this `{quote}` is not closed on its line"))),
            },
            Some('%') if cursor.eat("%%") => Token::Section,
            Some('%') => {
                cursor.bump();
                Token::Directive(cursor.take_while(|c| is_name_char(c) || c == '?'))
            }
            Some(c) if is_name_char(c) => Token::Name(cursor.take_while(is_name_char)),
            Some(sign) => {
                cursor.bump();
                Token::Sign(sign)
            }
        };
        return Ok((token, at));
    }
}

fn eat_comment(cursor: &mut Cursor<'_>) -> Result<bool, Error> {
    if cursor.eat("//") {
        cursor.take_line();
        return Ok(true);
    }
    cursor.eat_block("/*", "*/")
}

/// A string with C's escapes, which are left as they are. Without an end, it takes the line.
fn quoted<'t>(cursor: &mut Cursor<'t>, quote: char) -> Option<&'t str> {
    cursor.bump();
    let inside = cursor.rest();
    loop {
        cursor.take_while(|c| c != quote && c != '\\' && c != '\n');
        let length = inside.len() - cursor.rest().len();
        match cursor.bump() {
            "\\" => drop(cursor.bump()),
            "" | "\n" => return None,
            _ => return Some(&inside[..length]),
        }
    }
}

fn skip_code(cursor: &mut Cursor<'_>) -> Result<(), Error> {
    let start = cursor.clone();
    let mut depth = 0usize;
    loop {
        cursor.take_while(|c| !matches!(c, '{' | '}' | '"' | '\'' | '/'));
        // A `'` that is not closed at once is a lifetime, a prime or a separator of digits.
        let is_char = |rest: &str| rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'');
        match cursor.peek() {
            None => return Err(start.error("this `{` has no closing `}`")),
            Some('"') => drop(quoted(cursor, '"')),
            Some('\'') if is_char(cursor.rest()) => drop(quoted(cursor, '\'')),
            Some('/') if eat_comment(cursor)? => {}
            _ => match cursor.bump() {
                "{" => depth += 1,
                "}" if depth == 1 => return Ok(()),
                "}" => depth -= 1,
                _ => {}
            },
        }
    }
}

/// Passes a type such as `<std::vector<int>>`.
fn skip_tag(cursor: &mut Cursor<'_>) -> Result<(), Error> {
    let start = cursor.clone();
    let mut depth = 0usize;
    loop {
        cursor.eat("->");
        match cursor.bump() {
            "" | "\n" => return Err(start.error("this `<` has no closing `>` on its line")),
            "<" => depth += 1,
            ">" if depth == 1 => return Ok(()),
            ">" => depth -= 1,
            _ => {}
        }
    }
}
