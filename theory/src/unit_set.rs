//! Sets of units (characters, bytes or kinds of token), and their partition into classes.

use crate::interner::Interner;
use crate::ordering::Arrange;

/// A unit that no input holds. A machine "reads" it when stuck, which makes the furthest place that
/// it reaches the end of a word's prefix, and so the place that every engine reports.
pub(crate) const PHANTOM: u32 = 0x11_0000;

/// Sorted, inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitSet(Vec<(u32, u32)>);

impl UnitSet {
    pub(crate) fn single(unit: u32) -> Self {
        UnitSet(vec![(unit, unit)])
    }

    pub(crate) fn range(first: u32, last: u32) -> Self {
        UnitSet::from_ranges([(first, last)])
    }

    /// Every `char`, and so no surrogate.
    pub(crate) fn chars() -> Self {
        UnitSet(vec![(0, 0xD7FF), (0xE000, char::MAX as u32)])
    }

    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| range.0 <= range.1).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1.saturating_add(1);
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        UnitSet(ranges)
    }

    pub(crate) fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|range| (range.1 - range.0) as usize + 1).sum()
    }

    pub(crate) fn first(&self) -> Option<u32> {
        self.0.first().map(|range| range.0)
    }

    /// The only member of a set of one.
    pub(crate) fn only(&self) -> Option<u32> {
        self.first().filter(|_| self.len() == 1)
    }

    /// The least member that prints visibly, or else the least.
    pub(crate) fn sample(&self) -> Option<u32> {
        self.intersection(&UnitSet(vec![(0x21, 0x7E), (0xA1, 0xD7FF)])).first().or(self.first())
    }

    pub(crate) fn contains(&self, unit: u32) -> bool {
        let after = self.0.partition_point(|range| range.0 <= unit);
        after > 0 && unit <= self.0[after - 1].1
    }

    pub(crate) fn union(&self, other: &UnitSet) -> UnitSet {
        UnitSet::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    pub(crate) fn intersection(&self, other: &UnitSet) -> UnitSet {
        let (mut left, mut right, mut common) = (0, 0, Vec::new());
        while let (Some(a), Some(b)) = (self.0.get(left), other.0.get(right)) {
            if a.0.max(b.0) <= a.1.min(b.1) {
                common.push((a.0.max(b.0), a.1.min(b.1)));
            }
            if a.1 < b.1 { left += 1 } else { right += 1 }
        }
        UnitSet(common)
    }

    pub(crate) fn difference(&self, other: &UnitSet) -> UnitSet {
        let firsts = std::iter::once(Some(0)).chain(other.0.iter().map(|it| it.1.checked_add(1)));
        let lasts = other.0.iter().map(|it| it.0.checked_sub(1)).chain([Some(u32::MAX)]);
        let gaps = firsts.zip(lasts).filter_map(|(first, last)| first.zip(last));
        self.intersection(&UnitSet::from_ranges(gaps))
    }

    pub(crate) fn overlaps(&self, other: &UnitSet) -> bool {
        !self.intersection(other).is_empty()
    }
}

/// The coarsest partition in which each of some sets is a union of classes.
///
/// Class 0 holds the units in no set. The others ascend by their least member.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    /// The first unit of each run of one class, from 0, and its class.
    pub(crate) runs: Vec<(u32, u32)>,
    pub(crate) members: Vec<UnitSet>,
}

impl Classes {
    pub(crate) fn new<'a>(sets: impl IntoIterator<Item = &'a UnitSet>) -> Self {
        let mut sets: Vec<&UnitSet> = sets.into_iter().collect();
        sets.arrange();
        sets.dedup();
        let edges = sets.iter().flat_map(|set| &set.0).flat_map(|range| [range.0, range.1 + 1]);
        let mut starts: Vec<u32> = edges.chain([0]).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut owners = vec![Vec::new(); starts.len()];
        for (index, set) in sets.iter().enumerate() {
            for range in &set.0 {
                let (from, to) = (
                    starts.partition_point(|&it| it < range.0),
                    starts.partition_point(|&it| it <= range.1),
                );
                owners[from..to].iter_mut().for_each(|owner| owner.push(index as u32));
            }
        }
        let mut classes = Interner::default();
        classes.intern(&[]);
        let runs: Vec<_> =
            starts.iter().zip(&owners).map(|(&start, it)| (start, classes.intern(it).0)).collect();
        let mut members = vec![UnitSet::default(); classes.len()];
        for pair in runs.windows(2).filter(|pair| pair[0].1 != 0) {
            members[pair[0].1 as usize].0.push((pair[0].0, pair[1].0 - 1));
        }
        Classes { runs, members }
    }

    /// The number of classes, class 0 included. It is also the class of the end of input.
    pub(crate) fn count(&self) -> u32 {
        self.members.len() as u32
    }

    pub(crate) fn of_unit(&self, unit: u32) -> u32 {
        self.runs[self.runs.partition_point(|run| run.0 <= unit) - 1].1
    }

    /// A state's moves on classes, as one set of units for each target.
    pub(crate) fn by_target(&self, edges: &[(u32, u32)]) -> Vec<(UnitSet, u32)> {
        let mut edges = edges.to_vec();
        edges.arrange_by_key(|edge| edge.1);
        let units = |group: &[(u32, u32)]| {
            UnitSet::from_ranges(
                group.iter().flat_map(|edge| &self.members[edge.0 as usize].0).copied(),
            )
        };
        edges.chunk_by(|a, b| a.1 == b.1).map(|group| (units(group), group[0].1)).collect()
    }

    /// The classes that make up a set, ascending.
    pub(crate) fn of_set(&self, set: &UnitSet) -> Vec<u32> {
        let mut classes = Vec::new();
        for range in &set.0 {
            let from = self.runs.partition_point(|run| run.0 <= range.0) - 1;
            classes.extend(
                self.runs[from..].iter().take_while(|run| run.0 <= range.1).map(|run| run.1),
            );
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}
