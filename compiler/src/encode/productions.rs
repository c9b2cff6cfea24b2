//! What each production leaves in a tree.

use std::collections::HashMap;

use kasami_runtime::layout::Link;
use kasami_runtime::layout::productions::{self, LabelId, Literal, Origin, ProductionsDraft};
use kasami_syntax::model::Definition;
use kasami_syntax::support::Id;

use crate::bnf::{Bnf, Shape};

/// The literals of `bnf` are not yet split. A machine's grammar has an empty definition.
pub(crate) fn table(bnf: &Bnf, definition: &Definition) -> Vec<u8> {
    let labels = definition.labels();
    let label_ids: HashMap<&str, LabelId> = labels
        .iter()
        .enumerate()
        .map(|(index, label)| (&label.text[..], LabelId::new(index)))
        .collect();
    let mut draft = ProductionsDraft {
        all: Vec::new(),
        literals: Vec::new(),
        origins: Vec::new(),
        rule_names: definition.rules.iter().map(|rule| rule.name.text.clone()).collect(),
        label_names: labels.iter().map(|label| label.text.clone()).collect(),
    };
    for production in &bnf.productions {
        let mut len = 0;
        let mut literals = Vec::new();
        for &symbol in &production.body {
            let start = len;
            len += bnf.split_len(symbol) as u32;
            literals.extend((len - start > 1).then_some(Literal { start, end: len }));
        }
        let mut origin = Origin { rule: Default::default(), alternative: 0, label: Link::NONE };
        let shape = match production.shape {
            Shape::Hidden => productions::Shape::Hidden,
            Shape::Leaf => productions::Shape::Leaf,
            Shape::Node(id) => {
                let label =
                    definition.rules.get(id.rule).and_then(|_| definition[id].label.as_ref());
                let label = label.map(|label| label_ids[&label.text[..]]).into();
                origin = Origin { rule: id.rule.cast(), alternative: id.index as u32, label };
                productions::Shape::Node
            }
        };
        let has_literals = !literals.is_empty();
        draft.all.push(productions::Production {
            head: production.head.cast(),
            len,
            shape,
            has_literals,
        });
        draft.literals.push(literals);
        draft.origins.push(origin);
    }
    draft.into_bytes()
}
