//! The peers that take any grammar: `gearley`, and the CYK of the textbooks.

use std::collections::HashMap;
use std::time::Instant;

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

/// A head and a body, in which a capital letter is a rule and any other byte a terminal.
pub type Rules<'a> = &'a [(u8, &'a str)];

fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|it| Instant::now() > it)
}

pub struct Gearley {
    grammar: InternalGrammar,
    terminals: [Option<Symbol>; 256],
}

impl Gearley {
    /// `class_of` gives the terminal that stands for a byte of input.
    pub fn new(rules: Rules<'_>, class_of: impl Fn(u8) -> u8) -> Self {
        let mut grammar = Grammar::new();
        let mut symbols = HashMap::<u8, Symbol>::new();
        for &(head, body) in rules {
            let mut symbol = |name: u8| *symbols.entry(name).or_insert_with(|| grammar.sym());
            let head = symbol(head);
            let body = body.bytes().map(symbol).collect::<Vec<_>>();
            grammar.rule(head).rhs(&body[..]);
        }
        grammar.set_start(symbols[&rules[0].0]);
        let terminals = std::array::from_fn(|byte| symbols.get(&class_of(byte as u8)).copied());
        Gearley { grammar: InternalGrammar::from_grammar(&grammar), terminals }
    }

    /// The grammar of the JSON example, on classes of bytes. It does not check UTF-8.
    pub fn json() -> Self {
        #[rustfmt::skip]
        let mut rules = vec![
            (b'J', "WVW"), (b'V', "O"), (b'V', "A"), (b'V', "S"), (b'V', "N"), (b'V', "true"), (b'V', "false"), (b'V', "null"),
            (b'O', "W{WW}W"), (b'O', "W{WMW}W"), (b'M', "P"), (b'M', "MW,WP"), (b'P', "SW:WV"),
            (b'A', "W[WW]W"), (b'A', "W[WLW]W"), (b'L', "V"), (b'L', "LW,WV"), (b'W', ""), (b'W', "W "), (b'W', "W\n"),
            (b'S', "\"T\""), (b'T', ""), (b'T', "TC"), (b'T', "T\\\""), (b'T', "T\\\\"), (b'T', "T\\n"), (b'T', "T\\t"), (b'T', "T\\r"),
            (b'N', "IFE"), (b'N', "-IFE"), (b'I', "0"), (b'I', "1"), (b'I', "1D"), (b'D', "0"), (b'D', "1"), (b'D', "D0"), (b'D', "D1"),
            (b'F', ""), (b'F', ".D"), (b'E', ""), (b'E', "eD"), (b'E', "e-D"), (b'E', "e+D"),
        ];
        const IN_STRINGS: &str = "truefalsn{}[]:, 01-+.x";
        rules.extend((0..IN_STRINGS.len()).map(|at| (b'C', &IN_STRINGS[at..=at])));
        Gearley::new(&rules, |byte| match byte {
            b'1'..=b'9' => b'1',
            _ if IN_STRINGS.as_bytes().contains(&byte) || b"\"\\\n".contains(&byte) => byte,
            _ => b'x',
        })
    }

    /// Gives up, with `false`, at the deadline if there is one.
    pub fn accepts(&self, input: &str, deadline: Option<Instant>) -> bool {
        let mut recognizer = Recognizer::new(&self.grammar, NullForest);
        let mut symbols = input.bytes().map_while(|byte| self.terminals[byte as usize]).peekable();
        while let Some(symbol) = symbols.next() {
            recognizer.begin_earleme();
            recognizer.scan(symbol, ());
            recognizer.lookahead_hint(symbols.peek().copied());
            if !recognizer.end_earleme() || is_past(deadline) {
                return false;
            }
        }
        recognizer.is_finished()
    }
}

/// CYK on a Chomsky normal form, with a set of rules to a cell. A rule stops at its first split.
pub fn textbook_cyk(rules: Rules<'_>, input: &str, deadline: Option<Instant>) -> bool {
    let len = input.len();
    let bit = |name: u8| 1u32 << (name - b'A');
    let pairs = rules.iter().filter_map(|(head, body)| {
        Some((bit(*head), body.as_bytes().first_chunk::<2>()?.map(bit)))
    });
    let pairs: Vec<_> = pairs.collect();
    // The table is kept by start and by end, so that both halves of a split are read in order.
    let mut by_start = vec![0u32; (len + 1) * (len + 1)];
    let mut by_end = vec![0u32; (len + 1) * (len + 1)];
    for start in (0..len).rev().take_while(|_| !is_past(deadline)) {
        for end in start + 1..=len {
            let lefts = &by_start[start * (len + 1)..][start + 1..end];
            let rights = &by_end[end * (len + 1)..][start + 1..end];
            let splits = |[left, right]: [u32; 2]| {
                lefts.iter().zip(rights).any(|(l, r)| l & left != 0 && r & right != 0)
            };
            let cell = match end - start {
                1 => rules
                    .iter()
                    .filter(|rule| rule.1 == &input[start..end])
                    .fold(0, |cell, rule| cell | bit(rule.0)),
                _ => pairs.iter().fold(0, |cell, &(head, body)| {
                    if cell & head == 0 && splits(body) { cell | head } else { cell }
                }),
            };
            (by_start[start * (len + 1) + end], by_end[end * (len + 1) + start]) = (cell, cell);
        }
    }
    by_start[len] & bit(rules[0].0) != 0
}
