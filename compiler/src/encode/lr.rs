//! The tables of the LR parser.

use kasami_runtime::layout::lr::{Action, LrDraft};
use kasami_runtime::layout::origins::Mark;
use kasami_runtime::layout::{GridDraft, is_dense};
use kasami_syntax::support::Id;

use crate::automata::lr::{Actions, Lr, LrState};
use crate::bnf::{Bnf, Production, Symbol, Useful};
use crate::trees::Marks;

pub(crate) fn table(
    lr: &Lr,
    Useful { written, split: bnf, classes }: &Useful,
    marks: &Marks,
    exits: Vec<u8>,
) -> Vec<u8> {
    let width = classes.end().index() + 1;
    let mut actions = GridDraft::new(width, Action::Fail);
    let mut gotos = GridDraft::new(bnf.names.len(), LrState::START);
    let is_sparse = !is_dense(lr.states.len(), width);
    for state in &lr.states {
        let mut row = Vec::from_iter(
            state.shifts.iter().map(|step| (step.on, shift(lr, bnf, marks, state, step.to))),
        );
        // A reduction in place of a failure only puts that off: no wrong unit is ever shifted.
        let usual = state.reductions.iter().max_by_key(|reduction| reduction.look_ahead.count());
        let usual = usual.filter(|_| is_sparse).map(|reduction| reduction.production);
        for reduction in state.reductions.iter().filter(|it| Some(it.production) != usual) {
            let classes = reduction.look_ahead.members().into_iter();
            row.extend(classes.map(|class| (class, Action::Reduce(reduction.production))));
        }
        row.extend(state.errors.iter().map(|&class| (class, Action::Fail)));
        actions.defaults.push(usual.map(Action::Reduce));
        row.extend(state.accepts.then_some((classes.end(), Action::Accept)));
        actions.rows.push(row);
        gotos.rows.push(state.gotos.iter().map(|goto| (goto.on.cast(), goto.to)).collect());
    }
    let productions = super::productions::table(written, marks);
    LrDraft { actions, gotos, productions, is_settled: lr.is_settled, exits }.into_bytes()
}

/// A shift, together with the reductions after it that need not wait for their turn.
fn shift(lr: &Lr, bnf: &Bnf, marks: &Marks, from: &Actions, mut to: LrState) -> Action {
    while let Some(Production { head, body, .. }) = silent_reduction(&lr.states[to], bnf, marks) {
        match (&body[..], from.goto(*head)) {
            ([_], Some(next)) => to = next,
            (&[first, _], _) if first == Symbol::Rule(*head) => return Action::Stay,
            _ => break,
        }
    }
    Action::Shift(to)
}

/// The reduction that is a state's only action, if it leaves no node.
fn silent_reduction<'a>(state: &Actions, bnf: &'a Bnf, marks: &Marks) -> Option<&'a Production> {
    let is_alone = state.kernel.len() == 1
        && state.shifts.is_empty()
        && state.gotos.is_empty()
        && !state.accepts;
    let production = &bnf.productions[state.reductions.first()?.production];
    (is_alone && marks.of(production.shape) == Mark::Hidden).then_some(production)
}
