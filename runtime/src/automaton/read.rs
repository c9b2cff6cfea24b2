//! Reads bytes one after another, in a single run.

use super::{Automaton, DEAD, OPERATION, skip};
use crate::alphabet::{is_continuation, utf8_len};
use crate::arena::Arena;
use crate::limits::Limit;

/// An input shorter than this has no run that is worth vector code.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
const SHORT: usize = 48;

/// A run's state and stack.
pub(super) struct Reader<'r, 'a> {
    pub(super) state: u32,
    pub(super) depth: usize,
    pub(super) arena: &'r mut Arena<'a>,
}

impl Automaton<'_> {
    /// Reads bytes, and tells how many could be read. If `is_text`, it stops between characters.
    #[inline(never)]
    pub(super) fn read(
        &self,
        bytes: &[u8],
        is_text: bool,
        reader: &mut Reader<'_, '_>,
    ) -> Result<usize, Limit> {
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        if bytes.len() >= SHORT && skip::has_avx2() {
            // SAFETY: the function needs only the features that were detected just above.
            #[allow(unsafe_code)]
            return unsafe { self.read_avx2(bytes, is_text, reader) };
        }
        self.read_with(bytes, is_text, reader, skip::portable)
    }

    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[target_feature(enable = "avx2,bmi1")]
    fn read_avx2(
        &self,
        bytes: &[u8],
        is_text: bool,
        reader: &mut Reader<'_, '_>,
    ) -> Result<usize, Limit> {
        self.read_with(bytes, is_text, reader, |set, bytes| skip::avx2(set, bytes))
    }

    #[inline(always)]
    fn read_with(
        &self,
        bytes: &[u8],
        is_text: bool,
        reader: &mut Reader<'_, '_>,
        skip: impl Fn(&[u8; 16], &[u8]) -> usize,
    ) -> Result<usize, Limit> {
        // The stack moves only on a character's last byte, so `settled` is between two characters.
        let (this, mut settled, mut now, mut at) = (*self, 0, reader.state, 0);
        let sets = self.loop_sets();
        while let Some(&byte) = bytes.get(at) {
            let column = this.column(byte);
            let mut next = this.entry(now, column);
            at += 1;
            // One comparison finds the dead state, the skipping states and the operations.
            if next.wrapping_sub(1) >= this.first_skipping - 1 {
                if next == DEAD || next >= OPERATION {
                    next = self.step(next, column, reader.arena, &mut reader.depth)?;
                    if next == DEAD {
                        at -= 1;
                        break;
                    }
                    (reader.state, settled) = (next, at);
                }
                if next >= this.first_skipping {
                    at += skip(skip::set(sets, next), &bytes[at..]);
                }
            }
            now = next;
        }
        if is_text
            && let Some(back) =
                bytes[settled..at].iter().rev().position(|&byte| !is_continuation(byte))
            && utf8_len(bytes[at - 1 - back]) > back + 1
        {
            at -= back + 1;
            now =
                bytes[settled..at].iter().fold(reader.state, |state, &byte| self.next(state, byte));
        }
        reader.state = now;
        Ok(at)
    }
}
