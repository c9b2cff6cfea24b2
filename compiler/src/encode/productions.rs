//! The productions that the LR and the Earley parser reduce.

use kasami_runtime::layout::productions::{Literal, LiteralsId, Production, ProductionsDraft};
use kasami_syntax::support::Id;

use crate::bnf::Bnf;
use crate::trees::Marks;

/// The literals of `bnf` are not yet split.
pub(super) fn table(bnf: &Bnf, marks: &Marks) -> Vec<u8> {
    let mut draft = ProductionsDraft { all: Vec::new(), literals: Vec::new() };
    for production in &bnf.productions {
        let mut len = 0;
        let mut literals = Vec::new();
        for &symbol in &production.body {
            let start = len;
            len += bnf.split_len(symbol) as u32;
            literals.extend(
                (marks.has_leaves && len - start > 1).then_some(Literal { start, end: len }),
            );
        }
        let literals = (!literals.is_empty()).then(|| {
            draft.literals.push(literals);
            LiteralsId::new(draft.literals.len() - 1)
        });
        let mark = marks.of(production.shape);
        draft.all.push(Production {
            head: production.head.cast(),
            len,
            mark,
            literals: literals.into(),
        });
    }
    draft.into_bytes()
}
