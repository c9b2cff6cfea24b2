//! How generated code tests a byte, and passes a run of them.

use kasami_compiler::code::ByteSet;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// A set of more ranges is looked up in a table.
pub(super) const FEW_RANGES: usize = 2;

/// The items that some functions share.
#[derive(Default)]
pub(super) struct Sets {
    /// Eight of them share a table, with a bit for each.
    tabled: Vec<ByteSet>,
    /// The ASCII stops of each run of characters.
    runs: Vec<ByteSet>,
    /// The stops of each kind of text.
    texts: Vec<ByteSet>,
}

fn index_of(sets: &mut Vec<ByteSet>, set: ByteSet) -> usize {
    sets.iter().position(|&known| known == set).unwrap_or_else(|| {
        sets.push(set);
        sets.len() - 1
    })
}

/// The pattern of a set, by its ranges.
pub(super) fn ranges(set: ByteSet) -> TokenStream {
    let ranges = set.ranges().into_iter().map(|range| {
        let [first, last] = range.map(Literal::u8_unsuffixed);
        if range[0] == range[1] { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// The pattern of a set, byte by byte. Only of such patterns does rustc make a table of jumps.
pub(super) fn members(set: ByteSet) -> TokenStream {
    let members =
        set.ranges().into_iter().flat_map(|[first, last]| first..=last).map(Literal::u8_unsuffixed);
    quote!(#(#members)|*)
}

/// What `skip` takes for a run that some bytes end.
pub(super) fn stops(set: ByteSet) -> Literal {
    Literal::byte_string(set.wrapping_ranges().as_flattened())
}

impl Sets {
    /// A pattern for `Option<&u8>` that matches a set. Whether it matches `taken` makes no difference.
    pub(super) fn pattern(&mut self, set: ByteSet, taken: ByteSet) -> TokenStream {
        let widest = set | taken;
        if let Some(simple) = [set, widest].into_iter().find(|set| set.ranges().len() <= FEW_RANGES)
        {
            let ranges = ranges(simple);
            return quote!(Some(#ranges));
        }
        let serves = |&known: &ByteSet| known | taken == widest;
        let index = self
            .tabled
            .iter()
            .position(serves)
            .unwrap_or_else(|| index_of(&mut self.tabled, widest));
        let table = format_ident!("SETS_{}", index / 8);
        let bit = Literal::u8_unsuffixed(1 << (index % 8));
        quote!(Some(&byte) if #table[byte as usize] & #bit != 0)
    }

    /// The function that passes all characters but some ASCII ones.
    pub(super) fn run_of_characters(&mut self, stops: ByteSet) -> Ident {
        format_ident!("characters_{}", index_of(&mut self.runs, stops))
    }

    /// A statement that passes text up to one of some stops.
    pub(super) fn skip_text(&mut self, stops: ByteSet) -> TokenStream {
        let index = index_of(&mut self.texts, stops);
        let window = format_ident!("window_{index}");
        let find = format_ident!("find_{index}");
        quote!(at = #window.skip(bytes, at, #find);)
    }

    /// The variables that those statements need.
    pub(super) fn windows(&self) -> TokenStream {
        let windows = (0..self.texts.len()).map(|index| format_ident!("window_{index}"));
        quote!(#(let mut #windows = Window::BLANK;)*)
    }

    pub(super) fn items(&self) -> TokenStream {
        let tables = self.tabled.chunks(8).enumerate().map(|(index, sets)| {
            let name = format_ident!("SETS_{index}");
            let bits =
                |byte| sets.iter().rfold(0, |bits, set| bits << 1 | u8::from(set.contains(byte)));
            let table = Literal::byte_string(&Vec::from_iter((0..=u8::MAX).map(bits)));
            quote!(const #name: &[u8; 256] = #table;)
        });
        let runs = self.runs.iter().enumerate().map(|(index, &set)| {
            let name = format_ident!("characters_{index}");
            let stops = stops(set);
            quote! {
                #[inline(never)]
                fn #name(bytes: &[u8], at: usize) -> usize { skip_characters(bytes, at, #stops) }
            }
        });
        let texts = self.texts.iter().enumerate().map(|(index, &set)| {
            let name = format_ident!("find_{index}");
            let stops = stops(set);
            quote! {
                #[inline(never)]
                fn #name(bytes: &[u8], at: usize) -> Window { Window::find(bytes, at, #stops) }
            }
        });
        tables.chain(runs).chain(texts).collect()
    }
}
