//! The part of a table that has two dimensions.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::marker::PhantomData;

use super::Words;
#[cfg(feature = "alloc")]
use super::{parts::Part, words::write_rows};
use crate::ids::Packed;

/// A value for each row and column.
///
/// Its words are a width, the value of a cell that was left out, and then every cell. A large grid
/// has width 0 and then sparse rows: the columns that are present, ascending, their values,
/// and perhaps a value for the rest of that row.
#[derive(Clone, Copy)]
pub struct Grid<'t, R, C, T> {
    width: usize,
    absent: u32,
    cells: Words<'t>,
    kinds: PhantomData<(R, C, T)>,
}

impl<'t, R: Packed, C: Packed, T: Packed> Grid<'t, R, C, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        let [width, absent, cells @ ..] = words.0 else {
            return Grid { width: 0, absent: 0, cells: Words::NONE, kinds: PhantomData };
        };
        Grid {
            width: u32::from_le_bytes(*width) as usize,
            absent: u32::from_le_bytes(*absent),
            cells: Words(cells),
            kinds: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self, row: R, column: C) -> T {
        let row = row.pack() as usize;
        T::unpack(match self.width {
            0 => self.search(row, column.pack()),
            width => self.cells.at(row * width + column.pack() as usize),
        })
    }

    fn search(&self, row: usize, column: u32) -> u32 {
        let row = self.cells.row(row);
        let count = row.len() / 2;
        match row.slice(0..count).rank(column).checked_sub(1) {
            Some(found) if row.at(found) == column => row.at(count + found),
            _ if row.len() > 2 * count => row.at(2 * count),
            _ => self.absent,
        }
    }
}

/// What a [`Grid`] is written from.
#[cfg(feature = "alloc")]
pub struct GridDraft<C, T> {
    /// The number of columns.
    pub width: usize,
    /// Each row's columns and their values, in any order. In a dense grid a later cell wins.
    pub rows: Vec<Vec<(C, T)>>,
    /// In a sparse grid, the value of the other cells of each row that has one. It may be empty.
    pub defaults: Vec<Option<T>>,
    /// The value of every other cell.
    pub absent: T,
}

#[cfg(feature = "alloc")]
impl<C, T> GridDraft<C, T> {
    /// A grid with no rows yet.
    pub fn new(width: usize, absent: T) -> Self {
        GridDraft { width, rows: Vec::new(), defaults: Vec::new(), absent }
    }
}

/// Whether a grid is small enough for every cell to be stored.
#[cfg(feature = "alloc")]
pub fn is_dense(height: usize, width: usize) -> bool {
    height * width <= 1 << 18
}

#[cfg(feature = "alloc")]
impl<R, C: Packed, T: Packed> Part for Grid<'_, R, C, T> {
    type Draft = GridDraft<C, T>;

    fn write(GridDraft { width, rows, defaults, absent }: GridDraft<C, T>) -> Vec<u32> {
        if is_dense(rows.len(), width) {
            let mut cells = vec![absent.pack(); rows.len() * width];
            for (index, row) in rows.into_iter().enumerate() {
                for (column, value) in row {
                    cells[index * width + column.pack() as usize] = value.pack();
                }
            }
            return [vec![width as u32, absent.pack()], cells].concat();
        }
        let mut defaults = defaults.into_iter();
        let sparse = |row: Vec<(C, T)>| {
            let pack = |(column, value): (C, T)| (column.pack(), value.pack());
            let mut cells = Vec::from_iter(row.into_iter().map(pack));
            cells.sort_unstable();
            let (columns, values): (Vec<u32>, Vec<u32>) = cells.into_iter().unzip();
            [columns, values, Vec::from_iter(defaults.next().flatten().map(T::pack))].concat()
        };
        [vec![0, absent.pack()], write_rows(&Vec::from_iter(rows.into_iter().map(sparse)))].concat()
    }
}
