//! The code of one state: a `match` on the next byte, of which no arm comes back.

use kasami_compiler::code::{Arm, ByteSet, CodeState, Flow, Move, Outcome, Run, State};
use kasami_runtime::layout::Class;
use kasami_syntax::support::{Id, IdVec};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::regions::{Seat, label};
use super::sets::{self, FEW_RANGES, Sets};

/// A state with so many arms jumps through a table.
const MANY_ARMS: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    /// Where it cannot go on, it stops in its state.
    Engine,
    /// There it ends its token, or else stops at the token's start.
    Lexer,
}

pub(super) struct Writer<'a> {
    pub(super) flow: &'a Flow,
    pub(super) job: Job,
    pub(super) seats: IdVec<CodeState, Seat>,
    sets: &'a mut Sets,
}

impl<'a> Writer<'a> {
    pub(super) fn new(flow: &'a Flow, job: Job, sets: &'a mut Sets) -> Self {
        let mut seats = flow.states.each(Seat::default());
        for (region, states) in flow.regions.iter().map(|region| &region.states).enumerate() {
            states
                .iter()
                .enumerate()
                .for_each(|(place, &state)| seats[state] = Seat { region, place });
        }
        Writer { flow, job, seats, sets }
    }

    /// A state with a label.
    pub(super) fn labelled(&mut self, state: CodeState) -> TokenStream {
        let code = self.state(state, state);
        let label = label('a', state.index());
        quote!(#label: loop { #code })
    }

    /// The code of a state, within that of `host`.
    fn state(&mut self, host: CodeState, id: CodeState) -> TokenStream {
        let state @ State { stays, run, stays_on_characters, arms, token, .. } =
            &self.flow.states[id];
        let stop = self.stop(id);
        let ending = token.map(|class| match Literal::usize_unsuffixed(class.index()) {
            _ if class == Class::SKIPPED => quote!({
                start = at;
                continue 'skipped;
            }),
            number => quote!(break 'token #number),
        });
        if !self.flow.has_label[id] && arms.is_empty() {
            return ending.unwrap_or(stop);
        }
        if let Some(chain) = self.chain(host, state, &stop) {
            return chain;
        }
        let skip = |set: ByteSet| {
            let stops = sets::stops(!set);
            quote!(at = skip(bytes, at, #stops);)
        };
        let before = match run {
            Run::Indentation => Some(skip(ByteSet::of(b" "))),
            Run::Text => Some(self.sets.skip_text(!*stays)),
            Run::Short | Run::Likely => None,
        };
        let stay = (*run == Run::Likely).then(|| skip(*stays));
        let is_wide = arms.len() >= MANY_ARMS;
        let mut taken = ByteSet::default();
        let mut pattern = |sets: &mut Sets, bytes: ByteSet| {
            let earlier = taken;
            taken = taken | bytes;
            if is_wide && bytes.count() < 100 {
                let members = sets::members(bytes);
                quote!(Some(#members))
            } else {
                sets.pattern(bytes, earlier)
            }
        };
        let mut code = Vec::new();
        // After a long run, what comes next is hardly ever more of it.
        let staying = |pattern| quote!(#pattern => { at += 1; #stay });
        if stays.count() > 0 && before.is_none() {
            code.push(staying(pattern(self.sets, *stays)));
        }
        for Arm { bytes, action } in
            arms.iter().filter(|arm| arm.action != Move::Leave || token.is_some())
        {
            let pattern = pattern(self.sets, *bytes);
            let action = self.action(host, action, &stop);
            code.push(quote!(#pattern => #action,));
        }
        if before.is_some() {
            code.push(staying(pattern(self.sets, *stays)));
        }
        if *stays_on_characters {
            let run = self.sets.run_of_characters(!*stays & ByteSet::ASCII);
            code.push(quote!(Some(128..) => match #run(bytes, at) { end if end == at => #stop, end => at = end },));
        }
        let otherwise = ending.map(|ending| quote!(Some(_) => #ending,));
        quote!(#before match bytes.get(at) { #(#code)* #otherwise _ => #stop })
    }

    fn stop(&self, state: CodeState) -> TokenStream {
        let number = self.number(state);
        if self.job == Job::Engine { quote!(break 'stop #number) } else { quote!(break 'stop) }
    }

    /// Several states with one move each, as in a keyword, for one test of the length.
    fn chain(&mut self, host: CodeState, first: &State, stop: &TokenStream) -> Option<TokenStream> {
        let only_move = |state: &State| match state.arms[..] {
            [Arm { bytes, action: Move::Go(target) }]
                if bytes.ranges().len() <= FEW_RANGES + 1
                    && state.token.is_none()
                    && state.stays.count() == 0
                    && !state.stays_on_characters =>
            {
                Some((bytes, target))
            }
            _ => None,
        };
        let next = |&(_, state): &(ByteSet, CodeState)| {
            only_move(&self.flow.states[state]).filter(|_| !self.flow.has_label[state])
        };
        let moves = Vec::from_iter(std::iter::successors(only_move(first), next));
        let [_, .., (_, last)] = moves[..] else { return None };
        let patterns = moves.iter().map(|&(bytes, _)| sets::ranges(bytes));
        let len = Literal::usize_unsuffixed(moves.len());
        let after = self.go(host, last);
        Some(
            quote!(match bytes.get(at..) { Some([#(#patterns,)* ..]) => { at += #len; #after } _ => #stop }),
        )
    }

    fn go(&mut self, host: CodeState, target: CodeState) -> TokenStream {
        if self.flow.has_label[target] { self.jump(host, target) } else { self.state(host, target) }
    }

    fn action(&mut self, host: CodeState, action: &Move, stop: &TokenStream) -> TokenStream {
        match action {
            Move::Go(target) => {
                let after = self.go(host, *target);
                quote!({ at += 1; #after })
            }
            Move::Stack(outcomes) => {
                let arms =
                    Vec::from_iter(outcomes.iter().map(|outcome| self.outcome(host, outcome)));
                quote!(match stack.get(..depth) { #(#arms)* _ => #stop })
            }
            Move::Leave => stop.clone(),
        }
    }

    /// An arm of a `match` on the stack.
    fn outcome(
        &mut self,
        host: CodeState,
        Outcome { popped, pushed, target }: &Outcome,
    ) -> TokenStream {
        let number = |index: usize| Literal::usize_unsuffixed(index);
        let top = popped.iter().map(|symbol| {
            symbol.map_or(quote!(_), |symbol| number(symbol.index()).into_token_stream())
        });
        // What is pushed back as it was stays where it is.
        let same = popped.iter().zip(pushed).take_while(|&(old, new)| *old == Some(*new)).count();
        let room = (pushed.len() > popped.len()).then(|| {
            let more = number(pushed.len() - popped.len());
            quote!(if stack.len() - depth >= #more)
        });
        let pops = (popped.len() > same).then(|| number(popped.len() - same)).into_iter();
        let pushes = pushed[same..].iter().map(|symbol| number(symbol.index()));
        let after = self.go(host, *target);
        quote!(Some([.., #(#top),*]) #room => { #(depth -= #pops;)* #(stack[depth] = #pushes; depth += 1;)* at += 1; #after })
    }
}
