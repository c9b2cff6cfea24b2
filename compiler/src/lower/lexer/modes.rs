//! From the modes that a grammar declares to those that the lexer runs.
//!
//! Each declared mode is one. So is the usual mode up to each closer of embedded code, and, within
//! that, up to a closing bracket that the code itself has opened.

use std::collections::BTreeMap;

use kasami_runtime::layout::lexer::ModeId;
use kasami_syntax::diagnostic::{Diagnostic, Error};
use kasami_syntax::model::{Effect, Expr, LexerMode, Mode, ModeToken, UnitSet};
use kasami_syntax::spelling::print_expr;

use crate::lower::brackets::{Bracket, text_of};
use crate::lower::lexicon::KindId;

/// A mode's selector has to be one byte of UTF-8.
const MAX_MODES: usize = 128;

/// A mode as the lexer runs it.
pub(crate) struct RunMode {
    /// The kinds of token that it knows.
    pub(crate) kinds: UnitSet,
    pub(crate) switches: BTreeMap<KindId, Target>,
}

/// Where a token leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Stay,
    Enter(ModeId),
    Leave,
}

#[derive(Clone, PartialEq)]
enum Key<'a> {
    Declared(usize),
    Code { closers: Vec<&'a Expr> },
    Within(Bracket),
}

/// `usual` has the kinds of the usual mode, and `kinds_of` gives those of a listed terminal.
pub(in crate::lower) fn run_modes(
    declared: &[LexerMode],
    usual: &UnitSet,
    kinds_of: &dyn Fn(&Expr) -> UnitSet,
    input: Mode,
) -> Result<Vec<RunMode>, Error> {
    let mut builder =
        Builder { declared, kinds_of, input, keys: vec![Key::Declared(0)], errors: Vec::new() };
    let mut modes = Vec::new();
    while let Some(key) = builder.keys.get(modes.len()).cloned() {
        if modes.len() == MAX_MODES {
            return Err(Error::new(format!(
                "the lexer has more than {MAX_MODES} modes; let some share their delimiters"
            )));
        }
        modes.push(builder.mode(&key, usual));
    }
    builder.errors.dedup_by(|a, b| a.message == b.message);
    if builder.errors.is_empty() { Ok(modes) } else { Err(Error::all(builder.errors)) }
}

struct Builder<'a> {
    declared: &'a [LexerMode],
    kinds_of: &'a dyn Fn(&Expr) -> UnitSet,
    input: Mode,
    keys: Vec<Key<'a>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    fn mode(&mut self, key: &Key<'a>, usual: &UnitSet) -> RunMode {
        let index = if let Key::Declared(index) = key { *index } else { 0 };
        let tokens = &self.declared[index].tokens;
        let listed = Vec::from_iter(tokens.iter().map(|token| (self.kinds_of)(&token.terminal)));
        let kinds = if index == 0 { usual.clone() } else { UnitSet::union_of(&listed) };
        let mut mode = RunMode { kinds, switches: BTreeMap::new() };
        for token in tokens.iter().filter(|token| text_of(&token.terminal).is_some()) {
            let target = self.target(token, index);
            if self.set(&mut mode, &token.terminal, target).is_some_and(|earlier| earlier != target)
            {
                self.complain(&token.terminal, "changes the lexer's mode in one place and does something else in another, and the lexer cannot tell which; use two literals, or make it a part of a `#[token]` in one of them");
            }
        }
        let (closers, bracket) = match key {
            Key::Declared(_) => (&[][..], None),
            Key::Code { closers } => (
                &closers[..],
                closers.iter().find_map(|closer| Bracket::closed_by(text_of(closer)?)),
            ),
            Key::Within(bracket) => (&[][..], Some(*bracket)),
        };
        for token in tokens.iter().filter(|token| token.effect == Effect::Stay) {
            match bracket
                .zip(text_of(&token.terminal))
                .map(|(bracket, text)| (bracket, bracket.balance(text)))
            {
                Some((bracket, 1)) => {
                    let target = self.enter(Key::Within(bracket));
                    self.set(&mut mode, &token.terminal, target);
                }
                Some((_, -1)) if closers.is_empty() => {
                    _ = self.set(&mut mode, &token.terminal, Target::Leave)
                }
                _ => {}
            }
        }
        for closer in closers {
            mode.kinds = mode.kinds.union(&(self.kinds_of)(closer));
            self.set(&mut mode, closer, Target::Leave);
        }
        mode
    }

    fn target(&mut self, token: &ModeToken, mode: usize) -> Target {
        let ModeToken { terminal, effect } = token;
        match effect {
            Effect::Stay => Target::Stay,
            Effect::Leave if mode > 0 => Target::Leave,
            Effect::Leave => {
                self.complain(terminal, "cannot leave the usual mode; give its mode an `after(…)`")
            }
            Effect::Enter => {
                let kinds = (self.kinds_of)(terminal);
                let is_entered = |mode: &LexerMode| {
                    mode.opener.as_ref().is_some_and(|opener| (self.kinds_of)(opener) == kinds)
                };
                match self.declared.iter().position(is_entered) {
                    Some(index) => self.enter(Key::Declared(index)),
                    None => self.complain(
                        terminal,
                        "enters no mode; add a `#[lexer_mode(after(…), …)]` for it",
                    ),
                }
            }
            Effect::Embed(_) => {
                let closer = |other: &'a ModeToken| match &other.effect {
                    Effect::Embed(closer) if other.terminal == *terminal => Some(closer),
                    _ => None,
                };
                self.enter(Key::Code {
                    closers: self.declared[mode].tokens.iter().filter_map(closer).collect(),
                })
            }
        }
    }

    fn enter(&mut self, key: Key<'a>) -> Target {
        let index = self.keys.iter().position(|known| *known == key).unwrap_or_else(|| {
            self.keys.push(key);
            self.keys.len() - 1
        });
        Target::Enter(ModeId::new(index))
    }

    /// Gives what the literal led to before.
    fn set(&self, mode: &mut RunMode, literal: &Expr, target: Target) -> Option<Target> {
        let kinds = (self.kinds_of)(literal);
        kinds
            .units()
            .map(|kind| mode.switches.insert(KindId::from(kind), target))
            .fold(None, Option::or)
    }

    fn complain(&mut self, literal: &Expr, problem: &str) -> Target {
        let message = format!("`{}` {problem}", print_expr(&literal.kind, self.input));
        self.errors.push(Diagnostic::error(&literal.place, message));
        Target::Stay
    }
}
