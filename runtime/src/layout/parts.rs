//! The kinds of part that a table can have, each with its reader and its writer.
//!
//! `table!` declares a table as a list of named parts:
//!
//! ```text
//! table! {
//!     pub struct Shop, ShopDraft {
//!         best_seller: Value<ItemId>,
//!         prices: ById<ItemId, u32>,
//!         names: Texts<ItemId>,
//!     }
//! }
//! ```
//!
//! `ShopDraft` then has the fields `ItemId`, `Vec<u32>` and `Vec<String>`, and its `to_bytes` gives
//! what `Shop::new` reads, as in `shop.names.at(shop.best_seller.get())`.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec, vec::Vec};
use core::marker::PhantomData;
use core::ops::Range;

use super::Class;
use super::words::Words;
#[cfg(feature = "alloc")]
use super::words::{set_bit, write_bytes, write_rows};
use crate::ids::Packed;

/// Declares a table: its reader, and the draft from which it is written. Each part is one row.
macro_rules! table {
    (
        $(#[$meta:meta])*
        pub struct $name:ident, $draft:ident {
            $($(#[$part_meta:meta])* $part:ident: $kind:ident $(<$($argument:ty),*>)?,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy)]
        pub struct $name<'t> {
            $($(#[$part_meta])* pub $part: $kind<'t, $($($argument),*)?>,)*
        }

        impl<'t> $name<'t> {
            /// Reads the table in place.
            #[inline(always)]
            pub const fn new(bytes: &'t [u8]) -> Self {
                #[allow(non_camel_case_types)]
                enum Row { $($part,)* }
                let words = $crate::layout::Words::of(bytes);
                $name { $($part: $kind::new(words.row_or_none(Row::$part as usize)),)* }
            }
        }

        #[doc = concat!("What a [`", stringify!($name), "`] is written from.")]
        #[cfg(feature = "alloc")]
        pub struct $draft {
            $(
                $(#[$part_meta])*
                pub $part:
                    <$kind<'static, $($($argument),*)?> as $crate::layout::parts::Part>::Draft,
            )*
        }

        #[cfg(feature = "alloc")]
        impl $draft {
            /// Writes the table.
            pub fn to_bytes(self) -> alloc::vec::Vec<u8> {
                use $crate::layout::{parts::Part, words};
                words::to_bytes(&words::write_rows(&[
                    $(<$kind<'static, $($($argument),*)?>>::write(self.$part),)*
                ]))
            }
        }
    };
}

/// As `record!`, for a struct that tables hold.
macro_rules! table_record {
    ($(#[$meta:meta])* pub struct $name:ident { $($fields:tt)* }) => {
        record! { $(#[$meta])* pub struct $name { $($fields)* } }

        impl $crate::layout::parts::Item for $name {
            const WORDS: usize = $name::WORDS;

            #[inline(always)]
            fn read(words: $crate::layout::Words<'_>, index: usize) -> Self {
                let item = words.0.as_chunks::<{ $name::WORDS }>().0[index];
                core::array::from_fn(|field| u32::from_le_bytes(item[field])).into()
            }

            #[cfg(feature = "alloc")]
            fn write(self, words: &mut alloc::vec::Vec<u32>) {
                words.extend_from_slice(&<[u32; $name::WORDS]>::from(self));
            }
        }
    };
}

/// A kind of part, as it is written.
#[cfg(feature = "alloc")]
pub trait Part {
    /// What it is written from.
    type Draft;

    /// Its words.
    fn write(draft: Self::Draft) -> Vec<u32>;
}

/// What a list can hold: a packed value or a record.
pub trait Item: Copy {
    /// The words that one takes.
    const WORDS: usize;

    /// The item at an index.
    fn read(words: Words<'_>, index: usize) -> Self;

    /// Appends its words.
    #[cfg(feature = "alloc")]
    fn write(self, words: &mut Vec<u32>);
}

impl<T: Packed> Item for T {
    const WORDS: usize = 1;

    #[inline(always)]
    fn read(words: Words<'_>, index: usize) -> Self {
        T::unpack(words.at(index))
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn write(self, words: &mut Vec<u32>) {
        words.push(self.pack());
    }
}

#[cfg(feature = "alloc")]
impl Part for Words<'_> {
    type Draft = Vec<u32>;

    fn write(words: Vec<u32>) -> Vec<u32> {
        words
    }
}

/// Bytes, such as another table.
#[derive(Clone, Copy)]
pub struct Bytes<'t>(pub(crate) &'t [u8]);

impl<'t> Bytes<'t> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Bytes(words.bytes())
    }
}

#[cfg(feature = "alloc")]
impl Part for Bytes<'_> {
    type Draft = Vec<u8>;

    fn write(bytes: Vec<u8>) -> Vec<u32> {
        write_bytes(&bytes)
    }
}

/// One value.
#[derive(Clone, Copy)]
pub struct Value<'t, T> {
    pub(super) word: u32,
    kind: PhantomData<&'t T>,
}

impl<T: Packed> Value<'_, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'_>) -> Self {
        Value { word: if words.len() == 1 { words.at(0) } else { 0 }, kind: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn get(self) -> T {
        T::unpack(self.word)
    }
}

#[cfg(feature = "alloc")]
impl<T: Packed> Part for Value<'_, T> {
    type Draft = T;

    fn write(value: T) -> Vec<u32> {
        vec![value.pack()]
    }
}

/// A sequence of items.
#[derive(Clone, Copy)]
pub struct Slice<'t, T>(Words<'t>, PhantomData<T>);

impl<'t, T: Item> Slice<'t, T> {
    pub(crate) const EMPTY: Self = Slice::new(Words::NONE);

    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Slice(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len() / T::WORDS
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> T {
        T::read(self.0, index)
    }

    #[inline(always)]
    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Slice::new(self.0.slice(T::WORDS * range.start..T::WORDS * range.end))
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> impl DoubleEndedIterator<Item = T> + Clone + use<'t, T> {
        (0..self.len()).map(move |index| self.at(index))
    }
}

impl Slice<'_, u32> {
    /// How many numbers are at most `key`, where they ascend.
    #[inline]
    pub(super) fn rank(self, key: u32) -> usize {
        self.0.rank(key)
    }
}

#[cfg(feature = "alloc")]
impl<T: Item> Part for Slice<'_, T> {
    type Draft = Vec<T>;

    fn write(items: Vec<T>) -> Vec<u32> {
        let mut words = Vec::with_capacity(T::WORDS * items.len());
        for item in items {
            item.write(&mut words);
        }
        words
    }
}

/// An item for each id.
#[derive(Clone, Copy)]
pub struct ById<'t, I, T>(Slice<'t, T>, PhantomData<I>);

impl<'t, I: Packed, T: Item> ById<'t, I, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        ById(Slice::new(words), PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(crate) fn at(self, id: I) -> T {
        self.0.at(id.pack() as usize)
    }
}

#[cfg(feature = "alloc")]
impl<I, T: Item> Part for ById<'_, I, T> {
    type Draft = Vec<T>;

    fn write(items: Vec<T>) -> Vec<u32> {
        Slice::write(items)
    }
}

/// A sequence of items for each id.
#[derive(Clone, Copy)]
pub struct Rows<'t, I, T>(Words<'t>, PhantomData<(I, T)>);

impl<'t, I: Packed, T: Item> Rows<'t, I, T> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Rows(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.row_count()
    }

    #[inline(always)]
    pub(crate) fn at(self, id: I) -> Slice<'t, T> {
        Slice::new(self.0.row(id.pack() as usize))
    }

    /// The items of all the rows together.
    pub(crate) fn item_count(self) -> usize {
        (self.0.len() - self.len() - 1) / T::WORDS
    }
}

#[cfg(feature = "alloc")]
impl<I, T: Item> Part for Rows<'_, I, T> {
    type Draft = Vec<Vec<T>>;

    fn write(rows: Vec<Vec<T>>) -> Vec<u32> {
        write_rows(&Vec::from_iter(rows.into_iter().map(Slice::write)))
    }
}

/// A text for each id. Each is a row that holds its length and then its UTF-8.
#[derive(Clone, Copy)]
pub struct Texts<'t, I>(Words<'t>, PhantomData<I>);

impl<'t, I: Packed> Texts<'t, I> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Texts(words, PhantomData)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn len(self) -> usize {
        self.0.row_count()
    }

    pub(crate) fn at(self, id: I) -> &'t str {
        let row = self.0.row(id.pack() as usize);
        let bytes = &row.slice(1..row.len()).bytes()[..row.at(0) as usize];
        core::str::from_utf8(bytes).unwrap_or_default()
    }
}

#[cfg(feature = "alloc")]
impl<I> Part for Texts<'_, I> {
    type Draft = Vec<String>;

    fn write(texts: Vec<String>) -> Vec<u32> {
        let row = |text: &String| [vec![text.len() as u32], write_bytes(text.as_bytes())].concat();
        write_rows(&Vec::from_iter(texts.iter().map(row)))
    }
}

/// A bit for each id.
#[derive(Clone, Copy)]
pub struct Flags<'t, I>(Words<'t>, PhantomData<I>);

impl<'t, I: Packed> Flags<'t, I> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        Flags(words, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn contains(self, id: I) -> bool {
        self.0.has_bit(id.pack())
    }
}

#[cfg(feature = "alloc")]
impl<I> Part for Flags<'_, I> {
    type Draft = Vec<bool>;

    fn write(flags: Vec<bool>) -> Vec<u32> {
        let mut words = vec![0; flags.len().div_ceil(32)];
        for (bit, is_set) in (0..).zip(flags) {
            if is_set {
                set_bit(&mut words, bit);
            }
        }
        words
    }
}

id! {
    /// One of some [`ClassSets`], by its first bit.
    pub struct SetId;
}

/// Sets of classes, with a bit for each class.
#[derive(Clone, Copy)]
pub struct ClassSets<'t>(Words<'t>);

impl<'t> ClassSets<'t> {
    #[inline(always)]
    pub(super) const fn new(words: Words<'t>) -> Self {
        ClassSets(words)
    }

    #[inline(always)]
    pub(crate) fn contains(self, set: SetId, class: Class) -> bool {
        self.0.has_bit(set.pack() + class.pack())
    }
}

/// What [`ClassSets`] are written from.
#[cfg(feature = "alloc")]
pub struct ClassSetsDraft {
    words_per_set: usize,
    words: Vec<u32>,
}

#[cfg(feature = "alloc")]
impl ClassSetsDraft {
    /// No sets yet, for classes up to `end`.
    pub fn new(end: Class) -> Self {
        ClassSetsDraft { words_per_set: end.index() / 32 + 1, words: Vec::new() }
    }

    /// Adds a set.
    pub fn push(&mut self, members: &[Class]) -> SetId {
        let set = SetId::new(32 * self.words.len());
        self.words.resize(self.words.len() + self.words_per_set, 0);
        for class in members {
            set_bit(&mut self.words, set.pack() + class.pack());
        }
        set
    }
}

#[cfg(feature = "alloc")]
impl Part for ClassSets<'_> {
    type Draft = ClassSetsDraft;

    fn write(draft: ClassSetsDraft) -> Vec<u32> {
        draft.words
    }
}

/// A value for each row and column.
///
/// Its words are a width, the value of a cell that was left out, and then every cell. A large grid
/// has width 0 and then sparse rows: the columns that are present, ascending, and their values.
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
    /// The value of every other cell.
    pub absent: T,
}

/// Whether a grid is small enough for every cell to be stored.
#[cfg(feature = "alloc")]
pub fn is_dense(height: usize, width: usize) -> bool {
    height * width <= 1 << 18
}

#[cfg(feature = "alloc")]
impl<R, C: Packed, T: Packed> Part for Grid<'_, R, C, T> {
    type Draft = GridDraft<C, T>;

    fn write(GridDraft { width, rows, absent }: GridDraft<C, T>) -> Vec<u32> {
        if is_dense(rows.len(), width) {
            let mut cells = vec![absent.pack(); rows.len() * width];
            for (index, row) in rows.into_iter().enumerate() {
                for (column, value) in row {
                    cells[index * width + column.pack() as usize] = value.pack();
                }
            }
            return [vec![width as u32, absent.pack()], cells].concat();
        }
        let sparse = |row: Vec<(C, T)>| {
            let pack = |(column, value): (C, T)| (column.pack(), value.pack());
            let mut cells = Vec::from_iter(row.into_iter().map(pack));
            cells.sort_unstable();
            let (columns, values): (Vec<u32>, Vec<u32>) = cells.into_iter().unzip();
            [columns, values].concat()
        };
        [vec![0, absent.pack()], write_rows(&Vec::from_iter(rows.into_iter().map(sparse)))].concat()
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;

    table_record! {
        /// A record of several fields.
        pub struct Price {
            /// A number.
            cents: u32,
            /// A flag.
            is_reduced: bool,
        }
    }

    table! {
        /// A part of every kind.
        pub struct Sample, SampleDraft {
            value: Value<Class>,
            prices: ById<u32, Price>,
            rows: Rows<u32, Price>,
            texts: Texts<u32>,
            flags: Flags<u32>,
            sets: ClassSets,
            grid: Grid<u32, u32, u32>,
        }
    }

    #[test]
    fn every_kind_of_part_reads_back() {
        let price = |cents| Price { cents, is_reduced: cents == 5 };
        for width in [10, 1 << 20] {
            let mut sets = ClassSetsDraft::new(Class::new(32));
            let ids = [sets.push(&[Class::new(32)]), sets.push(&[Class::new(0)])];
            let draft = SampleDraft {
                value: Class::new(9),
                prices: vec![price(4), price(5)],
                rows: vec![vec![], vec![price(5), price(6)]],
                texts: vec!["".into(), "naïve".into()],
                flags: (0..40).map(|index| index == 33).collect(),
                sets,
                grid: GridDraft { width, rows: vec![vec![], vec![(7, 70), (2, 20)]], absent: 1 },
            };
            let bytes = draft.to_bytes();
            let table = Sample::new(&bytes);
            assert_eq!(table.value.get(), Class::new(9));
            assert_eq!(table.prices.at(1), price(5));
            assert!(table.rows.at(0).is_empty());
            assert!(table.rows.at(1).iter().eq([price(5), price(6)]));
            assert_eq!([table.texts.at(0), table.texts.at(1)], ["", "naïve"]);
            assert!((0..40).filter(|&index| table.flags.contains(index)).eq([33]));
            assert_eq!(ids.map(|set| table.sets.contains(set, Class::new(32))), [true, false]);
            assert_eq!([0, 2, 7, 9].map(|column| table.grid.at(1, column)), [1, 20, 70, 1]);
        }
    }
}
