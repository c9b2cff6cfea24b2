//! The labels and loops round the states.
//!
//! ```text
//! 'r1: { 'r0: { /* a jump to the first state */ }
//!     'l0: loop {
//!         's5: { 's3: { match state { 3 => break 's3, _ => break 's5 } } /* state 3 */ }
//!         /* state 5 */
//!     }
//! }
//! /* region 1 */
//! ```

use kasami_compiler::code::{CodeState, Region};
use kasami_syntax::support::Id;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::state::{Job, Writer};

/// Where the code of a state with a label stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Seat {
    pub(super) region: usize,
    pub(super) place: usize,
}

pub(super) fn label(kind: char, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}{index}"), Span::call_site())
}

impl Writer<'_> {
    /// All the states. No path leaves this code by its end.
    pub(super) fn regions(mut self) -> TokenStream {
        let regions = &self.flow.regions;
        let mut code = match self.job {
            Job::Engine => {
                let arms = regions.iter().enumerate().map(|(index, region)| {
                    let states = region.states.iter().map(|&state| self.number(state));
                    let label = label('r', index);
                    quote!(#(#states)|* => break #label,)
                });
                quote!(match state { #(#arms)* _ => break 'stop state })
            }
            Job::Lexer => self.jump_from_outside(CodeState::new(0)),
        };
        for (index, region) in regions.iter().enumerate() {
            let label = label('r', index);
            let own = self.region(index, region);
            code = quote!(#label: { #code } #own);
        }
        if self.job == Job::Lexer { quote!('skipped: loop { #code }) } else { code }
    }

    fn region(&mut self, index: usize, Region { states, entrances }: &Region) -> TokenStream {
        if let [only] = states[..] {
            return self.labelled(only);
        }
        let arms = entrances.iter().enumerate().map(|(place, &state)| {
            let number = self.number(state);
            let pattern = if place + 1 == entrances.len() { quote!(_) } else { quote!(#number) };
            let label = label('s', state.index());
            quote!(#pattern => break #label,)
        });
        let mut code =
            if entrances.len() > 1 { quote!(match state { #(#arms)* }) } else { quote!() };
        for &state in states {
            let label = label('s', state.index());
            let own = self.labelled(state);
            code = quote!(#label: { #code } #own);
        }
        let label = label('l', index);
        quote!(#label: loop { #code })
    }

    /// What `state` holds for a state: its row in the table.
    pub(super) fn number(&self, state: CodeState) -> Literal {
        Literal::usize_unsuffixed(self.flow.states[state].row)
    }

    /// Sets `state`, if the top of a state's region asks for it.
    fn announce(&self, target: CodeState) -> Option<TokenStream> {
        let number = self.number(target);
        (self.flow.regions[self.seats[target].region].entrances.len() > 1)
            .then(|| quote!(state = #number;))
    }

    fn jump_from_outside(&self, target: CodeState) -> TokenStream {
        let announcement = self.announce(target);
        let label = label('r', self.seats[target].region);
        quote!(#announcement break #label)
    }

    /// A jump from the code of one state with a label to that of another.
    pub(super) fn jump(&self, host: CodeState, target: CodeState) -> TokenStream {
        let [from, to] = [host, target].map(|state| self.seats[state]);
        if host == target {
            let label = label('a', host.index());
            quote!(continue #label)
        } else if from.region != to.region {
            self.jump_from_outside(target)
        } else if from.place < to.place {
            let label = label('s', target.index());
            quote!(break #label)
        } else {
            let announcement = self.announce(target);
            let label = label('l', to.region);
            quote!(#announcement continue #label)
        }
    }
}
