//! Invents names that clash with no other.

use std::collections::{HashMap, HashSet};

/// The names that are taken.
#[derive(Clone, Debug, Default)]
pub struct Namer {
    taken: HashSet<String>,
    next_suffix: HashMap<String, usize>,
}

impl Namer {
    /// A namer that avoids these names.
    pub fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Namer { taken: taken.into_iter().map(str::to_owned).collect(), next_suffix: HashMap::new() }
    }

    /// `wish` if that is free, and otherwise as [`numbered`](Self::numbered).
    pub fn fresh(&mut self, wish: &str) -> String {
        if self.taken.insert(wish.to_owned()) { wish.to_owned() } else { self.numbered(wish) }
    }

    /// The first free one of `stem_1`, `stem_2` and so on.
    pub fn numbered(&mut self, stem: &str) -> String {
        let suffix = self.next_suffix.entry(stem.to_owned()).or_default();
        loop {
            *suffix += 1;
            let name = format!("{stem}_{suffix}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// How a name from a file is spelt in a generated enum: `date-time` as `DateTime`.
pub fn upper_camel_case(name: &str) -> String {
    let letters: Vec<char> = name.replace(['\'', '′'], " prime ").chars().collect();
    let mut text = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        if !fits_identifier(letter) {
            continue;
        }
        let before = letters[..at].last().filter(|before| fits_identifier(**before));
        let before_lower = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = before
            .is_none_or(|before| letter.is_uppercase() && (!before.is_uppercase() || before_lower));
        if starts_word {
            text.extend(letter.to_uppercase())
        } else {
            text.extend(letter.to_lowercase())
        }
    }
    if text.starts_with(char::is_alphabetic) { text } else { format!("Rule{text}") }
}

/// Letters that every Rust identifier may hold. `Ident::new` panics on some that are alphabetic.
fn fits_identifier(letter: char) -> bool {
    let is_known = matches!(
        letter,
        'À'..='ž' | 'Α'..='ω' | 'Ѐ'..='ҁ' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='鿿' | '가'..='힣'
    );
    letter.is_ascii_alphanumeric() || is_known && letter.is_alphabetic()
}
