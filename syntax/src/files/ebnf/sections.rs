//! The marks `@terminals` and `@pass`, with which the W3C's grammars for RDF describe a lexer.
//!
//! The rules after `@terminals` are over characters, and those of them that an earlier rule names
//! are tokens. What `@pass` matches may stand between tokens, and by default that is what all
//! those languages skip: white space, and comments from `#` to the end of the line.

use crate::diagnostic::{Error, Place};
use crate::files::assembler::Assembler;
use crate::files::cursor::Cursor;
use crate::lints::Remarks;
use crate::model::{Alternative, Counts, Definition, Expr, ExprKind, Name, Origin, Rule};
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
            definition.rules.push(default_pass(&definition));
        }
        definition.skip.push(Name::invented(PASS));
        let is_lexical = |rule: &Rule| {
            let is_after = |mark: &Place| rule.name.place.reading_order() > mark.reading_order();
            rule.name.text == PASS || self.terminals.as_ref().is_some_and(is_after)
        };
        let ids = definition.rule_ids();
        let uses = definition.uses();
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

/// It has no comments if the file uses their sign outside a group.
fn default_pass(definition: &Definition) -> Rule {
    let at = |kind: ExprKind| kind.at(&Place::Nowhere);
    let literal = |sign: char| vec![at(ExprKind::Literal(vec![sign.into()]))];
    let mut bodies = Vec::from([' ', '\t', '\r', '\n'].map(literal));
    let is_sign =
        |expr: &Expr| matches!(&expr.kind, ExprKind::Literal(units) if units[0] == u32::from('#'));
    let mut alternatives = definition.rules.iter().flat_map(|rule| &rule.alternatives);
    if !alternatives.any(|alternative| alternative.body.iter().any(is_sign)) {
        let breaks = vec![at(ExprKind::Group(vec![literal('\r'), literal('\n')]))];
        let other = at(ExprKind::Difference(vec![at(ExprKind::Any)], breaks));
        bodies
            .push([literal('#'), vec![at(ExprKind::Repeat(other.into(), Counts::STAR))]].concat());
    }
    let alternatives = bodies.into_iter().map(|body| Alternative::new(body, Place::Nowhere));
    Rule::new(Name::invented(PASS), alternatives.collect(), Origin::File)
}
