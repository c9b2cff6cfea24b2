//! The terminals that errors are worded in.
//!
//! Lowering makes one terminal of `("+" | "-")`. An exact list has it so, and a message has its
//! pieces, since each may play a part of its own.

use std::collections::{BTreeMap, BTreeSet};

use kasami_runtime::layout::vocabulary::TerminalId;
use kasami_syntax::model::{ExprKind, Mode, UnitSet};
use kasami_syntax::spelling::{print_expr, text_of};
use kasami_syntax::support::{Arrange, IdVec};

use super::{is_keyword, literal_text};
use crate::bnf::Terminal;
use crate::lower::{KindId, Lexicon};

/// A set of more tokens, or of more runs of characters, is not taken apart.
const MOST_TOKENS: usize = 40;
const MOST_RUNS: usize = 8;

/// A run of so few characters is listed one by one.
const SHORT_RUN: usize = 2;

pub(crate) struct Term {
    pub(crate) terminal: Terminal,
    /// Whether exact lists use it. Otherwise it is only a piece.
    pub(crate) is_exact: bool,
    /// Whether messages list its pieces instead.
    pub(crate) has_pieces: bool,
    /// The terms that it is a piece of.
    pub(crate) wholes: Vec<TerminalId>,
}

/// How the units of a language are spelt.
#[derive(Clone, Copy)]
pub(crate) struct Speller<'a> {
    pub(crate) mode: Mode,
    pub(crate) lexicon: Option<&'a Lexicon>,
}

/// Distinct, and ascending by their units.
pub(crate) struct Terms(pub(crate) IdVec<TerminalId, Term>);

impl Terms {
    /// Each unit of a literal is a term too, for the middle of the literal.
    pub(crate) fn new(mut terminals: Vec<Terminal>, speller: Speller<'_>) -> Terms {
        let unnamed = |set| Terminal { units: vec![set], token: None };
        let literals = terminals.iter().filter(|terminal| terminal.units.len() > 1);
        let parts = BTreeSet::from_iter(literals.flat_map(|literal| &literal.units).cloned());
        terminals.extend(parts.into_iter().map(unnamed));
        let is_rule = |terminal: &&Terminal| matches!(terminal.token, Some(ExprKind::Rule(_)));
        let rules =
            Vec::from_iter(terminals.iter().filter(is_rule).map(|rule| rule.units[0].clone()));
        let term =
            |terminal, is_exact| Term { terminal, is_exact, has_pieces: false, wholes: Vec::new() };
        let mut all = Vec::from_iter(terminals.into_iter().map(|terminal| term(terminal, true)));
        let mut pieces_of = BTreeMap::new();
        for Term { terminal, .. } in
            all.iter().filter(|term| !rules.contains(&term.terminal.units[0]))
        {
            pieces_of.extend(
                speller.pieces(terminal, &rules).map(|pieces| (terminal.units.clone(), pieces)),
            );
        }
        all.extend(pieces_of.values().flatten().map(|piece| term(unnamed(piece.clone()), false)));
        all.arrange_by(|a, b| a.terminal.units.cmp(&b.terminal.units));
        all.dedup_by(|a, b| a.terminal.units == b.terminal.units);
        let mut terms = Terms(all.into());
        for (units, pieces) in pieces_of {
            let Some(whole) = terms.find(&units) else { continue };
            terms.0[whole].has_pieces = true;
            for piece in Vec::from_iter(pieces.into_iter().filter_map(|piece| terms.find(&[piece])))
            {
                terms.0[piece].wholes.push(whole);
            }
        }
        terms
    }

    pub(crate) fn find(&self, units: &[UnitSet]) -> Option<TerminalId> {
        self.0.binary_search_by(|term| term.terminal.units[..].cmp(units)).ok().map(TerminalId::new)
    }
}

impl Speller<'_> {
    /// `rules` has the kinds of each token rule.
    fn pieces(self, terminal: &Terminal, rules: &[UnitSet]) -> Option<Vec<UnitSet>> {
        let [set] = &terminal.units[..] else { return None };
        let mut pieces = Vec::new();
        match self.lexicon {
            _ if self.text(terminal).is_some() || terminal.token == Some(ExprKind::Any) => {}
            Some(lexicon) if set.len() > MOST_TOKENS || lexicon.are_other_characters(set) => {}
            Some(_) => {
                pieces.extend(rules.iter().filter(|rule| rule.difference(set).is_empty()).cloned());
                let rest = set.difference(&UnitSet::union_of(&pieces));
                pieces.extend(rest.units().map(UnitSet::single));
            }
            None if set.ranges().len() > MOST_RUNS || self.is_most(set) => {}
            None => {
                for &run in set.ranges() {
                    let whole = UnitSet::from_ranges([run]);
                    match run.count() <= SHORT_RUN || whole.units().all(is_blank) {
                        true => pieces.extend(whole.units().map(UnitSet::single)),
                        false => pieces.push(whole),
                    }
                }
            }
        }
        (pieces.len() > 1).then_some(pieces)
    }

    /// Whether a set has most of all characters or bytes.
    pub(crate) fn is_most(self, set: &UnitSet) -> bool {
        2 * set.len() > self.mode.universe().len()
    }

    /// How the grammar spells a terminal, or for one token its kind.
    fn spelling(self, terminal: &Terminal) -> Option<ExprKind> {
        match (self.lexicon, terminal.units[0].only()) {
            (Some(lexicon), Some(kind)) => lexicon.spelling(KindId::from(kind)).cloned(),
            _ => Some(terminal.spelling(self.mode)),
        }
    }

    /// The text of a literal, in any case.
    pub(crate) fn text(self, terminal: &Terminal) -> Option<String> {
        literal_text(&self.spelling(terminal)?)
    }

    pub(crate) fn is_blank(self, terminal: &Terminal) -> bool {
        self.lexicon.is_none() && terminal.units.iter().all(|set| set.units().all(is_blank))
    }

    /// A terminal as the grammar spells it, or nothing where that is its token's name.
    pub(crate) fn exact(self, terminal: &Terminal) -> String {
        match (&terminal.token, self.lexicon, terminal.units[0].only()) {
            (Some(ExprKind::Any), ..) => "any token".to_owned(),
            (_, Some(_), Some(_)) => String::new(),
            (_, Some(lexicon), None) if lexicon.are_other_characters(&terminal.units[0]) => {
                "a character".to_owned()
            }
            _ => print_expr(&terminal.spelling(self.mode), self.mode),
        }
    }

    /// The same for someone who has not seen the grammar, if that is different.
    pub(crate) fn plain(self, terminal: &Terminal) -> Option<String> {
        let set = &terminal.units[0];
        let unit = if self.mode == Mode::Bytes { "byte" } else { "character" };
        match (terminal.spelling(self.mode), self.lexicon) {
            (_, Some(lexicon)) if set.only().is_some() || lexicon.are_other_characters(set) => None,
            (ExprKind::Any, Some(_)) => None,
            (ExprKind::Any, None) => Some(format!("any {unit}")),
            (ExprKind::Range(..), None) if !self.is_most(set) => None,
            (spelling @ (ExprKind::Literal(_) | ExprKind::NoCase(_) | ExprKind::Rule(_)), _) => {
                self.plain_atom(&spelling)
            }
            (_, Some(_)) => Some("another token".to_owned()),
            _ if terminal.units.len() > 1 => {
                let samples = Vec::from_iter(terminal.units.iter().filter_map(UnitSet::sample));
                Some(format!("text such as {}", print_expr(&ExprKind::Literal(samples), self.mode)))
            }
            _ if self.is_most(set) => Some(format!("another {unit}")),
            _ => {
                let sample = ExprKind::Literal(vec![set.sample()?]);
                Some(format!("a {unit} such as {}", print_expr(&sample, self.mode)))
            }
        }
    }

    /// The same for a kind of token.
    pub(crate) fn plain_token(self, kind: KindId) -> Option<String> {
        let lexicon = self.lexicon?;
        match lexicon.spelling(kind)? {
            ExprKind::Variant(_) | ExprKind::Range(..) => None,
            atom @ (ExprKind::Literal(_) | ExprKind::NoCase(_) | ExprKind::Rule(_)) => {
                self.plain_atom(atom)
            }
            _ => Some(format!("text such as {:?}", lexicon.example(kind)?)),
        }
    }

    fn plain_atom(self, atom: &ExprKind) -> Option<String> {
        match atom {
            ExprKind::Rule(name) => Some(name.escape_debug().to_string()),
            ExprKind::Literal(units) | ExprKind::NoCase(units) => Some(match text_of(units) {
                Some(text) if is_keyword(&text) || text.is_ascii() && self.lexicon.is_some() => {
                    format!("{text:?}")
                }
                _ => print_expr(&ExprKind::Literal(units.clone()), self.mode),
            }),
            _ => None,
        }
    }
}

fn is_blank(unit: u32) -> bool {
    matches!(char::from_u32(unit), Some(' ' | '\t' | '\n' | '\r'))
}
