//! Short inputs that lead an LR parser to a given state, and from there to the end of a word.
//!
//! A stack is written as the letters that lead to its states.

use kasami_syntax::diagnostic::Error;

use super::examples::{Examples, Exit, Routes};
use crate::automata::lr::{Actions, Item, Lr, LrState};
use crate::bnf::{Bnf, Symbol};
use crate::finite::Letter;
use crate::sets::Classes;

/// An LR automaton, with a shortest input for each of its states.
pub(super) struct Stacks<'a> {
    pub(super) lr: &'a Lr,
    pub(super) classes: &'a Classes,
    pub(super) examples: Examples<'a>,
    pub(super) routes: Routes<LrState, Letter>,
}

/// Where a parser stands while it finishes a given stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Progress {
    /// Below `top`, the stack is unchanged.
    At {
        height: usize,
        top: LrState,
    },
    Accepted,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(bnf: &'a Bnf, classes: &'a Classes, lr: &'a Lr) -> Self {
        let examples = Examples::new(bnf);
        let exit = |(step, target)| Exit { cost: length(&examples, step), step, target };
        let routes =
            Routes::new(LrState::START, |state| exits(&lr.states[state]).map(exit).collect());
        Stacks { lr, classes, examples, routes }
    }

    pub(super) fn next(&self, state: LrState, letter: Letter) -> Option<LrState> {
        match letter {
            Letter::Class(class) => self.lr.states[state].shift(class),
            Letter::Rule(rule) => self.lr.states[state].goto(rule),
        }
    }

    pub(super) fn length(&self, letter: Letter) -> u64 {
        length(&self.examples, letter)
    }

    /// The units of a shortest input that leaves this stack.
    pub(super) fn input(&self, stack: &[Letter]) -> Result<Vec<u32>, Error> {
        let mut units = Vec::new();
        for &letter in stack {
            match letter {
                Letter::Class(class) => units.extend(self.classes.members[class].sample()),
                Letter::Rule(rule) => units.extend(self.examples.word(&[Symbol::Rule(rule)])?),
            }
        }
        Ok(units)
    }

    /// The units of a shortest input that takes the parser from this stack to acceptance.
    pub(super) fn completion(&self, stack: &[Letter]) -> Result<Vec<u32>, Error> {
        let mut states = vec![LrState::START];
        for &letter in stack {
            states.extend(self.next(states[states.len() - 1], letter));
        }
        let bnf = self.examples.bnf;
        let start_body = [Symbol::Rule(bnf.start)];
        let height = states.len() - 1;
        let routes = Routes::new(Progress::At { height, top: states[height] }, |progress| {
            let Progress::At { height, top } = progress else { return Vec::new() };
            let finish = |&Item { production, dot }: &Item| {
                let (body, target) = match production.map(|id| &bnf.productions[id]) {
                    None => (&start_body[..], Progress::Accepted),
                    Some(production) => {
                        let below = height.checked_sub(dot)?;
                        let top = self.next(states[below], Letter::Rule(production.head))?;
                        (&production.body[..], Progress::At { height: below + 1, top })
                    }
                };
                Some(Exit { cost: self.examples.length(&body[dot..]), step: &body[dot..], target })
            };
            self.lr.states[top].kernel.iter().filter_map(finish).collect()
        });
        self.examples.word(&routes.to(Progress::Accepted).concat())
    }
}

fn length(examples: &Examples<'_>, letter: Letter) -> u64 {
    match letter {
        Letter::Class(_) => 1,
        Letter::Rule(rule) => examples.length(&[Symbol::Rule(rule)]),
    }
}

/// The letters that can be pushed in a state, and the states that they lead to.
pub(super) fn exits(state: &Actions) -> impl Iterator<Item = (Letter, LrState)> {
    let shifts = state.shifts.iter().map(|shift| (Letter::Class(shift.on), shift.to));
    shifts.chain(state.gotos.iter().map(|goto| (Letter::Rule(goto.on), goto.to)))
}
