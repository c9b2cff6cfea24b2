//! Grammars, machines and expressions in other people's notations. What is written reads back with
//! the same language, and what a notation cannot say is refused.

mod abnf;
mod ebnf;
pub(crate) mod jflap;
mod layout;
mod listed;
mod rules;
mod textbook;

pub(crate) use abnf::write as abnf;
pub(crate) use ebnf::write as ebnf;
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::{Mode, UnitSet};
use kasami_syntax::spelling::{print_expr, spell_set};
pub(crate) use textbook::write as textbook;

/// The most characters of a set that are listed one by one, where a notation has no ranges.
const MAX_LISTED: usize = 256;

/// The error for a set of characters that a notation has no way to write.
fn unwritable(notation: &str, set: &UnitSet) -> Error {
    let set = print_expr(&spell_set(set, Mode::Chars), Mode::Chars);
    Error::new(format!("{notation} cannot write {set}; choose `.kasami`, `.abnf` or `.ebnf`"))
}

/// The characters of a set, if they are few and a notation can write each.
fn listed_characters(
    notation: &str,
    set: &UnitSet,
    can_write: fn(char) -> bool,
) -> Result<Vec<char>, Error> {
    let characters = Vec::from_iter(set.units().take(MAX_LISTED + 1).filter_map(char::from_u32));
    if characters.len() > MAX_LISTED {
        return Err(unwritable(notation, set));
    }
    match characters.iter().find(|&&character| !can_write(character)) {
        Some(&odd) => Err(unwritable(notation, &UnitSet::single(odd.into()))),
        None => Ok(characters),
    }
}
