//! Speaks of productions, terminals and inputs in the user's own terms.

use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol, TerminalId};
use crate::cfg::Cfg;
use crate::diagnostic::{Diagnostic, Error, Place};
use crate::notation::{print_body, print_expr, print_name, spell};
use crate::syntax::{Alternative, ExprKind};

/// A rule of the definition, and the index of one of its alternatives.
pub(super) type Source = (RuleId, usize);

/// A trimmed copy of a grammar's productions, each traced to the alternative that it came from.
pub(super) struct Wording<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) bnf: Bnf,
    sources: Vec<Option<Source>>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(cfg: &'a Cfg) -> Self {
        let mut bnf = cfg.bnf.clone();
        bnf.trim();
        let own = |production: &Production| match production.shape {
            Shape::Node { rule, alternative } => Some((rule, alternative)),
            Shape::Hidden | Shape::Leaf => None,
        };
        let (mut sources, by_head) =
            (Vec::from_iter(bnf.productions.iter().map(own)), bnf.by_head());
        let mut pending: Vec<usize> =
            (0..sources.len()).rev().filter(|&it| sources[it].is_some()).collect();
        let mut is_traced = vec![false; bnf.names.len()];
        while let Some(user) = pending.pop() {
            for rule in bnf.productions[user].rules() {
                // A layer of precedence has alternatives of its own, and belongs to no single one.
                let productions = &by_head[rule];
                if !std::mem::replace(&mut is_traced[rule], true)
                    && productions.iter().all(|&it| sources[it].is_none())
                {
                    productions.iter().for_each(|&it| sources[it] = sources[user]);
                    pending.extend(productions);
                }
            }
        }
        Wording { cfg, bnf, sources }
    }

    /// Makes the loops of `X*` and `X+` recurse on the right, as a top-down parser reads them.
    pub(super) fn top_down(mut self) -> Self {
        for (head, productions) in self.bnf.by_head().into_iter().enumerate() {
            let [first, again] = productions[..] else { continue };
            let all = &self.bnf.productions;
            let Some(item) = all[again].body.strip_prefix(&[Symbol::Rule(head)]) else { continue };
            if productions.iter().any(|&it| all[it].shape != Shape::Hidden) {
                continue;
            }
            let mut item = item.to_vec();
            if all[first].body.is_empty() {
                item.push(Symbol::Rule(head));
                self.bnf.productions[again].body = item;
            } else {
                let more = self.bnf.add_helper(head);
                item.push(Symbol::Rule(more));
                self.bnf.productions[first].body.push(Symbol::Rule(more));
                self.bnf.productions[again] = Production::new(more, item);
                self.bnf.add(more, Vec::new());
                self.sources.push(self.sources[again]);
            }
        }
        self
    }

    pub(super) fn source(&self, production: usize) -> Option<Source> {
        self.sources[production]
    }

    fn alternative(&self, (rule, alternative): Source) -> &Alternative {
        &self.cfg.definition.rules[rule].alternatives[alternative]
    }

    /// The alternative that a production came from, in backticks, with a dot after `read` units
    /// and rules if that is a place between its items.
    pub(super) fn production(&self, production: usize, read: Option<usize>) -> String {
        let Production { head, body, shape } = &self.bnf.productions[production];
        let Some(source) = self.sources[production] else {
            return format!("`{}`", print_name(&self.bnf.names[*head]));
        };
        let (definition, items) = (&self.cfg.definition, &self.alternative(source).body[..]);
        let (name, mode) = (print_name(&definition.rules[source.0].name.text), definition.mode);
        if !matches!(shape, Shape::Node { .. }) {
            return format!("a group or repetition in `{name} -> {}`", print_body(items, mode));
        }
        let is_plain = |kind: &ExprKind| {
            !matches!(
                kind,
                ExprKind::Group(_) | ExprKind::Repeat(_, _, Some(_)) | ExprKind::Repeat(_, 2.., _)
            )
        };
        let mut ends = body.iter().scan(0, |end, &symbol| {
            *end += if let Symbol::Terminal(it) = symbol {
                self.bnf.terminals[it].units.len()
            } else {
                1
            };
            Some(*end)
        });
        match ends.position(|end| Some(end) == read) {
            Some(at)
                if at + 1 < items.len() && items[..=at].iter().all(|it| is_plain(&it.kind)) =>
            {
                let (before, after) = items.split_at(at + 1);
                format!("`{name} -> {} • {}`", print_body(before, mode), print_body(after, mode))
            }
            _ => format!("`{name} -> {}`", print_body(items, mode)),
        }
    }

    pub(super) fn terminal(&self, terminal: TerminalId) -> String {
        let mode = self.cfg.definition.mode;
        print_expr(&spell(&self.bnf.terminals[terminal], mode), mode)
    }

    /// Some units of input, quoted.
    pub(super) fn input(&self, units: &[u32]) -> String {
        let mode = self.cfg.definition.mode;
        match (&self.cfg.lexicon, units) {
            (None, _) => print_expr(&ExprKind::Literal(units.to_vec()), mode),
            (Some(lexicon), _) => match lexicon.render(units) {
                Some(text) if units.len() != 1 => format!("{text:?}"),
                _ => Vec::from_iter(units.iter().map(|&kind| lexicon.name(kind))).join(" "),
            },
        }
    }

    /// A place in the input: after some units, and before `next` or the end.
    pub(super) fn position(&self, prefix: &[u32], next: Option<String>) -> String {
        match (prefix, next) {
            ([], None) => "on the empty input".to_owned(),
            ([], Some(next)) => format!("at the start, with {next} next"),
            (_, None) => format!("after {}, at the end of input", self.input(prefix)),
            (_, Some(next)) => format!("after {}, with {next} next", self.input(prefix)),
        }
    }

    /// The places of some alternatives, or of the start rule if there is none.
    pub(super) fn places(&self, sources: impl IntoIterator<Item = Source>) -> Vec<Place> {
        let mut sources = Vec::from_iter(sources);
        sources.dedup();
        if sources.is_empty() {
            let start = self.cfg.definition.rules.get(self.bnf.start);
            return vec![start.map_or(Place::Nowhere, |rule| rule.name.place.clone())];
        }
        sources.into_iter().map(|source| self.alternative(source).place.clone()).collect()
    }
}

/// An error with `message` at the first place, and `echo` at each other.
pub(super) fn blame(places: &[Place], message: &str, echo: &str) -> Error {
    let texts = std::iter::once(message).chain(std::iter::repeat(echo));
    Error::all(
        places.iter().zip(texts).map(|(place, text)| Diagnostic::error(place, text)).collect(),
    )
}
