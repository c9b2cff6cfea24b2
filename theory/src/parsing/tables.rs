//! The LL(1) table, as a textbook prints it.

use kasami_compiler::Grammar;
use kasami_compiler::budget::Budget;
use kasami_compiler::check::ll1::{Ll1, Prediction};
use kasami_compiler::steps::Table;
use kasami_syntax::diagnostic::Error;

use super::text::Printer;
use super::{CELL_BYTES, TABLE_BYTES};

pub(crate) fn ll1_table(grammar: &Grammar) -> Result<Table, Error> {
    let ll1 = Ll1::new(grammar)?;
    let bnf = ll1.bnf();
    let printer = Printer { bnf, mode: grammar.definition.mode };
    let mut columns = bnf.used_terminals();
    columns.push(bnf.terminals.next_id());
    let titles = columns.iter().map(|&terminal| printer.terminal(terminal));
    let mut table = Table::new(["Rule".to_owned()].into_iter().chain(titles));
    let mut budget = Budget::new("printing the LL(1) table", TABLE_BYTES);
    for (rule, predictions) in ll1.rows.entries().filter(|(_, row)| !row.is_empty()) {
        budget.spend(CELL_BYTES * columns.len())?;
        let mut cells = vec![String::new(); columns.len()];
        for &Prediction { next, production } in predictions {
            let cell = &mut cells[columns.partition_point(|&terminal| terminal < next)];
            let text = if cell.is_empty() {
                printer.production(production)
            } else {
                format!(" | {}", printer.body(production))
            };
            budget.spend(text.len())?;
            *cell += &text;
        }
        cells.insert(0, bnf.names[rule].clone());
        table.push(cells);
    }
    Ok(table)
}
