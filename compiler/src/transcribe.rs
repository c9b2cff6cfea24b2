//! Between text and the units that a grammar reads: characters, bytes or kinds of token.

use std::ops::Range;
use std::sync::OnceLock;

use kasami_runtime::entry::tokens;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::Mode;
use kasami_syntax::spelling::text_of;

use crate::encode;
use crate::lower::{Grammar, Lexicon};

/// One unit of a text.
pub struct Reading {
    /// The unit.
    pub unit: u32,
    /// Its bytes.
    pub span: Range<usize>,
}

/// Tokens are cut by the runtime's own lexer, so they are the same that a recognizer sees.
pub struct Transcriber<'a> {
    grammar: &'a Grammar,
    lexer: OnceLock<Result<Vec<u8>, Error>>,
}

impl<'a> Transcriber<'a> {
    /// It builds the lexer's table when that is first needed, which fails if that is too large.
    pub fn new(grammar: &'a Grammar) -> Self {
        Transcriber { grammar, lexer: OnceLock::new() }
    }

    /// The units that a text reads as.
    pub fn read(&self, text: &str) -> Result<Vec<Reading>, Error> {
        Ok(match (&self.grammar.lexicon, self.grammar.definition.mode) {
            (Some(lexicon), _) => self.cut(lexicon, text.as_bytes())?,
            (None, Mode::Bytes) => {
                let reading =
                    |(at, byte): (usize, u8)| Reading { unit: byte.into(), span: at..at + 1 };
                text.bytes().enumerate().map(reading).collect()
            }
            (None, _) => {
                let reading = |(at, unit): (usize, char)| Reading {
                    unit: unit.into(),
                    span: at..at + unit.len_utf8(),
                };
                text.char_indices().map(reading).collect()
            }
        })
    }

    /// An input that reads as these units, if one is known.
    pub fn write(&self, units: &[u32]) -> Result<Option<Vec<u8>>, Error> {
        Ok(match (&self.grammar.lexicon, self.grammar.definition.mode) {
            (Some(lexicon), _) => {
                let examples = units.iter().map(|&kind| lexicon.example(kind.into()));
                match examples.collect::<Option<Vec<_>>>() {
                    Some(examples) => {
                        self.join(lexicon, units, &examples)?.map(|text| lexicon.encoded(&text))
                    }
                    None => None,
                }
            }
            (None, Mode::Bytes) => units.iter().map(|&unit| u8::try_from(unit).ok()).collect(),
            (None, _) => text_of(units).map(String::into_bytes),
        })
    }

    fn cut(&self, lexicon: &Lexicon, text: &[u8]) -> Result<Vec<Reading>, Error> {
        let lexer = self
            .lexer
            .get_or_init(|| encode::lexer::table(lexicon))
            .as_ref()
            .map_err(Error::clone)?;
        Ok(tokens(lexer, text)
            .map(|token| Reading { unit: token.class.into(), span: token.span })
            .collect())
    }

    /// Whether the lexer makes just these kinds of a text, in which a character may stand for a byte.
    pub fn reads_as(&self, lexicon: &Lexicon, text: &str, kinds: &[u32]) -> Result<bool, Error> {
        Ok(self.cut(lexicon, &lexicon.encoded(text))?.iter().map(|read| &read.unit).eq(kinds))
    }

    /// The texts of some kinds, with the first text between them that keeps them apart.
    pub fn join(
        &self,
        lexicon: &Lexicon,
        kinds: &[u32],
        texts: &[&str],
    ) -> Result<Option<String>, Error> {
        let separators = || [" "].into_iter().chain(lexicon.skipped_examples()).chain([""]);
        if lexicon.lexer.is_plain() {
            for text in separators().map(|separator| texts.join(separator)) {
                if self.reads_as(lexicon, &text, kinds)? {
                    return Ok(Some(text));
                }
            }
            return Ok(None);
        }
        // With modes or look-ahead, each gap may need a text of its own.
        let mut text = String::new();
        'tokens: for (index, token) in texts.iter().enumerate() {
            for separator in [""].into_iter().chain(separators()) {
                let longer = format!("{text}{separator}{token}");
                if self.reads_as(lexicon, &longer, &kinds[..=index])? {
                    text = longer;
                    continue 'tokens;
                }
            }
            return Ok(None);
        }
        Ok(Some(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_that_would_run_together_are_written_apart() {
        let grammar = crate::grammar(r#"#[skip(Gap)] S -> N N; #[token] N -> "1"+; Gap -> "_";"#);
        let transcriber = Transcriber::new(&grammar);
        let units =
            Vec::from_iter(transcriber.read("11__111").unwrap().iter().map(|read| read.unit));
        assert_eq!(transcriber.write(&units).unwrap().unwrap(), b"1_1");
    }
}
