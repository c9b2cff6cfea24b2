//! NLTK's grammars: `NP -> Det N | "I"`, one rule on a line, over words.

use super::assembler::{Assembler, define, literal};
use super::cursor::{Cursor, closing_quote, is_blank, is_space};
use crate::diagnostic::Error;
use crate::model::{Definition, ExprKind, Mode, Name, Origin};

pub(super) fn read(mut cursor: Cursor<'_>) -> Result<Definition, Error> {
    let mut assembler = Assembler::default();
    let mut start = None;
    loop {
        cursor.take_while(is_space);
        match cursor.peek() {
            None => return Ok(Definition { start, ..define(assembler.finish()?, Origin::File) }),
            Some('#') => drop(cursor.take_line()),
            Some('%') => start = Some(start_directive(&mut cursor)?),
            Some('|') => body(&mut cursor, &mut assembler)?,
            Some(_) => {
                let place = cursor.place();
                assembler.head(name(&mut cursor, "the head of a rule")?, place)?;
                cursor.take_while(is_blank);
                if cursor.eat_any(&["->", "→"]).is_none() {
                    return Err(cursor.expected("`->` after the one name that heads a rule"));
                }
                body(&mut cursor, &mut assembler)?;
            }
        }
    }
}

fn start_directive(cursor: &mut Cursor<'_>) -> Result<Name, Error> {
    let directive = cursor.clone();
    cursor.bump();
    cursor.take_while(is_blank);
    if cursor.take_while(char::is_alphabetic) != "start" {
        return Err(directive.error("the only directive is `%start`"));
    }
    cursor.take_while(is_blank);
    let place = cursor.place();
    Ok(Name { text: name(cursor, "the start rule")?.to_owned(), place })
}

fn name<'t>(cursor: &mut Cursor<'t>, wanted: &str) -> Result<&'t str, Error> {
    let rest = cursor.rest();
    let mut length = 0;
    for c in rest.chars() {
        let belongs = match c {
            '_' | '/' => true,
            '^' | '<' | '>' => length > 0,
            '-' => length > 0 && !rest[length..].starts_with("->"),
            _ => c.is_alphanumeric(),
        };
        if !belongs {
            break;
        }
        length += c.len_utf8();
    }
    if length == 0 { Err(cursor.expected(wanted)) } else { Ok(cursor.advance(length)) }
}

fn body(cursor: &mut Cursor<'_>, assembler: &mut Assembler) -> Result<(), Error> {
    loop {
        cursor.take_while(is_blank);
        let place = cursor.place();
        match cursor.peek() {
            None | Some('\n' | '#') => return Ok(()),
            Some('\\') => {
                cursor.bump();
                cursor.take_while(is_blank);
                if !cursor.eat("\n") {
                    return Err(cursor.expected("the end of the line after `\\`"));
                }
            }
            Some('|') => {
                cursor.bump();
                assembler.bar(&place)?;
            }
            // A probability has no bearing on the language.
            Some('[') => {
                if cursor.enclosed(']')?.trim().parse::<f64>().is_err() {
                    let message = "expected a probability; features in brackets are not supported";
                    return Err(Error::at(&place, message));
                }
            }
            Some(next) => match closing_quote(next) {
                Some(close) => {
                    for word in cursor.enclosed(close)?.split_whitespace() {
                        assembler.item(literal(word, Mode::Words), &place)?;
                    }
                }
                None => {
                    let name = name(cursor, "a name, a word in quotes or `|`")?;
                    assembler.item(ExprKind::Rule(name.to_owned()), &place)?;
                }
            },
        }
    }
}
