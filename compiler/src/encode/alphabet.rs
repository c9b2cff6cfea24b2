//! The classes, and the terminals that errors are worded in.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use kasami_runtime::layout::alphabet::{AlphabetDraft, TerminalId, Unit};
use kasami_syntax::model::{ExprKind, Mode, UnitSet};
use kasami_syntax::spelling::print_expr;
use kasami_syntax::support::{Arrange, Id, IdVec};

use crate::bnf::Terminal;
use crate::lower::Lexicon;
use crate::sets::{Class, Classes};

pub(crate) fn table(
    unit: Unit,
    classes: &Classes,
    terminals: Vec<Terminal>,
    lexicon: Option<&Lexicon>,
) -> Vec<u8> {
    let mode =
        if matches!(unit, Unit::Byte | Unit::LexedBytes) { Mode::Bytes } else { Mode::Chars };
    let terminals = with_parts(terminals);
    let name = |terminal: &Terminal| match (&terminal.token, lexicon, terminal.units[0].only()) {
        (Some(ExprKind::Any), ..) => "any token".to_owned(),
        (_, Some(_), Some(_)) => String::new(),
        (_, Some(lexicon), None) if lexicon.are_other_characters(&terminal.units[0]) => {
            "a character".to_owned()
        }
        _ => print_expr(&terminal.spelling(mode), mode),
    };
    let classes_of = |terminal: &Terminal| -> Vec<Class> {
        match &terminal.units[..] {
            [set] => classes.of_set(set),
            sets => {
                sets.iter().filter_map(UnitSet::first).map(|unit| classes.of_unit(unit)).collect()
            }
        }
    };
    let mut wide_sets = Vec::new();
    let mut literals = Vec::new();
    let mut singles = Vec::new();
    for (id, terminal) in terminals.entries() {
        match &terminal.units[..] {
            [set] if set.only().is_some() => singles.push(id),
            [_] => wide_sets.push(id),
            _ => literals.push(id),
        }
    }
    wide_sets.arrange_by_key(|&id| Reverse(terminals[id].units[0].len()));
    let mut draft = AlphabetDraft {
        unit,
        end: classes.end(),
        low_classes: Vec::new(),
        run_starts: Vec::new(),
        run_classes: Vec::new(),
        samples: classes.members.iter().map(|set| set.first().unwrap_or(0)).collect(),
        terminal_classes: terminals.iter().map(classes_of).collect(),
        terminal_names: terminals.iter().map(name).collect(),
        wide_sets,
        literals,
        singles,
        token_names: Vec::new(),
    };
    if let Some(lexicon) = lexicon {
        draft.token_names = classes.members.ids().map(|class| lexicon.name(class.cast())).collect();
    } else {
        draft.low_classes = (0..256).map(|unit| classes.of_unit(unit)).collect();
        (draft.run_starts, draft.run_classes) =
            classes.runs.iter().map(|run| (run.first, run.class)).unzip();
    }
    draft.into_bytes()
}

/// The distinct terminals in order. Each unit of a literal is one too, for the middle of the literal.
fn with_parts(mut terminals: Vec<Terminal>) -> IdVec<TerminalId, Terminal> {
    let literals = terminals.iter().filter(|terminal| terminal.units.len() > 1);
    let parts = BTreeSet::from_iter(literals.flat_map(|literal| &literal.units).cloned());
    terminals.extend(parts.into_iter().map(|set| Terminal { units: vec![set], token: None }));
    terminals.arrange_by(|a, b| a.units.cmp(&b.units));
    terminals.dedup_by(|a, b| a.units == b.units);
    terminals.into()
}
