//! Turns groups and repetitions into helper rules that leave no node in a tree.

use std::collections::HashMap;

use super::Lexicon;
use super::product::{self, Operation};
use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol, Terminal};
use crate::diagnostic::{Diagnostic, Error, Place};
use crate::syntax::{Definition, Expr, ExprKind, Mode, Rule};
use crate::unit_set::UnitSet;

/// The copies that all the counted repetitions of a grammar may ask for together.
const MAX_COPIES: usize = 250_000;

/// A helper's bodies, and what it loops on.
type Helper = (Vec<Vec<Symbol>>, Option<Vec<Symbol>>);

pub(super) struct Flattener<'a> {
    pub(super) bnf: Bnf,
    pub(super) mode: Mode,
    pub(super) operations: Vec<Operation>,
    pub(super) errors: Vec<Diagnostic>,
    ids: HashMap<&'a str, RuleId>,
    /// Present where the units are tokens.
    lexicon: Option<&'a Lexicon>,
    copies: usize,
    /// Equal groups and repetitions are one rule, so that an LR parser need not tell them apart.
    shared: HashMap<Helper, RuleId>,
}

impl<'a> Flattener<'a> {
    /// Numbers the defined rules, and then the undefined ones, before any name is invented.
    pub(super) fn new(definition: &'a Definition, lexicon: Option<&'a Lexicon>) -> Self {
        let (mut bnf, mut ids) = (Bnf::default(), HashMap::new());
        let mut number = |name: &'a str| *ids.entry(name).or_insert_with(|| bnf.add_rule(name));
        definition.rules.iter().for_each(|rule| _ = number(&rule.name.text));
        let start = number(definition.start_name());
        for rule in &definition.rules {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    number(name);
                }
            });
        }
        bnf.start = start;
        Flattener {
            bnf,
            mode: definition.mode,
            operations: Vec::new(),
            errors: Vec::new(),
            ids,
            lexicon,
            copies: 0,
            shared: HashMap::new(),
        }
    }

    pub(super) fn rule(&mut self, id: RuleId, rule: &Rule) {
        for (alternative, written) in rule.alternatives.iter().enumerate() {
            let body = self.sequence(&written.body, id);
            self.bnf.productions.push(Production {
                head: id,
                body,
                shape: Shape::Node { rule: id, alternative },
            });
        }
    }

    /// Reports the errors so far, or else resolves `-` and `&`.
    pub(super) fn finish(mut self) -> Result<Bnf, Error> {
        if !self.errors.is_empty() {
            return Err(Error::all(self.errors));
        }
        product::resolve(&mut self.bnf, &self.operations, self.lexicon)?;
        Ok(self.bnf)
    }

    pub(super) fn sequence(&mut self, items: &[Expr], parent: RuleId) -> Vec<Symbol> {
        items.iter().flat_map(|item| self.item(item, parent)).collect()
    }

    fn item(&mut self, expr: &Expr, parent: RuleId) -> Vec<Symbol> {
        if let Some(symbol) = self.atom(&expr.kind) {
            return vec![symbol];
        }
        match &expr.kind {
            ExprKind::Group(bodies) if bodies.len() == 1 => self.sequence(&bodies[0], parent),
            ExprKind::Group(bodies) => {
                let bodies = bodies.iter().map(|body| self.sequence(body, parent)).collect();
                vec![self.shared(parent, bodies, None)]
            }
            ExprKind::Repeat(item, min, max) => {
                let item = if *max == Some(0) { Vec::new() } else { self.item(item, parent) };
                self.repeat(item, *min, *max, parent, &expr.place)
            }
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right)
                if self.set(&expr.kind).is_none() =>
            {
                let (left, right) = (self.sequence(left, parent), self.sequence(right, parent));
                vec![self.operation(
                    left,
                    right,
                    matches!(expr.kind, ExprKind::Intersection(..)),
                    parent,
                    &expr.place,
                )]
            }
            ExprKind::Regex(pattern) => {
                vec![super::regex::lower(self, pattern, parent, &expr.place)]
            }
            ExprKind::Prose(text) => vec![Symbol::Rule(self.bnf.add_rule(&format!("<{text}>")))],
            // What is left matches nothing, as `'a' - 'a'` does.
            _ => vec![Symbol::Rule(self.bnf.add_helper(parent))],
        }
    }

    /// The symbol of a name, or of a terminal that matches something.
    pub(super) fn atom(&mut self, kind: &ExprKind) -> Option<Symbol> {
        let units = match (kind, self.lexicon) {
            (ExprKind::Rule(name), _) => {
                return self.ids.get(&name[..]).map(|&id| Symbol::Rule(id));
            }
            (ExprKind::Literal(units), None) => {
                units.iter().map(|&unit| self.possible(UnitSet::single(unit))).collect()
            }
            (ExprKind::NoCase(units), None) => {
                units.iter().map(|&unit| self.possible(either_case(unit))).collect()
            }
            (ExprKind::Group(_), _) => return None,
            _ => vec![self.set(kind)?],
        };
        let token = self.lexicon.map(|lexicon| lexicon.canonical(kind));
        (!units.is_empty() && !units.iter().any(UnitSet::is_empty))
            .then(|| self.bnf.add_terminal(Terminal { units, token }))
    }

    /// The units of an expression that is one unit in one way, such as `any - ('"' | '\\')`.
    fn set(&self, kind: &ExprKind) -> Option<UnitSet> {
        let side = |items: &[Expr]| if let [item] = items { self.set(&item.kind) } else { None };
        match (kind, self.lexicon) {
            (ExprKind::Difference(left, right), _) => Some(side(left)?.difference(&side(right)?)),
            (ExprKind::Intersection(left, right), _) => {
                Some(side(left)?.intersection(&side(right)?))
            }
            (ExprKind::Group(bodies), _) => {
                let sets: Vec<UnitSet> =
                    bodies.iter().map(|body| side(body)).collect::<Option<_>>()?;
                let all = UnitSet::from_ranges(sets.iter().flat_map(|set| set.ranges()).copied());
                (all.len() == sets.iter().map(UnitSet::len).sum()).then_some(all)
            }
            (_, Some(lexicon)) => lexicon.kinds_of(kind),
            (ExprKind::Any, None) => Some(self.possible(UnitSet::range(0, char::MAX as u32))),
            (_, None) => one_unit(kind).map(|set| self.possible(set)),
        }
    }

    /// The members of a set that input can hold.
    pub(super) fn possible(&self, set: UnitSet) -> UnitSet {
        set.intersection(&if self.mode == Mode::Bytes {
            UnitSet::range(0, 0xFF)
        } else {
            UnitSet::chars()
        })
    }

    pub(super) fn helper(&mut self, parent: RuleId, bodies: Vec<Vec<Symbol>>) -> RuleId {
        let helper = self.bnf.add_helper(parent);
        bodies.into_iter().for_each(|body| self.bnf.add(helper, body));
        helper
    }

    /// A helper with these bodies, which may be followed by `looped` again and again.
    ///
    /// Loops recurse on the left, which keeps an LR parser's stack flat.
    fn shared(
        &mut self,
        parent: RuleId,
        bodies: Vec<Vec<Symbol>>,
        looped: Option<Vec<Symbol>>,
    ) -> Symbol {
        let bnf = &mut self.bnf;
        Symbol::Rule(*self.shared.entry((bodies, looped)).or_insert_with_key(|(bodies, looped)| {
            let helper = bnf.add_helper(parent);
            let again = looped.iter().map(|item| [&[Symbol::Rule(helper)], &item[..]].concat());
            bodies.iter().cloned().chain(again).for_each(|body| bnf.add(helper, body));
            helper
        }))
    }

    pub(super) fn repeat(
        &mut self,
        mut item: Vec<Symbol>,
        min: u32,
        max: Option<u32>,
        parent: RuleId,
        place: &Place,
    ) -> Vec<Symbol> {
        let count = max.unwrap_or(min).max(min) as usize;
        if count > 1 {
            let before = self.copies;
            self.copies = before.saturating_add(count);
            if self.copies > MAX_COPIES {
                let message = format!(
                    "the counted repetitions ask for more than {MAX_COPIES} copies in all; use `*` or `+`, and check the length in code"
                );
                self.errors
                    .extend((before <= MAX_COPIES).then(|| Diagnostic::error(place, message)));
                return item;
            }
            if item.len() > 1 {
                item = vec![self.shared(parent, vec![item], None)];
            }
        }
        let Some(max) = max else {
            let first = if min == 0 { Vec::new() } else { item.clone() };
            let helper = self.shared(parent, vec![first], Some(item.clone()));
            return [item.repeat(min.saturating_sub(1) as usize), vec![helper]].concat();
        };
        let mut optional = Vec::new();
        for _ in min..max {
            let more = [&item[..], &optional].concat();
            optional = vec![self.shared(parent, vec![more, Vec::new()], None)];
        }
        [item.repeat(min as usize), optional].concat()
    }

    pub(super) fn operation(
        &mut self,
        left: Vec<Symbol>,
        right: Vec<Symbol>,
        keeps_matches: bool,
        parent: RuleId,
        place: &Place,
    ) -> Symbol {
        let (left, right) = (self.helper(parent, vec![left]), self.helper(parent, vec![right]));
        let rule = self.bnf.add_helper(parent);
        self.operations.push(Operation { rule, left, right, keeps_matches, place: place.clone() });
        Symbol::Rule(rule)
    }
}

/// A unit, and its other case if it is an ASCII letter.
pub(super) fn either_case(unit: u32) -> UnitSet {
    let other = if u8::try_from(unit).is_ok_and(|it| it.is_ascii_alphabetic()) {
        unit ^ 0x20
    } else {
        unit
    };
    UnitSet::from_ranges([(unit, unit), (other, other)])
}

/// The characters of a range, or of a literal of one character.
pub(super) fn one_unit(kind: &ExprKind) -> Option<UnitSet> {
    match kind {
        ExprKind::Range(first, last) => Some(UnitSet::range(*first, *last)),
        ExprKind::Literal(units) if units.len() == 1 => Some(UnitSet::single(units[0])),
        ExprKind::NoCase(units) if units.len() == 1 => Some(either_case(units[0])),
        _ => None,
    }
}
