//! CYK's tables, from a Chomsky normal form.

use kasami_runtime::layout::normal_form::{
    ChartNamesDraft, Group, Nonterminal, NormalFormDraft, Pair, Right, WrittenRule,
};
use kasami_syntax::support::digraph::Components;
use kasami_syntax::support::{Arrange, IdVec};

use crate::bnf::{Bnf, RuleId, Symbol};
use crate::sets::Classes;

/// A normal form with its nonterminals in the chart's order: `B` before `A` in `A -> B C`.
pub(crate) struct ChartOrder {
    pub(crate) cnf: Bnf,
    rules: IdVec<Nonterminal, RuleId>,
    /// How many nonterminals in a row are left-recursive with one another.
    group_sizes: Vec<usize>,
    nonterminals: IdVec<RuleId, Option<Nonterminal>>,
}

impl ChartOrder {
    pub(crate) fn new(cnf: Bnf) -> Self {
        let mut lefts = cnf.names.each(Vec::new());
        let mut is_used = cnf.names.each(false);
        is_used[cnf.start] = true;
        for production in &cnf.productions {
            lefts[production.head].extend(production.rules().next());
            is_used[production.head] = true;
        }
        let mut groups = Components::new(&lefts).members;
        groups.retain(|group| is_used[group[0]]);
        let rules: IdVec<Nonterminal, RuleId> = groups.concat().into();
        let mut nonterminals = cnf.names.each(None);
        rules.entries().for_each(|(nonterminal, &rule)| nonterminals[rule] = Some(nonterminal));
        ChartOrder { cnf, rules, group_sizes: groups.iter().map(Vec::len).collect(), nonterminals }
    }

    pub(crate) fn rules_table(&self, classes: &Classes) -> Vec<u8> {
        let cnf = &self.cnf;
        // Nothing in a normal form is useless, so each rule in a production has a nonterminal.
        let nonterminal = |rule: RuleId| self.nonterminals[rule].unwrap_or_default();
        let of_terminal = cnf.terminal_classes(classes);
        let uses = cnf.dependencies();
        let mut by_class = classes.members.each(Vec::new());
        let mut by_left = self.rules.each(Vec::new());
        let mut has_empty_word = false;
        for production in &cnf.productions {
            let head = nonterminal(production.head);
            match production.body[..] {
                [Symbol::Terminal(id)] => {
                    of_terminal[id].iter().for_each(|&class| by_class[class].push(head))
                }
                [Symbol::Rule(left), Symbol::Rule(right)] => {
                    let right = Right {
                        nonterminal: nonterminal(right),
                        is_single: uses[right].is_empty(),
                    };
                    by_left[nonterminal(left)].push(Pair { head, right });
                }
                _ => has_empty_word = true,
            }
        }
        let mut groups: IdVec<Nonterminal, Group> = IdVec::new();
        for &size in &self.group_sizes {
            let start = groups.next_id();
            let end = Nonterminal::new(start.index() + size);
            while groups.next_id() < end {
                let pairs = &mut by_left[groups.next_id()];
                pairs.arrange_by_key(|pair| {
                    (pair.head, pair.right.is_single, pair.right.nonterminal)
                });
                let inner_pairs = pairs.partition_point(|pair| pair.head < end) as u32;
                groups.push(Group { start, end, inner_pairs });
            }
        }
        let draft = NormalFormDraft {
            start: nonterminal(cnf.start),
            has_empty_word,
            by_class: by_class.into_vec(),
            by_left: by_left.into_vec(),
            groups: groups.into_vec(),
        };
        draft.into_bytes()
    }

    /// `written` is the trimmed grammar that it came from, which begins with `user_rules` rules.
    pub(crate) fn names_table(&self, written: &Bnf, user_rules: usize) -> Vec<u8> {
        let is_shown = self.cnf.reachable();
        let is_nullable = written.nullable();
        let longest = self.longest_words();
        let name = |&rule: &RuleId| {
            if is_shown[rule] { self.cnf.names[rule].clone() } else { String::new() }
        };
        let written_rule = |rule| WrittenRule {
            nonterminal: self.nonterminals[rule].into(),
            is_nullable: is_nullable[rule],
        };
        let draft = ChartNamesDraft {
            names: self.rules.iter().map(name).collect(),
            longest: self.rules.iter().map(|&rule| longest[rule]).collect(),
            rule_names: written.names.iter().take(user_rules).cloned().collect(),
            rules: written.names.ids().take(user_rules).map(written_rule).collect(),
        };
        draft.into_bytes()
    }

    /// The length of each rule's longest word, or `u32::MAX`.
    fn longest_words(&self) -> IdVec<RuleId, u32> {
        let by_head = self.cnf.by_head();
        let components = Components::new(&self.cnf.dependencies());
        let mut longest = self.cnf.names.each(u32::MAX);
        for rule in components.bottom_up().filter(|&rule| !components.on_cycle[rule]) {
            let lengths = by_head[rule].iter().map(|&id| {
                let parts = self.cnf.productions[id].rules().map(|part| longest[part]);
                parts.reduce(u32::saturating_add).unwrap_or(1)
            });
            longest[rule] = lengths.max().unwrap_or(0);
        }
        longest
    }
}
