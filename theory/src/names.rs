//! Invents names that clash with no other.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Namer {
    taken: HashSet<String>,
    next_suffix: HashMap<String, usize>,
}

impl Namer {
    pub(crate) fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Namer { taken: taken.into_iter().map(str::to_owned).collect(), next_suffix: HashMap::new() }
    }

    /// `wish` if that is free, and otherwise as [`numbered`](Self::numbered).
    pub(crate) fn fresh(&mut self, wish: &str) -> String {
        if self.taken.insert(wish.to_owned()) { wish.to_owned() } else { self.numbered(wish) }
    }

    /// The first free one of `stem_1`, `stem_2` and so on.
    pub(crate) fn numbered(&mut self, stem: &str) -> String {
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
