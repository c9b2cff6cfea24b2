//! The attributes that are not ours, and pass through to the struct.

use kasami_syntax::diagnostic::Place;
use kasami_syntax::notation::{Header, Passed};
use syn::{Attribute, Path, parse_quote};

use crate::report::Report;
use crate::source::Source;

pub(crate) struct Attributes {
    /// In the order written. Each lint has one of its own.
    pub(crate) all: Vec<Attribute>,
    /// The levels of those lints of rustc's that carry our warnings.
    pub(crate) warning_levels: Vec<Attribute>,
}

impl Attributes {
    pub(crate) fn read(source: &Source, header: &Header, report: &mut Report<'_>) -> Self {
        let mut all = Vec::new();
        let mut warning_levels = Vec::new();
        for passed in &header.passed {
            match passed {
                Passed::Attribute(open) => {
                    all.extend(report.take(source.attribute(*open), &Place::Nowhere))
                }
                Passed::Lint { level, path } => {
                    let Some(lint) =
                        report.take(source.parse::<Path>(path.clone()), &Place::Nowhere)
                    else {
                        continue;
                    };
                    let level = source.tree(*level);
                    let attribute: Attribute = parse_quote!(#[#level(#lint)]);
                    if lint.is_ident("warnings") || lint.is_ident("deprecated") {
                        warning_levels.push(attribute.clone());
                    }
                    all.push(attribute);
                }
            }
        }
        Attributes { all, warning_levels }
    }

    pub(crate) fn named(&self, name: &str) -> Vec<&Attribute> {
        self.all.iter().filter(|attribute| attribute.path().is_ident(name)).collect()
    }
}
