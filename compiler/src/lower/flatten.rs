//! Turns groups and repetitions into helper rules that leave no node in a tree.
//!
//! ```text
//! List -> "x" ("," "x")* "."?;      List   -> "x" List_1 List_2;
//!                                   List_1 -> empty | List_1 "," "x";
//!                                   List_2 -> "." | empty;
//! ```

use std::collections::HashMap;

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{
    AlternativeId, Counts, Definition, Expr, ExprKind, Mode, Rule, UnitSet,
};

use super::Style;
use super::lexicon::Lexicon;
use super::product::{self, Keep, Operation};
use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol, Terminal};

/// The copies that all the counted repetitions of a grammar may ask for together.
const MAX_COPIES: usize = 250_000;

/// The rule for a group or a repetition.
#[derive(PartialEq, Eq, Hash)]
struct Helper {
    bodies: Vec<Vec<Symbol>>,
    /// What may follow one of those, again and again.
    looped: Option<Vec<Symbol>>,
}

pub(super) struct Flattener<'a> {
    pub(super) bnf: Bnf,
    pub(super) mode: Mode,
    style: Style,
    /// Levels look at the first and last symbol of a body, which must be the same in every style.
    has_levels: bool,
    /// Whether an action within a yacc file's alternative is an empty rule.
    has_actions: bool,
    pub(super) errors: Vec<Diagnostic>,
    operations: Vec<Operation>,
    ids: HashMap<&'a str, RuleId>,
    /// Present where the units are tokens.
    lexicon: Option<&'a Lexicon>,
    copies: usize,
    /// Equal groups and repetitions are one rule, so that an LR parser need not tell them apart.
    shared: HashMap<Helper, RuleId>,
}

impl<'a> Flattener<'a> {
    /// Numbers the defined rules, and then the undefined ones, before any name is invented.
    pub(super) fn new(
        definition: &'a Definition,
        lexicon: Option<&'a Lexicon>,
        style: Style,
    ) -> Self {
        let mut bnf = Bnf::default();
        let mut ids = HashMap::new();
        let mut id_of = |name: &'a str| *ids.entry(name).or_insert_with(|| bnf.add_rule(name));
        for rule in &definition.rules {
            id_of(&rule.name.text);
        }
        let start = id_of(definition.start_name());
        for rule in &definition.rules {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    id_of(name);
                }
            });
        }
        bnf.start = start;
        Flattener {
            bnf,
            mode: definition.mode,
            style,
            has_actions: style == Style::Bison && definition.precedence.is_empty(),
            has_levels: !definition.precedence.is_empty() || !definition.yacc.levels.is_empty(),
            errors: Vec::new(),
            operations: Vec::new(),
            ids,
            lexicon,
            copies: 0,
            shared: HashMap::new(),
        }
    }

    pub(super) fn rule(&mut self, head: RuleId, rule: &Rule) {
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let actions = if self.has_actions { &alternative.yacc.actions[..] } else { &[] };
            let mut body = Vec::new();
            for at in 0..=alternative.body.len() {
                for _ in actions.iter().filter(|&&before| before == at) {
                    body.push(Symbol::Rule(self.helper(head, vec![Vec::new()])));
                }
                body.extend(
                    alternative.body.get(at).map_or(Vec::new(), |expr| self.item(expr, head)),
                );
            }
            let shape = Shape::Node(AlternativeId { rule: head, index });
            self.bnf.productions.push(Production { head, body, shape });
        }
    }

    /// Reports the errors so far, or else resolves `-` and `&`.
    pub(super) fn finish(self) -> Result<Bnf, Error> {
        if !self.errors.is_empty() {
            return Err(Error::all(self.errors));
        }
        product::resolve(self.bnf, &self.operations, self.lexicon, self.style)
    }

    /// The symbols of some items. Helpers are named after `parent`.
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
                vec![self.shared(parent, Helper { bodies, looped: None })]
            }
            ExprKind::Repeat(item, counts) => {
                let item =
                    if counts.most == Some(0) { Vec::new() } else { self.item(item, parent) };
                let varies = item.iter().any(|symbol| symbol.rule().is_some());
                let body = self.repeat(item, *counts, parent, &expr.place);
                if self.style == Style::Ordered && varies && !self.has_levels {
                    self.nested(body, *counts, parent)
                } else {
                    body
                }
            }
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right)
                if self.set(&expr.kind).is_none() =>
            {
                let is_difference = matches!(expr.kind, ExprKind::Difference(..));
                let keep = if is_difference { Keep::Others } else { Keep::Matches };
                let left = self.sequence(left, parent);
                let right = self.sequence(right, parent);
                vec![self.operation(left, right, keep, parent, &expr.place)]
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
            (ExprKind::Rule(name), _) => return self.ids.get(&name[..]).copied().map(Symbol::Rule),
            (ExprKind::Literal(units), None) => {
                units.iter().map(|&unit| self.possible(UnitSet::single(unit))).collect()
            }
            (ExprKind::NoCase(units), None) => {
                units.iter().map(|&unit| self.possible(UnitSet::either_case(unit))).collect()
            }
            (ExprKind::Group(_), _) => return None,
            _ => vec![self.set(kind)?],
        };
        let token = self.lexicon.map(|lexicon| lexicon.canonical(kind));
        let matches_something = !units.is_empty() && !units.iter().any(UnitSet::is_empty);
        matches_something.then(|| self.bnf.add_terminal(Terminal { units, token }))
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
                let all = UnitSet::union_of(&sets);
                let are_disjoint = all.len() == sets.iter().map(UnitSet::len).sum();
                are_disjoint.then_some(all)
            }
            (_, Some(lexicon)) => lexicon.kinds_of(kind),
            (ExprKind::Any, None) => Some(self.mode.universe()),
            (_, None) => one_unit(kind).map(|set| self.possible(set)),
        }
    }

    /// The members of a set that input can hold.
    pub(super) fn possible(&self, set: UnitSet) -> UnitSet {
        set.intersection(&self.mode.universe())
    }

    /// A new rule with these bodies.
    pub(super) fn helper(&mut self, parent: RuleId, bodies: Vec<Vec<Symbol>>) -> RuleId {
        let helper = self.bnf.add_helper(parent);
        bodies.into_iter().for_each(|body| self.bnf.add(helper, body));
        helper
    }

    /// Loops recurse on the left, which keeps an LR parser's stack flat.
    fn shared(&mut self, parent: RuleId, helper: Helper) -> Symbol {
        let bnf = &mut self.bnf;
        let shape = if self.style == Style::Ordered { Shape::Iteration } else { Shape::Hidden };
        Symbol::Rule(*self.shared.entry(helper).or_insert_with_key(|Helper { bodies, looped }| {
            let head = bnf.add_helper(parent);
            bodies.iter().for_each(|body| bnf.add(head, body.clone()));
            if let Some(item) = looped {
                bnf.productions.push(Production {
                    head,
                    body: [&[Symbol::Rule(head)], &item[..]].concat(),
                    shape,
                });
            }
            head
        }))
    }

    /// Makes one symbol of the copies in a counted repetition, nested to the right. A last symbol
    /// takes as little as it can, so each copy then takes as much.
    fn nested(&mut self, body: Vec<Symbol>, counts: Counts, parent: RuleId) -> Vec<Symbol> {
        if counts.greatest() < 2 {
            return body;
        }
        let nest = |rest, first| {
            self.shared(parent, Helper { bodies: vec![vec![first, rest]], looped: None })
        };
        Vec::from_iter(body.into_iter().rev().reduce(nest))
    }

    pub(super) fn repeat(
        &mut self,
        mut item: Vec<Symbol>,
        counts: Counts,
        parent: RuleId,
        place: &Place,
    ) -> Vec<Symbol> {
        let has_copies = counts.greatest() > 1;
        if has_copies && !self.allows_copies(counts.greatest() as usize, place) {
            return item;
        }
        let is_ranked_loop = self.style == Style::Ordered && counts.most.is_none();
        if item.len() > 1 && has_copies || item.len() != 1 && is_ranked_loop {
            item = vec![self.shared(parent, Helper { bodies: vec![item], looped: None })];
        }
        let least = counts.least as usize;
        let Some(most) = counts.most else {
            let first = if least == 0 { Vec::new() } else { item.clone() };
            let rest =
                self.shared(parent, Helper { bodies: vec![first], looped: Some(item.clone()) });
            return [item.repeat(least.saturating_sub(1)), vec![rest]].concat();
        };
        let mut optional = Vec::new();
        for _ in counts.least..most {
            let bodies = vec![[&item[..], &optional].concat(), Vec::new()];
            optional = vec![self.shared(parent, Helper { bodies, looped: None })];
        }
        [item.repeat(least), optional].concat()
    }

    /// Counts some copies, and reports the first that pass the limit.
    fn allows_copies(&mut self, count: usize, place: &Place) -> bool {
        let was_within = self.copies <= MAX_COPIES;
        self.copies = self.copies.saturating_add(count);
        let is_within = self.copies <= MAX_COPIES;
        if was_within && !is_within {
            let message = format!(
                "the counted repetitions ask for more than {MAX_COPIES} copies in all; \
                 use `*` or `+`, and check the length in code"
            );
            self.errors.push(Diagnostic::error(place, message));
        }
        is_within
    }

    /// A rule that `finish` will give the words of `left` that are, or are not, words of `right`.
    pub(super) fn operation(
        &mut self,
        left: Vec<Symbol>,
        right: Vec<Symbol>,
        keep: Keep,
        parent: RuleId,
        place: &Place,
    ) -> Symbol {
        let left = self.helper(parent, vec![left]);
        let right = self.helper(parent, vec![right]);
        let rule = self.bnf.add_helper(parent);
        self.operations.push(Operation { rule, left, right, keep, place: place.clone() });
        Symbol::Rule(rule)
    }
}

/// The characters of a range, or of a literal of one character.
pub(super) fn one_unit(kind: &ExprKind) -> Option<UnitSet> {
    match kind {
        ExprKind::Range(first, last) => Some(UnitSet::range(*first, *last)),
        ExprKind::Literal(units) if units.len() == 1 => Some(UnitSet::single(units[0])),
        ExprKind::NoCase(units) if units.len() == 1 => Some(UnitSet::either_case(units[0])),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::lowered;

    #[test]
    fn a_loop_recurses_on_the_left() {
        let expected = r#"List -> "x" List_1 List_2;
List_1 -> empty | List_1 "," "x";
List_2 -> "." | empty;"#;
        assert_eq!(lowered(r#"List -> "x" ("," "x")* "."?;"#), expected);
    }

    #[test]
    fn equal_groups_share_a_rule() {
        let expected = "S -> S_1 S_1;\nS_1 -> \"ab\" | \"c\";";
        assert_eq!(lowered(r#"S -> ("ab" | "c") ("ab" | "c");"#), expected);
    }
}
