//! Whether a string of symbols is a sentential form.
//!
//! Each rule named in the string gets one more alternative, a marker that stands for the name. The
//! string is a form if the general engine accepts it with markers for the names.

use std::collections::HashMap;

use kasami_runtime::Engine;

use crate::bnf::{Bnf, RuleId, Shape, Symbol};
use crate::cfg::Cfg;
use crate::diagnostic::Error;
use crate::interner::Interner;
use crate::notation::unquote;
use crate::unit_set::UnitSet;

/// Each distinct piece of a form becomes one character from here on, past the surrogates.
const FIRST_CODE: u32 = 0xE000;

/// No unit, or no rule.
const NONE: u32 = u32::MAX;

const EMPTY_WORDS: [&str; 3] = ["ε", "λ", "empty"];

impl Cfg {
    /// Whether the start rule derives a string of symbols.
    ///
    /// Symbols stand apart by white space, as derivations print them. One is a rule's name or else
    /// terminal text. Text in double quotes is always a terminal, and `ε` is the empty form. The
    /// spaces may be left out before a name whose first character no terminal has, as in `aSb`.
    ///
    /// ```
    /// # use kasami_theory::Cfg;
    /// let cfg: Cfg = r#"S -> "a" S "b" | empty;"#.parse()?;
    /// assert!(cfg.is_sentential_form("a a S b b")?);
    /// assert!(cfg.is_sentential_form(r#""a" S "b""#)?);
    /// assert!(cfg.is_sentential_form("aaSbb")? && !cfg.is_sentential_form("a S S b")?);
    /// # Ok::<(), kasami_theory::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the form is so long that the engine reaches a limit.
    pub fn is_sentential_form(&self, form: &str) -> Result<bool, Error> {
        let names: HashMap<&str, RuleId> =
            self.bnf.names.iter().map(String::as_str).zip(0..).collect();
        let plain = pieces(form, &names, true, false);
        if let [Piece::Text(only)] = &plain[..]
            && EMPTY_WORDS.contains(&form.trim())
            && only == form.trim()
            && self.derives(&[])?
        {
            return Ok(true);
        }
        // A derivation prints quotes and spaces that are terminals as they are.
        let mut readings =
            vec![plain, pieces(form, &names, false, false), pieces(form, &names, false, true)];
        readings.push(self.with_names_set_off(pieces(form, &names, true, false)));
        readings.dedup();
        for reading in readings {
            if self.derives(&reading)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Finds the rules in text such as `aSb`, where no terminal could read a name's first character.
    fn with_names_set_off(&self, pieces: Vec<Piece>) -> Vec<Piece> {
        let is_text = |it: char| {
            self.lexicon.is_some()
                || self
                    .bnf
                    .terminals
                    .iter()
                    .flat_map(|it| &it.units)
                    .any(|set| set.contains(it as u32))
        };
        let mut split = Vec::new();
        for piece in pieces {
            let Piece::Text(text) = &piece else {
                split.push(piece);
                continue;
            };
            let mut rest = &text[..];
            while let Some((at, _)) = rest.char_indices().find(|it| !is_text(it.1))
                && let names = self
                    .bnf
                    .names
                    .iter()
                    .enumerate()
                    .filter(|it| !it.1.is_empty() && rest[at..].starts_with(it.1))
                && let Some((rule, name)) = names.max_by_key(|it| it.1.len())
            {
                split.extend((at > 0).then(|| Piece::Text(rest[..at].to_owned())));
                split.push(Piece::Name(rule));
                rest = &rest[at + name.len()..];
            }
            split.extend((!rest.is_empty()).then(|| Piece::Text(rest.to_owned())));
        }
        split
    }

    fn derives(&self, pieces: &[Piece]) -> Result<bool, Error> {
        // A letter is a unit of text, with the rule and the place in its name if it is part of one.
        let (mut letters, mut input) = (Interner::default(), Vec::new());
        let mut markers: HashMap<RuleId, Vec<u32>> = HashMap::new();
        for piece in pieces {
            let mut code = |letter: [u32; 3]| FIRST_CODE + letters.intern(&letter).0;
            match *piece {
                Piece::Text(ref text) => {
                    input.extend(self.units(text).iter().map(|it| code([it.0, NONE, 0])))
                }
                Piece::Name(rule) => {
                    input.extend_from_slice(markers.entry(rule).or_insert_with(|| {
                        let units = self.as_terminal(&self.bnf.names[rule]).unwrap_or(vec![NONE]);
                        units
                            .iter()
                            .zip(0..)
                            .map(|(&unit, at)| code([unit, rule as u32, at]))
                            .collect()
                    }))
                }
            }
        }
        let input: Option<String> = input.into_iter().map(char::from_u32).collect();
        let input =
            input.ok_or_else(|| Error::new("the form has more than a million distinct symbols"))?;
        let recognizer =
            Cfg::from_bnf(marked(&self.bnf, &letters, &markers)).compile_as(Engine::General)?;
        match recognizer.check(&input) {
            Err(error) if error.is_limit() => {
                Err(Error::budget(&Default::default(), error.to_string()))
            }
            verdict => Ok(verdict.is_ok()),
        }
    }

    /// The units of a text that one terminal matches.
    fn as_terminal(&self, text: &str) -> Option<Vec<u32>> {
        let units: Vec<u32> = self.units(text).iter().map(|it| it.0).collect();
        let matches = |sets: &[UnitSet]| {
            sets.len() == units.len() && sets.iter().zip(&units).all(|(set, &it)| set.contains(it))
        };
        self.bnf.terminals.iter().any(|terminal| matches(&terminal.units)).then_some(units)
    }
}

/// The grammar over letters, in which the rules that have markers derive them.
fn marked(source: &Bnf, letters: &Interner, markers: &HashMap<RuleId, Vec<u32>>) -> Bnf {
    let mut bnf = Bnf::default();
    source.names.iter().for_each(|name| _ = bnf.add_rule(name));
    bnf.start = source.start;
    let mut codes: Vec<(u32, u32)> =
        (0..letters.len() as u32).map(|id| (letters.get(id)[0], FIRST_CODE + id)).collect();
    codes.sort_unstable();
    let mut spell = |set: &UnitSet| {
        let inside = set.ranges().iter().flat_map(|&(first, last)| {
            &codes
                [codes.partition_point(|it| it.0 < first)..codes.partition_point(|it| it.0 <= last)]
        });
        let set = UnitSet::from_ranges(inside.map(|it| (it.1, it.1)));
        (!set.is_empty()).then(|| bnf.add_set(set))
    };
    let terminals: Vec<Option<Vec<Symbol>>> =
        source.terminals.iter().map(|it| it.units.iter().map(&mut spell).collect()).collect();
    // Each layer of precedence stands for the rule that its nodes show.
    let mut stand_ins: Vec<(RuleId, RuleId)> =
        (0..source.names.len()).map(|rule| (rule, rule)).collect();
    for production in &source.productions {
        let symbols = production.body.iter().map(|symbol| match *symbol {
            Symbol::Rule(_) => Some(std::slice::from_ref(symbol)),
            Symbol::Terminal(terminal) => terminals[terminal].as_deref(),
        });
        if let Some(symbols) = symbols.collect::<Option<Vec<_>>>() {
            bnf.add(production.head, symbols.concat());
        }
        if let Shape::Node { rule, .. } = production.shape {
            stand_ins.push((production.head, rule));
        }
    }
    for (head, rule) in stand_ins {
        if let Some(marker) = markers.get(&rule) {
            let body = marker.iter().map(|&code| bnf.add_set(UnitSet::single(code))).collect();
            bnf.add(head, body);
        }
    }
    bnf.trim();
    bnf
}

#[derive(PartialEq)]
enum Piece {
    /// It may also be the text of a terminal.
    Name(RuleId),
    Text(String),
}

/// Splits a form. With `keeps_spaces`, only one space after each piece is a gap.
fn pieces(
    mut form: &str,
    names: &HashMap<&str, RuleId>,
    reads_quotes: bool,
    keeps_spaces: bool,
) -> Vec<Piece> {
    let spaced_names: Vec<&str> =
        names.keys().copied().filter(|it| it.contains(char::is_whitespace)).collect();
    let is_gap = |it: char| if keeps_spaces { it == ' ' } else { it.is_whitespace() };
    let mut pieces = Vec::new();
    loop {
        form = if keeps_spaces { form } else { form.trim_start() };
        let Some(first) = form.chars().next() else { return pieces };
        let ends_piece = |&len: &usize| form[len..].chars().next().is_none_or(is_gap);
        let word =
            form[first.len_utf8()..].find(is_gap).map_or(form.len(), |at| at + first.len_utf8());
        let spaced = spaced_names
            .iter()
            .filter(|it| form.starts_with(**it))
            .map(|it| it.len())
            .filter(ends_piece);
        let mut len = spaced.max().unwrap_or(word);
        pieces.push(match quoted(form).filter(|it| reads_quotes && ends_piece(&it.1)) {
            Some((text, quoted_len)) => {
                len = quoted_len;
                Piece::Text(text)
            }
            None => names
                .get(&form[..len])
                .map_or_else(|| Piece::Text(form[..len].to_owned()), |&it| Piece::Name(it)),
        });
        form = form[len..].strip_prefix(' ').unwrap_or(&form[len..]);
    }
}

/// The text and length of the string literal that `form` starts with.
fn quoted(form: &str) -> Option<(String, usize)> {
    let mut is_escaped = false;
    let closes = |it: char| {
        let closes = it == '"' && !is_escaped;
        is_escaped = it == '\\' && !is_escaped;
        closes
    };
    let len = form.strip_prefix('"')?.find(closes)? + 2;
    Some((unquote(&form[..len])?, len))
}
