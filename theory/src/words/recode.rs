//! Rewrites sets of units for another alphabet.

use kasami_syntax::model::UnitSet;

/// An alphabet in which each new unit stands for an old one, and several may stand for the same.
pub(crate) struct Recoding {
    /// An old unit and a new one, ascending.
    pairs: Vec<(u32, u32)>,
}

impl Recoding {
    /// The new units are numbered from `first`, and each stands for the next of `old`.
    pub(crate) fn new(old: impl IntoIterator<Item = u32>, first: u32) -> Self {
        let mut pairs = Vec::from_iter(old.into_iter().zip(first..));
        pairs.sort_unstable();
        Recoding { pairs }
    }

    /// All the new units that stand for a member of `set`.
    pub(crate) fn of(&self, set: &UnitSet) -> UnitSet {
        let inside = set.ranges().iter().flat_map(|range| {
            let from = self.pairs.partition_point(|&(old, _)| old < range.first);
            self.pairs[from..].iter().take_while(|&&(old, _)| old <= range.last)
        });
        UnitSet::from_units(inside.map(|&(_, new)| new))
    }
}
