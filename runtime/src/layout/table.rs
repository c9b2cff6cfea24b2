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
//! `ShopDraft` then has the fields `ItemId`, `Vec<u32>` and `Vec<String>`, and its `into_bytes` gives
//! what `Shop::new` reads, as in `shop.names.at(shop.best_seller.get())`.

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
            #[cfg_attr(not(debug_assertions), inline(always))]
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
            pub fn into_bytes(self) -> alloc::vec::Vec<u8> {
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

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec;

    use crate::layout::*;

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
                grid: GridDraft {
                    width,
                    rows: vec![vec![], vec![(7, 70), (2, 20)]],
                    defaults: vec![],
                    absent: 1,
                },
            };
            let bytes = draft.into_bytes();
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
