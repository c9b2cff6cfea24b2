//! Tells a machine's text from a grammar's, before either is parsed.

use std::ops::Range;

use super::lexer::lex;
use super::token::{Bracket, TokenKind, Tokens};
use crate::model::MachineKind;

/// The kind of machine that a text describes, or `None` if it is no machine.
///
/// The first move decides, and where there is none, the attributes do.
pub(crate) fn machine_kind(text: &str) -> Option<MachineKind> {
    let tokens = lex(text, None).ok()?;
    let kind = |has_stack| if has_stack { MachineKind::Pda } else { MachineKind::Automaton };
    let mut accepts = false;
    let mut has_stack = false;
    let mut at = 0;
    while tokens[at].kind == TokenKind::Punct('#')
        && tokens[at + 1].kind == TokenKind::Open(Bracket::Square)
    {
        let attribute = tokens.text(tokens.inside(at + 1));
        accepts |= attribute.starts_with("accept(");
        has_stack |= attribute.starts_with("stacks(")
            || attribute == "accept(empty_stack)"
            || attribute.starts_with("start(") && commas(&tokens, tokens.inside(at + 3)) > 0;
        at = tokens[at + 1].after;
    }
    match tokens[at].kind {
        TokenKind::Open(Bracket::Round) => Some(kind(commas(&tokens, tokens.inside(at)) > 1)),
        _ => accepts.then(|| kind(has_stack)),
    }
}

/// The commas among some tokens, but for one at their end.
fn commas(tokens: &Tokens, range: Range<usize>) -> usize {
    range.rev().skip(1).filter(|&at| tokens[at].kind == TokenKind::Punct(',')).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_move_or_the_attributes_tell_the_kind() {
        for (text, kind) in [
            ("#[start(S)] S -> ('a', 'b');", None),
            ("#[start(p)] #[accept(p)] (p, ',',) -> p;", Some(MachineKind::Automaton)),
            ("#[start(p)] #[accept(p)] (p, 'a', empty) -> (p, A);", Some(MachineKind::Pda)),
            ("#[start(p)] #[accept(p)]", Some(MachineKind::Automaton)),
            ("#[start(p, Z)] #[accept(p)]", Some(MachineKind::Pda)),
            ("#", None),
        ] {
            assert_eq!(machine_kind(text), kind, "{text}");
        }
    }
}
