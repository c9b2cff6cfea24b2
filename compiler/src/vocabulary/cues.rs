//! Makes every engine able to tell where a rule with `#[expected]` can begin.
//!
//! The rule gets one more alternative, a unit that no input has. For `#[expected("a term")] T` in
//! `S -> "-" T;` an engine that has read `-` then allows the cue of `T`. Where lowering has made
//! several rules of one, as precedence does, each has a cue of its own, so that no ambiguity comes in.

use kasami_runtime::layout::vocabulary::CueId;
use kasami_syntax::model::{Definition, UnitSet};
use kasami_syntax::support::IdVec;

use crate::bnf::{Bnf, RuleId};

/// The unit of the first cue. It is above every character and kind, and a machine's phantom.
pub(crate) const FIRST_CUE: u32 = char::MAX as u32 + 2;

pub(crate) struct Cue {
    pub(crate) head: RuleId,
    pub(crate) label: String,
    pub(crate) unit: UnitSet,
}

/// The cues of some useful productions.
pub(crate) fn find(definition: &Definition, bnf: &Bnf) -> IdVec<CueId, Cue> {
    let mut cues = IdVec::<CueId, Cue>::new();
    let mut has_cue = bnf.names.each(false);
    for production in &bnf.productions {
        if let Some(alternative) = production.shape.alternative()
            && let Some(label) = &definition.rules[alternative.rule].expected
            && has_cue.mark(production.head)
        {
            let unit = UnitSet::single(FIRST_CUE + cues.next_id().index() as u32);
            cues.push(Cue { head: production.head, label: label.clone(), unit });
        }
    }
    cues
}

/// The same productions, and one for each cue.
pub(crate) fn added(mut bnf: Bnf, cues: &[Cue]) -> Bnf {
    for cue in cues {
        let body = vec![bnf.add_set(cue.unit.clone())];
        bnf.add(cue.head, body);
    }
    bnf
}
