//! The levels of a yacc file's tokens and rules.

use std::collections::HashMap;

use kasami_syntax::model::{Definition, ExprKind, YaccMarks};

use super::{Binding, Level};
use crate::bnf::{Bnf, Production, Terminal};

pub(crate) struct YaccLevels<'a> {
    definition: &'a Definition,
    tokens: HashMap<&'a ExprKind, Binding>,
}

impl<'a> YaccLevels<'a> {
    /// There are none where the definition has levels of our own kind.
    pub(crate) fn new(definition: &'a Definition) -> Self {
        let mut tokens = HashMap::new();
        for (index, level) in
            definition.yacc.levels.iter().enumerate().filter(|_| definition.precedence.is_empty())
        {
            let binding = Binding { level: Level(index), fixity: level.fixity };
            tokens.extend(level.operators.iter().map(|token| (&token.kind, binding)));
        }
        YaccLevels { definition, tokens }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub(crate) fn of_terminal(&self, terminal: &Terminal) -> Option<Binding> {
        self.tokens.get(terminal.token.as_ref()?).copied()
    }

    /// That of its `%prec`, or else of its last token.
    pub(crate) fn of_production(&self, bnf: &Bnf, production: &Production) -> Option<Binding> {
        match self.marks(production).and_then(|marks| marks.prec.as_ref()) {
            Some(token) => self.tokens.get(&token.kind).copied(),
            None if self.definition.yacc.needs_prec => None,
            None => {
                let last = production.body.iter().rev().find_map(|symbol| symbol.terminal())?;
                self.of_terminal(&bnf.terminals[last])
            }
        }
    }

    /// Whether an action stands after so many symbols. Bison reduces it before it goes on, so no
    /// precedence is asked there.
    pub(super) fn has_action(&self, production: &Production, before: usize) -> bool {
        self.marks(production).is_some_and(|marks| marks.actions.contains(&before))
    }

    fn marks(&self, production: &Production) -> Option<&'a YaccMarks> {
        Some(&self.definition[production.shape.alternative()?].yacc)
    }
}
