//! The table of classes, and of the terminals that errors are worded in.

use std::collections::BTreeSet;

use kasami_runtime::tables::Unit;

use super::layout::{rows, table, texts};
use crate::bnf::Terminal;
use crate::lower::Lexicon;
use crate::notation::{print_expr, spell};
use crate::ordering::Arrange;
use crate::syntax::{ExprKind, Mode};
use crate::unit_set::{Classes, PHANTOM, UnitSet};

pub(super) fn write(
    unit: Unit,
    classes: &Classes,
    terminals: &[&Terminal],
    lexicon: Option<&Lexicon>,
) -> Vec<u8> {
    let mode = if unit == Unit::Byte { Mode::Bytes } else { Mode::Chars };
    // Each unit of a literal is a terminal too, for the middle of the literal.
    let parts = terminals.iter().filter(|it| it.units.len() > 1).flat_map(|it| &it.units);
    let parts = parts
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(|set| Terminal { units: vec![set.clone()], token: None });
    let mut terminals: Vec<Terminal> = terminals.iter().copied().cloned().chain(parts).collect();
    terminals.retain(|it| !it.units[0].contains(PHANTOM));
    terminals.arrange_by(|a, b| a.units.cmp(&b.units));
    terminals.dedup_by(|a, b| a.units == b.units);
    let name = |terminal: &Terminal| match (&terminal.token, lexicon, terminal.units[0].only()) {
        (Some(ExprKind::Any), ..) => "any token".to_owned(),
        (_, Some(lexicon), Some(kind)) => lexicon.name(kind),
        _ => print_expr(&spell(terminal, mode), mode),
    };
    let classes_of = |terminal: &Terminal| match &terminal.units[..] {
        [set] => classes.of_set(set),
        units => units.iter().filter_map(UnitSet::first).map(|it| classes.of_unit(it)).collect(),
    };
    let select = |wanted: &dyn Fn(&[UnitSet]) -> bool| -> Vec<u32> {
        (0..terminals.len() as u32).filter(|&it| wanted(&terminals[it as usize].units)).collect()
    };
    let mut wide = select(&|units| units.len() == 1 && units[0].len() > 1);
    wide.arrange_by_key(|&it| std::cmp::Reverse(terminals[it as usize].units[0].len()));
    let runs = if lexicon.is_some() { &[][..] } else { &classes.runs };
    table([
        vec![unit as u32, classes.count()],
        if lexicon.is_some() {
            Vec::new()
        } else {
            (0..256).map(|it| classes.of_unit(it)).collect()
        },
        runs.iter().map(|run| run.0).collect(),
        runs.iter().map(|run| run.1).collect(),
        classes.members.iter().map(|it| it.first().unwrap_or(0)).collect(),
        rows(terminals.iter().map(classes_of)),
        texts(terminals.iter().map(name)),
        wide,
        select(&|units| units.len() > 1),
        select(&|units| units.len() == 1 && units[0].len() == 1),
        texts(
            lexicon.iter().flat_map(|lexicon| (0..classes.count()).map(|kind| lexicon.name(kind))),
        ),
    ])
}
