//! Writes the runtime's one table format: nested rows of `u32` words.

use crate::digraph::Bits;
use crate::interner::Interner;

/// A grid with more cells than this is stored as sparse rows.
const DENSE_CELLS: usize = 1 << 18;

/// Offsets, and then the rows.
pub(super) fn rows<R: AsRef<[u32]>>(rows: impl IntoIterator<Item = R>) -> Vec<u32> {
    let rows: Vec<R> = rows.into_iter().collect();
    let mut words = vec![rows.len() as u32 + 1; rows.len() + 1];
    for (index, row) in rows.iter().enumerate() {
        words.extend_from_slice(row.as_ref());
        words[index + 1] = words.len() as u32;
    }
    words
}

/// A whole table.
pub(super) fn table(parts: impl IntoIterator<Item = Vec<u32>>) -> Vec<u8> {
    bytes(&rows(parts))
}

pub(super) fn bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4 * words.len());
    for word in words {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    bytes
}

/// Bytes, four to a word.
pub(super) fn packed(bytes: &[u8]) -> Vec<u32> {
    bytes
        .chunks(4)
        .map(|chunk| chunk.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)))
        .collect()
}

pub(super) fn texts<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> Vec<u32> {
    rows(
        texts.into_iter().map(|text| {
            [vec![text.as_ref().len() as u32], packed(text.as_ref().as_bytes())].concat()
        }),
    )
}

pub(super) fn bits(len: usize, members: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut bits = Bits::new(len);
    members.into_iter().for_each(|member| bits.insert(member));
    bits.0
}

pub(super) fn is_dense(height: usize, width: usize) -> bool {
    height * width <= DENSE_CELLS
}

/// A grid from each row's columns and values. A missing cell is 0 if dense, and `absent` if not.
pub(super) fn grid(mut cells: Vec<Vec<(u32, u32)>>, width: usize, absent: u32) -> Vec<u32> {
    if is_dense(cells.len(), width) {
        let mut words = vec![0; 2 + cells.len() * width];
        words[0] = width as u32;
        for (row, cells) in cells.iter().enumerate() {
            for &(column, value) in cells {
                words[2 + row * width + column as usize] = value;
            }
        }
        return words;
    }
    cells.iter_mut().for_each(|row| row.sort_unstable());
    let sparse = cells
        .iter()
        .map(|row| row.iter().map(|it| it.0).chain(row.iter().map(|it| it.1)).collect::<Vec<_>>());
    [vec![0, absent], rows(sparse)].concat()
}

/// Sets of classes, each stored once.
#[derive(Default)]
pub(super) struct SetPool {
    ids: Interner,
    pub(super) words: Vec<u32>,
}

impl SetPool {
    /// The number of the set's first bit. All the sets of a pool have one length.
    pub(super) fn add(&mut self, set: &Bits) -> u32 {
        let (id, is_new) = self.ids.intern(&set.0);
        if is_new {
            self.words.extend_from_slice(&set.0);
        }
        id * set.0.len() as u32 * 32
    }
}
