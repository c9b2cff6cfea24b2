//! Symbols as a textbook's tables print them.

use kasami_compiler::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use kasami_syntax::model::{ExprKind, Mode};
use kasami_syntax::spelling::print_expr;

pub(super) const EMPTY: &str = "ε";
pub(super) const END: &str = "$";

/// Quotes a text that would be unseen, or taken for one of a table's own signs.
pub(super) fn shown(text: &str) -> String {
    let is_plain = !text.contains(char::is_whitespace) && ![EMPTY, END, "|", ","].contains(&text);
    if is_plain { text.to_owned() } else { format!("{text:?}") }
}

/// Prints the symbols of one grammar.
#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub(super) bnf: &'a Bnf,
    pub(super) mode: Mode,
}

impl Printer<'_> {
    /// A literal's own text, or any other terminal as it is written.
    pub(super) fn bare(self, terminal: TerminalId) -> String {
        let spelling = self.bnf.terminals[terminal].spelling(self.mode);
        let as_text = |&unit: &u32| {
            char::from_u32(unit).filter(|unit| self.mode != Mode::Bytes || unit.is_ascii())
        };
        let text = if let ExprKind::Literal(units) = &spelling {
            units.iter().map(as_text).collect()
        } else {
            None
        };
        text.unwrap_or_else(|| print_expr(&spelling, self.mode))
    }

    /// A terminal, or the end of input for the id after the last.
    pub(super) fn terminal(self, id: TerminalId) -> String {
        match self.bnf.terminals.get(id).map(|terminal| terminal.spelling(self.mode)) {
            Some(ExprKind::Literal(_)) => shown(&self.bare(id)),
            Some(other) => print_expr(&other, self.mode),
            None => END.to_owned(),
        }
    }

    pub(super) fn symbol(self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.bnf.names[rule].clone(),
            Symbol::Terminal(terminal) => self.terminal(terminal),
        }
    }

    pub(super) fn body(self, id: ProductionId) -> String {
        let symbols =
            Vec::from_iter(self.bnf.productions[id].body.iter().map(|&symbol| self.symbol(symbol)));
        if symbols.is_empty() { EMPTY.to_owned() } else { symbols.join(" ") }
    }

    pub(super) fn production(self, id: ProductionId) -> String {
        format!("{} -> {}", self.bnf.names[self.bnf.productions[id].head], self.body(id))
    }
}
