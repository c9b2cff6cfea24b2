//! Text that may arrive in pieces.

/// The bytes that a stream kept from earlier chunks, four to a word, and then the present chunk.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) kept: &'a [u32],
    pub(crate) kept_len: usize,
    pub(crate) chunk: &'a [u8],
    pub(crate) is_last: bool,
}

impl<'a> Text<'a> {
    #[inline]
    pub(crate) const fn whole(chunk: &'a [u8]) -> Self {
        Text { kept: &[], kept_len: 0, chunk, is_last: true }
    }

    #[inline(always)]
    pub(crate) const fn get(&self, at: usize) -> Option<u8> {
        if at < self.kept_len {
            Some((self.kept[at / 4] >> (at % 4 * 8)) as u8)
        } else if at - self.kept_len < self.chunk.len() {
            Some(self.chunk[at - self.kept_len])
        } else {
            None
        }
    }

    /// The bytes from `start` on.
    pub(crate) fn from(self, start: usize) -> impl Iterator<Item = u8> + Clone {
        (start..).map_while(move |at| self.get(at))
    }

    /// Stores a byte where `get` finds it among the kept ones.
    pub(crate) fn keep(kept: &mut [u32], at: usize, byte: u8) {
        let shift = at % 4 * 8;
        kept[at / 4] = kept[at / 4] & !(0xFF << shift) | u32::from(byte) << shift;
    }
}
