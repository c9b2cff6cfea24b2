//! Picks the states whose loops the runtime passes over with vector instructions.
//!
//! A skip costs about as much as three single steps, so it is used only where runs tend to be long.

use std::collections::HashMap;

use crate::graph::Graph;

/// A loop on this many ASCII characters is text: a string, a comment or a name.
const WIDE: u32 = 20;

#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub(super) set: [u8; 16],
    /// Whether a single run skips in it. Lanes skip in every state, since they cannot branch.
    pub(super) is_long: bool,
}

/// The ASCII characters on which a state loops, as the runtime stores them.
fn loop_set(program: &Graph, state: u32) -> [u8; 16] {
    let mut set = [0; 16];
    for &(byte, target) in &program.edges[state as usize] {
        if target == state && byte < 0x80 {
            set[byte as usize % 16] |= 1 << (byte / 16);
        }
    }
    set
}

/// The loop of each node of a program over bytes.
///
/// Blanks come in long runs only after a line break. So a state that loops on them gets a twin,
/// which skips, and which only a line break leads to.
pub(super) fn loops(program: &mut Graph) -> Vec<Loop> {
    let sets = (0..program.len() as u32).map(|state| loop_set(program, state));
    let mut loops: Vec<Loop> = sets
        .map(|set| Loop { set, is_long: u128::from_le_bytes(set).count_ones() >= WIDE })
        .collect();
    let (mut twins, mut state) = (HashMap::new(), 0);
    while state < program.len() {
        if let Ok(edge) =
            program.edges[state].binary_search_by_key(&u32::from(b'\n'), |edge| edge.0)
            && let target = program.edges[state][edge].1
            && !loops[target as usize].is_long
            && program.next(target, u32::from(b' ')) == Some(target)
        {
            program.edges[state][edge].1 = *twins.entry(target).or_insert_with(|| {
                let twin = program.len() as u32;
                let edges = program.edges[target as usize]
                    .iter()
                    .map(|&(byte, to)| (byte, if to == target { twin } else { to }));
                loops.push(Loop { is_long: true, ..loops[target as usize] });
                program.add_state(0, edges.collect())
            });
        }
        state += 1;
    }
    loops
}
