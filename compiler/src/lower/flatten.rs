//! Turns groups and repetitions into helper rules that leave no node in a tree.
//!
//! ```text
//! List -> "x" ("," "x")* "."?;      List   -> "x" List_1 List_2;
//!                                   List_1 -> empty | List_1 "," "x";
//!                                   List_2 -> "." | empty;
//! ```

use std::collections::HashMap;

use kasami_syntax::diagnostic::{Diagnostic, Error, Place};
use kasami_syntax::model::{AlternativeId, Definition, Expr, ExprKind, Mode, Rule, UnitSet};

use super::Style;
use super::demand::{Demand, Recorded};
use super::lexicon::Lexicon;
use super::product::{self, Keep, Operation};
use crate::bnf::{Bnf, Production, RuleId, Shape, Symbol, Terminal};

/// The rule for a group or a repetition.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Helper {
    pub(super) bodies: Vec<Vec<Symbol>>,
    /// What may follow one of those, again and again.
    pub(super) looped: Option<Vec<Symbol>>,
}

impl Helper {
    pub(super) fn of(bodies: Vec<Vec<Symbol>>) -> Self {
        Helper { bodies, looped: None }
    }
}

pub(super) struct Flattener<'a> {
    pub(super) bnf: Bnf,
    pub(super) mode: Mode,
    pub(super) style: Style,
    /// Whether the items in hand are a token's own, where a lazy `regex` ends early.
    pub(super) is_lexing: bool,
    /// Whether the rule in hand is read where nothing is skipped, so that `any` is a character.
    is_verbatim: bool,
    /// Whether literals ignore case. With a lexicon, that sees to it.
    pub(super) ignores_case: bool,
    /// Levels look at the first and last symbol of a body, which must be the same in every style.
    pub(super) has_levels: bool,
    /// Whether an action within a yacc file's alternative is an empty rule.
    has_actions: bool,
    pub(super) errors: Vec<Diagnostic>,
    operations: Vec<Operation>,
    ids: HashMap<&'a str, RuleId>,
    /// Present where the units are tokens.
    lexicon: Option<&'a Lexicon>,
    pub(super) copies: usize,
    /// Present in a lowering for values.
    pub(super) demand: Option<&'a Demand>,
    /// Whether generated code passes the items in hand.
    pub(super) is_passed: bool,
    pub(super) recorded: Recorded,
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
            is_lexing: false,
            is_verbatim: false,
            ignores_case: definition.ignores_case && lexicon.is_none(),
            has_actions: style == Style::Bison && definition.precedence.is_empty(),
            has_levels: !definition.precedence.is_empty() || !definition.yacc.levels.is_empty(),
            errors: Vec::new(),
            operations: Vec::new(),
            ids,
            lexicon,
            copies: 0,
            demand: None,
            is_passed: false,
            recorded: Recorded::default(),
            shared: HashMap::new(),
        }
    }

    pub(super) fn rule(&mut self, head: RuleId, rule: &Rule) {
        self.is_verbatim =
            self.lexicon.is_some_and(|lexicon| lexicon.verbatim_rules.contains(&head));
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let actions = if self.has_actions { &alternative.yacc.actions[..] } else { &[] };
            let id = AlternativeId { rule: head, index };
            self.is_passed = self.demand.is_some_and(|demand| demand.actions.contains_key(&id));
            let mut body = Vec::new();
            for at in 0..=alternative.body.len() {
                for _ in actions.iter().filter(|&&before| before == at) {
                    body.push(Symbol::Rule(self.helper(head, vec![Vec::new()])));
                }
                body.extend(
                    alternative.body.get(at).map_or(Vec::new(), |expr| self.item(expr, head)),
                );
            }
            self.bnf.productions.push(Production { head, body, shape: Shape::Node(id) });
        }
        self.is_passed = false;
        self.is_verbatim = false;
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

    pub(super) fn item(&mut self, expr: &Expr, parent: RuleId) -> Vec<Symbol> {
        if let Some(symbol) = self.atom(&expr.kind) {
            self.recorded.rules.extend(symbol.rule().filter(|_| self.is_passed));
            return vec![symbol];
        }
        match &expr.kind {
            ExprKind::Group(bodies) if bodies.len() == 1 => self.sequence(&bodies[0], parent),
            ExprKind::Group(bodies) => {
                let bodies = self.with_passing(self.is_entered(expr), |this| {
                    bodies.iter().map(|body| this.sequence(body, parent)).collect()
                });
                vec![self.shared(parent, Helper::of(bodies))]
            }
            ExprKind::Repeat(item, counts) => self.repetition(expr, item, *counts, parent),
            ExprKind::Separated(list) => self.separated(list, parent, &expr.place),
            ExprKind::Difference(left, right) | ExprKind::Intersection(left, right)
                if self.set(&expr.kind).is_none() =>
            {
                let is_difference = matches!(expr.kind, ExprKind::Difference(..));
                let keep = if is_difference { Keep::Others } else { Keep::Matches };
                let left = self.sequence(left, parent);
                let is_lexing = std::mem::take(&mut self.is_lexing);
                let right = self.with_passing(false, |this| this.sequence(right, parent));
                self.is_lexing = is_lexing;
                vec![self.operation(left, right, keep, parent, &expr.place)]
            }
            ExprKind::Regex(pattern) => {
                self.recorded.has_leaves |= self.is_passed;
                vec![self.with_passing(false, |this| {
                    super::regex::lower(this, pattern, parent, &expr.place)
                })]
            }
            ExprKind::NotBefore(_) => {
                let message = "only the lexer looks ahead, so `!` can only end an alternative of a rule that \
                               is a `#[token]` or is skipped, and that no other token uses";
                self.errors.push(Diagnostic::error(&expr.place, message));
                Vec::new()
            }
            ExprKind::Prose(text) => vec![Symbol::Rule(self.bnf.add_rule(&format!("<{text}>")))],
            // What is left matches nothing, as `'a' - 'a'` does.
            _ => vec![Symbol::Rule(self.bnf.add_helper(parent))],
        }
    }

    pub(super) fn is_entered(&self, expr: &Expr) -> bool {
        self.is_passed && self.demand.is_some_and(|demand| demand.entered.contains(&expr.kind))
    }

    /// Lowers some items that generated code passes, or does not.
    pub(super) fn with_passing<T>(
        &mut self,
        is_passed: bool,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.is_passed, is_passed);
        let lowered = lower(self);
        self.is_passed = outer;
        lowered
    }

    /// The symbol of a name, or of a terminal that matches something.
    pub(super) fn atom(&mut self, kind: &ExprKind) -> Option<Symbol> {
        let folded = (self.ignores_case && kind.is_atom()).then(|| kind.without_case());
        let kind = folded.as_ref().unwrap_or(kind);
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
        if units.is_empty() || units.iter().any(UnitSet::is_empty) {
            return None;
        }
        // A derived grammar has no verbatim rules, in which `any` would mean the same.
        let may_hold_any = self.is_verbatim && (*kind == ExprKind::Any || !kind.is_atom());
        let token = self.lexicon.map(|lexicon| {
            if may_hold_any { lexicon.spell(&units[0]) } else { lexicon.canonical(kind) }
        });
        Some(self.bnf.add_terminal(Terminal { units, token }))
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
            (ExprKind::Any, Some(lexicon)) if self.is_verbatim => Some(lexicon.characters.clone()),
            (_, Some(lexicon)) => lexicon.kinds_of(kind),
            (ExprKind::Any, None) => Some(self.mode.universe()),
            (ExprKind::Literal(_), None) if self.ignores_case => {
                one_unit(&kind.without_case()).map(|set| self.possible(set))
            }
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
    pub(super) fn shared(&mut self, parent: RuleId, helper: Helper) -> Symbol {
        let bnf = &mut self.bnf;
        let has_choice = helper.bodies.len() > 1 || helper.looped.is_some();
        let rule = *self.shared.entry(helper).or_insert_with_key(|Helper { bodies, looped }| {
            let head = bnf.add_helper(parent);
            for (index, body) in bodies.iter().enumerate() {
                let shape = if has_choice {
                    Shape::Choice(AlternativeId { rule: head, index })
                } else {
                    Shape::Hidden
                };
                bnf.productions.push(Production { head, body: body.clone(), shape });
            }
            if let Some(item) = looped {
                let body = [&[Symbol::Rule(head)], &item[..]].concat();
                bnf.productions.push(Production { head, body, shape: Shape::Iteration(head) });
            }
            head
        });
        self.recorded.rules.extend((has_choice && self.is_passed).then_some(rule));
        Symbol::Rule(rule)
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
