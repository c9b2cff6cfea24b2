//! The partition of units into classes, so that tables have a column for each class and not for
//! each character.
//!
//! The sets `'a'..='z'`, `'f'` and `'i'` give three classes, besides [`Class::NONE`]: `f`, `i`, and
//! the other letters. Each of the sets is then a union of classes.

use kasami_runtime::layout::Class;
use kasami_syntax::model::{UnitRange, UnitSet};
use kasami_syntax::support::{Arrange, IdVec, ids};

use super::interner::Interner;

/// Units in a row that have one class. It ends where the next begins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) first: u32,
    pub(crate) class: Class,
}

/// The coarsest partition in which each of some sets is a union of classes.
///
/// [`Class::NONE`] holds the units in no set. The others ascend by their least member.
#[derive(Clone, Debug)]
pub struct Classes {
    /// Ascending from unit 0.
    pub(crate) runs: Vec<Run>,
    /// The units of each class. Those of `Class::NONE` are not listed.
    pub members: IdVec<Class, UnitSet>,
}

impl Classes {
    /// The classes that some sets tell apart.
    pub fn new<'a>(sets: impl IntoIterator<Item = &'a UnitSet>) -> Self {
        Classes::of(sets.into_iter().collect())
    }

    fn of(mut sets: Vec<&UnitSet>) -> Self {
        sets.arrange();
        sets.dedup();
        let ranges = sets.iter().flat_map(|set| set.ranges());
        let mut starts = Vec::from_iter(ranges.flat_map(|range| [range.first, range.last + 1]));
        starts.push(0);
        starts.sort_unstable();
        starts.dedup();
        // For each run, the sets that hold it.
        let mut owners = vec![Vec::new(); starts.len()];
        for (index, set) in (0..).zip(&sets) {
            for range in set.ranges() {
                let from = starts.partition_point(|&start| start < range.first);
                let to = starts.partition_point(|&start| start <= range.last);
                owners[from..to].iter_mut().for_each(|owner| owner.push(index));
            }
        }
        let mut classes = Interner::<Class>::default();
        classes.intern(&[]);
        let run =
            |(&first, owners): (&u32, &Vec<u32>)| Run { first, class: classes.intern(owners).id };
        let runs = Vec::from_iter(starts.iter().zip(&owners).map(run));
        let mut ranges = IdVec::filled(Vec::new(), classes.count());
        for (run, next) in runs.iter().zip(&runs[1..]) {
            if run.class != Class::NONE {
                ranges[run.class].push(UnitRange::new(run.first, next.first - 1));
            }
        }
        Classes { runs, members: ranges.into_iter().map(UnitSet::from_ranges).collect() }
    }

    /// The class of the end of input, which comes after all others.
    pub fn end(&self) -> Class {
        self.members.next_id()
    }

    /// The classes that are in some set.
    pub fn matched(&self) -> impl Iterator<Item = Class> + Clone + use<> {
        ids(1..self.members.len())
    }

    /// The index of the run that holds a unit.
    pub(crate) fn run_of(&self, unit: u32) -> usize {
        self.runs.partition_point(|run| run.first <= unit) - 1
    }

    /// The class of a unit.
    pub fn of_unit(&self, unit: u32) -> Class {
        self.runs[self.run_of(unit)].class
    }

    /// The classes that make up a set, ascending.
    pub fn of_set(&self, set: &UnitSet) -> Vec<Class> {
        let mut classes = Vec::new();
        for range in set.ranges() {
            let runs = self.runs[self.run_of(range.first)..].iter();
            classes.extend(runs.take_while(|run| run.first <= range.last).map(|run| run.class));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// The least unit of each of some classes.
    pub fn least_units(&self, classes: &[Class]) -> Vec<u32> {
        classes.iter().filter_map(|&class| self.members[class].first()).collect()
    }

    /// Text with a character of each of some classes, which prints visibly if it can.
    pub fn sample_text(&self, classes: &[Class]) -> String {
        classes.iter().filter_map(|&class| char::from_u32(self.members[class].sample()?)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_can_have_several_runs() {
        let letters = UnitSet::range('a'.into(), 'z'.into());
        let classes = Classes::new([&letters, &UnitSet::single('f'.into())]);
        let of = |unit: char| classes.of_unit(unit.into()).index();
        assert_eq!(['0', 'a', 'f', 'z'].map(of), [0, 1, 2, 1]);
        assert_eq!(classes.of_set(&letters), [Class::new(1), Class::new(2)]);
        assert_eq!(classes.end(), Class::new(3));
    }
}
