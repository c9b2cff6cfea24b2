//! Whether a machine is deterministic as written.
//!
//! Comparing every two moves of a state is quadratic. So they are first sorted into groups, by what
//! they read and by what they pop, such that moves of different groups cannot clash.

use super::machine::{Machine, Move, MoveId, StackSymbol};
use super::units::UnitSet;

/// The least and the greatest sequence that a move can meet, in its input or on one stack.
struct Bounds {
    least: Vec<u32>,
    greatest: Vec<u32>,
    id: MoveId,
}

impl Machine {
    /// Two moves that one configuration, reachable or not, enables together.
    pub fn clash(&self) -> Option<[&Move; 2]> {
        self.moves_by_state().into_iter().find_map(|moves| {
            let stacks = (0..self.stacks.len()).map(Some);
            let groups = [None]
                .into_iter()
                .chain(stacks)
                .chain([None])
                .fold(vec![moves], |groups, stack| {
                    groups.iter().flat_map(|group| self.split(group, stack)).collect()
                });
            let clashes = groups.iter().filter_map(|group| self.first_clash(group));
            Some(clashes.min_by_key(|&[_, later]| later)?.map(|id| &self.moves[id]))
        })
    }

    /// Parts the moves that differ on a stack, or with none in what they read.
    fn split(&self, moves: &[MoveId], stack: Option<usize>) -> Vec<Vec<MoveId>> {
        if moves.len() < 2 {
            return Vec::new();
        }
        let bounds = |&id: &MoveId| {
            let step = &self.moves[id];
            let ends = |set: &UnitSet| (set.first().unwrap_or(0), set.last().unwrap_or(0));
            let (least, mut greatest): (Vec<u32>, Vec<u32>) = match stack {
                None => step.read.iter().map(ends).unzip(),
                Some(stack) => {
                    step.pop[stack].iter().map(|&top| (u32::from(top), u32::from(top))).unzip()
                }
            };
            greatest.push(u32::MAX);
            Bounds { least, greatest, id }
        };
        let mut all = Vec::from_iter(moves.iter().map(bounds));
        all.sort_by(|a, b| a.least.cmp(&b.least));
        let mut groups: Vec<Vec<MoveId>> = Vec::new();
        let mut reached = Vec::new();
        for Bounds { least, greatest, id } in all {
            match groups.last_mut() {
                Some(group) if least <= reached => group.push(id),
                _ => groups.push(vec![id]),
            }
            reached = reached.max(greatest);
        }
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups
    }

    fn first_clash(&self, moves: &[MoveId]) -> Option<[MoveId; 2]> {
        let mut pairs = moves
            .iter()
            .enumerate()
            .flat_map(|(at, &later)| moves[..at].iter().map(move |&earlier| [earlier, later]));
        pairs.find(|&[earlier, later]| self.moves[earlier].clashes_with(&self.moves[later]))
    }
}

impl Move {
    fn clashes_with(&self, other: &Move) -> bool {
        let agree = |(ours, theirs): (&Vec<StackSymbol>, &Vec<StackSymbol>)| {
            ours.starts_with(theirs) || theirs.starts_with(ours)
        };
        self.pop.iter().zip(&other.pop).all(agree)
            && self.read.iter().zip(&other.read).all(|(ours, theirs)| ours.overlaps(theirs))
    }
}
