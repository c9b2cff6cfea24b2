//! The marks `@terminals` and `@pass`, with which the W3C's grammars for RDF describe a lexer.
//!
//! The rules after `@terminals` are over characters, and those of them that an earlier rule names
//! are tokens. What `@pass` matches may stand between tokens, and by default that is white space.

use crate::diagnostic::{Error, Place};
use crate::files::assembler::Assembler;
use crate::files::cursor::Cursor;
use crate::lints::Remarks;
use crate::model::{Alternative, Definition, ExprKind, Name, Origin, Rule};
use crate::support::digraph::reach;

const PASS: &str = "@pass";

#[derive(Default)]
pub(super) struct Sections {
    /// Where `@terminals` stands.
    terminals: Option<Place>,
}

impl Sections {
    /// Reads a mark. After `@pass` the reader goes on as in a rule.
    pub(super) fn read_mark(
        &mut self,
        cursor: &mut Cursor<'_>,
        assembler: &mut Assembler,
    ) -> Result<(), Error> {
        let place = cursor.place();
        if cursor.eat("@terminals") {
            self.terminals = Some(place);
            assembler.end()
        } else if cursor.eat(PASS) {
            assembler.head(PASS, place)
        } else {
            Err(cursor.error(
                "the only marks are `@terminals` and `@pass`; quote `@` if it is a terminal",
            ))
        }
    }

    pub(super) fn apply(self, mut definition: Definition, remarks: &mut Remarks) -> Definition {
        let has_pass = definition.rules.iter().any(|rule| rule.name.text == PASS);
        if !has_pass && self.terminals.is_none() {
            return definition;
        }
        if !has_pass {
            definition.rules.push(white_space());
        }
        definition.skip.push(Name::invented(PASS));
        let is_lexical = |rule: &Rule| {
            let is_after = |mark: &Place| rule.name.place.reading_order() > mark.reading_order();
            rule.name.text == PASS || self.terminals.as_ref().is_some_and(is_after)
        };
        let ids = definition.rule_ids();
        let mut uses = definition.rules.each(Vec::new());
        for (id, rule) in definition.rules.entries() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    uses[id].extend(ids.get(&name[..]));
                }
            });
        }
        let syntax = Vec::from_iter(uses.ids().filter(|&id| !is_lexical(&definition.rules[id])));
        if syntax.is_empty() {
            definition.rules.retain(|rule| has_pass || rule.name.text != PASS);
            return Definition { skip: Vec::new(), ..definition };
        }
        let is_used = reach(&uses, syntax.iter().copied().chain([ids[PASS]]));
        for &used in syntax.iter().flat_map(|&id| &uses[id]) {
            definition.rules[used].is_token = is_lexical(&definition.rules[used]);
        }
        // It would count as syntax, and its literals as tokens.
        let mut is_used = is_used.into_iter();
        definition.rules.retain(|rule| {
            let is_kept = is_used.next() == Some(true);
            if !is_kept {
                let message = format!(
                    "`{}` is left out, since no rule uses this terminal; use it or remove it",
                    rule.name.text
                );
                remarks.doubt(&rule.name.place, message);
            }
            is_kept
        });
        definition
    }
}

fn white_space() -> Rule {
    let alternative = |blank: char| {
        Alternative::new(
            vec![ExprKind::Literal(vec![blank.into()]).at(&Place::Nowhere)],
            Place::Nowhere,
        )
    };
    let alternatives = [' ', '\t', '\r', '\n'].map(alternative).into();
    Rule::new(Name::invented(PASS), alternatives, Origin::File)
}
