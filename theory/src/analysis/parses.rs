//! The predictive parse and the shift-reduce parse of a word, as tables of stack, input and action.

use std::ops::Range;

use super::ll1::Ll1;
use super::tables::{CELL_BYTES, EMPTY, END, TABLE_BYTES, body_text, shown, symbol_text};
use crate::bnf::Symbol;
use crate::budget::Budget;
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::syntax::Mode;
use crate::table::Table;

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

    fn text(&self, span: Range<usize>) -> String {
        shown(&String::from_utf8_lossy(&self.word.as_bytes()[span]))
    }
}

impl Cfg {
    /// The moves of the LL(1) parser on a word. The top of the stack is on the left.
    ///
    /// The last action is `accept`, or an `error` that says what was expected.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// let parse = cfg.predictive_parse("ab")?;
    /// assert_eq!(parse.rows()[0], ["S $", "ab$", "S -> a S b"]);
    /// assert_eq!(parse.rows()[1], ["a S b $", "ab$", "match a"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the grammar is not LL(1), or the table passes its budget.
    pub fn predictive_parse(&self, word: &str) -> Result<Table, Error> {
        let mut ll1 = Ll1::new(self)?;
        ll1.require(
            "remove left recursion and factor out common prefixes, or use `shift_reduce_parse`",
        )?;
        let (bnf, mode, units) = (&ll1.wording.bnf, self.definition.mode, self.units(word));
        let (mut moves, mut stack, mut read) = (Moves::new(word), vec![Symbol::Rule(bnf.start)], 0);
        loop {
            let rest = &units[read..];
            let is_next = |lookahead: usize| match bnf.terminals.get(lookahead) {
                Some(it) => {
                    it.units.len() <= rest.len()
                        && it.units.iter().zip(rest).all(|(set, unit)| set.contains(unit.0))
                }
                None => rest.is_empty(),
            };
            let error = |expected: &[usize]| {
                let name = |&it: &usize| {
                    if it < bnf.terminals.len() {
                        symbol_text(bnf, Symbol::Terminal(it), mode)
                    } else {
                        END.to_owned()
                    }
                };
                match Vec::from_iter(expected.iter().map(name)).join(" or ") {
                    names if names.is_empty() => "error: the grammar has no words".to_owned(),
                    names => format!("error: expected {names}"),
                }
            };
            let symbols =
                stack.iter().rev().map(|&it| symbol_text(bnf, it, mode)).chain([END.to_owned()]);
            let (before, offset) = (
                Vec::from_iter(symbols).join(" "),
                rest.first().map_or(word.len(), |it| it.1.start),
            );
            // `Err` holds the last action.
            let action = match stack.pop() {
                None if rest.is_empty() => Err("accept".to_owned()),
                None => Err(error(&[bnf.terminals.len()])),
                Some(Symbol::Terminal(terminal)) if is_next(terminal) => {
                    read += bnf.terminals[terminal].units.len();
                    Ok(format!("match {}", moves.text(offset..units[read - 1].1.end)))
                }
                Some(Symbol::Terminal(terminal)) => Err(error(&[terminal])),
                Some(Symbol::Rule(rule)) => {
                    match ll1.rows[rule].iter().find(|it| is_next(it.0 as usize)) {
                        Some(&(_, production)) => {
                            stack.extend(bnf.productions[production].body.iter().rev());
                            Ok(format!(
                                "{} -> {}",
                                bnf.names[rule],
                                body_text(bnf, &bnf.productions[production], mode)
                            ))
                        }
                        None => Err(error(&Vec::from_iter(
                            ll1.rows[rule].iter().map(|it| it.0 as usize),
                        ))),
                    }
                }
            };
            match action {
                Ok(action) => moves.push(before, offset, action)?,
                Err(last) => return moves.push(before, offset, last).map(|()| moves.table),
            }
        }
    }

    /// The moves of a shift-reduce parser on a word. The top of the stack is on the right.
    ///
    /// It works for any grammar: the moves build the tree that `parse` gives.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"E -> E "+" E | "id";"#.parse()?;
    /// let parse = cfg.shift_reduce_parse("id+id")?;
    /// assert_eq!(parse.rows()[0], ["$", "id+id$", "shift id"]);
    /// assert_eq!(parse.rows()[5], ["$ E + E", "$", "reduce E -> E + E"]);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the word is not in the language, or the table passes its budget.
    pub fn shift_reduce_parse(&self, word: &str) -> Result<Table, Error> {
        let recognizer = self.compile()?;
        let tree = recognizer
            .parse(word)
            .map_err(|error| Error::new(format!("the word has no parse: {error}")))?;
        let (mut moves, mut stack, mut offset) = (Moves::new(word), vec![END.to_owned()], 0);
        // A node, and whether its children are on the stack.
        let mut pending = vec![(tree.root(), false)];
        while let Some((node, is_ready)) = pending.pop() {
            match node.name() {
                None => {
                    let text = moves.text(node.span());
                    moves.push(stack.join(" "), node.span().start, format!("shift {text}"))?;
                    stack.push(text);
                    offset = node.span().end;
                }
                Some(name) if is_ready => {
                    let before = stack.join(" ");
                    let handle = stack.split_off(stack.len() - node.children().count());
                    let handle =
                        if handle.is_empty() { EMPTY.to_owned() } else { handle.join(" ") };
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

    /// The units that a text reads as, each with its bytes.
    pub(super) fn units(&self, text: &str) -> Vec<(u32, Range<usize>)> {
        match (&self.lexicon, self.definition.mode) {
            (Some(lexicon), _) => lexicon.tokens(text),
            (None, Mode::Bytes) => {
                text.bytes().enumerate().map(|(at, it)| (it.into(), at..at + 1)).collect()
            }
            (None, _) => {
                text.char_indices().map(|(at, it)| (it.into(), at..at + it.len_utf8())).collect()
            }
        }
    }
}
