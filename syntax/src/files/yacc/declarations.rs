//! What a yacc file declares of its tokens, their precedence and its start.

use std::collections::{HashMap, HashSet};

use super::tokens::{Token, is_head, next};
use super::word;
use crate::diagnostic::{Error, Place};
use crate::files::assembler::literal;
use crate::files::cursor::Cursor;
use crate::lints::Remarks;
use crate::model::{Expr, Fixity, Level, Mode, Name, Yacc};

#[derive(Default)]
pub(super) struct Declarations<'t> {
    tokens: HashSet<&'t str>,
    /// The word that each alias stands for.
    aliases: HashMap<&'t str, String>,
    /// The token with the number 0.
    end: Option<&'t str>,
    pub(super) start: Option<Name>,
    /// An alias may be declared after its use here.
    levels: Vec<(Fixity, Vec<(Token<'t>, Place)>)>,
    needs_prec: bool,
}

fn fixity(directive: &str) -> Option<Fixity> {
    match directive {
        "left" => Some(Fixity::Left),
        "right" => Some(Fixity::Right),
        "nonassoc" | "binary" => Some(Fixity::NonAssoc),
        "precedence" => Some(Fixity::Unspecified),
        _ => None,
    }
}

impl<'t> Declarations<'t> {
    pub(super) fn read(
        &mut self,
        directive: &str,
        cursor: &mut Cursor<'t>,
        remarks: &mut Remarks,
    ) -> Result<(), Error> {
        let names_aliases = matches!(directive, "token" | "term");
        let fixity = fixity(directive);
        let declares_tokens = names_aliases || fixity.is_some();
        self.levels.extend(fixity.map(|fixity| (fixity, Vec::new())));
        match &directive.replace('_', "-")[..] {
            "no-default-prec" => self.needs_prec = true,
            "default-prec" => self.needs_prec = false,
            _ => {}
        }
        let mut last = None;
        loop {
            let mut ahead = cursor.clone();
            let (token, at) = next(&mut ahead)?;
            match (token, &at) {
                (Token::Directive(_) | Token::Section | Token::End | Token::Sign(';'), _) => {
                    return Ok(());
                }
                (Token::Name(_), _) if is_head(cursor) => return Ok(()),
                (Token::Name(name), at) if directive == "start" => match &self.start {
                    None => self.start = Some(Name { text: name.to_owned(), place: at.place() }),
                    Some(first) if first.text == name => {}
                    Some(first) => {
                        let message = format!(
                            "only `{}` is read as the start; choose `{name}` with `#[start]` or `with_start`",
                            first.text
                        );
                        remarks.doubt(&at.place(), message);
                    }
                },
                (Token::Name(number), _) if number.starts_with(|c: char| c.is_ascii_digit()) => {
                    if let Some(Token::Name(name)) =
                        last.filter(|_| number.trim_matches(['0', 'x', 'X']).is_empty())
                    {
                        self.end = Some(name);
                    }
                }
                // Bison marks an alias for translation as `_("text")`.
                (token @ Token::Name(name), _) if declares_tokens && name != "_" => {
                    self.tokens.insert(name);
                    last = Some(token);
                }
                (token @ Token::Char(_), _) => last = Some(token),
                (Token::Text(alias), _) if names_aliases => match last.take() {
                    Some(Token::Name(name)) => _ = self.aliases.insert(alias, name.to_owned()),
                    Some(Token::Char(text)) => _ = self.aliases.insert(alias, word(text)),
                    _ => {}
                },
                _ => {}
            }
            let is_number = matches!(token, Token::Name(name) if name.starts_with(|c: char| c.is_ascii_digit()));
            if let Some((_, tokens)) =
                self.levels.last_mut().filter(|_| fixity.is_some() && !is_number)
            {
                tokens.push((token, at.place()));
            }
            *cursor = ahead;
        }
    }

    /// The literal that a name, an alias or a character stands for.
    pub(super) fn terminal(&self, token: Token<'_>, place: &Place) -> Option<Expr> {
        let text = match token {
            Token::Name(name) => name.to_owned(),
            Token::Text(alias) if self.aliases.contains_key(alias) => self.aliases[alias].clone(),
            Token::Char(text) | Token::Text(text) => word(text),
            _ => return None,
        };
        (!text.is_empty()).then(|| literal(&text, Mode::Words).at(place))
    }

    pub(super) fn precedence(&self) -> Yacc {
        let level = |(fixity, tokens): &(Fixity, Vec<(Token<'_>, Place)>)| Level {
            fixity: *fixity,
            operators: tokens
                .iter()
                .filter_map(|(token, place)| self.terminal(*token, place))
                .collect(),
        };
        Yacc { levels: self.levels.iter().map(level).collect(), needs_prec: self.needs_prec }
    }

    /// Where the declarations were left behind, a name in capitals is a token too.
    pub(super) fn is_token(&self, name: &str) -> bool {
        self.tokens.contains(name) || !name.contains(char::is_lowercase)
    }

    /// Whether a token is the end of the input, and so no word in it.
    pub(super) fn is_end(&self, name: &str) -> bool {
        name == self.end.unwrap_or("YYEOF")
    }
}
