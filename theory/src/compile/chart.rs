//! CYK's tables, from a Chomsky normal form.

use kasami_runtime::tables::SINGLE_UNITS;

use super::layout::{rows, table, texts};
use crate::bnf::{Bnf, RuleId, Symbol};
use crate::digraph::Components;
use crate::ordering::Arrange;
use crate::unit_set::Classes;

/// A normal form with its nonterminals in the chart's order: `B` before `A` in `A -> B C`.
pub(super) struct ChartOrder {
    pub(super) cnf: Bnf,
    groups: Vec<Vec<RuleId>>,
    numbers: Vec<Option<u32>>,
}

impl ChartOrder {
    pub(super) fn new(cnf: Bnf) -> Self {
        let (mut lefts, mut is_used) =
            (vec![Vec::new(); cnf.names.len()], vec![false; cnf.names.len()]);
        is_used[cnf.start] = true;
        for production in &cnf.productions {
            lefts[production.head].extend(production.rules().next());
            is_used[production.head] = true;
        }
        let mut groups = Components::new(&lefts).members;
        groups.retain(|group| is_used[group[0]]);
        let mut numbers = vec![None; cnf.names.len()];
        groups.iter().flatten().zip(0..).for_each(|(&rule, number)| numbers[rule] = Some(number));
        ChartOrder { cnf, groups, numbers }
    }

    fn number(&self, rule: RuleId) -> u32 {
        self.numbers[rule].unwrap_or(u32::MAX / 2)
    }

    pub(super) fn rules_table(&self, classes: &Classes) -> Vec<u8> {
        let cnf = &self.cnf;
        let (count, of_terminal, uses) = (
            self.groups.iter().map(Vec::len).sum(),
            cnf.terminal_classes(classes),
            cnf.dependencies(),
        );
        let (mut by_class, mut by_left) =
            (vec![Vec::new(); classes.count() as usize], vec![Vec::new(); count]);
        for production in &cnf.productions {
            let head = self.number(production.head);
            match production.body[..] {
                [Symbol::Terminal(id)] => {
                    of_terminal[id].iter().for_each(|&class| by_class[class as usize].push(head))
                }
                [Symbol::Rule(left), Symbol::Rule(right)] => {
                    let right =
                        self.number(right) | if uses[right].is_empty() { SINGLE_UNITS } else { 0 };
                    by_left[self.number(left) as usize].push([head, right]);
                }
                _ => {}
            }
        }
        let mut groups = Vec::new();
        for group in &self.groups {
            let (start, end) = (groups.len() / 3, groups.len() / 3 + group.len());
            for rules in &mut by_left[start..end] {
                rules.arrange();
                groups.extend(
                    [start, end, rules.partition_point(|rule| (rule[0] as usize) < end)]
                        .map(|it| it as u32),
                );
            }
        }
        let has_empty_word =
            cnf.productions.iter().any(|it| it.head == cnf.start && it.body.is_empty());
        let header = vec![count as u32, self.number(cnf.start), u32::from(has_empty_word)];
        table([
            header,
            rows(by_class),
            rows(by_left.iter().map(|rules| rules.as_flattened())),
            groups,
        ])
    }

    /// What a chart needs for look-ups and printing. `written` is the trimmed grammar it came from.
    pub(super) fn names_table(&self, written: &Bnf, user_rules: usize) -> Vec<u8> {
        let (cnf, order) = (&self.cnf, || self.groups.iter().flatten().copied());
        let (is_shown, is_nullable, by_head) = (cnf.reachable(), written.nullable(), cnf.by_head());
        let components = Components::new(&cnf.dependencies());
        let mut longest = vec![u32::MAX; cnf.names.len()];
        for &rule in components.members.iter().flatten().filter(|&&rule| !components.on_cycle[rule])
        {
            let length = |&it: &usize| {
                cnf.productions[it]
                    .rules()
                    .map(|it| longest[it])
                    .reduce(u32::saturating_add)
                    .unwrap_or(1)
            };
            longest[rule] = by_head[rule].iter().map(length).max().unwrap_or(0);
        }
        table([
            texts(order().map(|rule| if is_shown[rule] { &cnf.names[rule][..] } else { "" })),
            order().map(|rule| longest[rule]).collect(),
            texts(&written.names[..user_rules]),
            (0..user_rules)
                .map(|rule| self.number(rule) << 1 | u32::from(is_nullable[rule]))
                .collect(),
        ])
    }
}
