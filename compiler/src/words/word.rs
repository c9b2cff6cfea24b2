//! A word that an analysis has found.

use std::fmt;

/// A word of a language. It is text, except perhaps in a grammar over bytes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Word {
    text: String,
    /// The bytes, if they are not UTF-8.
    raw: Option<Vec<u8>>,
}

impl Word {
    #[doc(hidden)]
    pub fn new(bytes: Vec<u8>) -> Self {
        match String::from_utf8(bytes) {
            Ok(text) => Word { text, raw: None },
            Err(error) => Word {
                text: String::from_utf8_lossy(error.as_bytes()).into_owned(),
                raw: Some(error.into_bytes()),
            },
        }
    }

    /// The word as text, with U+FFFD for bytes that are not UTF-8.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The word exactly.
    pub fn as_bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.text.as_bytes())
    }
}

impl AsRef<[u8]> for Word {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl PartialEq<&str> for Word {
    fn eq(&self, text: &&str) -> bool {
        self.as_bytes() == text.as_bytes()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.raw {
            Some(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
            None => write!(f, "{:?}", self.text),
        }
    }
}
