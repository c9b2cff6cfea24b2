//! A lexer's modes, as `#[verbatim]` rules imply them and as `#[lexer_mode(…)]` spells them out.

use super::grammar::Expr;

/// The tokens that a lexer knows in some stretches of text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LexerMode {
    /// The literal after which it applies. The usual mode has none, and only it skips anything.
    pub opener: Option<Expr>,
    /// Its tokens.
    pub tokens: Vec<ModeToken>,
}

/// A token of a mode.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModeToken {
    /// A terminal, or the name of a token rule. `any` stands for any other character.
    pub terminal: Expr,
    /// What it does to the mode.
    pub effect: Effect,
}

/// Which mode follows a token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// The same.
    Stay,
    /// The one that it is the opener of.
    Enter,
    /// The one before this.
    Leave,
    /// The usual one, up to this literal.
    Embed(Expr),
}

impl LexerMode {
    /// Makes its literals ignore case.
    pub fn ignore_case(&mut self) {
        let fold = |expr: &mut Expr| expr.kind = expr.kind.without_case();
        self.opener.iter_mut().for_each(fold);
        for ModeToken { terminal, effect } in &mut self.tokens {
            fold(terminal);
            if let Effect::Embed(closer) = effect {
                fold(closer);
            }
        }
    }

    /// Every terminal and name in it.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let closers = self.tokens.iter().filter_map(|token| match &token.effect {
            Effect::Embed(closer) => Some(closer),
            _ => None,
        });
        self.tokens.iter().map(|token| &token.terminal).chain(closers)
    }
}
