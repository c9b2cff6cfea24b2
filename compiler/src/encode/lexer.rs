//! The table of a lexer.

use kasami_runtime::layout::lexer::{LexerDraft, ModeId, Nested, Switch};
use kasami_syntax::diagnostic::Error;
use kasami_syntax::model::Mode;
use kasami_syntax::support::Id;

use super::automaton::{self, Columns};
use crate::automata::program::Program;
use crate::lower::{Lexicon, Target};

pub(crate) fn table(lexicon: &Lexicon) -> Result<Vec<u8>, Error> {
    let lexer = &lexicon.lexer;
    let columns = if lexicon.mode == Mode::Bytes { Columns::Bytes } else { Columns::Utf8 };
    let too_large = |error| lexicon.too_large(&error);
    let mut draft = LexerDraft {
        dfa: automaton::lexer_table(Program::of_dfa(&lexer.dfa), &lexer.classes, columns)
            .map_err(too_large)?,
        is_flat: !lexer.has_modes() && lexer.nested.is_empty(),
        selectors: lexer.selectors.clone(),
        switches: Vec::new(),
        nested: vec![Vec::new(); lexer.modes.len()],
        automata: Vec::new(),
        nested_firsts: vec![false; 256],
        revisions: lexer.revisions.clone(),
    };
    for (kind, program) in &lexer.nested {
        let id = draft.add_automaton(
            &automaton::table(program.clone(), &lexer.classes, columns).map_err(too_large)?,
        );
        for (mode, nested) in lexer.modes.iter().zip(&mut draft.nested) {
            nested.extend(
                mode.kinds
                    .contains((*kind).into())
                    .then_some(Nested { class: lexicon.class_of(*kind), id }),
            );
        }
    }
    for mode in &lexer.modes {
        let switch = |kind| {
            let target = match mode.switches.get(&lexicon.unrefined(kind))? {
                Target::Stay => return None,
                Target::Enter(mode) => *mode,
                Target::Leave => ModeId::new(0),
            };
            Some(Switch { class: kind.cast(), target })
        };
        draft.switches.push(lexicon.kind_ids().filter_map(switch).collect());
    }
    Ok(draft.into_bytes())
}
