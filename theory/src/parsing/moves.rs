//! The predictive parse and the shift-reduce parse of a word, as tables of stack, input and action.

use std::ops::{ControlFlow, Range};

use kasami_compiler::Grammar;
use kasami_compiler::bnf::{Symbol, TerminalId};
use kasami_compiler::budget::Budget;
use kasami_compiler::check::ll1::Ll1;
use kasami_compiler::steps::Table;
use kasami_compiler::transcribe::{Reading, Transcriber};
use kasami_runtime::{ByName, Tree};
use kasami_syntax::diagnostic::Error;

use super::text::{EMPTY, END, Printer, shown};
use super::{CELL_BYTES, TABLE_BYTES};

/// A table that grows with the square of the word, and so has a budget.
struct Moves<'a> {
    word: &'a str,
    table: Table,
    budget: Budget,
}

impl<'a> Moves<'a> {
    fn new(word: &'a str) -> Self {
        let budget = Budget::new("the table of the parse", TABLE_BYTES);
        Moves { word, table: Table::new(["Stack", "Input", "Action"]), budget }
    }

    /// `offset` is that of the first byte that has not been read.
    fn push(&mut self, stack: String, offset: usize, action: String) -> Result<(), Error> {
        let input = format!("{}{END}", String::from_utf8_lossy(&self.word.as_bytes()[offset..]));
        self.budget.spend(3 * CELL_BYTES + stack.len() + input.len() + action.len())?;
        self.table.push(vec![stack, input, action]);
        Ok(())
    }
}

fn text_of(word: &str, span: Range<usize>) -> String {
    shown(&String::from_utf8_lossy(&word.as_bytes()[span]))
}

pub(crate) fn predictive(grammar: &Grammar, word: &str) -> Result<Table, Error> {
    let mut ll1 = Ll1::new(grammar)?;
    ll1.require(
        "remove left recursion and factor out common prefixes, or use `shift_reduce_parse`",
    )?;
    let printer = Printer { bnf: ll1.bnf(), mode: grammar.definition.mode };
    let units = Transcriber::new(grammar).read(word)?;
    let stack = vec![Symbol::Rule(ll1.bnf().start)];
    let mut parser = Predictive { ll1: &ll1, printer, word, stack, rest: &units };
    let mut moves = Moves::new(word);
    loop {
        let symbols = parser.stack.iter().rev().map(|&symbol| printer.symbol(symbol));
        let stack = Vec::from_iter(symbols.chain([END.to_owned()])).join(" ");
        let offset = parser.rest.first().map_or(word.len(), |next| next.span.start);
        match parser.step() {
            ControlFlow::Continue(action) => moves.push(stack, offset, action)?,
            ControlFlow::Break(last) => {
                return moves.push(stack, offset, last).map(|()| moves.table);
            }
        }
    }
}

struct Predictive<'a> {
    ll1: &'a Ll1<'a>,
    printer: Printer<'a>,
    word: &'a str,
    stack: Vec<Symbol>,
    rest: &'a [Reading],
}

impl Predictive<'_> {
    /// Takes one action, and gives its text.
    fn step(&mut self) -> ControlFlow<String, String> {
        let bnf = self.ll1.bnf();
        match self.stack.pop() {
            None if self.rest.is_empty() => ControlFlow::Break("accept".to_owned()),
            None => self.fail([bnf.terminals.next_id()]),
            Some(Symbol::Terminal(terminal)) if self.is_next(terminal) => {
                let (read, rest) = self.rest.split_at(bnf.terminals[terminal].units.len());
                self.rest = rest;
                let span = read[0].span.start..read[read.len() - 1].span.end;
                ControlFlow::Continue(format!("match {}", text_of(self.word, span)))
            }
            Some(Symbol::Terminal(terminal)) => self.fail([terminal]),
            Some(Symbol::Rule(rule)) => {
                let row = &self.ll1.rows[rule];
                let Some(entry) = row.iter().find(|entry| self.is_next(entry.next)) else {
                    return self.fail(row.iter().map(|entry| entry.next));
                };
                self.stack.extend(bnf.productions[entry.production].body.iter().rev());
                ControlFlow::Continue(self.printer.production(entry.production))
            }
        }
    }

    fn is_next(&self, id: TerminalId) -> bool {
        let Some(terminal) = self.ll1.bnf().terminals.get(id) else { return self.rest.is_empty() };
        terminal.units.len() <= self.rest.len()
            && terminal.units.iter().zip(self.rest).all(|(set, next)| set.contains(next.unit))
    }

    fn fail(&self, expected: impl IntoIterator<Item = TerminalId>) -> ControlFlow<String, String> {
        let names = Vec::from_iter(expected.into_iter().map(|id| self.printer.terminal(id)));
        ControlFlow::Break(match names[..] {
            [] => "error: the grammar has no words".to_owned(),
            _ => format!("error: expected {}", names.join(" or ")),
        })
    }
}

/// The moves that build the tree of a word.
pub(crate) fn shift_reduce(tree: &Tree<'_, ByName>, word: &str) -> Result<Table, Error> {
    let mut moves = Moves::new(word);
    let mut stack = vec![END.to_owned()];
    let mut offset = 0;
    // A node, and whether its children are on the stack.
    let mut pending = vec![(tree.root(), false)];
    while let Some((node, is_ready)) = pending.pop() {
        match node.name() {
            None => {
                let text = text_of(word, node.span());
                moves.push(stack.join(" "), node.span().start, format!("shift {text}"))?;
                stack.push(text);
                offset = node.span().end;
            }
            Some(name) if is_ready => {
                let before = stack.join(" ");
                let handle = stack.split_off(stack.len() - node.children().count());
                let handle = if handle.is_empty() { EMPTY.to_owned() } else { handle.join(" ") };
                moves.push(before, offset, format!("reduce {name} -> {handle}"))?;
                stack.push(name.to_owned());
            }
            Some(_) => {
                let children: Vec<_> = node.children().map(|child| (child, false)).collect();
                pending.push((node, true));
                pending.extend(children.into_iter().rev());
            }
        }
    }
    moves.push(stack.join(" "), word.len(), "accept".to_owned())?;
    Ok(moves.table)
}
