//! Which rules use which, as written: lowering rewrites too much to point at the user's text.

use std::collections::HashMap;

use crate::diagnostic::Place;
use crate::model::{Counts, Definition, Expr, ExprKind, LexerMode, RuleId};
use crate::support::digraph::{Edges, reach};
use crate::support::{IdVec, Implications};

/// A name that no rule defines.
pub(super) struct Undefined<'a> {
    pub(super) name: &'a str,
    pub(super) place: &'a Place,
    /// The rule that uses it, unless an attribute does.
    pub(super) user: Option<RuleId>,
}

pub(super) struct Usage<'a> {
    pub(super) definition: &'a Definition,
    ids: HashMap<&'a str, RuleId>,
    pub(super) start: Option<RuleId>,
    pub(super) undefined: Vec<Undefined<'a>>,
    /// By the start or by the lexer.
    pub(super) reached: IdVec<RuleId, bool>,
}

/// The grammar without its terminals, and without whatever may be left out. After the user's rules
/// comes one that stands for every undefined one, and then one for each group.
pub(super) struct Skeleton {
    /// The rules in the bodies of each rule.
    pub(super) needs: Edges<RuleId>,
    bodies: Vec<(RuleId, Vec<RuleId>)>,
    undefined: RuleId,
}

impl<'a> Usage<'a> {
    pub(super) fn new(definition: &'a Definition) -> Self {
        let rules = &definition.rules;
        let ids = definition.rule_ids();
        let mut undefined = Vec::new();
        let mut look_up = |name: &'a str, place, user| {
            let id = ids.get(name).copied();
            undefined.extend(id.is_none().then_some(Undefined { name, place, user }));
            id
        };
        let mut roots = Vec::from_iter(rules.ids().filter(|&id| rules[id].is_token));
        for name in definition.skip.iter().chain(&definition.unmarked_tokens) {
            roots.extend(look_up(&name.text, &name.place, None));
        }
        for listed in definition.lexer_modes.iter().flat_map(LexerMode::exprs) {
            if let ExprKind::Rule(name) = &listed.kind {
                look_up(name, &listed.place, None);
            }
        }
        let labels = definition.labels();
        for operator in definition.precedence.iter().flat_map(|level| &level.operators) {
            if let ExprKind::Rule(name) = &operator.kind
                && labels.iter().all(|label| label.text != *name)
            {
                look_up(name, &operator.place, None);
            }
        }
        let mut edges = rules.each(Vec::new());
        for (id, rule) in rules.entries() {
            rule.walk(&mut |expr| {
                if let ExprKind::Rule(name) = &expr.kind {
                    edges[id].extend(look_up(name, &expr.place, Some(id)));
                }
            });
        }
        let start = ids.get(definition.start_name()).copied();
        let reached = reach(&edges, roots.into_iter().chain(start));
        Usage { definition, ids, start, undefined, reached }
    }

    pub(super) fn skeleton(&self) -> Skeleton {
        let mut needs = self.definition.rules.each(Vec::new());
        let undefined = needs.push(Vec::new());
        let mut skeleton = Skeleton { needs, bodies: Vec::new(), undefined };
        for (head, rule) in self.definition.rules.entries() {
            for alternative in &rule.alternatives {
                self.add_body(head, &alternative.body, &mut skeleton);
            }
        }
        skeleton
    }

    fn add_body(&self, head: RuleId, items: &[Expr], skeleton: &mut Skeleton) {
        let mut body = Vec::new();
        let mut pending = Vec::from_iter(items.iter().rev());
        while let Some(item) = pending.pop() {
            match &item.kind {
                ExprKind::Rule(name) => {
                    body.push(self.ids.get(&name[..]).copied().unwrap_or(skeleton.undefined));
                }
                ExprKind::Group(bodies) => {
                    let group = skeleton.needs.push(Vec::new());
                    bodies.iter().for_each(|inner| self.add_body(group, inner, skeleton));
                    body.push(group);
                }
                ExprKind::Repeat(inner, Counts { least: 1.., .. }) => pending.push(inner),
                ExprKind::Separated(list) => {
                    pending.extend(
                        [&list.item, &list.separator].into_iter().take(list.counts.least as usize),
                    );
                }
                ExprKind::Difference(left, _) | ExprKind::Intersection(left, _) => {
                    pending.extend(left.iter().rev());
                }
                _ => {}
            }
        }
        skeleton.needs[head].extend_from_slice(&body);
        skeleton.bodies.push((head, body));
    }
}

impl Skeleton {
    /// Lets the undefined rules derive a word.
    pub(super) fn excuse_undefined(&mut self) {
        self.bodies.push((self.undefined, Vec::new()));
    }

    /// Which rules derive a word.
    pub(super) fn generating(&self) -> IdVec<RuleId, bool> {
        let mut statements = Implications::new(self.needs.len());
        self.bodies.iter().for_each(|(head, body)| statements.add(*head, body.iter().copied()));
        statements.conclude(&mut |_| {})
    }
}
