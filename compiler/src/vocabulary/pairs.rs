//! The terminals that open and close: brackets, quotes, and keywords such as `do` and `end`.
//!
//! Among tokens, a pair is known once every word is shown to have as many openers as closers. Among
//! characters a `(` may also be a part of a string, so some production that has both ends is enough,
//! and the runtime asks the engine about each.

use kasami_runtime::layout::vocabulary::{Enclosing, Enclosure};
use kasami_syntax::model::{ExprKind, Mode, UnitSet, variant_name};
use kasami_syntax::support::digraph::{reach, reversed};
use kasami_syntax::support::{Arrange, Id, IdVec};

use super::terms::Speller;
use super::{Enclosed, is_keyword, is_quote, is_sign, literal_text};
use crate::bnf::{Bnf, Production, RuleId, Symbol, TerminalId};
use crate::lower::{KindId, Lexicon};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// A variant whose name has one of these may close something.
const CLOSING_NAMES: [&str; 7] = ["paren", "brace", "brack", "curly", "square", "close", "end"];

/// The most closers that are tried, and the longest delimiter among characters.
const MOST_CLOSERS: usize = 16;
const LONGEST_DELIMITER: usize = 6;

pub(crate) fn among_characters(bnf: &Bnf, speller: Speller<'_>) -> Vec<Enclosed> {
    let signs = |text: String| {
        Some(text).filter(|text| {
            text.len() <= LONGEST_DELIMITER && text.is_ascii() && text.chars().all(is_sign)
        })
    };
    let of_terminal: IdVec<_, _> =
        bnf.terminals.iter().map(|terminal| signs(speller.text(terminal)?)).collect();
    // The shortest word of each rule, where that is a few signs or none.
    let mut of_rule: IdVec<RuleId, Option<String>> = bnf.names.each(None);
    fn text<'a>(
        symbol: Symbol,
        of_rule: &'a IdVec<RuleId, Option<String>>,
        of_terminal: &'a IdVec<TerminalId, Option<String>>,
    ) -> Option<&'a str> {
        match symbol {
            Symbol::Rule(rule) => of_rule[rule].as_deref(),
            Symbol::Terminal(terminal) => of_terminal[terminal].as_deref(),
        }
    }
    for Production { head, body, .. } in bnf.shortest_productions() {
        let whole = body
            .iter()
            .map(|&symbol| text(symbol, &of_rule, &of_terminal))
            .collect::<Option<String>>();
        of_rule[*head] = whole.and_then(signs);
    }
    let mut found = Vec::new();
    for production in bnf.productions.iter().filter(|production| production.body.len() >= 3) {
        let texts = Vec::from_iter(
            production.body.iter().map(|&symbol| text(symbol, &of_rule, &of_terminal)),
        );
        for pair in pairs_in(&texts) {
            if !found.contains(&pair) && found.len() < MOST_CLOSERS {
                found.push(pair);
            }
        }
    }
    found
}

/// The pairs that one body shows, given the signs that each of its symbols is.
fn pairs_in(texts: &[Option<&str>]) -> Vec<Enclosed> {
    let mut pairs = Vec::new();
    for (opener, closer) in BRACKETS {
        let mut rest = texts.iter().skip_while(|&&text| text != Some(opener)).skip(2);
        if rest.any(|&text| text == Some(closer)) {
            pairs.push(Enclosed::of_texts(
                Enclosing::Brackets,
                opener,
                closer,
                format!("{opener:?}"),
            ));
        }
    }
    let mut ends = texts.iter().filter(|&&text| text != Some(""));
    if let (Some(&Some(opener)), Some(&Some(closer))) = (ends.next(), ends.next_back()) {
        let is_delimiter = |text: &str| {
            text.len() > 1 && !text.chars().all(|sign| "()[]{}".contains(sign) || is_quote(sign))
        };
        if opener == closer && opener.chars().all(is_quote) {
            pairs.push(Enclosed::of_texts(Enclosing::Quotes, opener, closer, "string".to_owned()));
        } else if is_delimiter(opener) && is_delimiter(closer) {
            let noun = if opener.contains('*') || opener.contains("--") {
                "comment".to_owned()
            } else {
                format!("{opener:?}")
            };
            pairs.push(Enclosed::of_texts(Enclosing::Quotes, opener, closer, noun));
        }
    }
    pairs
}

pub(crate) fn among_tokens(bnf: &Bnf, lexicon: &Lexicon, speller: Speller<'_>) -> Vec<Enclosed> {
    let sets = bnf.used_terminals().into_iter().map(|id| &bnf.terminals[id].units[0]);
    let in_sets = UnitSet::union_of(&Vec::from_iter(
        sets.filter(|set| set.only().is_none()).map(|set| lexicon.met_by(set)),
    ));
    let tokens = Tokens { bnf, lexicon, in_sets, shortest: bnf.shortest_productions() };
    let mut candidates = Vec::new();
    for Production { body, .. } in &bnf.productions {
        let last = body.last().and_then(|&last| tokens.kind(last));
        let later = body.iter().skip(1).filter_map(|&symbol| tokens.kind(symbol));
        for kind in later.filter(|&kind| tokens.may_close(kind, last)) {
            if !candidates.contains(&kind) && candidates.len() < 4 * MOST_CLOSERS {
                candidates.push(kind);
            }
        }
    }
    candidates.arrange_by_key(|&kind| tokens.text(kind).is_some_and(|text| is_keyword(&text)));
    let name = |kind| speller.plain_token(kind).unwrap_or_else(|| lexicon.name(kind));
    let mut found = Vec::new();
    for &closer in candidates.iter().take(MOST_CLOSERS) {
        let pair = |kind, opener: KindId, noun| Enclosed {
            enclosure: Enclosure { kind, opener: opener.cast(), closer: closer.cast() },
            opener: String::new(),
            closer: String::new(),
            noun,
        };
        if tokens.is_quote(closer) {
            found.push(pair(Enclosing::Quotes, closer, "string".to_owned()));
        } else {
            found.extend(
                tokens
                    .openers(closer)
                    .into_iter()
                    .map(|opener| pair(Enclosing::Brackets, opener, name(opener))),
            );
        }
    }
    found
}

struct Tokens<'a> {
    bnf: &'a Bnf,
    lexicon: &'a Lexicon,
    /// The kinds that share a terminal with others. None of them is half of a pair.
    in_sets: UnitSet,
    shortest: Vec<&'a Production>,
}

impl Tokens<'_> {
    fn kind(&self, symbol: Symbol) -> Option<KindId> {
        self.bnf.terminals[symbol.terminal()?].units[0].only().map(KindId::from)
    }

    fn text(&self, kind: KindId) -> Option<String> {
        literal_text(self.lexicon.spelling(kind)?)
    }

    fn stands_alone(&self, kind: KindId) -> bool {
        !self.in_sets.contains(kind.into())
    }

    /// Whether a token is spelt like a closer. A keyword has to be the `last` of its production.
    fn may_close(&self, kind: KindId, last: Option<KindId>) -> bool {
        if let Some(ExprKind::Variant(pattern)) = self.lexicon.spelling(kind) {
            let name = variant_name(pattern).to_lowercase();
            return CLOSING_NAMES.iter().any(|part| name.contains(part));
        }
        self.text(kind).is_some_and(|text| {
            text.contains([')', ']', '}'])
                || text.chars().all(is_quote)
                || is_keyword(&text) && last == Some(kind) && self.lexicon.mode != Mode::Words
        })
    }

    /// Whether a token is a quote, and every production that has it begins and ends with it.
    fn is_quote(&self, quote: KindId) -> bool {
        let is_here = |symbol: &Symbol| self.kind(*symbol) == Some(quote);
        let is_quoted = |body: &[Symbol]| matches!(body, [first, between @ .., last] if is_here(first) && is_here(last) && !between.iter().any(is_here));
        self.text(quote).is_some_and(|text| text.chars().all(is_quote))
            && self.stands_alone(quote)
            && self.bnf.productions.iter().all(|production| {
                !production.body.iter().any(is_here) || is_quoted(&production.body)
            })
    }

    /// The tokens that a closer balances, or none.
    ///
    /// Each of them has the closer after it wherever it stands. `while` and `do` both do, so a
    /// production with several takes one that another has needed, and else the first keyword or
    /// the last sign.
    fn openers(&self, closer: KindId) -> Vec<KindId> {
        let bnf = self.bnf;
        let mut last_rules = bnf.names.each(Vec::new());
        let mut failing = Vec::new();
        for Production { head, body, .. } in &bnf.productions {
            match body.last() {
                Some(&Symbol::Rule(last)) => last_rules[*head].push(last),
                Some(&last) if self.kind(last) == Some(closer) => {}
                _ => failing.push(*head),
            }
        }
        let may_end_otherwise = reach(&reversed(&last_rules), failing);
        let closes = |symbol: &Symbol| {
            symbol
                .rule()
                .map_or(self.kind(*symbol) == Some(closer), |rule| !may_end_otherwise[rule])
        };

        let mut is_left_open: IdVec<KindId, bool> =
            IdVec::filled(false, self.lexicon.kind_ids().count() + 1);
        let mut choices = Vec::new();
        for Production { body, .. } in &bnf.productions {
            let (before, after) = body.split_at(body.iter().rposition(closes).unwrap_or(0));
            after
                .iter()
                .filter_map(|&symbol| self.kind(symbol))
                .for_each(|kind| is_left_open[kind] = true);
            let kinds = Vec::from_iter(before.iter().filter_map(|&symbol| self.kind(symbol)));
            choices.push(Choice {
                body,
                kinds,
                ends_in_rule: after.first().is_some_and(|symbol| symbol.rule().is_some()),
            });
        }
        choices.iter_mut().for_each(|choice| {
            choice.kinds.retain(|&kind| !is_left_open[kind] && self.stands_alone(kind))
        });
        choices.retain(|choice| !choice.kinds.is_empty());
        choices.arrange_by_key(|choice| (choice.ends_in_rule, choice.kinds.len()));
        let is_keyword = self.text(closer).is_some_and(|text| is_keyword(&text));
        let mut balance =
            Balance { tokens: self, openers: Vec::new(), closer, of_rule: IdVec::new() };
        for alike in choices.chunk_by(|a, b| a.ends_in_rule == b.ends_in_rule) {
            balance.weigh_rules();
            for Choice { body, kinds, ends_in_rule } in alike {
                // In `"if" Expr Block`, the block may have its own opener.
                if !kinds.iter().any(|kind| balance.openers.contains(kind))
                    && (!ends_in_rule || balance.surplus(body) < 0)
                {
                    balance.openers.extend(if is_keyword { kinds.first() } else { kinds.last() });
                }
            }
        }
        let encloses_a_rule = |Production { body, .. }: &Production| {
            body.iter()
                .take_while(|&&symbol| self.kind(symbol) != Some(closer))
                .any(|symbol| symbol.rule().is_some())
                && body.iter().any(closes)
        };
        let is_pair = self.stands_alone(closer)
            && bnf.productions.iter().any(encloses_a_rule)
            && balance.holds();
        if is_pair { balance.openers } else { Vec::new() }
    }
}

/// The tokens of a production that may be what its closer closes.
struct Choice<'a> {
    body: &'a [Symbol],
    kinds: Vec<KindId>,
    /// Whether the closer is the last token of a rule in the body.
    ends_in_rule: bool,
}

/// Counts openers against a closer.
struct Balance<'a> {
    tokens: &'a Tokens<'a>,
    openers: Vec<KindId>,
    closer: KindId,
    /// The surplus of openers in each rule's shortest word.
    of_rule: IdVec<RuleId, i64>,
}

impl Balance<'_> {
    fn surplus(&self, body: &[Symbol]) -> i64 {
        let of_symbol = |&symbol: &Symbol| match (symbol, self.tokens.kind(symbol)) {
            (Symbol::Rule(rule), _) => self.of_rule[rule],
            (_, Some(kind)) => {
                i64::from(self.openers.contains(&kind)) - i64::from(kind == self.closer)
            }
            _ => 0,
        };
        body.iter().map(of_symbol).fold(0, i64::wrapping_add)
    }

    fn weigh_rules(&mut self) {
        self.of_rule = self.tokens.bnf.names.each(0);
        for Production { head, body, .. } in &self.tokens.shortest {
            self.of_rule[*head] = self.surplus(body);
        }
    }

    /// Whether each rule has one surplus in all of its words, and the start has none.
    fn holds(&mut self) -> bool {
        self.weigh_rules();
        let Bnf { start, productions, .. } = self.tokens.bnf;
        self.of_rule[*start] == 0
            && productions
                .iter()
                .all(|production| self.surplus(&production.body) == self.of_rule[production.head])
    }
}
