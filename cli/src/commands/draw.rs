//! `kasami draw`.

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::Args;
use kasami_theory::Formalism;

use super::{extension, save};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::pictures;
use crate::report;
use crate::source::{Source, problems};

/// Draw a grammar's railroad diagrams, or a machine's state diagram
#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    source: Source,

    /// Where to write the picture: .svg, or for a machine also .dot [default: SVG on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Draw {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let formalism = self.source.load_quietly()?;
        report::problems(&problems(&formalism), Level::WARNING);
        let extension = self.output.as_deref().map_or(Ok("svg".to_owned()), extension)?;
        let picture = match (&extension[..], &formalism) {
            ("svg", Formalism::Pda(pda)) => pictures::machine(&pda.diagram())?,
            ("svg", Formalism::Nfa(nfa)) => pictures::machine(&nfa.diagram())?,
            ("svg", Formalism::Regex(regex)) => pictures::railroad(regex.to_rule().definition()),
            ("svg", _) => pictures::railroad(formalism.to_cfg()?.definition()),
            ("dot", Formalism::Pda(pda)) => pda.to_dot(),
            ("dot", Formalism::Nfa(nfa)) => nfa.to_dot(),
            _ => {
                return Err(Failure::new(format!(
                    "this is not drawn as `.{extension}`; name the file `.svg`"
                )));
            }
        };
        match &self.output {
            Some(path) => save(path, &picture)?,
            None => out.write_all(picture.as_bytes())?,
        }
        Ok(Verdict::Yes)
    }
}
