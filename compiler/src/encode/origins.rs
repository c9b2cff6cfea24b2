//! What the nodes of a tree stand for.

use std::collections::HashMap;

use kasami_runtime::layout::origins::{LabelId, Origin, OriginsDraft};
use kasami_syntax::model::Definition;
use kasami_syntax::support::Id;

use crate::trees::Marks;

pub(crate) fn table(definition: &Definition, marks: &Marks) -> Vec<u8> {
    let labels = definition.labels();
    let label_ids: HashMap<&str, LabelId> = labels
        .iter()
        .enumerate()
        .map(|(index, label)| (&label.text[..], LabelId::new(index)))
        .collect();
    let mut all = Vec::new();
    for (id, rule) in definition.rules.entries() {
        all.extend(rule.alternatives.iter().zip(0..).map(|(written, alternative)| Origin {
            rule: id.cast(),
            alternative,
            label: written.label.as_ref().map(|label| label_ids[&label.text[..]]).into(),
        }));
    }
    OriginsDraft {
        all,
        rule_names: definition.rules.iter().map(|rule| rule.name.text.clone()).collect(),
        label_names: labels.iter().map(|label| label.text.clone()).collect(),
        is_kept: !marks.has_leaves,
        has_surplus: marks.has_surplus,
        listed: marks.listed.to_vec(),
    }
    .into_bytes()
}
