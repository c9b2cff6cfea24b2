//! The work that a construction shows: it writes to a [`Log`], which becomes [`Steps`].

use std::fmt;

use crate::bnf::{Bnf, RuleId};
use crate::simplify::size;
use crate::table::{Table, escape_markdown, one_line};

/// The work of a construction, in order. It prints as text, or as Markdown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Steps(Vec<Step>);

/// One stage of a construction: what was done, and what came of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    title: String,
    table: Option<Table>,
    listing: Option<String>,
}

impl Steps {
    /// The steps, first to last.
    pub fn iter(&self) -> std::slice::Iter<'_, Step> {
        self.0.iter()
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no step.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The steps in GitHub's Markdown, each under a heading of the third level.
    pub fn to_markdown(&self) -> String {
        let mut blocks = Vec::new();
        for (index, step) in self.iter().enumerate() {
            blocks.push(format!("### {}. {}\n", index + 1, escape_markdown(&step.title)));
            blocks.extend(step.table.as_ref().map(Table::to_markdown));
            if let Some(listing) = &step.listing {
                let longest_run = listing.split(|it| it != '`').map(str::len).max().unwrap_or(0);
                let fence = "`".repeat(longest_run.max(2) + 1);
                blocks.push(format!("{fence}text\n{listing}\n{fence}\n"));
            }
        }
        blocks.join("\n")
    }
}

impl<'a> IntoIterator for &'a Steps {
    type Item = &'a Step;
    type IntoIter = std::slice::Iter<'a, Step>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Step {
    /// What the step does.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Its rounds, sets or moves, if it has any.
    pub fn table(&self) -> Option<&Table> {
        self.table.as_ref()
    }

    /// The grammar, machine or equations that it leaves, if it changes any.
    pub fn listing(&self) -> Option<&str> {
        self.listing.as_deref()
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.title))?;
        let table = self.table.as_ref().map(Table::to_string);
        let mut lines = table.iter().chain(&self.listing).flat_map(|text| text.lines());
        lines.try_for_each(|line| writeln!(f, "{}", format!("    {line}").trim_end()))
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.iter().enumerate() {
            write!(f, "{}{}. {step}", if index == 0 { "" } else { "\n" }, index + 1)?;
        }
        Ok(())
    }
}

/// The bytes of text that a log takes. Showing every round can be quadratic where the work is not.
const LOG_SIZE: usize = 32 << 20;

type Printer<'a> = &'a dyn Fn(&Bnf) -> String;

/// Collects steps. Text comes from closures, which a log that is off or full never calls.
pub(crate) struct Log<'a> {
    steps: Vec<Step>,
    size: usize,
    print: Option<Printer<'a>>,
}

impl<'a> Log<'a> {
    pub(crate) fn off() -> Self {
        Log { steps: Vec::new(), size: 0, print: None }
    }

    /// Runs a construction with a log that is on, and that writes grammars with `print`.
    #[cfg(feature = "course")]
    pub(crate) fn record<T>(
        print: Printer<'a>,
        construction: impl FnOnce(&mut Log) -> Result<T, crate::Error>,
    ) -> Result<(T, Steps), crate::Error> {
        let mut log = Log { print: Some(print), ..Log::off() };
        let result = construction(&mut log)?;
        crate::budget::Budget::new("writing out the steps", LOG_SIZE).spend(log.size)?;
        Ok((result, Steps(log.steps)))
    }

    /// Runs one way to a result, and forgets its steps if it fails.
    #[cfg(feature = "course")]
    pub(crate) fn attempt<T>(&mut self, way: impl FnOnce(&mut Log) -> Option<T>) -> Option<T> {
        let (count, size) = (self.steps.len(), self.size);
        let result = way(self);
        if result.is_none() {
            self.steps.truncate(count);
            self.size = size;
        }
        result
    }

    pub(crate) fn is_on(&self) -> bool {
        self.print.is_some() && self.size <= LOG_SIZE
    }

    /// Starts a step.
    pub(crate) fn step(&mut self, title: fmt::Arguments) {
        if self.is_on() {
            let title = title.to_string();
            self.size += title.len();
            self.steps.push(Step { title, table: None, listing: None });
        }
    }

    /// Adds a row to the table of the last step.
    pub(crate) fn row(&mut self, header: &[impl AsRef<str>], row: impl FnOnce() -> Vec<String>) {
        if let (true, Some(step)) = (self.is_on(), self.steps.last_mut()) {
            let row = row();
            self.size += row.iter().map(|cell| size_of::<String>() + cell.len()).sum::<usize>();
            step.table
                .get_or_insert_with(|| Table::new(header.iter().map(AsRef::as_ref)))
                .push(row);
        }
    }

    /// Adds a step that shows a whole table.
    #[cfg(feature = "course")]
    pub(crate) fn table(&mut self, title: fmt::Arguments, table: impl FnOnce() -> Table) {
        self.step(title);
        if self.is_on() {
            let table = table();
            table.rows().iter().for_each(|row| self.row(table.header(), || row.clone()));
        }
    }

    /// Adds a step that shows a listing.
    pub(crate) fn listing(&mut self, title: fmt::Arguments, listing: impl FnOnce() -> String) {
        self.step(title);
        if let (true, Some(step)) = (self.is_on(), self.steps.last_mut()) {
            self.size += step.listing.insert(listing().trim_end().to_owned()).len();
        }
    }

    /// Adds a step that shows a grammar, unless the step before has just shown it.
    pub(crate) fn grammar(&mut self, title: fmt::Arguments, bnf: &Bnf) {
        let Some(print) = self.print else { return };
        // Counted in advance too, so that a grammar that cannot fit is never printed.
        self.size += 16 * size(bnf);
        if self.is_on() {
            let text = print(bnf);
            // What a macro would have to allow is beside the point here.
            let lines = text.lines().skip_while(|line| line.starts_with("#[allow("));
            let text = lines.collect::<Vec<_>>().join("\n");
            if self.steps.last().is_some_and(|last| last.listing() == Some(&text)) {
                self.step(title);
            } else {
                self.listing(title, || text);
            }
        }
    }
}

/// Names as a set: `{A, B}`, or `∅`.
pub(crate) fn set_text(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(", ")) }
}

/// The names of some rules, as a set.
pub(crate) fn rules_text(bnf: &Bnf, rules: &[RuleId]) -> String {
    set_text(rules.iter().map(|&rule| &bnf.names[rule]))
}
