//! The arguments that every command has, and what they load.

use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use clap::Args;
use kasami_syntax::diagnostic::{Diagnostic, Lint, Place};
use kasami_syntax::files::{self, File};
use kasami_syntax::model::Definition;
use kasami_syntax::support::digraph::reach;
use kasami_theory::{Error, Formalism};

use crate::outcome::Failure;
use crate::report::{self, TYPED, TYPED_TEXT};

/// A start that reaches less than one rule in so many is likely not the one meant.
const IDLE_SHARE: usize = 8;

#[derive(Args)]
pub struct Source {
    /// A file with a grammar, a machine or an expression
    #[arg(index = 1, value_name = "GRAMMAR", required_unless_present = "text")]
    file: Option<PathBuf>,

    /// The same as text, in place of the file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, help_heading = "Grammar")]
    text: Option<String>,

    /// The start rule, or a machine's start state
    #[arg(long, value_name = "NAME", help_heading = "Grammar")]
    pub start: Option<String>,

    /// A file with more rules, each of which replaces the one of its name
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    pub with: Vec<PathBuf>,
}

impl Source {
    /// All the paths that are not the grammar's. With `-e`, the first is one of them.
    pub fn other_paths(&mut self, later: impl IntoIterator<Item = PathBuf>) -> Vec<PathBuf> {
        self.file.take_if(|_| self.text.is_some()).into_iter().chain(later).collect()
    }

    /// Loads it, and shows its warnings. Prose that the start reaches leaves its language unknown.
    pub fn load(&self) -> Result<Formalism, Failure> {
        let formalism = self.load_quietly()?;
        let (prose, warnings): (Vec<_>, _) =
            problems(&formalism).into_iter().partition(Diagnostic::is_error);
        report::problems(&warnings, Level::WARNING);
        if let Formalism::Cfg(cfg) = &formalism {
            self.note_idle_rules(cfg.definition());
        }
        if prose.is_empty() { Ok(formalism) } else { Err(Error::all(prose).into()) }
    }

    /// Rules that the start does not reach are normal in a file, but can show a slip in the arguments.
    fn note_idle_rules(&self, definition: &Definition) {
        let ids = definition.rule_ids();
        let roots =
            definition.skip.iter().map(|name| &name.text[..]).chain([definition.start_name()]);
        let is_reached = reach(&definition.uses(), roots.filter_map(|name| ids.get(name).copied()));
        let reached =
            Vec::from_iter(is_reached.marked().map(|rule| &definition.rules[rule].name.place));
        if definition.start.is_none() && definition.rules.len() > IDLE_SHARE * (reached.len() + 1) {
            report::note(&format!(
                "the start is the first rule, `{}`, which uses {} of the {} rules; `--start` picks another",
                definition.start_name(),
                reached.len(),
                definition.rules.len()
            ));
        }
        for path in self.with.iter().map(|path| path.display().to_string()) {
            if !reached.iter().any(|place| lies_in(place, &path)) {
                report::note(&format!("the start uses no rule of `{path}`"));
            }
        }
    }

    pub fn load_quietly(&self) -> Result<Formalism, Failure> {
        let first = match (&self.file, &self.text) {
            (Some(path), None) => files::open(path).map_err(|error| advised(path, error))?,
            (None, Some(text)) => File::typed(TYPED_TEXT.get_or_init(|| text.clone()), TYPED),
            _ => return Err(Failure::new("give either a file or `-e TEXT`, and not both")),
        };
        let formalism = self.merged(first)?;
        match &self.start {
            Some(start) => Ok(formalism.with_start(start)?),
            None => Ok(formalism),
        }
    }

    /// What a file holds, with the rules of `--with`.
    pub fn merged(&self, first: File) -> Result<Formalism, Error> {
        let more = files::open_all(&self.with)?;
        Formalism::read(&Vec::from_iter([first].into_iter().chain(more)))
    }
}

fn lies_in(place: &Place, path: &str) -> bool {
    matches!(place, Place::Text { file: Some(file), .. } if **file == *path)
}

fn advised(path: &Path, error: Error) -> Failure {
    let is_text = !path.exists() && path.to_string_lossy().contains(['>', '→', '|', '*', '=']);
    if is_text {
        return Failure::new(format!(
            "there is no file `{}`; to give text, put `-e` before it",
            path.display()
        ));
    }
    error.into()
}

/// The warnings, but for those on replaced rules, which is what `--with` is for.
pub fn problems(formalism: &Formalism) -> Vec<Diagnostic> {
    let Formalism::Cfg(cfg) = formalism else { return Vec::new() };
    let all = cfg.warnings().into_iter().map(|warning| warning.diagnostic().clone());
    all.filter(|problem| problem.lint != Some(Lint::ReplacedRules)).collect()
}
