//! The LR parser as a recognizer. Its state is the top of the parser's stack.

use kasami_syntax::support::Id;

use super::{Lr, LrState, Transition};
use crate::automata::program::{Assembly, Program, Step};
use crate::bnf::Bnf;
use crate::finite::StateId;
use crate::sets::Class;

impl Lr {
    /// `bnf` is the grammar that it was built from, and `end` the class of the end of input.
    pub(crate) fn program(&self, bnf: &Bnf, end: Class) -> Program {
        let mut assembly = Assembly::default();
        // Each state is the node with its number.
        for _ in &self.states {
            assembly.program.add(Vec::new());
        }
        // A reduction ends in its head's node, which pops the state where the body began.
        let mut poppers = bnf.names.each(None);
        let mut popper = |rule, assembly: &mut Assembly| -> StateId {
            *poppers[rule].get_or_insert_with(|| assembly.program.add(Vec::new()))
        };
        for (state, actions) in self.states.entries() {
            let node: StateId = state.cast();
            let push = Step::Push(state.cast());
            let enter = |to: LrState, assembly: &mut Assembly| {
                let again = assembly.operation(Step::Again, to.cast());
                assembly.operation(push, again)
            };
            for &Transition { on, to } in &actions.gotos {
                let from = popper(on, &mut assembly);
                let next = enter(to, &mut assembly);
                assembly.link(from, Step::Pop(state.cast()), next);
            }
            for &Transition { on, to } in &actions.shifts {
                let next = assembly.operation(push, to.cast());
                assembly.link(node, Step::Read(on.into()), next);
            }
            for reduction in &actions.reductions {
                let production = &bnf.productions[reduction.production];
                let last = match actions.goto(production.head) {
                    Some(to) if production.body.is_empty() => enter(to, &mut assembly),
                    _ => popper(production.head, &mut assembly),
                };
                let next = (1..production.body.len())
                    .fold(last, |next, _| assembly.operation(Step::Drop, next));
                for class in reduction.look_ahead.members() {
                    assembly.link(node, Step::reading(class, end), next);
                }
            }
            if actions.accepts {
                let accept = assembly.accept();
                assembly.link(node, Step::End, accept);
            }
        }
        assembly.finish()
    }
}
