//! The classes of a language.

use kasami_runtime::layout::alphabet::{AlphabetDraft, Unit};

use crate::sets::Classes;

pub(crate) fn table(unit: Unit, classes: &Classes) -> Vec<u8> {
    let mut draft = AlphabetDraft {
        unit,
        end: classes.end(),
        low_classes: Vec::new(),
        run_starts: Vec::new(),
        run_classes: Vec::new(),
        samples: classes.members.iter().map(|set| set.first().unwrap_or(0)).collect(),
    };
    if matches!(unit, Unit::Char | Unit::Byte) {
        draft.low_classes = (0..256).map(|unit| classes.of_unit(unit)).collect();
        (draft.run_starts, draft.run_classes) =
            classes.runs.iter().map(|run| (run.first, run.class)).unzip();
    }
    draft.into_bytes()
}
