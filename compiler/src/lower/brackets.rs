//! The brackets that literals open and close.

use kasami_syntax::model::{Expr, ExprKind};

/// `( )`, `[ ]` or `{ }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bracket {
    open: char,
    close: char,
}

const ALL: [Bracket; 3] = [
    Bracket { open: '(', close: ')' },
    Bracket { open: '[', close: ']' },
    Bracket { open: '{', close: '}' },
];

/// The units of a literal.
pub(crate) fn text_of(expr: &Expr) -> Option<&[u32]> {
    if let ExprKind::Literal(units) | ExprKind::NoCase(units) = &expr.kind {
        Some(units)
    } else {
        None
    }
}

impl Bracket {
    /// The bracket that a text ends by opening.
    pub(crate) fn opened_by(text: &[u32]) -> Option<Bracket> {
        ALL.into_iter().find(|bracket| text.last() == Some(&bracket.open.into()))
    }

    /// The bracket that a text begins by closing.
    pub(crate) fn closed_by(text: &[u32]) -> Option<Bracket> {
        ALL.into_iter().find(|bracket| text.first() == Some(&bracket.close.into()))
    }

    /// 1 if a text opens more of these than it closes, and -1 if it closes more.
    pub(crate) fn balance(self, text: &[u32]) -> isize {
        let count = |sign: char| text.iter().filter(|&&unit| unit == u32::from(sign)).count();
        count(self.open).cmp(&count(self.close)) as isize
    }

    /// The place of the literal that closes this bracket, which stands just before some items.
    pub(crate) fn end_among(self, items: &[Expr]) -> Option<usize> {
        let mut depth = 1;
        items.iter().position(|item| {
            depth += text_of(item).map_or(0, |text| self.balance(text));
            depth == 0
        })
    }
}
