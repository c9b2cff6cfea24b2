//! What a construction writes its work to.

use std::fmt;

use kasami_syntax::diagnostic::Error;

use super::table::Table;
use super::{Step, Steps};
use crate::bnf::{Bnf, RuleId};
use crate::budget::Budget;

/// The bytes of text that a log takes. Showing every round can be quadratic where the work is not.
const LOG_SIZE: usize = 32 << 20;

type Printer<'a> = &'a dyn Fn(&Bnf) -> String;

/// Collects steps. Text comes from closures, which a log that is off or full never calls.
pub struct Log<'a> {
    steps: Vec<Step>,
    size: usize,
    print: Option<Printer<'a>>,
}

impl<'a> Log<'a> {
    /// A log that records nothing.
    pub fn off() -> Self {
        Log { steps: Vec::new(), size: 0, print: None }
    }

    /// Runs a construction with a log that is on, and that writes grammars with `print`.
    pub fn record<T>(
        print: Printer<'a>,
        construction: impl FnOnce(&mut Log) -> Result<T, Error>,
    ) -> Result<(T, Steps), Error> {
        let mut log = Log { print: Some(print), ..Log::off() };
        let result = construction(&mut log)?;
        Budget::new("writing out the steps", LOG_SIZE).spend(log.size)?;
        Ok((result, Steps(log.steps)))
    }

    /// Runs one way to a result, and forgets its steps if it fails.
    pub fn attempt<T>(&mut self, way: impl FnOnce(&mut Log) -> Option<T>) -> Option<T> {
        let count = self.steps.len();
        let size = self.size;
        let result = way(self);
        if result.is_none() {
            self.steps.truncate(count);
            self.size = size;
        }
        result
    }

    /// Whether it still takes steps.
    pub fn is_on(&self) -> bool {
        self.print.is_some() && self.size <= LOG_SIZE
    }

    /// Starts a step.
    pub fn step(&mut self, title: fmt::Arguments) {
        if self.is_on() {
            let title = title.to_string();
            self.size += title.len();
            self.steps.push(Step { title, table: None, listing: None });
        }
    }

    /// Adds a row to the table of the last step.
    pub fn row(&mut self, header: &[impl AsRef<str>], row: impl FnOnce() -> Vec<String>) {
        if let (true, Some(step)) = (self.is_on(), self.steps.last_mut()) {
            let row = row();
            self.size += row.iter().map(|cell| size_of::<String>() + cell.len()).sum::<usize>();
            step.table
                .get_or_insert_with(|| Table::new(header.iter().map(AsRef::as_ref)))
                .push(row);
        }
    }

    /// Adds a step that shows a whole table.
    pub fn table(&mut self, title: fmt::Arguments, table: impl FnOnce() -> Table) {
        self.step(title);
        if self.is_on() {
            let table = table();
            table.rows().iter().for_each(|row| self.row(table.header(), || row.clone()));
        }
    }

    /// Adds a step that shows a listing.
    pub fn listing(&mut self, title: fmt::Arguments, listing: impl FnOnce() -> String) {
        self.step(title);
        if let (true, Some(step)) = (self.is_on(), self.steps.last_mut()) {
            self.size += step.listing.insert(listing().trim_end().to_owned()).len();
        }
    }

    /// Adds a step that shows a grammar, unless the step before has just shown it.
    pub fn grammar(&mut self, title: fmt::Arguments, bnf: &Bnf) {
        let Some(print) = self.print else { return };
        // Counted in advance too, so that a grammar that cannot fit is never printed.
        self.size += 16 * bnf.size();
        if self.is_on() {
            let text = print(bnf);
            if self.steps.last().is_some_and(|last| last.listing() == Some(&text)) {
                self.step(title);
            } else {
                self.listing(title, || text);
            }
        }
    }
}

/// Names as a set: `{A, B}`, or `∅`.
pub fn set_text(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

/// The names of some rules, as a set.
pub fn rules_text(bnf: &Bnf, rules: &[RuleId]) -> String {
    set_text(rules.iter().map(|&rule| &bnf.names[rule]))
}
