//! Sets of units: characters, bytes or kinds of token.

/// The units from one to another, with both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitRange {
    /// The least.
    pub first: u32,
    /// The greatest.
    pub last: u32,
}

impl UnitRange {
    /// The range from `first` to `last`.
    pub const fn new(first: u32, last: u32) -> Self {
        UnitRange { first, last }
    }

    /// The number of its units.
    pub fn count(self) -> usize {
        (self.last - self.first) as usize + 1
    }
}

/// Sorted ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitSet(Vec<UnitRange>);

impl UnitSet {
    /// One unit.
    pub fn single(unit: u32) -> Self {
        UnitSet(vec![UnitRange::new(unit, unit)])
    }

    /// The units from `first` to `last`, of which there are none if that runs backward.
    pub fn range(first: u32, last: u32) -> Self {
        UnitSet::from_ranges([UnitRange::new(first, last)])
    }

    /// A unit, and its other case if it is an ASCII letter.
    pub fn either_case(unit: u32) -> Self {
        match u8::try_from(unit) {
            Ok(byte) => UnitSet::from_units(
                [byte.to_ascii_uppercase(), byte.to_ascii_lowercase()].map(u32::from),
            ),
            Err(_) => UnitSet::single(unit),
        }
    }

    /// Every `char`, and so no surrogate.
    pub fn chars() -> Self {
        UnitSet(vec![UnitRange::new(0, 0xD7FF), UnitRange::new(0xE000, char::MAX as u32)])
    }

    /// The units of some ranges, in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = UnitRange>) -> Self {
        UnitSet::tidied(ranges.into_iter().collect())
    }

    /// Some units, in any order.
    pub fn from_units(units: impl IntoIterator<Item = u32>) -> Self {
        UnitSet::from_ranges(units.into_iter().map(|unit| UnitRange::new(unit, unit)))
    }

    /// The units of any of some sets.
    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a UnitSet>) -> Self {
        UnitSet::from_ranges(sets.into_iter().flat_map(UnitSet::ranges).copied())
    }

    fn tidied(mut ranges: Vec<UnitRange>) -> Self {
        ranges.retain(|range| range.first <= range.last);
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = next.first <= kept.last.saturating_add(1);
            if joins {
                kept.last = kept.last.max(next.last);
            }
            joins
        });
        UnitSet(ranges)
    }

    /// Its ranges, ascending.
    pub fn ranges(&self) -> &[UnitRange] {
        &self.0
    }

    /// Its ranges as they are written, where one may span the surrogates.
    pub fn runs(&self) -> Vec<UnitRange> {
        let mut runs = self.0.clone();
        runs.dedup_by(|next, kept| {
            let spans = kept.last == 0xD7FF && next.first == 0xE000;
            if spans {
                kept.last = next.last;
            }
            spans
        });
        runs
    }

    /// Its units, ascending.
    pub fn units(&self) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(|range| range.first..=range.last)
    }

    /// Whether it has no unit.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of its units.
    pub fn len(&self) -> usize {
        self.0.iter().map(|range| range.count()).sum()
    }

    /// Its least unit.
    pub fn first(&self) -> Option<u32> {
        self.0.first().map(|range| range.first)
    }

    /// Its greatest unit.
    pub fn last(&self) -> Option<u32> {
        self.0.last().map(|range| range.last)
    }

    /// The only member of a set of one.
    pub fn only(&self) -> Option<u32> {
        self.first().filter(|&first| self.last() == Some(first))
    }

    /// The least member that prints visibly, or else the least.
    pub fn sample(&self) -> Option<u32> {
        let visible = UnitSet(vec![UnitRange::new(0x21, 0x7E), UnitRange::new(0xA1, 0xD7FF)]);
        self.intersection(&visible).first().or(self.first())
    }

    /// Whether it has a unit.
    pub fn contains(&self, unit: u32) -> bool {
        let after = self.0.partition_point(|range| range.first <= unit);
        after > 0 && unit <= self.0[after - 1].last
    }

    /// The units of either.
    pub fn union(&self, other: &UnitSet) -> UnitSet {
        UnitSet::union_of([self, other])
    }

    /// The units of both.
    pub fn intersection(&self, other: &UnitSet) -> UnitSet {
        let mut common = Vec::new();
        let mut ours = &self.0[..];
        let mut theirs = &other.0[..];
        while let ([a, later_ours @ ..], [b, later_theirs @ ..]) = (ours, theirs) {
            let overlap = UnitRange::new(a.first.max(b.first), a.last.min(b.last));
            if overlap.first <= overlap.last {
                common.push(overlap);
            }
            if a.last < b.last { ours = later_ours } else { theirs = later_theirs }
        }
        UnitSet(common)
    }

    /// Its units that the other lacks.
    pub fn difference(&self, other: &UnitSet) -> UnitSet {
        let afters = other.0.iter().map(|range| range.last.checked_add(1));
        let befores = other.0.iter().map(|range| range.first.checked_sub(1));
        let gaps = [Some(0)].into_iter().chain(afters).zip(befores.chain([Some(u32::MAX)]));
        let gaps = gaps.filter_map(|(first, last)| Some(UnitRange::new(first?, last?)));
        self.intersection(&UnitSet::from_ranges(gaps))
    }

    /// Whether some unit is in both.
    pub fn overlaps(&self, other: &UnitSet) -> bool {
        !self.intersection(other).is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_operations_agree_with_those_on_bits() {
        let set = |bits: u32| UnitSet::from_units((0..6).filter(|unit| bits >> unit & 1 == 1));
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            assert_eq!(set(a).union(&set(b)), set(a | b));
            assert_eq!(set(a).intersection(&set(b)), set(a & b));
            assert_eq!(set(a).difference(&set(b)), set(a & !b));
            assert_eq!(set(a).len(), a.count_ones() as usize);
        }
    }
}
