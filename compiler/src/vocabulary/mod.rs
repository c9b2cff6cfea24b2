//! What errors need to know of a grammar, to speak to someone who has not seen it.
//!
//! | Module | Finds |
//! | --- | --- |
//! | `terms` | the terminals, and plain words for each |
//! | `roles` | which of them continue a construct, and which are operators |
//! | `pairs`, `delimited` | the brackets and quotes, and the tokens that must be closed |
//! | `cues` | where the rules with `#[expected]` begin |
//! | `reserved` | the words that a `-` takes from names |

pub(crate) mod cues;
pub(crate) mod delimited;
pub(crate) mod pairs;
pub(crate) mod reserved;
pub(crate) mod roles;
pub(crate) mod terms;

use kasami_runtime::layout::vocabulary::{Enclosing, Enclosure};
use kasami_syntax::model::ExprKind;
use kasami_syntax::spelling::text_of;

use crate::sets::Class;

/// Something that opens and must close, with its words.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Enclosed {
    pub(crate) enclosure: Enclosure,
    pub(crate) opener: String,
    pub(crate) closer: String,
    pub(crate) noun: String,
}

impl Enclosed {
    /// One that is known by its texts, and not by classes.
    fn of_texts(kind: Enclosing, opener: &str, closer: &str, noun: String) -> Self {
        let enclosure = Enclosure { kind, opener: Class::NONE, closer: Class::NONE };
        Enclosed { enclosure, opener: opener.to_owned(), closer: closer.to_owned(), noun }
    }
}

fn is_sign(character: char) -> bool {
    !character.is_alphanumeric() && !character.is_whitespace() && !character.is_control()
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '`')
}

fn is_keyword(text: &str) -> bool {
    text.len() >= 2
        && text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The text of a literal, in any case.
fn literal_text(kind: &ExprKind) -> Option<String> {
    match kind {
        ExprKind::Literal(units) | ExprKind::NoCase(units) => text_of(units),
        _ => None,
    }
}
