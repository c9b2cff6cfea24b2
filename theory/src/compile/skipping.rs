//! Picks the states whose loops the runtime passes over with vector instructions.
//!
//! A skip costs about as much as three single steps, so it is used only where runs tend to be long.

use std::collections::HashMap;

use crate::graph::Graph;

/// A loop on this many ASCII characters is text: a string, a comment or a name.
const WIDE: u32 = 20;
/// Past this many states, the rows' sets would cost more space than they are likely worth.
const MOST_STATES: usize = 4096;

/// The ASCII loop of each state that skips, as the runtime stores it. The program is over bytes.
///
/// Blanks come in long runs only after a line break. So a state that loops on them gets a twin,
/// which skips, and which only a line break leads to.
pub(super) fn choose(program: &mut Graph) -> HashMap<u32, [u8; 16]> {
    let (mut sets, mut twins) = (HashMap::new(), HashMap::new());
    let count = if program.len() > MOST_STATES { 0 } else { program.len() as u32 };
    for state in 0..count {
        let mut set = [0u8; 16];
        for &(byte, target) in &program.edges[state as usize] {
            if target == state && byte < 0x80 {
                set[byte as usize % 16] |= 1 << (byte / 16);
            }
        }
        if u128::from_le_bytes(set).count_ones() >= WIDE {
            sets.insert(state, set);
        } else if program.next(state, u32::from(b' ')) == Some(state) {
            twins.insert(state, (None, set));
        }
    }
    let mut state = 0;
    while state < program.len() && count > 0 {
        if let Ok(edge) =
            program.edges[state].binary_search_by_key(&u32::from(b'\n'), |edge| edge.0)
            && let target = program.edges[state][edge].1
            && let Some((twin, set)) = twins.get_mut(&target)
        {
            program.edges[state][edge].1 = *twin.get_or_insert_with(|| {
                let twin = program.len() as u32;
                let edges = program.edges[target as usize]
                    .iter()
                    .map(|&(byte, to)| (byte, if to == target { twin } else { to }));
                sets.insert(twin, *set);
                program.add_state(0, edges.collect())
            });
        }
        state += 1;
    }
    sets
}
