//! The work that a construction shows: it writes to a [`Log`], which becomes [`Steps`].

mod log;
mod table;

use std::fmt;

pub use log::{Log, rules_text, set_text};
use table::escape_markdown;
pub use table::{Table, fence_for, one_line};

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

    /// Adds the steps of the next construction.
    #[doc(hidden)]
    pub fn append(&mut self, mut later: Steps) {
        self.0.append(&mut later.0);
    }

    /// The steps in GitHub's Markdown, each under a heading of the third level.
    pub fn to_markdown(&self) -> String {
        let mut blocks = Vec::new();
        for (index, step) in self.iter().enumerate() {
            blocks.push(format!("### {}. {}\n", index + 1, escape_markdown(&step.title)));
            blocks.extend(step.table.as_ref().map(Table::to_markdown));
            if let Some(listing) = &step.listing {
                let fence = fence_for(listing);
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
