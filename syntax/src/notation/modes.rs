//! `#[lexer_mode(after('"'), Letters, embed("${", "}"), enter("'"), leave('"'))]`.

use super::header::Header;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, TokenKind};
use crate::model::{Effect, Expr, ExprKind, LexerMode, ModeToken};

impl Parser<'_> {
    pub(super) fn lexer_modes(&mut self, header: &Header) -> Vec<LexerMode> {
        let mut modes = Vec::new();
        for declared in &header.lexer_modes {
            let mut mode = LexerMode::default();
            for field in &declared.fields {
                _ = self.field(field, |parser| parser.mode_part(&mut mode));
            }
            modes.push(mode);
        }
        modes
    }

    fn mode_part(&mut self, mode: &mut LexerMode) -> Parsed<()> {
        let first = self.at;
        let is_call = *self.peek(1) == TokenKind::Open(Bracket::Round);
        let word = ["after", "enter", "leave", "embed"]
            .into_iter()
            .find(|word| is_call && self.eat_word(&[word]));
        let Some((word, inside)) =
            word.and_then(|word| Some((word, self.eat_bracket(Bracket::Round)?)))
        else {
            let terminal = self.mode_terminal()?;
            mode.tokens.push(ModeToken { terminal, effect: Effect::Stay });
            return Ok(());
        };
        let mut literals = Vec::new();
        for field in self.fields(inside) {
            literals.push(self.field(&field, Self::mode_terminal)?);
        }
        let are_literals =
            literals.iter().all(|it| matches!(it.kind, ExprKind::Literal(_) | ExprKind::NoCase(_)));
        let effect = match (word, &literals[..]) {
            ("after", [opener]) if are_literals => {
                mode.opener = Some(opener.clone());
                return Ok(());
            }
            ("enter", [_]) if are_literals => Effect::Enter,
            ("leave", [_]) if are_literals => Effect::Leave,
            ("embed", [_, closer]) if are_literals => Effect::Embed(closer.clone()),
            _ => {
                return Err(self.report_from(
                    first,
                    "`embed` takes two literals, and `after`, `enter` and `leave` one",
                ));
            }
        };
        mode.tokens.push(ModeToken { terminal: literals.remove(0), effect });
        Ok(())
    }

    fn mode_terminal(&mut self) -> Parsed<Expr> {
        let first = self.at;
        match <[_; 1]>::try_from(self.primary(0)?.items) {
            Ok([only]) if only.kind.is_atom() => Ok(only),
            _ => {
                Err(self.report_from(first, "a mode lists terminals and the names of token rules"))
            }
        }
    }
}
